"""Leverage scores, plain (Definition 3) and weighted (Definition 4)."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import sparse

from wli.base.arrays import Array, Floats, Indices
from wli.base.checks import as_count
from wli.lifting import Lifting
from wli.solvers.svd import exact_rank, svd
from wli.weights.matrices import Weights, multiply, require_fit


def _gram_map(index: Indices, counts: Indices) -> sparse.csr_array:
    """Row n is A_n A_n^T, flattened, so that ‖Π A_n‖_F² is its product with a flattened projector Π."""
    height, width = index.shape
    rows, columns = np.divmod(np.arange(index.size), width)
    groups = index.ravel() * width + columns
    order = np.argsort(groups, kind="stable")
    # One sample can stand twice in a line of a double Hankel matrix; such twins add cross terms.
    twins = np.flatnonzero(np.diff(groups[order]) == 0)
    first = np.r_[order, order[twins], order[twins + 1]]
    second = np.r_[order, order[twins + 1], order[twins]]
    samples = index.ravel()[first]
    places = (samples, rows[first] * height + rows[second])
    return sparse.csr_array((1 / counts[samples], places), shape=(counts.size, height**2))


@lru_cache(maxsize=8)
def gram_maps(lifting: Lifting) -> tuple[sparse.csr_array, sparse.csr_array]:
    """The maps from projectors on the column space, and on the row space, to the samples."""
    return _gram_map(lifting.index, lifting.counts), _gram_map(lifting.index.T, lifting.counts)


def projector(vectors: Array) -> Array:
    basis = np.linalg.qr(vectors)[0]
    return basis @ basis.conj().T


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
    left, values, right_h = svd(lifting.lift(signal))
    rank = exact_rank(values) if rank is None else as_count(rank, "The rank", 0, values.size)
    left, right = left[:, :rank], right_h[:rank].conj().T
    if weights is None:
        return left, right
    require_fit(weights, lifting)
    return np.linalg.qr(multiply(weights.left, left))[0], np.linalg.qr(multiply(weights.right, right))[0]


def leverage(signal: Array, lifting: Lifting, weights: Weights | None = None, rank: int | None = None) -> Leverage:
    """The scores of a complete signal; P_U projects onto the span of W_L^H U, and P_V likewise."""
    left, right = subspaces(signal, lifting, weights, rank)
    if weights is not None:
        left, right = multiply(weights.left.conj().T, left), multiply(weights.right.conj().T, right)
    left_map, right_map = gram_maps(lifting)
    return Leverage(left_map @ projector(left).real.ravel(), right_map @ projector(right).real.ravel(), left.shape[1])
