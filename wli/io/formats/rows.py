"""The rows of a text file or a sheet. Arrow holds their cells, since millions of Python's strings are slow to make."""

import csv
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from wli.base.arrays import Indices
from wli.base.errors import InputError
from wli.io import limits
from wli.io.cells import Row
from wli.io.options import quoted

SEPARATOR = "\x1f"
"""Stands for every delimiter once quotes are resolved. As a file's delimiter it leaves one column."""


def split(line: str, delimiter: str) -> Row:
    """One line at a time, so that a stray quote cannot swallow the lines after it."""
    line = " ".join(line.split()) if delimiter == " " else line
    try:
        row = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)) if line.strip(" ") else []
    except csv.Error as error:
        raise InputError(f"The line {quoted(line)} cannot be split into cells: {error}.") from None
    return [cell.strip() for cell in row]


def split_all(lines: pd.Series, delimiter: str, text: str) -> pa.Array:
    """The cells of many lines, which are taken from `text`."""
    if '"' in text:
        # Where quotes only wrap whole cells that hold no delimiter, they can all be dropped at once.
        cell = f'(?:"[^"{delimiter}]*"|[^"{delimiter}]*)'
        if delimiter != " " and lines.str.contains(f"^{cell}(?:[{delimiter}]{cell})*$").all():
            lines = lines.str.replace('"', "")
        else:
            lines, delimiter = lines.map(lambda line: SEPARATOR.join(split(line, delimiter))), SEPARATOR
    texts = pa.array(lines.str.strip() if delimiter == " " else lines, pa.large_string())
    # The cells are counted before they claim any memory.
    codes = np.frombuffer(texts.buffers()[2] or b"", np.uint8)
    marks = (codes[1:] <= ord(" ")) & (codes[:-1] > ord(" ")) if delimiter == " " else codes == ord(delimiter)
    limits.require_within(int(np.count_nonzero(marks)), limits.MAX_CELLS, "cells in the table")
    return pc.utf8_split_whitespace(texts) if delimiter == " " else pc.split_pattern(texts, delimiter)


class Rows(Sequence[Row]):
    def __init__(self, cells: Any, lines: Any, is_blank: Any = False) -> None:
        """`cells` has a list for each row, and `lines` the row's number in its file."""
        self._cells, self.lines = pa.array(cells, pa.list_(pa.large_string())), np.asarray(lines)
        self.widths = np.diff(self._cells.offsets)
        self.widths[is_blank & (self.widths == 1)] = 0

    def __len__(self) -> int:
        return len(self._cells)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return [self[row] for row in range(len(self))[index]]
        return [cell.strip() for cell in self._cells[index].as_py()[: self.widths[index]]]

    def column(self, body: Indices, number: int) -> pd.Index:
        """The text in one column of the rows `body`. It is empty in those that are too short."""
        places = pa.array(self._cells.offsets.to_numpy()[body] + number, mask=self.widths[body] <= number)
        return pd.Index(self._cells.values.take(places).fill_null(""), dtype="str").str.strip()
