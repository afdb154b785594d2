import numpy as np
import pytest

from wli.base.parameters import changed
from wli.io.examples import EXAMPLES
from wli.lines.periodogram import fourier_amplitudes
from wli.scenario.presets import DEFAULT
from wli.trials.masks import MAX_SIZE
from wli.trials.outcome import outcome_of


@pytest.mark.parametrize("name", [name for name, example in EXAMPLES.items() if not example.layout])
def test_an_example_has_its_known_lines_in_its_units(name):
    example = EXAMPLES[name]
    signal = example.load()
    assert signal.size <= MAX_SIZE
    assert np.sum(~np.isfinite(signal)) == (59 if name == "co2-whole" else 0)
    # Differences take out a trend, but an array's mean is a source.
    frequencies, heights = fourier_amplitudes(signal if example.spacing else np.diff(signal), example.dt)
    for _, frequency in example.known_lines:
        assert np.interp(frequency, frequencies, heights) > 5 * np.median(heights)


def test_the_zero_filled_spectrum_has_zeros_in_the_holes():
    samples = np.array([1 + 1j, np.nan, 1 + 1j, np.nan]) - (1 + 1j)
    assert not fourier_amplitudes(samples)[1].any()


def test_the_view_changes_no_sample_and_no_answer():
    plain, viewed = (changed(DEFAULT.trial, {"signal.spacing": spacing}) for spacing in (None, 0.8))
    assert np.array_equal(*(outcome_of(trial, DEFAULT.second).signal for trial in (plain, viewed)))
