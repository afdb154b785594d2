"""Which column is the time, and which hold the values."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import takewhile

import numpy as np

from wli.errors import InputError
from wli.io import cells, units
from wli.io.options import ChoiceNeeded, ReadOptions, listed
from wli.io.table import Table

_TIME_WORDS = {
    "t",
    "time",
    "times",
    "timestamp",
    "date",
    "datetime",
    "epoch",
    "unix",
    "zeit",
    "datum",
    "temps",
}
_INDEX_WORDS = {
    "index",
    "idx",
    "n",
    "i",
    "k",
    "sample",
    "row",
    "id",
    "no",
    "nr",
    "element",
    "sensor",
    "point",
}
_REMARK_WORDS = {"std", "filled", "outlier", "flag", "flags", "quality", "qc"}
_PARTS = ({"re", "real"}, {"im", "imag", "imaginary"}), ({"i"}, {"q"})
_CALENDAR = ("year", "month", "day", "hour", "minute", "second")


@dataclass(frozen=True)
class Roles:
    values: str
    imaginary: str | None
    time: tuple[str, ...]
    """No column, one, or the year, month and further parts of a date."""
    flag: str | None


def is_index(name: str) -> bool:
    words = set(units.words(name)) - {"number"}
    return name == "Unnamed: 0" or (bool(words) and words <= _INDEX_WORDS)


def assign(table: Table, options: ReadOptions) -> Roles:
    """The columns that the options name, and the others where the table leaves no doubt."""
    timeless = options.ignores_time
    named = {
        option: table.find(column, option)
        for option in ("values", "imaginary", "flag", *(() if timeless else ("time",)))
        if (column := getattr(options, option)) is not None
    }
    if len(set(named.values())) < len(named):
        raise InputError(f"Choose a different column for each of {', '.join(f'`{name}`' for name in named)}.")
    if table.default_values and table.default_values not in named.values():
        named.setdefault("values", table.default_values)
    glances = {name: table.glance(name, options.missing) for name in table.columns if name not in named.values()}
    free = [name for name, glance in glances.items() if _mostly(glance, cells.is_datum)]
    if "imaginary" not in named:
        named |= _complex_pair(free, named.get("values"))
    free = [name for name in free if name not in named.values()]
    dates = [name for name in free if not _mostly(glances[name], cells.is_number)]
    ordered = [name for name in free if name not in dates and _is_ordered(glances[name])]

    time: tuple[str, ...] = (named["time"],) if "time" in named else ()
    if not time and not timeless and table.audio_subtype is None:
        time = _time_columns(free, dates, ordered, spare=len(free) > 1 or "values" in named)
        # Times in a spelling that is not known must be complained of, not passed over.
        unread = (name for name, glance in glances.items() if glance and name not in free and _names_time(name))
        time = time or tuple(unread)[:1]
    if "values" not in named:
        clocks = [name for name in ordered if _names_time(name) or is_index(name)] if len(free) > 1 else []
        if time and ordered[:1] == ["column 1"] and len(free) > 2:
            clocks.append("column 1")  # The nameless index that pandas writes.
        candidates = [name for name in free if name not in (*time, *dates, *clocks)]
        named["values"] = _only_values(candidates, table, has_time=bool(time) or timeless)
    return Roles(named["values"], named.get("imaginary"), time, named.get("flag"))


def _mostly(glance: list[str], test: Callable[[str], bool]) -> bool:
    return bool(glance) and 2 * sum(map(test, glance)) >= len(glance)


def _is_ordered(glance: list[str]) -> bool:
    """Whether the numbers only rise or only fall, as times do, apart from a few repeats."""
    decimal = cells.decimal_mark(glance) or "point"
    numbers = np.array([number for cell in glance if (number := cells.to_number(cell, decimal)) is not None])
    if len(numbers) < 2 or np.iscomplexobj(numbers):
        return False
    steps = np.diff(numbers[np.isfinite(numbers)])
    return bool(((steps >= 0).all() or (steps <= 0).all()) and 2 * np.count_nonzero(steps) > len(steps))


def _names_time(name: str) -> bool:
    words = units.words(re.sub(r"[(\[].*", "", name))
    if len(words) == 1 and len(words[0]) > 1 and units.standard(words[0]) in units.SECONDS:
        return True
    return bool(_TIME_WORDS.intersection(words))


def _complex_pair(free: list[str], values: str | None) -> dict[str, str]:
    """Columns named as real and imaginary parts. Naming `values` alone asks for a real record."""
    for real_words, imaginary_words in _PARTS if values is None else ():
        real, imaginary = (
            [name for name in free if part.intersection(units.words(name))] for part in (real_words, imaginary_words)
        )
        if len(real) == len(imaginary) == 1 and real != imaginary:
            return {"values": real[0], "imaginary": imaginary[0]}
    return {}


def _time_columns(free: list[str], dates: list[str], ordered: list[str], spare: bool) -> tuple[str, ...]:
    if dates:
        return (next(filter(_names_time, dates), dates[0]),)
    lowered = {name.lower(): name for name in free}
    parts = tuple(lowered[part] for part in takewhile(lowered.__contains__, _CALENDAR))
    if len(parts) > 1:
        return parts
    named = [name for name in free if _names_time(name) and (spare or name in ordered)]
    indices = [name for name in free if is_index(name) and spare]
    ranked = [
        *(name for name in named if name in ordered),
        *(name for name in named if name != "T"),  # Unordered, that is a temperature.
        *(name for name in indices if name in ordered or name.lower() in ("index", "idx")),
        *(ordered if spare else ()),
    ]
    return tuple(ranked[:1])


def _only_values(candidates: list[str], table: Table, has_time: bool) -> str:
    candidates = [name for name in candidates if not _REMARK_WORDS.intersection(units.words(name))] or candidates
    if len(candidates) == 1:
        return candidates[0]
    if not candidates:
        raise ChoiceNeeded(
            f"None of the columns {listed(list(table.columns))} holds numbers other than times. "
            "If one does, set `values` to it.",
            "values",
            list(table.columns),
        )
    message = f"Several columns could be the record: {listed(candidates)}. Set `values` to one"
    message += ", and `imaginary` to another if they are the parts of complex samples."
    if not has_time and table.dt is None:
        message += " If one holds the times, set `time` to it."
    raise ChoiceNeeded(message, "values", candidates)
