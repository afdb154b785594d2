"""Phase transition shows its precomputed maps, and solves nothing unasked."""

import pytest

from tests.ui.driving import charts, named, release, text
from wli.base.parameters import changed
from wli.scenario import codec
from wli.scenario.model import Axis
from wli.scenario.scans import starts

PAPER = starts.TRANSITION["The paper's phase transition"]


def labels(app):
    return [button.label for button in app.button]


def test_a_click_keeps_the_caption_and_the_preset_and_no_click_draws_the_maps_away(open_page):
    app = open_page("Phase transition")
    assert [chart["board"] for chart in charts(app)].count("scan") == 4
    release(app, "scan.map-first", [40, 12])
    assert "The draws at M = 40, K = 12" in [header.value for header in app.header]
    assert (PAPER.story in text(app), "would take" in text(app)) == (True, False)
    assert named(app.radio, "preset").value == "The paper's phase transition"
    assert ("Draw again" in labels(app), named(app.number_input, "trial.seed").disabled) == (False, True)


def test_a_part_of_the_maps_that_a_page_could_finish_waits_to_be_asked(open_page):
    part = changed(PAPER.scenario, {"scan.methods": 1, "scan.across": Axis("kept", 25, 30, 2)})
    app = open_page("Phase transition", address={"a-phase-transition-page": codec.to_token(part)})
    assert ("Run the rest" in labels(app), "Stop" in labels(app)) == (True, False)
    assert "with 4 to 50 draws at a point" in text(app)


@pytest.mark.slow
def test_a_link_that_names_one_of_the_ten_methods_by_its_number_still_shows_it(open_page):
    app = open_page("Phase transition", view={"gain-of": 6})
    assert "Adaptive weights less Uniform weights (EMaC)" in [chart["title"] for chart in charts(app)]


def test_a_change_that_asks_for_too_much_says_how_to_get_the_maps_back(open_page):
    release(app := open_page("Phase transition"), "trial.signal.damping", 0.005)
    assert (charts(app), "Undo takes" in app.error[0].value) == ([], True)
    assert len(charts(app.button(key="undo").click().run())) > 4
