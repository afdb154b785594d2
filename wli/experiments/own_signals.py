"""The signals of a sweep that a user's function makes."""

import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from wli import signals
from wli.base.arrays import Array
from wli.base.errors import DesignError, InputError
from wli.designs.choice import called, name_of
from wli.experiments.cells import Cell
from wli.experiments.standard import MIXTURE, Point, Size
from wli.record.samples import as_numbers
from wli.trials.trial import OwnSignal

Make = Callable[[Size, int], Any]
MAX_HELD = 2**26
"""The most samples in all the records of one sweep, which are made before it begins."""


def as_record(values: Any, what: str, shape: tuple[int, ...]) -> Array:
    """What a user's function returned as a whole record."""
    try:
        record = as_numbers(values, f"{what} returned {type(values).__name__}, but a record")
    except InputError as error:
        raise DesignError(str(error)) from None
    if record.shape != shape:
        found = f"the shape {record.shape}" if record.ndim else type(values).__name__
        raise DesignError(f"{what} must return a record of shape {shape}, but it returned {found}.")
    if not np.isfinite(record).all():
        raise DesignError(f"{what} must return a finite number at every sample, but it returned NaN or infinity.")
    return record


def labelled(given: Any) -> dict[str, Make]:
    """What `wli.sweep` takes as its `signal`, by what the table calls each."""
    makers = given if isinstance(given, Mapping) else {name_of(given): given}
    if not makers or not all(map(callable, makers.values())):
        raise InputError("`signal` takes a function of the size and a seed, or a dictionary from labels to such.")
    return {f"own {label}" if label == MIXTURE else str(label): make for label, make in makers.items()}


def _made(make: Make, point: Point, cell: Cell, number: int) -> Array:
    """The seed is small, since some generators take only 32 bits."""
    what = f"The signal {point.signal!r}, in trial {number} at {cell},"
    seed = int(signals.streams(cell.trial_of(number).seed)[0].generate_state(1)[0])
    if not (record := as_record(called(what, make, point.size, seed), what, point.shape)).any():
        raise DesignError(f"{what} is zero everywhere, so no error can be held against it.")
    return record


def with_signals(cells: Mapping[Point, Cell], makers: Mapping[str, Make], trials: int) -> dict[Point, Cell]:
    """The functions are run here, so no worker needs to load them. Cells that share their draws share the records."""
    firsts = {(point.signal, cell.draws_key): (point, cell) for point, cell in cells.items()}
    if (held := trials * sum(math.prod(point.shape) for point, _ in firsts.values())) > MAX_HELD:
        raise InputError(
            f"Your signals may hold {MAX_HELD:,} samples in all, not {held:,}. Take fewer trials or cells."
        )
    made: dict[tuple[str, str], list[dict[str, Any]]] = {}
    for key, (point, cell) in firsts.items():
        records = (_made(makers[point.signal], point, cell, number) for number in range(trials))
        made[key] = [{"real": np.isrealobj(record), "content": record.tobytes()} for record in records]
    return {
        point: cell._replace(
            signals=tuple(OwnSignal(**vars(cell.trial.signal) | own) for own in made[point.signal, cell.draws_key])
        )
        for point, cell in cells.items()
    }
