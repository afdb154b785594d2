"""Accuracy of `wli.recover` on measured records.

Run as `python -m benchmarks.recover_measured [--data FOLDER] [--trials N]`. Hold-out variants 0 to 2
and mask seeds below 2,000 are kept for tuning.
"""

import argparse
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import wli
from benchmarks import recover_records as records
from benchmarks.recover_table import Row, print_table
from wli import sampling
from wli.arrays import Array
from wli.lines import greedy_pursuit

PURSUIT_ORDERS = (8, 12, 20)
FIRST_VARIANT = 13
FIRST_SEED = 2000


def _errors(cell: records.Cell) -> list[float]:
    """Ours, then that of damped pursuit at each order."""
    rivals = [greedy_pursuit(cell.samples, max_lines=order, damped=True).signal for order in PURSUIT_ORDERS]
    return [cell.error(signal) for signal in (wli.recover(cell.samples).signal, *rivals)]


def _against_pursuit(what: str, errors: Array) -> Row:
    """`errors` is indexed by variant, cell and method. Pursuit gets its best order for each record."""
    logs = np.log(errors).reshape(len(errors), 4, 2, -1).mean(axis=(0, 2))
    ratio = float(np.exp(np.mean(logs[:, 0] - logs[:, 1:].min(axis=1))))
    return Row(f"Geometric mean over greedy pursuit, {what}", "0.9 at most", f"{ratio:.2f}", ratio <= 0.9)


def hold_out(folder: Path, trials: int) -> Iterator[Row]:
    reference = []
    for cell, best in zip(records.cells(folder), records.BEST_PROTOTYPE, strict=True):
        reference.append(errors := _errors(cell))
        measured = f"{errors[0]:.3f} (pursuit {min(errors[1:]):.3f})"
        yield Row(
            f"Hold-out error, {cell.record}, {cell.mask}",
            f"{1.25 * best:.3f} at most",
            measured,
            errors[0] <= 1.25 * best,
        )
    yield _against_pursuit("these eight cells", np.array([reference]))
    variants = range(FIRST_VARIANT, FIRST_VARIANT + -(-trials // 8))
    others = np.array([[_errors(cell) for cell in records.cells(folder, variant)] for variant in variants])
    yield _against_pursuit(f"{8 * len(variants)} other windows and masks", others)


def _misses(lines: wli.Lines, periods: list[float], strongest: int) -> Array:
    """The relative distance from each period to the nearest of the strongest lines."""
    return np.abs(np.outer(periods, lines.frequency[:strongest]) - 1).min(axis=1, initial=1.0)


def _thinned(record: Array, seed: int) -> Array:
    return sampling.hide(record, sampling.uniform(record.size, round(0.3 * record.size), FIRST_SEED + seed))


def known_lines(folder: Path, trials: int) -> Iterator[Row]:
    names, periods = list(records.TIDAL_PERIODS), list(records.TIDAL_PERIODS.values())
    hourly = records.seattle(folder)[::10][:720]
    misses = np.array([_misses(wli.recover(_thinned(hourly, seed)).lines, periods, 10) for seed in range(trials)])
    for name, miss in zip(names, misses.T, strict=True):
        limit = 0.01 if name == "N2" else 0.0025
        measured = (
            f"median {np.median(miss):.3%}, worst {miss.max():.2%}; within in {np.sum(miss <= limit)} of {trials}"
        )
        yield Row(f"Seattle, 70% hidden, {name}", f"within {limit:.2%}", measured, miss.max() <= limit)

    pole = records.pole(folder)[::4]
    misses = np.array(
        [_misses(wli.recover(_thinned(pole, seed), dt=40).lines, [433, 365.25], 3) for seed in range(trials)]
    )
    found = int(np.sum(misses.max(axis=1) <= 0.01))
    yield Row(
        "Polar motion, 70% hidden: Chandler and annual lines within 1%",
        "most masks",
        f"{found} of {trials}",
        found > trials / 2,
    )

    year = wli.recover(records.sea_level(folder))
    worst, filled = _misses(year.lines, periods, 10).max(), bool(np.isfinite(year.signal).all())
    measured = f"{'filled' if filled else 'not filled'}; worst frequency off by {worst:.4%}"
    yield Row("A year of sea level: five constituents", "filled; found", measured, filled and worst <= 0.0025)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, parents=[records.DATA_OPTION])
    parser.add_argument("--trials", type=int, default=50)
    options = parser.parse_known_args()[0]
    if records.available(options.data):
        print_table(row for section in (hold_out, known_lines) for row in section(options.data, options.trials))


if __name__ == "__main__":
    main()
