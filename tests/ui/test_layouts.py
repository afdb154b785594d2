"""The pages while the workbench holds a plane or channels."""

import numpy as np
import pytest

from tests.ui.driving import charts, errors, finish, named, release, sliders, stored, text
from tests.ui.test_pages import press, titles
from wli.base.parameters import changed
from wli.scenario import codec
from wli.scenario.presets import DEFAULT, PLANE
from wli.trials.experiment import experiment_of
from wli.trials.method import Method
from wli.ui.guarantees.view import VIEWS as GUARANTEES
from wli.ui.weights.view import VIEWS as WEIGHT_VIEWS

SMALL = changed(PLANE, {"trial.signal.rows": 6, "trial.signal.columns": 7, "trial.signal.size": 14})
SMALL = changed(SMALL, {"trial.signal.count": 2, "trial.sampling.kept": 24})
CHANNELS = changed(SMALL, {"trial.signal.layout": "channels"})
in_both = pytest.mark.parametrize("scenario", [SMALL, CHANNELS], ids=["plane", "channels"])


@in_both
def test_each_method_has_its_row_and_says_what_it_chose(open_page, scenario):
    app = open_page(scenario=changed(scenario, {"second.design": "auto", "first.design": "adaptive"}))
    row = ["Leverage scores (truth)", "Singular values", "Spectrum (dB)" if scenario == SMALL else "Spectrum"]
    assert titles(app)[:3] == ["24 of 42 samples", "First fill", "Second fill"]
    assert (titles(app)[3], titles(app)[4:7], titles(app)[8:]) == ("Weights: a tone's price", row, row)
    assert ("chose **uniform**" in text(app), text(app).count("**Recovered**")) == (True, 2)
    assert "Band weights (prior)" not in named(app.selectbox, "second.design").options
    named(app.selectbox, "view-beside").set_value(1).run()
    assert titles(app)[1:3] == ["First error", "Second error"]


@in_both
def test_pin_noise_outliers_and_save(open_page, scenario):
    spoilt = {"trial.signal.noisy": True, "trial.sampling.kept": 38, "trial.sampling.spoilt": 2}
    app = open_page(scenario=changed(scenario, spoilt | {"first": Method("recover"), "second.outliers": True}))
    assert "It rejects **2** of 2 spoilt" in text(app).partition("**Second method.**")[2]
    press(app, "Pin")
    release(app, "second.strength", 0.5)
    assert "pinned" in [trace["name"] for trace in charts(app)[-1]["data"]]
    app.session_state["save"] = True
    assert (list(app.run().exception), errors(app)) == ([], [])


def test_run_100_times_on_a_plane(open_page, monkeypatch):
    monkeypatch.setattr("wli.scenario.scans.plans.REPEATS", 4)
    press(app := open_page(scenario=changed(SMALL, {"trial.signal.count": 1})), "Run 4 times")
    finish(app)
    assert "Of 4 draws, the first method succeeds in **4**" in app.info[0].value
    assert len(titles(app)) == 15


def test_another_layout_keeps_the_share_and_takes_a_mask_and_a_size_that_suit_it(open_page):
    app = open_page(scenario=changed(SMALL, {"trial.sampling.kind": "hole", "trial.signal.size": 21}))
    assert "Nested array" not in named(app.selectbox, "trial.sampling.kind").options
    named(app.selectbox, "trial.signal.layout").set_value("line").run()
    assert (stored(app).trial.sampling.kind, stored(app).trial.sampling.kept, errors(app)) == ("uniform", 12, [])
    press(app, "Undo")
    release(app, "trial.signal.damping", 0.02)
    assert sliders(app)["trial.signal.damping_down"]["value"] == 0.02
    press(app, "Clear")
    assert (experiment_of(stored(app).trial).observed.sum(), titles(app)[0]) == (1, "1 of 42 samples")


@in_both
@pytest.mark.slow(keep_one_in=2)
def test_every_other_page_draws_it_or_says_that_it_takes_a_line(open_page, scenario):
    for name, state in [
        ("Lifting", {"share": True}),
        *(("Weights", {"weights_view": view}) for view in WEIGHT_VIEWS if WEIGHT_VIEWS[view]),
        *(("Guarantees", {"guarantee": view}) for view in GUARANTEES),
    ]:
        app, view = open_page(name, scenario, **state), state.get("weights_view") or state.get("guarantee", name)
        is_refused = view.startswith(("Adaptive, round", "Where to measure"))
        assert ["along one axis" in error for error in errors(app)] == [True] * is_refused, view
        assert is_refused or charts(app), view


def test_the_2_d_page_has_settings_of_its_own_and_hands_them_on(open_page):
    line = changed(DEFAULT, {"trial.signal.size": 21})
    app = open_page("2-D", line, address={"a-two-dimensions": codec.to_token(SMALL)})
    release(app, "record.samples", {"cells": list(range(7)), "kept": False})
    painted = stored(app, "two-dimensions")
    assert (stored(app), np.any(experiment_of(painted.trial).observed[0])) == (line, False)
    press(app, "To the workbench")
    assert (stored(app), app.title[0].value.startswith("Workbench")) == (painted, True)
