"""The workbench and the 2-D page at real size."""

from playwright.sync_api import expect

from benchmarks.harness import settle
from tests.browser.charts import SMALL_LINK, chart, in_plot, link, linked
from wli.scenario.model import changed
from wli.scenario.presets import DEFAULT, PRESETS


def test_a_long_record_is_drawn_thin_and_its_length_has_a_slider(visit):
    page = visit(
        link(changed(PRESETS["A long record"].scenario, {"trial.signal.count": 2, "second.design": "uniform"}))
    )
    expect(page.get_by_text("Recovered", exact=True)).to_have_count(2)
    assert in_plot(page, "first spectrum", "plot => Math.max(...plot._fullData.map(trace => trace.x.length))") < 2000
    page.get_by_role("slider", name="Length N").press("ArrowLeft")
    settle(page)
    assert linked(page).trial.signal.size == 3756


def test_a_long_solve_shows_progress_and_can_be_stopped(visit):
    page = visit(SMALL_LINK)
    slow = {"trial.signal.size": 4096, "trial.signal.count": 40, "trial.sampling.kept": 700, "trial.signal.noisy": True}
    page.goto(page.url.partition("?")[0] + link(changed(DEFAULT, slow)))
    expect(page.get_by_text("Solving…")).to_be_visible(timeout=60_000)
    page.get_by_test_id("stMain").get_by_role("button", name="Stop").click()
    expect(page.get_by_text("You stopped this solve").first).to_be_visible(timeout=30_000)
    page.get_by_role("button", name="Go on").click()
    expect(page.get_by_text("Solving…")).to_be_visible(timeout=60_000)
    page.locator(".st-key-heading").get_by_role("button", name="Reset").first.click()
    expect(page.get_by_text("Nine tones are seen")).to_be_visible(timeout=30_000)


def test_the_convex_programme_runs_on_a_large_plane_with_both_spectra_in_view(visit):
    plane = {"planar.rows": 64, "planar.columns": 64, "planar.count": 10, "planar.kept": 614, "planar.design": "mask"}
    page = visit("Two_dimensions" + link(changed(DEFAULT, plane)))
    expect(page.locator(".stMarkdownBadge", has_text="Recovered")).to_have_count(2)
    for slot in ("first", "second"):
        box = chart(page, f"planar-{slot} spectrum").bounding_box()
        assert box["y"] + box["height"] <= 768
