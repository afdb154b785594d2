"""Where each row of a table belongs on a regular grid, and the time of every grid point."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from wli.base.arrays import Array, Floats, Indices
from wli.base.errors import InputError
from wli.io import columns, limits, units
from wli.io.options import ReadOptions, quoted
from wli.io.table import Table
from wli.record import grid

_REBUILT = (
    "The times are printed with too few digits, so they were rebuilt from the order of the rows. "
    "If rows with one time are repeated readings, set `repeats`."
)


@dataclass(frozen=True, eq=False)
class Timeline:
    positions: Indices
    """The grid point of each row."""
    times: Array
    """The time of each grid point: numbers in the column's own unit, or datetime64."""
    dt: float
    unit: str
    notes: tuple[str, ...] = ()
    labels: Any = None
    """The text of each grid point's date, in the file's own spelling."""
    elapsed: Floats | None = None
    """Where the times are on no grid: each since the first, in `unit`. Then `dt` is NaN, or the one asked for."""
    is_as_written: bool = True
    """Whether every row keeps the time that the file gives it."""


def _conversion(unit: str | None, options: ReadOptions) -> tuple[float, str]:
    """The factor from the file's unit to the one asked for, and the name of the latter."""
    wanted = units.standard(options.time_unit) if options.time_unit else unit or units.UNKNOWN
    if unit not in units.SECONDS:
        return 1.0, wanted
    if wanted not in units.SECONDS:
        raise InputError(f"The file's times have a unit. Set `time_unit` to one of {', '.join(units.SECONDS)}.")
    return units.SECONDS[unit] / units.SECONDS[wanted], wanted


def numbered(table: Table, name: str, numbers: Floats, unit: str | None, options: ReadOptions) -> Timeline:
    whole = (numbers == np.rint(numbers)).all() and np.ptp(numbers) < 2**53
    is_count = whole and unit not in units.SECONDS and (not columns.names_time(name) or columns.is_index(name))
    if is_count and options.dt is None and table.dt is not None:
        stated = evenly_spaced(table, np.empty(0, np.intp), 0, options)
        line = numbered(table, name, numbers, None, replace(options, dt=stated.dt, time_unit=stated.unit))
        return replace(line, notes=(*stated.notes, *line.notes))
    if not (whole and unit is None and (columns.is_index(name) or options.dt is not None)):
        return on_grid(table, numbers, grid.printed_resolution(grid.distinct(numbers)[0]), unit, options)
    # In an index, `dt` is the time of one count. Of other whole numbers, such as 0, 3600, 7200, it is the step.
    counts = 1 if columns.is_index(name) else np.gcd.reduce((numbers - numbers[0]).astype(np.int64)).item() or 1
    unit = units.SAMPLE if options.dt is None else None
    return on_grid(table, numbers, None, unit, replace(options, dt=None), scale=(options.dt or 1.0) / counts)


def on_grid(
    table: Table, numbers: Floats, resolution: Floats | None, unit: str | None, options: ReadOptions, scale: float = 1
) -> Timeline:
    """`resolution` is None for whole numbers that count; `scale` times the numbers are in `unit`."""
    factor, unit = _conversion(unit, options)
    line = _placed(table, numbers, resolution, factor * scale, unit, options)
    if options.dt is not None and not np.isclose(options.dt, line.dt, rtol=1e-6, atol=0):
        raise InputError(
            f"The file gives a step of {line.dt:.6g} ({unit}), but `dt` is {options.dt:.6g}. Leave `dt` out, "
            "or set `time` to none to overrule the file."
        )
    return line


def _placed(
    table: Table, numbers: Floats, resolution: Floats | None, factor: float, unit: str, options: ReadOptions
) -> Timeline:
    """`factor` turns the numbers into `unit`."""
    distinct, rows, inverse = grid.distinct(numbers)
    if len(distinct) < 2:
        raise InputError("Every row has the same time. Set `time` to another column, or to none.")
    may_rebuild = len(distinct) < len(numbers) and options.snap is None and options.repeats is None
    if may_rebuild and resolution is not None and (rebuilt := grid.by_row_order(numbers, resolution[inverse])):
        (first, step), order = rebuilt, np.arange(len(numbers))
        return Timeline(
            order[:: int(np.sign(step))],
            np.sort(first + step * order),
            abs(step) * factor,
            unit,
            (_REBUILT,),
            is_as_written=False,
        )
    if options.snap is not None:
        found: grid.Grid | None = grid.snapped(distinct, options.snap / factor)
    else:
        found = grid.of_counts(distinct) if resolution is None else grid.fitted(distinct, resolution)
    if found is None:
        gaps = np.diff(distinct)
        usual = float(np.sort(gaps)[len(gaps) // 2])
        odd = int(np.abs(gaps / usual - np.maximum(np.round(gaps / usual), 1)).argmax())
        note = (
            f"The times are on no regular grid: the usual step is {units.spoken(usual * factor, unit)}, but "
            f"{table.place(rows[odd + 1])} comes {units.spoken(gaps[odd] * factor, unit)} after the time before it. "
            "Lines are fitted at the true times, and only rows of the file are filled. For a grid, set `snap`. "
            "To seek lines up to frequency 1/(2 dt), set `dt`."
        )
        return Timeline(
            inverse, distinct, options.dt or np.nan, unit, (note,), elapsed=(distinct - distinct[0]) * factor
        )
    size = max(found.positions[-1] + 1, options.length or 0)
    widest = table.place(rows[np.diff(distinct).argmax() + 1])
    mend = f"Check the time on {widest}, which follows the longest gap, or set `snap` to a longer step."
    limits.require_within(size, limits.MAX_GRID, f"points ({size:,.0f}) in the grid that the times imply", mend)
    positions = found.positions.astype(np.intp)
    times = np.median(distinct - found.step * positions) + found.step * np.arange(int(size))
    notes = []
    if options.snap is None:
        times[positions] = distinct
    if found.shift > 1e-6 * found.step:
        cause = "were snapped to the grid" if options.snap else "are taken as rounded, and placed on the grid"
        notes.append(f"Times {cause}, which moves them by at most {found.shift / found.step:.2%} of a step.")
    coarsely_printed = resolution is not None and found.step < 1.5 * resolution.max()
    if coarsely_printed and (longer := grid.may_be_rounded(found.positions)):
        notes.append(
            "The absent rows are evenly spread, as if an unbroken record's times were rounded in print. "
            f"If so, set `time` to none and `dt` to {longer * found.step * factor:.6g}."
        )
    if (np.diff(numbers) < 0).any():
        notes.append("The rows were put in order of time.")
    dt = found.step * factor
    short = float(f"{dt:.12g}")  # Undo the last-bit error of converting units.
    return Timeline(
        positions[inverse],
        times,
        short if abs(short - dt) < 1e-15 * dt else dt,
        unit,
        tuple(notes),
        is_as_written=options.snap is None,
    )


def evenly_spaced(table: Table, positions: Indices, size: int, options: ReadOptions) -> Timeline:
    """The timeline of a table with no time column."""
    if table.dt is None or options.dt is not None:
        dt, unit = options.dt or 1.0, units.SAMPLE if options.dt is None else "s" if table.dt else None
        return Timeline(positions, dt * np.arange(size), dt, _conversion(unit, options)[1])
    factor, unit = _conversion("s", options)
    notes = (f"The step comes from {quoted(table.stated)}. To overrule it, set `dt`.",) if table.stated else ()
    return Timeline(positions, table.dt * factor * np.arange(size), table.dt * factor, unit, notes)
