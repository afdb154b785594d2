"""What can be taken from a solve of the paper's programme beside its error. Each of these sees the truth."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from wli.base import progress
from wli.theory import certificate
from wli.trials import views
from wli.trials.cache import remembered
from wli.trials.experiment import Experiment, experiment_of
from wli.trials.method import Method
from wli.trials.outcome import Outcome, outcome_of
from wli.trials.trial import Trial
from wli.weights.factored import is_cheap_to_form

PRICED_SHIFTS = 32


class Measure(NamedTuple):
    label: str
    symbol: str
    of: Callable[[Experiment, Outcome], float]


def has_outliers(experiment: Experiment, outcome: Outcome) -> bool:
    """Whether samples are spoilt or may be rejected. The paper's theory covers neither."""
    return bool(experiment.spoilt.any() or (outcome.completion and outcome.completion.prices is not None))


def _certificate(experiment: Experiment, outcome: Outcome, **effort: Any) -> certificate.Certificate | None:
    if experiment.mixture is None or not is_cheap_to_form(outcome.lifting) or has_outliers(experiment, outcome):
        return None
    progress.report(0, "Searching for a certificate")
    return certificate.search(experiment.truth, experiment.observed, outcome.lifting, outcome.weights, **effort)


@remembered(64)
def merit_of(trial: Trial, method: Method) -> certificate.Certificate | None:
    """The certificate for the noiseless truth, this mask and these weights. Only a short mixture has one."""
    return _certificate(experiment_of(trial), outcome_of(trial, method)) if method.is_programme else None


def _norm(experiment: Experiment, outcome: Outcome, **effort: int) -> float:
    return math.nan if (found := _certificate(experiment, outcome, **effort)) is None else found.upper


def _objective(experiment: Experiment, outcome: Outcome) -> float:
    """The objective over that of the truth, since the scale of weights means nothing."""
    if (done := outcome.completion) is None or not is_cheap_to_form(outcome.lifting):
        return math.nan
    truth = np.where(np.isnan(experiment.truth), done.signal, experiment.truth - experiment.offset)
    true = views.singular_values((truth.T - done.offset).T, done.lifting, weights=done.weights).sum()
    true += 0 if done.prices is None else np.sum(done.prices * np.abs(experiment.shifts))
    return float(done.objective / true) if true else math.nan


def _tone_price(experiment: Experiment, outcome: Outcome) -> float:
    """The mean price of the true tones, over that of the same tones moved to anywhere else in the band."""
    if experiment.mixture is None or not is_cheap_to_form(outcome.lifting):
        return math.nan
    moved = np.add.outer(np.arange(PRICED_SHIFTS) / PRICED_SHIFTS, experiment.mixture.frequency)
    price = outcome.weights.price(outcome.lifting, moved)
    return float(price[0].mean() / price[1:].mean())


MEASURES = {
    "objective": Measure("Objective", "Answer over truth", _objective),
    "missing_scores": Measure("Sum of the missing scores", "Σ μ", views.missing_scores),
    "tone_price": Measure("Price of the tones", "True over others", _tone_price),
    "certificate": Measure("Certificate's norm", "‖Z‖", _norm),
    "least_squares_certificate": Measure("Certificate's norm (least squares)", "‖Z‖", partial(_norm, rounds=1)),
}
