"""The standard trials and the methods that have names."""

import numpy as np
import pytest

import wli
from tests.experiments.running import errors_of
from wli.experiments.standard import Point, named_methods
from wli.scenario import codec
from wli.scenario.model import Scenario
from wli.trials.method import Method
from wli.trials.outcome import outcome_of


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


@pytest.mark.parametrize(
    "kind",
    [
        {},
        {"mask": "thinning", "damping": 0.05, "real": True},
        {"mask": "one-gap", "min_separation": 1.5, "real": True},
        {"mask": "poisson-gap", "separation": 0.3},
        {"mask": "truncated", "damping": 0.5},
    ],
)
def test_a_sweep_trial_opens_as_the_same_draw(kind):
    cell = Point(41, 17, 5, **kind)
    trial = codec.from_token(codec.to_token(Scenario(cell.cell().trial_of(3))))[0].trial
    row = wli.sweep("uniform", **cell.place, trials=4, jobs=1, progress=False).iloc[3]
    assert outcome_of(trial, Method()).error == pytest.approx(row["error"], rel=1e-3)
