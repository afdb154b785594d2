"""Each lesson shows what it claims: the right choice is the one that its scene bears out."""

import numpy as np
import pytest

from tests.ui.driving import release
from wli.scenario import codec
from wli.ui.lessons.content import LESSONS

CLAIMS = {
    "fourier": ("No: the holes", lambda start, probe: start["false_peak"] < probe["weak"] < probe["false_peak"]),
    "low-rank": ("5", lambda start, probe: (start["rank"], probe["rank"]) == (1, 5)),
    "nuclear-norm": (
        "No: some other",
        lambda start, probe: start["lowest_at"] == 1 and start["solver_error"] < 1e-3 < 0.1 < probe["solver_error"],
    ),
    "leverage": ("At the start", lambda start, probe: probe["highest_at"] < 5 and probe["first"] > 10 * probe["last"]),
    "weights": (
        "Their sum falls",
        lambda start, probe: probe["weighted_sum"] < probe["plain_sum"] and probe["error"] < 1e-3 < start["error"],
    ),
    "adaptive": (
        "As many as",
        lambda start, probe: probe["above_smoothing"] == probe["count"] and probe["error"] < 1e-3,
    ),
    "uneven": (
        "Lowered",
        lambda start, probe: probe["last_price"] < 0.1 and probe["error"] < 1e-3 < 0.1 < start["error"],
    ),
    "price": (
        "No: each tone",
        lambda start, probe: probe["error"] < 1e-3 < 0.1 < start["uniform_error"] < start["error"],
    ),
    "landscape": (
        "It lands",
        lambda start, probe: (
            probe["depth"] == 0 < start["depth"] and probe["error"] < 1e-6 and probe["norm"] < 1 < start["norm"]
        ),
    ),
    "close-tones": ("Double Hankel", lambda start, probe: probe["double_ratio"] > 2 * probe["hankel_ratio"]),
    "noise": ("It falls about tenfold", lambda start, probe: 7 < start["error"] / probe["error"] < 14),
    "antenna": ("Both", lambda start, probe: probe["beam"] > 1 and np.abs(probe["found"] - [10, 11]).max() < 0.01),
}


@pytest.mark.parametrize("name", LESSONS)
def test_a_lesson_shows_what_it_claims(name):
    lesson, (choice, holds) = LESSONS[name], CLAIMS[name]
    start, probe = lesson.scene(*(knob.start for knob in lesson.knobs)), lesson.scene(*lesson.probe)
    assert lesson.choices[lesson.right].startswith(choice)
    assert holds(start.facts, probe.facts)
    assert lesson.reading(start.facts) != lesson.reading(probe.facts)
    assert "nan" not in lesson.answer(start.facts, probe.facts).split()


@pytest.mark.parametrize("name", LESSONS)
@pytest.mark.parametrize("end", ["low", "high"])
def test_the_ends_of_the_controls_draw_and_open_in_the_workbench(name, end):
    lesson = LESSONS[name]
    scene = lesson.scene(*(getattr(knob, end) for knob in lesson.knobs))
    assert all(chart.traces for chart in lesson.charts(scene))
    assert any(chart.layout["annotations"] for chart in lesson.charts(scene))
    assert codec.checked(scene.scenario) == scene.scenario


def test_a_challenge_is_won_on_its_page_and_undo_gives_the_visitors_scenario_back(open_page):
    app = open_page("Lessons", lesson="draw-weights")
    before = app.session_state["scenario"]
    for side in ("left", "right"):
        assert "**Won**" not in " ".join(part.value for part in app.markdown)
        release(app, f"challenge.{side}", {str(entry): 1 - entry / 36 for entry in range(30)})
    assert "**Won**" in " ".join(part.value for part in app.markdown)
    assert app.session_state["history"][0].scenario == before
