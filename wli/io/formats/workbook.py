"""Workbooks: xlsx, xls and ods."""

import datetime
import io
import re
import zipfile
from dataclasses import replace
from pathlib import PurePosixPath
from typing import IO, Any
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum

from wli.base.errors import InputError
from wli.io import limits
from wli.io.formats import layout
from wli.io.formats.rows import Rows
from wli.io.options import ChoiceNeeded, ReadOptions, counted, listed
from wli.io.table import Table

_UNSAVED_FORMULA = re.compile(rb'<c r="(\w+)"[^<>]*><f(?:[^<>]*/>|[^<>]*>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>')
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^<>]*?\br="([A-Z]+)(\d+)"[^<>]*(?<!/)>')
_ODS = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
Unsaved = dict[str, list[str]]
"""For each sheet, the cells that have a formula and no value. The library reads those as empty."""


def _checked_xlsx(archive: zipfile.ZipFile) -> Unsaved:
    """The library lays a sheet out in full, so one far cell would take all memory."""
    links, book = (ElementTree.fromstring(archive.read(f"xl/{n}")) for n in ("_rels/workbook.xml.rels", "workbook.xml"))
    paths = {link.get("Id"): str("/xl" / PurePosixPath(link.get("Target", "")))[1:] for link in links}
    unsaved = {}
    for sheet in book.iterfind(".//{*}sheet"):
        content = archive.read(next(paths[value] for key, value in sheet.items() if key.endswith("}id")))
        columns, height = set(), 0
        for cell in _FILLED_CELL.finditer(content):
            columns.add(cell[1])
            height = max(height, int(cell[2]))
        widths = (sum((letter - 64) * 26**n for n, letter in enumerate(name[::-1])) for name in columns)
        limits.require_table_within(height, max(widths, default=0))
        unsaved[sheet.get("name", "")] = [place.decode() for place in _UNSAVED_FORMULA.findall(content)]
    return unsaved


def _checked_ods(content: IO[bytes]) -> Unsaved:
    # A row or a cell may stand for any number of its kind, and the library lays every sheet out in full.
    unsaved: Unsaved = {}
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
    return unsaved


def _checked(data: bytes) -> Unsaved:
    if not data.startswith(b"PK"):
        return {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        # zipfile reads no more of a member than its declared size, so this bounds the unpacking.
        unpacked, members = sum(member.file_size for member in archive.infolist()), archive.namelist()
        limits.require_within(unpacked, limits.MAX_BYTES, "bytes in the workbook once unpacked")
        if "content.xml" in members and b"spreadsheet" in archive.read("mimetype"):
            if archive.testzip():
                raise zipfile.BadZipFile("a part of it differs from what it declares")
            return _checked_ods(archive.open("content.xml"))
        if "xl/workbook.xml" not in members:
            raise InputError("The file is a zip archive but no xlsx or ods workbook. Unpack it, or save it as CSV.")
        return _checked_xlsx(archive)


def load(data: bytes, options: ReadOptions) -> Table:
    formulas = _checked(data)
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    except PasswordError as error:
        raise InputError("The workbook has a password. Save it without one, or as CSV.") from error
    names = tuple(sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet)
    chosen = (
        [options.sheet] if options.sheet else [name for name in names if len(names) == 1 or _holds_numbers(book, name)]
    )
    if len(chosen) != 1 or (name := chosen[0]) not in names:
        choices = chosen if len(chosen) > 1 else names
        raise ChoiceNeeded(f"Set `sheet` to the one that holds the record: {listed(choices)}.", "sheet", choices)
    notes = [f"The sheet is {name!r}."] if len(names) > 1 else []
    if unsaved := formulas.get(name):
        notes.append(
            f"{counted(len(unsaved), 'formula')} with no saved value, from {unsaved[0]} on, read as missing. "
            "Open the workbook in a spreadsheet program and save it again."
        )
    try:
        table = layout.to_table(_rows(book, name), options)
    except InputError:
        if unsaved:
            raise InputError(notes[-1]) from None
        raise
    return replace(table, notes=(*notes, *table.notes), parts={"sheet": names}, damage=notes[-1] if unsaved else "")


def _holds_numbers(book: CalamineWorkbook, name: str) -> bool:
    """A sheet with under three rows of numbers is a page of notes."""
    return len(layout.spread(_rows(book, name, 200))) >= 3


def _rows(book: CalamineWorkbook, name: str, most: int | None = None) -> Rows:
    """An empty row within a sheet is a row of empty cells; above and below the table it is nothing."""
    sheet = book.get_sheet_by_name(name, load_merged_cells=False)
    limits.require_table_within(sheet.total_height + 1, sheet.total_width + 1)
    rows = [list(map(_text, row)) for row in sheet.to_python(skip_empty_area=False, nrows=most)]
    filled = [index for index, row in enumerate(rows) if any(row)]
    first, stop = (filled[0], filled[-1] + 1) if filled else (0, 0)
    # A stray space beside the table makes no column.
    width = max((number for number, column in enumerate(zip(*rows, strict=True), 1) if any(column)), default=0)
    return Rows([row[:width] for row in rows[first:stop]], range(first + 1, stop + 1))


def _text(value: Any) -> str:
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(abs(value).total_seconds(), 60)
        return f"{'-' * (value.days < 0)}{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    return "" if value is None else str(value).strip().removesuffix(".0" if isinstance(value, float) else "")
