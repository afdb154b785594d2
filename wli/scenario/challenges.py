"""Records that start unrecovered, and what a student may change to rescue them."""

from typing import NamedTuple

from wli.base.errors import InputError
from wli.scenario.model import Scenario, differs_only_in
from wli.trials.experiment import experiment_of
from wli.trials.grading import grading_of
from wli.trials.method import Method
from wli.trials.outcome import outcome_of
from wli.trials.trial import Sampling, Signal, Trial


class Challenge(NamedTuple):
    start: Scenario
    free: tuple[str, ...]
    """The fields that may change."""
    most_kept: int

    def is_won_by(self, attempt: Scenario) -> bool:
        if not differs_only_in(attempt, self.start, self.free):
            return False
        try:
            experiment = experiment_of(attempt.trial)
            verdict = grading_of(outcome_of(attempt.trial, attempt.second), experiment)
        except InputError:
            return False
        return verdict.grade == "recovered" and int(experiment.observed.sum()) <= self.most_kept


def _start(count: int, sampling: Sampling, seed: int, design: str) -> Scenario:
    return Scenario(Trial(Signal(count=count), sampling, seed), second=Method(design))


CHALLENGES = {
    "place-samples": Challenge(
        _start(4, Sampling("explicit").using(positions=tuple(range(0, 59, 3))), 1, "uniform"),
        ("trial.sampling.positions",),
        20,
    ),
    "draw-weights": Challenge(_start(7, Sampling("thinning", 30), 7, "custom"), ("second.left", "second.right"), 30),
    "brush-bands": Challenge(_start(5, Sampling(kept=18), 35, "bands"), ("second.bands",), 18),
}
