"""The Scan page, and what the workbench has for asking "what if": trends, the pin, redo, formulas and downloads."""

import csv
import struct

import pytest
from playwright.sync_api import expect

from benchmarks.harness import finish, settle
from tests.browser.charts import SMALL, SMALL_LINK, chart, click, drawn, in_plot, link, linked, trace
from wli.base.parameters import changed
from wli.scenario import codec
from wli.scenario.model import Axis
from wli.scenario.scans import starts
from wli.trials.masks import Gap
from wli.trials.method import Method


def test_the_page_opens_finished_and_a_click_moves_the_workbench(visit, tmp_path):
    page = visit("Scan")
    assert not page.locator(".wli-polling").count()
    expect(page.locator(".st-key-scan-words")).to_contain_text("Uniform weights (EMaC): 39 samples are needed")
    click(page, "scan error", 39.2, 0.01)
    assert linked(page).trial.sampling.kept == 39
    assert in_plot(page, "scan error", "plot => plot.layout.shapes[0].x0") == 39
    with page.expect_download() as download:
        page.get_by_role("button", name="CSV").first.click()
    download.value.save_as(tmp_path / "scan.csv")
    assert len(list(csv.DictReader((tmp_path / "scan.csv").read_text().splitlines()))) == 2 * 59
    page.get_by_role("link", name="See the marked point").click()
    expect(page.get_by_text("Recovered", exact=True)).to_have_count(2, timeout=60_000)


@pytest.mark.slow
def test_the_papers_four_maps_are_in_view_and_a_click_on_one_moves_only_the_mark(visit):
    page = visit("Phase_transition")
    maps = [plot.bounding_box() for plot in page.locator(".st-key-board-scan .wli-chart").all()]
    assert [box["y"] + box["height"] <= 768 for box in maps] == [True] * 4
    words = page.locator(".st-key-scan-words").inner_text()
    click(page, "scan map-fourth", 40, 12)
    expect(page.get_by_text("The draws at M = 40, K = 12")).to_be_attached()
    assert (page.locator(".st-key-scan-words").inner_text(), page.locator(".wli-polling").count()) == (words, 0)


@pytest.mark.slow
def test_a_map_fills_in_and_a_long_scan_gives_way_to_the_next(visit):
    many = {"scan.up": Axis("tones"), "scan.draws": "many", "scan.trials": 100}
    page = visit("Scan" + link(changed(SMALL, many)))
    expect(page.get_by_role("progressbar")).to_be_visible()
    page.locator('[class*="-scan-draws "] input').click()
    page.get_by_role("option", name="This draw").click()
    expect(page.locator(".st-key-scan-words")).to_contain_text("of the 90 points", timeout=60_000)
    finish(page)
    click(page, "scan map-second", 12, 5)
    assert (linked(page).trial.sampling.kept, linked(page).trial.signal.count) == (12, 5)


@pytest.mark.slow
def test_the_pin_stays_while_the_mask_changes_and_the_keys_undo_and_redo(visit):
    page = visit(SMALL_LINK)
    before = trace(page, "record samples", "second fill")
    page.get_by_role("button", name="Pin").first.click()
    settle(page)
    page.get_by_role("slider", name="Samples kept M").press("Home")
    finish(page)
    assert trace(page, "record samples", "pinned") == before != trace(page, "record samples", "second fill")
    assert page.locator(".st-key-second-strength .wli-trend .wli-missed").count() == 20
    for keys, kept in (
        ("Control+z", 10),
        ("Control+Shift+z", 1),
        ("Control+z", 10),
        ("Control+y", 1),
        ("Control+z", 10),
    ):
        page.keyboard.press(keys)
        settle(page)
        assert linked(page).trial.sampling.kept == kept
    finish(page)
    assert page.locator(".st-key-second-strength .wli-trend .wli-recovered").count() == 20


def test_a_download_is_a_figure_that_names_itself(visit, tmp_path):
    page = visit(SMALL_LINK)
    for kind in ("SVG", "PNG"):
        chart(page, "second scores").hover()
        with page.expect_download() as download:
            chart(page, "second scores").get_by_role("button", name=f"Download as {kind}").click()
        download.value.save_as(tmp_path / kind)
    for words in ('width="768" height="480"', "Adaptive weights", "Sample n", "Score μ", "missing"):
        assert words in (tmp_path / "SVG").read_text()
    assert struct.unpack(">II", (tmp_path / "PNG").read_bytes()[16:24]) == (2400, 1500)


def test_a_click_moves_the_mark_and_leaves_the_scan_as_it_was(visit):
    """tests/scenario/scans/test_plans.py does the same for every mask and axis, without a browser."""
    axis, gaps = Axis("kept", 4, 12, 3), {"trial.sampling.kind": "gaps", "trial.sampling.gaps": (Gap(5, 4),)}
    finish(page := visit("Scan" + link(changed(SMALL, gaps | {"scan.across": axis}))))
    words, curves = page.locator(".st-key-scan-words").inner_text(), drawn(page)
    for end in (axis.low, axis.high):
        click(page, "scan error", end, 0.01)
        assert in_plot(page, "scan error", "plot => plot.layout.shapes[0].x0") == end
        assert (page.locator(".st-key-scan-words").inner_text(), drawn(page)) == (words, curves)


@pytest.mark.slow
def test_a_bound_that_does_not_exist_an_error_under_the_bound_and_an_m_over_n_are_named(visit):
    main = visit("Noise").get_by_test_id("stMain")
    expect(main).to_contain_text("The bound is on the mean square")
    crowded = {
        "trial.signal.size": 15,
        "trial.signal.count": 6,
        "scan.across": Axis("kept", 6, 18, 2),
        "scan.trials": 2,
    }
    crowded |= {"scan.methods": 2, "second": Method("cramer-rao")}
    token = codec.to_token(changed(starts.NOISE["Error against noise"].scenario, crowded))
    finish(page := visit(f"Noise?a-noise-page={token}"))
    for words in ("M = 18 exceeds N = 15", "for which no bound exists", "no bound exists: the unknowns"):
        expect(page.get_by_test_id("stMain")).to_contain_text(words)
    expect(page.get_by_test_id("stMain")).not_to_contain_text("did not converge")
