"""Named columns of equal length: what every kind of file becomes before a record is taken from it."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

import numpy as np

from wli.base.arrays import Array, Indices
from wli.base.errors import InputError
from wli.io import cells, units
from wli.io.options import ChoiceNeeded, ReadOptions, listed, quoted

_LONGEST_NAME = 200
GLANCE = 200
"""How many cells of a column are looked at to tell what it holds."""


@dataclass(frozen=True, eq=False)
class Table:
    columns: dict[str, Any]
    """Each is an array of numbers, or a pandas index of the cells' text."""
    lines: Indices | None = None
    """The line or sheet row that each row came from."""
    notes: tuple[str, ...] = ()
    dt: float | None = None
    """The step in seconds, where the file states one."""
    stated: str = ""
    """The words that state it, where they might mean something else."""
    steps: dict[str, float | None] = field(default_factory=dict)
    """All else in the file that may tell the times, in its own words, with the step in seconds if it is clear."""
    damage: str = ""
    """Any damage that was noticed, to be quoted if no record is found."""
    audio_subtype: str | None = None
    semicolons: bool = False
    """Semicolons between the columns are a sign of decimal commas within them."""
    default_values: str | None = None
    is_turned: bool = False
    """The columns are the rows of the file."""
    parts: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """The sheets or variables that could be read instead, under the option that picks one."""

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())))

    def place(self, row: int) -> str:
        return f"row {row + 1}" if self.lines is None else f"line {self.lines[row]}"

    def find(self, column: str | int, option: str) -> str:
        """The name of a column given by name, in any letter case, or by number."""
        names, wanted = list(self.columns), str(column).strip()
        # A name may be given without its unit, or a field without its struct.
        alike = [
            *(name for name in names if name.casefold() == wanted.casefold()),
            *(
                name
                for name in names
                if wanted in (units.without_unit(name), name.partition(",")[0], name.rpartition(".")[2])
                and not wanted.isdecimal()
            ),
            *(name for name in names if units.without_unit(name).casefold() == wanted.casefold()),
        ]
        if alike and isinstance(column, str):
            return wanted if wanted in alike else alike[0]
        if wanted.isdecimal() and len(wanted) < 9 and 1 <= int(wanted) <= len(names):
            return names[int(wanted) - 1]
        raise ChoiceNeeded(
            f"There is no column {quoted(column)}. Set `{option}` to one of {listed(names)}.", option, names
        )

    def is_text(self, name: str) -> bool:
        return bool(self.columns[name].dtype.kind == "O")

    def present(self, name: str) -> Indices:
        """The rows in which a column is not empty."""
        column = self.columns[name]
        return np.flatnonzero(column != "" if self.is_text(name) else column == column)

    def glance(self, name: str, codes: Collection[str] = ()) -> list[str]:
        """Cells from all along a column, as text, without the missing ones."""
        spread = self.columns[name][_spread(self.present(name), GLANCE)]
        return [cell for cell in map(str, spread) if not cells.is_missing(cell, codes)]

    def numbers(self, name: str, options: ReadOptions, codes: Collection[str] = ()) -> Array:
        """A column as real or complex numbers, with NaN at missing cells and at `codes`."""
        column = self.columns[name]
        numbers = self._parsed(name, options, codes) if self.is_text(name) else column
        result = numbers.astype(complex if np.iscomplexobj(numbers) else float)
        for code in (cells.to_number(code, "point" if "." in code else "comma") for code in codes):
            if code is not None:
                # Compared in the file's own precision: 9.99 is another number in single precision.
                with np.errstate(over="ignore"):
                    result[numbers == code] = np.nan
        result[np.isnan(result)] = np.nan
        if np.isinf(result).any():
            row = int(np.isinf(result).argmax())
            raise InputError(
                f"Column {quoted(name)} is infinite on {self.place(row)}. "
                f"If that marks a missing sample, add {quoted(column[row])} to `missing`."
            )
        return result

    def _parsed(self, name: str, options: ReadOptions, codes: Collection[str]) -> Array:
        column = self.columns[name]
        decimal = options.decimal or self._decimal_mark(name)
        plain = column.where(~column.isin(cells.MISSING_WORDS.union(codes)))
        # Most columns hold only plain numbers, and convert at once. Beside decimal commas, a point is not plain.
        with suppress(ValueError):
            plain = plain if decimal == "point" else plain.str.replace(".", "_").str.replace(",", ".")
            return plain.astype("float64[pyarrow]").to_numpy(float, na_value=np.nan)
        numbers = []
        for row, cell in enumerate(column.tolist()):
            number = np.nan if cells.is_missing(cell, codes) else cells.to_number(cell, decimal)
            if number is None:
                mend = (
                    f"The column is read with a decimal {decimal}: correct the cell, or set `decimal`."
                    if cells.is_number(cell)
                    else "That is how accounts write a negative number. Export it with a leading minus sign instead."
                    if cells.is_negative_of_accounts(cell)
                    else "Correct the cell, or add it to `missing` if it marks a missing sample."
                )
                raise InputError(f"{quoted(cell)} on {self.place(row)}, column {quoted(name)}, is not a number. {mend}")
            numbers.append(number)
        return np.array(numbers)

    def _decimal_mark(self, name: str) -> str:
        column = self.columns[name]
        marked = self.glance(name)
        if cells.decimal_mark(marked) is None:
            marked = column[_spread(np.flatnonzero(column.str.contains("[,.]")), 10 * GLANCE)]
        if own := cells.decimal_mark(marked):
            return own
        others = cells.decimal_mark(chain.from_iterable(map(self.glance, self.columns)))
        doubtful = next(filter(cells.is_number, marked), None)
        if doubtful is None or ("." in doubtful and others != "comma"):
            return "point"
        if "," in doubtful and (others == "comma" or (others is None and self.semicolons)):
            return "comma"
        raise ChoiceNeeded(
            f"{quoted(doubtful)} in column {quoted(name)} may have a decimal mark or a thousands separator. "
            "Set `decimal` to point or comma.",
            "decimal",
            ("point", "comma"),
        )


def _spread(rows: Indices, count: int) -> Indices:
    return rows[:: max(1, len(rows) // count)]


def unique_names(names: Sequence[str]) -> list[str]:
    """Column names with a number for each nameless or repeated one."""
    unique: dict[str, None] = {}
    for number, name in enumerate(names, 1):
        name = " ".join(name[:_LONGEST_NAME].split()) or f"column {number}"
        while name in unique:
            name = f"{name} ({number})"
        unique[name] = None
    return list(unique)
