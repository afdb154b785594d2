import numpy as np
import pytest

from wli.scenario import prices
from wli.trials.experiment import experiment_of
from wli.trials.method import Method
from wli.trials.outcome import outcome_of
from wli.trials.trial import Sampling, Signal, Trial


@pytest.mark.parametrize("pencil", [1, 5])
def test_a_plane_has_a_map_of_prices_with_the_least_and_the_largest_window(pencil):
    trial = Trial(Signal(count=1, layout="plane", rows=5, columns=7), Sampling(kept=25))
    _, image = prices.over_a_plane(experiment_of(trial), outcome_of(trial, Method("mask", pencil=pencil)))
    assert np.allclose(image, 1)
