"""The cells and methods that have names: in the arguments of `wli.sweep`, in its table, and in its files."""

import math
import re
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from wli.base.checks import as_choice, as_count, as_shape
from wli.base.errors import InputError
from wli.base.parameters import changed, parsed, value_at
from wli.designs.named import DESIGNS
from wli.experiments import axes
from wli.experiments.cells import Cell, require_pair
from wli.solvers.dispatch import MAX_SAMPLES
from wli.trials.experiment import require_room
from wli.trials.layouts import LAYOUTS
from wli.trials.masks import MASKS
from wli.trials.method import Method
from wli.trials.rivals import RIVALS
from wli.trials.trial import Signal, Trial

Size = int | tuple[int, ...]
"""N, or the shape of a plane or of channels."""
MIXTURE = "mixture"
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


def name_and_strength(method: Method) -> tuple[str | None, float]:
    """A file holds the strength beside the name. It is 1 for a method that has none."""
    return name_of(replace(method, strength=1.0)), method.strength if "strength" in method.in_use else 1.0


def named_masks() -> dict[str, str]:
    """The kinds of mask that keep exactly M of N samples and do not see the truth, by what a sweep calls them."""
    kinds = ((name, kind) for name, kind in MASKS.items() if list(kind.parameters) == ["kept"] and not kind.is_oracle)
    return {kind.alias or name: name for name, kind in kinds}


class Point(NamedTuple):
    """How a sweep's table and file write a cell of standard trials. Most fields are names of axes.

    A new field goes last, and its default is that of its setting.
    """

    size: Size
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
    strength: float = 1.0
    layout: str = "line"
    signal: str = MIXTURE
    """Or the label of a user's own, which counts no tones."""

    @property
    def shape(self) -> tuple[int, ...]:
        return as_shape(self.size)

    @property
    def place(self) -> dict[str, Any]:
        known = axes.variables()
        return {axis: value for axis, value in self._asdict().items() if axis in known and value is not None}

    def cell(self, seed: int = 0) -> Cell:
        place = self.place | {"mask": named_masks().get(self.mask, Point._field_defaults["mask"])}
        signal = changed(signal := Signal(layout=self.layout), dict(zip(signal.extents, self.shape, strict=True)))
        trial = axes.trial_at(Trial(signal, seed=seed), {a: v for a, v in place.items() if a != "size"}, afresh=True)
        return Cell(trial.essential, "standard", self.measure)


def size_of(shape: tuple[int, ...]) -> Size:
    return shape if shape[1:] else shape[0]


def size_from(text: Any) -> Any:
    """ "59" or "11x11", as a command takes a size, or "(11, 11)", as pandas writes one. Anything else is left alone."""
    is_written = isinstance(text, str) and re.fullmatch(r"\(?\d+((x|×|, )\d+)?\)?", text)
    return size_of(tuple(map(int, re.findall(r"\d+", text)))) if is_written else text


def checked_size(size: Any) -> Size:
    if isinstance(size, tuple | list) and len(size) not in (1, 2):
        raise InputError(f"A tuple is the shape of a record, and {size!r:.60} is none. Put several lengths in a list.")
    as_count(math.prod(shape := as_shape(size)), "The length N", 4, MAX_SAMPLES)
    as_count(min(shape), "Each side of a 2-D record", 2)
    return size_of(shape)


def checked(point: Point) -> Point:
    """The point with plain values, or an error that names the bad one. Its mask and signal may be any label."""
    known, point = axes.variables(), point._replace(size=checked_size(point.size))
    as_choice(point.measure, "The measure", ("signal", "frequency"))
    if len((kind := LAYOUTS[as_choice(point.layout, "The layout", LAYOUTS)]).extents) != len(point.shape):
        raise InputError(f"The layout {point.layout!r} does not go with the size {point.size}. A 2-D size is a tuple.")
    size, is_own = math.prod(point.shape), point.signal != MIXTURE
    values: dict[str, Any] = {
        axis: as_count(getattr(point, axis), f"In a record of N = {size}, {known[axis].noun}", least, size)
        for axis, least in (("kept", 1), ("tones", 0 if is_own else 1))
    }
    values |= {
        axis: parsed(known[axis].parameter, v.item() if isinstance(v, np.bool_) else v, f"The {known[axis].noun}")
        for axis, v in point._asdict().items()
        if axis in known
        and not known[axis].parameter.choices
        and axis not in ("size", *values)
        and (axis, v) != ("snr", None)
    }
    require_room((trial := (point := point._replace(**values)).cell().trial).signal)
    if kind.has_paired_frequencies and (point.separation is not None or point.min_separation):
        raise InputError("A separation is a distance along a line, so a plane takes none.")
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
    place = {
        axis: value_at(cell.trial, known[axis].path) for axis in Point._fields if axis in known and known[axis].group
    }
    place |= {"size": size_of(cell.trial.signal.shape), "mask": aliases[place["mask"]]}
    point = Point(**place, measure=cell.criterion, layout=cell.trial.signal.layout)
    try:
        point = checked(point if cell.trial.signal.noisy else point._replace(snr=None))
    except InputError:
        return None
    return point if point.cell(cell.trial.seed) == cell else None
