"""A scenario's two methods on many draws, so that nobody judges from one."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from wli.base.errors import InputError
from wli.experiments.results import Difference, paired_difference
from wli.scenario import views
from wli.scenario.experiment import experiment_of
from wli.scenario.grading import grading_of
from wli.scenario.landscape import certificate_of
from wli.scenario.model import WEIGHTINGS, Data, Method
from wli.scenario.outcome import chosen_weights, lifting_of, outcome_of

DRAWS = 100
RANDOM_MASKS = ("uniform", "thinning", "one-gap", "bernoulli", "leverage", "poisson-gap")


class Draw(NamedTuple):
    data: Data
    first: Method
    second: Method


def is_worth_repeating(draw: Draw) -> bool:
    """Whether the settings are sound, another seed gives other samples, and there is an error to measure."""
    signal = draw.data.signal
    try:
        experiment = experiment_of(draw.data)
        for method in (draw.first, draw.second):
            if method.design in WEIGHTINGS:
                chosen_weights(method, experiment, lifting_of(method, experiment))
    except InputError:
        return False
    is_hidden = (~experiment.observed & ~np.isnan(experiment.source.truth)).any()
    is_random_signal = signal.source == "random" or (signal.noisy and signal.source == "table")
    return is_random_signal or bool(is_hidden and draw.data.sampling.kind in RANDOM_MASKS)


def with_seed(draw: Draw, seed: int) -> Draw:
    return draw._replace(data=replace(draw.data, seed=seed))


class Mark(NamedTuple):
    """How one method did on one draw, beside two forecasts that see the truth. NaN where there is none."""

    grade: str
    error: float = math.nan
    missing_scores: float = math.nan
    """The paper's aim: the sum of the weighted scores of the missing samples."""
    certificate: float = math.nan
    """The norm of the least-squares certificate, which takes one linear solve."""


FORECASTS = ("missing_scores", "certificate")


def mark_of(data: Data, method: Method) -> Mark:
    """A draw that cannot be solved at all counts as failed."""
    try:
        experiment, outcome = experiment_of(data), outcome_of(data, method)
    except InputError:
        return Mark("failed")
    mark = Mark(grading_of(outcome, experiment).grade, outcome.error)
    if outcome.weights is None or not outcome.converged:
        return mark
    scores = views.scores_of(views.subject_of(experiment, outcome), outcome)[1].scores
    found = certificate_of(experiment, outcome.lifting, outcome.weights, rounds=1)
    return Mark(*mark[:2], float(scores[~experiment.observed].sum()), math.nan if found is None else found.upper)


def grade(draw: Draw) -> tuple[int, list[Mark]]:
    return draw.data.seed, [mark_of(draw.data, method) for method in (draw.first, draw.second)]


def second_less_first(marks: list[list[Mark]]) -> Difference:
    pairs = [
        (first.grade == "recovered", second.grade == "recovered")
        for first, second in marks
        if {first.grade, second.grade} <= {"recovered", "missed"}
    ]
    return paired_difference(pairs.count((False, True)), pairs.count((True, False)), len(pairs))


def foresight(marks: Sequence[Mark], forecast: str) -> tuple[float, float] | None:
    """The chance that a success has the lower forecast than a failure, and its standard error (DeLong's).

    One half is a coin's. None without two of each.
    """
    won, lost = (
        np.array([value for mark in marks if mark.grade == grade and not math.isnan(value := getattr(mark, forecast))])
        for grade in ("recovered", "missed")
    )
    if min(won.size, lost.size) < 2:
        return None
    lower = np.less.outer(won, lost) + np.equal.outer(won, lost) / 2
    variance = lower.mean(axis=1).var(ddof=1) / won.size + lower.mean(axis=0).var(ddof=1) / lost.size
    return float(lower.mean()), math.sqrt(variance)
