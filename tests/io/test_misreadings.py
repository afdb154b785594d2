"""Files that look like something else."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import wli

VALUES = np.round(np.sin(0.7 * np.arange(480)) + 0.1, 4)
DAYS = pd.date_range("2021-03-05", periods=100)
HOURS = pd.date_range("2021-03-05", periods=100, freq="h")


def table(header, *columns):
    return "\n".join([header, *(",".join(map(str, row)) for row in zip(*columns, strict=False))])


@pytest.mark.parametrize(
    "header", ["Current (Amp),Air (Deg C)", "Noise (dB),Wind direction (deg)", "Abs humidity,Solar rad (W/m2)"]
)
def test_unrelated_columns_are_not_paired_by_their_units(header):
    with pytest.raises(wli.InputError, match="Several columns could be the record"):
        wli.read(table(header, 2 + VALUES, VALUES[1:]))


@pytest.mark.parametrize("header", ["S11 (dB),S11 (deg)", "Magnitude (dBV),Phase (deg)"])
def test_decibels_and_degrees_are_paired_with_a_note_and_their_codes_noted(header):
    series = wli.read(table(header, [*VALUES[:50], -9999], VALUES[1:]))
    assert_allclose(series.samples[:50], 10 ** (VALUES[:50] / 20) * np.exp(1j * np.radians(VALUES[1:51])))
    assert "magnitude and phase" in series.notes[0]
    assert ("-9999" in series.notes[1], series.kept) == (True, 50)


@pytest.mark.parametrize("first", [1930, 1950, 1985])
def test_two_digit_years_stay_one_stretch(first):
    months = pd.date_range(f"{first}-01", periods=480, freq="MS")
    series = wli.read(table("yy,mm,v", months.strftime("%y,%m"), VALUES))
    assert_array_equal(series.times, months)


@pytest.mark.parametrize(
    ("header", "pattern", "moments"),
    [
        ("date", "%y-%b-%d", DAYS),
        ("date", "%d-%b-%y", DAYS),
        ("date", "%y%m%d", DAYS),
        ("date", "%d%m%y %H:%M", HOURS),
        ("date", "%a %d/%m/%Y", DAYS),
        ("date", "%d%m%y", DAYS),
        ("date,hour", "%Y-%m-%d,%H", HOURS),
        ("date", "%y%m%d", pd.date_range("2005-03-01", periods=100)),
        ("date,hhmm", "%Y-%m-%d,%H%M", pd.date_range("2021-03-05", periods=100, freq="min")),
        ("year,month,day,h", "%Y,%m,%d,%H", HOURS),
        ("Y,M,D,H", "%Y,%m,%d,%H", HOURS),
        ("year,month,day,time", "%Y,%m,%d,%H:%M", HOURS),
        ("year,month,day,hour", "%Y,%m,%d,%H%M", pd.date_range("2021-03-05", periods=100, freq="30min")),
    ],
)
def test_an_absent_row_is_a_hole_however_the_dates_are_spelled(header, pattern, moments):
    series = wli.read(table(f"{header},v", moments.delete(40).strftime(pattern), np.delete(VALUES, 40)))
    assert_array_equal(series.times, moments)
    assert_array_equal(series.samples, np.where(np.arange(100) == 40, np.nan, VALUES[:100]))


@pytest.mark.parametrize(
    ("header", "pattern", "moments"),
    [
        ("year,month,day,HR", "%Y,%m,%d", DAYS),
        ("year,month,day,hour,mm", "%Y,%m,%d,%H", HOURS),
        ("year,month,d", "%Y,%m", pd.date_range("2000", periods=100, freq="MS")),
        ("date,h", "%Y-%m-%d", DAYS),
    ],
)
def test_values_named_like_parts_of_a_date_stay_values(header, pattern, moments):
    series = wli.read(table(f"{header},v", moments.strftime(pattern), 1 + np.arange(100) * 7 % 23, VALUES), values="v")
    assert_array_equal(series.times, moments)


def test_rows_that_share_a_day_are_copies_or_stations_or_else_finer_steps():
    twice = DAYS.repeat(2).strftime("%Y-%m-%d")
    assert_array_equal(wli.read(table("date,v", twice, VALUES.repeat(2))).samples, VALUES[:100])
    with pytest.raises(wli.InputError, match="same time has different values"):
        wli.read(table("date,station,v", twice, "AB" * 100, VALUES))
    halves = wli.read(table("date,v", twice, VALUES), time_unit="day")
    assert (halves.dt, halves.times[0]) == (0.5, DAYS[0])


@pytest.mark.parametrize(
    ("line", "dt", "unit"),
    [
        ("Scan rate,50,mV/s", 1, "sample"),
        ("Increment,0.5,nm", 1, "sample"),
        ("Sample interval,2,ms", 0.002, "s"),
        ("XInc:,2.5E-11", 2.5e-11, "s"),
        ("Sample Rate (kHz),10", 1e-4, "s"),
    ],
)
def test_a_stated_step_counts_only_in_a_unit_of_time(line, dt, unit):
    series = wli.read(table(f"{line}\n\nA,B,C", VALUES, VALUES[1:], VALUES[2:]), values="A")
    assert (series.dt, series.time_unit) == (pytest.approx(dt, abs=0), unit)


def test_a_title_above_the_names_stays_a_title():
    series = wli.read(table("Operator,Smith\ntime,volts", range(50), VALUES))
    assert (series.time_column, series.value_columns) == ("time", ("volts",))


@pytest.mark.parametrize("odd", [None, ",", "NaN,", "2021-03-09 24:00:00,"])
def test_a_long_dated_table_reads_as_its_short_beginning_would(odd):
    moments = pd.date_range("2021-03-05", periods=3000, freq="h")
    rows = table("date,v", moments, np.resize(VALUES, 3000)).split("\n")
    rows[121] = odd or rows[121]
    long, short = wli.read("\n".join(rows)), wli.read("\n".join(rows[:201]))
    assert_array_equal(long.times, moments)
    assert_array_equal(long.samples[:200], short.samples)
    assert np.isnan(long.samples[120]) == bool(odd)
    with pytest.raises(wli.InputError, match="number"):
        wli.read("\n".join(rows), values="date", time="none")


def test_an_unordered_min_is_a_minimum_and_not_minutes():
    assert_array_equal(wli.read(table("n,min", range(480), VALUES)).samples, VALUES)


@pytest.mark.parametrize("hour", ["2300", "-999", ""])
def test_one_impossible_hour_in_a_long_table_is_named(hour):
    rows = list(pd.date_range("2021-03-05", periods=3000, freq="h").strftime("%Y,%m,%d,%H"))
    rows[2501] = rows[2501][:11] + hour
    with pytest.raises(wli.InputError, match="line 2503, column 'hour'"):
        wli.read(table("year,month,day,hour,v", rows, np.resize(VALUES, 3000)))


def test_a_time_of_day_beside_the_day_keeps_its_offset_and_a_duration_is_left_alone():
    local = pd.date_range("2021-03-27", periods=100, freq="h", tz="Europe/Oslo")
    assert_array_equal(
        wli.read(table("year,month,day,time,v", local.strftime("%Y,%m,%d,%H:%M%z"), VALUES)).samples, VALUES[:100]
    )
    series = wli.read(table("year,month,day,v,sunshine", DAYS.strftime("%Y,%m,%d"), VALUES, HOURS.strftime("%H:17")))
    assert_array_equal(series.times, DAYS)


@pytest.mark.parametrize("spelling", ["({})", "{}-"])
def test_an_imaginary_part_that_cannot_be_read_is_not_dropped(spelling):
    with pytest.raises(wli.InputError, match="column 'im', is not a number"):
        wli.read(table("t,re,im", range(480), VALUES, map(spelling.format, 2 + VALUES)))


def test_the_times_of_two_instruments_alone_are_no_record():
    with pytest.raises(wli.InputError, match="numbers other than times"):
        wli.read(table("BJD", [*range(50), *range(50)]))
