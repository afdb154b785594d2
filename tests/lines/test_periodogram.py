import numpy as np
import pytest
from numpy.testing import assert_allclose

from wli import Mixture, sampling
from wli.lines.periodogram import fourier_amplitudes, plane_spectrum, zero_filled_peaks


@pytest.mark.parametrize("dtype", [float, complex])
@pytest.mark.parametrize("jitter", [0.0, 0.3])
def test_the_heights_are_the_sums_of_the_definition(dtype, jitter):
    rng, kept = np.random.default_rng(0), sampling.uniform(80, 50, 1)
    record, times = sampling.add_noise(np.zeros(80, dtype), 1.0, 2), 0.5 * (np.arange(80) + jitter * rng.random(80))
    frequencies, heights = fourier_amplitudes(sampling.hide(record, kept), 0.5, times if jitter else None)
    sums = np.exp(-2j * np.pi * np.outer(frequencies, times[kept])) @ record[kept]
    assert_allclose(heights, (2 if dtype is float else 1) * np.abs(sums) / 50, atol=5e-3 if jitter else 1e-12)
    assert np.abs(frequencies).max() == pytest.approx(1)


@pytest.mark.parametrize("scale", [1e-200, 3.0, 1e200])
def test_a_lone_tone_shows_its_amplitude_in_every_layout(scale):
    line = sampling.hide(scale * Mixture([-0.2]).sample(50), sampling.uniform(50, 30, 0))
    for record in (line, np.array([line, 1j * line])):
        frequencies, heights = fourier_amplitudes(record)
        assert (frequencies[heights.argmax()], heights.max() / scale) == pytest.approx((-0.2, 1), rel=0.01)
    assert zero_filled_peaks(line)[0] == pytest.approx(-0.2)
    for most in (256, 20):
        down, across, heights = plane_spectrum(scale * Mixture([[0.1, -0.3]]).sample((20, 30)), most)
        row, column = np.unravel_index(heights.argmax(), heights.shape)
        assert_allclose((down[row], across[column], heights.max() / scale), (0.1, -0.3, 1), atol=0.03)
