"""What a lesson is made of. Every number that is a result comes from its scene, never from its text."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from types import MappingProxyType
from typing import Any, NamedTuple

from wli.base.parameters import Parameter
from wli.experiments.plan import Plan
from wli.experiments.results import Results
from wli.figures.chart import Chart
from wli.lifting import Lifting
from wli.scenario.model import Scenario
from wli.signals import STANDARD_SIZE, SUCCESS_ERROR
from wli.trials.experiment import Experiment, experiment_of
from wli.trials.grading import percent
from wli.trials.outcome import Outcome, outcome_of
from wli.trials.trial import Component, Sampling, Signal, Trial

HANKEL = Lifting("hankel", STANDARD_SIZE)
TONES = tuple(
    Component(frequency, 1.0 - 0.15 * (number % 3), 50.0 * number - 250)
    for number, frequency in enumerate((0.04, 0.11, -0.2, 0.28, -0.08, 0.36, -0.31, 0.18, -0.42, 0.45, -0.14, -0.36))
)
"""The slow ones come first, since they look like waves."""
MASK_SWITCH = Parameter(0, "Mask", "Either keeps 30 of the 59 samples.", (0, 1), choices=("Thinning", "Uniform"))
Facts = Mapping[str, Any]


class Scene(NamedTuple):
    """What a lesson shows at one setting of its controls."""

    scenario: Scenario
    plans: Mapping[str, Plan] = MappingProxyType({})
    """Trials that take too long to run unasked, by the label of the button that runs them."""
    findings: Callable[[Mapping[str, Results]], tuple[str, Chart]] | None = None
    """Words and a last chart, from each plan's results so far, as `Plan.by_place` gives them."""
    charts: tuple[Chart, ...] = ()
    facts: Facts = MappingProxyType({})

    @property
    def experiment(self) -> Experiment:
        return experiment_of(self.scenario.trial)

    @property
    def first(self) -> Outcome:
        return outcome_of(self.scenario.trial, self.scenario.first)

    @property
    def second(self) -> Outcome:
        return outcome_of(self.scenario.trial, self.scenario.second)

    def showing(self, *charts: Chart, **facts: Any) -> "Scene":
        return self._replace(charts=charts, facts=facts)


def of_tones(tones: Iterable[Component], sampling: Sampling) -> Scene:
    return Scene(Scenario(Trial(Signal("table", components=tuple(tones)), sampling)))


class Lesson(NamedTuple):
    scene: Callable[..., Scene]
    """It takes the value of each control."""
    title: str
    paragraphs: tuple[str, ...]
    """They set the question up, and do not answer it."""
    equation: str
    symbols: str
    """What each symbol in the equation stands for."""
    controls: tuple[Parameter, ...]
    """Sliders, or choices by their numbers. Links know a control by its place here, so a new one must go last."""
    rows: tuple[str, ...]
    """The charts in each row, by number."""
    reading: Callable[[Facts], str]
    """What the figure shows at the controls' present values."""
    question: str
    choices: tuple[str, ...]
    right: int | Callable[[Facts], int]
    """The number of the right choice, or how it follows from the facts at the probe."""
    probe: tuple[Any, ...]
    """The controls' values that the question is about."""
    answer: Callable[[Facts, Facts], str]
    """The answer to the question, from the facts at the start and those at the probe."""
    answering: int = 0
    """The number of the chart that shows the answer. Where the charts are stacked, it comes first."""
    played: int | None = None
    """The number of the slider that can run by itself."""
    with_formula: Scenario | None = None
    """If the student types weights: the scenario whose second method they start from."""


def taught(**words: Any) -> Callable[[Callable[..., Scene]], Lesson]:
    """Make a lesson of the function that gives its scene. The arguments are the other fields of `Lesson`."""
    return partial(Lesson, **words)


def verdict(error: float) -> str:
    """The words that complete "the record is"."""
    if error <= SUCCESS_ERROR:
        return f"**recovered**, with an error under {percent(SUCCESS_ERROR)}"
    return f"**missed**, with an error of {percent(error)}" if error > 0 else "**not solved**"
