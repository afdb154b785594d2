"""Dates that are spread over several columns."""

import re
from typing import NamedTuple

from wli.io import cells, units
from wli.io.table import GLANCE, Table


class Part(NamedTuple):
    names: set[str]
    letter: str
    """Its one-letter name, which counts only if the year is called y or the larger parts leave rows with one date."""
    doubtful: set[str]
    """Names that values have too: millimetres of rain, a minimum, a heart rate."""
    most: int


_DAY = (
    Part({"year", "yyyy", "yy", "yr", "y"}, "y", set(), 9999),
    Part({"month", "mo", "mon", "mth", "mn"}, "m", {"mm"}, 12),
    Part({"day", "dd", "dy", "da"}, "d", set(), 31),
)
_CLOCK = (
    Part({"hour", "hh", "hhmm"}, "h", {"hr"}, 2400),
    Part({"minute", "mi"}, "m", {"mm", "mn", "min"}, 59),
    Part({"second", "ss", "sec"}, "s", set(), 60),
)


def date_parts(table: Table, glances: dict[str, list[str]], texts: list[str]) -> tuple[str, ...]:
    """A year, month and day, or a column of days; then a time of day, whole or in parts. Of two alike, the first.

    `texts` are the columns that hold dates or times of day, and no plain numbers.
    """
    clocks = [name for name in texts if cells.CLOCK.fullmatch(glances[name][0])]
    if days := [name for name in texts if name not in clocks]:
        parts = days if len(days) == 1 and not clocks and ":" not in glances[days[0]][0] else []
    else:
        parts = _extended(table, glances, [], _DAY)
        if len(parts) < 3:
            return tuple(parts) if len(parts) == 2 and _stem(parts[0]) != "y" else ()
    if parts:
        # A time of day elsewhere in the table may be a duration.
        order = list(table.columns)
        clocks = [name for name in clocks if "time" in units.words(name) or order[order.index(name) - 1] in parts]
        parts = [*parts, clocks[0]] if clocks else _extended(table, glances, parts, _CLOCK)
    return tuple(parts) if len(parts) > 1 else ()


def _stem(name: str) -> str:
    return units.without_unit(name).lstrip("#").lower()


def _extended(table: Table, glances: dict[str, list[str]], parts: list[str], kinds: tuple[Part, ...]) -> list[str]:
    for part in kinds:
        shape = r"\d+(\.\d*)?" if kinds is _CLOCK else r"\d+(\.0*)?"
        heads = list(zip(*(table.columns[name][:GLANCE] for name in parts), strict=True))
        is_needed, is_terse = len(set(heads)) < len(heads), bool(parts) and _stem(parts[0]) == "y"
        names = (
            part.names | ({part.letter} if is_terse or is_needed else set()) | (part.doubtful if is_needed else set())
        )
        fitting = (
            name
            for name, glance in glances.items()
            if name not in parts
            # Buoys report at the same minute of every hour.
            and _stem(name) in names | (part.doubtful if part is _CLOCK[1] and len(set(glance)) == 1 else set())
            and all(re.fullmatch(shape, cell) and float(cell) <= part.most for cell in glance)
        )
        if (name := next(fitting, None)) is None:
            break
        parts = [*parts, name]
    return parts
