"""Leverage scores, plain (Definition 3) and weighted (Definition 4)."""

from typing import NamedTuple

import numpy as np
from scipy import fft

from wli.base.arrays import Array, Floats
from wli.base.checks import as_count
from wli.base.errors import InputError
from wli.lifting import Lifting
from wli.solvers.dispatch import fits_dense
from wli.solvers.partial_svd import MOST_RANK, leading
from wli.solvers.svd import numerical_rank
from wli.weights.factored import LowRank
from wli.weights.matrices import Weights, multiply, require_fit


class Leverage(NamedTuple):
    """How much of each basis matrix A_n lies in the signal's subspaces."""

    left: Floats
    """‖P_U(A_n)‖_F²."""
    right: Floats
    """‖P_V(A_n)‖_F²."""
    rank: int

    @property
    def scores(self) -> Floats:
        """μ_n = N/K̃ · max(left, right), for a flat record."""
        return self.left.size / max(self.rank, 1) * np.maximum(self.left, self.right)


def subspaces(
    signal: Array, lifting: Lifting, weights: Weights | None = None, rank: int | None = None
) -> tuple[Array, Array]:
    """U and V of W_L L(signal) W_R^H, after cutting L(signal) to `rank` (default: its exact rank).

    The cut comes first because weights can lift what is negligible in an estimate above its signal.
    """
    if rank is not None:
        rank = as_count(rank, "The rank", 0, min(*lifting.shape, lifting.size if fits_dense(lifting) else MOST_RANK))
    found = leading(signal, lifting, rank)
    if rank is None and (rank := numerical_rank(found.values)) == found.values.size < min(lifting.shape):
        if not fits_dense(lifting):
            raise InputError(f"The lifted matrix has no exact rank below {rank}, as with noise. Give `rank`.")
        rank = numerical_rank((found := leading(signal, lifting, min(lifting.shape))).values)
    left, right = found.left[:rank].T, found.right[:rank].conj().T
    if weights is None:
        return left, right
    require_fit(weights, lifting)
    return np.linalg.qr(multiply(weights.sides[0], left))[0], np.linalg.qr(multiply(weights.sides[1], right))[0]


def twin_products(lifting: Lifting, vectors: Array) -> Floats:
    """For each sample, Σ Re⟨vectors[j], vectors[k]⟩ over the columns j < k in which one row holds it twice.

    Only double Hankel has such twins. Along each axis, j in the left half and k in the right are twins for the sample
    n with j − k = 2n − (N − 1), if the row n − j exists.
    """
    if not lifting.conjugated.any():
        return np.zeros(lifting.size)
    shape, half = lifting.record_shape, lifting.shape[1] // 2
    widths = [length - rows + 1 for length, rows in zip(shape, lifting.pencil, strict=True)]
    if all(width <= rows + 1 for width, rows in zip(widths, lifting.pencil, strict=True)):
        # That row always exists, so this is a correlation of the halves.
        axes, sizes = range(len(shape)), [fft.next_fast_len(2 * length) for length in shape]
        spectrum = np.zeros(sizes, complex)
        for vector in vectors.T:
            first, second = (fft.fftn(part.reshape(widths), sizes, axes) for part in (vector[:half], vector[half:]))
            spectrum += first * second.conj()
        return fft.ifftn(spectrum).real[np.ix_(*(2 * np.arange(length) - (length - 1) for length in shape))].ravel()
    total, column_of = np.zeros(lifting.size), np.empty(lifting.size, np.intp)
    for row in range(lifting.shape[0]):
        samples, column_of[:] = lifting.entries(row, slice(None)), -1
        column_of[samples[half:]] = np.arange(half, 2 * half)
        firsts = np.flatnonzero(column_of[samples[:half]] >= 0)
        total[samples[firsts]] += np.sum(vectors[firsts] * vectors[column_of[samples[firsts]]].conj(), axis=1).real
    return total


def leverage(signal: Array, lifting: Lifting, weights: Weights | None = None, rank: int | None = None) -> Leverage:
    """The scores of a complete signal; P_U projects onto the span of W_L^H U, and P_V likewise.

    ‖P_U A_n‖² is the mean of P_U's diagonal over the rows that hold sample n, which is a convolution.
    """
    left, right = subspaces(signal, lifting, weights, rank)
    if weights is not None:
        adjoints = (side if isinstance(side, LowRank) else side.conj().T for side in weights.sides)
        left, right = (
            np.linalg.qr(multiply(side, vectors))[0] for side, vectors in zip(adjoints, (left, right), strict=True)
        )
    rows, columns = (np.sum(np.abs(vectors) ** 2, axis=1) for vectors in (left, right))
    of_left = lifting.summed(rows, np.ones(columns.size))
    of_right = lifting.summed(np.ones(rows.size), columns) + 2 * twin_products(lifting, right)
    return Leverage(of_left / lifting.counts, of_right.clip(min=0) / lifting.counts, left.shape[1])
