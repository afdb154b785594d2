"""The lines of a text table. The few that layout looks at are split here, and the body is parsed by pandas."""

import csv
import io
import re
from collections.abc import Sequence
from functools import cached_property
from itertools import repeat, zip_longest
from typing import Any

import numpy as np
import pandas as pd

from wli.arrays import Array, Indices
from wli.errors import InputError
from wli.io import cells
from wli.io.formats.layout import Row, Rows
from wli.io.options import quoted

SEPARATOR = "\x1f"
"""Stands for every delimiter once quotes are resolved. As a file's delimiter it leaves one column."""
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


class Lines(Rows):
    def __init__(self, lines: list[str], delimiter: str, decimal: str | None) -> None:
        self._lines, self._delimiter, self._decimal = lines, delimiter, decimal

    def __len__(self) -> int:
        return len(self._lines)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return [split(line, self._delimiter) for line in self._lines[index]]
        return split(self._lines[index], self._delimiter)

    @cached_property
    def _plain(self) -> tuple[list[str], str]:
        """The lines with no quoting left, and what then parts their cells."""
        lines, mark = self._lines, self._delimiter
        if not any(map(str.__contains__, lines, repeat('"'))):
            return lines, mark
        if mark == " ":
            return [SEPARATOR.join(split(line, mark)) for line in lines], SEPARATOR
        text = "\n".join(lines)
        # Where quotes only wrap whole cells that hold no delimiter, they can all be dropped at once.
        cell = f'(?:"[^"\\n{re.escape(mark)}]*+"|[^"\\n{re.escape(mark)}]*+)'
        if re.fullmatch(f"{cell}(?:[\\n{re.escape(mark)}]{cell})*+", text):
            return text.replace('"', "").split("\n"), mark
        return [SEPARATOR.join(split(line, mark)) for line in lines], SEPARATOR

    def widths(self) -> Indices:
        lines, mark = self._plain
        if mark == " ":
            return np.fromiter(map(len, map(str.split, lines)), np.intp, len(lines))
        widths = 1 + np.fromiter(map(str.count, lines, repeat(mark)), np.intp, len(lines))
        if (single := np.flatnonzero(widths == 1)).size < len(lines):
            widths[single] = [bool(self._lines[row].strip(" ")) for row in single]
        return (
            widths
            if single.size < len(lines)
            else np.fromiter(map(bool, map(str.strip, self._lines, repeat(" "))), np.intp)
        )

    def _numeric(self, sample: Sequence[Row]) -> tuple[list[int], str]:
        """The columns that pandas may read as numbers, and their decimal mark."""
        columns = [[cell for cell in own if not cells.is_missing(cell)] for own in zip_longest(*sample, fillvalue="")]
        before_clock = [bool(own and cells.CLOCK.fullmatch(own[0])) for own in (*columns[1:], [])]
        numeric = [n for n, own in enumerate(columns) if own and all(map(cells.is_number, own)) and not before_clock[n]]
        numbers = [cell for n in numeric for cell in columns[n]]
        mark = self._decimal or (cells.decimal_mark(numbers) if any("," in cell for cell in numbers) else "point")
        return (numeric if mark else []), "," if mark == "comma" else "."

    def columns(self, body: Indices, width: int) -> list[Array]:
        lines, mark = self._plain
        is_unbroken = body[-1] - body[0] < body.size
        text = "\n".join(lines[body[0] : body[-1] + 1] if is_unbroken else map(lines.__getitem__, body.tolist()))
        numeric, decimal = self._numeric([self[row] for row in body[:: body.size // 100]] if body.size > _SHORT else [])
        frame = pd.read_csv(
            io.BytesIO(f"{text}\n".replace("\0", "\ufffd").encode(errors="replace")),
            sep=r"\s+" if mark == " " else mark,
            names=range(width),
            index_col=False,
            dtype={column: object for column in range(width) if column not in numeric},
            na_values=dict.fromkeys(numeric, _MISSING),
            keep_default_na=False,
            skip_blank_lines=False,
            quoting=csv.QUOTE_NONE,
            decimal=decimal,
            low_memory=False,
            **_EXACT,
        )
        return [own.to_numpy() if own.dtype.kind in "fiu" else _texts(own) for _, own in frame.items()]


def _texts(column: pd.Series) -> Array:
    return np.fromiter(map(str.strip, map(str, column.to_numpy(object, na_value=""))), object, len(column))
