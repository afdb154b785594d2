"""`wli.read`: from a file to a record."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import zip_longest
from typing import Any

import numpy as np

from wli.base.arrays import Array, Mask
from wli.base.errors import InputError
from wli.io import cells, columns, limits, schedule, units
from wli.io.columns import Roles
from wli.io.matrix import matrix_series
from wli.io.options import ChoiceNeeded, ReadOptions, counted, listed, quoted
from wli.io.series import Series
from wli.io.source import Source, fetch, load_table
from wli.io.table import Table
from wli.io.timeline import Timeline, evenly_spaced
from wli.io.unused import left_out
from wli.io.values import placed, row_values, suspicions


def read(source: Source, *, name: str | None = None, **options: Any) -> Series:
    """Read a record from a text table, a workbook, or a .npy, .mat, WAV or FLAC file.

    Parameters
    ----------
    source : a path, a file's bytes, an open file, or text of more than one line
    name : what to call the record; by default, the file's name
    values, imaginary, time, flag : columns, by name or by number counted from 1; `time="none"` uses none.
        A list of `values` gives channels.
    layout : "channels", "snapshots" or "plane", to take every column of values
    phase, phase_unit, decibels : a column of phases beside magnitudes, and how both are written
    conjugate : read x − iy instead of x + iy
    dt, time_unit : the step where the file has none, and the unit of the step and the results
    date_order : "dmy", "mdy" or "ymd"
    snap : a step; each time moves to the nearest point of that grid
    repeats : "mean", "first" or "last", where one time has different values
    missing, bad_flags : the values, and the flags in column `flag`, that mark a missing sample
    codes : "missing" or "real", for codes such as −999 and a clip's dropouts; by default missing, if that is sure
    gaps : (start, stop) pairs of samples to treat as missing
    schedule, schedule_base : the kept positions, as a list or a file, and whether they count from 0 or 1
    length : the full length, if the last samples are absent
    start, stop, decimate : crop, in samples counted from 0, then filter and thin
    sheet, variable, header_line, delimiter, decimal, encoding : overrule what is found in the file

    Raises
    ------
    InputError
        If the file is unreadable, ambiguous or past a limit. The message names the option that settles it.

    Returns
    -------
    Series
        The `samples`, NaN where missing, their step `dt` or true times, and `notes` on what was assumed.

    References
    ----------
    docs/your-data.md lists the formats, the rules and the limits.

    Examples
    --------
    >>> series = wli.read(b"time (s),level\\n0.0,1\\n0.5,2\\n1.5,4\\n2.0,5")
    >>> series.samples, series.dt, series.time_unit
    (array([ 1.,  2., nan,  4.,  5.]), 0.5, 's')
    """
    checked = ReadOptions.of(**options)
    data, own_name = fetch(source)
    name = name or own_name
    whole = whole_series(load_table(data, name, checked), name, checked)
    return whole.crop(checked.start, checked.stop).decimate(checked.decimate)


@limits.enough_memory()
def whole_series(table: Table, name: str, options: ReadOptions) -> Series:
    """The record in a table, before cropping and decimation."""
    if options.is_matrix:
        return matrix_series(table, name, options)
    limits.require_within(options.length or 0, limits.MAX_GRID, "samples in `length`", "Give a smaller one.")
    if options.schedule is not None and options.time is not None and not options.ignores_time:
        raise InputError("`schedule` and `time` both place the samples. Give only one of them.")
    notes = list(table.notes)
    roles = columns.assign(table, options, notes)
    values, polar = row_values(table, roles, options, notes)
    table, values, line = (_by_time if roles.time else _by_order)(table, roles, values, options, notes)
    samples = _samples(table, roles, values, line, options, notes)
    channels = tuple(tuple(filter(None, pair)) for pair in zip_longest(roles.values, roles.imaginary))
    return Series(
        samples if len(channels) > 1 else samples[0],
        line.dt,
        line.unit,
        line.times,
        name=name,
        value_columns=tuple(column for channel in channels for column in channel),
        time_column="date" if len(roles.time) > 1 else next(iter(roles.time), None),
        notes=tuple(dict.fromkeys([*notes, *left_out(table, roles, line, options)])),
        conjugated=options.conjugate and np.iscomplexobj(samples),
        audio_subtype=table.audio_subtype,
        time_labels=line.labels,
        elapsed=line.elapsed,
        polar=polar,
        layout="channels" if len(channels) > 1 else None,
        channel_columns=channels if len(channels) > 1 else (),
        audio_copies=len(table.columns) if table.audio_subtype and table.default_values and not options.values else 1,
    )


def _by_time(
    table: Table, roles: Roles, values: Array, options: ReadOptions, notes: list[str]
) -> tuple[Table, Array, Timeline]:
    """The rows that count, their values, and where their times place them."""
    from wli.io.time_column import place  # It needs pandas, which is slow to import.

    timed = _timed_rows(table, roles.time[0], values)
    table, values = _only_rows(table, timed), values[timed]
    placing = replace(options, repeats="first") if _has_repeated_readings(table, roles, values) else options
    kept, line = _timeline(table, _has_value(values), lambda own: place(own, roles.time, placing))
    if line.elapsed is not None and roles.rival_times:
        choices = (*roles.time, *roles.rival_times)
        raise ChoiceNeeded(f"Several columns could be the time: {listed(choices)}. Set `time` to one.", "time", choices)
    if not kept.all():
        notes.append(
            f"Skipped {counted(int(np.sum(~kept)), 'row')} with no value and off the grid, "
            f"from {table.place(int(kept.argmin()))} on."
        )
    return _only_rows(table, kept), values[kept], line


def _by_order(
    table: Table, roles: Roles, values: Array, options: ReadOptions, notes: list[str]
) -> tuple[Table, Array, Timeline]:
    """The rows, values and timeline where there are no times.

    The rows are evenly spaced, or lie where a schedule says.
    """
    notes += _shifting_rows(table, roles.values[0], ~_has_value(values))
    positions = np.arange(len(values)) if options.schedule is None else schedule.kept_positions(options, len(values))
    size = max(int(positions.max()) + 1, len(values) if len(values) != len(positions) else 0, options.length or 0)
    if len(positions) != len(values):
        notes.append(f"Only the {len(positions):,} scheduled values of {len(values):,} are kept.")
        values = values[positions]
    return table, values, evenly_spaced(table, positions, size, options)


def _samples(
    table: Table, roles: Roles, values: Array, line: Timeline, options: ReadOptions, notes: list[str]
) -> Array:
    """The values on the timeline, with a row for each channel."""
    size = len(line.times)
    if options.length is not None and options.length < size:
        raise InputError(f"The record has {size:,} samples, more than `length`. To crop it, set `stop`.")
    limits.require_within(len(values.T) * size, limits.MAX_SAMPLES, "samples in all channels", "Choose fewer `values`.")
    samples = np.array([placed(channel, line.positions, size, table, options, notes) for channel in values.T])
    for start, stop in options.gaps:
        if start >= size:
            raise InputError(f"{start}:{stop} of `gaps` is past the record's {size:,} samples.")
        samples[:, start:stop] = np.nan
    if np.isnan(samples).all():
        advice = table.damage or "Check `values` and `missing`."
        raise InputError(f"Every sample in column {listed(roles.values)} is missing. {advice}")
    notes += [*line.notes, *(note for row in samples if not roles.imaginary for note in suspicions(row))]
    return samples


def _has_repeated_readings(table: Table, roles: Roles, values: Array) -> bool:
    """Whether rows share a time for another reason than its printing: they are copies, or a label tells them apart."""
    same = np.logical_and.reduce([table.columns[name][1:] == table.columns[name][:-1] for name in roles.time])
    if not same.any():
        return False
    labels = (column for name, column in table.columns.items() if not any(map(cells.is_datum, table.glance(name))))
    is_copied = np.array_equal(values[1:][same], values[:-1][same], equal_nan=True)
    return is_copied or any(column.dtype.kind == "O" and (column[1:] != column[:-1])[same].all() for column in labels)


def _timed_rows(table: Table, time: str, values: Array) -> Mask:
    """The rows that have a time. One with neither a time nor a value is just an empty row."""
    column = table.columns[time]
    timeless = column.isin(cells.MISSING_WORDS) if table.is_text(time) else np.isnan(column)
    if (orphans := timeless & _has_value(values)).any() or timeless.all():
        raise InputError(
            f"The value on {table.place(int(orphans.argmax()))} has no time in column {quoted(time)}. "
            "Give it one, remove the row, or set `time` to none."
        )
    return np.logical_not(timeless)


def _timeline(table: Table, has_value: Mask, place: Callable[[Table], Timeline]) -> tuple[Mask, Timeline]:
    """The rows to use, and their timeline. One with no value, such as an event, does not have to lie on the grid."""
    line, every = place(table), np.ones(len(table), bool)
    if line.elapsed is None or not 2 < len(set(line.positions[has_value].tolist())) < len(line.times):
        return every, line
    if (valued := place(_only_rows(table, has_value))).elapsed is not None:
        return every, line
    steps = (
        (line.elapsed[line.positions] - line.elapsed[line.positions[has_value]].min())
        * units.ratio(line.unit, valued.unit)
        / valued.dt
    )
    kept = has_value | (np.abs(steps - np.round(steps)) < 1e-3)
    return (kept, on_grid) if (on_grid := place(_only_rows(table, kept))).elapsed is None else (has_value, valued)


def _shifting_rows(table: Table, name: str, missing: Mask) -> Iterator[str]:
    """With no times, a line that is wrongly skipped, or wrongly counted as a sample, shifts all those after it."""
    if table.lines is None:
        return
    blank = missing.copy()
    for column in table.columns if missing.any() else ():
        blank[table.present(column)] = False
    if missing[0] and not blank[0] and str(cell := table.columns[name][0]).lower() != "nan":
        yield f"{quoted(cell)} on {table.place(0)} is read as a missing sample. If it is a unit, set `start` to 1."
    if blank.any():
        yield f"{counted(int(blank.sum()), 'blank row')}, from {table.place(int(blank.argmax()))} on, read as missing."
    if (skipped := int(np.ptp(table.lines)) + 1 - len(table)) > 0:
        yield f"Skipped {counted(skipped, 'blank or comment line')} between the samples."
    if missing[-1]:
        yield "The last rows count as missing samples. To leave them out, set `stop`."


def _has_value(values: Array) -> Mask:
    return np.asarray(~np.isnan(values).all(axis=1))


def _only_rows(table: Table, rows: Mask) -> Table:
    if rows.all():
        return table
    lines = None if table.lines is None else table.lines[rows]
    return replace(table, columns={name: column[rows] for name, column in table.columns.items()}, lines=lines)
