"""Dates and times of day in a column, however they are spelled."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

import wli
from tests.io.files import DAILY, HOURLY, STEPS, TRUTH, WAVE, of_columns, positions, read_times, some_of


@pytest.mark.parametrize(("name", "unit"), [("date", "day"), ("time", "time unit"), ("Zeitstempel", "time unit")])
def test_excels_serial_dates_get_a_note_that_names_them(name, unit):
    series = wli.read(pd.DataFrame({name: 45292 + STEPS / 4, "level": TRUTH}).to_csv(index=False))
    assert (series.dt, series.time_unit) == (0.25, unit)
    assert "Excel's serial dates" in " ".join(series.notes)


def test_two_digit_years_that_are_regular_in_two_orders_are_asked():
    with pytest.raises(wli.InputError, match="`date_order`"):
        wli.read("date,v\n" + "".join(f"01/{n:02}/20,{n % 3}\n" for n in range(1, 12)))


@pytest.mark.parametrize(
    ("header", "pattern", "moments"),
    [
        ("date", "%y-%b-%d", DAILY),
        ("date", "%d-%b-%y", DAILY),
        ("date", "%y%m%d", DAILY),
        ("date", "%d%m%y %H:%M", HOURLY),
        ("date", "%a %d/%m/%Y", DAILY),
        ("date", "%d%m%y", DAILY),
        ("date,hour", "%Y-%m-%d,%H", HOURLY),
        ("date", "%y%m%d", pd.date_range("2005-03-01", periods=100)),
        ("date,hhmm", "%Y-%m-%d,%H%M", pd.date_range("2021-03-05", periods=100, freq="min")),
        ("year,month,day,h", "%Y,%m,%d,%H", HOURLY),
        ("Y,M,D,H", "%Y,%m,%d,%H", HOURLY),
        ("year,month,day,time", "%Y,%m,%d,%H:%M", HOURLY),
        ("year,month,day,hour", "%Y,%m,%d,%H%M", pd.date_range("2021-03-05", periods=100, freq="30min")),
    ],
)
def test_an_absent_row_is_a_hole_however_the_dates_are_spelled(header, pattern, moments):
    series = wli.read(of_columns(f"{header},v", moments.delete(40).strftime(pattern), np.delete(WAVE, 40)))
    assert_array_equal(series.times, moments)
    assert_array_equal(series.samples, np.where(np.arange(100) == 40, np.nan, WAVE[:100]))


@pytest.mark.parametrize("odd", [None, ",", "NaN,", "2021-03-09 24:00:00,"])
def test_a_long_dated_table_reads_as_its_short_beginning_would(odd):
    moments = pd.date_range("2021-03-05", periods=3000, freq="h")
    rows = of_columns("date,v", moments, np.resize(WAVE, 3000)).split("\n")
    rows[121] = odd or rows[121]
    long, short = wli.read("\n".join(rows)), wli.read("\n".join(rows[:201]))
    assert_array_equal(long.times, moments)
    assert_array_equal(long.samples[:200], short.samples)
    assert np.isnan(long.samples[120]) == bool(odd)
    with pytest.raises(wli.InputError, match="number"):
        wli.read("\n".join(rows), values="date", time="none")


@pytest.mark.parametrize(
    "pattern",
    [
        "%Y-%m-%d %H:%M",
        "%Y-%m-%dT%H:%M:%SZ",
        "%Y-%m-%dT%H:%M:%S.%f+02:00",
        "%Y/%m/%d %H:%M:%S",
        "%d/%m/%Y %H:%M",
        "%m/%d/%Y %I:%M %p",
        "%d.%m.%Y %H:%M",
        "%d.%m.%y %H:%M",
        "%d-%b-%Y %H:%M:%S",
        "%d %B %Y %H:%M",
        "%b %d, %Y %H:%M",
        "%Y%m%d%H",
        "%Y%m%d%H%M",
        "%Y%m%dT%H%M%S",
        '%Y-%m-%d","%H:%M',
    ],
)
def test_date_spellings(pattern):
    kept = some_of(100, 0.8)
    moments = pd.date_range("2015-01-10", periods=100, freq="3h")[kept]
    series = read_times(moments.strftime(pattern), "date,time" if '"' in pattern else "date")
    assert_array_equal(positions(series), kept)
    assert (series.dt, series.time_unit) == (3, "h")
    assert series.times[0] == np.datetime64("2015-01-09T22" if "+02" in pattern else "2015-01-10")


@pytest.mark.parametrize(
    ("frequency", "pattern"),
    [
        ("MS", "%Y-%m-%d"),
        ("ME", "%d/%m/%Y"),
        ("MS", "%Y-%m"),
        ("MS", "%Y%m"),
        ("MS", "%b %Y"),
        ("MS", "%b-%y"),
    ],
)
def test_monthly_dates(frequency, pattern):
    kept = some_of(60, 0.8)
    moments = pd.date_range("1966-01-01", periods=60, freq=frequency)
    series = read_times(moments[kept].strftime(pattern), "month")
    assert_array_equal(positions(series), kept)
    assert (series.dt, series.time_unit) == (1, "month")
    assert_array_equal(series.times, moments.to_numpy())


@pytest.mark.parametrize(
    ("times", "name", "dt", "unit"),
    [
        (["2019-01-01", "2020-01-01", "2021-01-01", "2023-01-01"], "date", 1, "year"),
        (["2019Q3", "2019Q4", "2020Q1", "2020Q3"], "date", 3, "month"),
        (["2019-03-01", "2019-03-31", "2019-04-30", "2019-06-29"], "date", 30, "day"),
        (["23:59:58", "23:59:59", "00:00:00", "00:00:02"], "time", 1, "s"),
        (
            [
                "2021-03-28T00:00+01:00",
                "2021-03-28T01:00+01:00",
                "2021-03-28T03:00+02:00",
                "2021-03-28T05:00+02:00",
            ],
            "t",
            1,
            "h",
        ),
        (
            [
                "2021-03-27T00:00+01:00",
                "2021-03-28T00:00+01:00",
                "2021-03-29T00:00+02:00",
                "2021-03-31T00:00+02:00",
            ],
            "t",
            1,
            "day",
        ),
        ([1700000000, 1700000010, 1700000020, 1700000040], "timestamp", 10, "s"),
        (["2020-01-01 22:00", "2020-01-01 23:00", "2020-01-01 24:00", "2020-01-02 02:00"], "t", 1, "h"),
        ([f"2020-01-01 0{hour}:00 EST" for hour in (0, 1, 2, 4)], "t", 1, "h"),
        ([f"0 days 00:00:0{second}" for second in (0, 1, 2, 4)], "t", 1, "s"),
        ([45000, 45007, 45014, 45028], "Date", 7, "day"),
        ([0, 2, 4, 8], "Time (ms)", 2, "ms"),
        ([1990, 1991, 1992, 1994], "Year", 1, "year"),
        ([0, 0.5, 1, 2], "position [m]", 0.5, "m"),
    ],
)
def test_steps_and_units(times, name, dt, unit):
    series = read_times(times, name)
    assert_array_equal(positions(series), [0, 1, 2, 4])
    assert (series.dt, series.time_unit) == (dt, unit)


def test_day_or_month_first_is_asked():
    times = [f"01/{number:02}/2020" for number in range(1, 9)]
    with pytest.raises(wli.InputError, match=r"day first or month first.*`date_order`"):
        read_times(times)
    assert read_times(times, date_order="dmy").time_unit == "month"
    assert read_times(times, date_order="mdy").time_unit == "day"


def test_a_bad_date_is_named():
    with pytest.raises(wli.InputError, match="'2021-02-30' on line 4"):
        read_times(["2021-02-27", "2021-02-28", "2021-02-30", "2021-03-02"])


def test_time_unit_converts_known_units():
    weeks = ["2020-01-01", "2020-01-08", "2020-01-15"]
    assert read_times(weeks, time_unit="years").dt == pytest.approx(7 / 365.25)
    with pytest.raises(wli.InputError, match="`time_unit`"):
        read_times(weeks, time_unit="furlong")


@pytest.mark.parametrize("odd", ["2021-13-03", "March 3 10:00:00.0000"])
def test_a_date_that_pandas_would_guess_at_is_named(odd):
    with pytest.raises(wli.InputError, match=f"'{odd}' on line 4"):
        read_times(["2021-03-01", "2021-03-02", odd, "2021-03-04"])
