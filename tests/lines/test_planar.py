import numpy as np
import pytest

import wli
from benchmarks.trials import observe
from wli import sampling
from wli.lines.planar import lines_in, planar_lines
from wli.signals import Mixture, random_mixture, relative_error
from wli.trials.experiment import experiment_of
from wli.trials.method import Method
from wli.trials.outcome import outcome_of
from wli.trials.trial import Sampling, Signal, Trial


@pytest.mark.parametrize("lifting", ["hankel", "toeplitz"])
@pytest.mark.parametrize("weights", ["uniform", "adaptive"])
def test_four_tones_from_fifty_samples_of_an_array(lifting, weights):
    trial = observe(random_mixture(4, 3, dimensions=2), sampling.uniform(121, 50, 3).reshape(11, 11), None, 0)
    done = wli.complete(trial.samples, lifting=lifting, weights=weights)
    assert relative_error(done.signal, trial.truth) < 1e-3
    expected = trial.mixture.frequency[np.argsort(-trial.mixture.amplitude)]
    np.testing.assert_allclose(planar_lines(done.signal).frequency % 1, expected, atol=1e-6)


def test_tones_that_share_a_coordinate_are_paired():
    frequency = [[0.1, 0.2], [0.1, -0.3], [-0.25, 0.2], [0.2, 0.1]]
    lines = planar_lines(Mixture(frequency, [4, 3, 2, 1]).sample((8, 9)))
    np.testing.assert_allclose(lines.frequency, frequency, atol=1e-9)
    np.testing.assert_allclose(lines.amplitude, [4, 3, 2, 1])


@pytest.mark.parametrize("real", [False, True])
def test_a_planes_lines_have_a_decay_along_each_axis(real):
    mixture = Mixture([(0.1, 0.2), (-0.3, 0.35)], [2e6, 1e6], damping=[(0.05, 0.0), (0.01, 0.08)], real=real)
    lines = lines_in(mixture.sample((9, 12)), "plane")
    for name in ("frequency", "damping", "amplitude"):
        np.testing.assert_allclose(getattr(lines, name), getattr(mixture, name), atol=1e-8)


def test_channels_share_their_lines():
    trial = Trial(Signal(size=31, count=6, layout="channels"), Sampling(kept=45))
    true = np.sort((experiment_of(trial).mixture.frequency + 0.5) % 1 - 0.5)
    for design in ("adaptive", "recover", "pursuit"):
        outcome = outcome_of(trial, Method(design))
        assert outcome.error < 1e-6
        np.testing.assert_allclose(np.sort(outcome.lines.frequency), true, atol=1e-6)
