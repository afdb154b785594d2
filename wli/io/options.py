"""The reader's options, described once for Python, the command line and the page.

Messages name an option in backticks, so that each of the three can respell it as its users know it.
"""

import numbers
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, fields
from typing import Any

from wli.base.checks import as_choice, as_count, as_number
from wli.base.errors import ChoiceNeeded as ChoiceNeeded
from wli.base.errors import InputError, quoted
from wli.io import units
from wli.record.codes import MEANINGS
from wli.record.times import in_seconds

Column = str | int
LISTS_OF_COLUMNS = ("values", "imaginary", "phase")
NO_TIME = "none"
DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": " "}


def _option(label: str, text: str, *, kind: type = str, choices: Iterable[Any] = (), default: Any = None) -> Any:
    return field(default=default, metadata={"label": label, "help": text, "kind": kind, "choices": tuple(choices)})


@dataclass(frozen=True)
class ReadOptions:
    """None leaves a choice to the reader. A column is its name, or its number counted from 1."""

    values: Column | tuple[Column, ...] | None = _option(  # noqa: RUF009
        "Values",
        "The column or channel of the samples, or of their real parts. Several are channels that share their lines.",
    )
    imaginary: Column | tuple[Column, ...] | None = _option(  # noqa: RUF009
        "Imaginary part", "The column of the imaginary parts, one for each of the values."
    )
    phase: Column | tuple[Column, ...] | None = _option(  # noqa: RUF009
        "Phase", "The column of the phases, where the values are magnitudes."
    )
    phase_unit: str | None = _option(
        "Phase unit", "Needed where neither its name nor its range tells.", choices=("degrees", "radians")
    )
    decibels: bool = _option(
        "Magnitude in dB", "The magnitudes beside a phase are 20 log10 of the amplitude.", kind=bool, default=False
    )
    layout: str | None = _option(
        "Layout",
        "Take every column of values: as channels that share their lines, as the sensors of an array with a snapshot "
        "on each row, or as a plane.",
        choices=("channels", "snapshots", "plane"),
    )
    conjugate: bool = _option(
        "Conjugate", "Read x - iy instead of x + iy, which mirrors the frequencies.", kind=bool, default=False
    )
    time: str | int | None = _option(
        "Time", "The column of times, dates or indices; 'none' takes the rows as evenly spaced."
    )
    dt: float | None = _option(
        "Step", "The time between samples, where the file has no times or only counts them.", kind=float
    )
    time_unit: str | None = _option(
        "Time unit", "The unit of the step and of the results. Times in a known unit are converted to it."
    )
    date_order: str | None = _option(
        "Date order",
        "The order of day, month and year in a date like 01/02/03.",
        choices=("dmy", "mdy", "ymd"),
    )
    snap: float | None = _option(
        "Snap to step",
        "Move each time to the nearest point of a grid with this step, in the time unit.",
        kind=float,
    )
    repeats: str | None = _option(
        "Repeated times",
        "What to keep where one time has different values.",
        choices=("mean", "first", "last"),
    )
    missing: tuple[str, ...] = _option(
        "Missing-value codes", "Values that stand for a missing sample, such as -999.", kind=list, default=()
    )
    codes: str | None = _option(
        "Likely codes are",
        "What to make of other values that look like such codes, and of runs of zeros in a clip. By default they are "
        "missing samples, and you are asked where they might be real.",
        choices=MEANINGS,
    )
    flag: str | int | None = _option("Flag column", "A column of quality flags that marks samples as missing.")
    bad_flags: tuple[str, ...] = _option(
        "Bad flags", "The flags that mark a bad sample. With none named, all but 0 do.", kind=list, default=()
    )
    gaps: tuple[tuple[int, int], ...] = _option(
        "Damaged stretches",
        "Stretches to treat as missing, as START:STOP in samples from 0, with STOP left out.",
        kind=list,
        default=(),
    )
    schedule: Any = _option(  # noqa: RUF009
        "Schedule", "The positions of the kept samples, in the order of the values."
    )
    schedule_base: int | None = _option(
        "Schedule counts from", "The number of the first position.", kind=int, choices=(0, 1)
    )
    length: int | None = _option(
        "Full length", "The number of samples with none missing, if the last ones are absent.", kind=int
    )
    start: int = _option("First sample", "Crop: the first sample to use, counted from 0.", kind=int, default=0)
    stop: int | None = _option("Stop before sample", "Crop: the first sample to leave out.", kind=int)
    decimate: int = _option(
        "Decimate by",
        "After cropping, low-pass filter and keep one sample in this many.",
        kind=int,
        default=1,
    )
    sheet: str | None = _option("Sheet", "The sheet of a workbook.")
    variable: str | None = _option("Variable", "The variable of a MATLAB file.")
    header_line: int | None = _option(
        "Header line", "The line that names the columns, counted from 1; 0 if there is none.", kind=int
    )
    delimiter: str | None = _option("Delimiter", "What separates the columns.", choices=DELIMITERS)
    decimal: str | None = _option("Decimal mark", "The mark in a number like 1,234.", choices=("point", "comma"))
    encoding: str | None = _option("Encoding", "The character set of a text file, such as cp1252 or shift_jis.")

    @classmethod
    def of(cls, **given: Any) -> "ReadOptions":
        """Checked options, with lists and single codes as tuples."""
        if unknown := sorted(given.keys() - OPTIONS.keys()):
            raise InputError(f"There is no option {unknown[0]!r}. The options are {', '.join(OPTIONS)}.")
        if (seconds := in_seconds(given.get("dt"))) is not None:
            unit = units.standard(_checked("time_unit", given.get("time_unit") or "s"))
            given |= {"dt": seconds / units.SECONDS[as_choice(unit, "`time_unit`", units.SECONDS)], "time_unit": unit}
        return cls(**{name: _checked(name, value) for name, value in given.items() if value is not None})

    @property
    def ignores_time(self) -> bool:
        return isinstance(self.time, str) and self.time.lower() == NO_TIME

    @property
    def is_matrix(self) -> bool:
        return self.layout in ("snapshots", "plane")

    def listed(self, name: str) -> tuple[Column, ...]:
        """The columns that an option names."""
        given = getattr(self, name)
        return given if isinstance(given, tuple) else () if given is None else (given,)

    def changed(self) -> dict[str, Any]:
        """The options that differ from their defaults."""
        values = {name: getattr(self, name) for name in OPTIONS}
        return {name: value for name, value in values.items() if value != OPTIONS[name].default}


OPTIONS = {option.name: option for option in fields(ReadOptions)}
_SPELLINGS = {
    "delimiter": {mark: word for word, mark in DELIMITERS.items()},
    "decimal": {".": "point", ",": "comma"},
}


def respell(message: str, spell: Callable[[str], str]) -> str:
    """`message` with each option that it names written as `spell(name)`."""
    return re.sub(r"`(\w+)`", lambda match: spell(match[1]) if match[1] in OPTIONS else match[0], message)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listed(names: Sequence[str]) -> str:
    return ", ".join(map(quoted, names[:12])) + (f" and {len(names) - 12} more" if len(names) > 12 else "")


def _checked(name: str, value: Any) -> Any:
    kind, choices, title = OPTIONS[name].metadata["kind"], OPTIONS[name].metadata["choices"], f"`{name}`"
    if name == "schedule":
        return value.tolist() if hasattr(value, "tolist") else value
    if name in LISTS_OF_COLUMNS and isinstance(value, list | tuple):
        several = tuple(_checked(name, entry if isinstance(entry, str | numbers.Integral) else None) for entry in value)
        return several if len(several) > 1 else next(iter(several), None)
    if kind is list:
        entries = value if isinstance(value, Iterable) and not isinstance(value, str) else [value]
        return tuple(_stretch(entry) if name == "gaps" else str(entry).strip() for entry in entries)
    if kind is int:
        return as_count(value, title, 1 if name in ("decimate", "length") else 0, max(choices, default=None))
    if kind is float:
        return as_number(value, title, 1e-30, 1e30)
    if kind is bool:
        return bool(value)
    if choices:
        return as_choice(_SPELLINGS.get(name, {}).get(str(value), value), title, choices)
    if name in (*LISTS_OF_COLUMNS, "time", "flag") and isinstance(value, numbers.Integral):
        return as_count(value, f"{title}, a column's number counted from 1,", 1)
    if not isinstance(value, str):
        raise InputError(f"{title} must be a name, not {quoted(value)}.")
    return value


def _stretch(entry: Any) -> tuple[int, int]:
    try:
        start, stop = map(int, entry.split(":")) if isinstance(entry, str) else entry
    except (TypeError, ValueError):
        raise InputError(f"Each of `gaps` needs a start and a stop, like 100:120, not {quoted(entry)}.") from None
    start = as_count(start, "The start of each of `gaps`", 0)
    return start, as_count(stop, "The stop of each of `gaps`", start + 1)
