"""Aliases: frequencies that a mask with long or regular gaps makes hard to tell from a line's own."""

from typing import NamedTuple

import numpy as np

from wli.arrays import Array, Floats, Indices
from wli.lines import constants
from wli.lines.fitter import Fitter
from wli.lines.model import Fit, exponentials
from wli.lines.record import energy


class Rivals(NamedTuple):
    """Other places for single lines, best first."""

    line: Indices
    rate: Array
    coefficient: Array
    loss: Floats
    """The rise in misfit if the line moves there and the others stay."""


def rivals(fitter: Fitter, fit: Fit) -> Rivals:
    """Each line moved by the distance of each high sidelobe of the mask, up and down."""
    record, (distances, correlations) = fit.record, fitter.sidelobes
    shifts = 1j * np.outer(distances[correlations > constants.ALIAS_CORRELATION], [1, -1]).ravel()
    if not (shifts.size and fit.order):
        return Rivals(np.empty(0, np.intp), np.empty(0, complex), np.empty(0, complex), np.empty(0))
    waves, turns = exponentials(fit.rates, record.times), exponentials(shifts, record.times).T
    lines = fit.coefficients[:, None] * waves
    alone = fit.residual + (lines.real if record.is_real else lines)
    match, norm = (alone * waves.conj()) @ turns.conj(), np.sum(np.abs(waves) ** 2, axis=1, keepdims=True)
    coefficients = match / norm
    if record.is_real:
        skew = waves**2 @ turns**2
        coefficients = 2 * (norm * match - (skew * match).conj()) / (norm**2 - np.abs(skew) ** 2 + 1e-9 * norm**2)
    loss = np.array([[energy(row)] for row in alone]) - (coefficients * match.conj()).real - fit.misfit
    line, shift = np.unravel_index(np.argsort(loss, axis=None), loss.shape)
    return Rivals(line, fit.rates[line] + shifts[shift], coefficients[line, shift], loss[line, shift])


def settle_aliases(fitter: Fitter, fit: Fit) -> Fit:
    """Move lines to their aliases while that fits better. A refit cannot, since a ridge lies between."""
    while (found := rivals(fitter, fit)).loss.size and found.loss[0] < 0 and not fit.exact:
        rates = fit.rates.copy()
        rates[found.line[0]] = found.rate[0]
        if not (moved := fitter.refit(rates, fit.terms, fit.damped)).misfit < (1 - 1e-6) * fit.misfit:
            break
        fit = moved
    return fit
