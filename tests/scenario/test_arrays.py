"""A record as a row of sensors."""

import numpy as np
import pytest

import wli
from benchmarks.angles import coarray_music
from wli.base.parameters import changed
from wli.figures.recovery import spectrum_chart
from wli.lessons import antenna
from wli.lines.periodogram import fourier_amplitudes
from wli.scenario.presets import DEFAULT, PRESETS, TWO_SOURCES, preset_of
from wli.trials.experiment import experiment_of
from wli.trials.outcome import outcome_of
from wli.trials.resolution import angle_bound, angle_error


def wave(angle, spacing, size=40):
    return np.exp(2j * np.pi * spacing * np.sin(np.radians(angle)) * np.arange(size))


@pytest.mark.parametrize(
    ("angle", "spacing", "found"), [(-41.0, 0.5, -41.0), (70.0, 0.25, 70.0), (90.0, 0.8, -14.4775)]
)
def test_the_angle_of_a_plane_wave(angle, spacing, found):
    assert wli.recover(wave(angle, spacing)).lines.angles(spacing) == pytest.approx([found], abs=1e-4)


def test_a_line_in_no_direction_has_no_angle_and_bad_input_is_refused():
    lines = wli.recover(wave(60, 0.5)).lines
    assert np.isnan(lines.angles(0.25)).all()
    with pytest.raises(wli.InputError, match="spacing"):
        lines.angles(0)
    with pytest.raises(wli.InputError, match="row of sensors"):
        wli.recover(np.outer(wave(10, 0.5, 8), wave(20, 0.5, 8)), layout="plane").lines.angles()


def test_the_bound_of_one_source_on_a_full_array_is_the_closed_form():
    source, noise = wli.Mixture([0.5 * np.sin(np.radians(30))]), 0.1
    expected = np.sqrt(6 * noise**2 / (20 * (20**2 - 1))) / (np.pi * np.cos(np.radians(30)))
    assert angle_bound(source, np.ones(20, bool), noise, 0.5) == pytest.approx(np.degrees(expected))


def test_the_error_in_angle_pairs_the_sources_and_counts_a_lost_one():
    true, found = (0.5 * np.sin(np.radians(angles)) for angles in ([10.0, 40.0], [44.0, 13.0]))
    assert angle_error(found, true, 0.5) == pytest.approx(np.sqrt((9 + 16) / 2))
    assert angle_error(found[:1], true, 0.5) == pytest.approx(np.sqrt((16 + 90**2) / 2))


def test_coarray_music_finds_one_source_exactly():
    snapshot = wli.sampling.hide(wave(25, 0.5, 30), wli.sampling.nested(30, 4))
    assert coarray_music(snapshot, 1) == pytest.approx([0.5 * np.sin(np.radians(25))], abs=1e-6)


def test_the_view_changes_no_sample_and_no_answer():
    plain, viewed = (changed(DEFAULT.trial, {"signal.spacing": spacing}) for spacing in (None, 0.8))
    assert np.array_equal(*(outcome_of(trial, DEFAULT.second).signal for trial in (plain, viewed)))


def test_above_half_a_wavelength_the_chart_rings_each_angle_that_gives_the_same_samples():
    experiment = experiment_of(changed(TWO_SOURCES.trial, {"signal.spacing": 1.0}))
    x = {trace["name"]: trace["x"][~np.isnan(trace["x"])] for trace in spectrum_chart(experiment, None).traces}
    assert x["true"].size == x["fits as well"].size == 2
    for true, other in zip(x["true"], x["fits as well"], strict=True):
        assert (other < -60, np.allclose(wave(true, 1.0), wave(other, 1.0))) == (True, True)


def test_the_nested_array_resolves_what_its_beam_cannot_and_the_lesson_opens_it():
    frequency, beam = fourier_amplitudes(experiment_of(TWO_SOURCES.trial).samples)
    near = beam[np.abs(np.degrees(np.arcsin(2 * frequency)) - 10.5) < 1.5]
    assert np.sum((near[1:-1] > near[:-2]) & (near[1:-1] > near[2:])) == 1
    assert sorted(outcome_of(TWO_SOURCES.trial, TWO_SOURCES.second).lines.angles()) == pytest.approx([10, 11], abs=1e-3)
    assert preset_of(antenna.lesson.scene(1.0).scenario) == "Array: two close sources"


def test_the_radar_preset_places_its_two_reflectors():
    scenario = PRESETS["Measured: radar"].scenario
    assert (wli.example("radar").samples.shape, "Zheng" in wli.example("radar").notes[1]) == ((86,), True)
    assert sorted(outcome_of(scenario.trial, scenario.second).lines.angles()[:2]) == pytest.approx([-0.1, 7], abs=0.3)
