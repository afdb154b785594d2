"""A scenario's two methods on many draws, so that nobody judges from one."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from wli.errors import InputError
from wli.experiments.results import Difference, paired_difference
from wli.scenario.experiment import experiment_of
from wli.scenario.model import WEIGHTINGS, Data, Method
from wli.scenario.outcome import chosen_weights, lifting_of, outcome_of
from wli.scenario.verdict import verdict_of

DRAWS = 100
RANDOM_MASKS = ("uniform", "bernoulli", "leverage", "poisson-gap")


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


def grade(draw: Draw) -> tuple[int, list[str]]:
    """The seed and each method's grade. A draw that cannot be solved at all counts as failed."""
    grades: list[str] = []
    for method in (draw.first, draw.second):
        try:
            grades.append(verdict_of(outcome_of(draw.data, method), experiment_of(draw.data)).grade)
        except InputError:
            grades.append("failed")
    return draw.data.seed, grades


def second_less_first(grades: list[list[str]]) -> Difference:
    pairs = [
        (first == "recovered", second == "recovered")
        for first, second in grades
        if {first, second} <= {"recovered", "missed"}
    ]
    return paired_difference(pairs.count((False, True)), pairs.count((True, False)), len(pairs))
