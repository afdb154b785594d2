"""The step of the one-sided reweighting, for a window that slides along time only.

A *sequence* is a flat array of samples along which the window slides. If the window spans several channels, they are
interleaved on one sequence, and the window moves by `stride` samples at a time. Otherwise each channel is a
sequence. A *band* stores entry (i, i + lag) of a Hermitian matrix at [i, lag].
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.linalg import get_lapack_funcs

from wli.base.arrays import Array, Floats
from wli.constraint import Constraint
from wli.lifting import Lifting, layout_of
from wli.sliding.bands import Unknowns, multiplier
from wli.solvers.one_sided import OneSided

_EXACT_VARIANCES, _PROBES = 1024, 64
_SHORT_SEQUENCE = 100
"""Up to this length, one product of all sequences' windows is quicker than a recursion for each."""


def _lagged_products(sequence: Array, count: int, width: int) -> Array:
    """sequence[i] · conj(sequence[i + lag]) for i < count and lag < width, reading zeros past the end."""
    padded = np.concatenate([sequence[: count + width].conj(), np.zeros(width, sequence.dtype)])
    return sequence[:count, None] * sliding_window_view(padded, width)[:count]


def _summed_down(band: Array, stride: int) -> Array:
    return band.reshape(-1, stride, band.shape[1]).cumsum(axis=0).reshape(band.shape)


def hankel_gram(sequence: Array, window: int, stride: int = 1) -> Array:
    """X X^H for the matrix X whose columns are the windows; only the upper triangle is meaningful."""
    instants, columns = sequence.reshape(-1, stride), (sequence.size - window) // stride + 1
    top = instants[:columns].T @ sliding_window_view(instants.conj(), columns, axis=0).mT
    # Seen with rows that are one entry longer, the matrix has its diagonals as columns, just as the band has.
    band = np.zeros((window, window + 1), sequence.dtype)
    for row in range(stride):
        band[row, : window - row] = top[:, row].ravel()[row:]
    # Each entry is the one above it on its diagonal, plus one product at the end and less one at the start.
    band[stride:, :-1] = _lagged_products(sequence[columns * stride :], window - stride, window)
    band[stride:, :-1] -= _lagged_products(sequence, window - stride, window)
    return _summed_down(band, stride).ravel()[: window**2].reshape(window, window)


def _diagonals(matrix: Array) -> Array:
    """The band of a matrix that has zeros below its diagonal."""
    skewed = np.zeros((len(matrix), len(matrix) + 1), matrix.dtype)
    skewed.ravel()[: matrix.size] = matrix.ravel()
    return skewed[:, :-1]


def _normal_band(weight: Array, size: int, stride: int) -> Array:
    """The band of the form g -> tr(X(g)^H · weight · X(g)), given a `weight` with zeros below its diagonal."""
    window = len(weight)
    sums = _summed_down(_diagonals(weight), stride)
    band = np.empty((size, window), weight.dtype)
    band[:window] = sums
    band[window:].reshape(-1, stride, window)[:] = sums[-stride:]
    band[size - window + stride :] -= sums[:-stride]
    return band


class Banded(OneSided):
    def __init__(self, lifting: Lifting, constraint: Constraint, independence: float) -> None:
        self._length, self._window = lifting.record_shape[-1], lifting.shape[0]
        self._stride = self._window // lifting.pencil[-1]
        self._double = layout_of(lifting).mirrors
        channel = np.arange(self._window) % self._stride
        self._emphasis = 1 + independence * (channel == channel[:, None])
        missing, self._lags = self._sequences(~constraint.observed), np.arange(self._window)
        self._holes = {n: Unknowns(np.flatnonzero(row), self._lags) for n, row in enumerate(missing) if row.any()}
        super().__init__(self._sequences(constraint.zero_filled))

    def _sequences(self, flat: Array) -> Array:
        return flat.reshape(-1, self._stride, self._length).mT.reshape(-1, self._stride * self._length)

    def _flat(self, sequences: Array) -> Array:
        return sequences.reshape(-1, self._length, self._stride).mT.ravel()

    @property
    def signal(self) -> Array:
        return self._flat(self._record)

    def gram(self, record: Array) -> Array:
        if len(record) > 1 and self._length <= _SHORT_SEQUENCE:
            windows = sliding_window_view(record, self._window, axis=1).reshape(-1, self._window)
            gram = windows.T @ windows.conj()
        else:
            gram = sum(hankel_gram(sequence, self._window, self._stride) for sequence in record)
        gram = self._emphasis * gram
        return gram + gram[::-1, ::-1].T if self._double else gram

    def minimiser(self, record: Array, weight: Array) -> Array:
        self._band = band = _normal_band(weight, record.shape[1], self._stride)
        moved = record.copy()
        for row, holes in self._holes.items():
            moved[row] -= holes.solved(holes.root(band), multiplier(band, self._lags)(record[row]))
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
