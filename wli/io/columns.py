"""Which column is the time, and which hold the values."""

from dataclasses import dataclass, replace

import numpy as np

from wli.base.errors import InputError
from wli.io import calendar, cells, units
from wli.io.cells import mostly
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
    "tout",
    "julian",
    *units.JULIAN_DATES,
}
DOUBTFUL_TIMES = ("T", "min")
"""These names more often mean a temperature and a minimum."""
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
_IN_RUNS = 0.1
"""The share of its steps in which a column may turn back, and still run one way."""
Glances = dict[str, list[str]]
"""Some cells of each column, under its name."""


@dataclass(frozen=True)
class Roles:
    values: tuple[str, ...]
    """A column for each channel."""
    imaginary: tuple[str, ...] = ()
    """The columns of the imaginary parts, or of the phases if `is_polar`."""
    time: tuple[str, ...] = ()
    """No column, one, or the parts of a date from the largest on."""
    flag: tuple[str, ...] = ()
    """No column, or one."""
    is_polar: bool = False
    rival_times: tuple[str, ...] = ()
    """Other columns that only rise or fall, if the time column was chosen for that reason alone."""

    @property
    def taken(self) -> tuple[str, ...]:
        return (*self.values, *self.imaginary, *self.time, *self.flag)


def is_index(name: str) -> bool:
    words = set(units.words(units.without_unit(name))) - {"number"}
    return name in ("Unnamed: 0", "#") or (bool(words) and words <= _INDEX_WORDS)


def assign(table: Table, options: ReadOptions, notes: list[str]) -> Roles:
    """The columns that the options name, and the others where the table leaves no doubt. Adds to `notes`."""
    roles = _given(table, options)
    glances = {name: table.glance(name, options.missing) for name in table.columns if name not in roles.taken}
    data = [
        name for name, glance in glances.items() if mostly(glance, cells.is_datum) and not _holds_settings(table, name)
    ]
    # One part of a pair in a spelling that is not known, such as (1.5), must be complained of, not passed over.
    parts = [name for name, glance in glances.items() if name in data or mostly(glance, _is_misspelt)]
    roles = _paired(roles, parts, options, notes)
    free = {name: glances[name] for name in data if name not in roles.taken}
    if options.time is None and options.schedule is None and table.audio_subtype is None:
        # Likewise times in such a spelling.
        unread = [name for name, glance in glances.items() if glance and name not in data and names_time(name)]
        roles = _timed(roles, table, free, unread)
    roles = replace(roles, values=roles.values or _value_columns(roles, table, free, options))
    if roles.imaginary and len(roles.imaginary) != len(roles.values):
        raise InputError("Give `imaginary` or `phase` one column for each of `values`.")
    return roles


def _given(table: Table, options: ReadOptions) -> Roles:
    """The columns that the options name, or that the file's format marks as the record."""
    if options.phase is not None and options.imaginary is not None:
        raise InputError("Give `imaginary` or `phase`, not both.")
    names = ("values", "imaginary", "phase", "flag", *(["time"] if not options.ignores_time else []))
    given = {name: tuple(table.find(column, name) for column in options.listed(name)) for name in names}
    second = given["imaginary"] or given["phase"]
    roles = Roles(given["values"], second, given.get("time", ()), given["flag"], is_polar=bool(given["phase"]))
    if len(set(roles.taken)) < len(roles.taken):
        raise InputError(f"Choose a different column for each of {', '.join(f'`{n}`' for n in names if given[n])}.")
    if not roles.values and options.layout is None and table.default_values and table.default_values not in roles.taken:
        return replace(roles, values=(table.default_values,))
    return roles


def _paired(roles: Roles, free: list[str], options: ReadOptions, notes: list[str]) -> Roles:
    """Add the columns that are named as the two parts of complex values, unless the options name some."""
    if options.imaginary is not None and _polar_pairs([*roles.values, *roles.imaginary], several=True):
        notes.append("The columns are named like magnitude and phase. If so, set `phase` in place of `imaginary`.")
    if roles.values or roles.imaginary:
        return roles
    if pairs := _pairs(free, _PARTS, several=options.layout is not None):
        return replace(roles, values=tuple(pairs), imaginary=tuple(pairs.values()))
    if pairs := _polar_pairs(free, several=options.layout is not None):
        notes.append(
            f"{listed(next(iter(pairs.items())))} are read as magnitude and phase. For one alone, set `values`."
        )
    return replace(roles, values=tuple(pairs), imaginary=tuple(pairs.values()), is_polar=bool(pairs))


def _timed(roles: Roles, table: Table, free: Glances, unread: list[str]) -> Roles:
    """Add the likeliest time column: a date, else one that is named like a time, else one that only rises or falls."""
    dates = [name for name, glance in free.items() if not mostly(glance, cells.is_number)]
    if time := calendar.date_parts(table, free, dates) or (*filter(names_time, dates), *dates)[:1]:
        return replace(roles, time=time)
    ordered = [name for name, glance in free.items() if _is_ordered(glance)]
    named = [name for name in free if names_time(name)]
    ranked = [
        *(name for name in named if name in ordered),
        # Several instruments or nights, one after the other: the time rises within each.
        *(name for name in named if name not in DOUBTFUL_TIMES and _is_ordered(free[name], _IN_RUNS)),
    ]
    # A lone column is the record, unless both its name and its order say otherwise.
    if len(free) > 1 or roles.values:
        ranked += [
            *(name for name in named if name not in DOUBTFUL_TIMES),
            *(name for name in free if is_index(name) and (name in ordered or name.lower() in ("index", "idx"))),
            *ordered,
            *(name for name in free if units.named_in(name) in units.SECONDS and _is_ordered(free[name], _IN_RUNS)),
        ]
    is_guess = bool(ranked) and ranked[0] in ordered and ranked[0] not in named
    rivals = tuple(name for name in ordered if is_guess and name != ranked[0])
    return replace(roles, time=(*ranked, *unread)[:1], rival_times=rivals)


def _value_columns(roles: Roles, table: Table, free: Glances, options: ReadOptions) -> tuple[str, ...]:
    """The columns of numbers that neither count the rows nor remark on them. It takes `layout` to have several."""
    numeric = [name for name, glance in free.items() if mostly(glance, cells.is_number)]
    clocks = [name for name in numeric if len(free) > 1 and (names_time(name) or is_index(name))]
    if roles.time and len(free) > 2:
        clocks.append("column 1")  # The nameless index that pandas writes.
    candidates = [
        name for name in numeric if name not in roles.time and not (name in clocks and _is_ordered(free[name]))
    ]
    candidates = [name for name in candidates if not _REMARK_WORDS.intersection(units.words(name))] or candidates
    takes_all = options.layout is not None or (table.audio_subtype is not None and not roles.imaginary)
    if len(candidates) == 1 or (candidates and takes_all):
        return tuple(candidates)
    if not candidates:
        raise ChoiceNeeded(
            f"None of the columns {listed(list(table.columns))} holds numbers other than times. "
            + (table.damage or "If one does, set `values` to it."),
            "values",
            list(table.columns),
        )
    is_timed = roles.time or options.ignores_time or options.schedule is not None or table.dt is not None
    raise ChoiceNeeded(
        f"Several columns could be the record: {listed(candidates)}. Set `values` to one. For complex samples, set "
        "`imaginary` beside real parts, or `phase` beside magnitudes. To recover them together, set `layout`."
        + ("" if is_timed else " If one holds the times, set `time` to it."),
        "values",
        candidates,
    )


def _holds_settings(table: Table, name: str) -> bool:
    """Whether a column has only a few cells at the top, each beside its label, as an oscilloscope's settings do."""
    names = list(table.columns)
    if len(table) < 3 * _PREAMBLE_ROWS or name == names[0] or not table.is_text(labels := names[names.index(name) - 1]):
        return False
    words = table.glance(labels)
    is_labelled = 0 < len(words) <= _PREAMBLE_ROWS and not mostly(words, cells.is_datum)
    return is_labelled and table.present(name)[-1] < _PREAMBLE_ROWS


def _is_misspelt(cell: str) -> bool:
    return cell.lstrip("(+-")[:1].isdigit() and not cells.is_datum(cell)


def _is_ordered(glance: list[str], turns: float = 0.0) -> bool:
    """Whether the numbers only rise or only fall, as times do, apart from a few repeats and a share of `turns`."""
    decimal = cells.decimal_mark(glance) or "point"
    numbers = np.array([number for cell in glance if (number := cells.to_number(cell, decimal)) is not None])
    if len(numbers) < 2 or np.iscomplexobj(numbers):
        return False
    steps = np.diff(numbers[np.isfinite(numbers)])
    against, along = sorted([np.sum(steps < 0), np.sum(steps > 0)])
    return bool(against <= turns * len(steps) and 2 * along > len(steps))


def names_time(name: str) -> bool:
    words = units.words(units.without_unit(name))
    if len(words) == 1 and len(words[0]) > 1 and units.standard(words[0]) in units.SECONDS:
        return True
    return bool(_TIME_WORDS.intersection(words))


def _pairs(free: list[str], kinds: tuple[tuple[set[str], set[str]], ...], several: bool) -> dict[str, str]:
    """Columns named as the two parts of complex values: one pair, or if `several` may be taken, any number."""
    for real_words, imaginary_words in kinds:
        real, imaginary = (
            [name for name in free if part.intersection(units.words(name))] for part in (real_words, imaginary_words)
        )
        if real and len(real) == len(imaginary) and (several or len(real) == 1) and not set(real) & set(imaginary):
            return dict(zip(real, imaginary, strict=True))
    return {}


def _polar_pairs(free: list[str], several: bool) -> dict[str, str]:
    """A unit alone makes a phase only beside the same quantity's magnitude, as in S11 (dB) and S11 (deg)."""

    def quantity(name: str) -> set[str]:
        return set(units.words(name)) - _MAGNITUDES - _ANGLE_UNITS

    pairs = _pairs(free, ((_MAGNITUDES, _PHASES | _ANGLE_UNITS),), several)
    is_polar = all(
        _PHASES & set(units.words(phase)) or quantity(phase) == quantity(magnitude)
        for magnitude, phase in pairs.items()
    )
    return pairs if is_polar else {}
