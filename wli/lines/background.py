"""Peaks of noise that are too narrow for the colour to follow. They are read off the whitened residual."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import special

from wli.base import progress
from wli.base.arrays import Array, Floats, Mask
from wli.lines import constants
from wli.lines.model import Fit
from wli.lines.record import Record, energy
from wli.lines.refit import line_gains, on_all_samples
from wli.lines.significance import detectable
from wli.lines.spectrum import periodogram
from wli.sampling import add_noise


def _lags(record: Record) -> list[int]:
    if record.axes == 2:
        width = int(record.extent[1])
        return [lag for lag in (1, width, width + 1, width - 1, 2, 2 * width, 3, 3 * width) if lag < record.span]
    return list(range(record.stride, min(20 * record.stride, record.span // 4) + 1, record.stride))


def _with_notches_filled(fit: Fit) -> Array:
    """The residual, with fresh noise put back at the frequencies where the fitted lines took it out.

    Over many channels, those notches in the spectrum would otherwise add up and look like colour.
    """
    noise = add_noise(np.zeros_like(fit.residual), fit.noise, 0)
    return fit.residual + noise - on_all_samples(replace(fit.record, values=noise), fit, ridge=0.0).residual


def is_white(fit: Fit) -> bool:
    return not fit.colour and is_uncorrelated(fit)


def is_uncorrelated(fit: Fit) -> bool:
    """Whether the whitened residual passes a portmanteau test on the lags that the mask offers."""
    record = fit.record
    if fit.misfit <= record.rounding:
        return True
    if record.places is not None:
        # Off a grid, neighbours are those next in order.
        record = replace(record, times=record.places, span=record.size, clock=None, places=None)
    lags, residual = (
        _lags(record),
        record.on_grid(fit.residual if record.channels == 1 else _with_notches_filled(fit), 0),
    )
    if record.channels > 1:
        # Lay the channels end to end, with enough zeros between them that no lag spans two.
        residual = np.pad(residual, [(0, 0), (0, max(lags, default=0))]).ravel()
    seen, scores = np.abs(residual) ** 2, []
    for lag in lags:
        # Scaling by the products' own energy keeps a few large residuals from looking like colour.
        if (variance := record.redundancy * (seen[lag:] @ seen[:-lag])) > 0:
            scores.append(np.vdot(residual[lag:], residual[:-lag]) * math.sqrt(record.parts / variance))
    return not scores or special.chdtrc(record.parts * len(scores), energy(np.array(scores))) > constants.COLOUR_ALARM


def _around(record: Record, power: Floats, step: Any, rate: Any) -> Floats:
    """The periodogram in a band about a line, wide against the resolution and the line's width."""
    bins = []
    for extent, along, axis_rate in zip(*map(np.ravel, (record.extent, step, rate)), strict=True):
        reach = min(np.pi, max((32 if record.axes == 1 else 8) * np.pi / extent, 12 * abs(axis_rate.real)))
        length, low, high = (
            round(2 * np.pi / along),
            round((axis_rate.imag - reach) / along),
            round((axis_rate.imag + reach) / along),
        )
        near = np.arange(low, high + 1, 1 + (high - low) // 512) % length
        bins.append(np.minimum(near, length - near) if record.is_real and record.axes == 1 else near)
    return power[np.ix_(*bins)]


def _level(record: Record, power: Floats) -> float:
    """The variance of the noise that has this periodogram, by its median, which lines hardly move."""
    return float(np.median(power) / special.gammaincinv(record.channels / record.redundancy, 0.5)) / record.redundancy


def above_background(record: Record, residual: Array, rates: Array, gains: Floats) -> Mask:
    """The peaks of a residual that rise above their own neighbourhood."""
    power, step = periodogram(record, residual, 1)
    levels = [_level(record, _around(record, power, step, rate)) for rate in rates]
    return gains > detectable(record, 1.0) * np.array(levels)


def local_noise(fit: Fit) -> Floats:
    """The residual's level about each line, as a multiple of its root-mean-square."""
    power, step = periodogram(fit.record, fit.residual, 2)
    levels = np.array([_around(fit.record, power, step, rate).mean() for rate in fit.rates]) / fit.record.channels
    return np.sqrt(levels / (fit.misfit / fit.record.times.size))


def in_ridges(fit: Fit) -> Mask:
    """On a plane, mark the lines that share one frequency with very many others and do not stand out among them.

    If each row or column has a gain of its own, such a ridge of noise runs through every true line.
    """
    found, extent = np.zeros(fit.order, bool), fit.record.extent
    for axis in range(2 * (fit.record.axes == 2 and not fit.exact)):
        turns = np.abs(np.angle(np.exp(1j * fit.rates[:, axis].imag)))
        for ridge in np.abs(turns[:, None] - turns) * extent[axis] < np.pi:
            if ridge.sum() > max(extent[1 - axis] / 5, constants.FEWEST_IN_RIDGE):
                found |= ridge & (fit.sizes < constants.ABOVE_RIDGE * np.median(fit.sizes[ridge]))
    return found


def prominences(fit: Fit, *, tested: bool = False) -> Floats:
    """How far each line stands above what chance would give among the frequencies beside it.

    Fitting a peak of noise with many lines leaves a white residual, so the final residual cannot be the judge. Each
    line, strongest first, is instead compared with all that the lines accepted so far leave, allowing for leakage
    through the mask. A line that was already `tested` against white noise gets infinity if its neighbourhood is no
    louder than the rest.
    """
    record, found = fit.record, np.full(fit.order, np.inf)
    if fit.exact or (fit.damped and record.dies_away):
        return found
    gains = line_gains(fit)
    rest = fit.whiten(fit.detrended())
    for line in np.argsort(-gains):
        progress.pulse()
        rate, wave = fit.rates[line], fit.only([line]).lines()[0]
        without = rest - fit.whiten(wave.real if record.is_real else wave)
        if gains[line] < 1000 * detectable(record, fit.noise):
            power, step = periodogram(record, without, 1)
            level = _level(record, _around(record, power, step, rate)) * min(1.0, fit.noise**2 / _level(record, power))
            if level >= 2 * fit.noise**2 or not tested:
                found[line] = gains[line] / detectable(record, math.sqrt(level)) / constants.ROUGH_BACKGROUND
        if found[line] > 1:
            rest = without
    return found
