"""The conditional mean of a stationary process, solved on the holes: for long windows that have few.

The spectrum is that of maximum entropy, from the tapered window as it was last filled. Its inverse covariance is banded
and known in closed form (Gohberg and Semencul), and those of several orders are averaged.
"""

import numpy as np
from scipy import fft, linalg, special

from wli.base import progress
from wli.base.arrays import Array, Floats, Indices, Mask
from wli.lines import constants
from wli.recovery.estimate import Estimate
from wli.sampling import runs
from wli.stationary import SPECTRUM_FLOOR


def _taper(size: int) -> Floats:
    """Kaiser's window. `scipy.signal` has it too, but is slow to import."""
    return special.i0(constants.TAPER_SHAPE * np.sqrt(1 - np.linspace(-1, 1, size) ** 2)) / special.i0(
        constants.TAPER_SHAPE
    )


def _taper_between_holes(missing: Mask) -> Floats:
    """Each run of kept samples fades in and out, so that the holes' edges do not spread power over the spectrum."""
    starts, stops = runs(~missing)
    lengths, taper = stops - starts, np.zeros(missing.size)
    along = (np.flatnonzero(~missing) - np.repeat(starts, lengths) + 0.5) / np.repeat(lengths, lengths)
    taper[~missing] = np.interp(along, np.linspace(0, 1, 1025), _taper(1025)) * np.repeat(lengths, lengths)
    return taper


def whitening_filters(window: Array, taper: Floats, orders: list[int]) -> list[Array]:
    """Prediction-error filters of the best of the `orders` and its neighbours, whose output variances add up to 1."""
    tapered = window * taper
    correlation = fft.ifft(np.abs(fft.fft(tapered, fft.next_fast_len(2 * window.size))) ** 2) / (taper @ taper)
    correlation = correlation if np.iscomplexobj(window) else correlation.real
    correlation[0] = correlation[0].real * (1 + SPECTRUM_FLOOR) + 1e-200
    columns = [linalg.solve_toeplitz(correlation[: order + 1], np.eye(1, order + 1)[0]) for order in orders]
    best = int(
        np.argmax([np.log(abs(column[0])) - constants.ORDER_PRICE * column.size / window.size for column in columns])
    )
    columns = columns[np.clip(best - 1, 0, len(columns) - 3) :][:3]
    return [column / np.sqrt(abs(column[0]) * len(columns)) for column in columns]


class Precision:
    """The inverse covariance of `size` samples: a Toeplitz matrix, less a correction in each corner."""

    def __init__(self, filters: list[Array], size: int, holes: Indices) -> None:
        self._holes, self._real = holes, not np.iscomplexobj(filters[0])
        length = fft.next_fast_len(2 * size)
        self._response = np.sum([np.abs(fft.fft(taps, length)) ** 2 for taps in filters], axis=0)
        self._column = self._typed(fft.ifft(self._response))
        self._corners: list[tuple[Mask, Indices, Array, Array]] = []
        for taps in filters:
            inward = np.arange(taps.size - 1)
            for distance, edge, tail in ((holes, inward, taps[1:]), (size - 1 - holes, ~inward, taps[1:].conj())):
                if (near := distance < tail.size).any():
                    rows = np.pad(tail, (0, tail.size))[np.add.outer(distance[near], inward)]
                    self._corners.append((near, edge, tail, rows))
        self._is_toeplitz = not self._corners and holes[-1] - holes[0] < holes.size
        if not self._is_toeplitz:
            matrix = self._column[np.subtract.outer(holes, holes)]
            for near, _, _, rows in self._corners:
                matrix[np.ix_(near, near)] -= rows @ rows.conj().T
            matrix.flat[:: holes.size + 1] += 1e-13 * self._column[0]
            self._root = linalg.cholesky(matrix, lower=True, overwrite_a=True, check_finite=False)

    def _typed(self, values: Array) -> Array:
        return values.real if self._real else values

    def _solved(self, right_side: Array) -> Array:
        if self._is_toeplitz:
            return linalg.solve_toeplitz(self._column[: self._holes.size], right_side)
        return linalg.cho_solve((self._root, True), right_side, check_finite=False)

    def correction(self, window: Array) -> tuple[Array, float]:
        """The change that takes the holes to their conditional mean, and its mean square in standard deviations."""
        gradient = self._typed(fft.ifft(fft.fft(window, self._response.size) * self._response))[self._holes]
        for near, edge, tail, rows in self._corners:
            gradient[near] -= rows @ np.correlate(tail, window[edge], "full")[tail.size - 1 :].conj()
        step = self._solved(-gradient)
        return step, abs(np.vdot(step, gradient)) / step.size

    def variance(self) -> Floats:
        """The variance of the holes, given the other samples."""
        if self._is_toeplitz:
            first = np.abs(self._solved(np.eye(1, self._holes.size)[0]))
            return np.abs(np.cumsum(first**2 - np.append(0, first[:0:-1]) ** 2)) / first[0]
        inverse = linalg.get_lapack_funcs("trtri", (self._root,))(self._root, lower=True)[0]
        return np.sum(np.abs(inverse) ** 2, axis=0)


def conditioned(window: Array, line: Floats, wanted: Indices) -> Estimate:
    """The `wanted` samples of a window that has NaN in its holes. `line` has a column for each term of the trend."""
    missing = np.isnan(window)
    holes, trend = np.flatnonzero(missing), line @ np.linalg.lstsq(line[~missing], window[~missing])[0]
    filled, taper = np.where(missing, 0, window - trend), _taper_between_holes(missing)
    # The best order for one step ahead is too low to bridge a long gap.
    highest, longest = constants.HIGHEST_ORDER * (window.size - holes.size), np.max(np.diff(runs(missing), axis=0))
    orders = [1 + int(highest / 2**n) for n in range(7, -1, -1) if n < 3 or highest / 2**n > 2 * longest]
    for _ in range(constants.MOST_REFILLS):
        progress.pulse()
        precision = Precision(whitening_filters(filled, taper, orders), window.size, holes)
        step, size = precision.correction(filled)
        filled[holes] += step
        taper = _taper(window.size)
        if size < constants.SETTLED_REFILL:
            break
    return Estimate((filled + trend)[wanted], precision.variance()[np.searchsorted(holes, wanted)])
