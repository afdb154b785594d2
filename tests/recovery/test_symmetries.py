"""What must not change the lines and the noise, and lines that must not be lost in the trend or the noise."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import wli
from wli.lines import exploration
from wli.sampling import add_noise, hide

SEEDS = range(6)


def drawn(seed, cycles, size=100, real=True, noise=0.03, slope=0.0):
    rng, count = np.random.default_rng(seed), len(cycles)
    mixture = wli.Mixture(np.divide(cycles, size), 0.7 ** np.arange(count), rng.uniform(0, 7, count), real=real)
    values = add_noise(mixture.sample(size) + slope * np.arange(size) / size, noise, rng)
    return hide(values, rng.random(size) < 0.7)


def assert_alike(found, base, frequency=None, scale=1.0):
    assert found.order == base.order
    frequency = base.lines.frequency if frequency is None else frequency
    assert (abs((found.lines.frequency - frequency + 0.5) % 1 - 0.5) < 2 * base.lines.frequency_std).all()
    assert_allclose(found.lines.amplitude, scale * base.lines.amplitude, rtol=0.02)
    assert found.noise == pytest.approx(scale * base.noise, rel=0.15)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("real", [True, False])
@pytest.mark.slow(keep_one_in=5)
def test_offset_scale_and_direction_of_time(seed, real):
    base = wli.recover(samples := drawn(seed, [11.3, 27.6], real=real))
    for offset in (0.01, 0.03, 0.1, -0.4, 3, 1e4):
        assert_alike(wli.recover(samples + offset), base)
    assert_alike(wli.recover(-3e-7 * samples), base, scale=3e-7)
    assert_alike(wli.recover(samples[::-1].conj()), base)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("size", [32, 120])
@pytest.mark.slow(keep_one_in=5)
def test_a_complex_record_with_no_trend_follows_any_shift_in_frequency(seed, size):
    base = wli.recover(samples := drawn(seed, [8, 12.4], size, real=False), trend=False)
    for cycles in (-12.4, -8.3, -8.02, -8, -7.9, -7.2, size / 2 - 8):
        shifted = samples * np.exp(2j * np.pi * cycles * np.arange(size) / size)
        assert_alike(wli.recover(shifted, trend=False), base, base.lines.frequency + cycles / size)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("cycles", [[1.5], [2.0], [2.0, 4.0], [1.7, 23.0], [3.3]], ids=str)
def test_a_strong_line_of_one_and_a_half_cycles_is_listed(seed, cycles):
    size = (60, 200, 730)[seed % 3]
    found = wli.recover(10 + drawn(seed, cycles, size, slope=2 * (seed > 2)))
    assert_allclose(found.lines.frequency[: len(cycles)] * size, cycles, atol=0.1)


def test_with_no_trend_the_offset_of_a_real_record_is_a_line():
    found = wli.recover(2 + drawn(0, [11.3]), trend=False)
    assert_allclose([found.lines.frequency, found.lines.amplitude], [[0, 0.113], [2, 1]], atol=0.02)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("cycles", [[11.3, 27.6], [11.3, 27.6, 40], [30, 2]], ids=str)
def test_a_table_is_not_reliable_while_a_clear_line_is_left_out(seed, cycles):
    found = wli.recover(5 + drawn(seed, cycles, 200), order=1)
    assert not found.lines_reliable
    assert any("is not listed. Raise the order" in warning for warning in found.warnings)


def test_nor_is_it_if_the_search_leaves_a_line_in_the_trend(monkeypatch):
    monkeypatch.setattr(exploration, "_with_slow_lines", lambda _, fit: fit)
    results = [wli.recover(10 + drawn(seed, [1.6, 60], 730, slope=2)) for seed in range(12)]
    lost = [found for found in results if abs(found.lines.frequency * 730 - 1.6).min() > 0.1]
    assert lost
    assert not any(found.lines_reliable for found in lost)
