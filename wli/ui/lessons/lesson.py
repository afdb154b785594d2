"""What a lesson is made of. Every number that is a result comes from its scene, never from its text."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from wli.figures.chart import Chart
from wli.scenario.lessons.scene import Scene
from wli.scenario.model import Scenario
from wli.signals import SUCCESS_ERROR
from wli.trials.grading import percent

Facts = Mapping[str, Any]


class Control(NamedTuple):
    """A lesson's control. Links know a control by its place in the lesson, so a new one must go last."""

    label: str
    low: Any
    high: Any
    start: Any
    step: Any
    help: str
    plays: bool = False
    names: tuple[str, ...] = ()
    """If names are given, the control is a choice among them instead of a slider."""


class Lesson(NamedTuple):
    title: str
    paragraphs: tuple[str, ...]
    """They set the question up, and do not answer it."""
    equation: str
    symbols: str
    """What each symbol in the equation stands for."""
    controls: tuple[Control, ...]
    scene: Callable[..., Scene]
    charts: Callable[[Scene], list[Chart]]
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
    findings: Callable[[Scene], str] | None = None
    """What the scene's trials have shown so far."""
    with_formula: Scenario | None = None
    """If the student types weights: the scenario whose second method they start from."""


def verdict(error: float) -> str:
    """The words that complete "the record is"."""
    if error <= SUCCESS_ERROR:
        return f"**recovered**, with an error under {percent(SUCCESS_ERROR)}"
    return f"**missed**, with an error of {percent(error)}" if error > 0 else "**not solved**"
