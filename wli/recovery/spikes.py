"""Gross spikes, which would spoil the fit of every line."""

from collections.abc import Callable

import numpy as np
from scipy import ndimage

from wli.base.arrays import Array, Floats, Indices
from wli.lines.record import Record
from wli.recovery.levels import weighed_lines
from wli.recovery.settings import Settings

REACH, GROSS = 12, 5.0
"""A sample is held against so many kept ones on each side. A spike lies so many times as far out as most of them."""
LONGEST = 2
"""A longer run of such samples is an event, as the middle of an echo is."""


def _jumps(row: Array) -> Floats:
    """How far each spike lies from its neighbours, and 0 at the other samples."""
    kept, jumps = np.flatnonzero(~np.isnan(row)), np.zeros(row.size)
    if kept.size <= 2 * REACH:
        return jumps
    values, width = row[kept], 2 * REACH + 1
    centre = ndimage.median_filter(values.real, width, mode="mirror")
    centre = centre + 1j * ndimage.median_filter(values.imag, width, mode="mirror") if np.iscomplexobj(row) else centre
    sizes = np.abs(values - centre)
    usual = ndimage.percentile_filter(np.abs(np.diff(values, prepend=values[1])) / 2, 60, width, mode="mirror")
    usual = np.maximum(usual, ndimage.percentile_filter(sizes, 80, width, mode="mirror"))
    # In a quiet or coarsely rounded stretch, a small step would count as gross.
    is_gross = sizes > GROSS * np.maximum(usual, max(usual.mean(), np.median(np.abs(values - np.median(centre))) / 4))
    is_event = ndimage.binary_opening(sizes > GROSS / 2 * usual, np.ones(LONGEST + 1))
    jumps[kept] = sizes * (is_gross & ~is_event)
    return jumps


def jumps_of(samples: Array, axes: int) -> Floats:
    """On a plane, a spike jumps along both `axes`."""
    return np.min([np.apply_along_axis(_jumps, axis, samples) for axis in range(-axes, 0)], axis=0)


def find_spikes(samples: Array, record_of: Callable[[Array], Record], settings: Settings) -> Indices:
    """Flat positions of the samples that jump far from their neighbours, unless lines explain them."""
    jumps = jumps_of(samples, record_of(samples).axes)
    if not jumps.any():
        return np.flatnonzero(jumps)
    # Many harmonics make a train of pulses, and a fast decay makes a first sample that stands alone.
    _, fit, divisors = weighed_lines(samples, record_of, settings, thorough=False)
    fitted = divisors[..., None] * fit.at(fit.record.all_times)
    return np.flatnonzero((jumps > 0) & (np.abs(samples - fitted.reshape(samples.shape)) > jumps / 10))
