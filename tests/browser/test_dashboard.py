from urllib.parse import parse_qs, urlparse

import pytest

from benchmarks.harness import serve, settle
from wli.scenario import codec
from wli.scenario.model import changed
from wli.scenario.presets import DEFAULT
from wli.ui.frame import PAGES

# Drawing takes most of these tests' time, and a short record is quick to draw.
SMALL = changed(DEFAULT, {"data.signal.size": 15, "data.signal.count": 2, "data.sampling.kept": 10})
SMALL_LINK = f"?s={codec.to_token(SMALL)}"


def chart(page, key):
    return page.locator(f".st-key-{key} .js-plotly-plot")


def drawn(page, key):
    return chart(page, key).locator(".scatterlayer").first.inner_html()


def place(page, key, x, y):
    """Where a data point of a chart lies on the screen."""
    chart(page, key).scroll_into_view_if_needed()
    return chart(page, key).evaluate(
        """(plot, [x, y]) => {
            const box = plot.getBoundingClientRect(), {xaxis, yaxis} = plot._fullLayout;
            return [box.x + xaxis._offset + xaxis.d2p(x), box.y + yaxis._offset + yaxis.d2p(y)];
        }""",
        [x, y],
    )


def point(page, key, name, number):
    script = "(plot, [name, n]) => { const t = plot._fullData.find(t => t.name === name); return [t.x[n], t.y[n]]; }"
    return chart(page, key).evaluate(script, [name, number])


def click(page, key, x, y):
    page.mouse.move(*place(page, key, x, y))
    page.wait_for_timeout(300)
    page.mouse.down()
    page.mouse.up()
    settle(page)


def linked(page):
    return codec.from_token(parse_qs(urlparse(page.url).query)["s"][0])


@pytest.mark.parametrize("name", PAGES)
def test_a_deep_link_on_a_cold_server(visit, name):
    path = "" if name == "Workbench" else PAGES[name].split("_", 1)[1].removesuffix(".py")
    with serve() as cold:
        page = visit(f"{cold.url}/{path}{SMALL_LINK}")
        assert linked(page) == SMALL
        assert page.title() == f"{name} · wli"
        assert page.get_by_test_id("stException").count() == page.locator(".katex-error").count() == 0
        assert page.get_by_test_id("stPageLink").all_inner_texts() == list(PAGES)
        assert name == "Your data" or page.locator(".js-plotly-plot").count() >= 2


def test_the_charts_are_in_view_and_follow_a_control(visit):
    page = visit(width=1920, height=1080)
    boxes = [plot.bounding_box() for plot in page.locator(".js-plotly-plot").all()]
    assert len(boxes) == 8
    assert max(box["y"] + box["height"] for box in boxes) <= 1080
    keys = ("samples-first", "scores-second", "singular-first", "spectrum-second")
    before = [drawn(page, key) for key in keys]
    page.get_by_role("slider", name="Tones K").press("ArrowLeft")
    page.get_by_text("A mixture with K = 8").wait_for()
    settle(page)
    assert all(drawn(page, key) != old for key, old in zip(keys, before, strict=True))
    with page.expect_download() as download:
        chart(page, "spectrum-second").hover()
        chart(page, "spectrum-second").locator(".modebar-btn").first.click()
    assert download.value.suggested_filename.endswith(".svg")
    assert b"Frequency (cycles per sample)" in download.value.path().read_bytes()


def test_clicks_and_boxes_edit_the_mask(visit):
    page = visit()
    sample, value = point(page, "samples-first", "kept", 3)
    click(page, "samples-first", sample, value)
    page.get_by_text("seen at 29 of 59").wait_for()
    assert sample not in linked(page).data.sampling.positions
    settle(page)
    click(page, "samples-second", sample, value)
    page.get_by_text("seen at 30 of 59").wait_for()
    page.get_by_text("Box to hide").click()
    settle(page)
    page.mouse.move(*place(page, "samples-first", 9.5, 7))
    page.mouse.down()
    page.mouse.move(*place(page, "samples-first", 20.5, -7), steps=8)
    page.mouse.up()
    page.get_by_text("seen at 30 of 59").wait_for(state="detached")
    assert not set(range(10, 21)) & set(linked(page).data.sampling.positions)


def test_a_selected_sample_lights_up_in_the_lifted_matrix(visit):
    page = visit(SMALL_LINK)
    click(page, "scores-first", *(picked := point(page, "scores-first", "missing", 2)))
    page.get_by_role("link", name="Lifting").click()
    page.get_by_text(f"sample {picked[0]} fills").first.wait_for()
    settle(page)
    assert sum(point(page, "lifted-second", f"sample {picked[0]}", 0)) == picked[0]


def test_edited_weights_and_mask_survive_a_link_and_a_file(visit, tmp_path):
    page = visit(f"Weights?s={codec.to_token(changed(SMALL, {'second.design': 'mask'}))}")
    click(page, "weights-left", 7, 0.25)
    click(page, "samples", *point(page, "samples", "kept", 2))
    page.get_by_text("Positions", exact=True).wait_for()
    settle(page)
    edited = linked(page)
    assert (edited.second.design, edited.second.left[7], len(edited.data.sampling.positions)) == ("custom", 0.25, 9)
    page.get_by_role("button", name="Share").first.click()
    link = urlparse(page.get_by_test_id("stCode").inner_text())
    with page.expect_download() as download:
        page.get_by_role("button", name="Save as JSON").first.click()
    download.value.save_as(tmp_path / "saved.json")

    with serve() as cold:
        reopened = visit(f"{cold.url}{link.path}?{link.query}")
        assert point(reopened, "weights-left", "weight", 7) == point(page, "weights-left", "weight", 7)
        assert linked(reopened) == edited
    fresh = visit(SMALL_LINK)
    fresh.get_by_role("button", name="Share").first.click()
    address = fresh.url
    fresh.locator("input[type=file]").set_input_files(tmp_path / "saved.json")
    fresh.wait_for_url(lambda url: url != address)
    assert linked(fresh) == edited


def test_a_component_is_edited_in_the_table(visit):
    page = visit(f"?s={codec.to_token(changed(DEFAULT, {'data.signal.source': 'table'}))}")
    box = page.get_by_test_id("stDataFrame").bounding_box()
    page.mouse.dblclick(box["x"] + 60, box["y"] + 52)
    page.locator(".gdg-input").fill("0.4321")
    address = page.url
    page.keyboard.press("Enter")
    page.wait_for_url(lambda url: url != address)
    assert [component.frequency for component in linked(page).data.signal.components] == [0.4321, 0.08, 0.27]


def test_scrubbing_redraws_in_the_browser(visit):
    page = visit(f"Weights{SMALL_LINK}", height=1200)
    page.get_by_role("tab", name="Adaptive, round by round").click()
    chart(page, "rounds").wait_for()
    settle(page)
    before, rail = drawn(page, "rounds"), chart(page, "rounds").locator(".slider-rail-touch-rect").bounding_box()
    title = chart(page, "rounds").locator(".gtitle").text_content()
    page.mouse.move(rail["x"] + 10, rail["y"] + 10)
    page.mouse.down()
    page.mouse.move(rail["x"] + rail["width"], rail["y"] + 10, steps=5)
    page.wait_for_function("old => document.querySelector('.st-key-rounds .gtitle').textContent !== old", arg=title)
    assert drawn(page, "rounds") != before


def test_a_sweep_fills_in_and_stops(visit):
    page = visit("Phase_transition")
    page.get_by_text("Your own sweep").click()
    page.get_by_role("slider", name="Trials a cell").press("End")
    settle(page)
    page.get_by_role("button", name="Run the sweep").first.click()
    page.get_by_text(" left").wait_for()
    page.get_by_text("Over all").wait_for()
    page.get_by_role("button", name="Stop").first.click()
    page.get_by_role("button", name="Run the sweep").first.wait_for()
    settle(page)
    stopped_at = page.get_by_text("Over all").inner_text()
    page.get_by_text("Lecture mode").click()
    settle(page)
    assert page.get_by_text("Over all").inner_text() == stopped_at
    assert page.get_by_role("button", name="Run the sweep").first.is_enabled()
    assert page.get_by_test_id("stProgress").count() == 0
