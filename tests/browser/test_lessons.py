"""The lessons on a phone, and the fullest of them on a projector."""

from contextlib import suppress

import pytest
from playwright.sync_api import TimeoutError as TimedOut

from benchmarks.harness import finish
from tests.browser.charts import chart, in_plot, press
from tests.browser.test_layout import lessons_on, require_legible
from wli.lessons.course import LESSONS
from wli.lessons.design import TEST

OUT_OF_VIEW = """selector => [...document.querySelectorAll(selector)].filter(part => {
    const { left, top, right, bottom } = part.getBoundingClientRect();
    const hits = [top + 2, bottom - 2].map(y => document.elementFromPoint((left + right) / 2, y));
    return bottom > innerHeight + 1 || !hits.every(hit => part.contains(hit));
}).map(part => part.textContent.slice(0, 40))"""
"""The parts of which the top or the bottom is off the screen, or behind something else."""
CONTROLS = ".st-key-lesson-controls :is(.wli-slider, .stButtonGroup, .stTextInput)"


def require_in_view(page, selector, case):
    assert page.locator(selector).count(), case
    with suppress(TimedOut):  # The page may still be scrolling.
        page.wait_for_function(f"selector => !({OUT_OF_VIEW})(selector).length", arg=selector, timeout=20_000)
        return
    assert page.evaluate(OUT_OF_VIEW, selector) == [], case


def scroll_to_the_end(page):
    page.get_by_test_id("stMain").evaluate("main => main.scrollTo(0, main.scrollHeight)")


def test_on_a_phone_a_prediction_brings_the_controls_and_the_answering_chart_into_view_even_in_lecture_mode(visit):
    page = visit("Lessons?lecture=1", 390, 700, has_touch=True)
    assert page.evaluate("getComputedStyle(document.documentElement).fontSize") == "15px"
    assert in_plot(page, "lesson fourier-0", "plot => plot.layout.font.size") == 12
    legends = (chart(page, f"lesson fourier-{n}").locator(".wli-legend button").all_inner_texts() for n in (0, 2))
    assert list(legends) == [["kept"], ["zero-filled", "true tones", "highest false peak"]]
    for name in lessons_on(page):
        require_legible(page, name)
        if name not in LESSONS:
            scroll_to_the_end(page)
            require_in_view(page, ".st-key-follows-verdict .stMarkdown p, .wli-chart:last-child", name)
            continue
        page.locator(".st-key-lesson-question .stRadio label").last.tap()
        page.get_by_role("button", name="Show me").wait_for()
        answering = f'[data-chart="{name}-{LESSONS[name].answering}"]'
        require_in_view(page, f"{CONTROLS}, {answering}, .st-key-lesson-question .stAlert", name)
        assert page.locator(".wli-chart").first.get_attribute("data-chart") == f"{name}-{LESSONS[name].answering}"
        scroll_to_the_end(page)
        require_in_view(page, f"{CONTROLS}, .wli-chart:last-child", name)
        page.touchscreen.tap(200, 690)  # As the finger that scrolls back up would.


@pytest.mark.parametrize("lecture", ["&lecture=1", ""])
@pytest.mark.slow(keep_one_in=2)
def test_the_lesson_on_design_fits_a_laptop_after_its_test(visit, lecture):
    page = visit(f"Lessons?lesson=design&k=design-0_2~design-guess_0{lecture}", 1366, 768)
    press(page, TEST)
    page.mouse.move(0, 0)
    finish(page)
    assert "Of 100 new draws" in page.locator(".st-key-lesson-trials").inner_text()
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollHeight - main.clientHeight") <= 1
    assert chart(page, "lesson design-2").bounding_box()["height"] > 150
