"""Dates and durations of any library count in seconds."""

import datetime

import numpy as np
import pandas as pd
import pytest

import wli
from tests.record.stand_ins import DataArray, Masked, Quantity, Time

DAYS = np.sort(np.random.default_rng(0).uniform(0, 100, 80))
SPANS = pd.to_timedelta(DAYS, "D")
UNEVEN, EVEN = np.cos(2 * np.pi * 0.11 * DAYS), np.cos(2 * np.pi * 0.11 * np.arange(40))
MINUTES = [np.timedelta64(2, "m"), datetime.timedelta(minutes=2), pd.Timedelta("2min"), Quantity(2.0, "min")]


@pytest.mark.parametrize(
    "times",
    [
        Time(2.459e6 + DAYS),
        [Time(2.459e6 + day) for day in DAYS],
        Quantity(DAYS, "d"),
        SPANS,
        list(SPANS.to_pytimedelta()),
        DataArray(pd.Timestamp("2020") + SPANS, "time"),
        pd.Series(pd.Timestamp("2020", tz="Europe/Paris") + SPANS),
        (pd.Timestamp("2020") + SPANS).strftime("%d/%m/%Y %H:%M:%S"),
    ],
)
def test_times_count_in_seconds(times):
    assert 86400 * wli.recover(UNEVEN, times=times).lines.frequency[0] == pytest.approx(0.11, rel=1e-5)


@pytest.mark.parametrize("times", [Quantity(DAYS, "km"), Masked(DAYS, DAYS < 0), pd.Series(DAYS, dtype="Float64")])
def test_other_numbers_keep_their_unit(times):
    assert wli.recover(UNEVEN, times=times).lines.frequency == pytest.approx([0.11])


@pytest.mark.parametrize("times", [Time(DAYS, DAYS > 90), Masked(DAYS, DAYS > 90), np.ma.array(SPANS, mask=DAYS > 90)])
def test_masked_times_are_refused(times):
    with pytest.raises(wli.InputError, match="masked"):
        wli.recover(UNEVEN, times=times)


def test_times_of_day_may_come_in_any_order():
    hours = np.random.default_rng(0).permutation(24)
    found = wli.recover(np.cos(2 * np.pi * 0.11 * hours), times=[f"{hour}:00" for hour in hours])
    assert 3600 * found.lines.frequency == pytest.approx([0.11])


@pytest.mark.parametrize("dt", MINUTES)
def test_a_step_may_be_a_duration_wherever_one_is_taken(dt):
    dated = pd.Series(EVEN, pd.date_range("2020", periods=40, freq="2min"))
    for lines in (
        wli.recover(EVEN, dt=dt).lines,
        wli.recover(dated, dt=dt).lines,
        wli.recover(EVEN, times=dated.index, dt=dt).lines,
        wli.lines.lines_of(EVEN, dt=dt),
    ):
        assert 120 * lines.frequency == pytest.approx([0.11])
    plane = np.cos(2 * np.pi * np.add.outer(0.2 * np.arange(9), 0.1 * np.arange(10)))
    assert wli.recover(plane, layout="plane", dt=(dt, 1)).lines.frequency[0] == pytest.approx([0.2 / 120, 0.1])
    for unit, step in ((None, 120), ("minutes", 2)):
        assert wli.read("v\n1\n2\n4\n", dt=dt, time_unit=unit).dt == step


@pytest.mark.parametrize(
    "dt",
    [np.timedelta64(1, "M"), np.timedelta64(1), np.timedelta64("NaT", "s"), -MINUTES[1], Quantity(1.0, "km"), "1h"],
)
def test_a_step_of_no_definite_length_is_refused(dt):
    with pytest.raises(wli.InputError, match="time step dt"):
        wli.recover(EVEN, dt=dt)


def test_a_duration_must_agree_with_dates_on_a_grid():
    with pytest.raises(wli.InputError, match="index is 86400 s, but dt is 120 s"):
        wli.recover(pd.Series(EVEN, pd.date_range("2020", periods=40)), dt=MINUTES[0])


def test_beside_uneven_dates_a_duration_asks_for_hertz():
    found = wli.recover(pd.Series(UNEVEN, SPANS), dt=pd.Timedelta("1D"))
    assert 86400 * found.lines.frequency == pytest.approx([0.11])
