"""Aliases are frequencies that are hard to tell from a line's own, because the mask has long or regular gaps."""

from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from wli.base.arrays import Array, Floats, Indices
from wli.lines import constants
from wli.lines.fitter import Fitter
from wli.lines.model import Fit


class Rivals(NamedTuple):
    """Other frequencies that single lines might have, the best first."""

    line: Indices
    rate: Array
    coefficient: Array
    loss: Floats
    """The rise in misfit if the line moves there and the others stay."""


def _moved(fit: Fit, shifts: Array) -> tuple[Array, Floats]:
    """In one channel, the coefficient of each line after each shift, and the rise in misfit."""
    record = fit.record
    waves, found = record.waves(fit.rates, record.times), []
    lines = fit.coefficients[:, None] * fit.whiten(waves)
    alone = fit.residual + (lines.real if record.is_real else lines)
    for turn in record.waves(shifts, record.times):
        moved = fit.whiten(waves * turn)
        match, norm = np.vecdot(moved, alone), np.vecdot(moved, moved).real + 1e-100
        coefficients = match / norm
        if record.is_real:
            skew = np.sum(moved**2, axis=1)
            coefficients = 2 * (norm * match - (skew * match).conj()) / (norm**2 - np.abs(skew) ** 2 + 1e-9 * norm**2)
        found.append((coefficients, (coefficients * match.conj()).real))
    coefficients, gains = (np.transpose(part) for part in zip(*found, strict=True))
    return coefficients, np.vecdot(alone, alone).real[:, None] - gains - fit.misfit


def rivals(fitter: Fitter, fit: Fit) -> Rivals:
    """The rivals that come from moving each line up and down by the distance of each high sidelobe of the mask."""
    distances, correlations = fitter.sidelobes
    shifts = 1j * distances[correlations > constants.ALIAS_CORRELATION]
    if not (shifts.size and fit.order):
        return Rivals(np.empty(0, np.intp), fit.rates[:0], fit.coefficients[:0], np.empty(0))
    shifts = np.concatenate([shifts, -shifts])
    coefficients, losses = zip(*(_moved(row, shifts) for row in fit.rows), strict=True)
    loss = np.sum(losses, axis=0)
    line, shift = np.unravel_index(np.argsort(loss, axis=None), loss.shape)
    if fit.record.clock is not None:
        in_range = np.abs((fit.rates[line] + shifts[shift]).imag) < np.pi
        line, shift = line[in_range], shift[in_range]
    moved = fit.record.stacked(coefficients, 2)[line, shift]
    return Rivals(line, fit.rates[line] + shifts[shift], moved, loss[line, shift])


def paired_otherwise(fitter: Fitter, fit: Fit) -> Fit | None:
    """The best fit in which two lines of a plane exchange their second frequencies.

    A mask that is mostly one row and one column can hardly tell such pairings apart.
    """
    record = fit.record
    if record.axes == 1 or not 1 < fit.order <= constants.MANY_LINES:
        return None
    fullest = [along == np.bincount(along).argmax() for along in record.coordinates(record.times)]
    if np.mean(fullest[0] | fullest[1]) < constants.CROSS_SHARE:
        return None
    trials, signs = [], [1, -1] if record.is_real else [1]
    for pair, sign in product(map(list, combinations(range(fit.order), 2)), signs):
        rates = fit.rates.copy()
        rates[pair, 1] = rates[pair[::-1], 1].real + 1j * sign * rates[pair[::-1], 1].imag
        # Lines that share a frequency are the same two after the exchange.
        if (np.abs(np.exp(rates[pair[0]]) - np.exp(fit.rates[pair])) * record.extent).max(axis=1).min() > 2:
            trials.append(fitter.refit(rates, fit.kind, 4))
    return min(trials, key=lambda trial: trial.misfit, default=None)


def settle_aliases(fitter: Fitter, fit: Fit) -> Fit:
    """Move lines to their aliases while that fits better. A refit cannot get there, since the misfit rises between."""
    for _ in range(3 * fit.order):
        if fit.exact or not (found := rivals(fitter, fit)).loss.size or found.loss[0] >= 0:
            break
        rates = fit.rates.copy()
        rates[found.line[0]] = found.rate[0]
        if not (moved := fitter.refit(rates, fit.kind)).misfit < (1 - 1e-6) * fit.misfit:
            break
        fit = moved
    while not fit.exact and (other := paired_otherwise(fitter, fit)) and other.misfit < (1 - 1e-3) * fit.misfit:
        fit = other
    return fit
