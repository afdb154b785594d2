"""A study shows only what was solved, and counts each draw once."""

import numpy as np
import pytest

from wli.base.parameters import changed
from wli.experiments.cells import Result
from wli.experiments.results import Results
from wli.figures import scans
from wli.figures.methods import styles_by_slot
from wli.scenario.model import Axis, Scan, Scenario
from wli.scenario.scans import bundled, plans, schedules, starts
from wli.trials.grading import grading_of
from wli.trials.outcome import solved

PAPER = starts.TRANSITION["The paper's phase transition"].scenario


def first_map(axis):
    plan = plans.scan_plan(scenario := changed(PAPER, {"scan.across": axis}))
    charts = scans.map_charts(
        plan, plan.by_place(bundled.results(plan)), styles_by_slot(scenario.methods, plan.names), None
    )
    heat = charts["map-first"].traces[0]
    return dict(zip(heat["x"], np.transpose(heat["z"]), strict=True))


def test_a_narrower_range_keeps_the_solved_points_and_a_wider_one_adds_blank_ones():
    whole, narrow, wide = (first_map(plans.with_range(PAPER.scan.across, PAPER, high=high)) for high in (55, 40, 59))
    assert list(narrow) == list(range(5, 41, 5))
    assert all(np.array_equal(narrow[kept], whole[kept], equal_nan=True) for kept in narrow)
    assert np.isnan(wide[59]).all()


def test_a_point_that_was_not_solved_is_blank():
    columns = first_map(Axis("kept", 5, 40, 11))
    assert [kept for kept, rates in columns.items() if not np.isnan(rates).all()] == [
        kept for kept in columns if not kept % 5
    ]
    assert len(columns) == 11


def gain_over(points, rng):
    """The second method is as good as the first. A draw's luck is the same at every point."""
    plan = plans.scan_plan(
        Scenario(scan=Scan(Axis("kept", 10, 50, points), Axis("tones", 2, 8, 3), draws="many", trials=30))
    )
    placed = Results()
    for slot in ("first", "second"):
        luck = rng.random(30) < 0.5
        for point in plan.levels:
            placed.add((slot, point, 0), [Result(0.0, bool(won)) for won in luck])
    return placed.difference("second", "first", plan.draws_keys)


def test_more_points_on_the_same_draws_do_not_narrow_the_interval():
    few, many = (gain_over(points, np.random.default_rng(0)) for points in (2, 20))
    assert few[:3] == pytest.approx(many[:3])


def test_the_interval_holds_the_true_gain_95_times_in_100():
    rng = np.random.default_rng(1)
    assert np.mean([(gain := gain_over(5, rng)).low <= 0 <= gain.high for _ in range(300)]) > 0.92


def test_noise_opens_with_the_workbenchs_test_of_success():
    plan = plans.scan_plan(starts.NOISE["Error against noise"].scenario)
    known, (method, cell) = bundled.results(plan), plan.solves_at["fourth", (20.0,)]
    assert plan.done(known) == plan.solves
    grades = [grading_of(solved(cell.trial_of(n), method), cell.experiment(n)).grade == "recovered" for n in range(12)]
    assert [known.by_number(method, cell)[n].success for n in range(12)] == grades
    assert plan.by_place(known).tally("fifth", (20.0,)).rate > 0.8


@pytest.mark.parametrize(
    ("wins", "words"), [((0, 0), "no mask works"), ((50, 50), "it is a tie between"), ((50, 20), "does best")]
)
def test_a_schedule_is_called_best_only_if_it_is(wins, words):
    plan, placed = plans.scan_plan(starts.PLANNING["Plan a schedule"].scenario), Results()
    for number, point in enumerate(plan.levels):
        count = wins[min(number, 1)]
        placed.add(
            ("second", point, 0), [Result(1e-9 * (1 + number) if n < count else 0.5, n < count) for n in range(50)]
        )
    assert words in schedules.verdict(plan, placed, "second")
