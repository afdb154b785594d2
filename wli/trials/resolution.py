"""Errors in frequency: whether two tones are told apart, and how far an array's sources are misplaced."""

import numpy as np

from wli.arrivals import angles_of
from wli.base.arrays import Array, Floats, Mask
from wli.lines import cramer_rao, lines_of
from wli.lines.uncertainty import covariance, true_fit
from wli.signals import Mixture
from wli.trials.experiment import Experiment
from wli.trials.outcome import Outcome

NOT_FOUND = 1e3
"""The miss of a method that finds fewer than two lines, and the most that is reported."""


def found_frequencies(outcome: Outcome, count: int = 2) -> Floats:
    """The strongest lines. A method that has no way of its own to find them is told how many there are."""
    if outcome.frequencies is not None:
        return outcome.frequencies[:count]
    return lines_of(outcome.signal, order=count).frequency if outcome.signal.any() else np.empty(0)


def efficient_frequencies(pair: Mixture, experiment: Experiment, seed: int) -> Floats:
    """What an unbiased estimator that meets the Cramér-Rao bound would find: the truth, plus one draw of its error."""
    fit = true_fit(pair, experiment.sound)
    if fit.freedom < 0:
        return np.empty(0)
    lowest = covariance(fit, experiment.true_noise)[:2, :2] / (2 * np.pi) ** 2
    return np.random.default_rng(seed).multivariate_normal(pair.frequency, lowest, check_valid="ignore")


def miss(found: Floats, pair: Mixture) -> float:
    """The larger error of the two frequencies, in the better pairing, over the true separation."""

    def apart(first: Array, second: Array) -> Floats:
        signs = (1, -1) if pair.real else (1,)
        return np.min([np.abs((first - sign * second + 0.5) % 1 - 0.5) for sign in signs], axis=0)

    separation = float(apart(*pair.frequency))
    if len(found) < 2 or not separation:
        return NOT_FOUND
    return min(NOT_FOUND, *(float(apart(order, pair.frequency).max()) / separation for order in (found, found[::-1])))


def angle_error(found: Floats, true: Floats, spacing: float) -> float:
    """The root-mean-square error in degrees, in the best pairing. A source that is not found counts as 90° off."""
    from scipy.optimize import linear_sum_assignment

    nearest = true + (np.subtract.outer(found, true) + 0.5) % 1 - 0.5  # Of the frequencies that look alike.
    ours, theirs = (angles_of(np.clip(frequency, -spacing, spacing), spacing) for frequency in (nearest, true))
    squares = (ours - theirs) ** 2
    paired = squares[linear_sum_assignment(squares)]
    return float(np.sqrt((paired.sum() + 90**2 * (true.size - paired.size)) / true.size))


def angle_bound(sources: Mixture, observed: Mask, noise: float, spacing: float) -> float:
    """The Cramér-Rao bound on `angle_error`. It is NaN if a source lies in no direction."""
    angles = np.radians(angles_of((sources.frequency + 0.5) % 1 - 0.5, spacing))
    deviations = cramer_rao(sources, observed, noise).frequency_std / (spacing * np.cos(angles))
    return float(np.degrees(np.sqrt(np.mean(deviations**2))))
