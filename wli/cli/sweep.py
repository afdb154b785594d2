"""`wli sweep`: `wli.sweep` from the command line, with its results in a file."""

import argparse
import inspect
from pathlib import Path
from typing import Any

from wli.base.errors import InputError
from wli.cli.files import require_replaceable, write_whole
from wli.designs.choice import LAYOUTS
from wli.experiments import store, transition
from wli.experiments.standard import OUTLIERS, PAPER_NAMES, named_masks, named_methods, size_from
from wli.experiments.sweeps import MAX_AXIS, sweep
from wli.trials.rivals import BOUND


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
        help=f"any of {', '.join(name for name in named_methods() if OUTLIERS not in name)}. After a design or "
        f"recover, {OUTLIERS} lets it reject samples (default: the paper's four, %(default)s)",
    )
    add(
        "--size", nargs="+", type=size_from, metavar="N", help="lengths of the record, or shapes as 11x11 (default: 59)"
    )
    add("--layout", choices=LAYOUTS, help="what a shape is: a plane (default), or channels and their length")
    add("--strength", nargs="+", type=float, default=1.0, metavar="POWER", help="of the weights, 0 to 2 (default: 1)")
    ranges: dict[str, Any] = {"nargs": "+", "type": _whole_numbers}
    add("--kept", metavar="M", help="samples kept: numbers, or FIRST:LAST:STEP (default: 5:55:5)", **ranges)
    add("--tones", metavar="K", help="tones, in the same form (default: 1:30)", **ranges)
    add("--spoilt", default=[[0]], metavar="S", help="samples spoilt, likewise (default: 0)", **ranges)
    add("--snr", nargs="+", type=float, metavar="DB", help="signal-to-noise ratios (default: no noise)")
    add("--separation", nargs="+", type=float, metavar="BINS", help="distance of the first two tones, in 1/N")
    add("--min-separation", type=float, default=0.0, metavar="BINS", help="least distance of any two tones, in 1/N")
    add(
        "--mask",
        nargs="+",
        default="uniform",
        metavar="NAME",
        help=f"any of {', '.join(named_masks())} (default: uniform)",
    )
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


def run(arguments: argparse.Namespace) -> int:
    if arguments.csv and arguments.csv.resolve() == arguments.output.resolve():
        raise InputError("--csv and --output name the same file. Give the CSV its own name.")
    if arguments.csv and (arguments.csv.is_dir() or not arguments.csv.resolve().parent.is_dir()):
        raise InputError(f"--csv needs a file in a folder that exists, not {arguments.csv}.")
    if arguments.csv:
        require_replaceable(arguments.csv)
    options = {name: value for name, value in vars(arguments).items() if name in inspect.signature(sweep).parameters}
    options |= {name: sorted(set().union(*ranges)) for name in ("kept", "tones", "spoilt") if (ranges := options[name])}
    table, won = sweep(**options), "resolved" if arguments.measure == "frequency" else "recovered to 1e-3"
    for method, success in table[table["method"] != BOUND].groupby("method", sort=False)["success"]:
        print(f"{method}: {success.sum()} {won}, {(~success).sum()} not, {success.isna().sum()} failed solves")
    if arguments.csv:
        write_whole({arguments.csv: store.to_csv(store.load(arguments.output)).encode()})
    return 0
