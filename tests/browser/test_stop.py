"""Progress, and Stop."""

import re
import time

import psutil
import pytest
from playwright.sync_api import expect

from benchmarks.harness import finish, serve, settle
from tests.browser.charts import SMALL, SMALL_LINK, link, press
from wli.base.parameters import changed
from wli.scenario.model import Axis
from wli.scenario.presets import DEFAULT, PRESETS

# Every state of the bar, and whether the element that carries the charts had arrived when it went.
WATCH = """() => {
    window.seen = [];
    new MutationObserver(() => {
        const bar = document.querySelector('[class*="st-key-working-"] [role=progressbar]');
        if (bar) seen.push([bar.closest('[data-testid=stProgress]').textContent, bar.getAttribute('aria-valuenow')]);
        else if (seen.length) window.chartsAtEnd ??= document.querySelectorAll('.st-key-channel-holds').length;
    }).observe(document, {subtree: true, childList: true, attributes: true, characterData: true});
}"""
SLOW = {"trial.signal.size": 4096, "trial.signal.count": 40, "trial.sampling.kept": 700, "trial.signal.noisy": True}


def busy_seconds(pid):
    """The processor time of the server and its workers, in one second."""
    processes = [parent := psutil.Process(pid), *parent.children(recursive=True)]
    before = sum(process.cpu_times().user for process in processes)
    time.sleep(1)
    return sum(process.cpu_times().user for process in processes) - before


@pytest.mark.slow
def test_progress_names_the_method_and_moves_and_after_stop_nothing_solves_until_go_on(visit):
    with serve() as server:
        page = visit(server.url + "/Lifting" + SMALL_LINK)
        page.goto(server.url + link(changed(DEFAULT, SLOW | {"first.design": "adaptive", "second.design": "uniform"})))
        page.evaluate(WATCH)
        page.wait_for_function("new Set(seen.filter(([text]) => /^Adaptive/.test(text)).map(([, n]) => n)).size >= 3")
        page.get_by_test_id("stMain").get_by_role("button", name="Stop").click()
        expect(page.get_by_text("There is no result")).to_have_count(2, timeout=60_000)
        settle(page)
        for action in ("Pin", "Draw again", "Share"):
            press(page, action)
            assert page.get_by_role("progressbar").count() == 0
        page.get_by_role("tab", name="Python").click()
        page.keyboard.press("Escape")
        for name in ("Weights", "Scan"):
            page.get_by_role("link", name=name, exact=True).click()
            page.locator("h1", has_text=name).wait_for()
            settle(page)
            assert (page.get_by_role("progressbar").count(), busy_seconds(server.pid) < 0.3) == (0, True)
        page.get_by_role("button", name="Go on").first.click()
        expect(page.get_by_role("progressbar")).to_be_visible(timeout=60_000)


def test_progress_lasts_until_the_charts_come(visit):
    page = visit(f"Lifting{SMALL_LINK}")
    slow = {
        "trial.signal.count": 32,
        "trial.sampling.kept": 700,
        "second.design": "adaptive",
        "first.design": "pursuit",
    }
    page.goto(page.url.partition("Lifting")[0] + link(changed(PRESETS["A long record"].scenario, slow)))
    page.evaluate(WATCH)
    page.wait_for_function("window.chartsAtEnd !== undefined", timeout=180_000)
    seen = page.evaluate("seen")
    assert seen[-1][1] == "100"
    settle(page)
    assert page.locator(".wli-grid").first.evaluate("grid => getComputedStyle(grid).opacity") == "1"
    assert (seen[-1][0].startswith("Drawing the charts"), page.evaluate("chartsAtEnd") == 1) == (True, True)


def test_a_scan_stops_keeps_what_it_has_and_goes_on(visit):
    page = visit("Scan" + link(changed(SMALL, {"scan.up": Axis("tones"), "scan.draws": "many", "scan.trials": 90})))
    page.get_by_text(re.compile("about .* left")).wait_for()
    press(page, "Stop")
    stopped_at = page.get_by_text("solves are done").inner_text()
    page.get_by_text("Lecture mode").click()
    finish(page)
    assert (page.get_by_text("solves are done").inner_text(), stopped_at[:2] != "0 ") == (stopped_at, True)
    page.get_by_role("button", name="Go on").first.click()
    expect(page.get_by_role("progressbar")).to_be_visible(timeout=60_000)
