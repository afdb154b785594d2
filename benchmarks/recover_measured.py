"""Accuracy of `wli.recover` on measured records, beside the Wiener, MIAA and Janssen fillers.

Run as `python -m benchmarks.recover_measured [--data FOLDER] [--trials N]`. The windows that `SHIFTS` leaves
out, and mask seeds below 2,000, are kept for tuning.
"""

import argparse
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from joblib import Parallel, delayed

import wli
from benchmarks import recover_records as records
from benchmarks.report import BLOCKS, geometric_mean, pooled, ratio_of_means, table, timed
from benchmarks.rivals import janssen, miaa, wiener
from wli import sampling
from wli.base.arrays import Array
from wli.base.threads import single_threaded

FIRST_SEED, SHIFTS = 24_000, (2, 4, 6, 8, 9)
Row = tuple[Any, ...]


def _covered(cell: records.Cell, found: wli.Recovery) -> float:
    return float(np.mean((np.abs(found.signal - cell.truth) <= 1.96 * found.signal_std)[cell.hidden]))


def _scores(cell: records.Cell) -> list[float]:
    found = wli.recover(cell.samples)
    return [*map(cell.error, (found.signal, wiener(cell.samples), miaa(cell.samples))), _covered(cell, found)]


def hold_out(folder: Path | None, trials: int) -> Iterator[Row]:
    """A cell is a record, a window and a kind of mask. Its error is the median over masks drawn for it alone."""
    draws = [(FIRST_SEED + trials * shift + trial, shift) for shift in SHIFTS for trial in range(trials)]
    cells = [list(records.cells(folder, *draw)) for draw in draws]
    scores = Parallel(-1)(delayed(_scores)(cell) for row in cells for cell in row)
    scores = np.reshape(scores, (len(SHIFTS), trials, -1, len(records.MASKS), 4))
    medians, covered = np.median(scores[..., :3], axis=1), scores[..., 3].mean(axis=(0, 1))
    ratios = medians[..., 0] / medians[..., 1:].min(axis=-1)
    for number, cell in enumerate(cells[0][:: len(records.MASKS)]):
        by_mask = zip(ratios[:, number].T, covered[number], strict=True)
        texts = (f"{pooled(geometric_mean, own)}; {own.max():.2f}; {share:.0%}" for own, share in by_mask)
        yield cell.record, *texts
    worst = np.max(scores[..., 0] / scores[..., 1:3].min(axis=-1))
    yield "All", pooled(geometric_mean, ratios), f"worst mask {worst:.2f}", f"{covered.mean():.0%}"


def guitar(trials: int) -> Iterator[Row]:
    for milliseconds in (5, 20, 50):
        cells, seconds, squares, covered = (
            [records.guitar(milliseconds, FIRST_SEED + n) for n in range(trials)],
            [],
            [],
            [],
        )
        for cell in cells:
            (ours, found), (theirs, filled) = timed(wli.recover, cell.samples), timed(janssen, cell.samples)
            errors = (np.array([found.signal, filled, 0 * filled]) - cell.truth)[:, cell.hidden]
            squares.append(np.sum(errors.reshape(3, 10, -1) ** 2, axis=2))
            seconds.append([ours, theirs])
            covered.append(_covered(cell, found))
        ours, theirs, silence = np.sqrt(np.concatenate(squares, axis=1))
        yield (
            f"{milliseconds} ms",
            f"{np.median(ours / silence):.3f} / {np.median(theirs / silence):.3f}",
            pooled(lambda own, other: np.linalg.norm(own) / np.linalg.norm(other), ours, theirs),
            pooled(geometric_mean, ours / theirs),
            f"{np.max(ours / theirs):.2f}",
            pooled(ratio_of_means, *np.transpose(seconds), form=".1f"),
            f"{np.mean(covered):.0%}",
        )


def _misses(lines: wli.Lines, periods: list[float], strongest: int) -> Array:
    """The relative distance from each period to the nearest of the strongest lines."""
    return np.abs(np.outer(periods, lines.frequency[:strongest]) - 1).min(axis=1, initial=1.0)


def _thinned(record: Array, seed: int) -> Array:
    return sampling.hide(record, sampling.uniform(record.size, round(0.3 * record.size), FIRST_SEED + seed))


def known_lines(folder: Path, trials: int) -> Iterator[Row]:
    """With 70% of the samples hidden, except in the year of sea level."""
    periods = list(records.TIDAL_PERIODS.values())
    hourly, pole = records.seattle(folder)[::10][:720], records.pole()[::4]
    tides = [_misses(wli.recover(_thinned(hourly, seed)).lines, periods, 10) for seed in range(trials)]
    wobbles = [_misses(wli.recover(_thinned(pole, seed), dt=40).lines, [433, 365.25], 3) for seed in range(trials)]
    names = [*(f"Seattle, {name}" for name in records.TIDAL_PERIODS), "Pole, Chandler", "Pole, annual"]
    for name, miss in zip(names, np.hstack([tides, wobbles]).T, strict=True):
        yield name, pooled(np.median, miss, form=".3%"), f"{miss.max():.2%}"
    year = _misses(wli.recover(records.sea_level(folder)).lines, periods, 10)
    yield "A year of sea level, five tides", f"{np.median(year):.3%}", f"{year.max():.2%}"


def spike_screen(folder: Path | None) -> Iterator[Row]:
    """What the default search for spikes costs on records that have none, beside `outliers=False`."""
    ratios = []
    for number in range(BLOCKS):
        cells = [*records.cells(folder, 3_900 + number, 1 + number), records.guitar(20, 3_900 + number)]
        runs = [[timed(wli.recover, cell.samples, outliers=own) for own in (None, False)] for cell in cells]
        errors = [cell.error(a[1].signal) / cell.error(b[1].signal) for cell, (a, b) in zip(cells, runs, strict=True)]
        ratios.append([errors, [a[0] / b[0] for a, b in runs]])
    for name, own in zip(("Error", "Time"), np.swapaxes(ratios, 0, 1), strict=True):
        yield name, pooled(geometric_mean, own, form=".3f"), f"{own.max():.2f}"


@single_threaded()
def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, parents=[records.DATA_OPTION])
    parser.add_argument("--trials", type=int, default=10, help="masks for each hold-out cell")
    options = parser.parse_known_args()[0]
    header = "Gaps", "Median gap: ours / Janssen", "Ratio: pooled", "Geometric mean", "Worst gap", "Time", "In the band"
    table(header, guitar(BLOCKS))
    header = "Over the better rival: mean; worst window; in the band", *records.MASKS
    table(header, hold_out(options.data, options.trials))
    table(("The search for spikes", "Over none", "Worst"), spike_screen(options.data))
    if records.available(options.data):
        table(("Line", "Error in frequency: median", "Worst"), known_lines(options.data, 5 * options.trials))


if __name__ == "__main__":
    main()
