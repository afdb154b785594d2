"""Lines on a polynomial trend, in Gaussian noise of some colour, fitted to a record."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from wli.base.arrays import Array, Floats, Mask
from wli.lines import constants
from wli.lines.colour import Colour, Whitener
from wli.lines.record import Record, energy

CHUNK = 8192
"""Samples handled at once where a record may be long, so that memory does not grow with it."""


class Kind(NamedTuple):
    """The form of a model apart from its lines: its trend, whether lines decay, and the colour of the noise."""

    terms: int = 0
    """The number of polynomial terms in the trend."""
    damped: bool = False
    colour: Colour = ()


@dataclass(frozen=True, eq=False)
class Fit:
    """y(t) = trend(t) + Σ coefficient · exp(rate · t), or its real part for a real record.

    A rate is 2πi · frequency − damping, per sample. `trend` holds Legendre coefficients. Each array
    has a row per line or term: on a plane two rates, and for channels a coefficient for each.
    """

    record: Record
    rates: Array
    coefficients: Array
    trend: Array
    damped: bool
    residual: Array
    """Whitened, so that it is white noise if the model is right."""
    colour: Colour = ()

    @property
    def kind(self) -> Kind:
        return Kind(self.terms, self.damped, self.colour)

    def but(self, **changes: Any) -> Kind:
        return self.kind._replace(**changes)

    @cached_property
    def whiten(self) -> Whitener:
        return Whitener(self.record, self.colour)

    @cached_property
    def deviations(self) -> Array:
        """The samples less the model, before whitening."""
        if not self.colour:
            return self.residual
        return np.concatenate([row.record.values - row.at(row.record.times) for row in self.rows])

    @property
    def order(self) -> int:
        return len(self.rates)

    @property
    def terms(self) -> int:
        return len(self.trend)

    @cached_property
    def unknowns(self) -> int:
        """Real parameters."""
        return self.record.unknowns(self.order, self.terms, self.damped)

    @property
    def freedom(self) -> int:
        """Real numbers observed beyond those that the parameters use up."""
        return self.record.equations - self.unknowns

    @cached_property
    def misfit(self) -> float:
        """The squared norm of the residual."""
        return energy(self.residual)

    @property
    def cost(self) -> float:
        """The misfit, raised by as much as fitting the colour would lower it by chance alone."""
        price = 2 * constants.SECTION_PRICE * len(self.colour) * self.record.redundancy / self.record.equations
        return max(self.misfit, self.record.rounding) * math.exp(price)

    @property
    def colour_odds(self) -> float:
        """The log odds of the colour against white noise about the same lines."""
        return self.freedom / 2 * math.log(max(energy(self.deviations), self.record.rounding) / self.cost)

    @cached_property
    def misfits(self) -> Floats:
        """The misfit of each channel."""
        return np.array([energy(part) for part in self.record.split(self.residual)])

    @property
    def exact(self) -> bool:
        """Whether the fit is exact up to rounding with values to spare, which does not happen by chance."""
        return self.misfit <= self.record.rounding and self.freedom >= 2 and not self.colour

    @property
    def conclusive(self) -> bool:
        """Whether the fit is exact to the last digits. With enough lines, any smooth record can be fitted to nine."""
        return self.exact and self.misfit <= 1e-6 * self.record.rounding

    @property
    def noise(self) -> float:
        """The root-mean-square of the part of a sample's error that its neighbours do not foretell."""
        return math.sqrt(self.record.parts * self.misfit / max(self.freedom, 1))

    @property
    def scatter(self) -> float:
        """The root-mean-square of a sample's whole error."""
        return math.sqrt(self.record.parts * energy(self.deviations) / max(self.freedom, 1))

    @property
    def on_edge(self) -> Mask:
        """The real tones at frequency 0 or 1/2, which have no sine part."""
        record = self.record
        return np.logical_and(
            record.is_real, record.by_axis(np.abs(np.sin(self.rates.imag)) * record.extent < 1e-6).all(axis=1)
        )

    @property
    def underdetermined(self) -> Mask:
        """The channels with fewer samples than amplitudes and terms of their own."""
        return self.record.parts * self.record.counts < 2 * self.order + self.record.parts * self.terms

    @property
    def rows(self) -> list["Fit"]:
        """The same lines in each channel on its own."""
        if self.coefficients.ndim == 1:
            return [self]
        parts = zip(self.record.rows, self.coefficients.T, self.trend.T, self.record.split(self.residual), strict=True)
        return [Fit(row, self.rates, lines, trend, self.damped, rest, self.colour) for row, lines, trend, rest in parts]

    @property
    def sizes(self) -> Floats:
        """The amplitude of each line, as a root mean square over the channels."""
        sizes = np.abs(self.coefficients)
        return sizes if sizes.ndim == 1 else np.sqrt(np.mean(sizes**2, axis=1))

    def only(self, lines: Mask | list[int]) -> "Fit":
        """Some of the lines, on the same trend. The residual is left as it was."""
        return replace(self, rates=self.rates[lines], coefficients=self.coefficients[lines])

    def lines(self) -> Array:
        """Each line at the observed samples, as a complex row."""
        return self.record.per_sample(self.coefficients) * self.record.waves(self.rates, self.record.times)

    def detrended(self) -> Array:
        """The observed values less the trend."""
        return np.concatenate([row.record.values - row.trend_at(row.record.times) for row in self.rows])

    def trend_at(self, times: Array) -> Array:
        return self.trend.T @ self.record.polynomials(self.terms, times)

    def at(self, times: Array) -> Array:
        """The model at ascending times, with a row for each channel if there are several."""
        record = self.record
        if record.is_single and times.size > CHUNK and times[-1] - times[0] < times.size:
            # Consecutive times form a table of coarse and fine steps, which one product of matrices sums.
            block = math.isqrt(times.size) + 1
            coarse = self.coefficients * np.exp(times[::block, None] * self.rates)
            lines = (coarse @ np.exp(self.rates[:, None] * np.arange(block))).ravel()[: times.size]
        else:
            chunks = np.split(times, np.arange(CHUNK, times.size, CHUNK))
            lines = np.concatenate([self.coefficients.T @ record.waves(self.rates, at) for at in chunks], axis=-1)
        return self.trend_at(times) + (lines.real if record.is_real else lines)
