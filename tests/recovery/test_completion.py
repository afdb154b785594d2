"""The banded reweighting against explicit matrices, and the windows that carry it along a record."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.linalg import hankel

from wli import sampling
from wli.recovery.banded import BandedReweighting, hankel_gram
from wli.recovery.completion import LONGEST_GAP, complete_adaptively, runs, windows
from wli.recovery.validation import hold_out
from wli.signals import Mixture, add_noise, relative_error


def lift(signal, pencil):
    return hankel(signal[:pencil], signal[pencil - 1 :])


@pytest.mark.parametrize("dtype", [float, complex])
@pytest.mark.parametrize("pencil", [1, 4, 12])
def test_the_gram_matrix(dtype, pencil):
    signal = add_noise(np.zeros(23, dtype), 1.0, pencil)
    matrix = lift(signal, pencil)
    assert_allclose(np.triu(hankel_gram(signal, pencil)), np.triu(matrix @ matrix.conj().T), atol=1e-12)


@pytest.mark.parametrize("double", [False, True])
@pytest.mark.parametrize("dtype", [float, complex])
@pytest.mark.parametrize("pencil", [3, 12])
def test_a_step_solves_the_weighted_least_squares_problem(dtype, pencil, double):
    signal, missing = add_noise(np.zeros(23, dtype), 1.0, 0), np.array([0, 1, 5, 6, 7, 15, 22])

    def lifted(record):
        blocks = [lift(record, pencil), lift(record[::-1].conj(), pencil)][: 1 + double]
        return np.hstack(blocks) / np.sqrt(len(blocks))

    weight = np.linalg.inv(np.linalg.cholesky(lifted(signal) @ lifted(signal).conj().T + 0.49 * np.eye(pencil)))
    directions = [unit * np.eye(23, dtype=dtype)[n] for n in missing for unit in ([1, 1j] if dtype is complex else [1])]
    design = np.array([(weight @ lifted(direction)).ravel().view(float) for direction in directions])
    step = np.linalg.lstsq(design.T, -(weight @ lifted(signal)).ravel().view(float))[0]
    moved = BandedReweighting(23, missing, pencil, double=double).step(signal, 0.7)
    assert_allclose(moved, signal + step @ directions, atol=1e-9)


@pytest.mark.parametrize("seed", range(3))
def test_windows_cover_each_gap_once_and_whole(seed):
    missing = ~sampling.bernoulli(20_000, 0.7, seed) | ~sampling.gaps(20_000, [(5000, 3000)])
    covered = np.zeros(20_000, int)
    for stretch, window in windows(missing):
        covered[stretch] += 1
        assert window.start <= stretch.start < stretch.stop <= window.stop
        assert stretch.stop == 20_000 or not missing[stretch.stop]
    assert (covered[missing] == 1).all()


def test_a_gliding_tone_is_completed_window_by_window():
    time = np.arange(12_000)
    truth = np.cos(0.3 * time + 2e-6 * time**2)
    samples = sampling.hide(truth, sampling.bernoulli(truth.size, 0.6, 0))
    assert relative_error(complete_adaptively(samples, np.zeros(truth.size), 1e-3, lambda: None), truth) < 1e-3


def test_a_gap_out_of_reach_takes_the_guide():
    truth = Mixture.of(0.1, real=True).sample(LONGEST_GAP + 600)
    samples = sampling.hide(truth, sampling.gaps(truth.size, [(300, LONGEST_GAP + 1)]))
    assert_array_equal(complete_adaptively(samples, truth, 0.0, lambda: None), truth)


def test_held_out_samples_resemble_the_missing_ones():
    for observed, length in ((sampling.gaps(600, [(200, 30)]), 30), (sampling.gaps(600, [(550, 50)]), 50)):
        held = hold_out(observed)
        assert not (held & ~observed).any()
        assert np.max(np.diff(runs(held), axis=0)) == length
    scattered = sampling.uniform(600, 200, 0)
    assert np.median(np.diff(runs(hold_out(scattered)), axis=0)) == 1
