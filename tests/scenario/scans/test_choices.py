"""A click, one more method and another seed."""

import pytest

from wli.base.parameters import changed, essential
from wli.experiments.results import Results
from wli.scenario import codec
from wli.scenario.model import SLOTS, Axis, Scan
from wli.scenario.presets import DEFAULT, PLANE
from wli.scenario.scans import choices, plans, starts
from wli.trials.method import Method
from wli.trials.outcome import require_runnable

STUDIES = {name: preset.scenario for name, preset in (starts.NOISE | starts.TRANSITION | starts.PLANNING).items()}
PAPER = STUDIES["The paper's phase transition"]


@pytest.mark.parametrize("name", STUDIES)
def test_after_a_click_a_study_is_still_itself_and_no_other(name):
    study = STUDIES[name]
    corner = {axis: values[0] for axis, values in plans.grid_of(study).items()}
    moved = changed(study, plans.changes_at(study, corner))
    assert [other for other, start in STUDIES.items() if choices.is_same_study(moved, start)] == [name]


def test_the_control_of_an_axis_moves_the_mark_and_any_other_changes_the_study():
    assert choices.is_same_study(changed(PAPER, {"trial.signal.count": 3}), PAPER)
    assert not choices.is_same_study(changed(PAPER, {"trial.signal.size": 60}), PAPER)
    assert not choices.is_same_study(changed(PAPER, {"second.strength": 0.5, "second.design": "mask"}), PAPER)


def with_methods(scenario, count):
    return codec.checked(changed(scenario, choices.with_methods(scenario, count)))


@pytest.mark.parametrize(
    "start",
    [
        changed(DEFAULT, {"second": Method("mask")}),
        changed(DEFAULT, {"second": Method("uniform", 0.5, "double-hankel"), "trial.signal.size": 400}),
        STUDIES["Plan a schedule"],
        PLANE,
    ],
)
def test_every_method_that_is_added_is_new_and_can_run(start):
    most = with_methods(start, len(SLOTS))
    assert len(set(map(essential, most.methods.values()))) == len(SLOTS)
    assert start.methods.items() <= most.methods.items()
    for method in most.methods.values():
        require_runnable(start.trial, method)


def test_along_the_strength_another_strength_is_no_other_method():
    start = changed(DEFAULT, {"first": Method(), "second": Method("mask", 0.5), "scan.across": Axis("strength")})
    assert with_methods(start, 3).methods["third"] == Method("adaptive")


def test_methods_that_were_left_out_come_back():
    assert with_methods(with_methods(PAPER, 1), 10) == starts.TEN_METHODS


@pytest.mark.parametrize(
    ("study", "is_free", "draws_again"),
    [
        (DEFAULT, True, True),
        (changed(DEFAULT, {"scan.draws": "many"}), False, False),
        (changed(DEFAULT, {"scan.draws": "same-mask"}), True, True),
        (changed(DEFAULT, {"scan.draws": "same-mixture"}), True, True),
        (
            changed(DEFAULT, {"scan": Scan(Axis("tones"), draws="same-mask"), "trial.sampling.kind": "gaps"}),
            False,
            False,
        ),
        (changed(DEFAULT, {"scan.draws": "same-mixture", "trial.signal.source": "table"}), False, False),
        (STUDIES["A small sweep of your own"], True, True),
        (STUDIES["Error against noise"], True, False),
        (changed(STUDIES["Error against noise"], {"trial.seed": 1}), True, True),
        (PAPER, False, False),
    ],
)
def test_the_seed_is_offered_where_it_changes_the_draws_and_one_click_loses_no_stored_results(
    study, is_free, draws_again
):
    assert choices.seed_use(study, Results())[1:] == (is_free, draws_again)
