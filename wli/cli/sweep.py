"""`wli sweep`: paired Monte Carlo trials over a grid, resumable, on all cores or on a cluster."""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import Any

from tqdm import tqdm

from wli.base.checks import as_count
from wli.base.errors import InputError
from wli.cli.files import write_whole
from wli.experiments import runners, store, transition
from wli.experiments.methods import METHODS, PAPER_NAMES
from wli.experiments.plan import Plan, grid
from wli.experiments.results import LATER_FIELDS, Results
from wli.experiments.trials import BOUND, Cell, Task, band_of
from wli.sampling import FAMILIES

BATCH = 10
MAX_AXIS = 1000


def _whole_numbers(text: str) -> list[int]:
    """ "5" is one number; "5:20" and "5:20:3" are ranges that include both ends."""
    try:
        first, *rest = (int(part) for part in text.split(":"))
        values = range(first, (rest[0] if rest else first) + 1, *rest[1:])
    except (ValueError, TypeError):
        values = range(0)
    if not values or values[MAX_AXIS:]:
        raise argparse.ArgumentTypeError(f"{text!r} is not N, FIRST:LAST or FIRST:LAST:STEP, of 1 to {MAX_AXIS} values")
    return list(values)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Run the same command again to resume, or with more trials, cells or methods to add them."
    add = parser.add_argument
    add("--output", type=Path, default=Path("sweep.jsonl"), metavar="FILE", help="results (default: %(default)s)")
    add("--csv", type=Path, metavar="FILE", help="also write one row for each method and cell")
    add(
        "--methods",
        nargs="+",
        default=list(PAPER_NAMES),
        metavar="NAME",
        help=f"any of {', '.join((*METHODS, BOUND))} (default: the paper's four, %(default)s)",
    )
    add("--size", type=int, default=59, metavar="N", help="length of the record (default: %(default)s)")
    ranges: dict[str, Any] = {"nargs": "+", "type": _whole_numbers}
    add("--kept", metavar="M", help="samples kept: numbers, or FIRST:LAST:STEP (default: 5:55:5)", **ranges)
    add("--tones", metavar="K", help="tones, in the same form (default: 1:30)", **ranges)
    add("--snr", nargs="+", type=float, metavar="DB", help="signal-to-noise ratios (default: no noise)")
    add("--separation", nargs="+", type=float, metavar="BINS", help="distance of the first two tones, in 1/N")
    add("--min-separation", type=float, default=0.0, metavar="BINS", help="least distance of any two tones, in 1/N")
    add("--mask", default="uniform", metavar="NAME", help=f"one of {', '.join(FAMILIES)} (default: %(default)s)")
    add("--damping", type=float, default=0.0, metavar="RATE", help="decay of every tone, per sample (default: none)")
    add("--real", action="store_true", help="cosines in place of complex tones")
    add("--measure", default="signal", help="signal (default), or frequency: whether two tones are resolved")
    add("--trials", type=int, default=20, help="trials a cell (default: %(default)s; the paper has 100)")
    add(
        "--follow",
        action="store_true",
        help=f"run {transition.SCOUT_TRIALS} trials everywhere, and the rest only across the transition",
    )
    add("--seed", type=int, default=0, help="another seed gives other draws (default: %(default)s)")
    add("--jobs", type=int, help="worker processes (default: one for each core)")
    add("--scheduler", metavar="ADDRESS", help="run on this Dask cluster, whose workers have wli installed")


def _plan(arguments: argparse.Namespace) -> Plan:
    size = as_count(arguments.size, "The length N", 4, 10_000)
    kept = [m for group in arguments.kept for m in group] if arguments.kept else range(min(5, size), size + 1, 5)
    kind = {name: getattr(arguments, name) for name in LATER_FIELDS}
    band = band_of(Cell(size, 1, 1, real=arguments.real))
    most = (int(band) + 1) // 2
    if arguments.min_separation > 0:
        most = max(1, int(min(most, band / arguments.min_separation)))
    counts = range(2, 3) if arguments.measure == "frequency" else range(2 if arguments.separation else 1, most + 1)
    tones = [k for group in arguments.tones for k in group] if arguments.tones else counts
    optional = kind | {"snr_db": arguments.snr or (None,), "separations": arguments.separation or (None,)}
    return grid(arguments.methods, size, kept, tones, arguments.trials, seed=arguments.seed, **optional)


def _execute(tasks: list[Task], results: Results, arguments: argparse.Namespace, label: str) -> None:
    if not tasks:
        return
    if arguments.scheduler:
        finished = runners.on_cluster(tasks, arguments.scheduler)
    else:
        finished = runners.on_cores(tasks, arguments.jobs)
    total = sum(task.stop - task.first for task in tasks)
    with tqdm(total=total, desc=label, unit="solve", smoothing=0.02, mininterval=0.5) as bar:
        for task, errors in finished:
            store.append(arguments.output, task, errors)
            results.add(task, errors)
            bar.update(len(errors))


def run(arguments: argparse.Namespace) -> int:
    plan = _plan(arguments)
    if arguments.jobs is not None:
        as_count(arguments.jobs, "--jobs", 1, 1024)
    if arguments.csv and arguments.csv.resolve() == arguments.output.resolve():
        raise InputError("--csv and --output name the same file. Give the CSV its own name.")
    if arguments.csv and (arguments.csv.is_dir() or not arguments.csv.resolve().parent.is_dir()):
        raise InputError(f"--csv needs a file in a folder that exists, not {arguments.csv}.")
    if arguments.follow and arguments.snr:
        raise InputError("--follow looks for exact recoveries, and with --snr there are none. Leave one out.")
    results = store.open_to_resume(arguments.output, plan.seed)
    if arguments.follow:
        scouting = replace(plan, trials=min(plan.trials, transition.SCOUT_TRIALS))
        _execute(list(scouting.tasks(results, BATCH)), results, arguments, "every cell")
        edge = transition.across_the_transition(plan, results)
        _execute(list(edge.tasks(results, BATCH)), results, arguments, "transition")
    else:
        _execute(list(plan.tasks(results, BATCH)), results, arguments, "sweep")
    won = "resolved" if arguments.measure == "frequency" else "recovered to 1e-3"
    for method in (name for name in plan.methods if name != BOUND):
        recovered, missed, failed = map(sum, zip(*(results.tally(method, cell) for cell in plan.cells), strict=True))
        print(f"{method}: {recovered} {won}, {missed} not, {failed} failed solves")
    if arguments.csv:
        write_whole({arguments.csv: results.to_csv().encode()})
    return 0
