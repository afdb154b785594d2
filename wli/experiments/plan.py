"""What a sweep or a scan is to run, and which of it is still to do."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from wli.base.checks import as_choice, as_count
from wli.base.errors import InputError
from wli.experiments.engine import Task
from wli.experiments.methods import METHODS
from wli.experiments.results import Results
from wli.experiments.trials import BOUND, Cell, checked
from wli.experiments.variants import Variant
from wli.solvers import atomic

MAX_SIZE = 256
MAX_SOLVES = 5_000_000


class Schedule:
    """So many `trials` of each pair of a method and an `engine.Condition`."""

    trials: int
    seed: int

    @property
    def pairs(self) -> Sequence[tuple[Any, Any]]:
        raise NotImplementedError

    @property
    def solves(self) -> int:
        return len(self.pairs) * self.trials

    def done(self, results: Results) -> int:
        return sum(sum(number < self.trials for number in results.numbers(*pair)) for pair in self.pairs)

    def tasks(self, results: Results, batch: int) -> Iterator[Task]:
        """Runs of at most `batch` missing trials. Every pair gets its first run before any gets its second."""
        for first, (method, cell) in itertools.product(range(0, self.trials, batch), self.pairs):
            have = results.numbers(method, cell)
            if missing := [n for n in range(first, min(first + batch, self.trials)) if n not in have]:
                yield Task(method, cell, self.seed, missing[0], missing[-1] + 1)


@dataclass(frozen=True)
class Plan(Schedule):
    """Every method in every cell."""

    methods: tuple[Any, ...]
    cells: tuple[Cell, ...]
    trials: int
    seed: int = 0

    @property
    def pairs(self) -> list[tuple[Any, Cell]]:
        return [(method, cell) for cell in self.cells for method in self.methods]


def require_solves(solves: int) -> None:
    if not 0 < solves <= MAX_SOLVES:
        raise InputError(f"A sweep takes from 1 to {MAX_SOLVES:,} solves, not {solves:,}. Change the methods or grid.")


def grid(
    methods: Sequence[str | Variant],
    size: int,
    kept: Sequence[int],
    counts: Sequence[int],
    trials: int,
    *,
    seed: int = 0,
    snr_db: Sequence[float | None] = (None,),
    separations: Sequence[float | None] = (None,),
    **kind: Any,
) -> Plan:
    """A checked plan over every combination. `kind` holds the further fields of its cells."""
    methods = tuple(dict.fromkeys(methods))
    size = as_count(size, "The length N", 4, atomic.MAX_SAMPLES if "atomic" in methods else MAX_SIZE)
    for method in methods:
        if isinstance(method, Variant):
            method.require_size(size)
        else:
            as_choice(method, "A method", (*METHODS, BOUND))
    trials = as_count(trials, "The number of trials", 1)
    require_solves(len(methods) * len(kept) * len(counts) * len(snr_db) * len(separations) * trials)
    axes = itertools.product(kept, counts, snr_db, separations)
    cells = tuple(dict.fromkeys(checked(Cell(size, *values)._replace(**kind)) for values in axes))
    return Plan(methods, cells, trials, as_count(seed, "The seed", 0))
