"""How a record's size changes along it, and the column weights that even that out."""

import numpy as np
from scipy import ndimage

from wli.base.arrays import Array, Floats
from wli.lifting import Lifting

WIDTH = 2.0
"""The local size is a mean over about this many samples to either side. An echo falls too steeply for more."""
LEAST_SIZE = 1e-4
"""No window counts as smaller than this share of the largest."""


def level_of(samples: Array) -> Array:
    """The median along the last axis, in a form that suits complex samples too (Weiszfeld's iteration).

    A mean would take an echo's peak for an offset.
    """
    kept, values = ~np.isnan(samples), np.nan_to_num(samples)
    first = np.take_along_axis(values, kept.argmax(axis=-1, keepdims=True), -1)
    values, weights = values - first, 1.0 * kept
    for _ in range(12):
        level = np.sum(weights * values, -1, keepdims=True) / (weights.sum(axis=-1, keepdims=True) + 1e-300)
        distances = kept * np.abs(values - level)
        weights = kept / (distances / (distances.max(axis=-1, keepdims=True) + 1e-300) + 1e-3)
    return first + level


def local_power(swings: Array) -> Floats:
    """The mean square of the kept samples about each place. A hole takes that of the nearest kept sample."""
    kept = ~np.isnan(swings)
    power, count = (ndimage.gaussian_filter(own, WIDTH) for own in (np.nan_to_num(np.abs(swings) ** 2), 1.0 * kept))
    nearest = tuple(ndimage.distance_transform_edt(~kept, return_distances=False, return_indices=True))
    return power[nearest] / count[nearest]


def by_envelope(lifting: Lifting, swings: Array) -> Floats:
    """The diagonal of W_R: one over each window's size, with a highest of 1."""
    power = lifting.column_sums(local_power(swings).ravel())
    sizes = np.sqrt(power.clip(LEAST_SIZE**2 * power.max() or 1.0))
    return sizes.min() / sizes
