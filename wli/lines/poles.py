"""ESPRIT: the rates of the lines, from the shift invariance of a Hankel matrix's column space."""

import math

import numpy as np
from scipy import linalg

from wli.base.arrays import Array, Floats
from wli.lifting import Lifting
from wli.solvers.partial_svd import no_vectors, refined
from wli.solvers.products import LEFT, RIGHT, Products

_DENSE_ROWS = 128
_MIX = 0.618 * np.exp(0.9j)
"""Any combination of a plane's two shift matrices has their common eigenvectors.

An irregular one keeps the eigenvalues distinct even where lines share a frequency.
"""


def leading_subspace(
    signal: Array, rows: int, rank: int, *, start: Array | None = None, sweeps: int = 3
) -> tuple[Array, Floats]:
    """The first left singular vectors (columns) and values of the Hankel matrix with `rows` rows.

    A large matrix is never formed: subspace iteration runs from `start`, or from a seeded draw.
    """
    rank = min(rank, rows, signal.size - rows + 1)
    if signal.size <= 2 * _DENSE_ROWS:
        matrix = linalg.hankel(signal[:rows], signal[rows - 1 :])
        left, values, _ = linalg.svd(matrix, full_matrices=False, check_finite=False, lapack_driver="gesvd")
        return left[:, :rank], values[:rank]
    products = Products(Lifting("hankel", signal.size, pencil=rows), None, np.iscomplexobj(signal))
    right = no_vectors(products)
    if start is not None:
        right = products.times(RIGHT, products.of_record(signal), products.spectra(LEFT, start.T))
    found = refined(products, signal, right, rank, np.random.default_rng(0), sweeps)
    return found.left.T, found.values


def _shift(subspace: Array) -> Array:
    """The matrix that moves the subspace one step along its first axis; its last axis runs over the vectors."""
    before, after = (part.reshape(-1, subspace.shape[-1]) for part in (subspace[:-1], subspace[1:]))
    return linalg.lstsq(before, after, check_finite=False, lapack_driver="gelsy")[0]


def esprit(subspace: Array) -> Array:
    """One rate per vector, along the last axis, of `subspace`; a real subspace gives one rate per conjugate pair.

    The vectors of a plane's window have two axes, and give a row of two rates each.
    """
    window = subspace.shape[:-1]
    # A shift loses one row of the window, and no more vectors than rows are left can be told apart.
    if not (subspace := subspace[..., : math.prod(window) - math.prod(window) // min(window)]).size:
        return np.empty((0, 2) if subspace.ndim == 3 else 0, complex)
    if subspace.ndim == 3:
        shifts = _shift(subspace), _shift(subspace.swapaxes(0, 1))
        vectors = np.linalg.eig(shifts[0] + _MIX * shifts[1])[1]
        poles = np.array([(np.linalg.pinv(vectors) @ shift @ vectors).diagonal() for shift in shifts]).T
        side = poles.imag @ [1, abs(_MIX)] + 1e-9
    else:
        poles = np.linalg.eigvals(_shift(subspace)).astype(complex)
        side = poles.imag
    if not np.iscomplexobj(subspace):
        poles = poles[side >= 0]
    return np.log(np.maximum(np.abs(poles), 1e-8)) + 1j * np.angle(poles)


def apparent_rank(values: Floats) -> int:
    """The number of singular values before a steep drop, or else of those that stand clear of the noise floor."""
    if not values[0] > 0:
        return 0
    values = np.maximum(values / values[0], 1e-7)
    drops = values[:-1] / values[1:]
    # The last values of a square noise matrix fall steeply by themselves.
    drops = drops[: max(1, int(0.85 * drops.size))]
    if (cliffs := np.flatnonzero(drops > 30)).size:
        return int(cliffs[-1]) + 1
    return int(np.sum(values > 3 * np.median(values[values.size // 4 :])))
