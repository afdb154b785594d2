"""What a request says of widgets that the server has changed meanwhile."""

import numpy as np
import pytest
from streamlit.proto.WidgetStates_pb2 import WidgetStates

from tests.ui.driving import history, named, stored
from wli.base.parameters import changed
from wli.scenario.presets import DEFAULT
from wli.trials.trial import Component

SMALL = changed(DEFAULT, {"trial.signal.size": 15, "trial.signal.count": 2, "trial.sampling.kept": 10})


def draw_again(app):
    return next(button for button in app.button if button.label == "Draw again").click().run()


@pytest.mark.parametrize("clicks", [1, 2])
def test_a_request_with_the_new_address_and_the_old_seed_undoes_nothing(open_page, clicks):
    app = open_page("Lifting", SMALL)
    late = WidgetStates(widgets=[next(box for box in app.number_input if box.label == "Seed")._widget_state])
    for _ in range(clicks):
        draw_again(app)
    assert not app._run(late).exception
    assert (stored(app).trial.seed, len(history(app))) == (SMALL.trial.seed + clicks, clicks)


def test_the_user_can_set_a_widget_back_at_once_and_it_stays_the_same_widget(open_page):
    app = draw_again(open_page("Lifting", SMALL))
    (box := named(app.number_input, "trial.seed")).set_value(SMALL.trial.seed).run()
    assert (stored(app), named(app.number_input, "trial.seed").id) == (SMALL, box.id)


def with_table(*frequencies, **signal):
    settings = {"source": "table", "components": tuple(map(Component, frequencies))} | signal
    return changed(SMALL, {f"trial.signal.{name}": value for name, value in settings.items()})


@pytest.mark.parametrize("first", [0.25 * np.sin(np.radians(-20)), 1 + 0.25 * np.sin(np.radians(-20)), 0.4])
def test_editing_one_source_leaves_the_other_where_it_is(open_page, first):
    app = open_page(scenario=with_table(first, 0.1, spacing=0.25))
    box = named(app.text_area, "sources")
    box.set_value(f"{box.value.splitlines()[0]}\n35").run()
    ours, moved = (tone.frequency for tone in stored(app).trial.signal.components)
    assert (ours, moved) == (first, pytest.approx(0.25 * np.sin(np.radians(35))))


def test_typed_text_stays_until_the_table_is_changed_elsewhere(open_page):
    app = open_page(scenario=with_table(0.1))
    for text, refusals in ((".25", 0), (".25\n7", 1)):
        named(app.text_area, "trial.signal.components").set_value(text).run()
        assert (named(app.text_area, "trial.signal.components").value, len(app.error)) == (text, refusals)
        assert stored(app).trial.signal.components == (Component(0.25),)
    app.button("undo").click().run()
    assert (named(app.text_area, "trial.signal.components").value.split()[0], len(app.error)) == ("0.1", 0)
