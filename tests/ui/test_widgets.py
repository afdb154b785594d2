"""What a request says of widgets that the server has changed meanwhile."""

import pytest
from streamlit.proto.WidgetStates_pb2 import WidgetStates

from tests.ui.driving import history, named, stored
from wli.base.parameters import changed
from wli.scenario.presets import DEFAULT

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
