"""The banded reweighting against explicit matrices."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import hankel

from wli.recovery.banded import BandedReweighting, hankel_gram
from wli.signals import add_noise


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
