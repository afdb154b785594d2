"""Uploads, downloads and stopping, in Chromium."""

import io

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from benchmarks.harness import settle


def upload(page, name, content):
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    page.get_by_test_id("stMain").locator("input[type=file]").set_input_files(file)
    page.get_by_role("button", name="Open another").first.wait_for()
    settle(page)


def download(page, label, folder):
    with page.expect_download() as waiting:
        page.get_by_role("button", name=label).first.click()
    waiting.value.save_as(path := folder / waiting.value.suggested_filename)
    return path


def test_a_file_goes_in_and_its_filled_record_and_report_come_out(visit, tmp_path):
    truth = np.cos(0.7 * np.arange(60))
    missing = np.isin(np.arange(60), [5, 20, 21, 22, 41])
    name = "<b>level</b> :smile: www.x.example"
    table = pd.DataFrame({"t": np.arange(60), name: np.where(missing, np.nan, truth)})
    page = visit("Your_data", 1100, 700)
    upload(page, "gauge.csv", table.to_csv(index=False, sep=";", decimal=",").encode("utf-16"))
    assert f"{name} (real)" in page.get_by_test_id("stMain").inner_text().replace("\u2060", "")
    assert page.locator("a[href*=example]").count() == 0
    assert page.locator('[data-chart="record"] .ytitle').text_content() == name[:30]

    filled = pd.read_csv(download(page, "Filled record (CSV)", tmp_path))
    assert_array_equal(filled["filled"], missing)
    assert_allclose(filled[name], truth, atol=1e-6)

    report = download(page, "Report (HTML)", tmp_path)
    page.goto(report.as_uri())
    page.locator("#residual .main-svg").first.wait_for()
    assert page.locator("#record .ytitle").text_content() == name[:30]
    assert page.locator(".js-plotly-plot").count() == 5


@pytest.mark.slow
def test_long_work_can_be_stopped(visit):
    rng, times = np.random.default_rng(0), np.arange(60_000)
    samples = sum(np.cos(rate * times) for rate in rng.uniform(0, 3, 80)) + rng.standard_normal(times.size)
    np.save(file := io.BytesIO(), np.where(rng.random(times.size) < 0.5, np.nan, samples))
    page = visit("Your_data", 1100, 700)
    upload(page, "long.npy", file.getvalue())
    page.get_by_role("button", name="Recover", exact=True).first.click()
    page.get_by_role("progressbar").wait_for()
    page.locator(".wli-chart").wait_for(state="detached")  # Nothing old stays under the bar.
    page.get_by_test_id("stMain").get_by_role("button", name="Stop", exact=True).first.click()
    page.get_by_text("There is no result.").wait_for()
    settle(page)
    assert page.get_by_test_id("stDownloadButton").count() == 0
    assert page.get_by_role("progressbar").count() == 0


def test_a_column_name_full_of_html_stays_text_as_far_as_the_workbench(visit):
    name, unit = "<img src=x onerror=alert(1)>", "<a href=//x.example>s</a>"
    table = pd.DataFrame({name: np.where(np.arange(24) % 5 == 3, np.nan, np.cos(0.7 * np.arange(24)))})
    page, alerts = visit("Your_data"), []
    page.on("dialog", lambda dialog: alerts.append(dialog))
    upload(page, "<b>.csv", table.to_csv(index=False, na_rep="NaN").encode())
    page.get_by_text("Step and units").click()
    page.get_by_role("combobox", name="Time unit").fill(unit)
    page.keyboard.press("Enter")
    page.locator(".xtitle", has_text=unit).first.wait_for()
    assert page.locator('[data-chart="record"] .ytitle').text_content() == name
    page.get_by_role("button", name="Open in the workbench").first.click()
    page.locator('[data-chart="samples"] .xtitle', has_text=unit).first.wait_for()
    assert (page.locator(".stApp img, .wli-board a, .wli-board b").count(), alerts) == (0, [])
