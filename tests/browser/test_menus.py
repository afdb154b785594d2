"""The headings of the open lists, by keyboard and by finger."""

import pytest
from playwright.sync_api import expect

from benchmarks.harness import settle
from tests.browser.charts import linked

HEADINGS = """options => options.map(option => [getComputedStyle(option, "::before").content, option.textContent])
    .filter(([heading]) => heading !== "none").map(([heading, name]) => [heading.split('"')[1], name])"""


def headings(page):
    """Each with the option below it."""
    page.get_by_role("option").first.wait_for()
    return dict(page.get_by_role("option").evaluate_all(HEADINGS))


def test_keys_pass_over_the_headings_and_typing_keeps_them_true(visit):
    page = visit("?stopped=1")
    box = page.get_by_role("combobox", name="Mask", exact=True)
    box.click()
    assert headings(page) == {"At random": "Uniform random", "In a pattern": "Gaps", "By hand": "Chosen positions"}
    expect(page.get_by_role("option", name="Gaps", exact=True)).to_be_visible()
    for key in ("ArrowDown",) * 4 + ("Enter",):
        page.keyboard.press(key, delay=100)
    settle(page)
    assert linked(page).trial.sampling.kind == "one-gap"
    box.fill("nested")
    expect(page.get_by_role("option")).to_have_count(1)
    assert headings(page) == {"In a pattern": "Nested array"}


@pytest.mark.slow
def test_on_a_phone_a_list_stays_in_the_window_and_a_heading_chooses_nothing(visit):
    page = visit("Scan?stopped=1", 390, 600, has_touch=True)
    page.get_by_role("combobox", name="Second method", exact=True).tap()
    assert list(headings(page)) == ["Diagonal", "Beyond the diagonal", "From you", "Other methods"]
    # On a touch screen, a list stays invisible for a moment, in case a keyboard comes up.
    expect(page.get_by_test_id("stSelectboxVirtualDropdown")).to_have_css("opacity", "1")
    frame = page.get_by_role("listbox").bounding_box()
    assert 0 <= frame["y"] <= 600 - frame["height"]
    (option := page.get_by_role("option", name="Adaptive weights", exact=True)).scroll_into_view_if_needed()
    page.touchscreen.tap(option.bounding_box()["x"] + 50, option.bounding_box()["y"] + 4)
    page.wait_for_timeout(300)
    expect(option).to_have_attribute("aria-selected", "false")
    option.tap()
    settle(page)
    assert linked(page).second.design == "adaptive"
