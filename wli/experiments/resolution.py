"""Whether two tones are told apart: each must be found within half their separation."""

import numpy as np

from wli.base.arrays import Array, Floats
from wli.experiments.methods import Solve, estimate
from wli.lines import lines_of
from wli.lines.periodogram import zero_filled_peaks
from wli.lines.uncertainty import covariance, true_fit
from wli.recovery import recover
from wli.signals import Mixture, Trial

RESOLVED = 0.5
NOT_FOUND = 1e3
"""The miss of a method that finds fewer than two lines, and the most that is reported."""


def found_frequencies(method: Solve, samples: Array, noise: float, damped: bool) -> Floats | None:
    """The two strongest lines, or None if the solve failed. All but `recover` are told that there are two."""
    if method == "fft":
        return zero_filled_peaks(samples)[:2]
    if method == "recover":
        return recover(samples).lines.frequency[:2]
    signal = estimate(method, samples, noise, 2, damped)
    if signal is None:
        return None
    return lines_of(signal, order=2).frequency if signal.any() else np.empty(0)


def efficient_frequencies(trial: Trial, seed: int) -> Floats:
    """What an unbiased estimator that meets the Cramér-Rao bound would find: the truth, plus one draw of its error."""
    fit = true_fit(trial.mixture, trial.observed)
    if fit.freedom < 0:
        return np.empty(0)
    lowest = covariance(fit, trial.noise)[:2, :2] / (2 * np.pi) ** 2
    return np.random.default_rng(seed).multivariate_normal(trial.mixture.frequency, lowest, check_valid="ignore")


def miss(found: Floats, pair: Mixture) -> float:
    """The larger error of the two frequencies, in the better pairing, over the true separation."""

    def apart(first: Array, second: Array) -> Floats:
        signs = (1, -1) if pair.real else (1,)
        return np.min([np.abs((first - sign * second + 0.5) % 1 - 0.5) for sign in signs], axis=0)

    separation = float(apart(*pair.frequency))
    if len(found) < 2 or not separation:
        return NOT_FOUND
    return min(NOT_FOUND, *(float(apart(order, pair.frequency).max()) / separation for order in (found, found[::-1])))
