"""Records with several channels that share their lines, and records with two axes."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any, ClassVar, Self

import numpy as np
from numpy.polynomial import legendre

from wli.base.arrays import Array, Floats, Indices, Mask
from wli.lines.record import Record, exponentials


@dataclass(frozen=True, eq=False, kw_only=True)
class Channels(Record):
    """The channels' samples one after another, on one time axis. Coefficients have a column for each channel."""

    channel: Indices
    """The channel of each observed sample."""
    count: int

    layout: ClassVar[str] = "channels"

    @classmethod
    def of(cls, samples: Array) -> "Channels":
        channel, positions = np.nonzero(~np.isnan(samples))
        start, (count, size) = int(positions.min()), samples.shape
        span = int(positions.max()) - start + 1
        return cls(positions - start, samples[channel, positions], start, span, size, channel=channel, count=count)

    def subset(self, keep: Mask | Indices) -> Self:
        return replace(super().subset(keep), channel=self.channel[keep])

    @property
    def channels(self) -> int:
        return self.count

    @cached_property
    def _parts(self) -> list[slice]:
        return [slice(*ends) for ends in pairwise(np.searchsorted(self.channel, np.arange(self.count + 1)).tolist())]

    @cached_property
    def rows(self) -> tuple[Record, ...]:
        return tuple(
            Record(self.times[at], self.values[at], self.start, self.span, self.size, clock=self.clock)
            for at in self._parts
        )

    def split(self, values: Array) -> list[Array]:
        return [values[..., part] for part in self._parts]

    def stacked(self, parts: Any, axis: int = 0) -> Array:
        return np.stack(parts, axis)

    def per_sample(self, coefficients: Array) -> Array:
        return coefficients[:, self.channel]

    @property
    def positions(self) -> Indices:
        return self.channel * self.size + super().positions

    def on_grid(self, values: Array, missing: float = np.nan) -> Array:
        grid = np.full((self.count, self.span), missing, values.dtype)
        grid[self.channel, self.cells] = values
        return grid

    def unknowns(self, order: int, terms: int, damped: bool) -> int:
        """The real parameters of a model. A channel never counts for more of them than it has values."""
        return (1 + damped) * order + int(np.minimum(2 * order + self.parts * terms, self.parts * self.counts).sum())


@dataclass(frozen=True, eq=False, kw_only=True)
class Plane(Record):
    """Times count the samples row by row, and the span is the whole plane."""

    shape: tuple[int, int]

    layout: ClassVar[str] = "plane"
    axes: ClassVar[int] = 2

    @classmethod
    def of(cls, samples: Array) -> "Plane":
        positions, (rows, columns) = np.flatnonzero(~np.isnan(samples)), samples.shape
        return cls(positions, samples.ravel()[positions], 0, samples.size, samples.size, shape=(rows, columns))

    def unfolded(self, grid: Array) -> Array:
        return grid.reshape(self.shape)

    @property
    def extent(self) -> Any:
        return np.array(self.shape)

    def coordinates(self, times: Array) -> Array:
        return np.array(np.divmod(times, self.shape[1]))

    @cached_property
    def neighbours(self) -> list[tuple[Indices | None, Array, Mask]]:
        rows, columns = self.coordinates(self.times)
        down = np.lexsort((rows, columns))
        return [
            (order, np.diff(along, prepend=0).clip(0), np.diff(across, prepend=-1) == 0)
            for order, along, across in ((down, rows[down], columns[down]), (None, columns, rows))
        ]

    def by_axis(self, values: Array) -> Array:
        return values

    def as_rates(self, numbers: Array) -> Array:
        return numbers.reshape(-1, 2)

    def waves(self, rates: Array, times: Array) -> Array:
        down, across = (
            exponentials(rate, np.arange(length)).take(at, axis=1)
            for rate, length, at in zip(rates.T, self.shape, self.coordinates(times), strict=True)
        )
        down *= across
        return down

    def polynomials(self, terms: int, times: Array) -> Floats:
        """Products of Legendre polynomials, by total degree."""
        highest = math.isqrt(2 * terms)
        degrees = np.array([(total - second, second) for total in range(highest + 1) for second in range(total + 1)])
        down, across = (
            legendre.legvander(np.linspace(-1, 1, length), highest).T[degree].take(at, axis=1)
            for degree, length, at in zip(degrees[:terms].T, self.shape, self.coordinates(times), strict=True)
        )
        return down * across


LAYOUTS: dict[str, type[Record]] = {"channels": Channels, "plane": Plane}


def record_of(samples: Array, layout: str | None = None) -> Record:
    return (Record if layout is None else LAYOUTS[layout]).of(samples)
