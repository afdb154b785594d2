"""Inputs that trip other tools."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import wli
from benchmarks.trials import standard_trial
from wli import sampling
from wli.sampling import add_noise
from wli.signals import Mixture, relative_error

TONES = Mixture([0.071, 0.193, 0.342], [2.0, 1.0, 0.5], [0.3, -1.2, 2.5], real=True)


def thinned(signal, share=0.5, seed=0):
    return sampling.hide(signal, sampling.uniform(signal.size, int(share * signal.size), seed))


def test_real_tones_come_back_once_each_at_full_amplitude():
    truth = TONES.sample(80)
    found = wli.recover(thinned(truth))
    assert found.signal.dtype == float
    assert found.reliable
    assert not found.warnings
    assert_allclose(found.signal, truth, atol=1e-8)
    assert_allclose(found.lines.frequency, TONES.frequency, atol=1e-9)
    assert_allclose(found.lines.amplitude, TONES.amplitude, atol=1e-8)
    assert_allclose(found.lines.phase, TONES.phase, atol=1e-7)


TRENDS = {
    "offset": lambda x: 1e6 + 0 * x,
    "ramp": lambda x: 5e3 - 2e3 * x,
    "parabola": lambda x: 300 + 100 * x + 400 * x**2,
    "cubic": lambda x: 1e3 * (x - 0.3) ** 3,
    "exponential": lambda x: 200 * np.exp(1.5 * x),
    "arch": lambda x: 50 * np.sin(2 * x + 1),
}


@pytest.mark.parametrize("noise", [0.0, 0.05])
@pytest.mark.parametrize("name", TRENDS)
def test_a_large_offset_or_trend_does_not_spoil_the_lines(name, noise):
    trend = TRENDS[name](np.linspace(0, 1, 200))
    found = wli.recover(thinned(add_noise(TONES.sample(200) + trend, noise, 1)))
    assert_allclose(found.lines.frequency, TONES.frequency, atol=3e-4)
    assert_allclose(found.lines.amplitude, TONES.amplitude, atol=0.03)
    assert_allclose(found.trend, trend, atol=0.15)


def test_a_complex_record_may_have_a_trend_too():
    tones = Mixture([0.21, -0.13], [2.0, 1.0])
    trend = (300 - 100j) + (50 + 80j) * np.linspace(0, 1, 100)
    found = wli.recover(thinned(tones.sample(100) + trend))
    assert_allclose(found.lines.frequency, tones.frequency, atol=1e-8)
    assert_allclose(found.trend, trend, atol=1e-6)


@pytest.mark.parametrize("share", [1.0, 0.3])
@pytest.mark.parametrize("phase", [0.0, 1.5, 3.0])
def test_tones_closer_than_the_fourier_limit_are_resolved(share, phase):
    truth = Mixture(np.array([12.0, 12.1]) / 100, [1.0, 0.8], [0, phase], real=True).sample(500)
    found = wli.recover(thinned(truth, share), dt=0.01)
    assert_allclose(found.lines.frequency, [12.0, 12.1], atol=1e-6)


@pytest.mark.parametrize("value", [0.0, 3.7, -1e9, 2 - 1j])
def test_a_constant_has_no_lines(value):
    found = wli.recover(thinned(np.full(50, value)))
    assert len(found.lines) == found.order == 0
    assert found.reliable
    assert_allclose(found.signal, value, rtol=1e-12)


@pytest.mark.parametrize(("size", "dtype"), [(40, float), (40, complex), (400, float), (400, complex), (3000, float)])
def test_noise_has_no_lines(size, dtype):
    samples = thinned(add_noise(np.zeros(size, dtype), 1.0, size))
    found = wli.recover(samples)
    assert len(found.lines) == 0
    assert not found.reliable
    assert found.noise == pytest.approx(np.sqrt(np.nanmean(np.abs(samples) ** 2)))


def test_red_noise_is_not_reported_as_a_forest_of_lines():
    red = np.convolve(np.random.default_rng(0).standard_normal(660), 0.85 ** np.arange(60), "valid")
    found = wli.recover(thinned(red + 3 * np.cos(2 * np.pi * 0.3 * np.arange(red.size)), 0.9))
    assert found.order <= 3
    assert np.abs(found.lines.frequency - 0.3).min() < 1e-4
    assert found.path == "completion"


def test_a_complete_record_is_denoised():
    truth = TONES.sample(300)
    noisy = add_noise(truth, 0.2, 0)
    found = wli.recover(noisy)
    assert found.order == 3
    assert relative_error(found.signal, truth) < 0.3 * relative_error(noisy, truth)


@pytest.mark.parametrize("kept", [1, 2, 3, 4, 5, 8])
@pytest.mark.parametrize("real", [False, True])
@pytest.mark.parametrize("size", [8, 59])
def test_too_few_samples_are_not_reliable(kept, real, size):
    samples = standard_trial(kept, 8, kept, size=size).samples
    found = wli.recover(samples.real if real else samples)
    assert not found.reliable
    assert found.warnings
    assert np.isfinite(found.signal).all()


def test_exact_lines_extrapolate_exactly():
    truth = Mixture([0.11, -0.27], [1.0, 2.0], damping=[0.01, 0.03]).sample(90)
    found = wli.recover(sampling.hide(truth, sampling.gaps(90, [(0, 20), (65, 25)])))
    assert_allclose(found.signal, truth, atol=1e-6)
    assert_allclose(found.lines.amplitude, [2.0, 1.0], atol=1e-6)
    assert_allclose(found.lines.damping, [0.03, 0.01], atol=1e-8)


@pytest.mark.parametrize("path", [None, "lines", "completion"])
def test_a_guess_beyond_the_ends_stays_bounded_and_is_called_one(path):
    walk = np.random.default_rng(3).standard_normal(300).cumsum() + TONES.sample(300)
    samples = sampling.hide(walk, sampling.gaps(300, [(0, 80), (200, 100)]))
    found = wli.recover(samples, path=path)
    assert np.abs(found.signal - np.nanmean(samples)).max() < 5 * np.ptp(walk[80:200])
    assert sum("extrapolated" in warning for warning in found.warnings) == 2
    assert not found.reliable


@pytest.mark.parametrize("first", [0, 1])
def test_every_second_sample_is_ambiguous(first):
    truth = Mixture([0.1, -0.2], [2.0, 1.0]).sample(60)
    found = wli.recover(sampling.hide(truth, np.arange(60) % 2 == first))
    assert not found.reliable
    assert "f + 1/2" in found.warnings[0]
    assert_allclose(found.lines.frequency, [0.1, -0.2], atol=1e-9)
    assert_allclose(found.signal, truth, atol=1e-7)


def test_a_nearly_regular_mask_is_ambiguous_in_noise():
    observed = (np.arange(200) % 2 == 0) | (np.arange(200) == 51)
    found = wli.recover(sampling.hide(add_noise(Mixture([0.1, 0.3], [10, 0.4]).sample(200), 0.5, 0), observed))
    assert not found.reliable
    assert "aliasing" in found.warnings[0]


def test_a_real_tone_at_half_the_sampling_rate():
    found = wli.recover(thinned(add_noise(1.5 * (-1.0) ** np.arange(100), 0.05, 0)))
    assert_allclose(found.lines.frequency, [0.5])
    assert_allclose(found.lines.amplitude, [1.5], atol=0.03)
    assert found.lines.amplitude_std[0] < 0.03


def test_dt_changes_units_only():
    samples = thinned(add_noise(Mixture([0.1, 0.3], damping=0.02).sample(80), 0.01, 0))
    plain, timed = wli.recover(samples), wli.recover(samples, dt=0.25)
    assert_array_equal(timed.signal, plain.signal)
    for name in ("frequency", "frequency_std", "damping", "damping_std"):
        assert_allclose(getattr(timed.lines, name), 4 * getattr(plain.lines, name))
    assert_array_equal(timed.lines.amplitude, plain.lines.amplitude)
    assert_array_equal(timed.lines.phase, plain.lines.phase)


def test_containers_are_accepted_and_left_alone():
    counts = np.round(1000 * TONES.sample(60)).astype(np.int16)
    samples = thinned(counts.astype(float))
    missing, before = np.isnan(samples), samples.copy()
    expected = wli.recover(samples).signal
    masked = np.ma.array(counts.copy(), mask=missing.copy())
    listed = [None if np.isnan(value) else value for value in samples]
    for container in (
        masked,
        listed,
        pd.Series(samples, index=np.arange(60)[::-1]),
        pd.Series(samples).astype("Int64"),
    ):
        assert_array_equal(wli.recover(container).signal, expected)
    assert_allclose(wli.recover(counts).signal, counts, atol=1)
    assert_array_equal(samples, before)
    assert_array_equal(masked.data, counts)
    assert_array_equal(masked.mask, missing)
