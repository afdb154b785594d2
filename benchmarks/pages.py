"""In Chromium: how quickly the charts follow a drag, and pages open, beside a page with one chart."""

import itertools
import time
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.harness import RELEASE, SETTLED, along, finish, launch_chromium, links_of, release, serve, settle
from benchmarks.report import BLOCKS, pooled, ratio_of_means, table, timed
from wli.base.parameters import changed
from wli.experiments.engine import run_task
from wli.experiments.results import Results
from wli.scenario import codec
from wli.scenario.model import Axis, Scenario
from wli.scenario.presets import DEFAULT, OPENING
from wli.scenario.scans import plans
from wli.ui.navigation import PAGES

VIEWPORT = {"width": 1920, "height": 1080}
MOVES = 4 * BLOCKS
DRAGGED = ("Strength", "Samples kept M", "A tone")
DRAG_SECONDS = 2.0
"""The Strength slider has 41 values, so a slower drag would run out of them before the page runs out of time."""
SIXTEEN_SQUARE = {
    "trial.signal.layout": "plane",
    "trial.signal.rows": 16,
    "trial.signal.columns": 16,
    "trial.sampling.kept": 130,
}
"""The opening scenario on a plane, with the same share kept."""
LEAST_PLANE_RATIO = 0.5
STREAMLIT_FLAGS = ("--server.address=127.0.0.1", "--server.headless=true", "--browser.gatherUsageStats=false")
ONE_CHART = ("-m", "streamlit", "run", str(Path(__file__).with_name("one_chart.py")), *STREAMLIT_FLAGS, "--server.port")
FIRST_CHART = ".js-plotly-plot .scatterlayer path"

# The clock runs in the page, from the event that asks for a value to the first frame in which `count` charts are new
# and none is waiting. Streamlit's slider asks on release, and ours on the press.
WATCH = """([trigger, count]) => {
  const drawings = () => [...document.querySelectorAll('.js-plotly-plot')].filter(plot => plot.querySelector('path'));
  const old = new Set(drawings().map(plot => plot.calcdata)), total = old.size;
  window.elapsed = new Promise(resolve => addEventListener(trigger, event => {
    const check = () => {
      const now = drawings(), fresh = now.filter(plot => plot.calcdata && !old.has(plot.calcdata));
      if (now.length === total && fresh.length >= count && !document.querySelector('[aria-busy="true"]')) {
        resolve((performance.now() - event.timeStamp) / 1000);
      } else requestAnimationFrame(check);
    };
    check();
  }, {once: true, capture: true}));
}"""
# Counts the frames that show a new spectrum of the second method, which is the last chart to be drawn.
COUNT = """() => {
  const plot = document.querySelector('.st-key-board-second [data-chart="spectrum"] .js-plotly-plot');
  let last = plot.calcdata;
  const tally = window.tally = {redraws: 0};
  const check = () => {
    tally.redraws += plot.calcdata !== last;
    last = plot.calcdata;
    if (window.tally === tally) requestAnimationFrame(check);
  };
  check();
}"""
# The old words go when the new scan begins, and new ones come when it ends.
SCAN_WATCH = """kind => {
  const hasWords = () => document.querySelector('.st-key-scan-words').textContent.includes('recover');
  const isDrawn = () => [...document.querySelectorAll('.js-plotly-plot')].every(plot =>
    plot.data?.[0]?.type === kind && plot.calcdata[0].length >= (kind === 'scatter' ? 3 : 1))
    && !document.querySelector('[aria-busy="true"]');
  window.scanned = new Promise(resolve => addEventListener('pointerup', ({timeStamp}) => {
    let [hasBegun, first] = [false, null];
    const check = () => {
      const now = (performance.now() - timeStamp) / 1000;
      if (hasBegun && isDrawn()) first ??= now;
      hasBegun ||= !hasWords();
      if (first && hasWords() && isDrawn()) resolve([first, now]);
      else requestAnimationFrame(check);
    };
    check();
  }, {once: true, capture: true}));
}"""


def _load(page: Any, url: str) -> float:
    began = time.perf_counter()
    page.goto(url)
    page.wait_for_function(f"document.querySelector('{FIRST_CHART}')")
    return time.perf_counter() - began


def _latencies(page: Any, track: Any, trigger: str, charts: int, span: tuple[float, float]) -> list[float]:
    """Click a slider at values that it has not had, so that nothing comes from a cache."""
    page.wait_for_timeout(2000)
    box, latencies = track.bounding_box(), []
    for move in range(MOVES):
        # Alternate between the halves of the span, since a press on the thumb itself moves nothing.
        place = move // 2 + (move % 2) * MOVES // 2
        page.mouse.move(*along(box, span[0] + (span[1] - span[0]) * place / (MOVES - 1)))
        page.evaluate(WATCH, [trigger, charts])
        page.mouse.down()
        page.mouse.up()
        latencies.append(page.evaluate("Promise.race([elapsed, new Promise((_, no) => setTimeout(no, 30000))])"))
        page.wait_for_timeout(900)
    return latencies


def _redraws_a_second(page: Any, start: tuple[float, float], stop: tuple[float, float]) -> float:
    """One steady drag, in one direction, so that no value comes twice."""
    page.mouse.move(*start)
    page.mouse.down()
    page.evaluate(COUNT)
    began = time.perf_counter()
    while (share := (time.perf_counter() - began) / DRAG_SECONDS) < 1:
        page.mouse.move(*(first + share * (last - first) for first, last in zip(start, stop, strict=True)))
    rate = page.evaluate("tally.redraws") / (time.perf_counter() - began)
    page.mouse.up()
    settle(page)
    return rate


def _drag(page: Any, address: str, name: str) -> float:
    """A pinned result is on screen."""
    page.goto(address)
    settle(page)
    page.get_by_role("button", name="Pin").first.click()
    finish(page)
    if name == "A tone":
        x, y = along(page.locator(".st-key-board-second .wli-tone").first.bounding_box(), 0.5)
        rate = _redraws_a_second(page, (x, y), (x + (200 if x < 1600 else -200), y - 20))
    else:
        box = page.get_by_role("slider", name=name).bounding_box()
        rate = _redraws_a_second(page, along(box, 0.97), along(box, 0.1))
    finish(page)
    return rate


def drags(browser: Any) -> None:
    """Each drag has a draw of its own. An earlier release makes the same one next, since the machine's speed drifts."""
    rates: dict[str, tuple[list[float], list[float]]] = {name: ([], []) for name in DRAGGED}
    with release(RELEASE) as folder, serve(checkout=folder) as old, serve() as new:
        pages, query = [browser.new_page(viewport=VIEWPORT) for _ in range(2)], links_of(folder)
        for seed, name in enumerate(DRAGGED * 3 * BLOCKS, 100):
            for page, server, side in zip(pages, (new, old), rates[name], strict=True):
                side.append(_drag(page, f"{server.url}?{query(seed)}", name))
        for page in pages:
            page.close()
    rows = (
        (name, *(pooled(np.mean, side, form=".1f") for side in sides), pooled(ratio_of_means, *sides))
        for name, sides in rates.items()
    )
    table(("Dragging", "Redraws a second", f"At {RELEASE}", "Ratio"), rows)


def plane_drags(browser: Any) -> None:
    """Each pair of drags has a draw of its own. An earlier release had no row of charts for a plane."""
    plane: list[float] = []
    line: list[float] = []
    with serve() as server, browser.new_page(viewport=VIEWPORT) as page:
        for seed in range(300, 300 + 2 * BLOCKS):
            for rates, changes in ((plane, SIXTEEN_SQUARE), (line, {})):
                token = codec.to_token(changed(OPENING, changes | {"trial.seed": seed}))
                rates.append(_drag(page, f"{server.url}?s={token}", "Strength"))
    means = (pooled(np.mean, rates, form=".1f") for rates in (plane, line))
    row = ("Strength", *means, pooled(ratio_of_means, plane, line), f"at least {LEAST_PLANE_RATIO}")
    table(("Redraws a second, dragging", "On a 16 × 16 plane", "On the opening line", "Ratio", "Asked"), [row])


def _scan_seconds(page: Any, url: str, scenario: Scenario, drawn: str) -> tuple[float, float, float]:
    """From a click on Draw again: to the first picture of the new draw, and to the end. Then the solves' own time."""
    page.goto(f"{url}/Scan?s={codec.to_token(scenario)}")
    finish(page)
    page.evaluate(SCAN_WATCH, drawn)
    page.get_by_role("button", name="Draw again").first.click()
    first, last = page.evaluate("window.scanned")
    plan = plans.scan_plan(changed(scenario, {"trial.seed": scenario.trial.seed + 1}))
    return first, last, sum(timed(run_task, task)[0] for task in plan.tasks(Results(), 1))


def scans(browser: Any) -> None:
    cases = {
        "21 strengths, mask and adaptive": ({"scan.across": Axis("strength"), "first.design": "mask"}, "scatter"),
        "21 values of M": ({"scan.across": Axis("kept", points=21)}, "scatter"),
        "15 × 15 of M and K": ({"scan.up": Axis("tones")}, "heatmap"),
    }
    rows, page = [], browser.new_page(viewport=VIEWPORT)
    with serve() as server:
        for name, (changes, drawn) in cases.items():
            scenarios = (changed(DEFAULT, changes | {"trial.seed": 200 + 2 * n}) for n in range(BLOCKS))
            runs = [_scan_seconds(page, server.url, scenario, drawn) for scenario in scenarios]
            rows.append((name, *(f"{pooled(np.mean, times)} s" for times in zip(*runs, strict=True))))
    page.close()
    table(("Scan of two methods", "First picture", "Finished", "Its solves, on one core"), rows)


def _page_moves(page: Any) -> dict[str, list[float]]:
    """From the click on a link until all of the page is drawn. Each round has a new draw."""
    seconds: dict[str, list[float]] = {name: [] for name in PAGES}
    for _, name in itertools.product(range(BLOCKS), [*list(PAGES)[1:], "Workbench"]):
        if (again := page.get_by_role("button", name="Draw again")).count():
            again.first.click()
            settle(page)
        link = page.get_by_role("link", name=name, exact=True)
        link.hover()
        began = time.perf_counter()
        page.mouse.down()
        page.mouse.up()
        page.wait_for_function(f"document.querySelector('h1')?.textContent.startsWith('{name}') && ({SETTLED})()")
        seconds[name].append(time.perf_counter() - began)
        settle(page)
    return seconds


def _cold_start(browser: Any, *command: tuple[str, ...], **checkout: str) -> float:
    """From starting a server until a new tab shows its first chart."""
    page, began = browser.new_page(viewport=VIEWPORT), time.perf_counter()
    with serve(*command, **checkout) as server, page:
        _load(page, server.url)
        return time.perf_counter() - began


def starts(browser: Any) -> None:
    """The first round is left out, since in it Python compiles the release's files."""
    with release(RELEASE) as folder:
        rounds = [
            (_cold_start(browser), _cold_start(browser, checkout=folder), _cold_start(browser, ONE_CHART))
            for _ in range(1 + 3 * BLOCKS)
        ]
    *ours, bare = np.transpose(rounds[1:])
    names = ("Now", RELEASE)
    rows = (
        (name, f"{times.mean():.2f} s", pooled(ratio_of_means, times, bare))
        for name, times in zip(names, ours, strict=True)
    )
    table(("From a cold start to the first chart", "Mean", "Over the one-chart page"), rows)


def main() -> None:
    with launch_chromium() as browser:
        drags(browser)
        plane_drags(browser)
        scans(browser)
        starts(browser)
        with serve(ONE_CHART) as server, browser.new_page(viewport=VIEWPORT) as page:
            _load(page, server.url)
            track = page.get_by_test_id("stSlider").locator("[data-orientation]").last
            bare = _latencies(page, track, "pointerup", 1, (0.3, 0.95))
            bare_loads = [_load(page, server.url) for _ in range(BLOCKS)]
        with serve() as server, browser.new_page(viewport=VIEWPORT) as page:
            _load(page, f"{server.url}?s={codec.to_token(DEFAULT)}")
            strength, kept = (
                _latencies(page, page.get_by_role("slider", name=name), "pointerdown", charts, span)
                for name, charts, span in (("Strength", 5, (0.09, 0.455)), ("Samples kept M", 9, (0.26, 0.74)))
            )
            moves = _page_moves(page)
    cases = [
        ("New strength, to one method's redrawn charts", strength, bare),
        ("New M, to all nine charts", kept, bare),
        *((f"Moving to {name}, first visit included", times, bare_loads) for name, times in moves.items()),
    ]
    rows = (
        (case, f"{np.mean(ours):.2f} s", f"{max(ours):.2f} s", pooled(ratio_of_means, ours, theirs))
        for case, ours, theirs in cases
    )
    table(("Case", "Mean", "Slowest", "Over the one-chart page"), rows)


if __name__ == "__main__":
    main()
