"""The timeline of a time column, whether it holds numbers, dates or times of day."""

from dataclasses import replace

import numpy as np
import pandas as pd

from wli.base.arrays import Array, Floats
from wli.base.errors import InputError
from wli.io import cells, columns, units
from wli.io.options import ReadOptions, quoted
from wli.io.table import Table
from wli.io.timeline import Timeline, numbered, on_grid
from wli.record import dates, grid, spelling

_SECOND = np.timedelta64(1, "s")
_DATE_RESOLUTIONS = (86400.0, 60.0, 1.0, 1e-1, 1e-2, 1e-3, 1e-6)
_SERIAL = (
    "The times in {} look like Excel's serial dates, which count days since 1900. They are kept as numbers. If they "
    "are dates, format them as such in the spreadsheet, or see that the time unit is day."
)


def place(table: Table, names: tuple[str, ...], options: ReadOptions) -> Timeline:
    """The timeline of a table whose rows all have a time, in the columns `names`."""
    name, column = names[0], table.columns[names[0]]
    if len(names) > 1:
        return _dated(table, name, _joined(table, names, options), options)
    glance = table.glance(name)
    if glance and not cells.mostly(glance, cells.is_number):
        if not cells.CLOCK.fullmatch(glance[0]):
            return _dated(table, name, dates.from_text(column, options.date_order), options, column)
        seconds = dates.clock_seconds(column)
        _require_times(table, name, np.isnan(seconds))
        notes = ("Times are read as hours:minutes.",) if column[0].count(":") == 1 and "." not in column[0] else ()
        line = numbered(table, name, seconds, "s", options)
        labels = _clocks(line.times)
        if line.is_as_written:
            labels[line.positions] = column
        return replace(line, notes=(*notes, *line.notes), labels=labels)
    numbers = table.numbers(name, options)
    _require_times(table, name, np.isnan(numbers) | (numbers.imag != 0) | (np.abs(numbers) > 1e30))
    numbers, unit = numbers.real, units.named_in(name)
    may_be_short = "date" in units.words(name) and (
        options.date_order or numbers.max() >= 1e5 or all(len(cell) == 6 and cell.isdecimal() for cell in glance)
    )
    found = dates.from_digits(numbers) if unit in (None, "day", "month") and not columns.is_index(name) else None
    if may_be_short and (found is None or options.date_order):
        found = dates.from_six_digits(numbers, options.date_order) or found
    if found:
        return _dated(table, name, found, options, column if table.is_text(name) else None)
    if unit is None and {"timestamp", "unix", "epoch"}.intersection(units.words(name)):
        since_1970 = (unit for unit in ("s", "ms", "µs", "ns") if 1e8 < numbers[0] * units.SECONDS[unit] < 1e10)
        unit = next(since_1970, None)
    may_be_serial = unit is None and not columns.is_index(name) and 1e4 < numbers.min() <= numbers.max() < 1e5
    line = numbered(table, name, numbers, "day" if may_be_serial and "date" in units.words(name) else unit, options)
    return replace(line, notes=(*line.notes, _SERIAL.format(quoted(name)))) if may_be_serial else line


def _joined(table: Table, names: tuple[str, ...], options: ReadOptions) -> dates.Dates:
    """The dates in the columns that `calendar.date_parts` found."""
    if cells.is_number(table.glance(names[0])[0]):
        days, clock = dates.from_parts(*(table.numbers(part, options) for part in names[:3])), names[3:]
    else:
        days, clock = dates.from_text(table.columns[names[0]], options.date_order), names[1:]
    _require_times(table, names[0], np.isnat(days.moments))
    moments = days.moments
    for name, size, most in zip(clock, (3600, 60, 1), (24, 60, 61), strict=False):
        moments = moments + _since_midnight(table, name, size, most, options)
        _require_times(table, name, np.isnat(moments))
    return dates.Dates(moments, days.notes)


def _since_midnight(table: Table, name: str, size: int, most: int, options: ReadOptions) -> Array:
    """What a column adds to the day: a time of day, or a count of up to `most` parts of `size` seconds."""
    if not cells.is_number(table.glance(name)[0]):
        return dates.from_text("1970-01-01 " + table.columns[name], None).moments - np.datetime64("1970")
    counts = table.numbers(name, options).real
    if size == 3600 and ("hhmm" in name.lower() or 2 * np.sum(counts > most) > counts.size):
        counts = np.where(counts % 100 < 60, counts // 100 + counts % 100 / 60, np.nan)
    return np.where((counts >= 0) & (counts <= most), np.round(1e6 * size * counts), np.nan).astype("m8[us]")


def _require_times(table: Table, name: str, bad: Array) -> None:
    if bad.any():
        row = int(bad.argmax())
        raise InputError(
            f"{quoted(table.columns[name][row])} on {table.place(row)}, column {quoted(name)}, is not "
            "a time or a date. Correct the cell, or set `time` or `date_order`."
        )


def _dated(
    table: Table, name: str, found: dates.Dates, options: ReadOptions, written: pd.Index | None = None
) -> Timeline:
    _require_times(table, name, np.isnat(found.moments))
    moments, first = found.moments, found.moments.min()
    distinct_moments = grid.distinct(moments)[0]
    if options.snap is None and dates.is_monthly(distinct_moments):
        months = moments.astype("M8[M]").astype(float)
        yearly = not ((months - months[0]) % 12).any()
        wanted = replace(options, time_unit=options.time_unit or ("year" if yearly else None))
        line = on_grid(table, months, None, "month", wanted)
        starts = line.times.astype(np.int64).astype("M8[M]")
        latest_day = (moments - moments.astype("M8[M]")).max()
        times = np.minimum(starts + latest_day, (starts + 1) - np.timedelta64(1, "D") + latest_day % (86400 * _SECOND))
    else:
        distinct = (distinct_moments - first) / _SECOND
        natural = units.for_step(float(np.median(np.diff(distinct))) if len(distinct) > 1 else 1.0)
        wanted = replace(options, time_unit=options.time_unit or natural)
        printed = (
            step for step in _DATE_RESOLUTIONS if np.allclose(np.round(distinct / step) * step, distinct, 0, 1e-7)
        )
        line = on_grid(table, (moments - first) / _SECOND, np.full(len(distinct), next(printed, 0.0)), "s", wanted)
        times = first + np.round(line.times * 1e6).astype("m8[us]")
    line = replace(line, times=times, notes=(*found.notes, *line.notes))
    if not line.is_as_written:
        return line
    times[line.positions] = moments
    return replace(
        line, labels=None if written is None else spelling.among(times, found.in_utc, line.positions, written)
    )


def _clocks(seconds: Floats) -> Array:
    texts = spelling.in_iso(np.round(np.abs(seconds) * 1e6).astype("M8[us]"))
    signs = np.where(seconds < 0, "-", "")
    return np.array([sign + (text[11:] or "00:00:00") for sign, text in zip(signs, texts, strict=True)], object)
