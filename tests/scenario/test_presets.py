"""Each preset shows what its story says."""

import numpy as np
import pytest

import wli
from wli.io.examples import EXAMPLES
from wli.lessons import antenna
from wli.lines.periodogram import fourier_amplitudes
from wli.scenario import codec
from wli.scenario.presets import DEFAULT, PRESETS, TWO_SOURCES, preset_of
from wli.trials import views
from wli.trials.experiment import experiment_of
from wli.trials.grading import grading_of
from wli.trials.method import Method
from wli.trials.outcome import outcome_of
from wli.trials.trial import Sampling, Signal, Trial


@pytest.mark.parametrize("name", PRESETS)
def test_a_preset_shows_what_it_says(name):
    scenario, _, recovered = PRESETS[name]
    assert codec.checked(scenario) == scenario
    grades = [
        grading_of(outcome_of(scenario.trial, m), experiment_of(scenario.trial)).grade
        for m in (scenario.first, scenario.second)
    ]
    assert grades == ["recovered" if success else "missed" for success in recovered]


@pytest.mark.parametrize("name", [name for name in PRESETS if name.startswith(("Measured", "Noisy"))])
def test_a_measured_or_noisy_preset_compares_two_weightings_and_the_second_fills_closer(name):
    scenario = PRESETS[name].scenario
    first, second = (outcome_of(scenario.trial, method) for method in (scenario.first, scenario.second))
    assert None not in (first.completion, second.completion)
    assert second.error < 0.8 * first.error


@pytest.mark.parametrize("name", [name for name, example in EXAMPLES.items() if example.tolerance])
@pytest.mark.slow(keep_one_in=4)
def test_a_whole_record_converges_at_the_pages_defaults(name):
    example = EXAMPLES[name]
    signal = Signal("example", example=name, tolerance=example.tolerance)
    trial = Trial(signal, Sampling(kept=round(example.load().size * 30 / 59)), DEFAULT.trial.seed)
    assert all(outcome_of(trial, method).converged for method in (DEFAULT.first, DEFAULT.second, Method("spectral")))


@pytest.mark.parametrize(("design", "within"), [("recover", 0.01), ("uniform", 0.02), ("spectral", 0.02)])
def test_polar_motion_with_seventy_percent_hidden(design, within):
    scenario = PRESETS["Measured: polar motion"].scenario
    experiment, lines = experiment_of(scenario.trial), outcome_of(scenario.trial, Method(design)).lines
    assert 1 - experiment.observed.mean() == pytest.approx(0.7, abs=0.005)
    strongest = views.strongest_lines(lines, experiment.source)[0]
    assert set(strongest) <= set(lines.frequency)
    assert sorted(1 / strongest[:2]) == pytest.approx([365.25, 433], rel=within)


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
