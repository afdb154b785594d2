"""The pages on a projector and on a phone."""

import pytest
from playwright.sync_api import expect

from benchmarks.harness import finish, settle
from tests.browser.charts import SMALL_LINK, chart, choose_variant
from wli.lessons.course import LESSONS
from wli.lifting import STRUCTURES
from wli.scenario.presets import PRESETS
from wli.trials.masks import MASKS
from wli.trials.method import METHODS, Method
from wli.ui.lessons import course

TOO_WIDE = """(box, names) => {
    const style = getComputedStyle(box), pen = document.createElement("canvas").getContext("2d");
    pen.font = style.font;
    const room = box.clientWidth - parseFloat(style.paddingLeft) - parseFloat(style.paddingRight);
    return names.filter(name => pen.measureText(name).width > room);
}"""
CLIPPED = "parts => parts.filter(part => part.scrollWidth > part.clientWidth + 1).map(part => part.textContent)"
LABELS = ".wli-title, .wli-hint, .wli-slider label, [data-testid=stWidgetLabel] p, .stButton p"
HEIGHT = 768


def choice(page, label):
    return page.get_by_role("combobox", name=label, exact=True).last


def require_alike_and_in_view(page, case, height=HEIGHT):
    for name in ("weights", "scores", "singular", "spectrum"):
        first, second = (chart(page, f"{slot} {name}").bounding_box() for slot in ("first", "second"))
        assert (first["x"], first["height"]) == pytest.approx((second["x"], second["height"]), abs=2), case
        assert 100 < second["height"] <= height - second["y"], case


@pytest.mark.parametrize("lecture", [False, True])
@pytest.mark.slow(keep_one_in=2)
def test_for_every_design_the_methods_are_alike_with_both_spectra_in_view_and_no_choice_clipped(visit, lecture):
    page = visit(SMALL_LINK, 1366, HEIGHT)
    if lecture:
        page.get_by_text("Lecture mode").click()
        settle(page)
    for label, names in (
        ("Preset", PRESETS),
        ("Mask", [kind.family or kind.label for kind in MASKS.values()]),
        ("Lifting", [structure.label for structure in STRUCTURES.values()]),
    ):
        assert choice(page, label).evaluate(TOO_WIDE, list(names)) == []
    for design in (name for name in METHODS if not (Method(name).needs_earlier or Method(name).in_studies_only)):
        box, address, kind = choice(page, "Second method"), page.url, METHODS[design]
        box.click()
        page.get_by_role("option", name=(entry := kind.family or kind.label)).wait_for()
        assert page.locator("[role=option] div").evaluate_all(CLIPPED) == []
        page.get_by_role("option", name=entry).click()
        if kind.family:
            settle(page)
            choose_variant(page, "second", kind.label)
        page.wait_for_url(lambda url, address=address: url != address)
        settle(page)
        require_alike_and_in_view(page, design)
        assert box.evaluate(TOO_WIDE, [kind.label]) == []


def test_the_first_screen_runs_from_weights_to_spectra_with_nothing_wrapped_cut_or_below_the_fold(visit):
    finish(page := visit("", 1280, 800))
    require_alike_and_in_view(page, "opening", 800)
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollHeight - main.clientHeight") <= 1
    for row in ("navigation", "heading", "method-first", "method-second", "legend-shared"):
        assert page.locator(f".st-key-{row}").bounding_box()["height"] < (30 if row == "legend-shared" else 70), row
    assert page.locator(LABELS).evaluate_all(CLIPPED) == []
    expect(page.locator(".st-key-words-sentence")).to_contain_text("scores from 56 to 34")
    page.get_by_role("slider", name="Strength").press("Home")
    expect(page.locator(".st-key-words-sentence")).to_contain_text("alike", timeout=60_000)


@pytest.mark.slow
def test_phase_transition_cuts_no_title_and_no_table_on_a_laptop(visit):
    assert (
        visit("Phase_transition", 1280, 800).locator(f"{LABELS}, [data-testid=stTable] > div").evaluate_all(CLIPPED)
        == []
    )


def lessons_on(page):
    """Open each lesson and challenge in turn."""
    for name in course.NAMES:
        yield name
        if name != course.NAMES[-1]:
            page.get_by_role("button", name="Next").first.click()
            page.locator("h1", has_text=course.TITLES[course.after(name)]).wait_for()
            settle(page)


def test_in_a_lecture_the_question_its_controls_and_its_charts_are_on_screen_together(visit):
    guesses = "~".join(f"{name}-guess_0" for name in LESSONS)
    page = visit(f"Lessons?lecture=1&k={guesses}", 1366, HEIGHT)
    for name in lessons_on(page):
        parts = page.locator(".st-key-lesson-question :is(.stRadio, .stButton), .st-key-lesson-controls, .wli-chart")
        boxes = parts.evaluate_all("parts => parts.map(part => part.getBoundingClientRect().toJSON())")
        assert len(boxes) >= (5 if name in LESSONS else 2), name
        assert [box for box in boxes if box["top"] < 0 or box["bottom"] > HEIGHT] == [], name
        assert page.get_by_test_id("stMain").locator(LABELS).evaluate_all(CLIPPED) == [], name


def require_legible(page, case):
    assert min(frame.bounding_box()["height"] for frame in page.locator(".wli-frame").all()) >= 140, case
    assert page.get_by_test_id("stMain").locator(LABELS).evaluate_all(CLIPPED) == [], case
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth - main.clientWidth") <= 1, case


def test_on_a_phone_no_chart_is_low_and_no_label_is_cut(visit):
    for path in ("", "Weights", "Scan"):
        require_legible(visit(path, 390, 800), path)


@pytest.mark.parametrize("path", ["Lessons?lesson=noise", f"Guarantees{SMALL_LINK}"])
def test_on_a_phone_equations_keep_their_size_and_text_scrolls_behind_the_icons(visit, path):
    page = visit(path, 390, 800)
    assert page.locator(".katex-display, .katex-display > .katex").evaluate_all(CLIPPED) == []
    assert page.locator(".katex-display > .katex").evaluate("math => parseFloat(getComputedStyle(math).fontSize)") >= 15
    header = {"x": 0, "y": 0, "width": 390, "height": 36}
    before = page.screenshot(clip=header)
    page.get_by_test_id("stMain").evaluate("main => main.scrollBy(0, 230)")
    assert page.screenshot(clip=header) == before
