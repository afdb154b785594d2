import numpy as np
import pytest

import wli
from wli import sampling
from wli.lines.planar import planar_lines
from wli.scenario.model import Planar, Scenario, changed
from wli.scenario.planar import method_of, painted, planar_experiment, planar_outcome
from wli.signals import Mixture, observe, random_mixture, relative_error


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
    lines = planar_lines(Mixture.of(frequency, [4, 3, 2, 1]).sample((8, 9)))
    np.testing.assert_allclose(lines.frequency, frequency, atol=1e-9)
    np.testing.assert_allclose(lines.amplitude, [4, 3, 2, 1])


def test_channels_share_their_lines():
    experiment = planar_experiment(Planar(kind="channels", count=6, kept=45), None, 0)
    for design in ("adaptive", "recover", "pursuit"):
        outcome = planar_outcome(experiment, design, 1.0, "hankel")
        assert outcome.error < 1e-6
        np.testing.assert_allclose(np.sort(outcome.frequency), np.sort(experiment.frequency), atol=1e-6)


def test_a_painted_mask_is_kept_whatever_the_seed():
    scenario = changed(Scenario(), painted(Planar(), 0, range(121), kept=False))
    scenario = changed(scenario, painted(scenario.planar, 0, [3, 12, 500], kept=True))
    assert np.argwhere(planar_experiment(scenario.planar, None, 7).observed).tolist() == [[0, 3], [1, 1]]


def test_mask_weights_stand_in_for_a_design_that_cannot_scale():
    assert method_of(Planar(rows=16, columns=16, design="certified", strength=0.5), "second") == ("certified", 0.5)
    assert method_of(Planar(rows=17, columns=16, design="certified", strength=0.5), "second") == ("mask", 0.5)
