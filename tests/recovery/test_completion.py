"""The two solvers against the Gaussian conditional written out, and the windows that carry them along a record."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import toeplitz
from scipy.signal import lfilter

import wli
from wli import sampling, stationary
from wli.holdout import hold_out
from wli.lines.constants import LONGEST_GAP
from wli.recovery import autoregressive
from wli.recovery.windows import completed, windows
from wli.sampling import add_noise, runs
from wli.signals import Mixture, relative_error


def coloured(size, dtype, seed):
    return lfilter([1], [1, -0.6 - 0.5j * (dtype is complex)], add_noise(np.zeros(size, dtype), 1.0, seed))


@pytest.mark.parametrize("dtype", [float, complex])
@pytest.mark.parametrize("kept_count", [60, 170])
def test_the_process_is_universal_kriging(dtype, kept_count):
    size, record = 200, coloured(200, dtype, 0)
    observed, line = sampling.uniform(size, kept_count, 0), np.vander(np.linspace(-1, 1, size), 2)
    kept, holes = np.flatnonzero(observed), np.flatnonzero(~observed)
    power = 1.1 + np.cos(np.pi * np.arange(2 * size) / size - (dtype is complex))
    process = stationary.Process(record[kept], kept, line)
    process.use(power)

    waves = np.exp(1j * np.pi * np.outer(np.arange(size), np.arange(2 * size)) / size)
    covariance = waves * power @ waves.conj().T
    bordered = np.block([[covariance[np.ix_(kept, kept)], line[kept]], [line[kept].T, np.zeros((2, 2))]])
    cross = np.hstack([covariance[np.ix_(holes, kept)], line[holes]])
    weighted = np.linalg.solve(bordered, np.append(record[kept], [0, 0]))
    scale = np.vdot(record[kept], weighted[:-2]).real / (kept.size - 2)
    variance = covariance[0, 0] - (cross @ np.linalg.solve(bordered, cross.conj().T)).diagonal()
    assert_allclose(process.at(holes)[0], cross @ weighted, atol=1e-7)
    assert_allclose(process.at(holes)[1], scale * variance.real, rtol=1e-7)


@pytest.mark.parametrize("dtype", [float, complex])
def test_the_quick_inverse(dtype):
    record, kept = coloured(40, dtype, 1), np.flatnonzero(sampling.uniform(40, 30, 0))
    correlation = np.correlate(record, record, "full")[39:]
    expected = np.linalg.inv(toeplitz(correlation)[np.ix_(kept, kept)])
    assert_allclose(stationary.toeplitz_inverse_on(correlation, kept), expected, atol=1e-10)


@pytest.mark.parametrize("dtype", [float, complex])
@pytest.mark.parametrize("holes", [[0, 1, 4, 20, 21, 30, 55, 59], [25, 26, 27, 28]])
def test_the_precision_is_the_inverse_covariance_of_the_autoregression(dtype, holes):
    record, holes = coloured(60, dtype, 2), np.array(holes)
    filters = autoregressive.whitening_filters(record, np.ones(60), [3, 5, 8])
    spectra = [1 / np.abs(np.fft.fft(taps, 4096)) ** 2 for taps in filters]
    precision = sum(np.linalg.inv(toeplitz(np.fft.ifft(spectrum)[:60])) for spectrum in spectra)
    covariance = np.linalg.inv(precision[np.ix_(holes, holes)])
    found = autoregressive.Precision(filters, 60, holes)
    assert_allclose(found.correction(record)[0], -covariance @ (precision @ record)[holes], atol=1e-8)
    assert_allclose(found.variance(), covariance.diagonal().real)
    assert_allclose(np.fft.ifft(spectra[0])[:4] / 3, np.correlate(record, record, "full")[59:63] / 60, atol=1e-8)


@pytest.mark.parametrize("share", [0.2, 0.7, 0.98])
def test_windows_cover_each_gap_within_reach_once_and_whole(share):
    far = ~sampling.gaps(40_000, [(20_000, LONGEST_GAP + 1)])
    missing = ~sampling.bernoulli(40_000, share, 0) | ~sampling.gaps(40_000, [(5000, 3000)]) | far
    missing[[19_999, 20_001 + LONGEST_GAP]] = False
    covered = np.zeros(40_000, int)
    for stretch, context, _ in windows(missing):
        covered[stretch] += 1
        assert context.start <= stretch.start < stretch.stop <= context.stop
        assert stretch.stop == 40_000 or not missing[stretch.stop]
    assert (covered[missing] == ~far[missing]).all()


@pytest.mark.parametrize("share", [0.5, 0.9])
def test_a_gliding_tone_is_completed_window_by_window(share):
    time = np.arange(6000)
    truth, observed = np.cos(0.3 * time + 4e-6 * time**2), sampling.bernoulli(time.size, share, 0)
    filled = completed(1, sampling.hide(truth, observed), ~observed).mean
    assert relative_error(filled[~observed], truth[~observed]) < 5e-3


def test_a_gap_out_of_reach_is_filled_from_the_lines():
    truth = Mixture(0.1, real=True).sample(LONGEST_GAP + 3000) + 0.05 * coloured(LONGEST_GAP + 3000, float, 0)
    found = wli.recover(sampling.hide(truth, sampling.gaps(truth.size, [(1500, LONGEST_GAP + 1), (500, 5)])))
    assert found.path == "completion"
    assert relative_error(found.signal, truth) < 0.1
    assert 0.9 < np.mean((np.abs(found.signal - truth) < 1.96 * found.signal_std)[1500:-1500]) < 0.99


def test_held_out_samples_resemble_the_missing_ones():
    for size, gap in ((600, (200, 60)), (600, (550, 50)), (50_000, (20_000, 700))):
        observed = sampling.gaps(size, [gap])
        held = hold_out(observed)
        assert not (held & ~observed).any()
        assert np.max(np.diff(runs(held), axis=0)) == gap[1]
        assert held[gap[0] - 1] == (sum(gap) == size)
    scattered = sampling.uniform(600, 200, 0)
    assert np.median(np.diff(runs(hold_out(scattered)), axis=0)) == 1
