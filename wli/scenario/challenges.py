"""Records that start unrecovered, and what a student may change to rescue them."""

from typing import NamedTuple

from wli.scenario.experiment import experiment_of
from wli.scenario.grading import grading_of
from wli.scenario.model import Data, Method, Sampling, Scenario, Signal, changed, value_at
from wli.scenario.outcome import outcome_of


class Challenge(NamedTuple):
    start: Scenario
    free: tuple[str, ...]
    """The fields that may change."""
    most_kept: int

    def attempt_in(self, scenario: Scenario) -> Scenario:
        """`scenario` if it keeps to the rules, and else the start."""
        within = changed(self.start, {path: value_at(scenario, path) for path in self.free})
        keeps_a_sample = within.data.sampling.kind != "explicit" or within.data.sampling.positions
        return within if within == scenario and keeps_a_sample else self.start

    def is_won_by(self, scenario: Scenario) -> bool:
        attempt = self.attempt_in(scenario)
        experiment = experiment_of(attempt.data)
        verdict = grading_of(outcome_of(attempt.data, attempt.second), experiment)
        return verdict.grade == "recovered" and int(experiment.observed.sum()) <= self.most_kept


def _start(count: int, sampling: Sampling, seed: int, design: str) -> Scenario:
    return Scenario(Data(Signal(count=count), sampling, seed), second=Method(design))


CHALLENGES = {
    "place-samples": Challenge(
        _start(4, Sampling("explicit", positions=tuple(range(0, 59, 3))), 1, "uniform"),
        ("data.sampling.positions",),
        20,
    ),
    "draw-weights": Challenge(_start(7, Sampling("thinning", 30), 7, "custom"), ("second.left", "second.right"), 30),
    "brush-bands": Challenge(_start(5, Sampling(kept=18), 35, "bands"), ("second.bands",), 18),
}
