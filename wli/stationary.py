"""A stationary Gaussian process on a trend, fitted to the kept samples. It serves spectral weights and `recover`.

The spectrum is improved step by step, to raise the restricted likelihood. After each step its logarithm is
Wiener-filtered lag by lag (in the cepstrum). That keeps a smooth background, sharp peaks and combs of harmonics, and
drops the scatter between them.
"""

import numpy as np
from scipy import fft, linalg, ndimage

from wli.base import progress
from wli.base.arrays import Array, Floats, Indices

ROUNDS, STEP_POWER, CEPSTRUM_NOISE, CEPSTRUM_WIDTH = 7, 0.4, 1.3, 3
"""How the spectrum is fitted: the number of steps, their size, and the level and width of the cepstral filter.

More steps or less filtering would fit the scatter of the periodogram. The reverse would blunt its peaks.
`benchmarks.recover_measured` shows the effect.
"""
SPECTRUM_FLOOR = 1e-10
"""White noise with this share of the variance is added, to keep the covariance invertible."""
QUICK_RANGE = 1e9
"""The ratio of a spectrum's highest to its lowest value beyond which Levinson's recursion loses too many digits."""


def _blurred(values: Floats, width: float) -> Floats:
    return ndimage.gaussian_filter1d(values, width, mode="wrap")


def _by_cholesky(covariance: Array) -> Array:
    root = linalg.cholesky(covariance.T, overwrite_a=True, check_finite=False)
    half = linalg.get_lapack_funcs("potri", (root,))(root, overwrite_c=True)[0].T
    half.flat[:: len(half) + 1] /= 2
    return half + half.conj().T


def toeplitz_inverse_on(correlation: Array, kept: Indices) -> Array:
    """The inverse of the kept rows and columns, as a Schur complement in Gohberg and Semencul's inverse of all."""
    first = linalg.solve_toeplitz(correlation, np.eye(1, correlation.size)[0])
    pair = np.array([first, np.append(0, first[:0:-1].conj())])
    whole = pair.T @ (pair.conj() * [[1], [-1]] / first[0].real)
    for row in range(1, len(whole)):
        whole[row, 1:] += whole[row - 1, :-1]
    holes = whole[np.setdiff1d(np.arange(correlation.size), kept)]
    root = linalg.cholesky(np.delete(holes, kept, axis=1), lower=True, check_finite=False)
    coupling = linalg.solve_triangular(root, holes[:, kept], lower=True, check_finite=False)
    inverse = whole[kept].take(kept, axis=1)
    inverse -= coupling.conj().T @ coupling
    return inverse


class Process:
    """A spectrum on a grid of twice the record's length, and the kept samples weighed by it."""

    def __init__(self, values: Array, kept: Indices, line: Floats) -> None:
        """`line` has a column for each term of the trend, at every sample."""
        self._values, self._kept, self._line = values, kept, line
        self._lags = np.subtract.outer(kept, kept) % (2 * len(line))
        self.use(np.ones(2 * len(line)))

    def use(self, power: Floats) -> None:
        """Take this spectrum's shape, and the scale that is likeliest with it."""
        self.power = power / power.sum()
        correlation = fft.ifft(self.power, norm="forward")
        correlation[0] += SPECTRUM_FLOOR
        self._correlation = correlation if np.iscomplexobj(self._values) else correlation.real
        if self._kept.size > 0.6 * len(self._line) > 100 and power.max() < QUICK_RANGE * power.min():
            self._inverse = toeplitz_inverse_on(self._correlation[: len(self._line)], self._kept)
        else:
            self._inverse = _by_cholesky(self._correlation[self._lags])
        self._weighted_line = self._inverse @ self._line[self._kept]
        self._line_covariance = np.linalg.pinv(self._line[self._kept].T @ self._weighted_line, hermitian=True)
        self.trend = self._line_covariance @ (self._weighted_line.conj().T @ self._values)
        self._weights = self._inverse @ self._values - self._weighted_line @ self.trend
        self.variance = abs(np.vdot(self._values, self._weights)) / max(self._kept.size - self.trend.size, 1) + 1e-300

    def _spectra(self, rows: Array) -> Array:
        grid = np.zeros((len(rows), self.power.size), rows.dtype)
        grid[:, self._kept] = rows
        return fft.fft(grid)

    def power_ratio(self) -> Floats:
        """The power seen at each frequency over that expected: 1 on average where the spectrum is right."""
        by_lag = np.zeros(self.power.size, self._inverse.dtype)
        np.add.at(by_lag, self._lags.ravel(), self._inverse.ravel())
        line = self._spectra(self._weighted_line.T)
        absorbed = np.einsum("if,ij,jf->f", line, self._line_covariance, line.conj())
        expected = self.power * np.maximum((fft.fft(by_lag) - absorbed).real, 0)
        seen = self.power * np.abs(self._spectra(self._weights[None])[0]) ** 2 / self.variance
        # Where the trend absorbs everything, nothing is learnt.
        least = 0.02 * expected.mean() + 1e-300
        return (_blurred(seen, 0.5) + least) / (_blurred(expected, 0.5) + least)

    def at(self, times: Indices) -> tuple[Array, Floats]:
        """The conditional mean and variance."""
        cross = self._correlation[np.subtract.outer(times, self._kept)]
        unmatched = self._line[times] - cross @ self._weighted_line
        variance = self._correlation[0] - np.vecdot(cross, cross @ self._inverse)
        variance += np.vecdot(unmatched, unmatched @ self._line_covariance)
        return self._line[times] @ self.trend + cross @ self._weights, self.variance * np.abs(variance)


def _climbed(power: Floats, ratio: Floats, scatter: float) -> Floats:
    step = (ratio**STEP_POWER - 1) / STEP_POWER
    cepstrum = fft.fft(np.log(power) + np.minimum(step, 4 + np.log(np.maximum(ratio, 1))), norm="forward")
    cepstrum[0] = 0
    strength = _blurred(np.abs(cepstrum) ** 2, CEPSTRUM_WIDTH)
    cepstrum *= strength / (strength + scatter / (power.size / 2))
    return np.exp(fft.ifft(cepstrum, norm="forward").real)


def fitted(window: Array, line: Floats, rounds: int = ROUNDS, scatter: float = CEPSTRUM_NOISE) -> Process:
    """The process for a window that has NaN in its holes, after so many steps from a flat spectrum."""
    kept = np.flatnonzero(~np.isnan(window))
    process = Process(window[kept], kept, line)
    for _ in range(rounds):
        progress.pulse()
        process.use(_climbed(process.power, process.power_ratio(), scatter))
    return process
