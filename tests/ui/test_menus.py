"""The lists of presets, methods and masks are short, and all that is declared can be reached from them."""

import pytest

from tests.ui.driving import name_of, named, stored
from wli.base.parameters import changed
from wli.scenario.presets import OPENING, PRESETS, preset_of, settings_of
from wli.scenario.scans import starts
from wli.trials.layouts import LAYOUTS
from wli.trials.masks import MASKS, masks_for
from wli.trials.method import METHODS
from wli.ui.controls import menus
from wli.ui.controls.sidebar import HEADINGS
from wli.ui.scan.view import PAGES

STOPPED = {"stopped": "1"}


def test_the_lists_are_short_and_lead_to_their_variants(open_page):
    app = open_page(address=STOPPED)
    for name, most in (("preset", 18), ("second.design", 12), ("trial.sampling.kind", 9)):
        assert len(named(app.selectbox, name).options) <= most
    assert [name for name in map(name_of, app.radio) if name.endswith("variant")] == []

    named(app.selectbox, "trial.sampling.kind").select("one-gap").run()
    named(app.radio, "trial.sampling.kind.variant").set_value("truncated").run()
    named(app.selectbox, "second.design").select("adaptive").run()
    named(app.radio, "second.design.variant").set_value("oracle").run()
    assert stored(app) == changed(OPENING, {"trial.sampling.kind": "truncated", "second.design": "oracle"})
    mask, design = (named(app.selectbox, name) for name in ("trial.sampling.kind", "second.design"))
    assert (mask.options[mask.index], design.options[design.index]) == ("Gaps", "Oracle weights")
    assert "Adaptive weights" in design.options


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_entry_has_a_heading(layout):
    for kinds, without in ((METHODS, ()), (MASKS, MASKS.keys() - masks_for(LAYOUTS[layout]))):
        assert [
            family for family, (first, *_) in menus.families(kinds, without).items() if not kinds[first].group
        ] == []
    assert PAGES["Scan"][1].keys() <= HEADINGS.keys()


def test_a_preset_inherits_no_study_from_the_one_before(open_page):
    app = open_page("Scan", address=STOPPED)
    for name in (next(iter(starts.NOISE)), "Start here"):
        named(app.selectbox, "preset").select(name).run()
    assert stored(app) == OPENING


def test_another_study_ends_a_preset_only_where_studies_are_shown():
    scenario = changed(OPENING, settings_of(PRESETS["Noisy samples"].scenario) | {"scan.methods": 4})
    assert (preset_of(scenario), preset_of(scenario, PAGES["Scan"][1])) == ("Noisy samples", None)
