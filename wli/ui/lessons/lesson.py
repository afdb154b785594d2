"""What a lesson is made of. Every number that is a result comes from its scene, never from its text."""

from collections.abc import Callable
from typing import Any, NamedTuple

from wli.figures.chart import Chart
from wli.scenario.lessons import Scene

Facts = dict[str, Any]


class Knob(NamedTuple):
    label: str
    low: Any
    high: Any
    start: Any
    step: Any
    help: str
    plays: bool = False


class Lesson(NamedTuple):
    title: str
    paragraphs: tuple[str, ...]
    """They set the question up, and do not answer it."""
    equation: str
    symbols: str
    """What each symbol in the equation stands for."""
    knobs: tuple[Knob, ...]
    scene: Callable[..., Scene]
    charts: Callable[[Scene], list[Chart]]
    reading: Callable[[Facts], str]
    """What the figure shows at the knobs' present values."""
    question: str
    choices: tuple[str, ...]
    right: int
    probe: tuple[Any, ...]
    """The knobs' values that the question is about."""
    answer: Callable[[Facts, Facts], str]
    """From the facts at the start and at the probe."""
    rows: tuple[str, ...] = ()
    """The charts in each row, by number, where the usual arrangement does not suit."""
