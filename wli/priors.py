"""Weights from what is known beforehand: the bands that hold the tones, or the rate at which they decay."""

import math
from typing import Any

import numpy as np

from wli.arrays import Array, Floats, Indices, as_number, as_numbers
from wli.errors import InputError
from wli.lifting import Lifting, layout_of

BAND_CONTRAST, BAND_POWER = 1e4, 0.3
"""Inside the bands each side weighs a sixteenth. Steeper weights punish a tone near a band's edge, and lose."""
BAND_MARGIN = 0.1
"""Bands are widened on both sides by this share of a side's resolution, for the same reason."""
MOST_BANDS = 1000
MOST_SIDE = 2048
MOST_SPREAD = 1e7
"""Of decay weights, largest over smallest; safely below what `Weights` takes."""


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


def sample_times(lifting: Lifting) -> Floats:
    """How far each sample has decayed, in steps: in a 2-D record, along both axes."""
    return np.indices(lifting.record_shape).sum(axis=0).ravel().astype(float)


def _line_times(lifting: Lifting) -> tuple[Floats, Floats]:
    """The mean time of each row and of each column, counted back from the latest."""
    times = sample_times(lifting)[lifting.index]
    rows, columns = times.mean(axis=1), times.mean(axis=0)
    return rows - rows.max(), columns - columns.max()


def steepest_decay(lifting: Lifting, spread: float = MOST_SPREAD) -> float:
    """The rate at which the weights that undo it span the factor `spread`."""
    return math.log(spread) / max(1.0, *(-times.min() for times in _line_times(lifting)))


def by_decay(lifting: Lifting, damping: Any) -> tuple[Floats, Floats]:
    """Each row and column is raised by what it has lost. For Hankel that is exp(γi), which undoes the decay exactly."""
    damping = as_number(damping, "The damping", 0)
    if damping > (most := steepest_decay(lifting)):
        raise InputError(
            f"A damping of {damping:g} a sample leaves nothing of the record's end to raise. With this lifting it "
            f"may be {most:.3g} at most: crop the record, or give a lower rate."
        )
    rows, columns = _line_times(lifting)
    return np.exp(damping * rows), np.exp(damping * columns)


def decay_of(samples: Array, times: Floats, noise: float, most: float) -> float:
    """The likeliest rate, up to `most`, if the samples are Gaussian with variance A·exp(−2γt) + noise²."""
    power = np.abs(samples) ** 2
    if not power.any() or not np.ptp(times):
        return 0.0
    rates = np.linspace(0, most, 401)
    envelopes = np.exp(-2 * np.outer(rates, times - times.min()))
    floor, level = noise**2 + 1e-30 * power.max(), np.full((rates.size, 1), power.mean())
    for _ in range(8):  # Fisher scoring for A, at every rate at once. Without noise the first step is exact.
        trust = envelopes / (level * envelopes + floor) ** 2
        level = np.maximum(np.sum(trust * (power - floor), 1) / np.sum(trust * envelopes, 1), floor)[:, None]
    variance = level * envelopes + floor
    return float(rates[np.argmin(np.sum(np.log(variance) + power / variance, axis=1))])
