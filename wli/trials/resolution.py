"""Whether two tones are told apart: each must be found within half their separation."""

import numpy as np

from wli.base.arrays import Array, Floats
from wli.lines import lines_of
from wli.lines.uncertainty import covariance, true_fit
from wli.signals import Mixture
from wli.trials.experiment import Experiment
from wli.trials.outcome import Outcome

NOT_FOUND = 1e3
"""The miss of a method that finds fewer than two lines, and the most that is reported."""


def found_frequencies(outcome: Outcome) -> Floats:
    """The two strongest lines. A method that has no way of its own to find them is told that there are two."""
    if outcome.frequencies is not None:
        return outcome.frequencies[:2]
    return lines_of(outcome.signal, order=2).frequency if outcome.signal.any() else np.empty(0)


def efficient_frequencies(pair: Mixture, experiment: Experiment, seed: int) -> Floats:
    """What an unbiased estimator that meets the Cramér-Rao bound would find: the truth, plus one draw of its error."""
    fit = true_fit(pair, experiment.observed)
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
