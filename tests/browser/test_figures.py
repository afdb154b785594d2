"""The workbench as one figure, and its samples as a file."""

import io

import numpy as np
import pytest
from PIL import Image

import wli
from benchmarks.harness import settle
from tests.browser.charts import in_plot, link, press, trace
from wli.base.parameters import changed
from wli.figures.composing import SHEETS
from wli.io.examples import EXAMPLES
from wli.scenario.presets import OPENING
from wli.trials.experiment import experiment_of

TEXTS = """svg => {
    const holder = document.body.appendChild(document.createElement("div"));
    holder.style.cssText = "position: fixed; left: 0; top: 0";
    holder.innerHTML = svg;
    const texts = [...holder.querySelectorAll("text")].filter(text => text.textContent).map(text => ({
        ...text.getBoundingClientRect().toJSON(), words: text.textContent, size: parseFloat(text.style.fontSize)
    }));
    holder.remove();
    return texts;
}"""


def saved(page, button):
    if not page.get_by_role("button", name=button).count():
        press(page, "Save")
    with page.expect_download() as download:
        page.get_by_role("button", name=button).first.click()
    settle(page)
    return download.value.suggested_filename, download.value.path().read_bytes()


def overlap(one, other):
    across = min(one["right"], other["right"]) - max(one["left"], other["left"])
    return min(across, min(one["bottom"], other["bottom"]) - max(one["top"], other["top"])) > 3


def require_legible(texts, sheet):
    outside = [t["words"] for t in texts if min(t["left"], sheet.width - t["right"], sheet.height - t["bottom"]) < -1]
    collisions = [(a["words"], b["words"]) for n, a in enumerate(texts) for b in texts[:n] if overlap(a, b)]
    assert (outside, collisions) == ([], [])


def inches_of(png):
    (image := Image.open(io.BytesIO(png))).load()
    assert image.info["dpi"] == pytest.approx((300, 300), abs=0.01)
    return image.width / 300, image.height / 300


def test_one_figure_holds_both_methods_and_its_text_is_legible_at_each_size(visit):
    scenario = changed(OPENING, {"second.design": "formula", "second.formula": "exp(2*p*share)"})
    for number, sheet in enumerate(SHEETS):
        page = visit(f"{link(scenario)}&k=sheet_{number}")
        name, svg = saved(page, "Figure as SVG")
        assert name.startswith("wli-uniform-vs-formula-")
        assert f'width="{sheet.width}" height="{sheet.height}"'.encode() in svg
        texts = page.evaluate(TEXTS, svg.decode())
        words = [text["words"] for text in texts]
        assert (words.count("Spectrum"), any("exp(2*p*share)" in text for text in words)) == (2, True)
        assert min(text["size"] for text in texts) * 72 / 96 >= 7.9
        require_legible(texts, sheet)
    assert inches_of(saved(page, "Figure as PNG")[1]) == pytest.approx((3.5, SHEETS[-1].height / 96), abs=0.01)
    samples = wli.read(saved(page, "The samples as CSV")[1]).samples
    assert np.array_equal(samples, experiment_of(scenario.trial).samples, equal_nan=True)


@pytest.mark.parametrize("example", ["co2-whole", "mr-spectroscopy", "polar-motion", "radar"])
@pytest.mark.slow(keep_one_in=4)
def test_no_labels_collide_in_one_column_for_a_measured_record(visit, example):
    record = {"source": "example", "example": example, "tolerance": 5.0, "spacing": EXAMPLES[example].spacing}
    changes = {f"trial.signal.{name}": value for name, value in record.items()}
    changes |= {"trial.sampling.kept": EXAMPLES[example].load().size // 2, "trial.sampling.kind": "uniform"}
    page = visit(f"{link(changed(OPENING, changes))}&k=sheet_2")
    require_legible(page.evaluate(TEXTS, saved(page, "Figure as SVG")[1].decode()), SHEETS[2])


def test_pinned_scores_stay_on_their_axis(visit):
    page = visit()
    press(page, "Pin")
    page.get_by_role("slider", name="Strength").press("Home")
    settle(page)
    assert (
        4.5
        < max(trace(page, "second scores", "pinned"))
        < in_plot(page, "second scores", "p => p.layout.yaxis.range[1]")
    )


def test_a_bad_scenario_file_gets_a_warning_that_can_be_seen(visit):
    page = visit()
    press(page, "Share")
    page.locator("input[type=file]").set_input_files({"name": "a.json", "mimeType": "text/json", "buffer": b"{"})
    page.get_by_text("The file was not opened").click(timeout=20_000)  # A click fails if anything covers it.
    assert page.get_by_test_id("stPopoverBody").count() == 0
