"""The files that a user takes away."""

import io
import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import soundfile
from numpy.testing import assert_allclose, assert_array_equal

import wli
from tests.io.files import DAYS, MISSING, STEPS, TRUTH, analysed, dated, rows
from wli.report import exports


@pytest.fixture(scope="module")
def analysis():
    return analysed(dated())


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


BERLIN_HOURS = pd.date_range("2024-03-30 02:00", periods=60, freq="h", tz="Europe/Berlin")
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
    texts = list(map(SPELLINGS[name], BERLIN_HOURS))
    source = pd.DataFrame({"time": texts, "kW": TRUTH})[~MISSING][::order].to_csv(index=False)
    assert [row[0] for row in rows(exports.record_csv(analysed(source)))[1:]] == texts
