"""The "Your data" page, its figures and its report."""

import io
import runpy
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import soundfile
from numpy.testing import assert_allclose, assert_array_equal
from streamlit.testing.v1 import AppTest

import wli
from tests.ui.driving import charts, name_of, named, stored
from wli.base.parameters import changed
from wli.figures import records as figures
from wli.figures.html_report import html_report
from wli.report import exports
from wli.report.analysis import Analysis
from wli.scenario.presets import OPENING
from wli.trials.experiment import experiment_of
from wli.ui.your_data import work

STEPS = np.arange(64)
MISSING = np.isin(STEPS, [3, 11, 12, 13, 29, 40, 47, 55])
TRUTH = 2 * np.cos(2 * np.pi * 0.1 * STEPS + 0.3) + np.cos(2 * np.pi * 0.27 * STEPS)
GAUGE = "time (s),level\n" + "".join(f"{step / 2},{TRUTH[step]}\n" for step in STEPS[~MISSING])


@pytest.fixture
def visit(root):
    def open_page(content=None, name="gauge.csv"):
        page = AppTest.from_file(root / "app.py", default_timeout=60).switch_page("pages/7_Your_data.py").run()
        if content is not None:
            content = content.encode() if isinstance(content, str) else content
            page.file_uploader(key="data-upload").set_value((name, content, "text/plain")).run()
        assert not page.exception
        return page

    return open_page


def press(page, label):
    next(button for button in page.button if button.label == label).click().run()
    assert not page.exception


def words(elements):
    return " ".join(element.value for element in elements).replace("\\", "").replace("\u2060", "")


def column(page, heading):
    table = page.table[0].value.rename(columns=lambda name: name.replace("\\", ""))
    return [float(cell.replace("\\", "").split()[0]) for cell in table[heading]]


def test_an_upload_is_described_and_analysed(visit):
    page = visit(GAUGE)
    assert "64: 56 kept, 8 missing" in words(page.markdown)
    assert_allclose(column(page, "Frequency (Hz)"), [0.2, 0.54])
    assert page.success
    assert len(charts(page)) == 5


def test_the_fill_and_the_table_are_judged_apart(visit):
    noisy = TRUTH + 0.6 * np.random.default_rng(0).standard_normal(64)
    page = visit("\n".join(map(str, np.where(MISSING, np.nan, noisy))))
    assert "The fill is not reliable" in words(page.warning)
    assert "table of lines passed" in words(page.success)


def test_a_test_hides_other_samples_at_each_press_and_is_forgotten_after_a_change(visit):
    page, hidden = visit(GAUGE), []
    for label in ("Test it", "Test it again"):
        press(page, label)
        holdout = page.session_state["your-data"]._results["holdout"][1]
        hidden.append(holdout.hidden)
        assert not (holdout.hidden & MISSING).any()
        assert np.isnan(holdout.trial.series.samples[holdout.hidden]).all()
        assert holdout.ranking["recover"].error < 1e-6 < 0.1 < holdout.ranking["straight lines"].error
        assert "Straight lines" in words(page.markdown)
    assert (hidden[0] != hidden[1]).any()
    named(page.number_input, "data-stop").set_value(9).run()
    assert "Straight lines" not in words(page.markdown)
    press(page, "Test it")
    assert "samples to spare" in words(page.error)


@pytest.mark.parametrize("method", ["straight lines", "mask"])
def test_one_click_takes_a_fill_to_the_chart_the_downloads_and_the_script(visit, monkeypatch, method):
    drawn, charts = [], figures.record_charts
    monkeypatch.setattr(figures, "record_charts", lambda series, *more: drawn.append(more) or charts(series, *more))
    page = visit(GAUGE)
    press(page, "Test it")
    page.button(f"data-fill-{method.replace(' ', '-')}").click().run()
    analysis, names = drawn[-1][0], {}
    exec(page.code[-1].value.replace(page.session_state["your-data"].expression, repr(GAUGE)), names)
    assert analysis.filled == pytest.approx(names["filled"])
    assert (abs(analysis.filled - TRUTH).max() > 0.1) == (method == "straight lines")
    written = pd.read_csv(io.BytesIO(exports.record_csv(analysis)))
    assert written.iloc[:, 1].to_numpy() == pytest.approx(analysis.filled)
    assert written.signal_std.isna().all()
    assert "with no error band" in words(page.caption)
    named(page.number_input, "data-stop").set_value(50).run()
    assert drawn[-1][0].filled_by == "recover"


def test_the_band_is_drawn_about_the_filled_samples():
    noisy = np.where(MISSING, np.nan, TRUTH + 0.1 * np.random.default_rng(0).standard_normal(64))
    analysis = Analysis.of(wli.Series(noisy, 1.0, "sample", STEPS), {})
    band, found = figures.record_charts(analysis.series, analysis)["record"].traces[0], analysis.recovery
    for step in STEPS[MISSING]:
        assert_allclose(
            band["y"][band["x"] == step],
            found.signal[step] + np.array([1.96, -1.96]) * np.hypot(found.signal_std[step], found.noise),
        )


def test_another_visitor_sees_nothing_of_it(visit):
    assert "gauge.csv" in words(visit(GAUGE).markdown)
    assert "gauge" not in words(visit().markdown)


def test_pasted_text_and_the_snippet_that_repeats_it(visit, tmp_path):
    page = visit()
    page.text_area(key="data-paste").set_value(GAUGE)
    press(page, "Read the text")
    named(page.selectbox, "data-time_unit").set_value("min").run()
    named(page.text_input, "data-gaps").set_value("20:22, 33:34").run()
    (script := tmp_path / "repeat.py").write_text(page.code[0].value)
    repeated = runpy.run_path(script)
    assert repeated["series"].kept == 53
    assert_allclose(repeated["found"].lines.frequency, column(page, "Frequency (cycles/min)"))
    assert_allclose(repeated["found"].lines.frequency, [12, 32.4])


@pytest.mark.parametrize("title", ["Mauna Loa CO₂", "Polar motion", "MR spectroscopy", "Guitar harmonics"])
def test_every_example_opens_with_holes_and_a_snippet_that_reads_it(visit, monkeypatch, title):
    monkeypatch.setattr(work, "analysis_of", lambda *_: None)
    page = visit()
    press(page, title)
    document = page.session_state["your-data"]
    series = document.series()
    assert 0.7 * len(series.samples) < series.kept < len(series.samples)
    snippet = exports.python_snippet(Analysis(series, None), document.expression, document.options().changed())
    exec(snippet.partition("found =")[0], names := {})
    assert_array_equal(names["series"].samples, series.samples)


def test_a_doubt_is_asked_beside_its_control(visit):
    page = visit(GAUGE.replace("\n", ",1\n").replace("level,1", "level,depth"))
    assert "Set “Values” to one" in words(page.info)
    assert not page.table
    assert len(charts(page)) == 2
    press(page, "level")
    assert named(page.multiselect, "data-values").value == ["level"]
    assert_allclose(column(page, "Amplitude"), [2, 1])


def test_a_bad_option_removes_the_result_and_can_be_mended(visit):
    page = visit(GAUGE)
    named(page.number_input, "data-start").set_value(500).run()
    assert "“First sample” must be between 0 and 63" in words(page.error)
    assert not page.table
    named(page.number_input, "data-start").set_value(4).run()
    assert "60: 53 kept" in words(page.markdown)


def test_a_scheduled_array_gives_angles(visit):
    sensors = [9, 0, 1, 4, 6, 13, 14, 17, 19, 22, 2, 11]
    page = visit("\n".join(str(np.exp(1j * np.pi * np.sin(np.radians(20)) * sensor)) for sensor in sensors))
    page.file_uploader(key="data-schedule").set_value(("s", "\n".join(map(str, sensors)).encode(), "text/plain")).run()
    named(page.number_input, "data-spacing").set_value(0.5).run()
    assert_allclose(column(page, "Angle (degrees)"), [20])
    assert f"schedule={sensors}" in page.code[0].value
    assert "ambiguous" not in words(page.markdown)
    named(page.number_input, "data-spacing").set_value(1.0).run()
    assert "every arrival angle is ambiguous" in words(page.markdown)


def test_audio_can_be_heard_damaged_and_repaired(visit):
    soundfile.write(clip := io.BytesIO(), np.where(MISSING, 0, TRUTH / 4), 8000, "DOUBLE", format="WAV")
    page = visit(clip.getvalue(), "clip.wav")
    named(page.text_input, "data-missing").set_value("0").run()
    assert len({player.proto.url for player in page.get("audio")}) == 2
    assert_allclose(column(page, "Frequency (Hz)"), [800, 2160])


def test_a_short_record_goes_to_the_workbench_and_is_there_on_return(visit):
    page = visit(GAUGE)
    named(page.number_input, "data-stop").set_value(40).run()
    press(page, "Open in the workbench")
    record = stored(page).trial.signal.record
    assert_array_equal(np.array(record.real_part, float), np.where(MISSING, np.nan, TRUTH)[:40])
    assert (stored(page).first.design, stored(page).second.design) == ("uniform", "auto")
    assert 0 < np.sum(~MISSING[:40]) - len(stored(page).trial.sampling["positions"]) < 10
    page.switch_page("pages/7_Your_data.py").run()
    assert named(page.number_input, "data-stop").value == 40


@pytest.mark.parametrize("layout", ["plane", "channels"])
def test_a_plane_or_channels_go_to_the_workbench(visit, layout):
    samples = np.where(MISSING, np.nan, wli.Mixture([(0.1, 0.2)], real=True).sample((4, 16)).ravel()).reshape(4, 16)
    np.save(content := io.BytesIO(), samples if layout == "plane" else samples.T)
    page = visit(content.getvalue(), "mine.npy")
    press(page, {"plane": "a plane", "channels": "channels in columns"}[layout])
    press(page, "Open in the workbench")
    experiment = experiment_of(stored(page).trial)
    assert_array_equal(experiment.truth, samples)
    assert (experiment.source.layout, len(charts(page))) == (layout, 11)
    assert 0 < np.sum(~MISSING) - experiment.observed.sum() < 16


def test_long_work_waits_to_be_asked_and_keeps_to_its_limits(visit, monkeypatch):
    monkeypatch.setattr(work, "AT_ONCE", 10)
    monkeypatch.setattr(work, "MAX_SAMPLES", 60)
    page = visit(GAUGE)
    assert "up to 60 samples" in words(page.error)
    for stop, seconds in ((60, -1), (59, -1), (58, 300)):  # More than the long jobs allowed at once.
        monkeypatch.setattr(work, "MAX_SECONDS", seconds)
        named(page.number_input, "data-stop").set_value(stop).run()
        assert not page.table
        press(page, "Recover")
        assert ("given up" in words(page.error), bool(page.table)) == (seconds < 0, seconds > 0)


@pytest.mark.parametrize(
    ("key", "choice", "refusal"),
    [
        ("layout", "channels", None),
        ("time", "none", None),
        ("time_unit", "ms", None),
        ("decimal", "point", None),
        ("damped", True, None),
        ("path", "completion", None),
        ("decimal", "comma", "is not a number"),
        ("delimiter", "semicolon", "No rows of numbers"),
    ],
)
def test_a_choice_of_columns_and_options_gives_its_result_or_its_refusal(visit, key, choice, refusal):
    page = visit(GAUGE)
    assert "data-lifting" not in [name_of(box) for box in page.selectbox]
    named(page.selectbox, f"data-{key}").set_value(choice).run()
    assert not page.exception
    assert (bool(page.table), bool(page.error)) == (not refusal, bool(refusal)), words(page.error)
    if refusal:
        assert refusal in words(page.error)
        assert named(page.selectbox, f"data-{key}").set_value(None).run().table


def test_names_stay_text_in_the_page_and_the_report(visit):
    name = "</script><img src=x> **b** [a](b)"
    content = GAUGE.replace("level", name)
    shown = " ".join(element.value for element in visit(content, "**c**.csv").markdown)
    assert r"\*\*b\*\* \[a\]\(b\)" in shown
    assert r"\*\*c\*\*" in shown
    report = html_report(Analysis.of(wli.read(content, name=name), {}), name).decode()
    assert "<img src=x" not in report
    assert "\\u003cimg" not in report.partition("<body>")[2]
    assert "&lt;/script&gt;&lt;img src=x&gt;" in report


def test_an_unreliable_result_does_not_look_like_an_answer():
    good = Analysis.of(wli.read(GAUGE), {})
    doubtful = replace(good, recovery=replace(good.recovery, signal_reliable=False))
    drawn = [figures.record_charts(good.series, analysis)["record"] for analysis in (good, doubtful)]
    assert ["not reliable" in chart.title for chart in drawn] == [False, True]
    assert drawn[0].traces[-1]["marker"]["color"] != drawn[1].traces[-1]["marker"]["color"]
    assert_allclose(drawn[0].traces[-1]["y"], TRUTH[MISSING], atol=1e-6)


def test_a_missing_complex_sample_is_missing_in_both_parts():
    series = wli.Series(np.where(MISSING, np.nan, np.exp(0.5j * STEPS)), 1.0, "sample", STEPS)
    for chart in figures.record_charts(series, Analysis.of(series, {})).values():
        drawn = {trace["name"]: trace["y"] for trace in chart.traces if trace["showlegend"]}
        assert list(drawn) == ["95% band", "kept", "filled"]
        assert (len(drawn["kept"]), len(drawn["filled"])) == (56, 8)


def test_thinning_keeps_peaks_and_gaps():
    values = np.random.default_rng(0).standard_normal(1_000_003)
    values[[17, 500_001, -1]] = 40, -50, 60
    values[200_000:210_000] = np.nan
    drawn = values[figures.thinned(values)]
    assert len(drawn) <= figures.MAX_POINTS
    assert {40, -50, 60} <= set(drawn)
    assert np.isnan(drawn).any()


def test_open_another_keeps_the_settings_that_undo_was_to_bring_back(visit):
    page, own = visit(GAUGE), changed(OPENING, {"trial.seed": 77})
    page.session_state["scenarios"] = {"": own}
    press(page, "Open in the workbench")
    page.switch_page("pages/7_Your_data.py").run()
    press(page, "Open another")
    steps = page.session_state["locals"]["", "history"]
    assert steps[-1].scenario == own
    assert all(step.scenario is None or step.scenario.trial.signal.record is None for step in steps)


def test_a_value_that_might_be_a_code_gets_a_button(visit):
    page = visit("\n".join(map(str, np.where(MISSING, 0, 1000 + TRUTH))))
    press(page, "missing samples")
    assert "The fill passed" in words(page.success)
