"""Every gesture, by mouse, touch and keyboard."""

import numpy as np
import pytest

from benchmarks.harness import finish, settle
from tests.browser.charts import (
    SMALL,
    SMALL_LINK,
    Finger,
    Mouse,
    chart,
    click,
    drawn,
    in_plot,
    link,
    linked,
    place,
    point,
    type_over,
)
from wli.base.parameters import changed
from wli.scenario import codec
from wli.scenario.presets import PLANE
from wli.trials.designs import Band
from wli.trials.experiment import experiment_of
from wli.trials.trial import Component

TONES = (Component(-0.2, 1.0), Component(0.15, 2.0))
TABLE = changed(SMALL, {"trial.signal.source": "table", "trial.signal.components": TONES})
# The server stays silent until the held messages are let through, as it does during a long solve.
SILENCE = """() => {
    const send = WebSocket.prototype.send;
    window.held = [];
    WebSocket.prototype.send = function (data) { held.push(() => send.call(this, data)); };
    window.letThrough = () => { WebSocket.prototype.send = send; held.forEach(go => go()); };
}"""
# A key goes down on the slider just after the page has next asked for news, and before that request has left.
KEY_WITH_A_POLL = """slider => {
    const [every, later] = [setInterval, setTimeout];
    window.setInterval = (poll, pause) => every(() => {
        let hasAsked = false;
        window.setTimeout = (...request) => { hasAsked = true; return later(...request); };
        poll();
        window.setTimeout = later;
        if (!hasAsked || window.isKeyDown) return;
        window.isKeyDown = slider.dispatchEvent(new KeyboardEvent("keydown", {key: "ArrowRight", bubbles: true}));
        slider.stepUp();
        slider.dispatchEvent(new Event("input"));
    }, pause);
}"""
by_hand = pytest.mark.parametrize("hand", [Mouse, Finger])


def along(slider, share):
    box = slider.bounding_box()
    return box["x"] + share * box["width"], box["y"] + box["height"] / 2


def changes(page, name, action):
    """Whether the chart is redrawn after `action`."""
    before = drawn(page, name)
    action()
    settle(page)
    return drawn(page, name) != before


def undo(page):
    page.get_by_role("button", name="Undo").first.click()
    settle(page)


def kept_of(scenario):
    return set(np.flatnonzero(experiment_of(scenario.trial).observed).tolist())


def kept(page):
    return kept_of(linked(page))


@by_hand
def test_a_drag_redraws_while_held_and_is_one_step_and_one_link(visit, hand):
    page = visit(SMALL_LINK, has_touch=hand is Finger)
    hand, slider = hand(page), page.get_by_role("slider", name="Samples kept M")
    address, steps = page.url, page.evaluate("history.length")
    page.evaluate("window.mounted = [...document.querySelectorAll('.js-plotly-plot .main-svg')]")
    hand.press(along(slider, 0.64))
    for share in (0.45, 0.2):
        assert changes(page, "second spectrum", lambda share=share: hand.move(along(slider, share)))
        assert page.url == address
    hand.lift()
    settle(page)
    assert linked(page).trial.sampling.kept == int(slider.input_value()) < 6
    assert page.evaluate("history.length") <= steps + 1
    assert page.evaluate("mounted.every(svg => svg.isConnected)")
    assert drawn(page) == drawn(visit(page.url))
    undo(page)
    assert (linked(page), slider.input_value()) == (SMALL, "10")


@by_hand
@pytest.mark.slow(keep_one_in=2)
def test_a_kept_sample_is_dragged_off_the_curve_and_a_sweep_or_a_click_from_it_still_hides_it(visit, hand):
    page = visit(SMALL_LINK, has_touch=hand is Finger)
    hand, (n, height), before = hand(page), point(page, "record samples", "kept", 3), kept_of(SMALL)

    def from_the_sample(*steps):
        x, y = place(page, "record samples", n, height)
        hand.press((x, y))
        page.wait_for_timeout(450)
        for across, down in steps:
            hand.move((x + across, y + down))
            page.wait_for_timeout(80)
        hand.lift()
        settle(page)
        return y

    down = 1 if height > 0 else -1
    y = from_the_sample(*((step % 2, 6 * step * down) for step in range(1, 7)))
    assert np.flatnonzero(experiment_of(linked(page).trial).spoilt).tolist() == [n]
    dropped = place(page, "record samples", *point(page, "record samples", "spoilt", 0))[1]
    assert (dropped, kept(page)) == (pytest.approx(y + 36 * down, abs=3), before)
    for steps, hidden in (((), {n}), (((12, 2), (25, 1), (36, 9)), {n, n + 1})):
        undo(page)
        assert linked(page) == SMALL
        from_the_sample(*steps)
        assert (kept(page), linked(page).trial.sampling.spikes) == (before - hidden, ())


@pytest.mark.slow
def test_the_arrow_keys_spoil_a_kept_sample(visit):
    page, first = visit(SMALL_LINK), min(kept_of(SMALL))
    chart(page, "record samples").locator(".wli-frame").focus()
    for key in ["ArrowRight"] * first + ["ArrowUp"] * 2:
        page.keyboard.press(key, delay=60)
    settle(page)
    (spike,) = linked(page).trial.sampling.spikes
    assert (spike.position, spike.shift > 0.4) == (first, True)


def test_every_named_slider_follows_a_held_key(visit):
    noisy = changed(SMALL, {"trial.signal.noisy": True})
    page = visit(link(noisy))
    for name in ("Strength", "Tones K", "Damping", "SNR (dB)", "Samples kept M"):
        address = page.url
        page.get_by_role("slider", name=name, exact=True).focus()
        assert changes(page, "record samples", lambda: [page.keyboard.down("ArrowRight") for _ in range(2)]), name
        assert page.url == address
        page.keyboard.up("ArrowRight")
        page.wait_for_url(lambda url, address=address: url != address)
    moved = {"second.strength": 1.1, "trial.signal.count": 4, "trial.signal.damping": 0.01, "trial.signal.snr_db": 32.0}
    assert linked(page) == changed(noisy, moved | {"trial.sampling.kept": 12})


def test_a_key_in_the_same_instant_as_a_request_for_news_is_answered(visit):
    page = visit(SMALL_LINK)
    finish(page)
    page.get_by_role("slider", name="Tones K").evaluate(KEY_WITH_A_POLL)
    page.get_by_role("button", name="Draw again").click()
    page.wait_for_function("window.isKeyDown")
    page.get_by_text("3 tones at").wait_for()


def test_escape_calls_a_drag_off(visit):
    page = visit(SMALL_LINK)
    before, slider = drawn(page), page.get_by_role("slider", name="Tones K")
    assert changes(page, "record samples", lambda: Mouse(page).press(along(slider, 0.2)))
    page.keyboard.press("Escape")
    page.mouse.move(*along(slider, 0.3))
    page.mouse.up()
    settle(page)
    assert (drawn(page), linked(page), slider.input_value()) == (before, SMALL, "2")


@pytest.mark.parametrize(
    ("path", "tab", "label", "name"),
    [
        ("Lessons?lesson=leverage", None, "Damping", "lesson leverage-3"),
        (f"Lifting{SMALL_LINK}", None, "Pencil d", "lifting-second singular"),
        (f"Weights{SMALL_LINK}", "Adaptive, round by round", "Round", "rounds price"),
    ],
)
@pytest.mark.slow(keep_one_in=3)
def test_the_other_pages_follow_their_sliders_and_their_links_give_the_same(visit, path, tab, label, name):
    page = visit(path)
    if tab:
        page.get_by_role("tab", name=tab).click()
        settle(page)
    assert changes(page, name, lambda: Mouse(page).press(along(page.get_by_role("slider", name=label).first, 0.8)))
    page.mouse.up()
    settle(page)
    assert drawn(page) == drawn(visit(page.url))


@by_hand
@pytest.mark.slow(keep_one_in=2)
def test_a_sweep_hides_and_restores(visit, hand):
    page = visit(SMALL_LINK, has_touch=hand is Finger)
    hand, before = hand(page), kept(page)
    first = min(before)
    hand.press(place(page, "record samples", first, 0))
    assert changes(page, "second scores", lambda: hand.move(place(page, "record samples", first + 6, 0)))
    hand.lift()
    settle(page)
    assert kept(page) == before - set(range(first, first + 7))
    hand.press(place(page, "record samples", first + 5, 0))
    hand.move(place(page, "record samples", first + 1, 0))
    hand.lift()
    settle(page)
    assert kept(page) == before - {first, first + 6} | set(range(first + 1, first + 6))
    hand.press(place(page, "record samples", first + 3, 0))
    hand.lift()
    settle(page)
    assert set(range(first + 1, first + 6)) - kept(page) == {first + 3}


def test_the_keyboard_sweeps(visit):
    page = visit(link(changed(SMALL, {"trial.sampling.kept": 15})))
    chart(page, "record samples").get_by_role("application").focus()
    for key in ("ArrowRight", "Space", "ArrowRight", "ArrowRight"):
        page.keyboard.press(key)
    page.keyboard.down("Shift")
    for _ in range(3):
        page.keyboard.press("ArrowRight")
    page.keyboard.up("Shift")
    settle(page)
    assert set(range(15)) - kept(page) == {1, 3, 4, 5, 6}
    undo(page)
    assert set(range(15)) - kept(page) == {1}


@by_hand
@pytest.mark.slow(keep_one_in=2)
def test_a_tone_is_dragged_added_and_removed(visit, hand):
    page = visit(link(TABLE), has_touch=hand is Finger)
    hand = hand(page)

    def twice(*at):
        pixels = place(page, "second spectrum", *at)
        for _ in range(2):
            hand.press(pixels)
            hand.lift()
        settle(page)

    def tones():
        return np.array([(tone.frequency, tone.amplitude) for tone in linked(page).trial.signal.components])

    hand.press(place(page, "first spectrum", -0.2, 1.0))
    assert changes(page, "record samples", lambda: hand.move(place(page, "first spectrum", -0.35, 1.6)))
    assert point(page, "second spectrum", "true", 0) == pytest.approx([-0.35, 1.6], abs=0.03)
    hand.lift()
    settle(page)
    twice(0.4, 1.2)
    assert tones() == pytest.approx(np.array([[-0.35, 1.6], [0.15, 2], [0.4, 1.2]]), abs=0.03)
    twice(0.15, 2)
    assert tones()[:, 0] == pytest.approx([-0.35, 0.4], abs=0.01)
    assert drawn(page) == drawn(visit(page.url))


def test_the_keyboard_moves_adds_and_removes_tones(visit):
    page = visit(link(TABLE))
    chart(page, "first spectrum").get_by_role("button", name="Tone 1").focus()
    for key in ("ArrowRight", "ArrowUp", "Insert", "Tab", "Delete"):
        page.keyboard.press(key)
    settle(page)
    moved, added = linked(page).trial.signal.components
    assert (-0.2 < moved.frequency < -0.19, 1 < moved.amplitude < 1.2, added.frequency != 0.15) == (True,) * 3


@by_hand
@pytest.mark.slow(keep_one_in=2)
def test_one_stroke_draws_a_diagonal(visit, hand):
    page = visit(f"Weights{SMALL_LINK}", has_touch=hand is Finger)
    hand = hand(page)
    hand.press(place(page, "prices right", 1, 0.2))
    assert changes(page, "prices right", lambda: hand.move(place(page, "prices right", 5, 1.0)))
    hand.lift()
    settle(page)
    assert linked(page).second.design == "custom"
    assert linked(page).second["right"][1:6] == pytest.approx([0.2, 0.4, 0.6, 0.8, 1.0], abs=0.05)
    undo(page)
    assert linked(page) == SMALL


def test_the_keyboard_draws_a_diagonal(visit):
    page = visit("Weights" + link(changed(SMALL, {"second.design": "uniform"})))
    chart(page, "prices left").get_by_role("application").focus()
    for key in ("ArrowRight", "ArrowDown", "ArrowDown", "Shift+ArrowRight"):
        page.keyboard.press(key)
    settle(page)
    assert linked(page).second["left"][:4] == (1, 0.9, 0.9, 1)


def test_pointing_lights_a_sample_everywhere_without_the_server(visit):
    page = visit(SMALL_LINK)
    finish(page)
    page.evaluate("() => { window.sent = 0; WebSocket.prototype.send = () => { sent++; }; }")
    page.mouse.move(*place(page, "record samples", 4, 0))
    for name in ("first scores", "record samples", "second scores"):
        band = chart(page, name).locator(".wli-pointed").bounding_box()
        assert band["x"] + band["width"] / 2 == pytest.approx(place(page, name, 4, 2)[0], abs=1)
    page.mouse.move(5, 5)
    assert (chart(page, "second scores").locator(".wli-pointed").get_attribute("d"), page.evaluate("sent")) == ("", 0)


def test_zoom_is_shared_and_survives_a_redraw(visit):
    page = visit(link(TABLE))

    def spans(name):
        return [in_plot(page, f"{slot} {name}", "plot => plot._fullLayout.xaxis.range") for slot in ("first", "second")]

    whole, mouse = spans("spectrum"), Mouse(page)
    mouse.press(place(page, "first spectrum", 0.0, 0.5))
    mouse.move(place(page, "first spectrum", 0.3, 0.5))
    mouse.lift()
    chart(page, "second scores").get_by_role("application").press("+")
    settle(page)
    assert changes(page, "second spectrum", lambda: page.get_by_role("slider", name="Samples kept M").press("End"))
    assert np.array(spans("spectrum")) == pytest.approx(np.array([[0, 0.3]] * 2), abs=0.01)
    assert np.array(spans("scores")) == pytest.approx(np.array([[2.2, 11.8]] * 2))
    chart(page, "second spectrum").get_by_role("button", name="Reset the zoom").click()
    settle(page)
    assert spans("spectrum") == whole


def test_a_late_answer_marks_the_charts_and_only_the_latest_value_is_asked_for(visit):
    page = visit(SMALL_LINK)
    finish(page)
    page.evaluate(SILENCE)
    mouse, slider = Mouse(page), page.get_by_role("slider", name="Tones K")
    mouse.press(along(slider, 0.5))
    for share in (0.3, 0.2, 0.1):
        mouse.move(along(slider, share))
    page.get_by_text("these charts are out of date").first.wait_for()
    assert page.evaluate("[held.length, getComputedStyle(document.querySelector('.wli-grid')).opacity]") == [1, "0.4"]
    page.evaluate("letThrough()")
    page.get_by_text(f"{slider.input_value()} tones at").wait_for()
    settle(page)
    assert not page.get_by_text("these charts are out of date").first.is_visible()


@pytest.mark.slow
def test_points_move_without_a_redraw_and_a_redraw_stands_by(visit):
    page = visit(SMALL_LINK)
    page.evaluate("""() => {
        const react = Plotly.react;
        window.redrawn = [];
        Plotly.react = (plot, ...more) => redrawn.push(plot.closest('figure').dataset.chart) && react(plot, ...more);
    }""")

    def step():
        page.get_by_role("slider", name="Samples kept M").press("ArrowLeft")

    assert changes(page, "first scores", step)
    assert not {"samples", "scores"} & set(page.evaluate("redrawn"))
    in_plot(page, "record samples", "plot => { delete plot.calcdata; }")
    assert changes(page, "record samples", step)
    assert drawn(page) == drawn(visit(page.url))


@pytest.mark.slow
def test_taps_during_a_late_answer_go_together_and_each_can_be_undone(visit):
    page = visit(SMALL_LINK)
    finish(page)
    page.evaluate(SILENCE)
    for _ in range(4):
        page.get_by_role("slider", name="Tones K").press("ArrowRight")
        page.wait_for_timeout(300)
    assert page.evaluate("held.length") == 2  # The first value held, and its release.
    page.evaluate("letThrough()")
    page.get_by_text("6 tones at").wait_for()
    settle(page)
    undo(page)
    assert linked(page).trial.signal.count == 5


def test_a_brush_makes_a_band_and_erases_from_it(visit):
    page = visit(f"Weights{SMALL_LINK}")
    for start, stop in ((0.102, 0.298), (0.202, 0.398)):
        Mouse(page).press(place(page, "prices price", start, 0.5))
        assert changes(page, "prices price", lambda stop=stop: Mouse(page).move(place(page, "prices price", stop, 0.5)))
        page.mouse.up()
        settle(page)
    assert (linked(page).second.design, linked(page).second["bands"]) == ("bands", (Band(0.1, 0.2),))


@pytest.mark.slow
def test_the_rounds_play_to_their_end_as_one_step(visit):
    page = visit(f"Weights{SMALL_LINK}&weights_view=Adaptive,+round+by+round")
    last = page.get_by_role("slider", name="Round").get_attribute("max")
    page.get_by_role("button", name="Play").click()
    page.wait_for_url(lambda url: "k=round" in url)
    settle(page)
    assert (f"k=round_{last}" in page.url, point(page, "rounds rounds", "this round", 0)[1]) == (True, int(last))


@pytest.mark.slow
def test_a_run_that_was_asked_for_comes_back_after_a_reload_and_a_click_on_a_draw_opens_it(visit):
    page = visit(link(changed(SMALL, {"trial.seed": 500, "second.design": "mask"})))
    page.get_by_role("button", name="Run 100 times").first.click()
    page.wait_for_url(lambda url: "run-repeats" in url)
    page.reload()
    page.get_by_text("Of 100 draws").wait_for(timeout=180_000)
    settle(page)
    script = """plot => {
        const {x, y, text} = plot._fullData[0], n = x.indexOf(Math.max(...x));
        return [x[n], y[n], text[n]];
    }"""
    x, y, seed = in_plot(page, "predictors first-certificate", script)
    click(page, "predictors first-certificate", x, y)
    assert linked(page).trial.seed == int(seed)


@by_hand
@pytest.mark.slow(keep_one_in=2)
def test_a_mask_is_painted_on_a_plane(visit, hand):
    changes = {"trial.signal.rows": 6, "trial.signal.columns": 8, "trial.sampling.kept": 48, "first.design": "pursuit"}
    scenario, parameter, name = changed(PLANE, changes), "a-two-dimensions", "record samples"
    page = visit(f"Two_dimensions?{parameter}={codec.to_token(scenario)}", has_touch=hand is Finger)

    def hidden():
        return np.argwhere(~experiment_of(linked(page, parameter).trial).observed).tolist()

    pointer = hand(page)
    for row in (4, 2):  # The second stroke does not wait for the first to be drawn.
        pointer.press(place(page, name, 1, row))
        pointer.move(place(page, name, 5, row))
        pointer.lift()
    settle(page)
    assert hidden() == [[row, column] for row in (2, 4) for column in range(1, 6)]
    chart(page, name).locator("[tabindex]").last.focus()
    page.keyboard.press("ArrowLeft")
    page.keyboard.press("Space")
    settle(page)
    assert hidden()[:5] == [[2, 1], [2, 2], [2, 3], [2, 5], [4, 1]]
    for _ in range(3):
        undo(page)
    assert linked(page, parameter) == scenario


@pytest.mark.slow
def test_tones_are_dragged_added_and_typed_on_a_plane(visit):
    tones = (Component(0.2, frequency_down=0.3), Component(-0.2, frequency_down=0.1))
    scenario = changed(PLANE, {"trial.signal.source": "table", "trial.signal.components": tones})
    page, name = visit(link(scenario)), "second spectrum"
    Mouse(page).press(place(page, name, 0.2, 0.3))
    assert changes(page, "second weights", lambda: Mouse(page).move(place(page, name, 0.35, -0.25)))
    page.mouse.up()
    page.mouse.dblclick(*place(page, name, -0.3, -0.3), delay=60)
    settle(page)
    placed = [(tone.frequency, tone.frequency_down) for tone in linked(page).trial.signal.components]
    assert np.ravel(placed) == pytest.approx([0.35, -0.25, -0.2, 0.1, -0.3, -0.3], abs=0.03)
    assert drawn(page) == drawn(visit(page.url))
    page.get_by_role("button", name="Edit the table").click()
    type_over(page, "Freq.", ".1 1 0 0 -.2 .05", delay=40)
    settle(page)
    assert linked(page).trial.signal.components == (Component(0.1, frequency_down=-0.2, damping_down=0.05),)


def test_one_stroke_on_the_workbench_draws_the_rows_and_goes_on_into_the_columns(visit):
    page, name = visit(link(changed(SMALL, {"second.design": "mask"}))), "first weights"
    Mouse(page).press(place(page, name, 6, 0.5))
    assert changes(page, "first scores", lambda: Mouse(page).move(place(page, name, 10, 0.5)))
    page.mouse.up()
    settle(page)
    first, second = linked(page).first, linked(page).second
    assert (first.design, second.design) == ("custom", "mask")
    assert first["left"] + first["right"] == pytest.approx([1] * 6 + [0.5] * 4 + [1] * 6, abs=0.03)


def test_a_spectrum_that_is_drawn_on_the_workbench_makes_its_tones_cheap(visit):
    page, name = visit(SMALL_LINK), "second weights"
    Mouse(page).press(place(page, name, 0.1, 0.9))
    Mouse(page).move(place(page, name, 0.3, 0.9))
    page.mouse.up()
    settle(page)
    assert linked(page).second.design == "drawn-spectrum"
    assert np.flatnonzero(np.array(linked(page).second["amplitudes"]) > 0.8)[[0, -1]] == pytest.approx([60, 79], abs=1)
    curve = in_plot(page, name, "plot => ['x', 'y'].map(axis => Array.from(plot._fullData.at(-1)[axis]))")
    inside, outside = np.interp([0.2, -0.3], *curve)
    assert (inside < outside / 4, drawn(page) == drawn(visit(page.url))) == (True, True)
