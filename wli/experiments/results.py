"""The marks of finished trials, and the statistics taken from them."""

import csv
import io
import itertools
import math
from collections.abc import Hashable, Iterable, KeysView, Mapping
from typing import Any, NamedTuple

import numpy as np
from scipy.special import betaincinv

from wli.base.arrays import Floats
from wli.experiments.engine import Result, Task
from wli.experiments.trials import Cell

FIRST_FIELDS = 5
"""Files of version 1 have this many of a cell's fields. The later fields come last, and such files lack them."""
LATER_FIELDS = Cell._fields[FIRST_FIELDS:]
CSV_COLUMNS = (
    "method",
    "N",
    "M",
    "K",
    "snr_db",
    "separation_bins",
    "trials",
    "recovered",
    "not_recovered",
    "failed_solves",
    "median_error",
    *LATER_FIELDS,
)


class Tally(NamedTuple):
    recovered: int
    not_recovered: int
    failed: int
    """Solves that did not converge: they are neither successes nor evidence against the method."""

    @property
    def trials(self) -> int:
        return sum(self)

    @property
    def solved(self) -> int:
        return self.recovered + self.not_recovered

    @property
    def rate(self) -> float:
        """The success rate among the solves that converged."""
        return self.recovered / self.solved if self.solved else math.nan


class Difference(NamedTuple):
    """What one method gains over another on the same draws, with its 95% interval."""

    estimate: float
    low: float
    high: float
    pairs: int

    def __str__(self) -> str:
        return f"{self.estimate:+.3g} (95% interval {self.low:+.2g} to {self.high:+.2g}, from {self.pairs:,} pairs)"


def rate_interval(successes: int, trials: int) -> tuple[float, float]:
    """The exact (Clopper-Pearson) 95% interval."""
    low = betaincinv(successes, trials - successes + 1, 0.025) if successes else 0.0
    high = betaincinv(successes + 1, trials - successes, 0.975) if successes < trials else 1.0
    return float(low), float(high)


def paired_difference(wins: float, losses: float, pairs: int) -> Difference:
    """Bonett and Price's (2012) interval, from the pairs in which only one of the two succeeded."""
    if not pairs:
        return Difference(math.nan, math.nan, math.nan, 0)
    won, lost = (wins + 1) / (pairs + 2), (losses + 1) / (pairs + 2)
    margin = 1.96 * math.sqrt((won + lost - (won - lost) ** 2) / (pairs + 2))
    return Difference((wins - losses) / pairs, max(-1.0, won - lost - margin), min(1.0, won - lost + margin), pairs)


class Results:
    """The mark of each trial, by method, cell and number, for one seed."""

    def __init__(self, seed: int = 0) -> None:
        self.seed = seed
        self._marks: dict[tuple[Any, Any], dict[int, Result]] = {}
        self.by_digest: dict[tuple[Any, int], dict[str, float]] = {}
        """Stored errors of methods that have no name, by cell and number. No method owns one until it matches."""

    def add(self, task: Task, marks: list[Result]) -> None:
        self._marks.setdefault((task.method, task.cell), {}).update(enumerate(marks, task.first))

    @property
    def methods(self) -> list[Any]:
        return list(dict.fromkeys(method for method, _ in self._marks))

    def cells(self, method: Hashable) -> list[Cell]:
        cells = (cell for name, cell in self._marks if name == method)
        return sorted(cells, key=lambda cell: [math.inf if value is None else value for value in cell])

    @property
    def failed(self) -> int:
        return sum(mark.success is None for marks in self._marks.values() for mark in marks.values())

    def only(self, methods: Iterable[Hashable], cells: Iterable[Hashable], trials: float = math.inf) -> "Results":
        """A copy that holds the first `trials` of these methods in these cells."""
        return self.renamed({pair: pair for pair in itertools.product(methods, cells)}, trials)

    def renamed(self, pairs: Mapping[Any, tuple[Any, Any]], trials: float = math.inf) -> "Results":
        """A copy of some pairs of a method and a cell. The keys of `pairs` are their new names."""
        part = Results(self.seed)
        for name, pair in pairs.items():
            if marks := {number: mark for number, mark in self.by_number(*pair).items() if number < trials}:
                part._marks[name] = marks
        return part

    def update(self, other: "Results") -> None:
        self._marks |= {pair: dict(marks) for pair, marks in other._marks.items() if pair not in self._marks}

    def __len__(self) -> int:
        return len(self._marks)

    def by_number(self, method: Hashable, cell: Hashable) -> dict[int, Result]:
        return self._marks.get((method, cell), {})

    def numbers(self, method: Hashable, cell: Hashable) -> KeysView[int]:
        return self.by_number(method, cell).keys()

    def errors(self, method: Hashable, cell: Hashable) -> Floats:
        return np.array([mark.error for _, mark in sorted(self.by_number(method, cell).items())], float)

    def tally(self, method: Hashable, cell: Hashable) -> Tally:
        successes = [mark.success for mark in self.by_number(method, cell).values()]
        return Tally(*map(successes.count, (True, False, None)))

    def median_error(self, method: Hashable, cell: Hashable) -> float:
        """A failed solve counts as worse than any answer."""
        errors = self.errors(method, cell)
        median = float(np.median(np.where(np.isnan(errors), np.inf, errors))) if errors.size else math.nan
        return median if math.isfinite(median) else math.nan

    def pairs(self, method: Hashable, baseline: Hashable, cell: Hashable) -> dict[int, tuple[Result, Result]]:
        """The two methods' marks on each draw that both of them solved."""
        ours, theirs = self.by_number(method, cell), self.by_number(baseline, cell)
        both = {number: (ours[number], theirs[number]) for number in ours.keys() & theirs.keys()}
        return {number: pair for number, pair in both.items() if all(mark.success is not None for mark in pair)}

    def difference(self, method: Hashable, baseline: Hashable, cells: Iterable[Hashable]) -> Difference:
        """The paired gain in the success rate, pooled over `cells`."""
        pairs = [(a.success, b.success) for cell in cells for a, b in self.pairs(method, baseline, cell).values()]
        return paired_difference(pairs.count((True, False)), pairs.count((False, True)), len(pairs))

    def to_csv(self) -> str:
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(CSV_COLUMNS)
        for method in sorted(self.methods):
            for cell in self.cells(method):
                counts, median = self.tally(method, cell), self.median_error(method, cell)
                figures = counts.trials, *counts, "" if math.isnan(median) else f"{median:.4g}"
                writer.writerow([method, *cell[:FIRST_FIELDS], *figures, *cell[FIRST_FIELDS:]])
        return text.getvalue()
