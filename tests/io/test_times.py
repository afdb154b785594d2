"""From a time column to a regular grid."""

import re

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import wli


def read(times, name="time", **options):
    """Each row's value is its number, so the samples show where the rows went."""
    rows = "".join(f'"{time}",{row}\n' for row, time in enumerate(times))
    return wli.read(f"{name},v\n{rows}", values="v", **options)


def positions(series):
    return np.flatnonzero(~np.isnan(series.samples))


def some_of(size, share, seed=0):
    kept = np.random.default_rng(seed).random(size) < share
    kept[[0, -1]] = True
    return np.flatnonzero(kept)


@pytest.mark.parametrize("share", [1, 0.7, 0.2])
@pytest.mark.parametrize(
    ("step", "first", "pattern"),
    [
        (1 / 3, 0, ".2f"),
        (1 / 256, 0, ".3f"),
        (1 / 44100, 0, ".6f"),
        (1 / 30, 0, ".4g"),
        (1 / 12, 1990, ".3f"),
        (1000 / 30, 0, ".0f"),
        (0.01, 1.7e9, ".2f"),
        (0.1, -5, ".17g"),
        (2.56e-10, 0, ".6e"),
    ],
)
def test_times_rounded_in_print_give_the_true_grid(step, first, pattern, share):
    kept = some_of(900, share)
    series = read(format(first + step * index, pattern) for index in kept)
    assert_array_equal(positions(series), kept)
    assert series.dt == pytest.approx(step, rel=1e-9)


def test_a_long_gap_is_counted_exactly():
    kept = np.r_[0:300, 20000:20300]
    assert_array_equal(positions(read(f"{index / 3:.2f}" for index in kept)), kept)


@pytest.mark.parametrize("name", ["index", "time"])
def test_the_step_may_be_shorter_than_any_gap(name):
    kept = [0, 2, 5, 9, 11, 14, 16, 23, 26]
    assert_array_equal(positions(read(kept, name)), kept)


def test_an_index_is_never_taken_as_rounded_and_dt_scales_it():
    kept = [0, 3, 7, 10, 13, 17, 20, 23, 27]
    series = read(kept, "n", dt=0.256, time_unit="ms")
    assert_array_equal(positions(series), kept)
    assert (series.dt, series.time_unit) == (0.256, "ms")


def test_dt_is_the_step_of_times_with_no_unit():
    assert read([0, 3600, 7200, 14400], dt=1, time_unit="h").dt == pytest.approx(1)


def test_rounding_and_jitter_are_reported():
    assert "rounded" in read(f"{index / 3:.2f}" for index in range(50)).notes[0]
    assert "% of a step" in read([0, 60, 121, 180, 240, 300, 359, 420]).notes[0]
    assert "evenly spread" in read(f"{index / 800:.3f}" for index in range(100)).notes[0]


@pytest.mark.parametrize(
    "times",
    [
        np.sort(np.random.default_rng(0).uniform(0, 100, 200)).round(3),
        np.sort(np.random.default_rng(1).uniform(0, 100, 200)).round(2),
        np.arange(100) + np.random.default_rng(0).uniform(-0.2, 0.2, 100).round(2),
        np.arange(100) + np.random.default_rng(0).uniform(-0.2, 0.2, 100).round(1),
        [0, 1, 2, 3.1, 4, 5, 6, 7],
        [*range(20), 20.5, *range(21, 40)],
        [0, 1, 2, 3.4, 4, 5],
    ],
)
def test_times_on_no_grid_are_never_snapped_unasked(times):
    series = read(times, repeats="first")
    assert re.search(r"no regular grid.*`snap`", " ".join(series.notes))
    assert np.isnan(series.dt)
    assert_allclose(series.elapsed, np.unique(times) - np.min(times))


def test_snap_moves_times_and_says_how_far():
    series = read([0, 1, 2, 3.4, 5, 6], snap=1)
    assert_array_equal(positions(series), [0, 1, 2, 3, 5, 6])
    assert "40.00%" in series.notes[0]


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
    series = read(moments.strftime(pattern), "date,time" if '"' in pattern else "date")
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
    series = read(moments[kept].strftime(pattern), "month")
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
    series = read(times, name)
    assert_array_equal(positions(series), [0, 1, 2, 4])
    assert (series.dt, series.time_unit) == (dt, unit)


def test_dates_in_several_columns():
    series = wli.read("year,month,day,v\n2020,2,28,1\n2020,2,29,5\n2020,3,2,3\n")
    assert_array_equal(series.samples, [1, 5, np.nan, 3])
    spaced = wli.read("time level (m)\n2020-01-01 00:00 1\n2020-01-01 01:00 5\n2020-01-01 03:00 3\n")
    assert_array_equal(spaced.samples, [1, 5, np.nan, 3])
    assert spaced.value_columns == ("level (m)",)


def test_day_or_month_first_is_asked():
    times = [f"01/{number:02}/2020" for number in range(1, 9)]
    with pytest.raises(wli.InputError, match=r"day first or month first.*`date_order`"):
        read(times)
    assert read(times, date_order="dmy").time_unit == "month"
    assert read(times, date_order="mdy").time_unit == "day"


def test_a_bad_date_is_named():
    with pytest.raises(wli.InputError, match="'2021-02-30' on line 4"):
        read(["2021-02-27", "2021-02-28", "2021-02-30", "2021-03-02"])


def test_time_unit_converts_known_units():
    weeks = ["2020-01-01", "2020-01-08", "2020-01-15"]
    assert read(weeks, time_unit="years").dt == pytest.approx(7 / 365.25)
    with pytest.raises(wli.InputError, match="`time_unit`"):
        read(weeks, time_unit="furlong")


@pytest.mark.parametrize(("schedule", "base"), [([4, 0, 1], None), ([5, 1, 2], 1), ("4 0 1", None), (b"4\n0\n1\n", 0)])
def test_a_schedule_places_the_values_in_its_own_order(schedule, base):
    series = wli.read("re,im\n1,2\n3,4\n5,6\n", schedule=schedule, schedule_base=base, length=6)
    assert_array_equal(series.samples, [3 + 4j, 5 + 6j, np.nan, np.nan, 1 + 2j, np.nan])


def test_a_schedule_masks_a_zero_filled_record():
    series = wli.read("7\n0\n8\n0\n9\n", schedule=np.array([5, 1, 3]))
    assert_array_equal(series.samples, [7, np.nan, 8, np.nan, 9])


@pytest.mark.parametrize(
    ("schedule", "complaint"),
    [
        ([1, 2, 5], "`schedule_base`"),
        ([0, 7], "2 positions"),
        ([0, 1.5, 2], "whole"),
        ([0, 1, 10**12], "too many"),
    ],
)
def test_a_doubtful_schedule_is_refused(schedule, complaint):
    with pytest.raises(wli.InputError, match=complaint):
        wli.read("7\n8\n6\n", schedule=schedule)
