"""Noise that is not white must not pass for lines, nor hide them."""

import numpy as np
import pytest
from scipy.signal import lfilter

import wli
from benchmarks import recover_colour as colour
from wli.signals import add_noise


@pytest.mark.parametrize("kind", colour.NOISES)
def test_noise_alone_seldom_has_a_reliable_line(kind):
    cases = [(size, hidden, seed) for size in (60, 120) for hidden in (0.0, 0.3) for seed in range(2)]
    assert sum(colour.has_false_line(kind, *case) for case in cases) <= 1


def test_two_tones_in_red_noise_are_listed_alone_and_within_their_intervals():
    exact, held = zip(*(colour.two_tones("red", 100, 0.0, seed) for seed in range(12)), strict=True)
    assert sum(exact) >= 10
    assert np.mean(np.concatenate(held)) > 0.8


def test_tides_on_a_surge_are_listed_with_no_order_given():
    tides = wli.Mixture(1 / np.array([12.42, 12.0, 12.66, 23.93, 25.82]), [0.5, 0.22, 0.08, 0.13, 0.09], real=True)
    surge = lfilter([0.08], [1, -0.99], np.random.default_rng(0).standard_normal(1700))[200:]
    found = wli.recover(tides.sample(1500) + surge)
    assert np.sort(found.lines.frequency) == pytest.approx(np.sort(tides.frequency), abs=3e-4)
    assert not found.damped


def test_a_random_walk_at_true_times_hides_no_tone_and_adds_none():
    rng = np.random.default_rng(0)
    times = np.sort(rng.uniform(0, 300, 200))
    walk = np.cumsum(np.sqrt(np.diff(times, prepend=0)) * rng.standard_normal(200))
    assert wli.recover(walk + np.cos(2 * np.pi * 0.21 * times), times=times).lines.frequency == pytest.approx(
        [0.21], abs=1e-3
    )


def test_short_channels_that_share_their_noise_hold_only_their_own_lines():
    rng, tones = np.random.default_rng(0), wli.Mixture([0.09, 0.26], real=True).sample(80)
    rows = np.outer(rng.uniform(0.5, 2, 5), tones) + np.outer(rng.uniform(0.2, 0.4, 5), rng.standard_normal(80))
    found = wli.recover(add_noise(rows, 0.02, 1), layout="channels")
    assert np.sort(found.lines.frequency) == pytest.approx([0.09, 0.26], abs=2e-3)


def test_one_source_on_four_uncalibrated_sensors_is_one_or_is_doubted():
    steering = np.exp(1j * np.arange(4)) * add_noise(np.ones(4, complex), 0.03, 0)
    snapshots = add_noise(np.outer(add_noise(np.zeros(300, complex), 1.0, 1), steering), 0.03, 2)
    found = wli.recover(snapshots, layout="channels", trend=False)
    assert found.order == 1 or not found.lines_reliable
