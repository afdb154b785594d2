"""Find the table among rows of cells: past titles, under its header, above its totals."""

import re
from collections.abc import Collection, Sequence
from itertools import takewhile, zip_longest

import numpy as np
import pandas as pd

from wli.base.arrays import Indices
from wli.base.errors import InputError
from wli.io import cells, limits
from wli.io.cells import Row
from wli.io.formats import headers
from wli.io.formats.rows import Rows
from wli.io.options import ReadOptions, counted, listed
from wli.io.table import Table, unique_names

_LONGEST_PREAMBLE = 1000
_STARTS_WITH_NUMBER = re.compile(r"""[\s"(]*[-+−]?\.?\d""")


def spread(rows: Sequence[Row], count: int = 100) -> list[Row]:
    """Rows that hold data, from all along the file."""
    step, head = 1 + len(rows) // 2000, list(filter(any, rows[:_LONGEST_PREAMBLE]))
    head = head[preamble_length([" ".join(row) for row in head]) :]
    filled = [*head[::step], *filter(any, rows[_LONGEST_PREAMBLE::step])]
    return [row for row in filled[:: max(1, len(filled) // count)] if any(map(cells.is_datum, row))]


def preamble_length(lines: Sequence[str]) -> int:
    """How many lines come before three in a row that start with a number; they may outnumber the data."""
    starts = "".join("1" if _STARTS_WITH_NUMBER.match(line) else "0" for line in lines[:_LONGEST_PREAMBLE])
    return max(starts.find("111"), 0)


def to_table(rows: Rows, options: ReadOptions, *, comments: Sequence[Row] = (), spaced: bool = False) -> Table:
    """`comments` stand above the rows and may name the columns; `spaced` rows cannot show an empty cell."""
    data = _data_columns(rows, options.missing)
    names, first, depth = _header(rows, data, options)
    last, widths = _end(rows, first, data, options.missing), rows.widths
    above = rows[: min(first, _LONGEST_PREAMBLE)]
    notes = [
        f"Skipped {counted(len(skipped), 'line')} {where} the table: {listed(skipped[:3])}."
        for where, part in (("above", above[: first - depth]), ("below", rows[last:]))
        if (skipped := [" ".join(row).strip() for row in part if any(row)])
    ]
    body = np.arange(first, last)
    if not (width := int(widths[body].max(initial=0))):
        raise InputError("There are no rows of numbers under the header. Check `header_line`.")
    # In a single column a blank line is a missing sample; among several it is just a blank line.
    if any(any(rows[index][1:]) for index in body[widths[body] > 1]):
        body = body[widths[body] > 0]
    elif blank := int(np.sum(widths[last:] == 0) + (0 if names else np.sum(widths[:first] == 0))):
        notes.append(f"Skipped {counted(blank, 'blank line')} at the ends. Write NaN there for a missing sample.")
    limits.require_table_within(len(body), width)
    _require_even_rows(rows, body, names, spaced)
    grid = [rows.column(body, number) for number in range(width)]
    if not names and len(body) <= 2 and width > 2 * len(body):
        turned = dict(zip(unique_names([""] * len(body)), map(pd.Index, np.transpose(grid)), strict=True))
        return Table(
            turned,
            notes=(*notes, *(["The samples run along the rows."] if not options.is_matrix else [])),
            is_turned=True,
        )
    columns = _named(grid, names, comments, data, spaced, options.is_matrix)
    steps = headers.stated_steps([*comments, (), *above])
    stated = next(filter(steps.get, steps), "")
    return Table(columns, rows.lines[body], tuple(notes), dt=steps.get(stated), stated=stated, steps=steps)


def _data_columns(rows: Sequence[Row], codes: Collection[str]) -> list[int]:
    """The columns that mostly hold numbers or dates."""
    sample = spread(rows)
    found = [
        index
        for index, column in enumerate(zip_longest(*sample[len(sample) // 3 :], fillvalue=""))
        if cells.mostly([cell for cell in column if not cells.is_missing(cell, codes)], cells.is_datum)
    ]
    if not found:
        raise InputError("No rows of numbers were found. If the file has some, set `delimiter` or `encoding`.")
    return found


def _at(row: Row, columns: Sequence[int]) -> list[str]:
    return [row[index] if index < len(row) else "" for index in columns]


def _is_words(row: Row, data: Sequence[int], codes: Collection[str]) -> bool:
    """Whether a row is a title, a header or a total. A row of data with a bad cell is none of these."""
    held = _at(row, data)
    if all(cells.is_missing(cell, codes) or cells.is_datum(cell) for cell in held):
        return any(row) and not any(held)
    if not any(map(cells.is_datum, held)):
        return len(data) > 1 or not re.fullmatch(r"\S*\s?-?\d+[.,]\d+\s?\S*", held[0])
    return not re.search(r"\d", held[0]) and not cells.is_missing(held[0], codes)


def _header(rows: Rows, data: list[int], options: ReadOptions) -> tuple[Row, int, int]:
    """The columns' names, if they have any; the index of the first row of data; and how many rows the header takes."""
    if options.header_line == 0:
        return (), next(index for index, row in enumerate(rows) if row), 0
    if options.header_line is not None:
        if options.header_line not in rows.lines:
            raise InputError(f"Line {options.header_line} is a comment or past the end. Correct `header_line`.")
        first = (index := int(np.searchsorted(rows.lines, options.header_line))) + 1
        while first < min(len(rows), index + 4) and headers.names_in(rows[index : first + 1], data)[1] > first - index:
            if not _is_words(rows[first], data, options.missing):
                break
            first += 1
        return headers.names_in(rows[index:first], data)[0], first, first - index
    counts = [*map(str, range(len(rows[0])))]
    if (len(counts) > 1 and list(rows[0]) == ["", *counts[:-1]]) or (
        len(counts) > 3 and len(rows) > 2 and list(rows[0]) == counts
    ):
        return rows[0], 1, 1  # As pandas heads columns that have no names.
    above: list[int] = []
    has_words_at_left = 0 not in data and bool(spread(rows)[-1][0])
    for index, row in enumerate(rows[:_LONGEST_PREAMBLE]):
        if _is_words(row, data, options.missing):
            above.append(index)
        elif row and not (
            has_words_at_left or cells.is_missing(row[0]) or _STARTS_WITH_NUMBER.match(row[0]) or cells.is_datum(row[0])
        ):
            continue  # A setting with numbers in it, if a header follows.
        elif any(map(cells.is_datum, _at(row, data)[len(data) > 1 :])) or (above and any(row)):
            break
    first = above[-1] + 1 if above else 0
    names, depth = headers.names_in([rows[index] for index in above], data)
    # A header names every column, except perhaps an index at the left.
    full = [index for index in above if all(_at(rows[index], [column for column in data if column] or data))]
    if above and (depth > 1 or above[-1] in full or sum(map(bool, names)) > 1):
        return names, first, first - above[-depth]
    if full:
        return rows[full[-1]], first, 1
    return (), next((index for index in range(first, len(rows)) if rows[index]), first), 0


def _end(rows: Sequence[Row], first: int, data: list[int], codes: Collection[str]) -> int:
    last = len(rows)
    while last > first and (not rows[last - 1] or _is_words(rows[last - 1], data, codes)):
        last -= 1
    return last


def _require_even_rows(rows: Rows, body: Indices, names: Row, spaced: bool) -> None:
    """Refuse a row whose cells may have slipped into the wrong columns."""
    widths = rows.widths[body]
    usual = int(np.bincount(widths[widths > 1], minlength=2).argmax()) if spaced else int(np.median(widths))
    allowed = max(usual, 1, 0 if spaced else len(names))
    for index in body[(widths > allowed) | (spaced & (widths != usual))].tolist():
        row = rows[index]
        if any(row[allowed:]) or (spaced and 1 < len(row) < usual):
            raise InputError(
                f"Line {rows.lines[index]} has {len(row)} cells where the others have {usual}. "
                "Correct the line, writing NaN for a missing value, or set `delimiter`."
            )


def _named(
    columns: list[pd.Index], names: Row, comments: Sequence[Row], data: list[int], spaced: bool, is_matrix: bool
) -> dict[str, pd.Index]:
    """Columns under their names, or those in the comments, with a date and the time of day beside it as one."""
    # The empty columns at the end are left by a closing delimiter, unless they have names or the table is one array.
    closing = len(list(takewhile(lambda column: (column == "").all(), columns[:0:-1])))
    must_fit, remarks = spaced or not names, [" ".join(row) for row in comments]
    names = names or headers.coded_names(remarks, len(columns) - closing) or headers.names_in(comments, data)[0]
    # Splitting at spaces has parted "time (s)" too.
    labels = re.split(r" (?![(\[])", " ".join(names)) if must_fit else list(names)
    for index in range(len(columns) - 1):
        day, clock = (column[(column != "").argmax()] for column in columns[index : index + 2])
        is_day = cells.DATE.fullmatch(day) or re.fullmatch(r"(19|20)\d\d[01]\d[0-3]\d", day)
        if is_day and ":" not in day and cells.CLOCK.fullmatch(clock):
            if len(labels) >= len(columns):
                labels[index : index + 2] = [" ".join(labels[index : index + 2])]
            columns[index : index + 2] = [(columns[index] + " " + columns[index + 1]).str.strip()]
            break
    if must_fit and not len(columns) - closing <= len(labels) <= len(columns):
        labels = []
    if labels and len(labels) < len(columns) and any(columns[len(labels)]):
        raise InputError(
            f"The header names {len(labels)} columns but the rows have {len(columns)}. "
            "Name every column, or set `delimiter`. Numbers with a decimal comma need quotes or semicolons."
        )
    last = len(columns) - closing * (not is_matrix)
    names = unique_names([*labels, *[""] * len(columns)][: len(columns)])
    return {names[n]: column for n, column in enumerate(columns) if n < last or any(labels[n:])}
