"""Advice, schedules and arrays, on the pages."""

import numpy as np
import pytest
from playwright.sync_api import expect

import wli
from benchmarks.harness import finish, settle
from tests.browser.charts import Mouse, click, in_plot, link, linked, place, point, press, type_over
from wli.base.parameters import changed
from wli.scenario.presets import DEFAULT, TWO_SOURCES, sources_at
from wli.scenario.scans.starts import PLANNING
from wli.trials.experiment import experiment_of


def test_the_advised_sample_is_marked_and_measured(visit):
    scenario = changed(DEFAULT, {"second.design": "uniform"})
    page = visit(f"Guarantees{link(scenario)}&guarantee=Where+to+measure+next&k=to-add_1")
    (advised,) = wli.next_samples(experiment_of(scenario.trial).samples)
    assert point(page, "where-next next", "measure next", 0)[0] == advised
    assert (
        point(page, "where-next rates", "with advice", 0)[1] > 0.2 + point(page, "where-next rates", "by chance", 0)[1]
    )
    press(page, "Measure them")
    assert experiment_of(linked(page).trial).observed[advised]


def test_the_best_schedule_downloads_as_positions_and_a_click_takes_a_mask(visit):
    small = {"trial.signal.size": 24, "trial.sampling.kept": 10, "trial.signal.count": 2, "scan.trials": 4}
    finish(page := visit("Scan" + link(changed(PLANNING["Plan a schedule"].scenario, small))))
    expect(page.locator(".st-key-scan-words")).to_contain_text("it is a tie")
    with page.expect_download() as download:
        page.get_by_role("button", name="Schedule").first.click()
    positions = list(map(int, download.value.path().read_text().splitlines()))
    assert (len(positions), positions) == (10, in_plot(page, "schedule schedule", "p => Array.from(p._fullData[1].x)"))
    click(page, "scan rate", 1, 0.5)
    assert linked(page).trial.sampling.kind == "thinning"


def test_sources_are_dragged_and_typed_and_sectors_brushed_in_degrees(visit):
    apart = {"trial.signal.components": sources_at(10.0, 30.0), "second.design": "bands"}
    page = visit(link(changed(TWO_SOURCES, apart)))
    for words in ("2 sources at 14 of 59 sensors", "Beam pattern", "sparse array's beam", "Known: 10.00°, 30.00°"):
        expect(page.get_by_test_id("stMain")).to_contain_text(words)
    for name, start, stop in (("first spectrum", (30, 1), (22, 1)), ("second weights", (5, 0.5), (15, 0.5))):
        Mouse(page).press(place(page, name, *start))
        Mouse(page).move(place(page, name, *stop))
        page.mouse.up()
        settle(page)
    (band,), tones = linked(page).second["bands"], linked(page).trial.signal.components
    assert np.degrees(np.arcsin(2 * np.array([tones[1].frequency, band.low, band.high]))) == pytest.approx(
        [22, 5, 15], abs=0.7
    )
    press(page, "Edit the table")
    type_over(page, "Angle", "-20\n25")
    settle(page)
    typed = [tone.frequency for tone in linked(page).trial.signal.components]
    assert typed == pytest.approx(np.sin(np.radians([-20, 25])) / 2)
