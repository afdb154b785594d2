"""The pages' words and labels suit the case at hand."""

import pytest

from tests.ui.driving import charts, finish, text
from wli.base.parameters import changed
from wli.scenario.presets import DEFAULT, PLANE
from wli.trials.designs import Band

SMALL = changed(DEFAULT, {"trial.signal.size": 15, "trial.signal.count": 2, "trial.sampling.kept": 12})
UNIFORM = {"second.design": "uniform"}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({}, "already recovered"),
        ({"trial.sampling.kept": 15, "trial.signal.noisy": True}, "No sample is missing"),
        ({"trial.sampling.kept": 3}, "Measure next"),
    ],
)
def test_there_is_advice_only_where_a_sample_can_help(open_page, changes, words):
    app = open_page("Guarantees", changed(SMALL, UNIFORM | changes), guarantee="Where to measure next")
    (button,) = (button for button in app.button if button.label == "Measure them")
    assert (words in text(app), button.disabled) == (True, words != "Measure next")


@pytest.mark.parametrize(
    ("view", "changes", "words"),
    [
        ("Landscape", UNIFORM, "Choose other weights"),
        ("Scores", UNIFORM, "with these weights or without"),
        ("Scores", {"trial.sampling.kept": 15}, "none is missing"),
    ],
)
def test_the_weights_page_speaks_of_no_strength_or_sum_that_is_not_there(open_page, view, changes, words):
    assert words in text(open_page("Weights", changed(SMALL, changes), weights_view=view))


def test_many_runs_say_before_and_after_that_the_bands_stay_behind(open_page, monkeypatch):
    monkeypatch.setattr("wli.scenario.scans.plans.REPEATS", 2)
    app = open_page(scenario=changed(SMALL, {"second.design": "bands", "second.bands": (Band(),)}))
    (button,) = (button for button in app.button if button.label == "Run 2 times")
    assert "new tones" in button.help
    button.click().run()
    finish(app)
    assert "new tones" in app.info[0].value


def test_the_maps_in_a_methods_row_name_their_upright_axis(open_page):
    row = [chart for chart in charts(open_page(scenario=PLANE)) if chart["board"] == "second"]
    assert [chart["layout"]["yaxis"]["title"]["text"] for chart in row] == ["f₁", "Row n₁", "", "f₁"]
