import numpy as np
import pytest

import wli
from wli import sampling, signals
from wli.experiments.standard import Point
from wli.trials.experiment import experiment_of


def test_a_real_damped_tone_against_its_closed_form():
    n = np.arange(20)
    signal = signals.Mixture([0.13], 2.0, 0.4, 0.05, real=True).sample(20)
    np.testing.assert_allclose(signal, 2 * np.exp(-0.05 * n) * np.cos(2 * np.pi * 0.13 * n + 0.4), atol=1e-12)
    assert signal.dtype == float


@pytest.mark.parametrize("dtype", [float, complex])
def test_noise_has_the_level_asked_for(dtype):
    noisy = sampling.add_noise(np.zeros(40_000, dtype), 0.3, 0)
    assert np.sqrt(np.mean(abs(noisy) ** 2)) == pytest.approx(0.3, rel=0.02)
    assert noisy.dtype == dtype


def test_the_standard_trial():
    trial, again = (experiment_of(Point(59, 30, 5, snr).cell().trial) for snr in (None, 20))
    assert np.isnan(trial.samples).sum() == 29
    assert trial.mixture.amplitude.min() >= 0.5
    np.testing.assert_array_equal(trial.truth, again.truth)
    np.testing.assert_array_equal(trial.observed, again.observed)
    assert again.noise == pytest.approx(np.linalg.norm(trial.truth) / np.sqrt(59) / 10)


@pytest.mark.parametrize(
    ("mask", "positions"),
    [
        (sampling.truncated(8, 3), [0, 1, 2]),
        (sampling.gaps(8, [(1, 2), (6, 2)]), [0, 3, 4, 5]),
        (sampling.coprime(11, 3, 5), [0, 3, 5, 6, 9, 10]),
        (sampling.nested(12, 3), [0, 1, 2, 3, 7, 11]),
        (sampling.explicit(8, [5, 2]), [2, 5]),
        (sampling.bernoulli(4, [1, 0, 0, 1], 0), [0, 3]),
    ],
)
def test_positions(mask, positions):
    assert np.flatnonzero(mask).tolist() == positions


@pytest.mark.parametrize("kept", [1, 2, 17, 58, 59])
def test_random_masks_keep_exactly_the_count(kept):
    for seed in range(10):
        scores = np.random.default_rng(seed).random(59) ** 8
        masks = (
            sampling.uniform(59, kept, seed),
            sampling.poisson_gap(59, kept, seed),
            sampling.proportional(scores, kept, seed),
        )
        assert [mask.sum() for mask in masks] == [kept] * 3


def test_poisson_gaps_are_short_at_the_start():
    density = np.mean([sampling.poisson_gap(200, 50, seed) for seed in range(50)], axis=0)
    assert density[0] == 1
    assert density[:50].mean() > 2 * density[-50:].mean()


def test_proportional_sampling_meets_its_probabilities():
    scores = np.array([10.0, 1, 2, 3, 2])
    expected = [1, 0.25, 0.5, 0.75, 0.5]
    np.testing.assert_allclose(sampling.proportional_probabilities(scores, 3), expected)
    np.testing.assert_allclose(
        np.mean([sampling.proportional(scores, 3, s) for s in range(1500)], 0), expected, atol=0.04
    )


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: sampling.uniform(10, 11, 0), "between 1 and 10"),
        (lambda: sampling.coprime(30, 4, 6), "factor 2"),
        (lambda: sampling.gaps(10, [(8, 5)]), "gap at 8"),
        (lambda: sampling.bernoulli(10, 1.5, 0), "between 0 and 1"),
        (lambda: sampling.explicit(10, [-1]), "position"),
        (lambda: signals.Mixture([0.1, np.nan]), "finite"),
        (lambda: signals.Mixture([0.1, 0.2], [1, 2, 3]), "one for each"),
        (lambda: signals.Mixture([0.1], damping=-50).sample(59), "overflows"),
    ],
)
def test_bad_input_names_its_cause(make, cause):
    with pytest.raises(wli.InputError, match=cause):
        make()
