"""Workbooks: xlsx, xls and ods."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import dropwhile, islice
from typing import Any, NamedTuple
from xml.etree import ElementTree

from wli.base.errors import InputError
from wli.io import limits
from wli.io.formats import layout
from wli.io.options import ChoiceNeeded, ReadOptions, counted, listed
from wli.io.table import Table

# These warnings are about styles, which are not used. They are filtered once, as `catch_warnings` is not thread-safe.
warnings.filterwarnings("ignore", module="openpyxl")

_FEWEST_ROWS = 3
"""A sheet with fewer rows of numbers is a page of notes."""
_UNSAVED_FORMULA = re.compile(rb"(?:</f>|<f [^<>]*/>)(?:<v ?/>|<v></v>)?</c>")
_DURATION = re.compile(r"\[(?:h+|m+|s+)\]", re.IGNORECASE)
_ODS = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


class Book(NamedTuple):
    names: tuple[str, ...]
    rows: Callable[[str], Iterable[Iterable[Any]]]
    unsaved: Callable[[str], list[str]] = lambda _: []
    """A sheet's cells that have a formula and no value."""


def _xlsx(data: bytes, has_unsaved: bool) -> Book:
    import openpyxl

    def opened(values: bool) -> Any:
        return openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=values, keep_links=False)

    def rows(book: Any, name: str, values_only: bool = True) -> Any:
        book[name].reset_dimensions()  # Some programs state a sheet's dimensions wrongly.
        return book[name].iter_rows(values_only=values_only)

    def unsaved(name: str) -> list[str]:
        both = zip(rows(opened(False), name, False), rows(book, name), strict=True) if has_unsaved else ()
        pairs = (pair for row in both for pair in zip(*row, strict=True))
        return [cell.coordinate for cell, value in pairs if cell.data_type == "f" and value is None]

    book = opened(True)
    return Book(tuple(sheet.title for sheet in book.worksheets), lambda name: rows(book, name), unsaved)


def _xls(data: bytes) -> Book:
    import xlrd

    def value(cell: Any) -> Any:
        if cell.xf_index in elapsed and isinstance(cell.value, float):
            return datetime.timedelta(seconds=round(86400 * cell.value, 6))
        if cell.ctype == xlrd.XL_CELL_DATE:
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
            return moment.time() if cell.value < 1 else moment
        return xlrd.error_text_from_code[cell.value] if cell.ctype == xlrd.XL_CELL_ERROR else cell.value

    def rows(name: str) -> Iterator[list[Any]]:
        for row in book.sheet_by_name(name):
            # Cells that have only a format must not count towards the table's size.
            yield list(map(value, dropwhile(lambda cell: cell.value == "", row[::-1])))[::-1]

    opened = partial(xlrd.open_workbook, file_contents=data, logfile=io.StringIO(), on_demand=True, ragged_rows=True)
    try:
        book = opened()
    except xlrd.XLRDError as error:
        raise InputError(f"The file has a password, or is no workbook ({error}). Save it as xlsx or CSV.") from error
    # Only its format tells a duration from a date in 1900. Few files need the formats, and some have faulty ones.
    durations = {key for key, form in book.format_map.items() if _DURATION.search(form.format_str or "")}
    if elapsed := {index for index, style in enumerate(book.xf_list) if style.format_key in durations}:
        book = opened(formatting_info=True)
    return Book(tuple(book.sheet_names()), rows)


def _ods(data: bytes, content: Any) -> Book:
    from python_calamine import CalamineWorkbook

    # A row or a cell may stand for any number of its kind, and the library lays every sheet out in full.
    unsaved: dict[str, list[str]] = {}
    rows = columns = height = width = laid_out = 0
    formulas: list[str] = []
    for _, element in ElementTree.iterparse(content):
        if element.tag in (f"{_ODS}table-cell", f"{_ODS}covered-table-cell"):
            columns += int(element.get(f"{_ODS}number-columns-repeated", 1))
            has_value = len(element) or any("value" in key for key in element.attrib)
            width, height = (max(width, columns), -1) if has_value else (width, height)
            if not has_value and element.get(f"{_ODS}formula"):
                formulas.append(f"row {rows + 1}, column {columns}")
        elif element.tag == f"{_ODS}table-row":
            rows, columns = rows + int(element.get(f"{_ODS}number-rows-repeated", 1)), 0
            height = rows if height < 0 else height
            limits.require_table_within(height, width)
            element.clear()
        elif element.tag == f"{_ODS}table":
            limits.require_within(laid_out := laid_out + height * width, limits.MAX_CELLS, "cells in the workbook")
            unsaved[element.get(f"{_ODS}name", "")], formulas, rows, height, width = formulas, [], 0, 0, 0
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    return Book(
        tuple(book.sheet_names),
        lambda name: book.get_sheet_by_name(name).to_python(skip_empty_area=False),
        lambda name: unsaved.get(name, []),
    )


def _opened(data: bytes) -> Book:
    if not data.startswith(b"PK"):
        return _xls(data)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        # zipfile reads no more of a member than its declared size, so this bounds the unpacking.
        unpacked, members = sum(member.file_size for member in archive.infolist()), archive.namelist()
        limits.require_within(unpacked, limits.MAX_BYTES, "bytes in the workbook once unpacked")
        if "content.xml" in members and b"spreadsheet" in archive.read("mimetype"):
            if archive.testzip():
                raise zipfile.BadZipFile("a part of it differs from what it declares")
            return _ods(data, archive.open("content.xml"))
        if "xl/workbook.xml" not in members:
            raise InputError("The file is a zip archive but no xlsx or ods workbook. Unpack it, or save it as CSV.")
        sheets = (archive.read(name) for name in members if name.startswith("xl/worksheets/"))
        return _xlsx(data, any(map(_UNSAVED_FORMULA.search, sheets)))


def load(data: bytes, options: ReadOptions) -> Table:
    book = _opened(data)
    if (name := options.sheet or _only_sheet_of_numbers(book)) not in book.names:
        raise ChoiceNeeded(f"There is no such sheet. Set `sheet` to one of {listed(book.names)}.", "sheet", book.names)
    rows, notes = list(_rows(book, name)), ([f"The sheet is {name!r}."] if len(book.names) > 1 else [])
    if unsaved := book.unsaved(name):
        notes.append(
            f"{counted(len(unsaved), 'formula')} with no saved value, from {unsaved[0]} on, read as missing. "
            "Open the workbook in a spreadsheet program and save it again."
        )
    while rows and not any(rows[-1]):
        rows.pop()
    # An empty row within a sheet is a row of empty cells; above the table it is nothing.
    first = next((index for index, row in enumerate(rows) if any(row)), 0)
    width = max(map(len, rows), default=0)
    padded = layout.Rows([row + [""] * (width - len(row)) for row in rows[first:]])
    try:
        table = layout.to_table(padded, range(first + 1, first + 1 + len(padded)), options)
    except InputError:
        if unsaved:
            raise InputError(notes[-1]) from None
        raise
    return replace(
        table, notes=(*notes, *table.notes), parts={"sheet": book.names}, damage=notes[-1] if unsaved else ""
    )


def _only_sheet_of_numbers(book: Book) -> str:
    names = list(book.names)
    if len(names) > 1:
        names = [
            name for name in names if len(layout.spread(list(islice(_rows(book, name), 200)))) >= _FEWEST_ROWS
        ] or names
    if len(names) > 1:
        raise ChoiceNeeded(
            f"Several sheets may hold the record. Set `sheet` to one of {listed(names)}.", "sheet", names
        )
    return names[0]


def _rows(book: Book, name: str) -> Iterator[list[str]]:
    width = 0
    for count, values in enumerate(book.rows(name), 1):
        row = [_text(value) for value in values]
        limits.require_table_within(count, width := max(width, len(row)))
        while row and not row[-1]:
            row.pop()
        yield row


def _text(value: Any) -> str:
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(abs(value).total_seconds(), 60)
        return f"{'-' * (value.days < 0)}{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    return "" if value is None else str(value).strip().removesuffix(".0" if isinstance(value, float) else "")
