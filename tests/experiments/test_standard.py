"""The standard trials and the methods that have names."""

import numpy as np
import pytest

from tests.experiments.running import errors_of
from wli.experiments.standard import Point, named_methods


@pytest.mark.parametrize("method", [method for method in named_methods() if method != "fft"])
def test_every_method_recovers_an_easy_cell(method):
    assert errors_of(method, Point(15, 11, 1), 0, 0, 1)[0] < 1e-4


def test_a_separation_moves_the_second_tone_only():
    near, far = (Point(59, 12, 2, None, bins).cell().experiment(3) for bins in (0.1, 2.0))
    assert np.diff(near.mixture.frequency) == pytest.approx(0.1 / 59)
    np.testing.assert_array_equal(near.observed, far.observed)


@pytest.mark.parametrize("real", [False, True])
def test_a_least_separation_holds_around_the_circle(real):
    for number in range(20):
        frequency = Point(59, 30, 12, real=real, min_separation=2.0).cell(0).experiment(number).mixture.frequency
        ordered = np.sort(np.r_[frequency, -frequency] % 1 if real else frequency)
        assert np.diff(ordered, append=ordered[0] + 1).min() * 59 >= 2 - 1e-9
