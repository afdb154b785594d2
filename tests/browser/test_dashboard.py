from urllib.parse import urlparse

import pytest

from benchmarks.harness import serve, settle
from tests.browser.charts import SMALL, SMALL_LINK, chart, click, link, linked, point
from tests.browser.test_figures import inches_of
from wli.base.parameters import changed
from wli.scenario.presets import DEFAULT
from wli.ui.navigation import PAGES

MARK = "the mark: click a map to move it"


def test_the_scenario_of_a_deep_link_goes_along_to_every_page(visit):
    page = visit(f"Your_data{SMALL_LINK}")
    navigation = page.get_by_role("navigation").get_by_role("link")
    for name in PAGES:
        navigation.get_by_text(name, exact=True).click()
        page.locator("h1", has_text=f"{name} · ").wait_for()
        settle(page)
        assert (linked(page), page.title(), navigation.all_inner_texts()) == (SMALL, f"{name} · wli", list(PAGES))
        assert page.locator(".katex-error").count() == 0, name
        assert name == "Your data" or page.locator(".js-plotly-plot").count() >= (
            1 if name in ("Scan", "Noise") else 2
        ), name


@pytest.mark.slow
def test_a_cold_server_under_a_base_url_path_opens_a_deep_link_and_its_root(visit, monkeypatch):
    monkeypatch.setenv("STREAMLIT_SERVER_BASE_URL_PATH", "class/wli")
    with serve() as based:
        for path in ("/Weights", ""):
            page = visit(f"{based.url}/class/wli{path}{SMALL_LINK}")
            assert page.locator(".js-plotly-plot").count() >= 5
            assert page.get_by_role("navigation").get_by_role("link").all_inner_texts() == list(PAGES)
            page.get_by_role("link", name="Lifting").click()
            page.locator("h1", has_text="Lifting").wait_for()
            assert (urlparse(page.url).path, linked(page)) == ("/class/wli/Lifting", SMALL)


@pytest.mark.parametrize(("width", "height"), [(1280, 800), (1920, 1080)])
@pytest.mark.slow(keep_one_in=2)
def test_the_charts_fill_the_window_and_are_mostly_plot(visit, width, height):
    page = visit(width=width, height=height)
    boxes, plots = ([part.bounding_box() for part in page.locator(name).all()] for name in (".wli-chart", ".wli-layer"))
    assert len(boxes) == 9
    assert height - 80 <= max(box["y"] + box["height"] for box in boxes) <= height
    assert sum(box["width"] * box["height"] for box in plots) > 0.55 * sum(b["width"] * b["height"] for b in boxes)
    assert page.locator(".wli-legend:visible").count() == 1


def test_the_legend_hides_a_trace_and_a_chart_downloads_with_its_title(visit):
    page = visit(SMALL_LINK)
    page.get_by_role("button", name="zero-filled").click()
    settle(page)
    assert [chart(page, f"{slot} spectrum").locator(".trace").count() for slot in ("first", "second")] == [3, 3]
    with page.expect_download() as download:
        chart(page, "second spectrum").get_by_role("button", name="Download as SVG").click()
    assert download.value.suggested_filename == "wli-second-adaptive-weights-spectrum.svg"
    for words in (b" weights: Spectrum<", b"Frequency (cycles/sample)", b">recovered<"):
        assert words in download.value.path().read_bytes()
    with page.expect_download() as download:
        chart(page, "second spectrum").get_by_role("button", name="Download as PNG").click()
    assert inches_of(download.value.path().read_bytes()) == (8, 5)


def test_a_selected_sample_stays_lit_on_the_lifting_page(visit):
    page = visit(SMALL_LINK)
    click(page, "first scores", *point(page, "first scores", "plain", 3))
    page.get_by_role("link", name="Lifting").click()
    page.get_by_text("sample 3 fills 4 entries").first.wait_for()
    settle(page)
    assert chart(page, "lifting-second lifted-second").locator(".wli-selected").get_attribute("d").count("M") == 4


@pytest.mark.slow
def test_a_click_on_a_map_chooses_its_cell(visit):
    page = visit("Phase_transition")
    click(page, "scan map-third", 40, 12)
    assert point(page, "scan map-first", MARK, 0) == [40, 12]
    assert page.get_by_text("The draws at M = 40, K = 12").count() == 1


def test_a_released_link_to_a_cell_opens_on_that_cell(visit):
    assert point(visit("Phase_transition?k=cell-m_40~cell-k_12"), "scan map-first", MARK, 0) == [40, 12]


@pytest.mark.slow
def test_edited_weights_and_mask_survive_a_link_and_a_file(visit, tmp_path):
    page = visit("Weights" + link(changed(SMALL, {"second.design": "mask"})) + "&weights_view=Scores")
    click(page, "scores left", 7, 0.25)
    click(page, "scores samples", *point(page, "scores samples", "kept", 2))
    page.get_by_text("Positions", exact=True).wait_for()
    settle(page)
    edited = linked(page)
    assert (edited.second.design, edited.second["left"][7], len(edited.trial.sampling["positions"])) == (
        "custom",
        0.25,
        9,
    )
    page.get_by_role("button", name="Share").first.click()
    shared = urlparse(page.get_by_test_id("stCode").first.inner_text())
    with page.expect_download() as download:
        page.get_by_role("button", name="Save as JSON").first.click()
    download.value.save_as(tmp_path / "saved.json")

    with serve() as cold:
        reopened = visit(f"{cold.url}{shared.path}?{shared.query}")
        assert point(reopened, "scores left", "weight", 7) == point(page, "scores left", "weight", 7)
        assert linked(reopened) == edited
    fresh = visit(SMALL_LINK)
    fresh.get_by_role("button", name="Share").first.click()
    address = fresh.url
    fresh.locator("input[type=file]").set_input_files(tmp_path / "saved.json")
    fresh.wait_for_url(lambda url: url != address)
    assert linked(fresh) == edited


def test_a_component_is_edited_in_the_table(visit):
    page = visit(link(changed(DEFAULT, {"trial.signal.source": "table"})))
    page.get_by_role("button", name="Edit the table").first.click()
    box, address = page.get_by_role("textbox", name="Freq."), page.url
    box.fill("0.4321 1\n0.08 1e7")
    box.press("Control+Enter")
    page.get_by_text("On line 2, “Ampl.” must be between").wait_for()
    assert page.url == address
    box.fill("0.4321 1\n0.08 2")
    page.get_by_role("heading").first.click()  # This also closes the table.
    page.wait_for_url(lambda url: url != address)
    assert [component.frequency for component in linked(page).trial.signal.components] == [0.4321, 0.08]
