"""The pages, with samples that are spoilt and methods that may reject them."""

import numpy as np
import pytest

from tests.ui.driving import charts, errors, named, release, sliders, stored, text
from wli.base.parameters import changed
from wli.scenario.presets import DEFAULT
from wli.trials.experiment import experiment_of
from wli.ui.weights.view import VIEWS

SOUND = changed(DEFAULT, {"trial.signal.size": 21, "trial.signal.count": 2, "trial.sampling.kept": 18})
SPOILT = changed(SOUND, {"trial.sampling.spoilt": 2, "second.outliers": True})


def names(chart):
    return {trace.get("name") for trace in chart["data"]}


def test_the_workbench_spoils_samples_and_shows_what_a_method_rejects(open_page):
    app = open_page("Workbench", SOUND)
    assert ("second.price" in sliders(app), "spoilt" in names(charts(app)[0])) == (False, False)
    release(app, "trial.sampling.spoilt", 2)
    named(app.toggle, "second.outliers").set_value(True).run()
    assert (stored(app), "second.price" in sliders(app)) == (SPOILT, True)
    assert {"spoilt", "second rejects", "first rejects"} - names(charts(app)[0]) == {"first rejects"}
    assert sum("usual price" in names(chart) for chart in charts(app)) == 1
    assert "It takes the spoilt samples for true" in text(app)
    assert "It rejects **2** of 2 spoilt and **0** of 16 sound samples." in text(app)


def test_a_dragged_sample_lands_where_it_is_dropped_snaps_back_and_is_cleared(open_page):
    app, before = open_page("Workbench", SPOILT), experiment_of(SPOILT.trial)
    sound, spoilt = (int(np.flatnonzero(flags)[0]) for flags in (before.sound, before.spoilt))

    def dropped(sample, height):
        release(app, "record.samples", {"sample": sample, "height": height})
        return experiment_of(stored(app).trial)

    assert dropped(sound, 9.0).samples[sound] == pytest.approx(9 + 1j * before.samples[sound].imag, abs=0.02)
    dropped(sound, before.truth[sound].real + 0.1)
    assert stored(app) == SPOILT
    assert dropped(spoilt, before.truth[spoilt].real).spoilt.sum() == 1
    next(button for button in app.button if button.label.startswith("Clear the 1")).click().run()
    assert stored(app) == SPOILT


@pytest.mark.parametrize("view", VIEWS)
def test_the_weights_page_draws_every_view_and_claims_no_certificate(open_page, view):
    app = open_page("Weights", SPOILT, address={"weights_view": view})
    assert (list(app.exception), errors(app)) == ([], [])
    assert ("does not cover outliers" in text(app)) == (view in ("Prices", "Landscape"))
    assert not any("‖Z‖ =" in chart["title"] for chart in charts(app))


@pytest.mark.parametrize("change", [{"trial.sampling.spoilt": 1}, {"second.outliers": True}])
def test_the_guarantees_say_that_they_do_not_apply(open_page, change):
    assert "does not apply with outliers" in errors(open_page("Guarantees", changed(SOUND, change)))[0]
