"""Records that start unrecovered, and what a student may change to rescue them."""

from typing import NamedTuple

from wli.base.errors import InputError
from wli.scenario.experiment import experiment_of
from wli.scenario.grading import grading_of
from wli.scenario.model import Method, Sampling, Scenario, Signal, Trial, differs_only_in
from wli.scenario.outcome import outcome_of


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
        _start(4, Sampling("explicit", positions=tuple(range(0, 59, 3))), 1, "uniform"),
        ("trial.sampling.positions",),
        20,
    ),
    "draw-weights": Challenge(_start(7, Sampling("thinning", 30), 7, "custom"), ("second.left", "second.right"), 30),
    "brush-bands": Challenge(_start(5, Sampling(kept=18), 35, "bands"), ("second.bands",), 18),
}
