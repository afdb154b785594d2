"""In Chromium: from releasing a control to the redrawn charts, and from a cold start to the first chart."""

import statistics
import time
from pathlib import Path
from typing import Any

from benchmarks.harness import launch_chromium, serve
from benchmarks.report import targets

MOVES = 14
CHANGED_BY_STRENGTH, CHANGED_BY_DATA = 4, 8
STREAMLIT_FLAGS = ("--server.address=127.0.0.1", "--server.headless=true", "--browser.gatherUsageStats=false")
ONE_CHART = ("-m", "streamlit", "run", str(Path(__file__).with_name("one_chart.py")), *STREAMLIT_FLAGS, "--server.port")

# The clock runs in the page: from the release of the mouse to the first frame after the last redraw.
WATCH = """count => {
  const layers = () => [...document.querySelectorAll('.js-plotly-plot .scatterlayer')];
  const old = new Set(layers()), total = old.size;
  window.elapsed = new Promise(resolve => addEventListener('pointerup', event => {
    const check = () => {
      const now = layers(), fresh = now.filter(layer => !old.has(layer) && layer.querySelector('path'));
      if (now.length === total && fresh.length >= count) resolve((performance.now() - event.timeStamp) / 1000);
      else requestAnimationFrame(check);
    };
    check();
  }, {once: true, capture: true}));
}"""


def _first_chart(page: Any, url: str) -> None:
    page.goto(url)
    page.wait_for_selector(".js-plotly-plot .scatterlayer path", state="attached")


def _median_latency(page: Any, label: str, charts: int, span: tuple[float, float]) -> float:
    """Move a slider to values that it has not had, so that nothing comes from a cache."""
    page.wait_for_timeout(2000)
    box = page.get_by_test_id("stSlider").filter(has_text=label).first.locator("[data-orientation]").last.bounding_box()
    latencies = []
    for move in range(MOVES):
        # Alternate between the halves of the span, since a press on the thumb itself moves nothing.
        place = move // 2 + (move % 2) * MOVES // 2
        share = span[0] + (span[1] - span[0]) * place / (MOVES - 1)
        page.evaluate(WATCH, charts)
        page.mouse.move(box["x"] + share * box["width"], box["y"] + box["height"] / 2)
        page.mouse.down()
        page.mouse.up()
        latencies.append(page.evaluate("Promise.race([elapsed, new Promise((_, no) => setTimeout(no, 30000))])"))
        page.wait_for_timeout(700)
    return statistics.median(latencies)


def main() -> None:
    viewport = {"width": 1920, "height": 1080}
    with launch_chromium() as browser:
        page = browser.new_page(viewport=viewport)
        began = time.perf_counter()
        with serve(ONE_CHART) as server:
            _first_chart(page, server.url)
            bare_start = time.perf_counter() - began
            bare = _median_latency(page, "Tones K", 1, (0.3, 0.95))
        page = browser.new_page(viewport=viewport)
        began = time.perf_counter()
        with serve() as server:
            _first_chart(page, server.url)
            start = time.perf_counter() - began
            strength = _median_latency(page, "Strength", CHANGED_BY_STRENGTH, (0.07, 0.455))
            kept = _median_latency(page, "Samples kept M", CHANGED_BY_DATA, (0.26, 0.74))
    beside = f"s; one-chart page {bare:.2f} s"
    targets(
        [
            ("Strength slider to redrawn charts (one method)", "0.4 s", f"{strength:.2f} {beside}", strength <= 0.4),
            ("Samples slider to redrawn charts (both methods)", "0.4 s", f"{kept:.2f} {beside}", kept <= 0.4),
            ("Cold start to the first chart", "4 s", f"{start:.1f} s; one-chart page {bare_start:.1f} s", start <= 4),
        ]
    )


if __name__ == "__main__":
    main()
