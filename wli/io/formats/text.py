"""CSV, TSV and tables set out with spaces, in any encoding."""

import codecs
import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise

from wli.errors import InputError
from wli.io import cells, limits
from wli.io.formats import layout
from wli.io.options import DELIMITERS, ChoiceNeeded, ReadOptions, quoted
from wli.io.table import Table

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# A spreadsheet's #N/A is a missing sample, not a comment.
_COMMENT = re.compile(r"\s*(?:#(?!N/?A\b|NV\b|[A-Z/0]+[!?])|%|//|!|```|sep=.\s*$)", re.IGNORECASE)
_ONE_COLUMN = "\x1f"


def load(data: bytes, options: ReadOptions) -> Table:
    text, notes = decode(data, options.encoding)
    # Python's csv module ends lines with \r\r\n on Windows unless told not to.
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").removesuffix("\n")
    limits.require_within(text.count("\n"), limits.MAX_ROWS, "lines in the file")
    limits.require_within(sum(map(text.count, ",;\t|")), 2 * limits.MAX_CELLS, "cells in the table")
    numbers, lines, comment = _without_comments(text)
    if len(written := [line.strip() for line in lines if line.strip()]) == 1:
        # One line is a pasted list, which may be longer than a table is wide.
        entries = written[0].strip("[]")
        delimiter = DELIMITERS.get(options.delimiter or "") or _delimiter([entries], options)
        limits.require_within(entries.count(delimiter), limits.MAX_ROWS, "values on the line")
        rows = [[cell] for cell in next(_split([entries], delimiter))]
        numbers = numbers[:1] * len(rows)
    else:
        delimiter = DELIMITERS.get(options.delimiter or "") or _delimiter(written, options)
        rows = list(_split(lines, delimiter))
    names = next(_split([comment], delimiter))
    table = layout.to_table(rows, numbers, options, comment=names, spaced=delimiter == " ")
    return replace(table, notes=(*notes, *table.notes), semicolons=delimiter == ";")


def decode(data: bytes, encoding: str | None = None) -> tuple[str, list[str]]:
    """The text, and a note if its encoding had to be guessed."""
    notes = []
    head = data[:4096]
    encoding = encoding or next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    if encoding is None and head.count(0) > len(head) // 3:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    if encoding is None:
        try:
            data.decode(encoding := "utf-8")
        except UnicodeDecodeError:
            encoding = _code_page(data)
            notes.append(f"The text was read as {encoding}. If names look wrong, set `encoding`.")
    try:
        text = data.decode(encoding, errors="replace" if notes else "strict")
    except (LookupError, ValueError):
        raise InputError(f"The file is not text in {quoted(encoding)}. Set `encoding` to its own.") from None
    if re.search(r"[\x00-\x08]", text[:65536]):
        raise InputError("The file is not a text table, an xlsx workbook, or a .npy, .mat, WAV or FLAC file.")
    return text.replace("\ufeff", "").rstrip("\x1a"), notes


def _code_page(data: bytes) -> str:
    from charset_normalizer import from_bytes

    # Digits tell a detector nothing, and a few accents mislead it: only whole words in another script count.
    words = b" ".join(line for line in data[:65536].splitlines() if not line.isascii())
    if not re.search(rb"[\x80-\xff]{3}|(?:[\x80-\xff].){3}", words):
        return "cp1252"
    common = ["cp1251", "cp932", "gb18030", "cp949", "big5", "cp1253", "cp1250", "cp1252"]
    best = from_bytes(words, cp_isolation=common).best()
    return "cp1252" if best is None else best.encoding


def _without_comments(text: str) -> tuple[list[int], list[str], str]:
    """The other lines with their numbers, and the last comment above them, where NumPy puts a header."""
    numbers, lines, comment, begun = [], [], "", False
    for number, line in enumerate(text.split("\n"), 1):
        if not _COMMENT.match(line):
            numbers.append(number)
            lines.append(line.partition(" # ")[0] if line.lstrip()[:1] in "+-.0123456789" else line)
            begun = begun or bool(line.strip())
        elif not begun and line.lstrip()[0] in "#%":
            comment = line.lstrip("#% \t")
    return numbers, lines, comment


def _split(lines: Iterable[str], delimiter: str) -> Iterator[list[str]]:
    """One row for each line, so that a stray quote cannot swallow the lines after it."""
    count = 0
    for line in lines:
        if '"' in line:
            line = " ".join(line.split()) if delimiter == " " else line
            try:
                row = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
            except csv.Error as error:
                raise InputError(f"The line {quoted(line)} cannot be split into cells: {error}.") from None
        else:
            row = line.split(None if delimiter == " " else delimiter, limits.MAX_ROWS)
        count += len(row)
        limits.require_within(count, limits.MAX_CELLS, "cells in the table")
        yield [cell.strip() for cell in row] if line.strip(" ") else []


def _delimiter(lines: list[str], options: ReadOptions) -> str:
    """The delimiter that leaves the largest share of the text as numbers and dates."""
    body = lines[layout.preamble_length(lines) :]
    sample = [line[:2000] for line in body[:: max(1, len(body) // 60)]]

    def score(delimiter: str) -> float:
        shares = []
        for row in _split(sample, delimiter):
            read = [cell for cell in row if cells.is_datum(cell) or cells.is_missing(cell, options.missing)]
            shares.append((sum(map(len, read)) + 1) / (sum(map(len, row)) + 1) if read else 0.0)
        return round(sum(shares) / max(len(shares), 1), 6)

    def splits(delimiter: str) -> bool:
        counts = Counter(len(row) > 1 for row in _split(sample, delimiter) if any(map(cells.is_datum, row)))
        return counts[True] > counts[False]

    for delimiter in ";\t|":
        if splits(delimiter):
            return delimiter
    candidates = [delimiter for delimiter in ", " if splits(delimiter)]
    best = max([*candidates, _ONE_COLUMN], key=score)
    if best == " " and score(_ONE_COLUMN) >= score(" ") and any(map(cells.DATE.fullmatch, sample)):
        return _ONE_COLUMN
    return _ONE_COLUMN if best == "," and _has_decimal_commas(lines, options) else best


def _has_decimal_commas(lines: list[str], options: ReadOptions) -> bool:
    """Whether lines like 12,5 are one column rather than two of whole numbers."""
    lines = lines[:2000]
    rows = [line for line in lines if re.match(r"[-+−]?\d", line)]
    pairs = [row.split(",") for row in rows if "," in row]
    if not pairs or not all(re.fullmatch(r"[-+−]?\d+(,\d+([eE][-+]?\d+)?)?", row) for row in rows):
        return False
    if options.decimal is not None:
        return options.decimal == "comma"
    above = [line for line in lines[: lines.index(rows[0])] if not cells.is_missing(line)]
    if above and above[-1].count(",") == 1:
        return False
    if any(left in ("-0", "−0") or re.match(r"0\d", right) for left, right in pairs):
        return True
    wholes = [cells.to_number(left, "point") for left, _ in pairs]
    counts_up = all(a is not None and b is not None and a.real < b.real for a, b in pairwise(wholes))
    if bool(above) != counts_up:
        return not counts_up
    raise ChoiceNeeded(
        f"A line like {quoted(rows[0])} may be one number or two. "
        "Set `decimal` to comma for one, or to point for two.",
        "decimal",
        ("point", "comma"),
    )
