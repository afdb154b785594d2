"""Basin hopping, for records with nearly as many unknowns as values, where every start may fail."""

import math

import numpy as np

from wli.lines.fitter import Fitter
from wli.lines.model import Fit
from wli.lines.spectrum import strongest_peaks

SHRINK = 100.0
"""A strong prior on the amplitudes flattens the false optima, which rely on cancellation."""
TEMPERATURE = 0.5
MOST_REPLACED = 4


def _refilled(fitter: Fitter, fit: Fit, order: int, rng: np.random.Generator) -> Fit:
    """Add lines up to `order`, each drawn from the residual's highest peaks."""
    while fit.order < order:
        rates, gains = strongest_peaks(fit.record, fit.residual, 4)
        chosen = rates[np.argmax(np.log(gains + 1e-300) + 0.3 * rng.gumbel(size=gains.size))]
        steps = 12 if fit.order == order - 1 else 2
        fit = fitter.refit(np.append(fit.rates, chosen), fit.terms, fit.damped, steps, SHRINK, 0.3)
    return fit


def hop(fitter: Fitter, start: Fit, order: int, hops: int, rng: np.random.Generator) -> Fit:
    """The closest fit of `order` lines met while replacing a few weak lines at a time."""
    current = _refilled(fitter, start, order, rng)
    best = fitter.refit(current.rates, start.terms, start.damped, 20)
    lowest = current.misfit
    for _ in range(hops):
        if best.exact:
            break
        strength = np.abs(current.coefficients) * np.exp(0.7 * rng.standard_normal(current.order))
        kept = np.argsort(strength)[rng.integers(1, MOST_REPLACED + 1) :]
        rest = fitter.refit(current.rates[kept], start.terms, start.damped, 2, SHRINK, 0.3)
        trial = _refilled(fitter, rest, order, rng)
        if trial.misfit < current.misfit * math.exp(TEMPERATURE * rng.exponential()):
            if trial.misfit < 1.5 * lowest and abs(trial.misfit / current.misfit - 1) > 0.02:
                released = fitter.refit(trial.rates, start.terms, start.damped, 20, 1.0, 0.5)
                best = min(best, released, key=lambda fit: fit.misfit)
            current, lowest = trial, min(lowest, trial.misfit)
    return best
