"""The cells and methods that have names: in the arguments of `wli.sweep`, in its table, and in its files."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from wli.base.checks import as_choice, as_count
from wli.base.errors import InputError
from wli.base.parameters import parsed, value_at
from wli.designs.named import DESIGNS
from wli.experiments import axes
from wli.experiments.cells import Cell, require_pair
from wli.trials.experiment import require_room
from wli.trials.grading import FIXED_LIMITS
from wli.trials.masks import MASKS
from wli.trials.method import Method
from wli.trials.rivals import RIVALS
from wli.trials.trial import Trial

MAX_SIZE = 256
SUFFIXES = {"": "hankel", "+double": "double-hankel"}
PAPER_NAMES = {"uniform": "EMaC", "uniform+double": "DEMaC", "mask": "WLi-EMaC", "mask+double": "WLi-DEMaC"}


def named_methods() -> dict[str, Method]:
    """A name is that of a design, with a suffix for its lifting, or that of a rival."""
    designs = {design + suffix: Method(design, lifting=SUFFIXES[suffix]) for design in DESIGNS for suffix in SUFFIXES}
    return designs | {name: Method(name) for name in RIVALS}


@lru_cache(maxsize=256)
def name_of(method: Method) -> str | None:
    return next((name for name, named in named_methods().items() if named == method), None)


def named_masks() -> list[str]:
    """The masks that keep exactly M of N samples, and see nothing of the signal."""
    return [name for name, kind in MASKS.items() if list(kind.parameters) == ["kept"] and not kind.is_oracle]


class Point(NamedTuple):
    """A place on the axes of a sweep, and its criterion. With the defaults, its trials are standard trials."""

    size: int
    kept: int
    tones: int
    snr: float | None = None
    separation: float | None = None
    mask: str = "uniform"
    damping: float = 0.0
    real: bool = False
    min_separation: float = 0.0
    measure: str = "signal"

    @property
    def place(self) -> dict[str, Any]:
        return {axis: value for axis, value in zip(self._fields[:-1], self, strict=False) if value is not None}

    def cell(self, seed: int = 0) -> Cell:
        return Cell(axes.trial_at(Trial(seed=seed), self.place, afresh=True).essential, "standard", self.measure)


def checked(point: Point) -> Point:
    """The point with plain values, or an error that names the bad one."""
    known, size = axes.variables(), as_count(point.size, "The length N", 4, MAX_SIZE)
    as_choice(point.mask, "The mask", named_masks())
    as_choice(point.measure, "The measure", FIXED_LIMITS)
    for axis in ("kept", "tones"):
        as_count(getattr(point, axis), f"In a record of N = {size}, {known[axis].noun}", 1, size)
    given = {axis: value.item() if isinstance(value, np.bool_) else value for axis, value in point._asdict().items()}
    optional = {"snr": given["snr"] is None, "measure": True}
    point = point._replace(
        **{
            axis: parsed(known[axis].parameter, value, f"The {known[axis].noun}")
            for axis, value in given.items()
            if not optional.get(axis)
        }
    )
    require_room((trial := point.cell().trial).signal)
    if point.measure == "frequency":
        require_pair(trial)
    return point


def point_of(cell: Cell) -> Point | None:
    """The point whose cell this is, if there is one."""
    if cell.draws != "standard":
        return None
    known = axes.variables()
    point = Point._make([*(value_at(cell.trial, known[axis].path) for axis in Point._fields[:-1]), cell.criterion])
    try:
        point = checked(point if cell.trial.signal.noisy else point._replace(snr=None))
    except InputError:
        return None
    return point if point.cell(cell.trial.seed) == cell else None
