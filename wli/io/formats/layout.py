"""Find the table among rows of cells: past titles, under its header, above its totals."""

import re
from collections.abc import Collection, Sequence
from itertools import zip_longest

import numpy as np

from wli.errors import InputError
from wli.io import cells, limits, units
from wli.io.options import ReadOptions, counted, listed
from wli.io.table import Table, unique_names

Row = Sequence[str]
"""Cells without their outer spaces. A blank line has none."""
_LONGEST_PREAMBLE = 1000
_STARTS_WITH_NUMBER = re.compile(r"""[\s"(]*[-+−]?\.?\d""")
_UNIT = re.compile(r"[(\[].*[)\]]|units?|-|%|°.?|[mkµun]?(?:m|V|A|Pa|g|Hz)|cm|ft|ppm|deg\w*|arcsec|UTC|\w+/\w+")


def spread(rows: Sequence[Row], count: int = 100) -> list[Row]:
    """Rows that hold data, from all along the file."""
    filled = list(filter(any, rows))
    filled = filled[preamble_length([" ".join(row) for row in filled[:_LONGEST_PREAMBLE]]) :]
    return [row for row in filled[:: max(1, len(filled) // count)] if any(map(cells.is_datum, row))]


def preamble_length(lines: Sequence[str]) -> int:
    """How many lines come before three in a row that start with a number; they may outnumber the data."""
    starts = "".join("1" if _STARTS_WITH_NUMBER.match(line) else "0" for line in lines[:_LONGEST_PREAMBLE])
    return max(starts.find("111"), 0)


def to_table(
    rows: Sequence[Row],
    lines: Sequence[int],
    options: ReadOptions,
    *,
    comment: Row = (),
    spaced: bool = False,
) -> Table:
    """`comment` is a commented line that may name the columns; `spaced` rows cannot show an empty cell."""
    data = _data_columns(rows, options.missing)
    names, first = _header(rows, lines, data, options)
    last = _end(rows, first, data, options.missing)
    notes = [
        f"Skipped {counted(len(skipped), 'line')} {where} the table: {listed(skipped[:3])}."
        for where, part in (("above", rows[: first - bool(names)]), ("below", rows[last:]))
        if (skipped := [" ".join(row).strip() for row in part if any(row)])
    ]
    body = list(range(first, last))
    width = max((len(rows[index]) for index in body), default=0)
    # In a single column a blank line is a missing sample; among several it is just a blank line.
    if any(any(rows[index][1:]) for index in body):
        body = [index for index in body if rows[index]]
    elif blank := sum(not row for row in rows[last:]) + (0 if names else sum(not row for row in rows[:first])):
        notes.append(f"Skipped {counted(blank, 'blank line')} at the ends. Write NaN there for a missing sample.")
    if not width:
        raise InputError("There are no rows of numbers under the header. Check `header_line`.")
    limits.require_table_within(len(body), width)
    _require_even_rows([(lines[index], rows[index]) for index in body], names, spaced)
    grid = np.array(list(zip_longest(*(rows[index] for index in body), fillvalue="")), dtype=object)
    if not names and len(body) <= 2 and width > 2 * len(body):
        turned = dict(zip(unique_names([""] * len(body)), grid.T, strict=True))
        return Table(turned, notes=(*notes, "The samples run along the rows."), is_turned=True)
    columns = _named(
        list(grid), names or comment, spaced or not names, is_matrix=options.layout in ("snapshots", "plane")
    )
    return Table(columns, np.array([lines[index] for index in body]), tuple(notes))


def _data_columns(rows: Sequence[Row], codes: Collection[str]) -> list[int]:
    """The columns that mostly hold numbers or dates."""
    found = []
    sample = spread(rows)
    for index, column in enumerate(zip_longest(*sample[len(sample) // 3 :], fillvalue="")):
        present = [cell for cell in column if not cells.is_missing(cell, codes)]
        if present and 2 * sum(map(cells.is_datum, present)) >= len(present):
            found.append(index)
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


def _header(rows: Sequence[Row], lines: Sequence[int], data: list[int], options: ReadOptions) -> tuple[Row, int]:
    """The columns' names, if they have any, and the index of the first row of data."""
    if options.header_line == 0:
        return (), next(index for index, row in enumerate(rows) if row)
    if options.header_line is not None:
        if options.header_line not in lines:
            raise InputError(f"Line {options.header_line} is a comment or past the end. Correct `header_line`.")
        index = lines.index(options.header_line)
        return rows[index], index + 1
    if len(rows[0]) > 1 and list(rows[0]) == ["", *map(str, range(len(rows[0]) - 1))]:
        return rows[0], 1  # As pandas heads columns that have no names.
    if len(rows[0]) > 3 and len(rows) > 2 and list(rows[0]) == [*map(str, range(len(rows[0])))]:
        return rows[0], 1
    above: list[int] = []
    for index, row in enumerate(rows[:_LONGEST_PREAMBLE]):
        if _is_words(row, data, options.missing):
            above.append(index)
        elif any(map(cells.is_datum, _at(row, data)[len(data) > 1 :])) or (above and any(row)):
            break
    first = above[-1] + 1 if above else 0
    # A header names every column, except perhaps an index at the left.
    headers = [index for index in above if all(_at(rows[index], [column for column in data if column] or data))]
    if len(above) > 1 and above[-2] in headers and _is_units(rows[above[-1]], rows[above[-2]]):
        pairs = zip_longest(rows[above[-2]], rows[above[-1]], fillvalue="")
        return [f"{name} ({unit.strip('()[]')})" if unit.strip("-") else name for name, unit in pairs], first
    if above and (above[-1] in headers or sum(map(bool, rows[above[-1]])) > 1):
        return rows[above[-1]], first
    if headers:
        return rows[headers[-1]], first
    return (), next((index for index in range(first, len(rows)) if rows[index]), first)


def _is_units(row: Row, names: Row) -> bool:
    known = [bool(_UNIT.fullmatch(cell)) or cell in units.SECONDS or cell == "sec" for cell in row if cell]
    return len(row) <= len(names) and 2 * sum(known) >= len(known)


def _end(rows: Sequence[Row], first: int, data: list[int], codes: Collection[str]) -> int:
    last = len(rows)
    while last > first and (not rows[last - 1] or _is_words(rows[last - 1], data, codes)):
        last -= 1
    return last


def _require_even_rows(body: Sequence[tuple[int, Row]], names: Row, spaced: bool) -> None:
    """Refuse a row whose cells may have slipped into the wrong columns."""
    widths = np.array([len(row) for _, row in body])
    usual = int(np.bincount(widths[widths > 1], minlength=2).argmax()) if spaced else int(np.median(widths))
    allowed = max(usual, 1, 0 if spaced else len(names))
    for index in np.flatnonzero(widths != usual).tolist():
        line, row = body[index]
        if any(row[allowed:]) or (spaced and 1 < len(row) < usual):
            raise InputError(
                f"Line {line} has {len(row)} cells where the others have {usual}. "
                "Correct the line, writing NaN for a missing value, or set `delimiter`."
            )


def _named(columns: list[np.ndarray], names: Row, must_fit: bool, is_matrix: bool) -> dict[str, np.ndarray]:
    """Columns under their names, with a date and the time of day beside it as one."""
    if must_fit:
        # Splitting at spaces has parted "time (s)" too.
        names = re.split(r" (?![(\[])", " ".join(names))
    labels = list(names)
    for index in range(len(columns) - 1):
        day, clock = (next(filter(None, column), "") for column in columns[index : index + 2])
        is_day = cells.DATE.fullmatch(day) or re.fullmatch(r"(19|20)\d\d[01]\d[0-3]\d", day)
        if is_day and ":" not in day and cells.CLOCK.fullmatch(clock):
            if len(labels) >= len(columns):
                labels[index : index + 2] = [" ".join(labels[index : index + 2])]
            joined = [f"{day} {clock}".strip() for day, clock in zip(*columns[index : index + 2], strict=True)]
            columns[index : index + 2] = [np.array(joined, dtype=object)]
            break
    if must_fit and len(labels) != len(columns):
        labels = []
    if labels and len(labels) < len(columns) and any(columns[len(labels)]):
        raise InputError(
            f"The header names {len(labels)} columns but the rows have {len(columns)}. "
            "Name every column, or set `delimiter`. Numbers with a decimal comma need quotes or semicolons."
        )
    labels = [*labels, *[""] * len(columns)][: len(columns)]
    # Empty columns keep their numbers. Those at the end are left by a closing delimiter, unless the table is one array.
    while not (is_matrix or labels[-1] or any(columns[len(labels) - 1])) and len(labels) > 1:
        labels.pop()
    return dict(zip(unique_names(labels), columns, strict=False))
