"""Lines on a polynomial trend, fitted to a record."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wli.arrays import Array, Indices, Mask
from wli.lines.record import Record, energy

CHUNK = 8192
"""Samples handled at once where a record may be long, so that memory does not grow with it."""


def exponentials(rates: Array, times: Indices) -> Array:
    """exp(rate · time), one rate to a row, for ascending whole times."""
    if times.size < 128:
        return np.exp(rates[:, None] * times)
    # Two short tables and a product cost a fraction of one complex exponential per entry.
    first, last = int(times[0]), int(times[-1])
    block = math.isqrt(last - first) + 1
    coarse, fine = np.divmod(times - first, block)
    waves = np.exp(rates[:, None] * np.arange(first, last + 1, block)).take(coarse, axis=1)
    waves *= np.exp(rates[:, None] * np.arange(block)).take(fine, axis=1)
    return waves


@dataclass(frozen=True, eq=False)
class Fit:
    """y(t) = trend(t) + Σ coefficient · exp(rate · t), or its real part for a real record.

    A rate is 2πi · frequency − damping, per sample. `trend` holds Legendre coefficients.
    """

    record: Record
    rates: Array
    coefficients: Array
    trend: Array
    damped: bool
    residual: Array

    @property
    def order(self) -> int:
        return self.rates.size

    @property
    def terms(self) -> int:
        return self.trend.size

    @property
    def unknowns(self) -> int:
        """Real parameters."""
        return (3 + self.damped) * self.order + self.record.parts * self.terms

    @property
    def freedom(self) -> int:
        """Real numbers observed beyond those that the parameters use up."""
        return self.record.equations - self.unknowns

    @cached_property
    def misfit(self) -> float:
        """The squared norm of the residual."""
        return energy(self.residual)

    @property
    def exact(self) -> bool:
        """Fitted to rounding with values to spare, which does not happen by chance."""
        return self.misfit <= self.record.rounding and self.freedom >= 2

    @property
    def conclusive(self) -> bool:
        """Exact to the last digits. Any smooth record can be fitted to nine of them with enough lines."""
        return self.exact and self.misfit <= 1e-6 * self.record.rounding

    @property
    def noise(self) -> float:
        """The root-mean-square error of a sample that the residual implies."""
        return math.sqrt(self.record.parts * self.misfit / max(self.freedom, 1))

    @property
    def on_edge(self) -> Mask:
        """The real tones at frequency 0 or 1/2, which have no sine part."""
        return self.record.is_real & (np.abs(np.sin(self.rates.imag)) * self.record.span < 1e-6)

    def trend_at(self, times: Indices) -> Array:
        return self.trend @ self.record.polynomials(self.terms, times)

    def at(self, times: Indices) -> Array:
        """The model at ascending times."""
        if times.size > CHUNK and times[-1] - times[0] < times.size:
            # Consecutive times form a table of coarse and fine steps, which one product of matrices sums.
            block = math.isqrt(times.size) + 1
            coarse = self.coefficients * np.exp(times[::block, None] * self.rates)
            lines = (coarse @ np.exp(self.rates[:, None] * np.arange(block))).ravel()[: times.size]
            return self.trend_at(times) + (lines.real if self.record.is_real else lines)
        signal = np.empty(times.size, self.record.values.dtype)
        for first in range(0, times.size, CHUNK):
            chunk = times[first : first + CHUNK]
            lines = self.coefficients @ exponentials(self.rates, chunk)
            signal[first : first + CHUNK] = self.trend_at(chunk) + (lines.real if self.record.is_real else lines)
        return signal
