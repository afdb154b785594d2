"""The lines of a text table. The few that layout looks at are split here, and the body is parsed by pandas."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest
from typing import Any

import numpy as np
import pandas as pd

from wli.base.arrays import Array, Indices, Mask
from wli.base.errors import InputError
from wli.io import cells, limits
from wli.io.formats.layout import Row, Rows
from wli.io.options import quoted

SEPARATOR = "\x1f"
"""Stands for every delimiter once quotes are resolved. As a file's delimiter it leaves one column."""
_ODD_SPACE = re.compile(rb"\xc2\xa0|\xe2\x80|\xe3\x80\x80")
"""Spaces of Unicode, which part cells as well."""
_MOMENT = re.compile(r"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d")
"""The spelling in which dates are also written out, so that their text need not be kept."""
_SHORT = 2000
"""Up to so many rows, cells stay text, so that messages can quote them as they were written."""
_EXACT = {} if tuple(map(int, pd.__version__.split(".")[:2])) >= (3, 1) else {"float_precision": "round_trip"}
"""Older versions of pandas lose a number's last digit unless asked not to."""
_MISSING = sorted({form(word) for word in cells.MISSING_WORDS for form in (str, str.upper, str.title)} | {"NaN"})


def split(line: str, delimiter: str) -> Row:
    """One line at a time, so that a stray quote cannot swallow the lines after it."""
    if '"' in line:
        line = " ".join(line.split()) if delimiter == " " else line
        try:
            row = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        except csv.Error as error:
            raise InputError(f"The line {quoted(line)} cannot be split into cells: {error}.") from None
    else:
        row = line.split(None if delimiter == " " else delimiter)
    return tuple(map(str.strip, row)) if line.strip(" ") else ()


@dataclass(frozen=True, eq=False)
class Text:
    """Lines as stretches of one buffer, since half a million strings take longer to make than to parse."""

    data: bytes
    starts: Indices
    stops: Indices

    @classmethod
    def of(cls, text: str) -> "Text":
        data = (text if text.endswith("\n") else f"{text}\n").replace("\0", "\ufffd").encode(errors="replace")
        is_stop = np.frombuffer(data, np.uint8) == ord("\n")
        limits.require_within(int(np.count_nonzero(is_stop)) - 1, limits.MAX_ROWS, "lines in the file")
        stops = np.flatnonzero(is_stop)
        return cls(data, np.append(0, stops[:-1] + 1), stops)

    def __len__(self) -> int:
        return self.starts.size

    def __iter__(self) -> Iterator[str]:
        return (self.data[start:stop].decode() for start, stop in zip(self.starts, self.stops, strict=True))

    def only(self, lines: Any) -> "Text":
        return Text(self.data, self.starts[lines], self.stops[lines])

    def joined(self) -> bytes:
        breaks = np.flatnonzero(self.starts[1:] != self.stops[:-1] + 1)
        runs = zip(self.starts[np.append(0, breaks + 1)], self.stops[np.append(breaks, -1)], strict=True)
        return b"".join(memoryview(self.data)[start : stop + 1] for start, stop in runs)

    @property
    def codes(self) -> Array:
        return np.frombuffer(self.data, np.uint8)

    def count(self, marked: Mask) -> Indices:
        """How many of the `marked` bytes each line holds."""
        places = np.flatnonzero(marked)
        return np.searchsorted(places, self.stops) - np.searchsorted(places, self.starts)

    def is_blank(self, lines: Indices) -> Mask:
        """Of these lines, those with nothing but spaces."""
        blank = self.starts[lines] == self.stops[lines]
        spaced = np.flatnonzero(self.codes[self.starts[lines]] == ord(" "))
        blank[spaced] = [not line.strip(" ") for line in self.only(lines[spaced])]
        return blank


class TextRows(Rows):
    def __init__(self, text: Text, delimiter: str, decimal: str | None) -> None:
        self._text, self._delimiter, self._decimal = text, delimiter, decimal

    def __len__(self) -> int:
        return len(self._text)

    def __getitem__(self, index: Any) -> Any:
        rows = [
            split(line, self._delimiter) for line in self._text.only(index if isinstance(index, slice) else [index])
        ]
        return rows if isinstance(index, slice) else rows[0]

    @cached_property
    def _plain(self) -> tuple[Text, str]:
        """The lines with no quoting left, and what then parts their cells."""
        text, mark = self._text, self._delimiter
        if b'"' not in text.data and (mark != " " or text.data.isascii() or not _ODD_SPACE.search(text.data)):
            return text, mark
        # Where quotes only wrap whole cells that hold no delimiter, they can all be dropped at once.
        whole, cell = text.joined().decode(), f'(?:"[^"\\n{re.escape(mark)}]*+"|[^"\\n{re.escape(mark)}]*+)'
        if mark != " " and re.fullmatch(f"{cell}(?:[\\n{re.escape(mark)}]{cell})*+", whole):
            return Text.of(whole.replace('"', "")), mark
        return Text.of("".join(SEPARATOR.join(split(line, mark)) + "\n" for line in text)), SEPARATOR

    def widths(self) -> Indices:
        text, mark = self._plain
        if mark == " ":
            is_space = text.codes <= ord(" ")
            ends = np.append(is_space[1:] > is_space[:-1], False)
        else:
            ends = text.codes == ord(mark)
        limits.require_within(int(np.count_nonzero(ends)), limits.MAX_CELLS, "cells in the table")
        if mark == " ":
            return text.count(ends)
        widths = 1 + text.count(ends)
        single = np.flatnonzero(widths == 1)
        widths[single] = ~self._text.is_blank(single)
        return widths

    def _numeric(self, sample: Sequence[Row]) -> tuple[list[int], list[int], str]:
        """The columns that pandas may read as numbers, those that it may read as moments, and the decimal mark."""
        columns = [
            [cell for cell in column if not cells.is_missing(cell)] for column in zip_longest(*sample, fillvalue="")
        ]
        before_clock = [bool(column and cells.CLOCK.fullmatch(column[0])) for column in (*columns[1:], [])]
        numeric = [
            n
            for n, column in enumerate(columns)
            if column and all(map(cells.is_number, column)) and not before_clock[n]
        ]
        numbers = [cell for n in numeric for cell in columns[n]]
        mark = self._decimal or (cells.decimal_mark(numbers) if any("," in cell for cell in numbers) else "point")
        dated = [n for n, column in enumerate(columns) if column and all(map(_MOMENT.fullmatch, column))]
        return (numeric if mark else []), dated, "," if mark == "comma" else "."

    def columns(self, body: Indices, width: int) -> list[Array]:
        text, mark = self._plain
        data = text.only(body).joined()
        numeric, dated, decimal = self._numeric(
            [self[row] for row in body[:: body.size // 50]] if body.size > _SHORT else []
        )
        frame = pd.read_csv(
            io.BytesIO(data),
            sep=r"\s+" if mark == " " else mark,
            names=range(width),
            index_col=False,
            dtype={column: str for column in range(width) if column not in numeric + dated} or None,
            na_values=dict.fromkeys(numeric, _MISSING),
            parse_dates=dated,
            date_format="ISO8601",
            keep_default_na=False,
            skip_blank_lines=False,
            quoting=csv.QUOTE_NONE,
            decimal=decimal,
            low_memory=False,
            **_EXACT,
        )
        return [column.to_numpy() if column.dtype.kind in "fiuM" else _texts(column) for _, column in frame.items()]


def _texts(column: pd.Series) -> Array:
    return column.fillna("").astype(str).str.strip().to_numpy(object)
