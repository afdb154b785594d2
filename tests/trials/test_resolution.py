import numpy as np
import pytest

from wli import signals
from wli.trials import resolution


def test_a_miss_is_measured_in_separations_around_the_circle():
    pair = signals.Mixture([0.99, 1.01])
    assert resolution.miss(np.array([0.012, -0.006]), pair) == pytest.approx(0.2)
    assert resolution.miss(np.array([0.0]), pair) > 0.5
