import numpy as np
import pytest

from wli.base.parameters import changed
from wli.lessons import price
from wli.scenario.landscape import landscape_of
from wli.scenario.presets import DEFAULT
from wli.trials.experiment import experiment_of
from wli.trials.measures import merit_of
from wli.trials.outcome import outcome_of


def landscape_at(scenario):
    outcomes = (outcome_of(scenario.trial, method) for method in (scenario.first, scenario.second))
    return landscape_of(experiment_of(scenario.trial), *outcomes)


def test_the_landscape_is_the_objective_written_out():
    scenario = changed(DEFAULT, {"second.design": "mask"})
    plane, truth = landscape_at(scenario), experiment_of(DEFAULT.trial).source.truth
    second = outcome_of(scenario.trial, scenario.second)
    towards = (second.signal - truth) / second.error
    values = [
        np.linalg.norm(second.weights.apply(second.lifting.lift(truth + t * towards)), "nuc")
        for t in (0, *plane.across)
    ]
    np.testing.assert_allclose(plane.objective[plane.up == 0][0], np.divide(values[1:], values[0]), rtol=1e-8)
    assert plane.places["second"] == pytest.approx((second.error, 0, 0), abs=1e-8)


@pytest.mark.parametrize("strength", [0.0, 0.05, 0.3, 1.0])
def test_the_floor_and_the_certificate_agree_with_the_solver(strength):
    scenario = changed(DEFAULT, {"second.strength": strength})
    is_recovered = outcome_of(scenario.trial, scenario.second).error < 1e-3
    assert merit_of(scenario.trial, scenario.second).is_optimal == is_recovered == (strength > 0.1)
    plane = landscape_at(scenario)
    row, column = np.unravel_index(np.argmin(plane.objective), plane.objective.shape)
    assert plane.places["second"][:2] == pytest.approx((plane.across[column], plane.up[row]), abs=np.ptp(plane.up[:2]))
    assert (plane.objective.min() == 1) == is_recovered


def test_an_answer_far_from_the_truth_is_still_on_the_chart():
    plane = landscape_at(price.lesson.scene(0.06).scenario)
    across, up, off_plane = plane.places["second"]
    assert (plane.across[0] < across < plane.across[-1], plane.up[0] < up < plane.up[-1], off_plane < 1e-9) == (
        True,
    ) * 3
