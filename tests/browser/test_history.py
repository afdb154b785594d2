"""Back and Forward, and what must not carry over."""

import pytest
from playwright.sync_api import expect

from benchmarks.harness import finish, settle
from tests.browser.charts import SMALL, SMALL_LINK, chart, link, linked, press
from wli.base.parameters import changed
from wli.scenario.model import Axis, Scan, comparing
from wli.trials.method import Method


def step(page, action):
    address = page.url
    action()
    page.wait_for_url(lambda url: url != address)
    settle(page)


def test_back_to_the_bare_address_restores_the_default(visit):
    page = visit()
    bare, slider = page.url, page.get_by_role("slider", name="Tones K")
    step(page, lambda: slider.press("Home"))
    step(page, page.get_by_role("link", name="Lifting").click)
    assert slider.input_value() == "1"
    step(page, page.go_back)
    assert (page.title(), slider.input_value()) == ("Workbench · wli", "1")
    step(page, page.go_back)
    assert (page.url, slider.input_value()) == (bare, "7")
    step(page, page.go_forward)
    assert slider.input_value() == "1"


def test_back_from_a_draw_that_a_scan_opened_gives_that_scan_and_forward_the_draw(visit):
    methods = comparing(map(Method, ("mask", "adaptive", "pursuit")))
    study = changed(SMALL, {"scan": Scan(Axis("kept", 8, 12, 2), draws="many", trials=2)} | methods)
    finish(page := visit(f"Scan{link(study)}&k=open-method_2"))
    scan, words = page.url, page.locator(".st-key-scan-words").inner_text()
    press(page, "Open in the workbench")
    page.locator("h1", has_text="Workbench").wait_for()
    settle(page)
    draw = page.url
    assert [method.design for method in linked(page).methods.values()] == ["mask", "pursuit", "adaptive"]
    step(page, page.go_back)
    assert (page.url, page.locator(".st-key-scan-words").inner_text()) == (scan, words)
    step(page, page.go_forward)
    assert (page.url, page.title()) == (draw, "Workbench · wli")
    expect(page.get_by_role("combobox", name="Second method")).to_have_value("Pursuit (told K, decay)")


def test_back_goes_through_the_lessons_and_their_ticks_stay(visit):
    page = visit("Lessons")
    step(page, page.get_by_text("No: the holes act like noise").click)
    assert page.get_by_role("radio", name="Why the FFT fails on gaps ✓").is_checked()
    step(page, page.get_by_role("button", name="Next").first.click)
    assert "From a record to a matrix" in page.locator("h1").inner_text()
    for _ in range(2):
        step(page, page.go_back)
    assert page.url.endswith("/Lessons")
    assert page.get_by_role("radio", name="Why the FFT fails on gaps ✓").is_checked()


def test_the_link_to_the_open_page_changes_nothing(visit):
    page = visit("Lessons?lesson=low-rank&k=low-rank-0_5")
    page.get_by_role("link", name="Lessons").click()
    settle(page)
    assert "low rank" in page.locator("h1").inner_text()
    assert page.get_by_role("slider", name="Tones K").input_value() == "5"


def test_a_zoom_outlives_a_new_mask_and_not_another_record(visit):
    page = visit(SMALL_LINK)
    chart(page, "first spectrum").get_by_role("application").press("+")
    step(page, lambda: page.get_by_role("slider", name="Samples kept M").press("ArrowLeft"))
    assert page.locator(".wli-zoomed").count() == 2
    step(page, page.get_by_role("button", name="Draw again").first.click)
    assert linked(page) == changed(SMALL, {"trial.sampling.kept": 9, "trial.seed": 4})
    assert page.locator(".wli-zoomed").count() == 0


SLOW_LINE = """() => {
    const send = WebSocket.prototype.send;
    WebSocket.prototype.send = function (message) { setTimeout(() => send.call(this, message), 400); };
}"""


def test_on_a_slow_line_quick_clicks_all_count_and_back_still_goes_back(visit):
    page = visit(f"Lifting{SMALL_LINK}")
    page.evaluate(SLOW_LINE)

    def click_quickly(*labels):
        for label in labels:
            page.get_by_role("button", name=label).first.dispatch_event("click")
            page.wait_for_timeout(100)
        page.wait_for_timeout(400)
        settle(page)
        return linked(page).trial.seed - SMALL.trial.seed

    assert click_quickly("Draw again", "Draw again", "Draw again") == 3
    assert click_quickly("Undo", "Undo") == 1
    assert click_quickly("Draw again", "Undo") == 1
    assert click_quickly("Redo", "Draw again") == 3
    page.go_back()
    expect(page.get_by_role("spinbutton", name="Seed")).to_have_value(str(SMALL.trial.seed + 2), timeout=60_000)


@pytest.mark.slow
def test_on_a_slow_line_a_link_that_was_drawn_before_a_change_keeps_that_change(visit):
    page = visit(f"Lifting{SMALL_LINK}")
    page.evaluate(SLOW_LINE)
    page.get_by_role("button", name="Draw again").first.click()
    page.wait_for_timeout(200)
    page.get_by_role("link", name="Weights").click()
    page.locator("h1", has_text="Weights").wait_for()
    settle(page)
    assert (linked(page).trial.seed, "passing" in page.url) == (SMALL.trial.seed + 1, False)


LOSE_A_RELEASE = """() => {
    const send = WebSocket.prototype.send;
    WebSocket.prototype.send = function (message) {
        if (new TextDecoder().decode(message).includes('"reports":[')) WebSocket.prototype.send = send;
        else send.call(this, message);
    };
    window.wasLost = () => WebSocket.prototype.send === send;
}"""


def test_a_release_whose_request_is_lost_is_sent_again_and_counts_once(visit):
    page = visit(f"Lifting{SMALL_LINK}")
    page.evaluate(LOSE_A_RELEASE)
    step(page, lambda: page.get_by_role("slider", name="Samples kept M").press("ArrowLeft"))
    assert page.evaluate("wasLost()")
    assert linked(page) == changed(SMALL, {"trial.sampling.kept": 9})
    step(page, page.get_by_role("button", name="Undo").first.click)
    assert linked(page) == SMALL


CLICK_WITH_A_POLL = """button => {
    const repeat = setInterval;
    window.setInterval = (poll, delay) => {
        window.setInterval = repeat;
        return repeat(() => { poll(); button?.click(); button = null; }, delay);
    };
}"""


def test_a_click_that_leaves_in_one_request_with_a_poll_still_runs_the_page(visit):
    finish(page := visit(SMALL_LINK))
    (button := page.get_by_role("button", name="Draw again").first).evaluate(CLICK_WITH_A_POLL)
    button.dispatch_event("click")
    page.wait_for_url(lambda _: linked(page).trial.seed == SMALL.trial.seed + 2, timeout=20_000)
