"""Cropping, decimation, and the measured records."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import wli
from wli.io.examples import DATA

TIMES = np.arange(4000.0)


def tone(frequency, times=TIMES):
    return np.cos(2 * np.pi * frequency * times + 0.4)


def series_of(samples):
    return wli.Series(samples, 1.0, "s", TIMES)


def test_cropping_keeps_the_original_times():
    series = wli.read("t,v\n10,1\n11,5\n13,3\n14,2\n", start=1, stop=4)
    assert_array_equal(series.samples, [5, np.nan, 3])
    assert_array_equal(series.times, [11, 12, 13])


def test_decimation_keeps_slow_lines_and_stops_fast_ones_folding_down():
    thinned = series_of(300 + tone(0.34 / 5) + tone(0.51 / 5)).decimate(5)
    assert thinned.dt == 5
    assert_allclose(thinned.samples, 300 + tone(0.34 / 5, thinned.times), atol=1e-3)


def test_decimation_bridges_short_holes_and_invents_nothing_in_long_ones():
    samples = np.where(np.random.default_rng(0).random(4000) < 0.2, np.nan, tone(0.011))
    samples[2000:2200] = np.nan
    thinned = series_of(samples).decimate(8)
    missing = np.isnan(thinned.samples)
    assert missing[(thinned.times >= 2000) & (thinned.times < 2200)].all()
    assert not missing[np.abs(thinned.times - 2100) > 250].any()
    assert_allclose(thinned.samples[~missing], tone(0.011, thinned.times[~missing]), atol=0.01)


def test_decimation_refuses_what_it_cannot_filter():
    fast = np.where(np.random.default_rng(0).random(4000) < 0.6, np.nan, tone(0.41))
    with pytest.raises(wli.InputError, match="too many holes"):
        series_of(fast).decimate(4)
    with pytest.raises(wli.InputError, match="`decimate` to 111 or less"):
        series_of(tone(0.01)).decimate(500)


@pytest.mark.parametrize(
    ("name", "options", "size", "missing", "dt", "unit", "first"),
    [
        ("co2.csv", {}, 2284, 59, 7, "day", 316.1),
        (
            "polar_motion_10d.csv",
            {"values": 2, "imaginary": 3, "conjugate": True},
            1461,
            0,
            10,
            "day",
            0.1417 - 0.2561j,
        ),
        ("mrs_1h_fid.csv", {}, 1024, 0, 1, "sample", 2830.747916846539 + 137.39224584667977j),
        ("guit_harmonics.flac", {}, 155773, 0, 1 / 44100, "s", pytest.approx(0, abs=0.01)),
    ],
)
def test_measured_records(name, options, size, missing, dt, unit, first):
    series = wli.read(DATA / name, **options)
    assert (len(series.samples), size - series.kept, series.dt, series.time_unit) == (size, missing, dt, unit)
    assert series.samples[0] == first
