"""The files that a user takes away, and `wli recover`."""

import csv
import io
import json
import os
import runpy
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import soundfile
from numpy.testing import assert_allclose, assert_array_equal

import wli
from wli.cli import main
from wli.io.examples import DATA
from wli.io.options import OPTIONS
from wli.report import exports, summary
from wli.report.analysis import Analysis

STEPS = np.arange(60)
TRUTH = 2 * np.cos(2 * np.pi * 0.1 * STEPS + 0.3) + np.cos(2 * np.pi * 0.27 * STEPS)
MISSING = np.isin(STEPS, [3, 11, 12, 13, 29, 40, 47, 55])
DAYS = pd.date_range("2020-01-01", periods=60, freq="2D")


def dated(pattern="%Y%m%d", name="level"):
    frame = pd.DataFrame({"date": DAYS.strftime(pattern), name: TRUTH})
    return frame[~MISSING].to_csv(index=False)


def analysed(source, settings=None, **options):
    return Analysis.of(wli.read(source, **options), settings or {})


def rows(content):
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"))))


@pytest.fixture(scope="module")
def analysis():
    return analysed(dated())


@pytest.fixture
def gauge(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("gauge.csv").write_text(dated())
    return "gauge.csv"


@pytest.mark.parametrize("pattern", ["%Y%m%d", "%d/%m/%Y", "%Y-%m-%d %H:%M"])
def test_the_filled_record_keeps_times_and_observed_values(analysis, pattern):
    header, *body = rows(exports.record_csv(replace(analysis, series=wli.read(dated(pattern)))))
    times, values, filled, deviations = np.array(body).T
    assert header == ["date", "level", "filled", "signal_std"]
    assert_array_equal(times, DAYS.strftime(pattern))
    assert_array_equal(filled == "1", MISSING)
    assert_array_equal(deviations != "", MISSING)
    assert_array_equal(values.astype(float)[~MISSING], TRUTH[~MISSING])
    assert_allclose(values.astype(float), TRUTH, atol=1e-6)


def test_a_complex_record_is_written_as_it_was_read_and_reads_back():
    tone = np.exp(2j * np.pi * 0.125 * STEPS)
    text = "\n".join(map(str, np.where(MISSING, np.nan, tone)))
    again = wli.read(exports.record_csv(analysed(text, conjugate=True, dt=0.1, time_unit="s")))
    assert_allclose(again.samples, tone, atol=1e-6)
    assert (again.dt, again.time_unit) == (0.1, "s")


def test_a_repaired_outlier_keeps_its_original(analysis):
    found = replace(analysis.recovery, outliers=np.array([5]))
    header, *body = rows(exports.record_csv(replace(analysis, recovery=found, settings={"outliers": True})))
    assert header[-2] == "outlier level"
    assert [(index, float(row[-2]), row[-3]) for index, row in enumerate(body) if row[-2]] == [(5, TRUTH[5], "1")]


def test_names_are_no_formulas(analysis):
    series = replace(analysis.series, value_columns=("=1+1;=2",), time_column="@x", time_unit="+A1")
    assert rows(exports.record_csv(replace(analysis, series=series)))[0][:2] == ["'@x", "'=1+1,=2"]
    assert rows(exports.lines_csv(replace(analysis, series=series)))[1][-2] == "'+A1"


def test_lines_come_in_the_files_units(analysis):
    table = pd.read_csv(io.BytesIO(exports.lines_csv(analysis)))
    result = json.loads(exports.result_json(analysis))
    for lines in (table, pd.DataFrame(result["lines"])):
        assert_allclose(lines.period, [20, 2 / 0.27])
        assert_allclose(lines.amplitude, [2, 1])
    assert result["units"]["frequency"] == "cycles/day"
    assert table.reliable.all()


def test_arrival_angles_and_their_deviations(analysis):
    lines = replace(analysis.recovery.lines, frequency=np.array([0.0625, 0.2]), frequency_std=np.full(2, 1e-3))
    array = replace(analysis, recovery=replace(analysis.recovery, lines=lines), spacing=0.25)
    first, second = json.loads(exports.result_json(array))["lines"]
    assert first["angle"] == pytest.approx(30)
    assert first["angle_std"] == pytest.approx(np.degrees(np.arcsin(0.504) - np.arcsin(0.496)), rel=1e-3)
    assert first["period_std"] == pytest.approx(1 / 0.062 - 1 / 0.063, rel=1e-3)
    assert second["angle"] is None


@pytest.mark.parametrize(
    ("values", "deviations", "texts"),
    [
        ([12.420601, 3.1], [0.00131, 0.25], ["12.4206 ± 0.0013", "3.10 ± 0.25"]),
        ([43312.0], [256.0], ["43310 ± 260"]),
        ([2.23641e-9, 5e-10], [3e-13, 1e-11], ["2.23641e-9 ± 0.00030e-9", "0.500e-9 ± 0.010e-9"]),
        ([0.5, 0.25], [1e-17, np.inf], ["0.5000000000 ± 0.0000000001", "0.25 ± unknown"]),
        ([np.nan], [np.nan], ["none"]),
    ],
)
def test_each_value_is_rounded_to_its_error_bar(values, deviations, texts):
    assert summary.with_errors(np.array(values), np.array(deviations)) == texts


@pytest.mark.parametrize("subtype", ["PCM_16", "PCM_24"])
def test_a_repaired_clip_keeps_its_format_and_its_other_samples(subtype):
    clip = io.BytesIO()
    soundfile.write(clip, 0.99 * np.cos(0.3 * np.arange(200)), 8000, subtype, format="WAV")
    original, _ = soundfile.read(io.BytesIO(clip.getvalue()))
    with soundfile.SoundFile(io.BytesIO(exports.record_wav(analysed(clip.getvalue(), gaps=[(90, 110)])))) as wav:
        assert (wav.samplerate, wav.subtype) == (8000, subtype)
        repaired = wav.read()
    assert_array_equal(np.delete(repaired, np.s_[90:110]), np.delete(original, np.s_[90:110]))
    assert_allclose(repaired, original, atol=1e-3)


def test_the_command_prints_the_table(gauge, capsys):
    assert main(["recover", gauge]) == 0
    printed = capsys.readouterr().out
    assert "60: 52 kept, 8 missing" in printed
    assert "Period (day)" in printed
    assert "7.407407" in printed


def test_the_command_writes_files_and_a_script_that_repeats_it(gauge, capsys):
    options = ["--start", "2", "--missing", "-999", "--gaps", "20:22", "--time-unit", "week", "--order", "2"]
    assert main(["recover", gauge, "--json", "-o", "a.csv", "-o", "a.py", "--lines", "b.csv", *options]) == 0
    result = json.loads(capsys.readouterr().out)
    assert sorted(os.listdir()) == ["a.csv", "a.py", "b.csv", gauge]
    found = runpy.run_path("a.py")["found"]
    assert found.lines.frequency.tolist() == [line["frequency"] for line in result["lines"]]
    assert_allclose(found.lines.frequency, [0.35, 0.945])
    assert_allclose(wli.read("a.csv").samples, found.signal, atol=1e-6)


def test_the_manual_names_every_option_and_its_example_runs(root, monkeypatch):
    manual = (root / "docs" / "your-data.md").read_text(encoding="utf-8")
    assert [name for name in OPTIONS if f"`{name}`" not in manual] == []
    monkeypatch.chdir(DATA)
    exec(manual.split("```python")[1].split("```")[0], names := {})
    assert np.abs(names["found"].lines.frequency - 1).min() < 0.01


def test_an_unreliable_result_says_so(analysis):
    doubtful = replace(analysis, recovery=replace(analysis.recovery, reliable=False, lines_reliable=False))
    assert ["not reliable" in text for _, text in summary.verdicts(doubtful)] == [False, True]
    assert rows(exports.lines_csv(doubtful))[1][-1] == "false"


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        (["-o", "./gauge.csv"], "never overwritten"),
        (["--lines", "link.csv"], "never overwritten"),
        (["-o", "nowhere/a.csv"], "folder that exists"),
        (["-o", "a.xyz"], "End its name"),
        (["-o", "a.csv", "--lines", "a.csv"], "same name"),
        (["-o", "a.csv", "-o", "a.wav"], "--time-unit"),
        (["--values", "depth", "-o", "a.csv"], "Set --values to"),
        (["--decimate", "0"], "--decimate must be"),
    ],
)
def test_bad_input_gives_one_line_and_changes_nothing(gauge, capsys, words, complaint):
    os.link(gauge, "link.csv")
    assert main(["recover", gauge, *words]) == 2
    printed = capsys.readouterr()
    assert (printed.out, printed.err.count("\n")) == ("", 1)
    assert complaint in printed.err
    assert sorted(os.listdir()) == [gauge, "link.csv"]
    assert Path(gauge).read_text() == dated()


def test_a_failed_write_leaves_the_old_file_whole(gauge, monkeypatch):
    def half(path, content):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    Path("a.csv").write_text("old")
    monkeypatch.setattr(Path, "write_bytes", half)
    assert main(["recover", gauge, "-o", "a.csv"]) == 2
    assert sorted(os.listdir()) == ["a.csv", gauge]
    assert Path("a.csv").read_text() == "old"


HOURS = pd.date_range("2024-03-30 02:00", periods=60, freq="h", tz="Europe/Berlin")
SPELLINGS = {
    "with an offset, across a change of the clocks": lambda t: t.isoformat(),
    "as pandas writes them": str,
    "an offset with no colon": lambda t: t.tz_convert("America/St_Johns").strftime("%Y-%m-%d %H:%M:%S %z"),
    "in UTC, to the millisecond": lambda t: t.tz_convert("UTC").strftime("%Y-%m-%dT%H:%M:%S.000Z"),
    "a named zone": lambda t: t.tz_convert("UTC").strftime("%Y-%m-%d %H:%M UTC"),
    "day first, with an offset": lambda t: t.strftime("%d/%m/%Y %H:%M:%S%z"),
    "American": lambda t: (u := t.tz_convert("UTC")).strftime(f"{u.month}/{u.day}/%Y {u.hour % 12 or 12}:%M:%S %p"),
    "from Excel": lambda t: (u := t.tz_convert("UTC")).strftime(f"{u.month}/{u.day}/%Y {u.hour}:%M"),
    "a month's name and a short year": lambda t: t.tz_convert("UTC").strftime("%d-%b-%y %H:%M"),
    "German": lambda t: t.tz_convert("UTC").strftime("%d.%m.%Y, %H:%M:%S"),
}


@pytest.mark.parametrize("name", SPELLINGS)
@pytest.mark.parametrize("order", [1, -1])
def test_a_restored_row_has_its_date_in_the_spelling_and_zone_of_its_neighbours(name, order):
    texts = list(map(SPELLINGS[name], HOURS))
    source = pd.DataFrame({"time": texts, "kW": TRUTH})[~MISSING][::order].to_csv(index=False)
    assert [row[0] for row in rows(exports.record_csv(analysed(source)))[1:]] == texts


@pytest.mark.parametrize(("name", "unit"), [("date", "day"), ("time", "time unit"), ("Zeitstempel", "time unit")])
def test_excels_serial_dates_get_a_note_that_names_them(name, unit):
    series = wli.read(pd.DataFrame({name: 45292 + STEPS / 4, "level": TRUTH}).to_csv(index=False))
    assert (series.dt, series.time_unit) == (0.25, unit)
    assert "Excel's serial dates" in " ".join(series.notes)


@pytest.mark.parametrize("form", ["({:.2f})", "{:.2f}-"])
@pytest.mark.parametrize("shift", [1.5, 0, -2.2, -4])
@pytest.mark.parametrize("others", [{}, {"day": STEPS}, {"day": STEPS, "stock": TRUTH + 9}])
def test_the_negative_numbers_of_accounts_are_named(form, shift, others):
    cells = [form.format(-value) if value < 0 else f"{value:.2f}" for value in TRUTH + shift]
    try:
        said = " ".join(wli.read(pd.DataFrame(others | {"balance": cells}).to_csv(index=False), values="balance").notes)
    except wli.InputError as error:
        said = str(error)
    assert "how accounts write a negative number" in said
