"""The scenario's fields, with the limits that controls, links and files all obey."""

from collections.abc import Iterable
from dataclasses import dataclass, field, fields, replace
from typing import Any

from wli.designs.named import DESIGNS
from wli.io.examples import EXAMPLES
from wli.lifting import STRUCTURES
from wli.weights.matrices import MAX_STRENGTH
from wli.weights.profiles import PROFILES

MAX_SIZE = 4096
MAX_DRAWN = 400
"""The most entries of a diagonal that is drawn by hand. A longer one is stretched from these."""
MAX_COMPONENTS = 40
MAX_SEED = 2**53 - 1
"""The largest integer that a browser holds exactly."""

SOURCES = ("random", "table", "example", "record")
MASKS = (
    "uniform",
    "thinning",
    "one-gap",
    "bernoulli",
    "leverage",
    "low-leverage",
    "gaps",
    "poisson-gap",
    "truncated",
    "coprime",
    "nested",
    "explicit",
)
LEVERAGE_POWERS = {"leverage": 1, "low-leverage": -1}
"""These masks keep each sample with a chance in proportion to this power of its true score."""
WEIGHTINGS = (*DESIGNS, "oracle", "profile", "custom", "bands", "known-decay", "earlier", "formula")
METHODS = (*WEIGHTINGS, "recover", "pursuit")
AXES = (
    *("kept", "strength", "p", "tones", "pencil", "snr", "damping", "size", "separation", "rate", "tolerance"),
    *("allowance", "first_chance", "last_chance", "first_spacing", "second_spacing", "inner"),
)
DRAWS = ("this", "many", "same-mixture", "same-mask")
MEASURES = ("objective", "missing_scores", "certificate")
PLANAR_METHODS = ("recover", "pursuit", *(name for name in DESIGNS if name != "spectral"))


def _within(default: Any, low: float, high: float, **more: Any) -> Any:
    return field(default=default, metadata={"low": low, "high": high, **more})


def _one_of(*choices: str) -> Any:
    return field(default=choices[0], metadata={"choices": choices})


@dataclass(frozen=True)
class Component:
    frequency: float = _within(0.1, -1.0, 1.0)
    amplitude: float = _within(1.0, 0.0, 1e6)
    phase: float = _within(0.0, -360.0, 360.0)
    """Degrees."""
    damping: float = _within(0.0, 0.0, 1.0)


@dataclass(frozen=True)
class Gap:
    start: int = _within(24, 0, MAX_SIZE)
    length: int = _within(10, 1, MAX_SIZE)


@dataclass(frozen=True)
class Band:
    """In cycles per sample."""

    low: float = _within(0.1, -0.5, 0.5)
    high: float = _within(0.15, -0.5, 0.5)


@dataclass(frozen=True)
class OwnRecord:
    """A user's own record. None marks a sample that was never measured."""

    name: str = ""
    real_part: tuple[float | None, ...] = _within((), -1e100, 1e100, most=MAX_SIZE)
    imaginary_part: tuple[float | None, ...] = _within((), -1e100, 1e100, most=MAX_SIZE)
    """Empty for a real record."""
    dt: float = _within(1.0, 1e-30, 1e30)
    time_unit: str = "sample"


@dataclass(frozen=True)
class Signal:
    source: str = _one_of(*SOURCES)
    size: int = _within(59, 8, MAX_SIZE)
    count: int = _within(9, 1, MAX_COMPONENTS)
    damping: float = _within(0.0, 0.0, 0.2)
    real: bool = False
    components: tuple[Component, ...] = field(
        default=(Component(-0.21, 1.0, 0.0), Component(0.08, 1.5, 60.0), Component(0.27, 0.7, -110.0)),
        metadata={"most": MAX_COMPONENTS},
    )
    example: str = _one_of(*EXAMPLES)
    record: OwnRecord | None = None
    noisy: bool = False
    snr_db: float = _within(30.0, -10.0, 80.0)
    tolerance: float = _within(0.0, 0.0, 50.0)
    """For measured records: η as a percentage of the record's spread."""
    allowance: float = _within(100.0, 0.0, 200.0)
    """For noisy mixtures: η as a percentage of the true noise."""
    set_aside: float = _within(0.0, 0.0, 80.0)
    """For measured records: the percentage at the start that is no part of the record, but an earlier one."""

    @property
    def is_measured(self) -> bool:
        return self.source in ("example", "record")


@dataclass(frozen=True)
class Sampling:
    kind: str = _one_of(*MASKS)
    kept: int = _within(30, 1, MAX_SIZE)
    first_probability: float = _within(0.8, 0.0, 1.0)
    last_probability: float = _within(0.3, 0.0, 1.0)
    gaps: tuple[Gap, ...] = field(default=(Gap(),), metadata={"most": 20})
    first_spacing: int = _within(3, 1, 20)
    second_spacing: int = _within(5, 1, 20)
    inner: int = _within(7, 1, 30)
    positions: tuple[int, ...] = _within((), 0, MAX_SIZE, most=MAX_SIZE)

    def spans_within(self, size: int) -> list[tuple[int, int]]:
        return [(gap.start, min(gap.length, size - gap.start)) for gap in self.gaps if gap.start < size]


@dataclass(frozen=True)
class Trial:
    """Everything that decides the samples."""

    signal: Signal = Signal()
    sampling: Sampling = Sampling()
    seed: int = _within(0, 0, MAX_SEED)


@dataclass(frozen=True)
class Method:
    design: str = _one_of(*METHODS)
    strength: float = _within(1.0, 0.0, MAX_STRENGTH)
    lifting: str = _one_of(*STRUCTURES)
    pencil: int | None = _within(None, -10_000, 10_000)
    """Its true limit is the record's length, which `Lifting` checks."""
    profile: str = _one_of(*PROFILES)
    left: tuple[float, ...] = _within((), -1e6, 1e6, most=MAX_DRAWN)
    right: tuple[float, ...] = _within((), -1e6, 1e6, most=MAX_DRAWN)
    bands: tuple[Band, ...] = field(default=(), metadata={"most": 100})
    damping: float = _within(0.05, 0.0, 0.2)
    """The rate that "known-decay" undoes."""
    formula: str = "(share + 0.02)**p"
    p: float = _within(2.0, -2.0, 8.0)
    refit: bool = False
    """Whether the answer is the solution's lines, fitted again to the kept samples."""

    @property
    def written(self) -> str:
        """The formula of a profile, or the one that was typed."""
        return PROFILES[self.profile] if self.design == "profile" else self.formula

    @property
    def band_edges(self) -> list[tuple[float, float]]:
        """With no band yet, every frequency is inside."""
        return [(band.low, band.high) for band in self.bands] or [(-0.5, 0.5)]


@dataclass(frozen=True)
class Planar:
    """The 2-D page's record."""

    kind: str = _one_of("array", "channels")
    rows: int = _within(11, 4, 64)
    columns: int = _within(11, 4, 64)
    channels: int = _within(3, 2, 16)
    length: int = _within(31, 12, 128)
    count: int = _within(6, 1, MAX_COMPONENTS)
    kept: int = _within(40, 1, 4096)
    lifting: str = _one_of("hankel", "toeplitz")
    design: str = _one_of(*PLANAR_METHODS)
    strength: float = _within(1.0, 0.0, MAX_STRENGTH)
    rival: str = field(default="uniform", metadata={"choices": PLANAR_METHODS})
    """The first method; `design` is the second."""
    rival_strength: float = _within(1.0, 0.0, MAX_STRENGTH)
    painted: tuple[str, ...] = field(default=(), metadata={"most": 64})
    """A string for each row of the mask, with 1 for a kept sample. It is empty for a random mask."""


@dataclass(frozen=True)
class Axis:
    """An axis of a scan. A field that is None gets the usual value for the control and the scenario."""

    name: str = _one_of(*AXES)
    low: float | None = _within(None, -1e6, 1e6)
    high: float | None = _within(None, -1e6, 1e6)
    points: int | None = _within(None, 2, 101)


@dataclass(frozen=True)
class Scan:
    across: Axis = Axis()
    up: Axis | None = None
    methods: int = _within(2, 1, 4)
    draws: str = _one_of(*DRAWS)
    trials: int = _within(20, 2, 200)
    measures: tuple[str, ...] = field(default=(), metadata={"most": len(MEASURES), "choices": MEASURES})


@dataclass(frozen=True)
class Scenario:
    trial: Trial = Trial()
    first: Method = Method("uniform")
    second: Method = Method("adaptive")
    planar: Planar = Planar()
    compared: Method = Method(lifting="double-hankel")
    """The Lifting page sets this one's lifting beside the second method's."""
    third: Method = Method("mask")
    fourth: Method = Method(lifting="double-hankel")
    """The third and fourth methods are used only by scans."""
    scan: Scan = Scan()


def value_at(node: Any, path: str) -> Any:
    """The field at a dotted path such as "trial.signal.size"."""
    for name in path.split("."):
        node = getattr(node, name)
    return node


def limits_at(node: Any, path: str) -> dict[str, Any]:
    """The "low", "high" or "choices" of the field at a dotted path."""
    parent, _, name = path.rpartition(".")
    owner = value_at(node, parent) if parent else node
    return next(dict(item.metadata) for item in fields(owner) if item.name == name)


def changed(node: Any, changes: dict[str, Any]) -> Any:
    """A copy of `node` with new values at dotted paths."""
    for path, value in changes.items():
        name, _, rest = path.partition(".")
        node = replace(node, **{name: changed(getattr(node, name), {rest: value}) if rest else value})
    return node


def differs_only_in(scenario: Scenario, start: Scenario, paths: Iterable[str]) -> bool:
    return scenario == changed(start, {path: value_at(scenario, path) for path in paths})
