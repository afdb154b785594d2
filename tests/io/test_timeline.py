"""From times to a regular grid."""

import re

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import wli
from tests.io.files import DAILY, LEVEL, WAVE, hourly_rows, of_columns, positions, read_times, some_of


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


def test_a_row_with_no_value_need_not_lie_on_the_grid():
    series = wli.read(
        "when,level,event\n" + hourly_rows("%F %T,{v},") + "2023-06-21 03:17:41,,Opened\n2023-06-25 00:00:00,,\n"
    )
    assert_array_equal(series.samples, [*LEVEL, np.nan])
    assert "line 122" in series.notes[0]


def test_rows_that_share_a_day_are_copies_or_stations_or_else_finer_steps():
    twice = DAILY.repeat(2).strftime("%Y-%m-%d")
    assert_array_equal(wli.read(of_columns("date,v", twice, WAVE.repeat(2))).samples, WAVE[:100])
    with pytest.raises(wli.InputError, match="same time has different values"):
        wli.read(of_columns("date,station,v", twice, "AB" * 100, WAVE))
    halves = wli.read(of_columns("date,v", twice, WAVE), time_unit="day")
    assert (halves.dt, halves.times[0]) == (0.5, DAILY[0])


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
    series = read_times(format(first + step * index, pattern) for index in kept)
    assert_array_equal(positions(series), kept)
    assert series.dt == pytest.approx(step, rel=1e-9)


def test_a_long_gap_is_counted_exactly():
    kept = np.r_[0:300, 20000:20300]
    assert_array_equal(positions(read_times(f"{index / 3:.2f}" for index in kept)), kept)


@pytest.mark.parametrize("name", ["index", "time"])
def test_the_step_may_be_shorter_than_any_gap(name):
    kept = [0, 2, 5, 9, 11, 14, 16, 23, 26]
    assert_array_equal(positions(read_times(kept, name)), kept)


def test_an_index_is_never_taken_as_rounded_and_dt_scales_it():
    kept = [0, 3, 7, 10, 13, 17, 20, 23, 27]
    series = read_times(kept, "n", dt=0.256, time_unit="ms")
    assert_array_equal(positions(series), kept)
    assert (series.dt, series.time_unit) == (0.256, "ms")


def test_dt_is_the_step_of_times_with_no_unit():
    assert read_times([0, 3600, 7200, 14400], dt=1, time_unit="h").dt == pytest.approx(1)


def test_rounding_and_jitter_are_reported():
    assert "rounded" in read_times(f"{index / 3:.2f}" for index in range(50)).notes[0]
    assert "% of a step" in read_times([0, 60, 121, 180, 240, 300, 359, 420]).notes[0]
    assert "evenly spread" in read_times(f"{index / 800:.3f}" for index in range(100)).notes[0]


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
    series = read_times(times, repeats="first")
    assert re.search(r"no regular grid.*`snap`", " ".join(series.notes))
    assert np.isnan(series.dt)
    assert_allclose(series.elapsed, np.unique(times) - np.min(times))


def test_snap_moves_times_and_says_how_far():
    series = read_times([0, 1, 2, 3.4, 5, 6], snap=1)
    assert_array_equal(positions(series), [0, 1, 2, 3, 5, 6])
    assert "40.00%" in series.notes[0]
