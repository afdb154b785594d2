"""The scenario: a trial, the methods that are compared on it, and a study that runs along its settings."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from wli.base.checks import as_choice
from wli.base.errors import InputError
from wli.base.parameters import changed, setting, value_at, values_at
from wli.experiments.axes import variables
from wli.experiments.cells import DRAWS
from wli.trials.grading import CRITERIA
from wli.trials.masks import MAX_SIZE
from wli.trials.measures import MEASURES
from wli.trials.method import Method
from wli.trials.trial import Trial

_ORDINALS = """third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth fourteenth fifteenth
    sixteenth seventeenth eighteenth nineteenth twentieth"""
SLOTS = {"first": "first", "second": "second"} | {word: f"more.{n}" for n, word in enumerate(_ORDINALS.split())}
"""What each method of a study is called, and its path in the scenario."""


@dataclass(frozen=True)
class Axis:
    """An axis of a study. A field that is None gets the usual value for its setting and the scenario."""

    name: str = "kept"
    low: float | None = setting(None, limits=(-1e6, 1e6))
    high: float | None = setting(None, limits=(-1e6, 1e6))
    points: int | None = setting(None, limits=(2, 101))
    values: tuple[float, ...] = setting((), limits=(-1e6, 1e6), most=1000)
    """If any are listed, they take the place of evenly spaced ones."""

    def __post_init__(self) -> None:
        as_choice(self.name, "An axis", [name for name, variable in variables().items() if variable.can_be_scanned])


@dataclass(frozen=True)
class Scan:
    across: Axis = Axis()
    up: Axis | None = None
    methods: int = setting(2, limits=(1, len(SLOTS)))
    """How many are compared. One alone is the second."""
    draws: str = setting(
        "this",
        "Draws",
        "Many draws give success rates. Every method meets the same ones. They take the seeds from 0 up at every "
        "point, so for new ones raise their number. Those of `wli sweep` follow from the seed, N, M and K.",
        choices=DRAWS,
    )
    trials: int = setting(20, "How many", "Draws at each point.", limits=(1, 10_000), step=0)
    measures: tuple[str, ...] = setting((), most=len(MEASURES), choices=MEASURES)
    criterion: str = setting(
        "verdict",
        "Success",
        "Without noise the workbench asks for an error of 0.1% at most, which is the paper's test. In noise it asks "
        "for an error near the Cramér-Rao bound. Two tones are resolved if each is found within half their separation.",
        choices=CRITERIA,
    )
    origin: Trial | None = None
    """The trial that is scanned, if a click has moved the scenario's own to a point of the scan."""

    @property
    def axes(self) -> list[Axis]:
        return [axis for axis in (self.across, self.up) if axis is not None]


@dataclass(frozen=True)
class Comparison:
    trial: Trial = Trial()
    first: Method = Method("uniform")
    second: Method = Method("adaptive")


@dataclass(frozen=True)
class Scenario(Comparison):
    """A user's own record stands in `trial` alone. The other trials of a scenario are taken to have that record."""

    compared: Method = Method(lifting="double-hankel")
    """The Lifting page sets this one's lifting beside the second method's."""
    more: tuple[Method, ...] = setting((Method("mask"), Method(lifting="double-hankel")), most=len(SLOTS) - 2)
    """The further methods of a study."""
    scan: Scan = Scan()
    pinned: Comparison | None = None

    @property
    def methods(self) -> dict[str, Method]:
        """Those of the study, by what they are called."""
        slots = list(SLOTS)[: min(self.scan.methods, 2 + len(self.more))] if self.scan.methods > 1 else ["second"]
        return {slot: value_at(self, SLOTS[slot]) for slot in slots}

    def with_record(self, trial: Trial) -> Trial:
        return changed(trial, {"signal.record": self.trial.signal.record})


def without_record(trial: Trial) -> Trial:
    return changed(trial, {"signal.record": None})


def comparing(methods: Iterable[Method]) -> dict[str, object]:
    """The changes that make these the methods of the study."""
    first, *others = methods = list(methods)
    chosen = {"first": first, "second": others[0], "more": tuple(others[1:])} if others else {"second": first}
    return chosen | {"scan.methods": len(methods)}


def require_small(scenario: Scenario) -> None:
    """A link lists at most so many positions, so no record may have more."""
    for trial in (scenario.trial, scenario.scan.origin or Trial(), (scenario.pinned or Comparison()).trial):
        if (size := math.prod(trial.signal.shape)) > MAX_SIZE:
            raise InputError(f"A record has at most {MAX_SIZE:,} samples here, and this one would have {size:,}.")


def differs_only_in(scenario: Scenario, start: Scenario, paths: Iterable[str]) -> bool:
    return scenario == changed(start, values_at(scenario, paths))
