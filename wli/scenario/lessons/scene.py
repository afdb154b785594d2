"""What a lesson shows at one setting of its controls."""

from collections.abc import Iterable, Mapping
from types import MappingProxyType
from typing import Any, NamedTuple

from wli.experiments.plan import Plan
from wli.experiments.results import Results
from wli.lifting import Lifting
from wli.scenario.model import Scenario
from wli.signals import STANDARD_SIZE
from wli.trials.experiment import Experiment, experiment_of
from wli.trials.outcome import Outcome, outcome_of
from wli.trials.trial import Component, Sampling, Signal, Trial

HANKEL = Lifting("hankel", STANDARD_SIZE)


class Scene(NamedTuple):
    scenario: Scenario
    facts: Mapping[str, Any] = MappingProxyType({})
    plans: Mapping[str, Plan] = MappingProxyType({})
    """Trials that take too long to run unasked, by the label of the button that runs them."""
    trials: Mapping[str, Results] = MappingProxyType({})
    """The results of each plan so far, as `Plan.by_place` gives them."""

    @property
    def experiment(self) -> Experiment:
        return experiment_of(self.scenario.trial)

    @property
    def first(self) -> Outcome:
        return outcome_of(self.scenario.trial, self.scenario.first)

    @property
    def second(self) -> Outcome:
        return outcome_of(self.scenario.trial, self.scenario.second)

    def showing(self, **facts: Any) -> "Scene":
        return self._replace(facts=facts)


def of_tones(tones: Iterable[Component], sampling: Sampling, seed: int = 0) -> Scene:
    return Scene(Scenario(Trial(Signal("table", components=tuple(tones)), sampling, seed)))
