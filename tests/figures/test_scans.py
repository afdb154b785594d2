"""A study's map shows only what was solved."""

import numpy as np

from wli.base.parameters import changed
from wli.experiments.cells import Result
from wli.experiments.results import Results
from wli.figures import scans
from wli.figures.methods import styles_by_slot
from wli.scenario.model import Axis
from wli.scenario.scans import bundled, plans, starts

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


def test_a_map_of_k_against_the_number_spoilt_has_its_line_of_one_half():
    plan = plans.scan_plan(
        scenario := starts.sweep_at(PAPER.trial, ["uniform"], {"spoilt": [0, 4], "tones": [1, 3, 5]}, 2)
    )
    placed = Results()
    for spoilt, tones in plan.levels:
        placed.add(("second", (spoilt, tones), 0), [Result(0, tones + spoilt / 2 < 4)] * 2)
    (chart,) = scans.map_charts(plan, placed, styles_by_slot(scenario.methods, plan.names), None).values()
    (line,) = (trace for trace in chart.traces if trace.get("mode") == "lines")
    assert (line["name"], list(line["x"]), list(line["y"])) == ("50%", [0, 4], [4, 2])
