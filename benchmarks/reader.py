"""The time of `wli.read` on long text tables, beside `pandas.read_csv` on the same file, in turns.

Run as `python -m benchmarks.reader`.
"""

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import wli
from benchmarks.report import BLOCKS, pooled, ratio_of_means, table, timed

ROWS = 500_000


def _tables() -> Iterator[tuple[str, pd.DataFrame, dict[str, Any], dict[str, Any]]]:
    """Each with the options that write it, and those that pandas needs to read it."""
    rng = np.random.default_rng(0)
    values = np.where(rng.random(ROWS) < 0.1, np.nan, rng.standard_normal(ROWS))
    numbers = pd.DataFrame({"time": np.arange(ROWS) / 1000, "level": values})
    dated = numbers.assign(time=pd.date_range("2020-01-01", periods=ROWS, freq="min"))
    european = {"sep": ";", "decimal": ","}
    yield "Times and values, every digit", numbers, {}, {}
    yield "The same to five decimals", numbers.round(5), {}, {}
    yield "Semicolons and decimal commas", numbers.round(5), european, european
    yield "Spaces", numbers.round(5), {"sep": " ", "na_rep": "NaN"}, {"sep": r"\s+"}
    yield "Eight columns of values", numbers.assign(**dict.fromkeys("abcdefg", values)).round(5), {}, {}
    yield "ISO dates", dated.round({"level": 5}), {}, {"parse_dates": ["time"]}
    day_first = {"date_format": "%d/%m/%Y %H:%M"}
    yield "Dates day first", dated.round({"level": 5}), day_first, day_first | {"parse_dates": ["time"]}


def _rows(path: Path) -> Iterator[tuple[str, ...]]:
    for name, frame, writing, reading in _tables():
        frame.to_csv(path, index=False, **writing)
        readers = partial(wli.read, path, values="level"), partial(pd.read_csv, path, **reading)
        ours, theirs = np.transpose([[timed(read)[0] for read in readers] for _ in range(2 * BLOCKS)])
        yield name, f"{ours.mean():.2f} s", pooled(ratio_of_means, ours, theirs, form=".1f")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        table((f"{ROWS:,} rows", "`wli.read`", "Over `pandas.read_csv`"), _rows(Path(folder) / "table.csv"))


if __name__ == "__main__":
    main()
