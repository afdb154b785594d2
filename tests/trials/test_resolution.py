import numpy as np
import pytest

import wli
from wli import signals
from wli.trials import resolution
from wli.trials.resolution import angle_bound, angle_error


def test_a_miss_is_measured_in_separations_around_the_circle():
    pair = signals.Mixture([0.99, 1.01])
    assert resolution.miss(np.array([0.012, -0.006]), pair) == pytest.approx(0.2)
    assert resolution.miss(np.array([0.0]), pair) > 0.5


def test_the_bound_of_one_source_on_a_full_array_is_the_closed_form():
    source, noise = wli.Mixture([0.5 * np.sin(np.radians(30))]), 0.1
    expected = np.sqrt(6 * noise**2 / (20 * (20**2 - 1))) / (np.pi * np.cos(np.radians(30)))
    assert angle_bound(source, np.ones(20, bool), noise, 0.5) == pytest.approx(np.degrees(expected))


def test_the_error_in_angle_pairs_the_sources_and_counts_a_lost_one():
    true, found = (0.5 * np.sin(np.radians(angles)) for angles in ([10.0, 40.0], [44.0, 13.0]))
    assert angle_error(found, true, 0.5) == pytest.approx(np.sqrt((9 + 16) / 2))
    assert angle_error(found[:1], true, 0.5) == pytest.approx(np.sqrt((16 + 90**2) / 2))
