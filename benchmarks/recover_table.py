"""The Markdown table that the `recover` benchmarks print, a row at a time."""

from collections.abc import Iterable
from typing import NamedTuple


class Row(NamedTuple):
    what: str
    target: str
    measured: str
    met: bool | None
    """None for a figure that has no target."""


def print_table(rows: Iterable[Row]) -> None:
    print("| What | Target | Measured | Met |\n|---|---|---|---|")
    for row in rows:
        met = "" if row.met is None else "yes" if row.met else "no"
        print(f"| {row.what} | {row.target} | {row.measured} | {met} |", flush=True)
