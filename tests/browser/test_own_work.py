"""What a user has made stays, or goes with a word."""

import numpy as np
import pytest
from playwright.sync_api import expect

from benchmarks.harness import finish, settle
from tests.browser.charts import (
    SMALL,
    SMALL_LINK,
    Mouse,
    choose,
    click,
    link,
    linked,
    place,
    point,
    press,
    trace,
    type_over,
)
from tests.browser.test_your_data import upload
from wli.base.parameters import changed
from wli.trials.designs import Band
from wli.trials.experiment import experiment_of
from wli.trials.masks import Gap
from wli.trials.trial import Component

TYPED = changed(SMALL, {"trial.signal.components": (Component(0.3, 2.0),)})


def warning(page, words):
    return expect(page.get_by_role("alert").filter(has_text=words))


def type_formula(page, text):
    (box := page.get_by_role("textbox", name="Formula")).fill(text)
    box.press("Enter")
    settle(page)


def drag(page, name, start, stop):
    (mouse := Mouse(page)).press(place(page, name, *start))
    mouse.move(place(page, name, *stop))
    mouse.lift()
    settle(page)


@pytest.mark.slow
def test_a_table_that_was_only_a_copy_follows_the_mixture_and_a_typed_one_comes_back_with_a_word(visit):
    page = visit(SMALL_LINK)
    for source in ("Table of components", "Random mixture"):
        choose(page, "Signal", source)
    page.get_by_role("slider", name="Tones K").press("ArrowRight")
    settle(page)
    choose(page, "Signal", "Table of components")
    assert len(linked(page).trial.signal.components) == 3
    choose(page := visit(link(TYPED)), "Signal", "Table of components")
    warning(page, "your earlier table of components").to_be_visible()


def test_a_drag_says_that_it_replaces_a_typed_table_and_undo_brings_that_back(visit):
    page = visit(link(TYPED))
    drag(page, "first spectrum", point(page, "first spectrum", "true", 0), (0.45, 1.0))
    warning(page, "replaced your table of components").to_be_visible()
    press(page, "Undo")
    assert linked(page) == TYPED


def test_a_brush_stroke_adds_to_stored_bands(visit):
    page = visit("Weights" + link(changed(SMALL, {"second.bands": (Band(-0.4, -0.3),)})))
    drag(page, "prices price", (0.102, 0.5), (0.198, 0.5))
    assert linked(page).second["bands"] == (Band(-0.4, -0.3), Band(0.1, 0.2))


@pytest.mark.slow
def test_ones_own_record_outlasts_a_lesson_goes_with_open_another_and_is_missed_after_a_reload(visit):
    def go_to(name):
        page.get_by_role("link", name=name, exact=True).click()
        page.locator("h1", has_text=name).wait_for()
        settle(page)

    def bring():
        upload(page, "mine.csv", "".join(f"{value:.4f}\n" for value in np.cos(0.7 * np.arange(24))).encode())
        press(page, "Open in the workbench")
        page.get_by_text("The record at ").wait_for()

    page = visit("Your_data")
    bring()
    go_to("Lessons")
    press(page, "Open in the workbench")
    warning(page, "It is still there, under Signal").to_be_visible(timeout=60_000)
    choose(page, "Signal", "Your record")
    expect(page.get_by_text("mine.csv")).to_be_visible()
    go_to("Your data")
    press(page, "Open another")
    go_to("Workbench")
    page.get_by_role("combobox", name="Signal").click()
    assert ("Your record" in page.get_by_role("listbox").inner_text(), page.get_by_text("mine.csv").count()) == (
        False,
        0,
    )
    page.keyboard.press("Escape")
    go_to("Your data")
    bring()
    settle(page)
    page.reload()
    warning(page, "Your own record is kept out of the address").to_be_visible(timeout=60_000)
    go_to("Your data")
    warning(page, "held in memory only").to_be_visible()


@pytest.mark.parametrize("table", ["components", "gaps", "weights"])
@pytest.mark.slow(keep_one_in=3)
def test_values_typed_down_a_column_all_arrive(visit, table):
    scenario = changed(SMALL, {"trial.signal.source": "table", "second.design": "uniform"})
    if table == "gaps":
        gaps = tuple(Gap(start, 1) for start in (9, 11, 13))
        scenario = changed(SMALL, {"trial.sampling.kind": "gaps", "trial.sampling.gaps": gaps})
    page = visit(f"Weights{link(scenario)}&weights_view=Entry+by+entry" if table == "weights" else link(scenario))
    if table == "components":
        press(page, "Edit the table")
    page.context.new_cdp_session(page).send("Emulation.setCPUThrottlingRate", {"rate": 4})
    label, text, values = {
        "components": ("Freq.", ".25 .5\n2e-3 1\n0,125", (0.25, 0.002, 0.125)),
        "gaps": ("Start", "2 1\n4 1\n6 1", (2, 4, 6)),
        "weights": ("Left weight", "0 .25\n1 2e-3\n2 0,5", (0.25, 0.002, 0.5)),
    }[table]
    rows = text.splitlines() + [f"{n} 1" for n in range(3, (SMALL.trial.signal.size + 1) // 2) if table == "weights"]
    type_over(page, label, "\n".join(rows[:-1]), delay=0)
    page.keyboard.type(f"\n{rows[-1]}", delay=100)  # While the page redraws.
    page.keyboard.press("Control+Enter")
    settle(page)
    found = linked(page)
    assert (
        values
        == {
            "components": tuple(tone.frequency for tone in found.trial.signal.components),
            "gaps": tuple(gap.start for gap in found.trial.sampling["gaps"]),
            "weights": found.second["left"][:3],
        }[table]
    )


@pytest.mark.slow
def test_a_refused_formula_cannot_be_run_and_the_lesson_speaks_of_the_typed_one(visit):
    page = visit(link(changed(SMALL, {"second.design": "formula", "second.formula": "share**"})))
    expect(page.get_by_role("button", name="Run 100 times").first).to_be_disabled()
    page = visit("Lessons?lesson=design")
    type_formula(page, "1 + position")
    page.get_by_text("No: there is a best range").click()
    expect(page.get_by_text("Your formula has no p")).to_be_visible(timeout=60_000)
    type_formula(page, "share**")
    expect(page.locator(".st-key-lesson-reading").get_by_role("alert")).to_be_in_viewport()
    assert page.get_by_role("button", name="Test on new draws").count() == 0


@pytest.mark.parametrize(("slot", "width"), [("second", 1366), ("first", 1366), ("second", 700)])
@pytest.mark.slow(keep_one_in=3)
def test_the_reason_for_a_bad_formula_takes_the_place_of_the_verdict_and_no_chart_moves(visit, slot, width):
    page = visit(link(changed(SMALL, {f"{slot}.design": "formula"})), width)
    verdict, places = page.locator(f".st-key-words-{slot}"), "charts => charts.map(c => [c.offsetTop, c.offsetHeight])"
    boards = "boards => boards.map(board => Math.round(board.getBoundingClientRect().top))"

    def layout():
        verdict.evaluate("words => words.scrollIntoView({block: 'center'})")
        return page.locator(".wli-chart").evaluate_all(places), page.locator(".wli-board").evaluate_all(boards)[1:]

    before = layout()
    for formula, words in (("share.__class__.<b>x", "cannot be read"), ("a_long_name_" * 4, "tanh, min, max.")):
        type_formula(page, formula)
        expect(verdict.get_by_role("alert")).to_contain_text(words)
        assert layout() == before
        expect(verdict.get_by_role("alert").locator("> span")).to_be_in_viewport(ratio=1)
    type_formula(page, "1 + p*share")
    expect(verdict).to_contain_text("Recovered")


def test_a_pin_goes_with_a_word_when_the_record_changes(visit):
    page = visit(SMALL_LINK)
    press(page, "Pin")
    assert trace(page, "record samples", "pinned")
    press(page, "Draw again")
    warning(page, "The pin was dropped").to_be_visible()
    assert (linked(page).pinned, page.get_by_role("button", name="pinned").count()) == (None, 0)


def test_raising_n_after_hiding_samples_by_hand_keeps_the_share_and_those_samples(visit):
    page = visit(SMALL_LINK)
    click(page, "record samples", *point(page, "record samples", "kept", 0))
    before = experiment_of(linked(page).trial).observed
    for _ in range(5):
        page.get_by_role("slider", name="Length N").press("ArrowRight")
    finish(page)
    after = experiment_of(linked(page).trial).observed
    assert (after.size, after[:15].tolist()) == (20, before.tolist())
    assert after.sum() == pytest.approx(before.mean() * 20, abs=1)
