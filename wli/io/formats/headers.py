"""What the rows above a table say: the columns' names and units, and the step between samples."""

import re
from collections.abc import Sequence
from itertools import zip_longest

from wli.io import cells, columns, units
from wli.io.cells import Row

_UNIT = re.compile(
    r"[(\[].*[)\]]|units?|-|%|°.?|[Mmkµun]?(?:m|V|A|Pa|g|Hz|N|Nm|W)|cm|ft|ppm|deg\w*|arcsec|UTC|\w+/\w+"
    r"|(?i:volts?|amps?|amperes?|watts?|met(?:er|re)s?|celsius|kelvin|dbm?|rad|sequence|counts?|mbar|hpa|psi)|TS|RN"
)
_TYPE_CODE = re.compile(
    r"avg|smp|min|max|tot|std|wvc|(?:u?int|float|double|real|string|text|date ?time)\d*|\d+[nsd]", re.I
)
_NO_UNIT = ("", "ts", "rn", "sequence")
_STEP = (
    r"(?:x ?)?incr(?:ement)?|[xt] ?inc|delta ?[xt]|dt|(?:sampl\w* ?|time ?|t ?)(?:interval|period|step)"
    r"|(?-i:T ?s)|t ?samp\w*|sampl\w* ?time"  # In small letters, ts is a timestamp.
)
_RATE = r"(?:sampl\w* ?|scan ?|frame ?|data ?|s)(?:rate|freq\w*)|rate|f ?s|sr|f ?samp\w*"
_KEY = re.compile(rf"(?:(?P<step>{_STEP})|{_RATE})(?P<unit> ?[(\[][^)\]]*[)\]]| [mµun]?s(?:ec)?| [kMG]?Hz)?", re.I)
_QUANTITY = re.compile(r"([-+]?[\d.,]+(?:[eE][-+]?\d+)?) ?(.*)")
_PER_SECOND = re.compile(r"([kKMG]?)(?i:hz|sps|sa?/s|samples/s\w*|fps)")
_TOUCHSTONE = re.compile(r"(?=.*\b([kMG]?Hz)\b)(?=.*\b[SYZGH]\b)(?=.*\b(MA|DB|RI)\b)(?!.*\b[a-z]{4})", re.I)
_ASSIGNS = re.compile(r"\s*[:=,;\t][\s,;]*")
_PAIRS = {
    "ma": ("magnitude{}", "phase{} (deg)"),
    "db": ("magnitude{} (dB)", "phase{} (deg)"),
    "ri": ("real{}", "imag{}"),
}


def _is_units(row: Row) -> bool:
    words = [cell for cell in row if cell and not cells.is_number(cell)]
    others = [cell for cell in words if not _UNIT.fullmatch(cell) and units.standard(cell) not in units.SECONDS]
    # Half of the words may be units by chance, as in "time, volts". A lone K or I is not taken for an index.
    is_names = any(cell.lower() in ("x", "n") for cell in words) or any(
        columns.names_time(cell) or (len(cell) > 1 and columns.is_index(cell)) for cell in others
    )
    return bool(words) and 2 * len(others) + is_names <= len(words)


def _is_codes(row: Row) -> bool:
    return all(_TYPE_CODE.fullmatch(cell) for cell in row if cell)


def names_in(block: Sequence[Row], data: Sequence[int]) -> tuple[Row, int]:
    """The names, with their units, in the last rows above the columns `data`; and how many rows they take."""
    for depth in range(min(len(block), 4), 1, -1):
        names, *below = block[-depth:]
        # A header names every column, except perhaps an index at the left.
        named = [names[column] if column < len(names) else "" for column in [n for n in data if n] or data]
        if not all(named) or any(map(cells.is_datum, names)) or any(any(row[len(names) :]) for row in below):
            continue
        # Names may be units themselves, such as year and month, but never repeat as units do.
        has_units = _is_units(below[0]) or len(set(own := list(filter(None, below[0])))) < len(own)
        if all(map(_is_codes, below)):
            return names, depth
        if (
            has_units
            and all(map(_is_codes, below[1:]))
            and (len(below[0]) > 1 or _UNIT.fullmatch(below[0][0]) or len(names) == 1)
        ):
            written = ("" if cells.is_number(unit) else unit.strip("()[]") for unit in below[0][: len(names)])
            pairs = zip_longest(names, written, fillvalue="")
            return [name if unit.strip("-").lower() in _NO_UNIT else f"{name} ({unit})" for name, unit in pairs], depth
    return block[-1] if block else (), 1


def touchstone_codes(comments: Sequence[str]) -> re.Match[str] | None:
    """The unit of frequency and the form of the pairs, from a line like "GHz S RI R 50"."""
    return next(filter(None, map(_TOUCHSTONE.match, comments)), None)


def coded_names(comments: Sequence[str], width: int) -> Row:
    """The names that a line of format codes gives to a frequency and its pairs of numbers, as in Touchstone files."""
    if (found := touchstone_codes(comments)) is None or width % 2 == 0:
        return ()
    labels = [f"_{pair + 1}" for pair in range(width // 2)] if width > 3 else [""]
    return [f"frequency ({found[1]})", *(name.format(label) for label in labels for name in _PAIRS[found[2].lower()])]


def _seconds(key: re.Match[str], quantity: re.Match[str]) -> float | None:
    mark = cells.decimal_mark([quantity[1]]) or ("," not in quantity[1] and "point")
    number, unit = mark and cells.to_number(quantity[1], mark), quantity[2] or (key["unit"] or "").strip(" ()[]")
    if not isinstance(number, float) or not 1e-30 < number < 1e30:
        return None
    if key["step"]:
        return number * units.SECONDS[own] if (own := units.standard(unit or "s")) in units.SECONDS else None
    prefix = _PER_SECOND.fullmatch(unit or "Hz")
    return prefix and 1 / (number * {"": 1, "K": 1e3, "M": 1e6, "G": 1e9}[prefix[1].upper()])


def stated_steps(rows: Sequence[Row]) -> dict[str, float | None]:
    """The words that state a step or a rate, before its value or above it, with the step in seconds if it is one."""
    steps = {}
    for row, under in zip_longest(rows, rows[1:], fillvalue=()):
        statements = [_ASSIGNS.split(" ".join(row).strip(), maxsplit=1)]
        for column, cell in enumerate(row):
            after = [neighbour for neighbour in row[column + 1 : column + 3] if neighbour]
            # A word after the number is its unit, known or not; another number belongs to the next column.
            after = after[:1] if after and cells.is_number(after[-1]) else after
            statements += [_ASSIGNS.split(cell, maxsplit=1), [cell, " ".join(after)]]
            statements.append([cell, *under[column : column + 1]])
        for name, *value in statements:
            key = _KEY.fullmatch(name.replace("_", " ").strip(" :="))
            if key and value and (quantity := _QUANTITY.fullmatch(value[0].partition(". ")[0].strip(" ,;"))):
                steps[f"{name.strip(' :=')} {value[0]}"] = _seconds(key, quantity)
    return steps
