"""Weighted least squares for a window that slides along time only, which makes the normal matrix banded.

`Banded` is the step of the one-sided reweighting, and `SlidingWindows` that of the programme with a short pencil.

A *sequence* is a flat array of samples along which the window slides. If the window spans several channels, they are
interleaved on one sequence, and the window moves by `stride` samples at a time. Otherwise each channel is a
sequence. A *band* stores entry (i, i + lag) of a Hermitian matrix at [i, lag].
"""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.linalg import cho_solve_banded, cholesky_banded, get_blas_funcs, get_lapack_funcs

from wli.base.arrays import Array, Floats, Indices, Mask
from wli.lifting import Lifting, layout_of
from wli.solvers.constraint import Constraint
from wli.solvers.one_sided import OneSided

_EXACT_VARIANCES, _PROBES = 1024, 64
_SHORT_SEQUENCE = 100
"""Up to this length, one product of all sequences' windows is quicker than a recursion for each."""
_CHUNK = 2048
MOST_ROWS, MOST_ENTRIES = 512, 2**24
"""The limits of the programme: on the pencil, and on the pencil times the record's length."""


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


def _product(band: Array, sequence: Array) -> Array:
    multiply = get_blas_funcs("hbmv" if np.iscomplexobj(band) else "sbmv", (band,))
    return multiply(band.shape[1] - 1, 1.0, band.T, sequence.conj(), lower=True).conj()


def _neighbours(places: Indices, window: int) -> tuple[Array, Mask]:
    """For each of some ascending places: how far off it and the next ones are, and whether within the window."""
    width = int(np.max(np.searchsorted(places, places + window) - np.arange(places.size)))
    lags = sliding_window_view(np.r_[places, np.full(width - 1, places[-1] + window)], width) - places[:, None]
    return lags, lags < window


class _Unknowns:
    """The samples of one sequence that may move, and where their normal matrix lies in the band of the whole."""

    def __init__(self, positions: Indices, window: int) -> None:
        lags, self._coupled = _neighbours(positions, window)
        self.positions, self._entries = positions, positions[:, None] * window + lags * self._coupled

    def _system(self, band: Array) -> Array:
        return band.take(self._entries)

    def root(self, band: Array, added: Floats | float = 0.0) -> Array:
        """The banded Cholesky factor of the conjugate normal matrix, with something `added` to its diagonal."""
        system = self._system(band)
        system *= self._coupled
        system[:, 0] = system[:, 0] * (1 + 1e-13) + added
        return cholesky_banded(system.T, overwrite_ab=True, lower=True, check_finite=False)

    def solved(self, root: Array, right_side: Array) -> Array:
        """The solution of the normal equations, as a sequence that is 0 at the other samples."""
        solution = np.zeros_like(right_side)
        solution[self.positions] = cho_solve_banded((root, True), right_side[self.positions].conj(), True, False).conj()
        return solution


class _OnARing(_Unknowns):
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


def most_rows(size: int) -> int:
    """The longest pencil that `SlidingWindows` takes."""
    return min(MOST_ROWS, MOST_ENTRIES // size)


def is_sliding(lifting: Lifting) -> bool:
    """Whether each column is a run of neighbouring samples, and short enough for `SlidingWindows`."""
    rows = layout_of(lifting).rows
    if layout_of(lifting).wraps and (len(lifting.record_shape) > 1 or 2 * rows.size > lifting.size + 1):
        return False
    return bool(rows[-1] < rows.size <= min(most_rows(lifting.size), lifting.shape[1] + 2))


class SlidingWindows:
    """X = L(g) W_R for a diagonal W_R, and the feasible record of least tr(X^H · weight · X)."""

    def __init__(self, lifting: Lifting, right: Floats, constraint: Constraint) -> None:
        self._lifting, self._layout, self._constraint = lifting, layout_of(lifting), constraint
        self._window, self._multiplier = lifting.shape[0], 0.0
        self._right: Array = np.bincount(self._layout.columns, right)
        """The weight of the window that starts at each place of the lifting's sequence."""

    @cached_property
    def _unknowns(self) -> _Unknowns:
        free = self._constraint.free, self._window
        return _OnARing(*free, self._lifting.size) if self._layout.wraps else _Unknowns(*free)

    def _windows(self, sequence: Array) -> Iterator[tuple[slice, Array]]:
        windows = sliding_window_view(sequence, self._window)
        for first in range(0, len(windows), _CHUNK):
            yield (part := slice(first, first + _CHUNK)), windows[part]

    def _sequence(self, signal: Array) -> Array:
        sequence = signal[self._layout.source]
        return np.conjugate(sequence, out=sequence, where=self._layout.conjugated)

    def gram(self, signal: Array, left: Array) -> Array:
        """Y Y^H for Y = left · X. Y is formed piece by piece, since X X^H would lose what `left` magnifies."""
        pieces = (
            (windows * self._right[part, None]) @ left.T for part, windows in self._windows(self._sequence(signal))
        )
        return sum((piece.T @ piece.conj() for piece in pieces), np.zeros(left.shape))

    def _band_of(self, weight: Array, right: Floats) -> Array:
        """The band for windows that start at each place with the weights `right`."""
        diagonals = np.ascontiguousarray(_diagonals(np.triu(weight))[::-1])
        band = np.empty((right.size + self._window - 1, self._window), weight.dtype)
        for part, squares in self._windows(np.pad(right**2, self._window - 1)):
            band.view(float)[part] = np.ascontiguousarray(squares) @ diagonals.view(float)
        return band

    def _normal_equations(self, signal: Array, weight: Array) -> tuple[Array, Array]:
        """The band of the normal matrix, and its product with `signal`."""
        size, window = signal.size, self._window
        weight = weight.astype(complex) if self._constraint.is_complex else weight.real
        if self._lifting.conjugated.any():  # The second half is the same windows again, read backwards.
            band = self._band_of(weight, self._right[: size - window + 1])
            band += self._band_of(weight[::-1, ::-1].T, self._right[size:][::-1])
            return band, _product(band, signal)
        band = self._band_of(weight, self._right)
        product = self._lifting.gathered(_product(band, self._sequence(signal)))
        band[: len(band) - size] += band[size:]  # What wraps around.
        return band[:size], product

    def minimiser(self, signal: Array, weight: Array) -> tuple[Array, Array]:
        """The record, and the pull of the noise ball on it, which balances the gradient. Without noise that is 0."""
        constraint, unknowns = self._constraint, self._unknowns
        band, gradient = self._normal_equations(signal, weight)
        if not constraint.radius:
            return signal - unknowns.solved(unknowns.root(band), gradient), 0 * gradient
        # Find the ball's multiplier by Newton's method on 1/‖misfit‖. Each try takes a factorisation.
        observed, radius = constraint.observed, constraint.radius
        multiplier = self._multiplier or float(np.linalg.norm(gradient[observed])) / radius
        for _ in range(40):
            root = unknowns.root(band, multiplier * observed[unknowns.positions])
            moved = signal - unknowns.solved(root, gradient + multiplier * observed * (signal - constraint.zero_filled))
            misfit = observed * (moved - constraint.zero_filled)
            slope, distance = unknowns.solved(root, misfit), float(np.linalg.norm(misfit))
            del root
            change = (distance / radius - 1) * distance**2 / np.vdot(misfit, slope).real
            if abs(change) < 0.1 * multiplier:
                break
            multiplier = max(multiplier + change, multiplier / 10)
        # Go the rest of the way to the sphere along the slope, which leaves the gradient 0 on the holes.
        along, excess = np.vdot(slope, misfit).real, distance**2 - radius**2
        change = excess / (along + math.sqrt(max(along**2 - excess * np.linalg.norm(slope[observed]) ** 2, 0)))
        self._multiplier = max(multiplier + change, multiplier / 10)
        gradient = multiplier * change * observed * slope - (multiplier + change) * misfit
        return constraint.project(moved - change * slope), gradient


class Banded(OneSided):
    def __init__(self, lifting: Lifting, constraint: Constraint, independence: float) -> None:
        self._length, self._window = lifting.record_shape[-1], lifting.shape[0]
        self._stride = self._window // lifting.pencil[-1]
        self._double = layout_of(lifting).mirrors
        channel = np.arange(self._window) % self._stride
        self._emphasis = 1 + independence * (channel == channel[:, None])
        missing = self._sequences(~constraint.observed)
        self._holes = {n: _Unknowns(np.flatnonzero(row), self._window) for n, row in enumerate(missing) if row.any()}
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
            moved[row] -= holes.solved(holes.root(band), _product(band, record[row]))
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
