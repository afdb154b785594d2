"""The observed samples of a record, as the line fits see them."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.polynomial import legendre

from wli.arrays import Array, Floats, Indices, Mask


@dataclass(frozen=True, eq=False)
class Record:
    """Observed `values` at whole `times`, which count from the first observed sample.

    That origin keeps a fast decay representable however many samples are missing before it.
    """

    times: Indices
    values: Array
    start: int
    """Position of time 0 in the whole record."""
    span: int
    """Samples from the first observed one to the last."""
    size: int

    @classmethod
    def of(cls, samples: Array) -> "Record":
        positions = np.flatnonzero(~np.isnan(samples))
        start = int(positions[0])
        return cls(positions - start, samples[positions], start, int(positions[-1]) - start + 1, samples.size)

    def subset(self, keep: Mask | Indices) -> "Record":
        """Some of the samples, on the same time axis."""
        return replace(self, times=self.times[keep], values=self.values[keep])

    def on_grid(self, values: Array, missing: float = np.nan) -> Array:
        """One value per observed sample, laid out over the span."""
        grid = np.full(self.span, missing, values.dtype)
        grid[self.times] = values
        return grid

    def polynomials(self, terms: int, times: Indices) -> Floats:
        """The first Legendre polynomials over the span, one to a row."""
        if not terms:
            return np.empty((0, times.size))
        return legendre.legvander(2 * times / max(self.span - 1, 1) - 1, terms - 1).T.astype(float, copy=False)

    @property
    def all_times(self) -> Indices:
        return np.arange(self.size) - self.start

    @cached_property
    def is_real(self) -> bool:
        return not np.iscomplexobj(self.values)

    @cached_property
    def parts(self) -> int:
        """Real numbers in one sample."""
        return 1 if self.is_real else 2

    @cached_property
    def equations(self) -> int:
        """Real numbers observed."""
        return self.parts * self.times.size

    @cached_property
    def stride(self) -> int:
        """The step of the coarsest grid that holds every sample; f and f + 1/stride look alike."""
        return max(1, int(np.gcd.reduce(self.times - self.times[0])))

    @cached_property
    def peak(self) -> float:
        """The largest swing about the mean: the scale on which amplitudes are expected."""
        swing = float(np.abs(self.values - self.values.mean()).max())
        return max(swing, 1e-9 * float(np.abs(self.values).max())) or 1.0

    @cached_property
    def spread(self) -> float:
        """The root-mean-square about the mean: the error of guessing the mean."""
        return max(float(np.std(self.values)), self.peak / math.sqrt(self.times.size))

    @cached_property
    def dies_away(self) -> bool:
        """Whether the last third of the span is far quieter than the first, as no steady noise can be."""
        first, last = self.values[3 * self.times < self.span], self.values[3 * self.times >= 2 * self.span]
        return min(first.size, last.size) > 3 and bool(np.var(last) < 0.1 * np.var(first))

    @cached_property
    def rounding(self) -> float:
        """The squared misfit below which a fit is exact. Phases lose digits as the record grows."""
        spread = float(np.std(self.values)) * (1e-9 + 1e-14 * self.span)
        level = 1e-14 * math.sqrt(energy(self.values) / self.times.size)
        return self.times.size * (spread + level) ** 2 or 1e-300


def energy(values: Array) -> float:
    """The sum of squared magnitudes."""
    return float(np.vdot(values, values).real)


def root_mean_square(values: Array) -> float:
    return math.sqrt(energy(values) / values.size)
