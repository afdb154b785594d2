"""What the text in a cell means: a number, a missing sample, a date, or just words."""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterable, Sequence

Row = Sequence[str]
"""Cells without their outer spaces. A blank line has none."""
MISSING_WORDS = frozenset(
    spelled
    for word in (
        *("", "nan", "-nan", "+nan", "NaN", "na", "n/a", "n.a.", "<na>", "NaT", "null", "none", "missing"),
        *("-", "--", "—", "?", "."),
        *("#n/a", "#na", "#nv", "#div/0!", "#value!", "#num!", "#ref!", "#null!", "#name?"),
    )
    for spelled in (word, word.lower(), word.upper(), word.title())
)
"""In their usual letter cases, so that a whole column can be looked up as it is."""
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_DAY = rf"""
    \d{{4}}[-/.年]\d\d?[-/.月]\d\d?日? | \d\d?[-/.]\d\d?[-/.]\d{{2,4}} | \d{{4}}[-/m]\d\d? | \d\d?[-/]\d{{4}}
    | \d{{4}}[- ]?q[1-4] | \d{{8}}(?=[t\ ]\d) | \d{{4}}[- ]{_MONTH}(?:[- ]\d\d?)?
    | (?:[a-z]{{3,9}},?\ )?(?:\d\d?[- ]?{_MONTH} | {_MONTH}(?:\ \d\d?)?),?[- ]?\d{{2,4}}"""
_CLOCK = r"(?:\d+\ days?,?\ )?\d+:\d\d(?::\d\d)?(?:[.,]\d+)?(?:\ ?[ap]m)?"
_ZONE = r"(?:\ ?(?:z|utc|gmt|[a-z]{1,3}[sde]t|[+-]\d\d(?::?\d\d)?))?"
DATE = re.compile(rf"(?:{_DAY})(?:(?:t|,?\ +)(?:{_CLOCK}|\d{{2,6}}){_ZONE})?", re.IGNORECASE | re.VERBOSE)
CLOCK = re.compile(f"-?{_CLOCK}{_ZONE}", re.IGNORECASE)

_GROUPED = {
    "point": re.compile(r"[+-]?[1-9]\d{0,2}(?:[, '’]\d{3})+(?:\.\d*)?"),
    "comma": re.compile(r"[+-]?[1-9]\d{0,2}(?:[. '’]\d{3})+(?:,\d*)?"),
}
_LONGEST_DATUM = 120


def to_number(cell: str, decimal: str) -> float | complex | None:
    """The number in `cell` with a decimal "point" or "comma", or None if it holds none."""
    if len(cell) > _LONGEST_DATUM or "_" in cell or ":" in cell:
        return None
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).replace("−", "-").replace("–", "-")
    if _GROUPED[decimal].fullmatch(cell):
        cell = re.sub(r"[ '’,]" if decimal == "point" else r"[ '’.]", "", cell)
    if decimal == "comma":
        if "." in cell:
            return None
        cell = cell.replace(",", ".")
    try:
        return float(cell.lower().replace("d", "e"))  # Fortran writes 1.5D+03.
    except ValueError:
        pass
    # Python's own spelling, from MATLAB's "1 + 2i" and NumPy's "(1+-2j)". A bare "i" is a name.
    cell = re.sub(r" *([+-]) *", r"\1", cell.lower()).replace("+-", "-")
    cell = re.sub(r"\*?i(\)?)$", r"j\1", cell)
    try:
        return complex(cell) if "j" in cell and re.search(r"\d|nan", cell) else None
    except ValueError:
        return None


def is_number(cell: str) -> bool:
    return to_number(cell, "point") is not None or to_number(cell, "comma") is not None


def is_negative_of_accounts(cell: str) -> bool:
    """Whether `cell` is written like (1.5) or 1.5-."""
    return bool(re.fullmatch(r"\(\d[\d.,' ]*\)|\d[\d.,' ]*-", cell))


def is_missing(cell: str, codes: Collection[str] = ()) -> bool:
    return cell.lower() in MISSING_WORDS or cell in codes


def is_datum(cell: str) -> bool:
    """Whether `cell` holds a number, a date or a time of day."""
    if len(cell) > _LONGEST_DATUM or is_missing(cell):
        return False
    is_negative = is_negative_of_accounts(cell) and not cell.strip("()").isdecimal()  # "(1)" may number a column.
    return bool(is_number(cell) or is_negative or DATE.fullmatch(cell) or CLOCK.fullmatch(cell))


def mostly(cells: Sequence[str], test: Callable[[str], bool]) -> bool:
    return bool(cells) and 2 * sum(map(test, cells)) >= len(cells)


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The mark of the first cell that is a number with one mark only; 1,234 is a number with either."""
    for cell in cells:
        if len(marks := [mark for mark in _GROUPED if to_number(cell, mark) is not None]) == 1:
            return marks[0]
    return None
