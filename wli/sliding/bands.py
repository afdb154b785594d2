"""Normal equations in banded form, and their solution for the samples that may move.

A *band* stores entry (i, i + lags[k]) of a Hermitian matrix at [i, k]. Along one axis the lags are 0, 1, 2 and so on.
On a plane they come in runs, a row of the plane apart.
"""

import math
from collections.abc import Callable
from functools import partial
from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import sparse
from scipy.linalg import cho_solve_banded, cholesky_banded, get_blas_funcs, get_lapack_funcs

from wli.base import progress
from wli.base.arrays import Array, Floats, Indices, Mask
from wli.base.krylov import Operator, conjugate_gradients

STRIP, OVERLAP = 24, 4
"""A wide plane is cut into strips of about this many columns, and each takes so many more on either side."""
MOST_WHOLE = 72
"""A plane of up to this many columns is quicker to factor whole."""
REDUCTION, MOST_ITERATIONS = 3e-3, 200
"""Each step starts from the last record, so conjugate gradients need only gain a few digits."""
PROBES = 64


def multiplier(band: Array, lags: Indices) -> Operator:
    """The product with the matrix."""
    size = len(band)
    if lags[-1] < lags.size:
        multiply = get_blas_funcs("hbmv" if np.iscomplexobj(band) else "sbmv", (band,))
        return lambda vector: multiply(lags.size - 1, 1.0, band.T, vector.conj(), lower=True).conj()
    columns = np.add.outer(np.arange(size, dtype=np.int32), lags.astype(np.int32)).clip(max=size - 1)
    starts = np.arange(0, band.size + 1, lags.size, dtype=np.int32)
    upper, diagonal = sparse.csr_array((band.ravel(), columns.ravel(), starts), (size, size)), band[:, 0].copy()
    return lambda vector: upper @ vector + (upper.T @ vector.conj()).conj() - diagonal * vector


def _neighbours(places: Indices, reach: int) -> tuple[Array, Mask]:
    """For each of some ascending places: how far off it and the next ones are, and whether within reach."""
    width = int(np.max(np.searchsorted(places, places + reach) - np.arange(places.size)))
    lags = sliding_window_view(np.r_[places, np.full(width - 1, places[-1] + reach)], width) - places[:, None]
    return lags, lags < reach


class Unknowns:
    """The samples that may move, and where their normal matrix lies in the band of the whole."""

    def __init__(self, positions: Indices, lags: Indices) -> None:
        slots = np.full(lags[-1] + 2, -1)
        slots[lags] = np.arange(lags.size)
        slots = slots.take(_neighbours(positions, lags[-1] + 1)[0], mode="clip")
        self.positions, self._coupled = positions, slots >= 0
        self._entries = positions[:, None] * lags.size + slots * self._coupled

    def _system(self, band: Array) -> Array:
        return band.take(self._entries)

    def root(self, band: Array, added: Floats | float = 0.0) -> Array:
        """The banded Cholesky factor of the conjugate normal matrix, with something `added` to its diagonal."""
        system = self._system(band)
        system *= self._coupled
        system[:, 0] = system[:, 0] * (1 + 1e-13) + added
        return cholesky_banded(system.T, overwrite_ab=True, lower=True, check_finite=False)

    def solved(self, root: Array, right_side: Array) -> Array:
        """The solution of the normal equations, as a record that is 0 at the other samples."""
        solution = np.zeros_like(right_side)
        solution[self.positions] = cho_solve_banded((root, True), right_side[self.positions].conj(), True, False).conj()
        return solution

    def variance(self, band: Array) -> Floats:
        """The diagonal of the inverse normal matrix, from random probes if the unknowns are many."""
        root, count = self.root(band), self.positions.size
        draws = np.random.default_rng(0).standard_normal((count, PROBES)) / math.sqrt(PROBES)
        probes = np.eye(count) if count <= 2 * PROBES else draws
        return np.sum(np.abs(get_lapack_funcs("tbtrs", (root,))(root, probes, uplo="L", trans="C")[0]) ** 2, axis=1)


class OnARing(Unknowns):
    """The same where windows wrap around. Samples are taken from both ends by turns, so that neighbours stay close."""

    def __init__(self, positions: Indices, window: int, size: int) -> None:
        places = np.sort(np.minimum(2 * positions, 2 * (size - positions) - 1))
        lags, is_near = _neighbours(places, 2 * window)
        others = np.where((lags := lags + places[:, None]) % 2, size - (lags + 1) // 2, lags // 2)
        self.positions, ahead = others[:, 0].copy(), (others - others[:, :1]) % size
        self._is_behind, lags = 2 * ahead > size, np.minimum(ahead, size - ahead)
        self._coupled = is_near & (lags < window)
        self._entries = (np.where(self._is_behind, others, others[:, :1]) * window + lags) * self._coupled

    def _system(self, band: Array) -> Array:
        system = band.take(self._entries)
        return np.conjugate(system, out=system, where=self._is_behind)


def strips(positions: Indices, lags: Indices, columns: int) -> list[Unknowns]:
    """The unknowns of a record whose rows have so many `columns`, whole or in strips that overlap.

    The band of a plane is as wide as several of its rows, so its factor would cost the square of their length.
    """
    if lags[-1] < lags.size or columns <= MOST_WHOLE:
        return [Unknowns(positions, lags)]
    edges, column = np.linspace(0, columns, math.ceil(columns / STRIP) + 1), positions % columns
    insides = ((low - OVERLAP <= column) & (column < high + OVERLAP) for low, high in pairwise(edges))
    return [Unknowns(positions[inside], lags) for inside in insides if inside.any()]


def inverse(parts: list[Unknowns], band: Array, times: Operator, added: Floats) -> Callable[[Array], Array]:
    """Solves the normal equations, with something `added` to their diagonal. `times` multiplies by the `band`.

    One part is solved exactly. Several are the preconditioner of conjugate gradients (additive Schwarz).
    """
    solves = [partial(part.solved, part.root(band, added[part.positions])) for part in parts]
    if len(solves) == 1:
        return solves[0]

    def preconditioned(residual: Array) -> Array:
        progress.pulse()
        return sum((solve(residual) for solve in solves), np.zeros_like(residual))

    return partial(
        conjugate_gradients,
        lambda vector: times(vector) + added * vector,
        iterations=MOST_ITERATIONS,
        reduction=REDUCTION,
        precondition=preconditioned,
    )
