"""Results in a few lines of text, and as a table in a notebook."""

import math
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from typing import Any, NamedTuple

import numpy as np

from wli.base.arrays import Floats

MOST_ROWS, MOST_NOTES, MOST_LETTERS = 8, 3, 300
_CELL = 'style="text-align: left"'


class Summary(NamedTuple):
    title: str
    facts: Mapping[str, str]
    table: Mapping[str, Sequence[str]] = {}
    """Columns under their headings."""
    notes: Sequence[str] = ()


class Summarised:
    """Prints as its summary. A dataclass needs `repr=False` to keep this."""

    def _summary(self) -> Summary:
        raise NotImplementedError

    def _parts(self) -> tuple[str, list[list[str]], list[list[str]], list[str]]:
        """The title, the rows of facts, the rows of the table and the notes, all cut to a readable length."""
        title, facts, table, notes = self._summary()
        rows, shown = list(zip(*table.values(), strict=True)), list(notes[:MOST_NOTES])
        shown += [f"… and {len(notes) - MOST_NOTES} more."] if len(notes) > MOST_NOTES else []
        shown = ([f"… and {len(rows) - MOST_ROWS} more rows."] if len(rows) > MOST_ROWS else []) + shown
        grid = [list(table), *rows[:MOST_ROWS]] if rows else []
        return _line(title), list(map(_lines, facts.items())), list(map(_lines, grid)), _lines(shown)

    def __repr__(self) -> str:
        title, facts, grid, notes = self._parts()
        return "\n  ".join([title, *aligned(facts), *aligned(grid), *notes])

    def _repr_html_(self) -> str:
        title, facts, grid, notes = self._parts()
        tables = [
            "".join(f"<tr>{tagged('th', row[:1], _CELL)}{tagged('td', row[1:], _CELL)}</tr>" for row in facts),
            "".join(f"<tr>{tagged('td' if number else 'th', row)}</tr>" for number, row in enumerate(grid)),
        ]
        body = tagged("b", [title]) + "".join(f"<table>{rows}</table>" for rows in tables if rows) + tagged("p", notes)
        # The classes keep Jupyter from setting text between dollar signs as mathematics.
        return f'<div class="tex2jax_ignore mathjax_ignore">{body}</div>'


def tagged(tag: str, texts: Iterable[str], attributes: str = "") -> str:
    """Each text in an HTML element of its own, letter for letter."""
    opening = f"{tag} {attributes}".strip()
    return "".join(f"<{opening}>{escape(text)}</{tag}>" for text in texts)


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["   ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def printable(text: str) -> str:
    """Text with no control codes, which a terminal would obey."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def _line(text: str) -> str:
    return printable(text[:MOST_LETTERS]) + ("…" if len(text) > MOST_LETTERS else "")


def _lines(texts: Iterable[str]) -> list[str]:
    return list(map(_line, texts))


def extent(record: Any) -> str:
    """Like "59 complex samples" or "11 × 11 real samples"."""
    kind = "complex" if record.dtype.kind == "c" else "real"
    return f"{' × '.join(f'{length:,}' for length in record.shape)} {kind} samples"


def with_errors(values: Floats, deviations: Floats) -> list[str]:
    """Like 12.4206 ± 0.0013. Each pair reaches the second digit of its deviation, and all share a power of ten."""
    largest = float(np.abs(values[np.isfinite(values)]).max(initial=0))
    finest = float(deviations[deviations > 0].min(initial=math.inf))
    finest = max(finest if finest < math.inf else 0.0, 1e-8 * largest) or 0.1
    top = math.floor(math.log10(max(largest, finest)))
    exponent = 0 if -5 < top < 7 else top

    def cell(value: float, deviation: float) -> str:
        if not math.isfinite(value):
            return "none"
        is_known = deviation < 1e6 * max(largest, finest)
        last = math.floor(math.log10(max(deviation if is_known else abs(value), finest))) - 1

        def spelled(number: float) -> str:
            digits = exponent - last
            text = f"{round(number / 10.0**exponent, digits) + 0.0:.{max(digits, 0)}f}"
            return f"{text}e{exponent}" if exponent else text

        return f"{spelled(value)} ± {spelled(max(deviation, 10.0**last * (deviation > 0))) if is_known else 'unknown'}"

    return list(map(cell, values.tolist(), deviations.tolist()))
