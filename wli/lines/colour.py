"""Noise that is not white: measured records have it, and it mimics lines and widens error bars."""

import math
from collections.abc import Callable

import numpy as np
from scipy import special

from wli.arrays import Array, Floats, Mask
from wli.lines import constants
from wli.lines.model import Fit, exponentials
from wli.lines.record import Record, energy
from wli.lines.refit import line_gains
from wli.lines.significance import detectable
from wli.lines.spectrum import periodogram


def is_white(fit: Fit) -> bool:
    """Whether the residual passes a portmanteau test, and one for redness, on the lags that the mask offers."""
    record = fit.record
    if fit.misfit <= record.rounding:
        return True
    residual, seen = record.on_grid(fit.residual, 0), record.on_grid(np.abs(fit.residual) ** 2, 0)
    scores = []
    for lag in range(record.stride, min(20 * record.stride, record.span // 4) + 1, record.stride):
        # Scaling by the products' own energy keeps a few large residuals from looking like colour.
        if (variance := seen[lag:] @ seen[:-lag]) > 0:
            scores.append(np.vdot(residual[lag:], residual[:-lag]) * math.sqrt(record.parts / variance))
    if not scores:
        return True
    weights, alarm = constants.RED_MEMORY ** np.arange(len(scores)), constants.RED_ALARMS[fit.terms > 1]
    redness = np.real(scores @ weights) / np.linalg.norm(weights)
    is_red = record.span >= constants.SHORTEST_COLOURED and special.ndtr(-redness) < alarm
    return not is_red and special.chdtrc(record.parts * len(scores), energy(np.array(scores))) > constants.COLOUR_ALARM


def _around(record: Record, power: Floats, step: float, rate: complex) -> Floats:
    """The periodogram in a band about a line, wide against the resolution and the line's width."""
    reach = min(np.pi, max(32 * np.pi / record.span, 12 * abs(rate.real)))
    length = round(2 * np.pi / step)
    low, high = round((rate.imag - reach) / step), round((rate.imag + reach) / step)
    bins = np.arange(low, high + 1, 1 + (high - low) // 512) % length
    return power[np.minimum(bins, length - bins) if record.is_real else bins]


def above_background(record: Record, residual: Array, rates: Array, gains: Floats) -> Mask:
    """The peaks of a residual that rise above their own neighbourhood."""
    power, step = periodogram(record, residual, 1)
    levels = [np.median(_around(record, power, step, rate)) / math.log(2) for rate in rates]
    return gains > detectable(record, 1.0) * np.array(levels)


def local_noise(fit: Fit) -> Floats:
    """The residual's level about each line, as a multiple of its root-mean-square."""
    power, step = periodogram(fit.record, fit.residual, 2)
    levels = np.array([_around(fit.record, power, step, rate).mean() for rate in fit.rates])
    return np.sqrt(levels / (fit.misfit / fit.record.times.size))


def _background(record: Record, residual: Array, rate: complex) -> tuple[float, float]:
    """The residual's power at a rate and over the whole band, by medians, which other lines hardly move.

    A median would cut the top off a steep red spectrum, so the slope of a first-order process is taken out first.
    """
    power, step = periodogram(record, residual, 1)
    grid, seen = record.on_grid(residual, 0), record.on_grid(np.abs(residual) ** 2, 0)
    paired = seen[1:] @ (seen[:-1] > 0) + seen[:-1] @ (seen[1:] > 0)
    memory = np.clip(2 * np.vdot(grid[:-1], grid[1:]).real / (paired + 1e-300), 0, 1 - 2 * np.pi / record.span)
    flattened = power * (1 + memory**2 - 2 * memory * np.cos(step * np.arange(power.size)))
    local = np.median(_around(record, flattened, step, rate)) / (1 + memory**2 - 2 * memory * math.cos(rate.imag))
    return float(local) / math.log(2), float(np.median(power)) / math.log(2)


def prominences(fit: Fit, pulse: Callable[[], None] = lambda: None, *, tested: bool = False) -> Floats:
    """Each line's gain over what chance gives in its own neighbourhood.

    Fitting a hump of noise with many lines leaves a white residual. So each line, strongest first, is
    judged against all that the accepted ones leave, after scaling out what leaks through the mask.
    Lines already `tested` against white noise get infinity where it is no louder than elsewhere.
    """
    record, found = fit.record, np.full(fit.order, np.inf)
    if record.span < constants.SHORTEST_COLOURED or fit.exact or (fit.damped and record.dies_away):
        return found
    gains = line_gains(fit)
    rest = record.values - fit.trend_at(record.times)
    for line in np.argsort(-gains):
        pulse()
        rate = fit.rates[line]
        wave = fit.coefficients[line] * exponentials(rate[None], record.times)[0]
        without = rest - (wave.real if record.is_real else wave)
        if gains[line] < 1000 * detectable(record, fit.noise):
            local, usual = _background(record, without, rate)
            level = local * min(1.0, fit.noise**2 / usual)
            if level >= 2 * fit.noise**2 or not tested:
                found[line] = gains[line] / detectable(record, math.sqrt(level)) / constants.ROUGH_BACKGROUND
        if found[line] > 1:
            rest = without
    return found
