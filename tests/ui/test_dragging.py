"""The server's half of a gesture."""

import threading
import time

import pytest

from tests.ui.driving import charts, history, hold, release, report, send, sliders, stored
from wli.base.parameters import changed
from wli.scenario.presets import DEFAULT
from wli.ui.board import queue
from wli.ui.guarantees import view as guarantees
from wli.ui.weights import view as weights

SMALL = changed(DEFAULT, {"trial.signal.size": 21, "trial.signal.count": 2, "trial.sampling.kept": 12})


def test_a_held_value_is_drawn_and_not_stored_and_its_release_draws_the_same(open_page):
    app = open_page(scenario=SMALL)
    before, address = charts(app), dict(app.query_params)
    hold(app, "trial.sampling.kept", 9)
    hold(app, "trial.sampling.kept", 7)
    held = charts(app)
    assert sum(held[0]["gesture"]["kept"]) == 7
    assert (stored(app), dict(app.query_params)) == (SMALL, address)
    release(app, "trial.sampling.kept", 7)
    assert charts(app) == held != before
    assert [step.scenario for step in history(app)] == [SMALL]


def test_a_gesture_that_is_called_off_leaves_nothing(open_page):
    app = open_page(scenario=SMALL)
    before = charts(app)
    hold(app, "trial.signal.count", 5)
    release(app, None, None)
    assert (charts(app), history(app)) == (before, [])


def test_each_release_counts_once_however_often_it_is_sent(open_page):
    app = open_page(scenario=SMALL)
    first, second = (report("first.spectrum", {"old": None, "place": [f, 1.0]}) for f in (0.1, 0.2))
    for reports in ([first], [first, second], [first, second]):
        send(app, "channel-releases", {"reports": reports})
    assert [tone.frequency for tone in stored(app).trial.signal.components[2:]] == [0.1, 0.2]


@pytest.mark.parametrize(
    ("action", "value", "cause"),
    [
        ("record.samples", {"first": 0, "last": 20, "kept": False}, "At least one sample"),
        ("first.spectrum", {"old": [0.4321, 1.0], "place": None}, "no longer there"),
        ("trial.signal.count", 999, "between 1 and 256"),
    ],
)
def test_a_gesture_that_cannot_be_applied_says_why_and_keeps_the_charts(open_page, action, value, cause):
    app = open_page(scenario=SMALL)
    hold(app, action, value)
    assert (cause in app.error[0].value, len(charts(app))) == (True, 9)
    release(app, action, value)
    assert (cause in app.warning[0].value, stored(app)) == (True, SMALL)


def test_a_lessons_slider_is_in_the_link_and_can_be_undone(open_page):
    app = open_page("Lessons")
    release(app, "view-fourier-0", 20)
    assert app.query_params["k"] in ("fourier-0_20", ["fourier-0_20"])
    next(button for button in app.button if button.label == "Undo").click().run()
    assert (sliders(app)["view-fourier-0"]["value"], "k" in app.query_params) == (59, False)


@pytest.mark.parametrize(
    ("controls", "shown"), [("fourier-0_20", 20), ("fourier-0_-3.5~x_1", 8), ("fourier-0_nan~<b>", 59)]
)
def test_knobs_in_a_link_are_kept_within_their_ends(open_page, controls, shown):
    app = open_page("Lessons")
    app.query_params["k"] = controls
    assert sliders(app.run())["view-fourier-0"]["value"] == shown


@pytest.mark.parametrize(("lease", "order"), [(60, ["slow", "quick"]), (0.01, ["quick", "slow"])])
def test_work_waits_its_turn_but_not_past_the_lease(monkeypatch, lease, order):
    monkeypatch.setattr(queue, "LEASE_SECONDS", lease)
    finished = []

    def quick():
        with queue.in_order():
            finished.append("quick")

    with queue.in_order():
        (thread := threading.Thread(target=quick)).start()
        time.sleep(0.2) if lease > 1 else thread.join(30)
        finished.append("slow")
    thread.join()
    assert finished == order


@pytest.mark.parametrize(
    ("name", "tabs", "views"),
    [("Weights", "weights_view", weights.VIEWS), ("Guarantees", "guarantee", guarantees.VIEWS)],
)
def test_a_change_made_on_a_later_tab_joins_the_tab_in_the_address(open_page, name, tabs, views):
    app = open_page(name, address={tabs: list(views)[1]})
    release(app, "trial.signal.count", 2)
    assert {"s", tabs} <= app.query_params.keys()
