"""The phase transition: K50, the curves to compare it with, and trials spent where it lies."""

import itertools
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from wli.base.arrays import Floats
from wli.experiments.cells import Result
from wli.experiments.plan import Plan
from wli.experiments.results import Results, Tally
from wli.experiments.standard import Point
from wli.trials.trial import Signal

PAPER_CURVES: dict[str, Callable[[Floats], Floats]] = {
    "uniform": lambda kept: kept**2 / 200 + 0.5,
    "mask": lambda kept: kept**2 / 170 + 1,
    "uniform+double": lambda kept: kept**1.5 / 21 + 0.5,
    "mask+double": lambda kept: kept**1.5 / 20 + 1,
}
"""K against M, as the paper draws them over its figure at N = 59."""

SCOUT_TRIALS = 4


def counting_limit(kept: Floats, signal: Signal) -> Floats:
    """A sample is 2 real values, or 1 in a real record.

    A tone has 2 real unknowns in each channel, and along each axis a frequency and perhaps a decay.
    """
    channels, along = signal.channels if signal.kind.has_channels else 1, 2 if signal.damping else 1
    return (1 if signal.real else 2) * kept / (2 * channels + signal.kind.dimensions * along)


def half_success(tallies: Mapping[tuple[int, int], Tally]) -> dict[int, float]:
    """K50 for each M, from tallies by M and K: where a falling fit to the rates crosses one half, if it does."""
    from scipy.optimize import isotonic_regression

    crossings = {}
    for kept, group in itertools.groupby(
        sorted(cell for cell in tallies if tallies[cell].solved), lambda cell: cell[0]
    ):
        tones, rates, weights = np.transpose([(cell[1], tallies[cell].rate, tallies[cell].solved) for cell in group])
        fit = isotonic_regression(rates, weights=weights, increasing=False).x
        if fit[0] >= 0.5 > fit[-1]:
            after = int(np.argmax(fit < 0.5))
            crossings[kept] = float(np.interp(0.5, fit[[after, after - 1]], tones[[after, after - 1]]))
    return crossings


def across_the_transition(plan: Plan, results: Results) -> Plan:
    """A sweep's plan at those points where some method's first trials disagreed, there or with the next K.

    All its methods keep the same points, so that they can be compared in pairs.
    """
    columns, mixed = defaultdict(list), set()
    for label, values in sorted(plan.solves_at, key=lambda key: Point(*key[1]).tones):
        first = results.by_number(*plan.solves_at[label, values])
        seen = {bool(first.get(number, Result()).success) for number in range(SCOUT_TRIALS)}
        columns[label, Point(*values)._replace(tones=0)].append((values, seen))
    for column in columns.values():
        points, seen_at = zip(*column, strict=True)
        mixed |= {point for n, point in enumerate(points) if len(set().union(*seen_at[max(0, n - 1) : n + 2])) > 1}
    return replace(plan, solves_at={key: pair for key, pair in plan.solves_at.items() if key[1] in mixed})
