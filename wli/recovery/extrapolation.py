"""The lines beyond the first and last observed samples, where growth and polynomials run away."""

from collections.abc import Callable

import numpy as np

from wli.arrays import Array, Floats, Indices
from wli.lines.model import CHUNK, Fit
from wli.lines.record import Record
from wli.lines.uncertainty import leverages


def ends(record: Record) -> tuple[Indices, Indices]:
    """The times before the first observed sample and after the last."""
    return np.arange(-record.start, 0), np.arange(record.span, record.size - record.start)


def is_determined(fit: Fit, covariance: Floats, times: Indices) -> bool:
    """Whether the model's own error bars stay small at these times."""
    if not times.size:
        return True
    with np.errstate(all="ignore"):
        variance = np.array([leverages(fit, covariance, times[[end]]) for end in (0, -1)])
    return bool(np.max(variance) < (0.2 * np.std(fit.record.values)) ** 2 + fit.record.rounding)


def restrained(fit: Fit, times: Indices) -> tuple[Array, Array]:
    """The trend and the lines at one end, with no line growing and the trend going on straight."""
    record = fit.record
    edge = 0 if times[0] < 0 else record.span - 1
    slope = 2 * fit.trend[1] / max(record.span - 1, 1) if fit.terms > 1 else 0.0
    trend = fit.trend_at(np.array([edge])) + slope * (times - edge)
    at_edge, lines = fit.coefficients * np.exp(fit.rates * edge), []
    for first in range(0, times.size, CHUNK):
        exponents = fit.rates[:, None] * (times[first : first + CHUNK] - edge)
        lines.append(at_edge @ np.exp(np.minimum(exponents.real, 0) + 1j * exponents.imag))
    total = np.concatenate(lines)
    return trend, total.real if record.is_real else total


def evaluate(fit: Fit, covariance: Floats, trusted: bool, pulse: Callable[[], None]) -> tuple[Array, Array, bool]:
    """The model and its trend at every sample, and whether an end had to be restrained."""
    record, guessed = fit.record, False
    signal, trend = np.empty((2, record.size), record.values.dtype)
    for times in (*np.array_split(np.arange(record.span), 1 + record.span // 100_000), *ends(record)):
        pulse()
        if not times.size:
            continue
        where = slice(times[0] + record.start, times[-1] + record.start + 1)
        if 0 <= times[0] < record.span or (trusted and is_determined(fit, covariance, times)):
            signal[where], trend[where] = fit.at(times), fit.trend_at(times)
        else:
            trend[where], lines = restrained(fit, times)
            signal[where], guessed = trend[where] + lines, True
    return signal, trend, guessed
