"""A whole table as one array: a plane, or the snapshots of a sensor array."""

import numpy as np

from wli.base.errors import InputError
from wli.io import cells, columns, timeline
from wli.io.options import ReadOptions, listed
from wli.io.series import Series
from wli.io.table import Table
from wli.io.unused import left_out
from wli.io.values import row_values

_ALONG_TIME = ("gaps", "schedule", "length", "snap", "flag", "imaginary", "phase")


def matrix_series(table: Table, name: str, options: ReadOptions) -> Series:
    if unusable := [option for option in _ALONG_TIME if option in options.changed()]:
        raise InputError(f"`{unusable[0]}` does not apply where `layout` is {options.layout}. Leave it out.")
    names = [table.find(column, "values") for column in options.listed("values")]
    labels = [] if names else _labels(table, options)
    names = names or [column for column in table.columns if column not in labels]
    if len(names) < 2 or len(table) < 2:
        raise InputError(f"Where `layout` is {options.layout}, the table needs at least two rows and two columns.")
    notes = [f"Left out as labels of the rows: {listed(labels)}."] if labels else []
    samples = row_values(table, columns.Roles(tuple(names)), options, notes)[0]
    samples = np.ascontiguousarray(samples.T if table.is_turned and options.layout == "plane" else samples)
    if np.isnan(samples).all():
        raise InputError("Every sample is missing. Check `missing`.")
    line = timeline.evenly_spaced(table, np.arange(samples.shape[1]), samples.shape[1], options)
    return Series(
        samples,
        line.dt,
        line.unit,
        line.times,
        name=name,
        value_columns=tuple(names),
        notes=(*table.notes, *notes, *line.notes, *left_out(table, columns.Roles(tuple(table.columns)), line, options)),
        conjugated=options.conjugate and np.iscomplexobj(samples),
        layout="plane" if options.layout == "plane" else "channels",
    )


def _labels(table: Table, options: ReadOptions) -> list[str]:
    """The column that `time` names, or else a first one that holds words, dates, times or the rows' numbers."""
    if options.time is not None:
        return [] if options.ignores_time else [table.find(options.time, "time")]
    first, *others = table.columns
    glance = table.glance(first, options.missing)
    is_headless = first == "column 1" and others[:1] != ["column 2"]
    is_label = (
        is_headless or columns.is_index(first) or columns.names_time(first) or not all(map(cells.is_number, glance))
    )
    return [first] if is_label else []
