"""A method with no answer says why in place of its verdict, and the rest of the page goes on."""

import pytest

from tests.ui.driving import charts, errors, named, sliders, text
from wli.base.parameters import changed
from wli.scenario.presets import DEFAULT

SMALL = changed(DEFAULT, {"trial.signal.size": 15, "trial.signal.count": 2, "trial.sampling.kept": 12})
PLANE = changed(SMALL, {"trial.signal.layout": "plane", "trial.sampling.kept": 60, "second.design": "uniform"})


def with_formula(scenario, slot, formula):
    return changed(scenario, {f"{slot}.design": "formula", f"{slot}.formula": formula})


@pytest.mark.parametrize(("scenario", "slot", "empty"), [(SMALL, "first", 4), (PLANE, "second", 5)])
def test_the_charts_of_a_bad_formula_stay_empty_and_the_other_method_stays_live(open_page, scenario, slot, empty):
    app = open_page(scenario=with_formula(scenario, slot, "1 + p*share"))
    count, controls = len(charts(app)), list(sliders(app))
    assert text(app).count("**Recovered**") == 2
    named(app.text_input, f"{slot}.formula").set_value("1 + (p*share").run()
    assert ["cannot be read" in error for error in errors(app)] == [True]
    assert (text(app).count("**Recovered**"), len(charts(app)), list(sliders(app))) == (1, count, controls)
    assert sum(not chart["data"] for chart in charts(app)) == empty


@pytest.mark.parametrize("name", ["Workbench", "Weights", "Guarantees", "Scan"])
def test_a_link_with_a_bad_formula_names_it_once_and_keeps_room_for_the_charts(open_page, name):
    app = open_page(name, with_formula(SMALL, "second", "share**"))
    assert ["cannot be read" in error for error in errors(app)] == [True]
    assert charts(app)
