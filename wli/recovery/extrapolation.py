"""The lines at every sample, with their variance. Beyond the kept samples, growth and polynomials run away."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from wli.base import progress
from wli.base.arrays import Array, Floats, Mask
from wli.lines import constants
from wli.lines.model import CHUNK, Fit
from wli.lines.record import Record
from wli.lines.uncertainty import each_channel, leverages


class Curve(NamedTuple):
    signal: Array
    trend: Array
    variance: Floats
    restrained: Mask
    """The samples beyond an end at which the lines were held back."""


def ends(record: Record) -> tuple[slice, slice]:
    """The samples before the first observed one and after the last."""
    return slice(0, record.inside.start), slice(record.inside.stop, record.size)


def model_variance(fit: Fit, covariance: Floats) -> Floats:
    """The model's variance at every sample of one channel.

    In a large record it changes slowly and can be interpolated, except at the start, where fast decays matter.
    """
    record, known = fit.record, []
    most = round(4096 ** (1 / record.axes))
    for size in record.unfolded(record.all_times).shape:
        head = np.arange(record.inside.start, min(record.inside.start + most // 8, size))
        known.append(np.union1d(np.linspace(0, size - 1, min(size, most)).round().astype(np.intp), head))
    some = record.unfolded(record.all_times)[np.ix_(*known)]
    with np.errstate(all="ignore"):
        variance = np.nan_to_num(leverages(fit, covariance, some.ravel()), nan=1e300, posinf=1e300).reshape(some.shape)
    for axis, at in enumerate(known):
        if at.size <= at[-1]:
            variance = np.apply_along_axis(partial(np.interp, np.arange(at[-1] + 1), at), axis, variance)
    return variance.ravel() + record.rounding / record.times.size


def _sure(record: Record) -> float:
    """The variance up to which the model is followed beyond the samples."""
    return (constants.FILL_LIMIT * record.spread) ** 2 + record.rounding


def _is_determined(fit: Fit, variance: Floats, times: Array) -> bool:
    """Whether the model's own error bars stay small at these times."""
    with np.errstate(all="ignore"):
        swing = np.abs(fit.at(times[:: 1 + times.size // 100]) - fit.record.values.mean()).max()
    # With few values to spare, a fit can be close, and its error bars small, by luck.
    if fit.freedom < fit.unknowns / 2 and not swing < constants.WILD_SWING * fit.record.peak:
        return False
    return bool(variance.max() < _sure(fit.record))


def _restrained(fit: Fit, drift: Fit, times: Array) -> tuple[Array, Array]:
    """The model beyond one end of the samples, where the trend `drift` goes on straight and no line may grow."""
    record = fit.record
    edges = record.times[[0, -1]]
    first, last = drift.at(edges)
    edge, level = (edges[0], first) if times[0] < edges[0] else (edges[1], last)
    trend = level + (last - first) / max(np.ptp(edges), 1) * (times - edge)
    at_edge, lines = fit.coefficients * np.exp(fit.rates * edge), []
    for start in range(0, times.size, CHUNK):
        exponents = fit.rates[:, None] * (times[start : start + CHUNK] - edge)
        lines.append(at_edge @ np.exp(np.minimum(exponents.real, 0) + 1j * exponents.imag))
    total = np.concatenate(lines).real if record.is_real else np.concatenate(lines)
    # Close lines that cancel on the samples drift apart beyond them.
    return trend, total / np.maximum(np.abs(total) / (1.5 * record.peak), 1)


def _on_a_plane(curve: Curve, tones: Fit, trusted: bool) -> Curve:
    """Past the last kept row or column, the trend stays level, and no line may grow."""
    record = tones.record
    places, kept = record.coordinates(record.all_times), record.coordinates(record.times)
    steps = places - (nearest := places.clip(kept.min(axis=1)[:, None], kept.max(axis=1)[:, None]))
    if not (beyond := steps.any(axis=0)).any() or (trusted and curve.variance[beyond].max() < _sure(record)):
        return curve
    edge, lines = np.ravel_multi_index(tuple(nearest[:, beyond]), record.extent), np.zeros(beyond.sum(), complex)
    for rate, coefficient in zip(tones.rates, tones.coefficients, strict=True):
        exponents = rate[:, None] * steps[:, beyond]
        lines += coefficient * record.waves(rate[None], edge)[0] * np.exp(np.sum(exponents - exponents.real.clip(0), 0))
    # Close lines that cancel on the samples drift apart beyond them.
    largest = np.abs(curve.signal - curve.trend)[np.unique(edge)].max()
    lines = (lines.real if record.is_real else lines) / np.maximum(np.abs(lines) / (largest + 1e-300), 1)
    signal, trend, variance = curve.signal.copy(), curve.trend.copy(), curve.variance.copy()
    trend[beyond] = curve.trend[edge]
    signal[beyond] = trend[beyond] + lines
    variance[beyond] = np.fmin(variance + np.abs(signal - curve.signal) ** 2, record.peak**2)[beyond]
    return Curve(signal, trend, variance, beyond)


def evaluate(fit: Fit, covariance: Floats, listed: Mask, trusted: bool) -> Curve:
    """The lines that are not `listed` count as trend. Only a `trusted` model is followed beyond the ends."""
    if fit.record.channels > 1:
        rows = [evaluate(*row, listed, trusted) for row in each_channel(fit, covariance)]
        signal, trend, variance, restrained = map(np.array, zip(*rows, strict=True))
        variance[fit.underdetermined] = np.maximum(variance[fit.underdetermined], fit.record.spread**2)
        return Curve(signal, trend, np.minimum(variance, (constants.WILD_SWING * fit.record.peak) ** 2), restrained)
    record, variance = fit.record, model_variance(fit, covariance)
    tones = replace(fit.only(listed), trend=fit.trend[:0])
    drift = fit.only(~listed)
    (lines, trend), restrained = np.empty((2, record.size), record.values.dtype), np.zeros(record.size, bool)
    inside, all_times = record.inside, record.all_times
    pieces = [slice(first, min(first + 100_000, inside.stop)) for first in range(inside.start, inside.stop, 100_000)]
    for where in (*pieces, *ends(record)):
        progress.pulse()
        if not (times := all_times[where]).size:
            continue
        if where in pieces or (trusted and _is_determined(fit, variance[where], times)):
            trend[where], lines[where] = drift.at(times), tones.at(times)
            continue
        (trend[where], lines[where]), restrained[where] = _restrained(tones, drift, times), True
        with np.errstate(all="ignore"):
            held_back = np.abs(trend[where] + lines[where] - fit.at(times)) ** 2
        ignorance = record.peak**2 + np.abs(trend[where] - record.values.mean()) ** 2
        variance[where] = np.fmin(variance[where] + held_back, ignorance)
    curve = Curve(trend + lines, trend, variance, restrained)
    return _on_a_plane(curve, tones, trusted) if record.axes > 1 else curve
