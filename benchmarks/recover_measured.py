"""Accuracy of `wli.recover` on measured records, beside the Wiener, MIAA and Janssen fillers.

Run as `python -m benchmarks.recover_measured [--data FOLDER] [--trials N]`. The shifted windows and mask seeds below
2,000 are kept for tuning.
"""

import argparse
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from joblib import Parallel, delayed

import wli
from benchmarks import recover_records as records
from benchmarks.report import table, timed
from benchmarks.rivals import janssen, miaa, wiener
from wli import sampling
from wli.base.arrays import Array
from wli.base.threads import single_threaded

FIRST_SEED = 3000
Row = tuple[Any, ...]


def _geometric_mean(values: Any) -> float:
    return float(np.exp(np.mean(np.log(values))))


def _covered(cell: records.Cell, found: wli.Recovery) -> float:
    return float(np.mean((np.abs(found.signal - cell.truth) <= 1.96 * found.signal_std)[cell.hidden]))


def _scores(cell: records.Cell) -> list[float]:
    found = wli.recover(cell.samples)
    return [*map(cell.error, (found.signal, wiener(cell.samples), miaa(cell.samples))), _covered(cell, found)]


def hold_out(folder: Path | None, trials: int) -> Iterator[Row]:
    """Each error is the median over the masks."""
    cells = [list(records.cells(folder, FIRST_SEED + seed)) for seed in range(trials)]
    scores = np.reshape(Parallel(-1)(delayed(_scores)(cell) for row in cells for cell in row), (trials, -1, 4))
    medians, covered = np.median(scores[..., :3], axis=0), scores[..., 3].mean(axis=0)
    ratios = medians[:, 0] / medians[:, 1:].min(axis=1)
    worst = np.max(scores[..., 0] / scores[..., 1:3].min(axis=2), axis=0)
    for first in range(0, len(ratios), len(records.MASKS)):
        columns = zip((*medians.T, ratios, worst, covered), (".3f", ".3f", ".3f", ".2f", ".2f", ".0%"), strict=True)
        some = slice(first, first + len(records.MASKS))
        yield cells[0][first].record, *(" / ".join(format(x, style) for x in column[some]) for column, style in columns)
    yield (
        "All",
        "",
        "",
        "",
        f"geometric mean {_geometric_mean(ratios):.2f}",
        f"{worst.max():.2f}",
        f"{covered.mean():.0%}",
    )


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
            f"{np.linalg.norm(ours) / np.linalg.norm(theirs):.2f}",
            f"{_geometric_mean(ours / theirs):.2f}",
            f"{np.max(ours / theirs):.2f}",
            f"{np.divide(*np.sum(seconds, axis=0)):.2f}",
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
        yield name, f"{np.median(miss):.3%}", f"{miss.max():.2%}"
    year = _misses(wli.recover(records.sea_level(folder)).lines, periods, 10)
    yield "A year of sea level, five tides", f"{np.median(year):.3%}", f"{year.max():.2%}"


@single_threaded()
def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, parents=[records.DATA_OPTION])
    parser.add_argument("--trials", type=int, default=10, help="masks for each hold-out cell")
    options = parser.parse_known_args()[0]
    header = "Gaps", "Median gap: ours / Janssen", "Ratio: pooled", "Geometric mean", "Worst gap", "Time", "In the band"
    table(header, guitar(-(-options.trials // 3)))
    header = "Record", "`recover`", "Wiener", "MIAA", "Over the better", "Worst mask", "In the band"
    table(header, hold_out(options.data, options.trials))
    if records.available(options.data):
        table(("Line", "Error in frequency: median", "Worst"), known_lines(options.data, 5 * options.trials))


if __name__ == "__main__":
    main()
