"""The one-sided step for a window that slides along time only, which makes the normal matrix banded.

A *tape* is a flat array of samples along which the window slides. If the window spans several channels, they are
interleaved on one tape, and the window moves by `stride` samples at a time. Otherwise each channel is a tape. A *band*
stores entry (i, i + lag) of a Hermitian matrix at [i, lag].
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.linalg import cho_solve_banded, cholesky_banded, get_blas_funcs, get_lapack_funcs

from wli.base.arrays import Array, Floats, Indices
from wli.lifting import Lifting
from wli.solvers.constraint import Constraint
from wli.solvers.one_sided import OneSided

_EXACT_VARIANCES, _PROBES = 1024, 64
_SHORT_TAPE = 100
"""Up to this length, one product of all tapes' windows is quicker than a recursion for each."""


def _lagged_products(tape: Array, count: int, width: int) -> Array:
    """tape[i] · conj(tape[i + lag]) for i < count and lag < width, reading zeros past the end."""
    padded = np.concatenate([tape[: count + width].conj(), np.zeros(width, tape.dtype)])
    return tape[:count, None] * sliding_window_view(padded, width)[:count]


def _summed_down(band: Array, stride: int) -> Array:
    return band.reshape(-1, stride, band.shape[1]).cumsum(axis=0).reshape(band.shape)


def hankel_gram(tape: Array, window: int, stride: int = 1) -> Array:
    """X X^H for the matrix X whose columns are the windows; only the upper triangle is meaningful."""
    instants, columns = tape.reshape(-1, stride), (tape.size - window) // stride + 1
    top = instants[:columns].T @ sliding_window_view(instants.conj(), columns, axis=0).mT
    # Seen with rows that are one entry longer, the matrix has its diagonals as columns, just as the band has.
    band = np.zeros((window, window + 1), tape.dtype)
    for row in range(stride):
        band[row, : window - row] = top[:, row].ravel()[row:]
    # Each entry is the one above it on its diagonal, plus one product at the end and less one at the start.
    band[stride:, :-1] = _lagged_products(tape[columns * stride :], window - stride, window)
    band[stride:, :-1] -= _lagged_products(tape, window - stride, window)
    return _summed_down(band, stride).ravel()[: window**2].reshape(window, window)


def _normal_band(weight: Array, size: int, stride: int) -> Array:
    """The band of the form g -> tr(X(g)^H · weight · X(g)), given a `weight` with zeros below its diagonal."""
    window = len(weight)
    skewed = np.zeros((window, window + 1), weight.dtype)
    skewed.ravel()[: window**2] = weight.ravel()
    sums = _summed_down(skewed[:, :-1], stride)
    band = np.empty((size, window), weight.dtype)
    band[:window] = sums
    band[window:].reshape(-1, stride, window)[:] = sums[-stride:]
    band[size - window + stride :] -= sums[:-stride]
    return band


class _Holes:
    """The missing samples of one tape, and where their normal matrix lies in the band of the whole."""

    def __init__(self, positions: Indices, window: int) -> None:
        self.positions = positions
        width = int(np.max(np.searchsorted(positions, positions + window) - np.arange(positions.size)))
        padded = np.concatenate([positions, np.full(width - 1, positions[-1] + window)])
        lags = sliding_window_view(padded, width) - positions[:, None]
        self._coupled = lags < window
        self._entries = positions[:, None] * window + lags * self._coupled

    def root(self, band: Array) -> Array:
        """The banded Cholesky factor of the conjugate normal matrix."""
        system = band.take(self._entries) * self._coupled
        system[:, 0] *= 1 + 1e-13
        return cholesky_banded(system.T, overwrite_ab=True, lower=True, check_finite=False)


class Banded(OneSided):
    def __init__(self, lifting: Lifting, constraint: Constraint, independence: float) -> None:
        self._length, self._window = lifting.record_shape[-1], lifting.shape[0]
        self._stride = self._window // lifting.pencil[-1]
        self._double = lifting.structure == "double-hankel"
        channel = np.arange(self._window) % self._stride
        self._emphasis = 1 + independence * (channel == channel[:, None])
        missing = self._tapes(~constraint.observed)
        self._holes = {n: _Holes(np.flatnonzero(row), self._window) for n, row in enumerate(missing) if row.any()}
        super().__init__(self._tapes(constraint.zero_filled))

    def _tapes(self, flat: Array) -> Array:
        return flat.reshape(-1, self._stride, self._length).mT.reshape(-1, self._stride * self._length)

    def _flat(self, tapes: Array) -> Array:
        return tapes.reshape(-1, self._length, self._stride).mT.ravel()

    @property
    def signal(self) -> Array:
        return self._flat(self._record)

    def gram(self, record: Array) -> Array:
        if len(record) > 1 and self._length <= _SHORT_TAPE:
            windows = sliding_window_view(record, self._window, axis=1).reshape(-1, self._window)
            gram = windows.T @ windows.conj()
        else:
            gram = sum(hankel_gram(tape, self._window, self._stride) for tape in record)
        gram = self._emphasis * gram
        return gram + gram[::-1, ::-1].T if self._double else gram

    def minimiser(self, record: Array, weight: Array) -> Array:
        self._band = band = _normal_band(weight, record.shape[1], self._stride)
        multiply, moved = get_blas_funcs("hbmv" if np.iscomplexobj(band) else "sbmv", (band,)), record.copy()
        for row, holes in self._holes.items():
            gradient = multiply(self._window - 1, 1.0, band.T, record[row].conj(), lower=True)[holes.positions]
            moved[row, holes.positions] -= cho_solve_banded((holes.root(band), True), gradient, False, False).conj()
        return moved

    def variance(self) -> Floats:
        variance, rng = np.zeros(self._record.shape), np.random.default_rng(0)
        for row, holes in self._holes.items():
            root, count = holes.root(self._band), holes.positions.size
            few = count <= _EXACT_VARIANCES
            probes = np.eye(count) if few else rng.standard_normal((count, _PROBES)) / np.sqrt(_PROBES)
            draws = get_lapack_funcs("tbtrs", (root,))(root, probes, uplo="L", trans="C")[0]
            variance[row, holes.positions] = np.sum(np.abs(draws) ** 2, axis=1)
        # Each sample is counted by every window that holds it, and the Gram matrix sums over all windows.
        depth = self._window // self._stride
        return self._flat(variance) * depth / (len(variance) * (self._length - depth + 1))
