"""The phase transition: K50, the curves to compare it with, and trials spent where it lies."""

import itertools
from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np

from wli.base.arrays import Floats
from wli.experiments import store
from wli.experiments.engine import Result
from wli.experiments.plan import Plan
from wli.experiments.results import Difference, Results
from wli.experiments.trials import Cell

BUNDLED = {"uniform": "phase_transition.jsonl", "thinning": "thinning_transition.jsonl"}
"""The file of the bundled sweep for each mask."""
BUNDLED_COMMANDS = {
    "uniform": (
        "wli sweep --follow --trials 50 --methods uniform mask",
        "wli sweep --follow --trials 50 --methods uniform+double mask+double",
        "wli sweep --follow --trials 50 --methods certified",
        "wli sweep --follow --trials 50 --methods certified+double",
        "wli sweep --follow --trials 50 --methods adaptive",
        "wli sweep --follow --trials 50 --methods adaptive+double",
        "wli sweep --follow --trials 50 --methods pursuit",
        "wli sweep --follow --trials 20 --methods atomic --kept 10:50:10 --tones 1:28:3",
    ),
    "thinning": (
        "wli sweep --follow --trials 50 --mask thinning --methods uniform mask",
        "wli sweep --follow --trials 50 --mask thinning --methods uniform+double mask+double",
    ),
}

PAPER_CURVES: dict[str, Callable[[Floats], Floats]] = {
    "uniform": lambda kept: kept**2 / 200 + 0.5,
    "mask": lambda kept: kept**2 / 170 + 1,
    "uniform+double": lambda kept: kept**1.5 / 21 + 0.5,
    "mask+double": lambda kept: kept**1.5 / 20 + 1,
}
"""K against M, as the paper draws them over its figure at N = 59."""

SCOUT_TRIALS = 4


@cache
def bundled(mask: str = "uniform") -> Results:
    return store.load(store.BUNDLED / BUNDLED[mask])


def counting_limit(kept: Floats, cell: Cell | None = None) -> Floats:
    """A tone is 3 real unknowns, or 4 if it decays. A sample is 2 real values, or 1 in a real record."""
    return (1 if cell and cell.real else 2) * kept / (4 if cell and cell.damping else 3)


def gain_across(results: Results, method: str, baseline: str) -> Difference:
    """The paired gain, pooled over the cells that were followed past their first trials."""
    followed = [cell for cell in results.cells(method) if len(results.numbers(method, cell)) > SCOUT_TRIALS]
    return results.difference(method, baseline, followed)


def half_success(results: Results, method: str) -> dict[int, float]:
    """K50 for each M: where a falling fit to the success rates crosses one half, if it does on the grid."""
    from scipy.optimize import isotonic_regression

    crossings = {}
    for kept, group in itertools.groupby(results.cells(method), key=lambda cell: cell.kept):
        cells = [cell for cell in group if results.tally(method, cell).solved]
        if not cells:
            continue
        tallies = [results.tally(method, cell) for cell in cells]
        rates = [tally.rate for tally in tallies]
        fit = isotonic_regression(rates, weights=[tally.solved for tally in tallies], increasing=False).x
        if fit[0] >= 0.5 > fit[-1]:
            after = int(np.argmax(fit < 0.5))
            crossings[kept] = float(
                np.interp(0.5, fit[[after, after - 1]], [cells[after].tones, cells[after - 1].tones])
            )
    return crossings


def _scouted(results: Results, method: str, cell: Cell) -> set[bool]:
    return {bool(results.by_number(method, cell).get(number, Result()).success) for number in range(SCOUT_TRIALS)}


def across_the_transition(plan: Plan, results: Results) -> Plan:
    """The plan in those cells where some method's first trials disagreed, there or with the next K.

    All its methods keep the same cells, so that they can be compared in pairs.
    """
    mixed: set[Cell] = set()
    columns = itertools.groupby(sorted(plan.cells, key=_column_order), key=lambda cell: cell._replace(tones=0))
    for cells, method in itertools.product([list(group) for _, group in columns], plan.methods):
        seen = [_scouted(results, method, cell) for cell in cells]
        mixed |= {cell for n, cell in enumerate(cells) if len(set().union(*seen[max(0, n - 1) : n + 2])) > 1}
    return replace(plan, cells=tuple(cell for cell in plan.cells if cell in mixed))


def _column_order(cell: Cell) -> tuple[str, int]:
    return repr(cell._replace(tones=0)), cell.tones
