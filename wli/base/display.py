"""Results in a few lines of text, and as a table in a notebook."""

import math
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from typing import Any, NamedTuple

import numpy as np

from wli.base.arrays import Floats

MOST_ROWS, MOST_NOTES, MOST_LETTERS = 8, 3, 300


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

    def _shortened(self) -> Summary:
        """The summary with no control codes, and cut to a readable length."""
        title, facts, table, notes = self._summary()
        hidden = {"rows": max(map(len, table.values()), default=0) - MOST_ROWS, "notes": len(notes) - MOST_NOTES}
        return Summary(
            _line(title),
            {label: _line(fact) for label, fact in facts.items()},
            {heading: column[:MOST_ROWS] for heading, column in table.items()},
            [
                *map(_line, notes[:MOST_NOTES]),
                *(f"… and {count} more {kind}." for kind, count in hidden.items() if count > 0),
            ],
        )

    def __repr__(self) -> str:
        title, facts, table, notes = self._shortened()
        return "\n  ".join([title, *aligned(list(facts.items())), *printed(table), *notes])

    def _repr_html_(self) -> str:
        title, facts, table, notes = self._shortened()
        body = tagged("b", [title]) + as_html(list(facts.items()), header=False) + as_html(table) + tagged("p", notes)
        # The classes keep Jupyter from setting text between dollar signs as mathematics.
        return f'<div class="tex2jax_ignore mathjax_ignore">{body}</div>'


def as_html(table: Any, header: bool = True) -> str:
    """Columns under their headings, or a list of rows."""
    import pandas as pd  # Slow to import.

    return pd.DataFrame(table).to_html(index=False, header=header, border=0) if table else ""


def printed(table: Mapping[str, Sequence[str]]) -> list[str]:
    """The lines of a table, with its headings first."""
    return aligned(list(zip(*([heading, *column] for heading, column in table.items()), strict=True)))


def tagged(tag: str, texts: Iterable[str]) -> str:
    """Each text in an HTML element of its own, letter for letter."""
    return "".join(f"<{tag}>{escape(text)}</{tag}>" for text in texts)


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["   ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def printable(text: str) -> str:
    """Text with no control codes, which a terminal would obey."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def _line(text: str) -> str:
    return printable(text[:MOST_LETTERS]) + ("…" if len(text) > MOST_LETTERS else "")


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
