"""The workbench at real size."""

from playwright.sync_api import expect

from benchmarks.harness import settle
from tests.browser.charts import chart, in_plot, link, linked
from wli.base.parameters import changed
from wli.scenario import codec
from wli.scenario.presets import PLANE, PRESETS


def test_a_long_record_is_drawn_thin_and_its_length_has_a_slider(visit):
    page = visit(
        link(changed(PRESETS["A long record"].scenario, {"trial.signal.count": 2, "second.design": "uniform"}))
    )
    expect(page.get_by_text("Recovered", exact=True)).to_have_count(2)
    assert in_plot(page, "first spectrum", "plot => Math.max(...plot._fullData.map(trace => trace.x.length))") < 2000
    page.get_by_role("slider", name="Length N").press("ArrowLeft")
    settle(page)
    assert linked(page).trial.signal.size == 3756


def test_the_convex_programme_runs_on_a_large_plane_with_both_spectra_in_view(visit):
    plane = {"trial.signal.rows": 64, "trial.signal.columns": 64, "trial.signal.count": 10, "trial.sampling.kept": 614}
    page = visit(f"Two_dimensions?a-two-dimensions={codec.to_token(changed(PLANE, plane | {'second.design': 'mask'}))}")
    expect(page.get_by_text("Recovered", exact=True)).to_have_count(2)
    for slot in ("first", "second"):
        box = chart(page, f"{slot} spectrum").bounding_box()
        assert box["y"] + box["height"] <= 768
