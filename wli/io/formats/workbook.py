"""Excel workbooks."""

import datetime
import io
import warnings
import zipfile
from dataclasses import replace
from typing import Any

import openpyxl

from wli.errors import InputError
from wli.io import limits
from wli.io.formats import layout
from wli.io.options import ChoiceNeeded, ReadOptions, listed
from wli.io.table import Table

_FEWEST_ROWS = 3
"""A sheet with fewer rows of numbers is a page of notes."""


def load(data: bytes, options: ReadOptions) -> Table:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        # zipfile reads no more of a member than its declared size, so this bounds the unpacking.
        unpacked = sum(member.file_size for member in archive.infolist())
        limits.require_within(unpacked, limits.MAX_BYTES, "bytes in the workbook once unpacked")
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError("The file is a zip archive but no xlsx workbook. Unpack it, or save it as CSV.")
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # About styles and extensions, which are not used.
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
        names = tuple(sheet.title for sheet in book.worksheets)
        name = options.sheet or _only_sheet_of_numbers(book)
        if name not in names:
            raise ChoiceNeeded(f"There is no such sheet. Set `sheet` to one of {listed(names)}.", "sheet", names)
        rows = _rows(book[name])
    while rows and not any(rows[-1]):
        rows.pop()
    # An empty row within a sheet is a row of empty cells; above the table it is nothing.
    first = next((index for index, row in enumerate(rows) if any(row)), 0)
    width = max(map(len, rows), default=0)
    limits.require_table_within(len(rows), width)
    rows = [row + [""] * (width - len(row)) for row in rows[first:]]
    table = layout.to_table(rows, range(first + 1, first + 1 + len(rows)), options)
    notes = (f"The sheet is {name!r}.",) if len(names) > 1 else ()
    return replace(table, notes=(*notes, *table.notes), parts={"sheet": names})


def _only_sheet_of_numbers(book: Any) -> str:
    names = [sheet.title for sheet in book.worksheets]
    if len(names) > 1:
        names = [name for name in names if len(layout.spread(_rows(book[name], 200))) >= _FEWEST_ROWS] or names
    if len(names) > 1:
        raise ChoiceNeeded(
            f"Several sheets may hold the record. Set `sheet` to one of {listed(names)}.", "sheet", names
        )
    return names[0]


def _rows(sheet: Any, most: int | None = None) -> list[list[str]]:
    sheet.reset_dimensions()  # Some programs state them wrongly.
    rows, width = [], 0
    for values in sheet.iter_rows(max_row=most, values_only=True):
        row = [_text(value) for value in values]
        while row and not row[-1]:
            row.pop()
        rows.append(row)
        width = max(width, len(values))
        limits.require_table_within(len(rows), width)
    return rows


def _text(value: Any) -> str:
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    return "" if value is None else str(value).strip()
