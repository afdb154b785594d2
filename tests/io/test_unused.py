"""Times or a step that come with a file are used, or else a note names them."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import wli
from tests.io.files import mat

RNG = np.random.default_rng(0)
DAYS = np.concatenate([np.sort(RNG.uniform(0, 300, 60)) for _ in range(2)])
"""Two instruments, one after the other."""
Y = np.cos(0.4 * DAYS)
T = np.arange(120) / 50


def csv(columns, **form):
    return pd.DataFrame(columns).to_csv(index=False, **form)


def notes(series):
    return " ".join(series.notes)


@pytest.mark.parametrize("values", ["rv", None])
@pytest.mark.parametrize(
    "name", ["BJD_TDB", "BJD (TDB)", "HJD-2450000", "mjd_obs", "BTJD", "Julian day", "elapsed_days", "obs (d)"]
)
def test_unsorted_times_are_true_times(name, values):
    series = wli.read(csv({name: 8000 + DAYS, "rv": Y}), values=values)
    assert (series.time_column, series.time_unit) == (name, "day")
    assert_allclose(series.elapsed, np.sort(DAYS) - DAYS.min(), atol=1e-9)
    assert_array_equal(series.samples, Y[DAYS.argsort()])


def test_the_time_that_runs_is_preferred_to_a_count_and_to_an_exposure():
    columns = {"id": range(120), "exposure time": RNG.uniform(1, 9, 120), "BJD_TDB": DAYS, "rv": Y}
    series = wli.read(csv(columns), values="rv")
    assert series.time_column == "BJD_TDB"
    assert "Left out: 'exposure time'." in notes(series)
    assert wli.read(csv({"rv": Y, "MJD": RNG.permutation(DAYS)})).time_column == "MJD"


@pytest.mark.parametrize(
    ("content", "options", "named"),
    [
        (csv({"seen": DAYS, "rv": Y}), {}, "seen"),
        (csv({"id": range(120), "seen": DAYS, "rv": Y}), {}, "seen"),
        (csv({"week code": [f"2021-W{n % 52}" for n in range(120)], "rv": Y}), {}, "week code"),
        (csv({"delay (ms)": RNG.permutation(DAYS), "rv": Y}), {}, "delay (ms)"),
        (csv({"seen": DAYS, "rv": Y}, header=False), {"values": 2}, "column 1"),
        (csv({"t": T, "rv": Y}), {"schedule": range(0, 240, 2)}, "t"),
        (mat(seen=DAYS, rv=Y), {}, "seen"),
    ],
    ids=["unknown name", "beside a count", "unknown spelling", "a duration", "no names", "schedule", "mat"],
)
def test_a_column_that_might_be_the_time_is_named(content, options, named):
    series = wli.read(content, **{"values": "rv"} | options)
    assert_array_equal(series.samples[~np.isnan(series.samples)], Y)
    assert f"Left out: {named!r}. If one holds the times, set `time`" in notes(series)


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (csv({"t": T, "rv": Y, "error": Y[::-1]}), {}),
        (csv({"seen": DAYS, "rv": Y}), {"time": "none"}),
        (csv({"site": "pier", "rv": Y}), {}),
        (mat(t=T, rv=Y, fs=50, gain=3), {}),
    ],
    ids=["timed", "told", "labels", "agreeing step"],
)
def test_nothing_is_said_where_the_times_are_settled(content, options):
    assert wli.read(content, values="rv", **options).notes == ()


@pytest.mark.parametrize(
    "step",
    [
        *({name: 0.02} for name in ("Ts", "T_s", "dT", "Tsamp", "SampleTime", "time_step")),
        *({name: np.uint16(50)} for name in ("Fs", "f_s", "srate", "fsample", "sfreq", "fs_Hz")),
        {"dt_ms": 20},
        {"Ts": 0.02, "fs": 50},
        {"settings": {"Ts": 0.02}},
    ],
    ids=str,
)
def test_a_step_is_used_under_its_usual_names(step):
    series = wli.read(mat(y=Y, **step))
    assert (series.dt, series.time_unit) == (pytest.approx(0.02), "s")
    assert next(iter(step)) in notes(series)


@pytest.mark.parametrize(
    ("content", "options", "named"),
    [
        (mat(y=Y, h=0.02), {}, "'h'"),
        (mat(y=Y, Ts=0.02, fs=10), {}, "'Ts 0.02', 'fs 10'"),
        (mat(y=Y, t=T, Ts=0.5), {}, "'Ts 0.5'"),
        (mat(y=Y, Ts=0.5), {"dt": 2}, "'Ts 0.5'"),
        (mat(y=Y, t=T[1:]), {"variable": "y"}, "'t'"),
        (mat(y=Y, filter={"taps": T[:9], "fs": 50}), {"variable": "y"}, "'filter.taps', 'filter.fs'"),
        (mat(y=Y.reshape(10, 12), h=0.02), {"layout": "plane"}, "'h'"),
        ("# fs = 10 Hz\n" + csv({"time (s)": T, "y": Y}), {}, "'fs 10 Hz'"),
        ("# dt = 3 ticks\n" + csv({"y": Y}), {}, "'dt 3 ticks'"),
    ],
    ids=["unknown", "disagreeing", "times", "overruled", "length", "foreign", "plane", "header", "unknown unit"],
)
def test_a_step_that_is_not_used_is_named(content, options, named):
    assert f"Not used for the times: {named}." in notes(wli.read(content, **options))


def test_a_timestamp_in_a_header_is_no_step():
    assert wli.read("# ts: 1700000000\n" + csv({"y": Y})).dt == 1
    assert wli.read("# Ts: 20 ms\n" + csv({"y": Y})).dt == 0.02


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (mat(out={"time": T, "signals": {"values": Y}}), {"variable": "out.signals.values"}),
        (mat(t=T, run={"y": Y}), {"variable": "run"}),
        (mat(tout=T, yout=np.c_[Y, -Y]), {"variable": "yout", "layout": "channels"}),
    ],
    ids=["Simulink", "outside the struct", "channels"],
)
def test_a_time_vector_is_found_around_the_record(content, options):
    series = wli.read(content, **options)
    assert series.dt == 0.02
    assert_array_equal(np.atleast_2d(series.samples)[0], Y)
