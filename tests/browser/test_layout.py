"""The pages on a projector and on a phone."""

import pytest

from benchmarks.harness import settle
from tests.browser.charts import SMALL_LINK, chart, link
from wli.figures.names import LIFTING_NAMES, METHOD_NAMES
from wli.scenario.presets import PRESETS
from wli.trials.masks import MASKS
from wli.trials.method import METHODS, Method

TOO_WIDE = """(box, names) => {
    const style = getComputedStyle(box), pen = document.createElement("canvas").getContext("2d");
    pen.font = style.font;
    const room = box.clientWidth - parseFloat(style.paddingLeft) - parseFloat(style.paddingRight);
    return names.filter(name => pen.measureText(name).width > room);
}"""
CLIPPED = "parts => parts.filter(part => part.scrollWidth > part.clientWidth + 1).map(part => part.textContent)"
PROFILE_NAMES = METHODS["profile"].parameters["profile"].choices
HEIGHT = 768


def choice(page, label):
    return page.get_by_role("combobox", name=label, exact=True).last


def require_level_and_in_view(page, case):
    for name in ("samples", "spectrum"):
        first, second = (chart(page, f"{slot} {name}").bounding_box() for slot in ("first", "second"))
        assert (first["y"], first["height"]) == pytest.approx((second["y"], second["height"]), abs=1), case
        assert 100 < first["height"] <= HEIGHT - first["y"], case


@pytest.mark.parametrize("lecture", [False, True])
def test_for_every_design_the_methods_are_level_with_both_spectra_in_view_and_no_choice_clipped(visit, lecture):
    page = visit(SMALL_LINK, 1366, HEIGHT)
    if lecture:
        page.get_by_text("Lecture mode").click()
        settle(page)
    for label, names in (
        ("Preset", PRESETS),
        ("Mask", [kind.label for kind in MASKS.values()]),
        ("Lifting", LIFTING_NAMES.values()),
    ):
        assert choice(page, label).evaluate(TOO_WIDE, list(names)) == []
    for design in (name for name in METHODS if not (Method(name).needs_earlier or Method(name).in_studies_only)):
        box, address = choice(page, "Second method"), page.url
        box.fill(METHOD_NAMES[design])
        page.get_by_role("option", name=METHOD_NAMES[design]).wait_for()
        assert page.locator("[role=option] div").evaluate_all(CLIPPED) == []
        page.get_by_role("option", name=METHOD_NAMES[design]).click()
        page.wait_for_url(lambda url, address=address: url != address)
        settle(page)
        require_level_and_in_view(page, design)
        assert box.evaluate(TOO_WIDE, [METHOD_NAMES[design]]) == []
        assert design != "profile" or choice(page, "Profile").evaluate(TOO_WIDE, list(PROFILE_NAMES.values())) == []


def test_a_verdict_of_two_lines_leaves_the_methods_level(visit):
    page = visit(link(PRESETS["Measured: guitar"].scenario), 1366, HEIGHT)
    page.get_by_text("Lecture mode").click()
    settle(page)
    heights = [page.locator(".st-key-level p").nth(number).bounding_box()["height"] for number in (0, 1)]
    assert max(heights) > 50
    require_level_and_in_view(page, "guitar")


@pytest.mark.parametrize("path", ["Lessons?lesson=noise", f"Guarantees{SMALL_LINK}"])
def test_on_a_phone_equations_keep_their_size_and_text_scrolls_behind_the_icons(visit, path):
    page = visit(path, 390, 800)
    assert page.locator(".katex-display, .katex-display > .katex").evaluate_all(CLIPPED) == []
    assert page.locator(".katex-display > .katex").evaluate("math => parseFloat(getComputedStyle(math).fontSize)") >= 15
    header = {"x": 0, "y": 0, "width": 390, "height": 36}
    before = page.screenshot(clip=header)
    page.get_by_test_id("stMain").evaluate("main => main.scrollBy(0, 230)")
    assert page.screenshot(clip=header) == before
