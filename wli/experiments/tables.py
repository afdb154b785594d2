"""A sweep's results as a pandas table, and back."""

import math
from typing import TYPE_CHECKING, Any

from scipy.special import stdtrit

from wli.base.checks import as_choice
from wli.base.errors import InputError
from wli.experiments.cells import Result
from wli.experiments.plan import Plan
from wli.experiments.results import Difference, Results
from wli.experiments.standard import Point, size_from

if TYPE_CHECKING:
    import pandas as pd

COLUMNS = ("method", *Point._fields, "seed", "trial", "error", "success")
_LATER = {name: Point._field_defaults[name] for name in Point._fields[Point._fields.index("spoilt") :]}
"""A table that an earlier release made lacks some of these."""
LEAST_ERROR = 1e-8
"""Smaller errors tell only where the solver stopped."""


def table_of(plan: Plan, results: Results, seed: int) -> "pd.DataFrame":
    import pandas as pd  # Slow to import.

    placed = plan.by_place(results)
    rows = [
        (label, *point, seed, number, result.error, result.success, result.seconds)
        for label in dict.fromkeys(label for label, _ in plan.solves_at)
        for point in plan.levels
        for number, result in sorted(placed.by_number(label, point).items())
    ]
    return pd.DataFrame(rows, columns=[*COLUMNS, "seconds"]).astype(
        {"snr": float, "separation": float, "success": "boolean"}
    )


def results_of(table: Any) -> Results:
    """The labels become the methods. Tables of several seeds may be joined, so the draws are numbered afresh."""
    if missing := [name for name in COLUMNS if name not in (*getattr(table, "columns", ()), *_LATER)]:
        raise InputError(f"This needs a table from wli.sweep with all its columns, and {missing[0]!r} is not there.")
    if not len(table):
        raise InputError("The table has no rows.")
    table = table.assign(**{name: table.get(name, default) for name, default in _LATER.items()})
    if table.duplicated(list(COLUMNS[:-2])).any():
        raise InputError("The table holds one trial of one method twice. Give each method its own label.")
    results, columns = Results(), table[list(COLUMNS)]
    numbers = table.groupby(["seed", "trial"]).ngroup()
    rows = columns.astype(object).where(columns.notna(), None).itertuples(index=False)
    for number, (label, size, *cell, _, _, error, success) in zip(numbers, rows, strict=True):
        result = Result() if error is None or success is None else Result(error, bool(success))
        results.add((str(label), Point(size_from(size), *cell), number), [result])
    return results


def _decibels(ours: Result, theirs: Result) -> float:
    return 20 * math.log10(max(theirs.error, LEAST_ERROR) / max(ours.error, LEAST_ERROR))


def paired_gain(table: "pd.DataFrame", method: str, baseline: str, *, of: str = "success") -> Difference:
    """How much better `method` did than `baseline` on the same draws, over all the cells of a sweep's table.

    The gain in success is (wins − losses) / pairs, where a win is a draw on which only `method` succeeded.
    The gain in error is the mean of 20·log₁₀(baseline's error / method's error), in decibels.

    Parameters
    ----------
    table
        From `wli.sweep`. Select rows first to get the gain in some of its cells.
    method, baseline
        Two labels of its `method` column.
    of
        "success", or "error", which is the one to use in noise. Errors below 1e-8 count as equal.

    Returns
    -------
    estimate, low, high : float
        The gain and its 95% interval. Cells that differ only in noise, mask or the like share their draws, and
        the interval counts such a draw once.
    pairs : int
        The number of pairs. Those in which either solve failed are left out.

    References
    ----------
    The interval for successes is Bonett and Price's (2012), and that for errors is Student's.

    Examples
    --------
    >>> table = wli.sweep(["uniform", "adaptive"], size=21, kept=10, tones=3, trials=10, jobs=1, progress=False)
    >>> print(wli.paired_gain(table, "adaptive", "uniform"))
    +0.7 (95% interval +0.22 to +0.95, from 10 pairs)
    """
    results, of = results_of(table), as_choice(of, "`of`", ("success", "error"))
    method, baseline = (as_choice(str(label), "The method", results.methods) for label in (method, baseline))
    cells = {cell: (cell.size, cell.kept, cell.tones) for cell in results.cells(method)}
    if of == "success":
        return results.difference(method, baseline, cells)
    gains, pairs = results.gains(method, baseline, cells, _decibels)
    if not pairs:
        return Difference(math.nan, math.nan, math.nan, 0)
    mean, count = float(gains.mean()), gains.size
    margin = float(stdtrit(count - 1, 0.975) * gains.std(ddof=1)) / math.sqrt(count) if count > 1 else math.inf
    return Difference(mean, mean - margin, mean + margin, pairs)
