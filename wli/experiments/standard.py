"""The cells and methods that have names: in the arguments of `wli.sweep`, in its table, and in its files."""

from dataclasses import replace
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
from wli.trials.masks import MASKS
from wli.trials.method import Method
from wli.trials.rivals import RIVALS
from wli.trials.trial import Trial

MAX_SIZE = 256
SUFFIXES = {"": "hankel", "+double": "double-hankel"}
OUTLIERS = "+outliers"
PAPER_NAMES = {"uniform": "EMaC", "uniform+double": "DEMaC", "mask": "WLi-EMaC", "mask+double": "WLi-DEMaC"}


def named_methods() -> dict[str, Method]:
    """A name is that of a design, with a suffix for its lifting, or that of a rival. "+outliers" may follow."""
    designs = {design + suffix: Method(design, lifting=SUFFIXES[suffix]) for design in DESIGNS for suffix in SUFFIXES}
    plain = designs | {name: Method(name) for name in RIVALS}
    return plain | {
        name + OUTLIERS: replace(way, outliers=True) for name, way in plain.items() if "outliers" in way.in_use
    }


@lru_cache(maxsize=256)
def name_of(method: Method) -> str | None:
    return next((name for name, named in named_methods().items() if named == method), None)


def named_masks() -> dict[str, str]:
    """The kinds of mask that keep exactly M of N samples and do not see the truth, by what a sweep calls them."""
    kinds = ((name, kind) for name, kind in MASKS.items() if list(kind.parameters) == ["kept"] and not kind.is_oracle)
    return {kind.alias or name: name for name, kind in kinds}


class Point(NamedTuple):
    """How a sweep's table and file write a cell of standard trials. All fields but `measure` are names of axes.

    A new field goes last, and its default is that of its setting.
    """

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
    spoilt: int = 0

    @property
    def place(self) -> dict[str, Any]:
        return {axis: value for axis, value in self._asdict().items() if axis != "measure" and value is not None}

    def cell(self, seed: int = 0) -> Cell:
        place = self.place | {"mask": named_masks().get(self.mask, Point._field_defaults["mask"])}
        return Cell(axes.trial_at(Trial(seed=seed), place, afresh=True).essential, "standard", self.measure)


def checked(point: Point) -> Point:
    """The point with plain values, or an error that names the bad one. Its mask may be any label."""
    known, size = axes.variables(), as_count(point.size, "The length N", 4, MAX_SIZE)
    as_choice(point.measure, "The measure", ("signal", "frequency"))
    for axis in ("kept", "tones"):
        as_count(getattr(point, axis), f"In a record of N = {size}, {known[axis].noun}", 1, size)
    given = {axis: value.item() if isinstance(value, np.bool_) else value for axis, value in point._asdict().items()}
    numbers = [
        axis
        for axis in given
        if axis in known and not known[axis].parameter.choices and (axis, given[axis]) != ("snr", None)
    ]
    point = point._replace(
        **{axis: parsed(known[axis].parameter, given[axis], f"The {known[axis].noun}") for axis in numbers}
    )
    require_room((trial := point.cell().trial).signal)
    if point.measure == "frequency":
        require_pair(trial)
    return point


def point_of(cell: Cell) -> Point | None:
    """The point whose cell this is, if there is one."""
    known, aliases = axes.variables(), {kind: name for name, kind in named_masks().items()}
    if cell.draws != "standard" or cell.trial.sampling.kind not in aliases:
        return None
    # The verdict is on the error of the signal too, which is all that a file holds.
    cell = cell._replace(criterion="signal") if cell.criterion == "verdict" else cell
    place = {axis: value_at(cell.trial, known[axis].path) for axis in Point._fields if axis in known}
    point = Point(**place, measure=cell.criterion)._replace(mask=aliases[place["mask"]])
    try:
        point = checked(point if cell.trial.signal.noisy else point._replace(snr=None))
    except InputError:
        return None
    return point if point.cell(cell.trial.seed) == cell else None
