"""The results of finished trials, and the statistics taken from them."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
from scipy.special import betaincinv

from wli.base.arrays import Floats
from wli.experiments.cells import Result

Cells = Mapping[Any, Hashable]
Gain = Callable[[Any, Any], float]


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
    """The result of each trial, by method, cell and number.

    The engine's methods and cells are a `Method` and a `Cell`. Tables, files and charts have their labels instead.
    """

    def __init__(self, seed: int = 0, study: Any = None) -> None:
        self.seed, self.study = seed, study
        """Those of a file, whose study is the JSON of the scenario that a page saved. A `Cell` holds its own seed."""
        self._results: dict[tuple[Any, Any], dict[int, Result]] = {}
        self.by_digest: dict[tuple[Any, int], dict[str, Result]] = {}
        """Stored results of methods that have no name, by cell and number. No method owns one until it matches."""

    def add(self, task: tuple[Any, ...], results: Iterable[Result]) -> None:
        """`task` begins with the method, the cell and the number of the first result."""
        self._results.setdefault(task[:2], {}).update(enumerate(results, task[2]))

    @property
    def methods(self) -> list[Any]:
        return list(dict.fromkeys(method for method, _ in self._results))

    def cells(self, method: Hashable) -> list[Any]:
        """Where the cells are values on axes, in their order."""
        cells = (cell for name, cell in self._results if name == method)
        return sorted(cells, key=lambda cell: [np.ravel(math.inf if v is None else v).tolist() for v in cell])

    def renamed(self, pairs: Mapping[Any, tuple[Any, Any]], trials: float = math.inf) -> "Results":
        """A copy of the first `trials` of some pairs of a method and a cell, with the keys of `pairs` as names."""
        part = Results(self.seed)
        for name, pair in pairs.items():
            if kept := {number: result for number, result in self.by_number(*pair).items() if number < trials}:
                part._results[name] = kept
        return part

    def update(self, other: "Results") -> None:
        for pair, results in other._results.items():
            self._results[pair] = results | self.by_number(*pair)

    def __len__(self) -> int:
        return len(self._results)

    def by_number(self, method: Hashable, cell: Hashable) -> dict[int, Result]:
        return self._results.get((method, cell), {})

    def errors(self, method: Hashable, cell: Hashable) -> Floats:
        return np.array([result.error for _, result in sorted(self.by_number(method, cell).items())], float)

    def tally(self, method: Hashable, cell: Hashable) -> Tally:
        successes = [result.success for result in self.by_number(method, cell).values()]
        return Tally(*map(successes.count, (True, False, None)))

    def median_error(self, method: Hashable, cell: Hashable) -> float:
        """A failed solve counts as worse than any answer."""
        errors = self.errors(method, cell)
        median = float(np.median(np.where(np.isnan(errors), np.inf, errors))) if errors.size else math.nan
        return median if math.isfinite(median) else math.nan

    def gains(self, method: Hashable, baseline: Hashable, cells: Cells, gain: Gain) -> tuple[Floats, int]:
        """The mean gain on each independent draw that both methods solved, and the number of pairs.

        Cells that share their draws would count the same luck again, so `cells` gives those the same key.
        """
        by_draw = defaultdict(list)
        for cell, key in cells.items():
            ours, theirs = self.by_number(method, cell), self.by_number(baseline, cell)
            for number in ours.keys() & theirs.keys():
                if None not in (ours[number].success, theirs[number].success):
                    by_draw[key, number].append(gain(ours[number], theirs[number]))
        return np.array([np.mean(shared) for shared in by_draw.values()]), sum(map(len, by_draw.values()))

    def difference(self, method: Hashable, baseline: Hashable, cells: Cells | list[Any]) -> Difference:
        """The paired gain in the success rate, with an interval over draws. Cells in a list share all of theirs."""
        cells = dict.fromkeys(cells) if isinstance(cells, list) else cells
        gains, pairs = self.gains(method, baseline, cells, lambda ours, theirs: ours.success - theirs.success)
        wins, losses = float(gains.clip(min=0).sum()), float(-gains.clip(max=0).sum())
        return paired_difference(wins, losses, gains.size)._replace(pairs=pairs)
