"""A table as people save it reads the same as a clean one, and a doubtful one asks."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

import wli
from tests.io.files import CLEAN, ROWS, VALUES, table


@pytest.mark.parametrize("form", [{}, {"sep": ";", "decimal": ","}, {"sep": " ", "na_rep": "NA"}, {"quoting": 1}])
def test_a_long_table_keeps_every_digit_and_names_a_bad_line(form):
    values = np.where(np.arange(3000) % 7 == 3, np.nan, np.random.default_rng(0).standard_normal(3000))
    lines = pd.DataFrame({"t": np.arange(3000) / 8, "v": values}).to_csv(index=False, **form).splitlines()
    lines[1500:1500] = ["# restarted", ""]
    assert_array_equal(wli.read("\n".join(lines)).samples, values)
    lines[2200] = lines[2200][:-2] + "x" + lines[2200][-2:]
    with pytest.raises(wli.InputError, match="line 2201, column 'v'"):
        wli.read("\n".join(lines))


SAVED = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": table("\t").encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "utf-32": CLEAN.encode("utf-32"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r").encode(),
    "cr cr lf": CLEAN.replace("\n", "\r\r\n"),
    "semicolons and decimal commas": table(";").replace(".", ","),
    "tabs and decimal commas": table("\t").replace(".", ","),
    "spaces and decimal commas": table("  ").replace(".", ","),
    "quoted decimal commas": table(rows=[[f'"{cell}"'.replace(".", ",") for cell in row] for row in ROWS]),
    "bars": table("|"),
    "spaces": table("   "),
    "stray spaces": table(" , "),
    "no header": table(header=None),
    "titles": "Harbour gauge, 2024\nRate,2\nExported,2024-01-01\n\n" + CLEAN,
    "long preamble": "".join(f"Setting {index}: {index}\n" for index in range(40)) + CLEAN,
    "comments": "# made by a logger\n" + CLEAN.replace("1.5,", "% restarted\n1.5,").replace("4.25", "4.25 # ok"),
    "commented header": "# " + table(" "),
    "name over two lines": CLEAN.replace("level", '"level\n(m)"'),
    "remark over two lines": table(header=("time", "level", "remark")).replace("2.75", '2.75,"two\nlines"'),
    "markdown": "|time|level|\n|---|---|\n" + table("|", None, [("", *row, "") for row in ROWS]),
    "sep line": "sep=;\n" + table(";"),
    "units row": table(rows=[("s", "m"), *ROWS]),
    "totals": CLEAN + "Total,5.875\n",
    "empty rows": CLEAN.replace("\n2.0", "\n\n,\n  \n2.0") + ",\n\n",
    "trailing delimiter": CLEAN.replace("\n", ",\n"),
    "newest first": table(rows=ROWS[::-1]),
    "shuffled": table(rows=[ROWS[index] for index in (3, 0, 7, 5, 1, 2, 6, 4)]),
    "absent row": table(rows=[row for row in ROWS if row[1]]),
    "repeated row": table(rows=[*ROWS, ROWS[3]]),
    "columns reversed": table(header=("level", "time"), rows=[row[::-1] for row in ROWS]),
    "unknown names": table(header=("czas", "poziom")),
    "typographic minus": CLEAN.replace("-", "−"),
    "fortran exponents": CLEAN.replace("2.75", "0.275D+01"),
    "text column": table(header=("site", "time", "level"), rows=[("Pier 9", *row) for row in ROWS]),
    "pandas index": pd.DataFrame({"time": np.arange(8) / 2, "level": VALUES}).to_csv(),
    **{f"missing as {word}": CLEAN.replace("1.0,", f"1.0,{word}") for word in ("NaN", "NA", "#N/A", "null")},
}


@pytest.mark.parametrize("content", SAVED.values(), ids=SAVED)
def test_saved_forms_read_like_the_clean_one(content):
    series = wli.read(content)
    assert_array_equal(series.samples, VALUES)
    assert series.dt == 0.5


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("v\n1.5\n\n\n2.5\n", [1.5, np.nan, np.nan, 2.5]),
        ("v\n\n1.5\n2.5\n", [np.nan, 1.5, 2.5]),
        ('v\n1.5\n2.5\n""\n', [1.5, 2.5, np.nan]),
        ("NaN\n1.5\n#N/A\n2.5\n\n", [np.nan, 1.5, np.nan, 2.5]),
        ("Wert\n1,5\n\n-2,25\n0,5\n", [1.5, np.nan, -2.25, 0.5]),
        ("1,5\n0,05\n3\n", [1.5, 0.05, 3]),
        ("0,5\n1,3\n3,7\n", [5, 3, np.nan, 7]),
        ("1.5, 2, , 4\n", [1.5, 2, np.nan, 4]),
        ("[1.5 nan 3]\n", [1.5, np.nan, 3]),
        ("0,1,2,3,5\n5.5,3,4,1,2\n", [5.5, 3, 4, 1, np.nan, 2]),
        ("0\t1.5\n1\t\n2\t3\n3\t\n", [1.5, np.nan, 3, np.nan]),
        ("value,time\n,0\n1,1\n3,2\n2,3\n", [np.nan, 1, 3, 2]),
        ("Unnamed: 0,t,v\n0,0,1\n1,.5,3\n2,1.5,2\n", [1, 3, np.nan, 2]),
        (",0\n0,1.5\n1,\n2,0.5\n", [1.5, np.nan, 0.5]),
        ('t,v\n0,"1,234.5"\n1,"2,000"\n2,7\n', [1234.5, 2000, 7]),
        ("t;v\n0;1.234,5\n1;2 000\n2;7\n", [1234.5, 2000, 7]),
        ("z\n1+2j\n3-4i\n\n(5+-6j)\n7\n", [1 + 2j, 3 - 4j, np.nan, 5 - 6j, 7]),
        ("1 + 2i\n3 - 4i\n-1.5e-1 + 0i\n", [1 + 2j, 3 - 4j, -0.15]),
        ("Real,Imag\n1,2\n,\n3,\n5,6\n", [1 + 2j, np.nan, np.nan, 5 + 6j]),
        ("n,I,Q\n0,1,2\n1,0,1\n3,5,6\n", [1 + 2j, 1j, np.nan, 5 + 6j]),
        ("t,v\n0,\n1,\n2,\n3,\n4,1.5\n5,\n6,\n7,\n8,2\n9,\n", [*[np.nan] * 4, 1.5, *[np.nan] * 3, 2, np.nan]),
    ],
)
def test_values_and_missing_samples(content, expected):
    assert_array_equal(wli.read(content).samples, expected)


def test_values_keep_every_digit():
    values = np.random.default_rng(0).standard_normal(200)
    assert_array_equal(wli.read("\n".join(map(repr, values.tolist()))).samples, values)


def test_what_is_skipped_or_suspect_is_noted():
    notes = " ".join(wli.read("Gauge 7\n" + CLEAN.replace("4.25", "-999") + "Total,1\n").notes)
    assert "'Gauge 7'" in notes
    assert "'Total 1'" in notes
    assert "-999 for missing" in notes
    assert "equal steps" in wli.read("0,\n0.5,\n1,\n1.5,\n2,\n").notes[0]
    assert wli.read(CLEAN).notes == ()


@pytest.mark.parametrize(
    ("content", "complaint", "mend", "expected"),
    [
        ("t,a,b\n0,1,5\n1,3,2\n2,2,4\n", "'a', 'b'. Set `values`", {"values": "b"}, [5, 2, 4]),
        (
            "1.5 5\n3.5 2\n2.5 4\n",
            "`imaginary`",
            {"values": 1, "imaginary": 2},
            [1.5 + 5j, 3.5 + 2j, 2.5 + 4j],
        ),
        ("t,v\n0,1\n1,2\n1,4\n2,0\n", "line 3 and line 4. Set `repeats`", {"repeats": "mean"}, [1, 3, 0]),
        ("t,v\n0,1\n1,2\n1,4\n2,0\n", "`repeats`", {"repeats": "last"}, [1, 4, 0]),
        ("t\tv\n0\t1,234\n1\t2,500\n", "`decimal`", {"decimal": ","}, [1.234, 2.5]),
        ("3,5\n1,25\n2,7\n", "one number or two", {"decimal": "comma"}, [3.5, 1.25, 2.7]),
        (
            "t,v\n0,about 1.5\n1,2\n2,3\n3,1\n",
            "line 2, column 'v'",
            {"missing": "about 1.5"},
            [np.nan, 2, 3, 1],
        ),
        ("v\n1\ninf\n2\n", "infinite on line 3", {"missing": "inf"}, [1, np.nan, 2]),
        ("t,v\n0,1\n,5\n2,3\n3,1\n", "line 3 has no time", {"time": "none", "values": "v"}, [1, 5, 3, 1]),
        ("v\n1\n2\nERR\n3\nERR\n", "'ERR' on line 4", {"missing": "ERR"}, [1, 2, np.nan, 3, np.nan]),
    ],
)
def test_doubt_is_named_and_its_option_settles_it(content, complaint, mend, expected):
    with pytest.raises(wli.InputError, match=complaint):
        wli.read(content)
    assert_array_equal(wli.read(content, **mend).samples, expected)


@pytest.mark.parametrize(
    ("content", "options", "complaint"),
    [
        (b"", {}, "is empty"),
        ("t,v\n", {}, "No rows of numbers"),
        ("date,v\n20200101,\n20200102,\n", {}, "other than times"),
        ("t,v\n0,1,5\n1,2,5\n2,3,5\n", {}, "header names 2 columns but the rows have 3"),
        ("t,v\n0,1.5\n1,2,5\n2,3.5\n", {}, "Line 3 has 3 cells"),
        ("0 1.5 2\n1 2.5\n2 3.5 1\n3 1.5 1\n", {"values": 2}, "Line 2 has 2 cells"),
        ("v\n1.5\n1_000\n2.5\n", {}, "'1_000' on line 3"),
        ("Datum,v\n1. Mai 2020,1\n2. Mai 2020,5\n4. Mai 2020,1\n", {}, "'1. Mai 2020' on line 2"),
        (CLEAN, {"values": "depth"}, "no column 'depth'"),
        (CLEAN, {"values": 0}, "counted from 1"),
        (CLEAN, {"values": "time", "time": 1}, "different column"),
        (CLEAN, {"colour": 1}, "no option 'colour'"),
        (CLEAN, {"encoding": "rot13"}, "`encoding`"),
        (CLEAN, {"gaps": [(20, 30)]}, "past the record"),
        (CLEAN, {"dt": 2}, "step of 0.5"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR" + bytes(range(256)), {}, "not a text table"),
        ("no-such-file.csv", {}, "Cannot open"),
    ],
)
def test_bad_input_is_refused_with_its_cause(content, options, complaint):
    with pytest.raises(wli.InputError, match=complaint):
        wli.read(content, **options)


def test_damaged_text_is_read_or_refused_but_never_crashes():
    rng = np.random.default_rng(5)
    dated = "date,v\n" + "".join(f"{day}/01/2020 10:00,{day % 5}.5\n" for day in range(10, 20))
    outcomes = set()
    for content in [CLEAN, table(" "), dated, dated.replace("/01/2020 ", ":")] * 100:
        letters = list(content)
        for position in rng.integers(len(letters), size=rng.integers(1, 5)):
            letters[position] = rng.choice(["", *',;\n\t ".-:/e9j#', "1e300", "nan"])
        try:
            outcomes.add(wli.read("".join(letters).encode()).kept > 0)
        except wli.InputError:
            outcomes.add(False)
    assert outcomes == {True, False}
