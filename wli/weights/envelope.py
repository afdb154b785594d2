"""A record's level and size, how that size changes along it, and the column weights that even it out."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import ndimage

from wli.base.arrays import Array, Floats
from wli.lifting import Lifting

WIDTH = 2.0
"""The local size is a mean over about this many samples to either side. An echo falls too steeply for more."""
LEAST_SIZE = 1e-4
"""No window counts as smaller than this share of the largest."""


@dataclass(frozen=True, eq=False)
class Levels:
    """Of samples with NaN in their holes. Each channel has its own level and spread, since units may differ."""

    samples: Array
    are_channels: bool = False

    def _summed(self, values: Array) -> Array:
        return values.sum(axis=-1 if self.are_channels else None, keepdims=True)

    @cached_property
    def level(self) -> Array:
        """The median, in a form that suits complex samples too (Weiszfeld's iteration).

        A mean would take an echo's peak for an offset.
        """
        kept, values = ~np.isnan(self.samples), np.nan_to_num(self.samples)
        shares = kept / self._summed(1.0 * kept).clip(1)
        level = self._summed(shares * values)
        for _ in range(12):
            distances = kept * np.abs(values - level)
            weights = kept / (distances / (self._summed(shares * distances) + 1e-300) + 1e-3)
            level = level + self._summed(weights / (self._summed(weights) + 1e-300) * (values - level))
        return level

    @cached_property
    def spread(self) -> Floats:
        """The root mean square about the level. A constant counts as large as its level, and zeros as the rest."""
        sizes = np.nan_to_num(np.abs(self.samples - self.level))
        rough, count = self._summed(sizes) + 1e-300, self._summed(1.0 * ~np.isnan(self.samples)).clip(1)
        spread = rough * np.sqrt(self._summed((sizes / rough) ** 2) / count)
        spread = np.where(spread > 0, spread, np.abs(self.level))
        return np.where(spread > 0, spread, spread.max() or 1.0)

    @cached_property
    def swings(self) -> Array:
        return (self.samples - self.level) / self.spread

    @cached_property
    def local_power(self) -> Floats:
        """The mean square of the swings about each place. A hole takes that of the nearest kept sample."""
        kept, squares = ~np.isnan(self.samples), np.nan_to_num(np.abs(self.swings) ** 2)
        power, count = (ndimage.gaussian_filter(own, WIDTH) for own in (squares, 1.0 * kept))
        nearest = tuple(ndimage.distance_transform_edt(~kept, return_distances=False, return_indices=True))
        return power[nearest] / count[nearest]


def by_envelope(lifting: Lifting, levels: Levels) -> Floats:
    """The diagonal of W_R: one over each window's size, with a highest of 1."""
    power = lifting.column_sums(levels.local_power.ravel())
    sizes = np.sqrt(power.clip(LEAST_SIZE**2 * power.max() or 1.0))
    return sizes.min() / sizes
