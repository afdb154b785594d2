"""The weight designs on paired standard trials at the Hankel transition, and K50 of the bundled sweep."""

import argparse
from functools import partial

import numpy as np

from benchmarks.report import BLOCKS, pooled, share, table
from wli.base.arrays import Indices
from wli.designs.named import DESIGNS as ALL_DESIGNS
from wli.experiments import runners, store, transition
from wli.experiments.plan import Plan
from wli.experiments.results import Results
from wli.experiments.standard import PAPER_NAMES, Point
from wli.trials.method import Method
from wli.trials.trial import Signal

DESIGNS = [name for name in ALL_DESIGNS if name != "decay"]  # These trials do not decay.
CELLS = tuple(Point(59, *cell) for cell in ((20, 4), (20, 5), (30, 7), (30, 8), (40, 11), (40, 12)))
SEED = 31
"""No constant was chosen on these draws."""
BUNDLED = {"uniform": "phase_transition", "thinning": "thinning_transition"}
KEPT = (10, 20, 30, 40, 50)
DEALT = np.arange(50).reshape(-1, BLOCKS).T.ravel()
"""The numbers of the bundled trials, dealt into blocks in turn, because some cells have only the first few."""


def designs(trials: int) -> None:
    solves = {(name, cell): (Method(name), cell.cell(SEED)) for cell in CELLS for name in DESIGNS}
    plan, results = Plan(Point._fields, solves, trials), Results()
    for finished in runners.on_cores(list(plan.tasks(results, 10)), None):
        results.add(*finished)
    results = plan.by_place(results)
    wins = {name: [results.tally(name, cell).recovered for cell in CELLS] for name in DESIGNS}
    total = {name: share(np.arange(trials * len(CELLS)) < sum(counts)) for name, counts in wins.items()}
    gains = {name: results.difference(name, "uniform", {cell: cell for cell in CELLS}) for name in DESIGNS}
    table(
        (
            "Design",
            *(f"({cell.kept}, {cell.tones})" for cell in CELLS),
            f"Of {trials * len(CELLS)}",
            "Points over uniform (95%)",
        ),
        (
            (
                name,
                *wins[name],
                total[name],
                f"{100 * gain.estimate:+.1f} ({100 * gain.low:+.1f} to {100 * gain.high:+.1f})",
            )
            for name, gain in gains.items()
        ),
    )
    print(f"\nFailed solves: {sum(results.tally(*key).failed for key in solves)}")


def _half_success(results: Results, method: str, kept: int, numbers: Indices) -> float:
    """K50 from the trials with these numbers alone."""
    part = Results()
    for cell in (cell for cell in results.cells(method) if cell.kept == kept):
        chosen = [result for number, result in results.by_number(method, cell).items() if number in numbers]
        part.add((method, (kept, cell.tones), 0), chosen)
    return transition.half_success({cell: part.tally(method, cell) for cell in part.cells(method)}).get(kept, np.nan)


def bundled_transition(mask: str) -> None:
    results, kept, rows = store.bundled(BUNDLED[mask]), np.array(KEPT, float), []
    for method in results.methods:
        crossings = (pooled(partial(_half_success, results, method, m), DEALT, form=".1f") for m in KEPT)
        rows.append((method, *("at or past the last K" if "nan" in own else own for own in crossings)))
    for method, curve in transition.PAPER_CURVES.items() if mask == "uniform" else ():
        rows.append((f"paper's curve, {PAPER_NAMES[method]}", *(f"{value:.1f}" for value in curve(kept))))
    rows.append(("counting limit", *(f"{value:.1f}" for value in transition.counting_limit(kept, Signal()))))
    table((f"K50, {mask} mask", *(f"M = {m}" for m in KEPT)), rows)
    for suffix in ("", "+double"):
        cells = results.cells(f"mask{suffix}")
        followed = [cell for cell in cells if results.tally(f"mask{suffix}", cell).trials > transition.SCOUT_TRIALS]
        gain = results.difference(f"mask{suffix}", f"uniform{suffix}", {cell: cell for cell in followed})
        print(f"mask{suffix} gains {gain.estimate:+.1%} ({gain.low:+.1%} to {gain.high:+.1%}) in {gain.pairs:,} pairs")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=120, help="trials a cell; 0 prints the bundled table only")
    if trials := parser.parse_args().trials:
        designs(trials)
    for family in BUNDLED:
        bundled_transition(family)
