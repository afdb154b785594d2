"""A reload or a link restores what is on screen."""

from urllib.parse import parse_qs, urlparse

import numpy as np
import pytest
from playwright.sync_api import expect

from benchmarks.harness import finish, settle
from tests.browser.charts import SMALL, SMALL_LINK, choose, drawn, linked, press, shared_link, trace
from wli.base.parameters import changed
from wli.cli import main
from wli.experiments import store
from wli.lessons.challenges import CHALLENGES
from wli.scenario import codec, edits
from wli.scenario.model import Axis
from wli.scenario.scans import starts


def reloaded(page):
    page.reload()
    finish(page)
    return page


@pytest.mark.slow
def test_the_pin_and_lecture_mode_come_back(visit):
    page = visit(SMALL_LINK)
    press(page, "Pin")
    page.get_by_text("Lecture mode").click()
    settle(page)
    page.get_by_role("slider", name="Samples kept M").press("Home")
    settle(page)
    pinned, size = (
        trace(page, "record samples", "pinned"),
        page.evaluate("getComputedStyle(document.documentElement).fontSize"),
    )
    for again in (visit(shared_link(page)), reloaded(page)):
        assert trace(again, "record samples", "pinned") == pinned != trace(again, "record samples", "second fill")
        assert again.evaluate("getComputedStyle(document.documentElement).fontSize") == size == "19px"


@pytest.mark.slow
def test_a_study_page_comes_back_and_leaves_the_workbench_alone(visit):
    page = visit(f"Noise{SMALL_LINK}")
    page.get_by_text("Resolving two tones").click()
    settle(page)
    choose(page, "Methods", "1")
    page.get_by_role("spinbutton", name="How many").fill("2")
    page.keyboard.press("Enter")
    settle(page)
    page.get_by_role("slider", name="Samples kept M").press("ArrowLeft")
    finish(page)
    before = drawn(page)
    assert (drawn(reloaded(page)), linked(page)) == (before, SMALL)


def test_share_holds_the_open_tab_and_its_switch(visit):
    page = visit(f"Weights{SMALL_LINK}")
    page.get_by_role("tab", name="Scores").click()
    settle(page)
    page.get_by_text("From the truth", exact=True).click()
    settle(page)
    expect(visit(shared_link(page)).get_by_text("Leverage scores of the estimate")).to_be_visible()


@pytest.mark.slow
def test_an_example_comes_back_with_its_choices(visit):
    page = visit("Your_data")
    press(page, "MR spectroscopy")
    page.get_by_text("Logarithmic amplitude").click()
    settle(page)
    before = drawn(page)
    assert drawn(reloaded(page)) == before


@pytest.mark.slow
def test_predictions_ticks_and_solutions_survive_a_reload_elsewhere_and_one_challenge_is_handed_in(visit):
    start, slope = CHALLENGES["draw-weights"].start, np.linspace(1, 0.2, 30).round(2).tolist()
    won = codec.to_token(changed(start, edits.with_weights({"left": slope, "right": slope})))
    page = visit(f"Lessons{SMALL_LINK}&lesson=draw-weights&a={won}")
    page.get_by_text("Why the FFT fails on gaps").click()
    page.get_by_text("No: the holes act like noise").click()
    settle(page)
    page.get_by_role("link", name="Workbench").click()
    page.locator("h1", has_text="Workbench").wait_for()
    settle(page)
    reloaded(page).get_by_role("link", name="Lessons").click()
    expect(page.get_by_text("2 of 21 done")).to_be_visible(timeout=60_000)
    expect(page.get_by_role("radio", name="No: the holes act like noise")).to_be_checked()
    page.get_by_text("Challenge: draw the weights").click()
    expect(page.get_by_text("Won", exact=True)).to_be_visible(timeout=60_000)
    settle(page)
    handed_in = shared_link(page)
    assert parse_qs(urlparse(handed_in).query).keys() == {"lesson", "a-draw-weights"}
    expect(visit(handed_in).get_by_text("Won", exact=True)).to_be_visible()


@pytest.mark.slow
def test_a_sweep_is_saved_and_opened_again_by_the_page_and_the_command(visit, tmp_path, capsys):
    small = starts.TRANSITION["A small sweep of your own"].scenario
    changes = {"trial.signal.size": 15, "scan.across": Axis("kept", 6, 12, 3), "scan.up": Axis("tones", 1, 3, 3)}
    token = codec.to_token(changed(small, changes | {"scan.trials": 3, "trial.seed": 5}))
    finish(page := visit(f"Phase_transition?a-phase-transition-page={token}"))
    with page.expect_download() as download:
        page.get_by_role("button", name="Sweep file").first.click()
    download.value.save_as(path := tmp_path / "saved.jsonl")
    saved, command = (
        path.read_bytes(),
        "sweep --size 15 --kept 6:12:3 --tones 1:3 --methods uniform mask --seed 5 --jobs 1",
    )
    assert main([*command.split(), "--trials", "3", "--output", str(path)]) == 0
    assert main([*command.split(), "--trials", "3", "--output", str(tmp_path / "fresh.jsonl")]) == 0
    assert (path.read_bytes(), store.to_csv(store.load(path))) == (
        saved,
        store.to_csv(store.load(tmp_path / "fresh.jsonl")),
    )

    fresh = visit("Noise")
    press(fresh, "Open a sweep")
    fresh.locator("input[type=file]").set_input_files(path)
    fresh.get_by_text("These results come from your file").wait_for()
    settle(fresh)
    assert fresh.locator(".wli-polling").count() == 0
    assert fresh.get_by_text("Over all").inner_text() == page.get_by_text("Over all").inner_text()
