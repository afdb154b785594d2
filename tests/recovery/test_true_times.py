"""Samples at their true times."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import wli
from wli.lines.record import Record
from wli.lines.spectrum import periodogram
from wli.sampling import add_noise

CLOCKS = {
    "jitter": (lambda rng: np.arange(300) + 0.03 * rng.standard_normal(300), [0.11, 0.43]),
    "drift": (lambda rng: np.arange(300) * (1 + 2e-5 * np.arange(300)), [0.11, 0.43]),
    "random": (lambda rng: rng.uniform(0, 300, 300), [0.11, 1.73]),
    "nights": (lambda rng: rng.choice(400, 150) + rng.uniform(0, 0.35, 150), [0.11, 1.73]),
}


def tones(times, frequency, real=True, damping=0.0):
    waves = np.exp(np.outer(times - times.min(), 2j * np.pi * np.array(frequency) - damping)) @ [2 * np.exp(0.4j), 1]
    return waves.real if real else waves


@pytest.mark.parametrize("real", [True, False])
def test_the_periodogram_off_a_grid_is_the_sum_written_out(real):
    times, values = (
        np.sort(np.random.default_rng(0).uniform(0, 50, 40)),
        add_noise(np.zeros(40, float if real else complex), 1, 0),
    )
    power, step = periodogram(Record.of(values).timed(times), values)
    turns = step * np.arange(power.size) if real else 2 * np.pi * np.fft.fftfreq(power.size)
    assert_allclose(power, np.abs(np.exp(-1j * np.outer(turns, times)) @ values) ** 2 / 40, atol=0.02 * power.max())


@pytest.mark.parametrize("clock", CLOCKS)
@pytest.mark.slow(keep_one_in=4)
def test_frequencies_fall_within_their_error_bars(clock):
    (draw, frequency), scores = CLOCKS[clock], []
    for seed in range(15):
        times = 2.46e6 + draw(np.random.default_rng(seed))
        found = wli.recover(add_noise(tones(times, frequency) + 5, 0.2, seed), times=times)
        assert found.lines_reliable
        scores.append((found.lines.frequency[:2] - frequency) / found.lines.frequency_std[:2])
    assert 0.65 < np.sqrt(np.mean(np.square(scores))) < 1.35


@pytest.mark.parametrize("real", [True, False])
def test_the_fill_is_given_at_the_times_in_their_own_order(real):
    times = np.random.default_rng(0).uniform(10, 110, 120)
    truth = tones(times, [0.3, 0.9 if real else -0.9], real, 0.01)
    found = wli.recover(np.where((times < 15) | (np.abs(times - 60) < 9), np.nan, truth), times=times)
    assert_allclose(found.signal, truth, atol=1e-7)
    assert_allclose(
        [found.lines.amplitude, found.lines.phase, found.lines.damping], [[2, 1], [0.4, 0], [0.01] * 2], atol=1e-7
    )


def test_channels_and_outliers_at_true_times():
    times = np.random.default_rng(0).uniform(0, 100, 150)
    truth = np.outer([1, -30], tones(times, [0.3, 0.9]))
    samples = add_noise(truth, 0.01, 0)
    samples[0, :40], samples[1, 77] = np.nan, 500
    found = wli.recover(samples, layout="channels", times=times, outliers=True)
    assert found.outliers.tolist() == [[1, 77]]
    assert_allclose(found.signal, truth, atol=0.02)


def test_times_on_a_grid_give_what_the_grid_gives():
    kept = np.random.default_rng(0).permutation(np.r_[0:40, 60:100])
    samples = np.full(100, np.nan)
    samples[kept] = add_noise(tones(kept, [0.11, 0.43]), 0.1, 0)
    expected = wli.recover(samples, dt=0.25)
    for times in (7 + kept / 4, np.datetime64("2024-01-01") + kept * np.timedelta64(250, "ms")):
        found = wli.recover(samples[kept], times=times)
        assert_array_equal(found.signal, expected.signal[kept])
        assert_allclose(found.lines.frequency, expected.lines.frequency)


def test_a_step_sets_the_range_that_is_searched():
    times = np.random.default_rng(0).uniform(0, 100, 100)
    assert_allclose(wli.recover(tones(times, [17.0, 3.0]), times=times, dt=0.02).lines.frequency, [17, 3])


def test_an_uneven_index_is_used_or_warned_about():
    steps = np.arange(80) + np.random.default_rng(0).random(80) / 2
    values = tones(steps, [0.11, 0.3])
    found = wli.recover(pd.Series(values, pd.Timestamp("2023-03-01") + pd.to_timedelta(steps, "h")))
    assert_allclose(found.lines.frequency, np.median(np.diff(steps)) * np.array([0.11, 0.3]), rtol=1e-6)
    assert "true times" in found.warnings[-1]
    found = wli.recover(pd.Series(values, steps))
    assert not found.reliable
    assert "pass it as `times`" in found.warnings[0]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"times": [0, 1]}, "each of the 3 samples"),
        ({"times": [0, 1, np.nan]}, "finite"),
        ({"times": [2, 2, 2]}, "differ"),
        ({"times": ["a", "b", "c"]}, "numbers"),
        ({"times": [0, 1.1, 1e9], "dt": 1}, "Raise dt"),
        ({"dt": np.nan}, "times=series.elapsed"),
    ],
)
def test_bad_times_are_named(options, cause):
    with pytest.raises(wli.InputError, match=cause):
        wli.recover([1.0, 2.0, 0.0], **options)


@pytest.mark.parametrize(("nights", "span"), [(150, 900), (100, 2000)])
def test_a_star_that_is_faster_than_the_nights_is_found_and_not_its_alias(nights, span):
    rng = np.random.default_rng(nights)
    times = np.sort(rng.choice(span, nights, replace=False)) + rng.uniform(-0.08, 0.08, nights)
    found = wli.recover(np.cos(2 * np.pi * 1.8234 * times) + 0.05 * rng.standard_normal(nights), times=times)
    assert found.lines.frequency == pytest.approx([1.8234], abs=1e-4)
    assert found.reliable


@pytest.mark.parametrize(
    "spell",
    [
        lambda days: days.date,
        lambda days: days.strftime("%Y-%m-%d"),
        lambda days: days.to_period("D"),
        lambda days: days.to_numpy().astype("M8[D]"),
        lambda days: list(days.to_pydatetime()),
    ],
)
def test_dates_of_any_kind_serve_as_an_index_or_as_times(spell):
    kept = np.flatnonzero(np.random.default_rng(0).random(150) < 0.75)
    days, values = spell(pd.date_range("2021-01-01", periods=150)[kept]), np.cos(2 * np.pi * 0.11 * kept)
    assert wli.recover(pd.Series(values, days)).lines.frequency == pytest.approx([0.11])
    assert 86400 * wli.recover(values, times=days).lines.frequency == pytest.approx([0.11])


def test_a_regular_index_with_a_repeated_time_keeps_to_its_own_band():
    days = np.r_[0:150, 70]
    found = wli.recover(pd.Series(np.cos(2 * np.pi * 0.11 * days), pd.to_timedelta(days, "D")))
    assert found.lines.frequency == pytest.approx([0.11])
    assert found.reliable


def test_times_of_day_count_on_past_midnight():
    index = pd.date_range("2021-01-01 23:30", periods=40, freq="min").time
    assert wli.recover(pd.Series(np.cos(np.arange(40)), index)).signal.size == 40


@pytest.mark.parametrize("times", [[[1, 2], [3]], np.arange(40).astype("m8"), [], 3, "now"])
def test_what_cannot_be_times_is_refused(times):
    with pytest.raises(wli.InputError, match="time"):
        wli.recover(np.cos(np.arange(40)), times=times)
