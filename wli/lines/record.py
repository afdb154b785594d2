"""The observed samples of a record, as the line fits see them.

A `Record` is one channel along one axis. Its kinds in `wli.lines.layouts` have several channels or two axes, and
override what differs, so that one search serves all three.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np
from numpy.polynomial import legendre

from wli.base.arrays import Array, Floats, Indices, Mask


def exponentials(rates: Array, times: Array) -> Array:
    """exp(rate · time), one rate to a row, quickest for whole times."""
    if times.size < 128 or times.dtype.kind == "f":
        return np.exp(rates[:, None] * times)
    # Two short tables and a product cost a fraction of one complex exponential per entry.
    first, last = int(times.min()), int(times.max())
    block = math.isqrt(last - first) + 1
    coarse, fine = np.divmod(times - first, block)
    waves = np.exp(rates[:, None] * np.arange(first, last + 1, block)).take(coarse, axis=1)
    waves *= np.exp(rates[:, None] * np.arange(block)).take(fine, axis=1)
    return waves


@dataclass(frozen=True, eq=False)
class Record:
    """The observed `values` and their `times`, which count from the first observed sample.

    The times are whole numbers unless there is a `clock`. Counting from the first observed sample keeps a fast decay
    from underflowing, however many samples are missing before it.
    """

    times: Array
    values: Array
    start: Any
    """Position of time 0 in the whole record."""
    span: int
    """Samples from the first observed one to the last."""
    size: int
    redundancy: float = 1.0
    """How many channels repeat one draw of the noise."""
    clock: Floats | None = None
    """The times of all samples, where they lie on no grid. Lines are then sought up to half a cycle a count."""
    places: Indices | None = None
    """If there is a clock, the position of each observed sample among all samples."""

    layout: ClassVar[str | None] = None
    axes: ClassVar[int] = 1
    """The number of rates that a line has. With more than one, an array of rates has a column for each."""

    @classmethod
    def of(cls, samples: Array) -> "Record":
        positions = np.flatnonzero(~np.isnan(samples))
        start = int(positions[0])
        return cls(positions - start, samples[positions], start, int(positions[-1]) - start + 1, samples.size)

    def subset(self, keep: Mask | Indices) -> Self:
        """Some of the samples, in their order, on the same time axis."""
        places = None if self.places is None else self.places[keep]
        return replace(self, times=self.times[keep], values=self.values[keep], places=places)

    def timed(self, clock: Floats | None) -> Self:
        """The same samples at these ascending times, one for each sample, observed or not."""
        if clock is None:
            return self
        places = self.times + self.start
        start, times = clock[places].min(), clock[places] - clock[places].min()
        span = math.ceil(times.max()) + 1
        return replace(self, times=times, start=start, span=span, clock=clock - start, places=places)

    @property
    def is_single(self) -> bool:
        """Whether this is one channel on a grid along one axis, which the costliest searches need."""
        return self.channels == self.axes == 1 and self.clock is None

    @cached_property
    def inside(self) -> slice:
        """The samples from the first observed one to the last."""
        if self.axes > 1 or not self.times.size:
            return slice(0, self.size)
        times = self.all_times
        return slice(
            int(np.searchsorted(times, self.times.min())), int(np.searchsorted(times, self.times.max(), "right"))
        )

    @property
    def cells(self) -> Indices:
        """The nearest whole time to each observed sample."""
        return self.times if self.clock is None else np.rint(self.times).astype(np.intp)

    @property
    def channels(self) -> int:
        return 1

    @property
    def rows(self) -> tuple["Record", ...]:
        """Each channel on its own."""
        return (self,)

    def split(self, values: Array) -> list[Array]:
        """Each channel's part of the last axis, which runs over the observed samples."""
        return [values]

    def stacked(self, parts: Any, axis: int = 0) -> Array:
        """One array for each channel, as one array. A single channel adds no axis."""
        return parts[0]

    def per_sample(self, coefficients: Array) -> Array:
        """Coefficients, a row for each line or term, in a shape that multiplies their waves."""
        return coefficients[:, None]

    @property
    def positions(self) -> Indices:
        """The positions of the observed samples in the flat array of all samples."""
        return self.times + self.start if self.places is None else self.places

    def on_grid(self, values: Array, missing: float = np.nan) -> Array:
        """One value per observed sample, laid out over the span."""
        grid = np.full(self.span, missing, values.dtype)
        grid[self.cells] = values
        return grid

    def unfolded(self, grid: Array) -> Array:
        """An array over times, with its last axis parted into the record's axes."""
        return grid

    @property
    def extent(self) -> Any:
        """The span along each axis, in a shape that multiplies rates."""
        return self.span

    def coordinates(self, times: Array) -> Array:
        """A row for each axis."""
        return times[None]

    def by_axis(self, values: Array) -> Array:
        """Rates, or what is computed from them, with a last axis for the record's axes."""
        return values[..., None]

    def as_rates(self, numbers: Array) -> Array:
        """The inverse of `ravel` on an array of rates."""
        return numbers

    def waves(self, rates: Array, times: Array) -> Array:
        return exponentials(rates, times)

    def polynomials(self, terms: int, times: Array) -> Floats:
        """The first Legendre polynomials over the span, one to a row."""
        if not terms:
            return np.empty((0, times.size))
        return legendre.legvander(2 * times / max(self.span - 1, 1) - 1, terms - 1).T.astype(float, copy=False)

    def unknowns(self, order: int, terms: int, damped: bool) -> int:
        """The real parameters of a model."""
        return (2 + self.axes * (1 + damped)) * order + self.parts * terms

    def room(self, terms: int, damped: bool, spare: int = 2) -> int:
        """The most lines that leave `spare` values over to check them."""
        left = self.equations - spare - self.parts * self.channels * terms
        return max(0, left // (2 * self.channels + self.axes * (1 + damped)))

    @property
    def no_rates(self) -> Array:
        return self.as_rates(np.empty(0, complex))

    @property
    def all_times(self) -> Array:
        return np.arange(self.size) - self.start if self.clock is None else self.clock

    @cached_property
    def counts(self) -> Indices:
        """The number of observed samples in each channel."""
        return np.array([part.size for part in self.split(self.times)])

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
        is_counted = self.clock is None and self.axes == 1
        return max(1, int(np.gcd.reduce(self.times - self.times[0]))) if is_counted else 1

    @cached_property
    def neighbours(self) -> list[tuple[Indices | None, Array, Mask]]:
        """For each axis: the order of the samples along it, each one's steps since the last, and whether it has a last.

        The order is None where it is the samples' own.
        """
        gaps = np.diff(self.times, prepend=self.times[:1]).clip(0)
        follows = np.concatenate([np.arange(count) > 0 for count in self.counts])
        return [(None, self.in_steps(gaps), follows)]

    def in_steps(self, gaps: Array) -> Array:
        """Lengths of time, in steps of the grid that is kept or, off a grid, in mean steps."""
        return gaps // self.stride if self.clock is None else gaps * self.size / self.span

    @cached_property
    def swings(self) -> Array:
        """The values less their channel's mean."""
        return np.concatenate([part - part.mean() for part in self.split(self.values) if part.size])

    @cached_property
    def peak(self) -> float:
        """The largest swing: the scale on which amplitudes are expected."""
        return max(float(np.abs(self.swings).max()), 1e-9 * float(np.abs(self.values).max())) or 1.0

    @cached_property
    def spread(self) -> float:
        """The root-mean-square swing: the error of guessing the mean."""
        return max(root_mean_square(self.swings), self.peak / math.sqrt(self.times.size))

    @cached_property
    def dies_away(self) -> bool:
        """Whether the last third of the span is far quieter than the first, as no steady noise can be."""
        first, last = self.swings[3 * self.times < self.span], self.swings[3 * self.times >= 2 * self.span]
        return min(first.size, last.size) > 3 and bool(np.var(last) < 0.1 * np.var(first))

    @cached_property
    def rounding(self) -> float:
        """The squared misfit below which a fit is exact. Phases lose digits as the record grows."""
        spread = root_mean_square(self.swings) * (1e-9 + 1e-14 * float(np.max(self.extent)))
        return self.times.size * (spread + 1e-14 * root_mean_square(self.values)) ** 2 or 1e-300


def energy(values: Array) -> float:
    """The sum of squared magnitudes."""
    return float(np.vdot(values, values).real)


def root_mean_square(values: Array) -> float:
    return math.sqrt(energy(values) / values.size)
