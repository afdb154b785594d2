"""Files as oscilloscopes, loggers, buoys, MATLAB and spreadsheets write them."""

import io
import re
import struct
import warnings
import zipfile
from concurrent.futures import ThreadPoolExecutor

import h5py
import numpy as np
import pandas as pd
import pytest
import soundfile
import xlwt
from numpy.testing import assert_allclose, assert_array_equal

import wli
from tests.io.test_binary_files import mat, saved, sound, workbook
from wli.cli import main
from wli.io import limits, units

LEVEL = np.round(np.cos(0.7 * np.arange(120)) + 2, 4)
HOURS = pd.date_range("2023-06-20", periods=120, freq="h")


def rows(pattern):
    return "".join(moment.strftime(pattern).format(n=n, v=LEVEL[n]) + "\n" for n, moment in enumerate(HOURS))


HEADED = {
    "names, units and type codes": (
        '"TOA5","site","CR1000","1"\n"TIMESTAMP","RECORD","Level","Batt"\n"TS","RN","m","V"\n"","","Avg","Min"\n'
        + rows('"%F %T",{n},{v},12'),
        "Level (m)",
        "1 h",
    ),
    "commented names and units": (
        "#YY  MM DD hh mm WSPD Level\n#yr  mo dy hr mn m/s ft\n" + rows("%Y %m %d %H %M 3.0 {v}"),
        "Level (ft)",
        "1 h",
    ),
    "short names and a short year": ("yr,mo,da,hr,level\n" + rows("%y,%m,%d,%H,{v}"), "level", "1 h"),
    "a step under its heading": (
        "X,Level,Start,Increment,\nSequence,Volt,-6e-04,4.0e-06,\n" + rows("{n},{v},"),
        "Level (Volt)",
        "4 µs",
    ),
    "a step in a preamble, and an empty last heading": (
        "Measurement\t\n\t\nChannels\t2\t\t\nDelta_X\t0,002\t0,002\t\nX_Value\tforce\tlevel\tComment\n"
        + rows("\t{n}\t{v}").replace(".", ","),
        "level",
        "0.002 s",
    ),
    "a rate in a comment": ("# Sample rate: 2.5 kHz\nlevel\n" + rows("{v}"), "level", "400 µs"),
    "a step with its unit in its name": ("Sampling interval (ms),20\nn,level\n" + rows("{n},{v}"), "level", "0.02 s"),
    **{
        f"dates like {pattern}": ("when,level\n" + rows(pattern + " %H:%M,{v}"), "level", "1 h")
        for pattern in ("%y/%m/%d", "%d/%m/%y", "%m/%d/%y", "%y-%m-%d", "%y.%m.%d")
    },
}


@pytest.mark.parametrize(("text", "name", "step"), HEADED.values(), ids=HEADED)
def test_names_units_and_steps_are_kept(text, name, step):
    series = wli.read(text, values="level")
    assert_array_equal(series.samples, LEVEL)
    assert (series.value_columns, units.spoken(series.dt, series.time_unit)) == ((name,), step)
    assert step != "1 h" or series.times[0] == HOURS[0]


def test_two_digit_years_that_are_regular_in_two_orders_are_asked():
    with pytest.raises(wli.InputError, match="`date_order`"):
        wli.read("date,v\n" + "".join(f"01/{n:02}/20,{n % 3}\n" for n in range(1, 12)))


def test_columns_are_numbered_as_in_the_file():
    settings = ["Length,120", "Interval,4e-06", "Source,CH1", *[","] * 117]
    text = "".join(f"{own},,{4e-6 * n:.6f},{LEVEL[n]},\n" for n, own in enumerate(settings))
    for options in ({}, {"values": 5, "time": 4}):
        assert_array_equal(wli.read(text, **options).samples, LEVEL)


@pytest.mark.parametrize(
    ("spell", "step"),
    [
        (lambda n: f"{-0.02 + 25e-6 * n:.2E}", 25e-6),
        (lambda n: f"{n // 4}", 0.25),
        (lambda n: f"2024-01-01 10:{n // 6:02}", 10),
    ],
)
def test_times_with_too_few_digits_are_rebuilt_from_the_rows(spell, step):
    series = wli.read("second,v\n" + "".join(f"{spell(n)},{value}\n" for n, value in enumerate(LEVEL)), time_unit="s")
    assert_array_equal(series.samples, LEVEL)
    assert series.dt == pytest.approx(step)
    assert "too few digits" in series.notes[0]


def test_coarse_times_with_a_gap_are_not_advised_to_be_averaged():
    with pytest.raises(wli.InputError, match=r"too few digits.*Only if"):
        wli.read("t,v\n" + "".join(f"{n // 4 + 9 * (n > 59)},{value}\n" for n, value in enumerate(LEVEL)))


Z = LEVEL * np.exp(0.9j * np.arange(120))


@pytest.mark.parametrize(
    ("header", "size", "angle", "options"),
    [
        ("f mag phase(rad)", LEVEL, np.angle(Z), {}),
        ("f gain(dB) angle", 20 * np.log10(LEVEL), np.angle(Z, True), {}),
        ("! made up\n# GHz S MA R 50", LEVEL, np.angle(Z, True), {}),
        ("# MHz S DB R 50", 20 * np.log10(LEVEL), np.angle(Z, True), {}),
        ("f a b", LEVEL, np.unwrap(np.angle(Z)), {"values": "a", "phase": "b", "phase_unit": "radians"}),
    ],
)
def test_magnitude_and_phase_are_complex_values(header, size, angle, options):
    text = header + "\n" + "".join(f"{n} {a} {b}\n" for n, (a, b) in enumerate(zip(size, angle, strict=True)))
    assert_allclose(wli.read(text, **options).samples, Z)
    if options:
        with pytest.raises(wli.InputError, match="`phase_unit`"):
            wli.read(text, values="a", phase="b")


@pytest.mark.parametrize(
    ("content", "note"),
    [
        ("v\n1.5\n\n2.5\n0.5\n", "1 blank row, from line 3"),
        ("v\n-\n1.5\n2.5\n0.5\n", "'-' on line 2"),
        ("v\n" + rows("{v}") + "-32767\n", "-32767 for missing"),
        ("v\n" + rows("{v}") + "9.9e37\n", "9.9e+37 for missing"),
        (workbook(a=[["v"], [1.5], ["=A2+1"], [0.5], [2.5]]), "1 formula with no saved value, from A3"),
    ],
    ids=range(5),
)
def test_nothing_is_taken_as_missing_in_silence(content, note):
    assert note in " ".join(wli.read(content).notes)


def test_a_column_of_unsaved_formulas_is_the_named_cause():
    with pytest.raises(wli.InputError, match="no saved value"):
        wli.read(workbook(a=[["time", "v"], *([n, f"=SIN(A{n + 2})"] for n in range(9))]))


def test_a_row_with_no_value_need_not_lie_on_the_grid():
    series = wli.read(
        "when,level,event\n" + rows("%F %T,{v},") + "2023-06-21 03:17:41,,Opened\n2023-06-25 00:00:00,,\n"
    )
    assert_array_equal(series.samples, [*LEVEL, np.nan])
    assert "line 122" in series.notes[0]


def test_a_light_curve_goes_through_at_its_true_times(tmp_path, capsys):
    times = 2000 + np.sort(np.random.default_rng(0).uniform(0, 20, 200))
    flux = 1 + 0.01 * np.cos(2 * np.pi * 17.3 * times)
    frame = pd.DataFrame({"mjd": times, "flux": np.where(np.arange(200) % 9 == 4, np.nan, flux)})
    frame.to_csv(source := tmp_path / "in.csv", index=False)
    outputs = [part for ending in ("csv", "html", "json", "py") for part in ("-o", str(tmp_path / f"out.{ending}"))]
    assert main(["recover", str(source), "--start", "3", *outputs]) == 0
    assert re.search(r"uneven, usually.*17\.30000", capsys.readouterr().out, re.DOTALL)
    assert_allclose(pd.read_csv(tmp_path / "out.csv")[["mjd", "flux"]].T, [times[3:], flux[3:]], rtol=1e-9)
    exec((tmp_path / "out.py").read_text(), scope := {})
    assert_allclose(scope["found"].lines.frequency, [17.3])


def hdf5_mat(build):
    with h5py.File(stream := io.BytesIO(), "w", userblock_size=512) as file:
        build(file)
        file.visititems(
            lambda _, node: (
                node.attrs.setdefault("MATLAB_class", np.bytes_("double" if hasattr(node, "dtype") else "struct"))
                and None
            )
        )
    return b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM" + stream.getvalue()[128:]


def in_version_7_3(file):
    file["run/level"], file["run/fs"], file["run/site"] = LEVEL[None], [[50.0]], np.uint16([[65], [66]])
    file["run/site"].attrs["MATLAB_class"] = np.bytes_("char")


def opaque(name):
    """A string, date or table, as MATLAB stores an object."""

    def element(kind, content):
        return struct.pack("<II", kind, len(content)) + content + bytes(-len(content) % 8)

    texts = b"".join(element(1, text) for text in (name, b"MCOS", b"datetime"))
    return element(14, element(6, struct.pack("<II", 17, 0)) + texts + element(14, b""))


def xls(stream):
    sheet, style = (book := xlwt.Workbook()).add_sheet("a"), xlwt.easyxf(num_format_str="YYYY-MM-DD hh:mm")
    for row, (moment, value) in enumerate(zip(HOURS, LEVEL, strict=True)):
        sheet.write(row, 0, moment, style)
        sheet.write(row, 1, value)
    book.save(stream)


def ods(stream):
    pd.DataFrame({"when": HOURS, "level": LEVEL}).to_excel(stream, index=False, engine="odf")


STORED = {
    "struct": (mat(run={"level": LEVEL, "fs": 50, "site": "pier"}), 0.02),
    "cell": (mat(data=np.array(["pier", LEVEL], object), dt=0.5), 0.5),
    "beside a date": (mat(level=LEVEL) + opaque(b"when"), 1),
    "v7.3": (hdf5_mat(in_version_7_3), 0.02),
    "xls": (saved(xls), 1),
    "ods": (saved(ods), 1),
}


@pytest.mark.parametrize(("content", "dt"), STORED.values(), ids=STORED)
def test_further_formats(content, dt):
    series = wli.read(content)
    assert_array_equal(series.samples, LEVEL)
    assert series.dt == dt
    with pytest.raises(wli.InputError):
        wli.read(content[: len(content) // 3])


def test_a_struct_is_chosen_by_its_name():
    content = mat(first={"t": np.arange(120) / 2, "y": LEVEL}, second={"t": np.arange(120) / 4, "y": -LEVEL})
    series = wli.read(content, variable="second")
    assert_array_equal(series.samples, -LEVEL)
    assert series.dt == 0.25


@pytest.mark.parametrize("subtype", ["GSM610", "IMA_ADPCM", "MS_ADPCM", "G721_32"])
def test_compressed_wav(subtype):
    content = sound(0.3 * np.cos(0.3 * np.arange(4000)), subtype=subtype)
    assert_array_equal(wli.read(content).samples[:4000], soundfile.read(io.BytesIO(content), 4000)[0])


def test_declared_sizes_of_the_further_formats_are_refused():
    huge = hdf5_mat(lambda file: file.create_dataset("y", (limits.MAX_BYTES,), "f8", compression="gzip"))
    with zipfile.ZipFile(io.BytesIO(STORED["ods"][0])) as small, zipfile.ZipFile(wide := io.BytesIO(), "w") as large:
        for name in small.namelist():
            repeated = b'<table:table-row table:number-rows-repeated="900000">'
            large.writestr(name, small.read(name).replace(b"<table:table-row>", repeated))
    for content in (huge, wide.getvalue()):
        with pytest.raises(wli.InputError, match="too many"):
            wli.read(content)


@pytest.mark.parametrize(
    "content", [np.int16(900 * LEVEL).tobytes(), np.arange(999).tobytes(), LEVEL.tobytes(), b"PAR1 1"], ids=range(4)
)
def test_an_unknown_binary_format_is_called_that(content):
    with pytest.raises(wli.InputError, match="binary format"):
        wli.read(content)


@pytest.mark.parametrize("form", [{}, {"sep": ";", "decimal": ","}, {"sep": " ", "na_rep": "NA"}, {"quoting": 1}])
def test_a_long_table_keeps_every_digit_and_names_a_bad_line(form):
    values = np.where(np.arange(3000) % 7 == 3, np.nan, np.random.default_rng(0).standard_normal(3000))
    lines = pd.DataFrame({"t": np.arange(3000) / 8, "v": values}).to_csv(index=False, **form).splitlines()
    lines[1500:1500] = ["# restarted", ""]
    assert_array_equal(wli.read("\n".join(lines)).samples, values)
    lines[2200] = lines[2200][:-2] + "x" + lines[2200][-2:]
    with pytest.raises(wli.InputError, match="line 2201, column 'v'"):
        wli.read("\n".join(lines))


def test_reading_from_several_threads_leaves_the_warning_filters_alone():
    contents = [text for text, _, _ in HEADED.values()] + [workbook(a=[["level"], *LEVEL[:, None].tolist()])]
    wli.read(contents[-1])
    filters = list(warnings.filters)
    with ThreadPoolExecutor(8) as pool:
        assert all(series.kept == 120 for series in pool.map(lambda own: wli.read(own, values="level"), 4 * contents))
    assert warnings.filters == filters


@pytest.mark.parametrize(
    ("dt", "unit", "text"),
    [
        (7 / 365.25, "year", "7 days"),
        (1 / 44100, "s", "22.6757 µs"),
        (1 / 12, "year", "1 month"),
        (2, "sample", "2 samples"),
    ],
)
def test_steps_read_as_people_say_them(dt, unit, text):
    assert units.spoken(dt, unit) == text


def test_a_rising_column_of_values_is_not_taken_for_uneven_times_unasked():
    text = "a,b\n" + "".join(f"{np.sqrt(n):.4f},{n}\n" for n in range(40))
    with pytest.raises(wli.InputError, match="Set `time`"):
        wli.read(text)
    assert_allclose(wli.read(text, time="b").samples ** 2, np.arange(40), atol=1e-2)


def test_negative_durations_in_a_workbook_keep_their_sign():
    seconds = range(-600, 900, 300)
    series = wli.read(
        workbook(a=[["time", "v"], *([pd.Timedelta(seconds=n).to_pytimedelta(), n % 7] for n in seconds)])
    )
    assert (series.times.tolist(), series.dt) == (list(seconds), 300)
