"""The lines beyond the first and last observed samples, where growth and polynomials run away."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from wli.arrays import Array, Floats, Indices, Mask
from wli.lines.model import CHUNK, Fit
from wli.lines.record import Record
from wli.lines.uncertainty import leverages


def ends(record: Record) -> tuple[Indices, Indices]:
    """The times before the first observed sample and after the last."""
    return np.arange(-record.start, 0), np.arange(record.span, record.size - record.start)


def limited(values: Array, largest: float) -> Array:
    """The values, scaled down wherever their magnitude exceeds `largest`."""
    return values * (largest / np.maximum(np.abs(values), largest))


def is_determined(fit: Fit, covariance: Floats, times: Indices) -> bool:
    """Whether the model's own error bars stay small at these times."""
    if not times.size:
        return True
    with np.errstate(all="ignore"):
        variance = np.array([leverages(fit, covariance, times[[end]]) for end in (0, -1)])
        swing = np.abs(fit.at(times[:: 1 + times.size // 100]) - fit.record.values.mean()).max()
    # With few values to spare, a fit can be close, and its error bars small, by luck.
    if fit.freedom < fit.unknowns / 2 and not swing < 5 * fit.record.peak:
        return False
    return bool(np.max(variance) < (0.2 * np.std(fit.record.values)) ** 2 + fit.record.rounding)


def restrained(fit: Fit, drift: Fit, times: Indices) -> tuple[Array, Array]:
    """The trend `drift` going on straight beyond one end, and the lines of `fit` with none growing."""
    record = fit.record
    first, last = drift.at(np.array([0, record.span - 1]))
    edge, level = (0, first) if times[0] < 0 else (record.span - 1, last)
    trend = level + (last - first) / max(record.span - 1, 1) * (times - edge)
    at_edge, lines = fit.coefficients * np.exp(fit.rates * edge), []
    for start in range(0, times.size, CHUNK):
        exponents = fit.rates[:, None] * (times[start : start + CHUNK] - edge)
        lines.append(at_edge @ np.exp(np.minimum(exponents.real, 0) + 1j * exponents.imag))
    total = np.concatenate(lines).real if record.is_real else np.concatenate(lines)
    # Close lines that cancel on the samples drift apart beyond them.
    return trend, limited(total, 1.5 * record.peak)


def evaluate(
    fit: Fit, covariance: Floats, listed: Mask, trusted: bool, pulse: Callable[[], None]
) -> tuple[Array, Array, bool]:
    """The model and its trend at every sample, and whether an end had to be restrained.

    The lines that are not `listed` count as trend.
    """
    record, guessed = fit.record, False
    tones = replace(fit, rates=fit.rates[listed], coefficients=fit.coefficients[listed], trend=fit.trend[:0])
    drift = replace(fit, rates=fit.rates[~listed], coefficients=fit.coefficients[~listed])
    lines, trend = np.empty((2, record.size), record.values.dtype)
    for times in (*np.array_split(np.arange(record.span), 1 + record.span // 100_000), *ends(record)):
        pulse()
        if not times.size:
            continue
        where = slice(times[0] + record.start, times[-1] + record.start + 1)
        if 0 <= times[0] < record.span or (trusted and is_determined(fit, covariance, times)):
            trend[where], lines[where] = drift.at(times), tones.at(times)
        else:
            (trend[where], lines[where]), guessed = restrained(tones, drift, times), True
    return trend + lines, trend, guessed
