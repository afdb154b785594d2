"""A separate list of the kept positions, such as the sampling schedule of an NMR experiment."""

import os
import re

import numpy as np

from wli.base.arrays import Array, Indices
from wli.base.errors import InputError
from wli.io import limits
from wli.io.options import ChoiceNeeded, ReadOptions
from wli.io.source import fetch, load_table
from wli.record.samples import as_numbers


def kept_positions(options: ReadOptions, rows: int) -> Indices:
    """The schedule's positions counted from 0, in its own order, for a file of `rows` values."""
    listed = listed_positions(options.schedule)
    if listed.ndim != 1 or not listed.size or np.iscomplexobj(listed) or (listed % 1 != 0).any() or listed.min() < 0:
        raise InputError("`schedule` must be one list of whole numbers, none negative.")
    limits.require_within(listed.max(), limits.MAX_GRID, "points in the grid of `schedule`", "Check its positions.")
    length = options.length or (rows if rows > len(listed) else None)
    base = options.schedule_base
    if base is None and listed.min() > 0 and listed.max() != length:
        raise ChoiceNeeded(
            "The schedule has no position 0, so it may count from 0 or from 1. Set `schedule_base`.",
            "schedule_base",
            ("0", "1"),
        )
    positions = listed.astype(np.intp) - (int(listed.min() > 0) if base is None else base)
    if positions.min() < 0:
        raise InputError("The schedule has a position 0, so it cannot count from 1. Set `schedule_base` to 0.")
    if len(positions) != rows and positions.max() >= rows:
        raise InputError(
            f"`schedule` has {len(positions):,} positions but the file has {rows:,} values. "
            "Give one value for each position, or the whole record."
        )
    return positions


def listed_positions(schedule: object) -> Array:
    """The numbers of a schedule given as a list, as text or as a file."""
    if isinstance(schedule, str) and re.fullmatch(r"[\d\s,;\[\]]+", schedule) and not os.path.isfile(schedule):
        return np.array(re.findall(r"\d+", schedule), dtype=float)
    if not isinstance(schedule, str | bytes | os.PathLike) and not hasattr(schedule, "read"):
        return as_numbers(schedule, "`schedule`")
    plain = ReadOptions(decimal="point")
    try:
        table = load_table(*fetch(schedule), plain)  # type: ignore[arg-type]
        listed = np.array([table.numbers(name, plain) for name in table.columns])
    except InputError as error:
        raise InputError(f"`schedule` cannot be read. {error}") from error
    return listed[0][~np.isnan(listed[0])] if len(listed) == 1 else listed
