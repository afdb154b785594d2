"""The measured records and the hold-out masks that the `recover` benchmarks share."""

import argparse
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from wli.arrays import Array, Mask

DEFAULT_FOLDER = Path(__file__).resolve().parents[2] / "shared" / "data"
DATA_OPTION = argparse.ArgumentParser(add_help=False)
DATA_OPTION.add_argument("--data", type=Path, default=DEFAULT_FOLDER, help="folder of the measured records")
TIDAL_PERIODS = {"M2": 12.4206, "S2": 12.0, "N2": 12.6583, "K1": 23.9345, "O1": 25.8193}
"""Hours."""
BEST_PROTOTYPE = (0.053, 0.149, 0.077, 0.143, 0.111, 0.220, 0.053, 0.123)
"""The lowest error that any of several earlier methods reached on each reference cell."""


def _columns(path: Path, *columns: int) -> Array:
    return np.genfromtxt(path, delimiter=",", skip_header=1, usecols=columns, unpack=True)


def seattle(folder: Path) -> Array:
    """Water level in metres, every 6 minutes."""
    return _columns(folder / "noaa_seattle_201501.csv", 1)


def co2(folder: Path) -> Array:
    """Parts per million, weekly."""
    return _columns(folder / "co2.csv", 1)


def pole(folder: Path) -> Array:
    """x − iy in arcseconds, every 10 days."""
    x, y = _columns(folder / "polar_motion_10d.csv", 1, 2)
    return x - 1j * y


def decay(folder: Path) -> Array:
    """A proton MR decay, every 0.256 ms."""
    real, imaginary = _columns(folder / "mrs_1h_fid.csv", 0, 1)
    return real + 1j * imaginary


def sea_level(folder: Path) -> Array:
    """A year of hourly sea level in metres, with the values flagged as bad missing."""
    level, flag = np.loadtxt(folder / "can1998.dtf", usecols=(5, 6), unpack=True)
    return np.where(flag == 2, np.nan, level)


class Cell(NamedTuple):
    record: str
    mask: str
    truth: Array
    kept: Mask

    @property
    def samples(self) -> Array:
        return np.where(self.kept, self.truth, np.nan)

    def error(self, signal: Array) -> float:
        """Over the hidden samples, relative to filling them with the mean (with 0 for the decay)."""
        centre = 0 if self.record == "MR decay" else np.nanmean(self.samples)
        hidden = ~self.kept & ~np.isnan(self.truth)
        return float(np.linalg.norm((signal - self.truth)[hidden]) / np.linalg.norm(self.truth[hidden] - centre))


def cells(folder: Path, variant: int = 0) -> Iterator[Cell]:
    """Eight hold-out cells. Variant 0 is the reference; the others move the window and the masks."""
    weekly, shift = co2(folder), variant % 10
    windows = {
        "Seattle": seattle(folder)[shift::10][: 720 - 20 * shift],
        "CO₂": weekly[: weekly.size - 140 * shift][-520:],
        "Pole": pole(folder)[30 * shift + variant % 3 :: 3],
        "MR decay": decay(folder)[2 * shift :][: 512 + 20 * shift],
    }
    for name, truth in windows.items():
        rng, positions = np.random.default_rng(variant), np.arange(truth.size)
        yield Cell(name, "random", truth, (rng.random(truth.size) < 0.3) | (positions == 0))
        start = rng.uniform(0.15, 0.75) if variant else 0.45
        first, last = (int(round(share, 6) * truth.size) for share in (start, start + 0.1))
        yield Cell(name, "gap", truth, (positions < first) | (positions >= last))


def available(folder: Path) -> bool:
    """Whether the folder is there; says so if it is not."""
    if not folder.is_dir():
        print("Skipping the measured records: their folder is absent. Name it with --data FOLDER.\n")
    return folder.is_dir()
