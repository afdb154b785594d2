"""The lifted matrix as the windows that slide over a record: its Gram matrix, and weighted least squares on it."""

from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from wli.base.arrays import Array, Floats, Indices
from wli.constraint import Constraint, Normal
from wli.lifting import Lifting, layout_of
from wli.sliding import bands

MOST_ROWS, MOST_ENTRIES = 512, 2**24
"""The limits on the window's size, and on that size times the record's."""
_CHUNK = 2048


def most_rows(size: int) -> int:
    """The largest window that `SlidingWindows` takes."""
    return min(MOST_ROWS, MOST_ENTRIES // size)


def is_sliding(lifting: Lifting) -> bool:
    """Whether `SlidingWindows` takes the lifting."""
    rows, columns = lifting.shape
    if layout_of(lifting).wraps and (len(lifting.record_shape) > 1 or 2 * rows > lifting.size + 1):
        return False
    return rows <= min(most_rows(lifting.size), columns + 2)


class SlidingWindows:
    """X = L(g) W_R for a diagonal W_R, and the normal equations of tr(X^H · weight · X).

    The normal equations take the samples row by row or column by column, whichever makes their band the narrower.
    """

    def __init__(self, lifting: Lifting, right: Floats, constraint: Constraint) -> None:
        self._lifting, self._layout, self._constraint, self._right = lifting, layout_of(lifting), constraint, right
        (down, across), (deep, wide) = ((1, *own)[-2:] for own in (lifting.record_shape, lifting.pencil))
        samples = np.arange(lifting.size).reshape(down, across)
        self._grid = samples.T if (wide - 1) * down + deep < (deep - 1) * across + wide else samples
        self._order = self._grid.ravel()
        self._places = np.argsort(self._order)
        self._rows = self._placed(self._layout.rows)
        self._lags = np.unique(np.abs(self._rows - self._rows[:, None]))

    def _placed(self, offsets: Indices) -> Indices:
        """Offsets on the lifting's sequence, in the order of the normal equations."""
        within = offsets % self._lifting.size
        return offsets - within + self._places[within]

    @cached_property
    def _parts(self) -> list[bands.Unknowns]:
        free = np.sort(self._places[self._constraint.free])
        if self._layout.wraps:
            return [bands.OnARing(free, self._rows.size, self._lifting.size)]
        return bands.strips(free, self._lags, self._grid.shape[1])

    def gram(self, signal: Array, left: Array) -> Array:
        """Y Y^H for Y = left · X. Y is formed piece by piece, since X X^H would lose what `left` magnifies."""
        source, conjugated, rows, columns = self._layout
        sequence, total = signal[source], np.zeros(left.shape)
        windows = sliding_window_view(np.conjugate(sequence, out=sequence, where=conjugated), rows[-1] + 1)
        for part in (slice(first, first + _CHUNK) for first in range(0, columns.size, _CHUNK)):
            some = windows[columns[part]] if rows[-1] < rows.size else sequence[columns[part, None] + rows]
            piece = (some * self._right[part, None]) @ left.T
            total = total + piece.T @ piece.conj()
        return total

    def _band_of(self, weight: Array, squares: Array) -> Array:
        """The band for windows that start at each place, with these squared weights."""
        rows, reach = self._rows, self._lags[-1]
        first, second = np.nonzero(rows >= rows[:, None])
        by_lag = np.zeros((rows.size, self._lags.size), weight.dtype)
        by_lag[first, np.searchsorted(self._lags, rows[second] - rows[first])] = weight[first, second]
        covering = sliding_window_view(np.pad(squares, reach), reach + 1)
        band = np.empty((len(covering), self._lags.size), weight.dtype)
        for part in (slice(start, start + _CHUNK) for start in range(0, len(band), _CHUNK)):
            band.view(float)[part] = covering[part][:, reach - rows] @ by_lag.view(float)
        return band

    def _band(self, weight: Array) -> Array:
        """The band of the normal matrix. If windows wrap around, it runs on past the record's end."""
        size, squares = self._lifting.size, np.bincount(self._placed(self._layout.columns), self._right**2)
        weight = weight.astype(complex) if self._constraint.is_complex else weight.real
        if not self._layout.mirrors:
            return self._band_of(weight, squares)
        band = self._band_of(weight, squares[: size - self._lags[-1]])
        band += self._band_of(weight[::-1, ::-1].T, squares[size:][::-1])  # The same windows again, read backwards.
        return band

    def normal(self, weight: Array) -> Normal:
        return self._normal(self._band(weight))

    def _normal(self, band: Array) -> Normal:
        size, order, places = self._lifting.size, self._order, self._places
        times, length = bands.multiplier(band.copy() if self._layout.wraps else band, self._lags), len(band)
        band[: length - size] += band[size:]  # What wraps around.

        def inverse(added: Floats) -> bands.Operator:
            solved = bands.inverse(self._parts, band, times, added[order])
            return lambda right_side: solved(right_side[order])[places]

        def normal_times(signal: Array) -> Array:
            return self._lifting.gathered(times(np.resize(signal[order], length)))[places]

        return Normal(normal_times, inverse, len(self._parts) < 2)

    def precision(self, signal: Array, floor: float) -> Array:
        """The band of a record's inverse covariance, if all windows have the covariance of those of `signal`.

        That covariance gets white noise at this `floor`, as a share of its largest eigenvalue. The band does not depend
        on which samples are kept, so it serves `mean` and `variance` under any mask, unless windows wrap around.
        """
        values, vectors = np.linalg.eigh(self.gram(signal, np.eye(self._rows.size)) / self._right.size)
        return self._band(vectors / (values + (floor * values[-1] or 1.0)) @ vectors.conj().T)

    def mean(self, precision: Array, start: Array) -> Array:
        """The record's mean, given the kept samples. On a wide plane it is found by iterating from `start`."""
        constraint = self._constraint
        first = constraint.first()._replace(signal=constraint.project(start))
        return constraint.minimum(self._normal(precision), first).signal

    def variance(self, precision: Array) -> Floats:
        """Each sample's variance, given the kept samples."""
        variance = np.zeros(self._lifting.size)
        for part in self._parts:
            variance[part.positions] = np.maximum(variance[part.positions], part.variance(precision))
        # The normal matrix counts each sample once for every window that holds it.
        return variance[self._places] * self._lifting.counts.max()
