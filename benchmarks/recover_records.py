"""The measured records and the hold-out masks that the `recover` benchmarks share.

Those that wli does not bundle are read from the folder given as `--data`. docs/recover.md says where each is published.
"""

import argparse
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import soundfile

from benchmarks.report import table
from wli import sampling
from wli.base.arrays import Array, Mask
from wli.base.threads import single_threaded
from wli.io.examples import DATA

DATA_OPTION = argparse.ArgumentParser(add_help=False)
DATA_OPTION.add_argument("--data", type=Path, metavar="FOLDER", help="the measured records that are not bundled")
TIDAL_PERIODS = {"M2": 12.4206, "S2": 12.0, "N2": 12.6583, "K1": 23.9345, "O1": 25.8193}
"""Hours."""
MASKS = ("random", "block", "bursts")
"""70% hidden at random; one block of 10%; 20% in bursts of 3 to 12."""


def _columns(path: Path, *columns: int) -> Array:
    return np.genfromtxt(path, delimiter=",", skip_header=1, usecols=columns, unpack=True)


def seattle(folder: Path) -> Array:
    """Water level in metres, every 6 minutes."""
    return _columns(folder / "noaa_seattle_201501.csv", 1)


def co2() -> Array:
    """Parts per million, weekly."""
    return _columns(DATA / "co2.csv", 1)


def pole() -> Array:
    """x − iy in arcseconds, every 10 days."""
    x, y = _columns(DATA / "polar_motion_10d.csv", 1, 2)
    return x - 1j * y


def decay() -> Array:
    """A proton MR decay, every 0.256 ms."""
    real, imaginary = _columns(DATA / "mrs_1h_fid.csv", 0, 1)
    return real + 1j * imaginary


def sea_level(folder: Path) -> Array:
    """A year of hourly sea level in metres, with the values flagged as bad missing."""
    level, flag = np.loadtxt(folder / "can1998.dtf", usecols=(5, 6), unpack=True)
    return np.where(flag == 2, np.nan, level)


def temperature(folder: Path) -> Array:
    """A year of hourly air temperature."""
    return _columns(folder / "air_temperature.csv", 1)


def demand(folder: Path) -> Array:
    """Twelve weeks of half-hourly demand for electricity."""
    return _columns(folder / "electricity_demand.csv", 1)


def currents(folder: Path) -> Array:
    """Line currents in amperes at eight substations, a row each, every 0.1 s."""
    return _columns(folder / "pmu_currents.csv", *range(1, 9))


class Cell(NamedTuple):
    record: str
    mask: str
    truth: Array
    kept: Mask

    @property
    def samples(self) -> Array:
        return np.where(self.kept, self.truth, np.nan)

    @property
    def hidden(self) -> Mask:
        return ~self.kept & ~np.isnan(self.truth)

    def error(self, signal: Array) -> float:
        """Over the hidden samples, relative to filling them with the mean (with 0 for the decay)."""
        centre = 0 if self.record == "MR decay" else np.nanmean(self.samples)
        return float(
            np.linalg.norm((signal - self.truth)[self.hidden]) / np.linalg.norm(self.truth[self.hidden] - centre)
        )


def windows(folder: Path | None, shift: int = 0) -> dict[str, Array]:
    """The records of the hold-out test, or with no folder the bundled ones. A `shift` of 1 to 9 moves the windows."""
    weekly = co2()
    bundled = {
        "CO₂": weekly[: weekly.size - 140 * shift][-520:],
        "Pole": pole()[30 * shift + shift % 3 :: 3],
        "MR decay": decay()[2 * shift :][: 512 + 20 * shift],
    }
    if folder is None:
        return bundled
    return {
        "Seattle": seattle(folder)[shift::10][: 720 - 20 * shift],
        **bundled,
        "Temperature": temperature(folder)[(2160 + 800 * shift) % 8000 :][:720],
        "Demand": demand(folder)[(0, 3024 - 223 * shift)[shift > 0] :][:1008],
    }


def kept_by(mask: str, size: int, seed: int) -> Mask:
    rng, kept = np.random.default_rng(seed), np.ones(size, bool)
    if mask == "random":
        kept[1:] = rng.random(size - 1) < 0.3
    elif mask == "block":
        kept[int(rng.uniform(0.1, 0.8) * size) :][: size // 10] = False
    else:
        while kept.mean() > 0.8:
            kept[rng.integers(1, size - 12) :][: rng.integers(3, 13)] = False
    return kept


def cells(folder: Path | None, seed: int, shift: int = 0) -> Iterator[Cell]:
    for name, truth in windows(folder, shift).items():
        yield from (Cell(name, mask, truth, kept_by(mask, truth.size, seed)) for mask in MASKS)


def guitar(milliseconds: int, seed: int) -> Cell:
    """The whole clip with ten gaps, one in each tenth of it."""
    sound, rate = soundfile.read(DATA / "guit_harmonics.flac")
    length, room = milliseconds * rate // 1000, (sound.size - 2 * 4096) // 10
    starts = 4096 + room * np.arange(10) + np.random.default_rng(seed).integers(0, room - length - 4096, 10)
    return Cell("Guitar", f"{milliseconds} ms", sound, sampling.gaps(sound.size, [(start, length) for start in starts]))


def available(folder: Path | None) -> bool:
    """Whether the folder was given; says so if it was not."""
    if folder is None:
        print("\nLeft out: the records that are not bundled. Name their folder with --data.")
    return folder is not None


@single_threaded()
def print_parts(description: str, parts: Mapping[Callable[..., Any], Sequence[str]]) -> None:
    """The table of each part that the command line names, or of all. A part takes the folder of the records."""
    parser = argparse.ArgumentParser(description=description, parents=[DATA_OPTION])
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(part.__name__ for part in parts))
    options = parser.parse_args()
    available(options.data)
    for part, header in parts.items():
        if part.__name__ in options.parts or not options.parts:
            table(header, part(options.data))
