"""The errors of finished trials, and the statistics taken from them."""

import csv
import io
import itertools
import math
from collections.abc import Iterable, KeysView
from typing import NamedTuple

import numpy as np
from scipy.special import betaincinv

from wli.base.arrays import Floats
from wli.experiments.trials import Cell, Task
from wli.signals import SUCCESS_ERROR

FIRST_FIELDS = 5
"""Files of version 1 have this many of a cell's fields. The others come last, and only there may be absent."""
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
        """Among the solves that converged."""
        return self.recovered / self.solved if self.solved else math.nan


class Difference(NamedTuple):
    """The success rate of one method less another's on the same draws, with its 95% interval."""

    estimate: float
    low: float
    high: float
    pairs: int


def tally(errors: Floats, threshold: float = SUCCESS_ERROR) -> Tally:
    return Tally(int(np.sum(errors <= threshold)), int(np.sum(errors > threshold)), int(np.isnan(errors).sum()))


def rate_interval(successes: int, trials: int) -> tuple[float, float]:
    """The exact (Clopper-Pearson) 95% interval."""
    low = betaincinv(successes, trials - successes + 1, 0.025) if successes else 0.0
    high = betaincinv(successes + 1, trials - successes, 0.975) if successes < trials else 1.0
    return float(low), float(high)


def paired_difference(wins: int, losses: int, pairs: int) -> Difference:
    """Bonett and Price's (2012) interval, from the pairs in which only one of the two succeeded."""
    if not pairs:
        return Difference(math.nan, math.nan, math.nan, 0)
    won, lost = (wins + 1) / (pairs + 2), (losses + 1) / (pairs + 2)
    margin = 1.96 * math.sqrt((won + lost - (won - lost) ** 2) / (pairs + 2))
    return Difference((wins - losses) / pairs, max(-1.0, won - lost - margin), min(1.0, won - lost + margin), pairs)


class Results:
    """The relative error of each trial, by method, cell and number, for one seed."""

    def __init__(self, seed: int = 0) -> None:
        self.seed = seed
        self._errors: dict[tuple[str, Cell], dict[int, float]] = {}

    def add(self, task: Task, errors: list[float]) -> None:
        self._errors.setdefault((task.method, task.cell), {}).update(enumerate(errors, task.first))

    @property
    def methods(self) -> list[str]:
        return list(dict.fromkeys(method for method, _ in self._errors))

    def cells(self, method: str) -> list[Cell]:
        cells = (cell for name, cell in self._errors if name == method)
        return sorted(cells, key=lambda cell: [math.inf if value is None else value for value in cell])

    @property
    def failed(self) -> int:
        return sum(math.isnan(error) for errors in self._errors.values() for error in errors.values())

    def only(self, methods: Iterable[str], cells: Iterable[Cell], trials: float = math.inf) -> "Results":
        """A copy that holds the first `trials` of these methods in these cells."""
        part = Results(self.seed)
        for key in itertools.product(methods, cells):
            if errors := {number: error for number, error in self.by_number(*key).items() if number < trials}:
                part._errors[key] = errors
        return part

    def by_number(self, method: str, cell: Cell) -> dict[int, float]:
        return self._errors.get((method, cell), {})

    def numbers(self, method: str, cell: Cell) -> KeysView[int]:
        return self.by_number(method, cell).keys()

    def errors(self, method: str, cell: Cell) -> Floats:
        return np.array([error for _, error in sorted(self.by_number(method, cell).items())], float)

    def tally(self, method: str, cell: Cell) -> Tally:
        return tally(self.errors(method, cell), cell.success_error)

    def median_error(self, method: str, cell: Cell) -> float:
        """A failed solve counts as worse than any answer."""
        errors = self.errors(method, cell)
        median = float(np.median(np.where(np.isnan(errors), np.inf, errors))) if errors.size else math.nan
        return median if math.isfinite(median) else math.nan

    def difference(self, method: str, baseline: str, cells: list[Cell]) -> Difference:
        """Pooled over `cells`. Pairs in which either solve failed are left out."""
        pairs = []
        for cell in cells:
            ours, theirs, bar = self.by_number(method, cell), self.by_number(baseline, cell), cell.success_error
            pairs += [(ours[number] / bar, theirs[number] / bar) for number in ours.keys() & theirs.keys()]
        errors = np.array(pairs).reshape(-1, 2)
        first, second = (errors[~np.isnan(errors).any(axis=1)] <= 1).T
        return paired_difference(int(np.sum(first & ~second)), int(np.sum(~first & second)), first.size)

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
