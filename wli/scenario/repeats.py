"""A scenario's two methods on many draws, so that nobody judges from one."""

from dataclasses import replace
from typing import NamedTuple

from wli.errors import InputError
from wli.experiments.results import Difference, paired_difference
from wli.scenario.experiment import experiment_of
from wli.scenario.model import Data, Method
from wli.scenario.outcome import outcome_of
from wli.scenario.verdict import verdict_of

DRAWS = 100
RANDOM_MASKS = ("uniform", "bernoulli", "leverage", "poisson-gap")


class Draw(NamedTuple):
    data: Data
    first: Method
    second: Method


def varies(data: Data) -> bool:
    """Whether another seed gives other samples."""
    is_noisy = data.signal.noisy and data.signal.source == "table"
    return data.signal.source == "random" or is_noisy or data.sampling.kind in RANDOM_MASKS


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
        (first == "recovered", second == "recovered") for first, second in grades if "failed" not in (first, second)
    ]
    return paired_difference(pairs.count((False, True)), pairs.count((True, False)), len(pairs))
