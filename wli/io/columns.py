"""Which column is the time, and which hold the values."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from wli.base.errors import InputError
from wli.io import calendar, cells, units
from wli.io.options import LISTS_OF_COLUMNS, ChoiceNeeded, ReadOptions, listed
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
    "record",
    "rn",
    "sequence",
}
_REMARK_WORDS = {"std", "filled", "outlier", "flag", "flags", "quality", "qc"}
_PARTS = ({"re", "real"}, {"im", "imag", "imaginary"}), ({"i"}, {"q"})
DECIBELS = {"db", "dbm", "dbv", "dbuv", "dbµv", "dbmv", "dbu", "dbw", "dbc", "dbi", "dbfs"}
_MAGNITUDES = {"mag", "magnitude", "abs", "amplitude", "amp", "gain", *DECIBELS}
_PHASES, _ANGLE_UNITS = {"phase", "pha", "angle", "ang", "arg"}, {"deg", "rad"}
_PREAMBLE_ROWS = 30


@dataclass(frozen=True)
class Roles:
    values: tuple[str, ...]
    """A column for each channel."""
    imaginary: tuple[str, ...]
    """Or the phases, if `is_polar`."""
    is_polar: bool
    time: tuple[str, ...]
    """No column, one, or the parts of a date from the largest on."""
    flag: str | None
    rival_times: tuple[str, ...]
    """Other columns that only rise or fall, where nothing but that marked the time."""
    notes: tuple[str, ...]


def is_index(name: str) -> bool:
    words = set(units.words(units.without_unit(name))) - {"number"}
    return name in ("Unnamed: 0", "#") or (bool(words) and words <= _INDEX_WORDS)


def assign(table: Table, options: ReadOptions) -> Roles:
    """The columns that the options name, and the others where the table leaves no doubt."""
    timeless, is_polar, notes = options.ignores_time, options.phase is not None, []
    if is_polar and options.imaginary is not None:
        raise InputError("Give `imaginary` or `phase`, not both.")
    values, imaginary = (
        [table.find(column, option) for column in options.listed(option)]
        for option in ("values", "phase" if options.phase else "imaginary")
    )
    named = {
        option: table.find(column, option)
        for option in ("flag", *(() if timeless else ("time",)))
        if (column := getattr(options, option)) is not None
    }
    if len(set(taken := [*values, *imaginary, *named.values()])) < len(taken):
        given = (name for name in (*LISTS_OF_COLUMNS, *named) if getattr(options, name) is not None)
        raise InputError(f"Choose a different column for each of {', '.join(f'`{name}`' for name in given)}.")
    if not values and options.layout is None and table.default_values and table.default_values not in taken:
        values = [table.default_values]
    glances = {name: table.glance(name, options.missing) for name in table.columns if name not in (*taken, *values)}
    free = [
        name for name, glance in glances.items() if _mostly(glance, cells.is_datum) and not _holds_settings(table, name)
    ]
    if not (values or imaginary):
        values, imaginary = _pairs(free, _PARTS, several=options.layout is not None)
    if not (values or imaginary):
        values, imaginary = _polar_pairs(free, several=options.layout is not None)
        if is_polar := bool(values):
            notes.append(
                f"{listed([values[0], imaginary[0]])} are read as magnitude and phase. For one alone, set `values`."
            )
    elif options.imaginary is not None and _polar_pairs([*values, *imaginary], several=True)[0]:
        notes.append("The columns are named like magnitude and phase. If so, set `phase` in place of `imaginary`.")
    free = [name for name in free if name not in (*values, *imaginary)]
    dates = [name for name in free if not _mostly(glances[name], cells.is_number)]
    ordered = [name for name in free if name not in dates and _is_ordered(glances[name])]

    time: tuple[str, ...] = (named["time"],) if "time" in named else ()
    if not time and not timeless and table.audio_subtype is None:
        time = _time_columns(free, dates, ordered, spare=len(free) > 1 or bool(values))
        time = calendar.date_parts(table, {name: glances[name] for name in free}, dates) or time
        # Times in a spelling that is not known must be complained of, not passed over.
        unread = (name for name, glance in glances.items() if glance and name not in free and names_time(name))
        time = time or tuple(unread)[:1]
    if not values:
        clocks = [name for name in ordered if names_time(name) or is_index(name)] if len(free) > 1 else []
        if time and ordered[:1] == ["column 1"] and len(free) > 2:
            clocks.append("column 1")  # The nameless index that pandas writes.
        candidates = [name for name in free if name not in (*time, *dates, *clocks)]
        takes_all = options.layout is not None or (table.audio_subtype is not None and not imaginary)
        values = _value_columns(candidates, table, takes_all, has_time=bool(time) or timeless)
    is_guess = "time" not in named and len(time) == 1 and time[0] in ordered and not names_time(time[0])
    rivals = tuple(name for name in ordered if is_guess and name not in time)
    if imaginary and len(imaginary) != len(values):
        raise InputError("Give `imaginary` or `phase` one column for each of `values`.")
    return Roles(tuple(values), tuple(imaginary), is_polar, time, named.get("flag"), rivals, tuple(notes))


def _holds_settings(table: Table, name: str) -> bool:
    """Whether a column has only a few cells at the top, each beside its label, as an oscilloscope's settings do."""
    names = list(table.columns)
    if (
        len(table) < 3 * _PREAMBLE_ROWS
        or name == names[0]
        or table.columns[labels := names[names.index(name) - 1]].dtype != object
    ):
        return False
    words = table.glance(labels)
    is_labelled = 0 < len(words) <= _PREAMBLE_ROWS and not _mostly(words, cells.is_datum)
    return is_labelled and table.present(name)[-1] < _PREAMBLE_ROWS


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


def names_time(name: str) -> bool:
    words = units.words(units.without_unit(name))
    if len(words) == 1 and len(words[0]) > 1 and units.standard(words[0]) in units.SECONDS:
        return True
    return bool(_TIME_WORDS.intersection(words))


def _pairs(free: list[str], kinds: tuple[tuple[set[str], set[str]], ...], several: bool) -> tuple[list[str], list[str]]:
    """Columns named as the two parts of complex values: one pair, or if `several` may be taken, any number."""
    for real_words, imaginary_words in kinds:
        real, imaginary = (
            [name for name in free if part.intersection(units.words(name))] for part in (real_words, imaginary_words)
        )
        if real and len(real) == len(imaginary) and (several or len(real) == 1) and not set(real) & set(imaginary):
            return real, imaginary
    return [], []


def _polar_pairs(free: list[str], several: bool) -> tuple[list[str], list[str]]:
    """A unit alone makes a phase only beside the same quantity's magnitude, as in S11 (dB) and S11 (deg)."""

    def quantity(name: str) -> set[str]:
        return set(units.words(name)) - _MAGNITUDES - _ANGLE_UNITS

    magnitudes, phases = _pairs(free, ((_MAGNITUDES, _PHASES | _ANGLE_UNITS),), several)
    pairs = zip(magnitudes, phases, strict=True)
    is_polar = all(_PHASES.intersection(units.words(phase)) or quantity(phase) == quantity(own) for own, phase in pairs)
    return (magnitudes, phases) if is_polar else ([], [])


def _time_columns(free: list[str], dates: list[str], ordered: list[str], spare: bool) -> tuple[str, ...]:
    if dates:
        return (next(filter(names_time, dates), dates[0]),)
    named = [name for name in free if names_time(name) and (spare or name in ordered)]
    indices = [name for name in free if is_index(name) and spare]
    ranked = [
        *(name for name in named if name in ordered),
        *(name for name in named if name not in ("T", "min")),  # Unordered, a temperature and a minimum.
        *(name for name in indices if name in ordered or name.lower() in ("index", "idx")),
        *(ordered if spare else ()),
    ]
    return tuple(ranked[:1])


def _value_columns(candidates: list[str], table: Table, takes_all: bool, has_time: bool) -> list[str]:
    candidates = [name for name in candidates if not _REMARK_WORDS.intersection(units.words(name))] or candidates
    if len(candidates) == 1 or (candidates and takes_all):
        return candidates
    if not candidates:
        if table.damage:
            raise InputError(table.damage)
        raise ChoiceNeeded(
            f"None of the columns {listed(list(table.columns))} holds numbers other than times. "
            "If one does, set `values` to it.",
            "values",
            list(table.columns),
        )
    message = f"Several columns could be the record: {listed(candidates)}. Set `values` to one"
    message += ". For complex samples, set `imaginary` beside real parts, or `phase` beside magnitudes."
    message += " To recover them together, set `layout`."
    if not has_time and table.dt is None:
        message += " If one holds the times, set `time` to it."
    raise ChoiceNeeded(message, "values", candidates)
