"""Tables of numbers as text that people type or paste."""

import re
from collections.abc import Mapping
from typing import Any

from wli.base.display import aligned
from wli.base.errors import InputError, quoted
from wli.base.parameters import Parameter, parsed

Rows = list[dict[str, Any]]
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,3})?", re.IGNORECASE | re.ASCII)


def as_text(rows: Rows) -> str:
    cells = [[str(value).removesuffix(".0") for value in row.values()] for row in rows]
    return "\n".join(aligned(cells))


def _words(line: str, has_decimals: bool) -> list[str]:
    """A comma between digits is a decimal mark, unless it cannot be one and the line has no other separator."""
    words = re.split(r",?[\s;][\s;]*", line.replace("−", "-").strip().rstrip(",;"))
    is_list = len(words) == 1 and (line.count(",") > 1 or "." in line or not has_decimals)
    return words[0].split(",") if is_list else words


def _number(word: str, column: Parameter, where: str) -> Any:
    name = f"{where}, “{column.label}”"
    if re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", word):
        raise InputError(
            f"{name} is {word}, whose comma may mark decimals or thousands. Write it with a point or none."
        )
    if not _NUMBER.fullmatch(text := word.replace(",", ".")):
        raise InputError(f"{name} must be a number, not {quoted(word)}.")
    return parsed(column, int(value) if (value := float(text)).is_integer() else value, name)


def rows_in(text: str, columns: Mapping[str, Parameter]) -> Rows:
    """A row for each line that is not blank. The columns that a line leaves out at its end get their defaults."""
    rows, has_decimals = [], isinstance(next(iter(columns.values())).default, float)
    for number, line in enumerate(text.splitlines(), 1):
        if len(words := _words(line, has_decimals)) > len(columns):
            raise InputError(f"Line {number} has {len(words)} numbers, and there are {len(columns)} columns.")
        if any(words):
            given = zip(columns.items(), words, strict=False)
            row = {name: _number(word, column, f"On line {number}") for (name, column), word in given}
            rows.append({name: column.default for name, column in columns.items()} | row)
    return rows


def positions_in(text: str, parameter: Parameter) -> tuple[int, ...]:
    words = text.replace(",", " ").split()
    for word in words:
        if not re.fullmatch("[0-9]{1,9}", word) or int(word) > parameter.limits[1]:
            raise InputError(f"{word[:20]!r} is not a position. Use whole numbers below N, between spaces or commas.")
    return tuple(sorted(set(map(int, words))))
