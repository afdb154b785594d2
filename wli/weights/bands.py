"""Weights that make tones cheap inside bands of frequency that are known beforehand."""

from typing import Any

import numpy as np

from wli.base.arrays import Array, Floats, Indices
from wli.base.checks import as_numbers
from wli.base.errors import InputError
from wli.lifting import Lifting, layout_of

BAND_CONTRAST, BAND_POWER = 1e4, 0.3
"""Inside the bands each side weighs a sixteenth. Steeper weights punish a tone near a band's edge, and lose."""
BAND_MARGIN = 0.1
"""Bands are widened on both sides by this share of a side's resolution, for the same reason."""
MOST_BANDS = 1000
MOST_SIDE = 2048


def _checked_bands(bands: Any) -> Floats:
    edges = as_numbers(bands, "The bands")
    if edges.ndim != 2 or edges.shape[1] != 2 or not 0 < len(edges) <= MOST_BANDS or np.iscomplexobj(edges):
        raise InputError(f"Give the bands as a list of 1 to {MOST_BANDS:,} (low, high) pairs of frequencies.")
    for low, high in edges:
        if not low < high:
            raise InputError(f"A band must run from a lower to a higher frequency, not from {low:g} to {high:g}.")
        if high - low > 1 or low > 1 or high < -1:
            raise InputError(
                f"Bands are in cycles per sample, so ({low:g}, {high:g}) is too wide or too far out. "
                "Multiply frequencies by the time step."
            )
    return edges


def _cheap_inside(edges: Floats, offsets: Indices, block: Array, real: bool) -> Array:
    """(I + contrast·P)^−power, where P integrates a(f) a(f)^H over the bands, for a(f) = exp(2πi f·offsets)."""
    lags = np.arange(-np.ptp(offsets), np.ptp(offsets) + 1)
    widths, centres = np.diff(edges) + 2 * BAND_MARGIN / np.sum(block == block[0]), edges.mean(axis=1, keepdims=True)
    by_lag = np.sum(widths * np.sinc(widths * lags) * np.exp(2j * np.pi * centres * lags), axis=0)
    concentration = (2 * by_lag.real if real else by_lag)[np.subtract.outer(offsets, offsets) - lags[0]]
    # Bands that overlap would count twice.
    values, vectors = np.linalg.eigh(concentration * np.equal.outer(block, block))
    return (vectors * (1 + BAND_CONTRAST * values.clip(0, 1)) ** -BAND_POWER) @ vectors.conj().T


def by_bands(lifting: Lifting, bands: Any, real: bool) -> tuple[Array, Array]:
    if len(lifting.record_shape) != 1 or max(lifting.shape) > MOST_SIDE:
        raise InputError(f"Band weights need a 1-D lifting of at most {MOST_SIDE:,} rows and columns.")
    edges, layout = _checked_bands(bands), layout_of(lifting)
    # The halves of a double Hankel matrix differ by a tone's phase, which is unknown, so each is weighted alone.
    left = _cheap_inside(edges, layout.rows, np.zeros(lifting.shape[0]), real)
    return left, _cheap_inside(edges, -layout.columns, lifting.conjugated, real)
