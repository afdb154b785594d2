"""The bundled measured records. Most have a short form and a long one."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np

from wli.arrivals import frequencies_of
from wli.base.arrays import Array
from wli.base.checks import as_choice
from wli.io.reader import read
from wli.io.series import Series

DATA = Path(__file__).parent / "data"
GUITAR_DECIMATION = 20


@cache
def _part(name: str, start: int | None = None, stop: int | None = None, step: int = 1, **options: Any) -> Array:
    return read(DATA / name, **options).samples[start:stop:step].copy()


@cache
def _guitar(size: int = 160) -> Array:
    import soundfile
    from scipy.signal import resample_poly

    sound, rate = soundfile.read(DATA / "guit_harmonics.flac")
    one_second_in = rate // GUITAR_DECIMATION
    return resample_poly(sound, 1, GUITAR_DECIMATION)[one_second_in : one_second_in + size]


@cache
def _radar() -> Array:
    from scipy.io import loadmat  # The reader would start a process, which a file of our own does not need.

    return loadmat(DATA / "radar_snapshot.mat")["bv_final"].ravel().astype(complex)


@cache
def _radar_frame() -> Array:
    return np.load(DATA / "radar_frame.npy").astype(complex)


@dataclass(frozen=True)
class Example:
    title: str
    description: str
    credit: str
    load: Callable[[], Array]
    dt: float
    time_unit: str
    value_unit: str
    known_lines: tuple[tuple[str, float], ...] = ()
    """Names and published frequencies, in cycles per `time_unit`."""
    tolerance: float = 0.0
    """The η to start from, as a percentage of the spread. With none, adaptive weights may not converge."""
    spacing: float | None = None
    """In wavelengths, if it is a row of sensors."""
    layout: str | None = None
    """As `recover` takes it."""


EXAMPLES = {
    "polar-motion": Example(
        "Polar motion",
        "Earth's pole as x − iy, every 80 days from 1980 to 2019.",
        "IERS C04, through astropy-iers-data (BSD licence).",
        partial(_part, "polar_motion_10d.csv", step=8, values=2, imaginary=3, conjugate=True),
        80.0,
        "day",
        "arcsec",
        (("Chandler", 1 / 433), ("annual", 1 / 365.25)),
    ),
    "co2": Example(
        "Mauna Loa CO₂",
        "Carbon dioxide in the air, every fourth week from 1990 to 2001.",
        "Keeling and Whorf, through statsmodels (public domain).",
        partial(_part, "co2.csv", start=-624, step=4),
        28 / 365.25,
        "year",
        "ppm",
        (("annual", 1.0), ("half-yearly", 2.0)),
    ),
    "mr-spectroscopy": Example(
        "MR spectroscopy",
        "The first 41 ms of a proton magnetic resonance decay.",
        "hlsvdpropy's test data, by Brian J. Soher (BSD licence).",
        partial(_part, "mrs_1h_fid.csv", stop=160),
        0.256e-3,
        "s",
        "arbitrary units",
    ),
    "guitar": Example(
        "Guitar harmonics",
        "73 ms of two ringing strings, filtered and resampled to 2,205 Hz.",
        "BStateham, through the Sonic Pi samples (CC0).",
        _guitar,
        GUITAR_DECIMATION / 44_100,
        "s",
        "full scale",
        (("B4", 492.0), ("E5", 658.5)),
    ),
    "radar": Example(
        "Radar array",
        "One snapshot of 86 antennas, half a wavelength apart, with two strong reflectors.",
        "Zheng, Sun, Liu, Chen, Soltanalian and Li, arXiv:2405.02788 (MIT licence).",
        _radar,
        1.0,
        "sample",
        "arbitrary units",
        (("A", float(frequencies_of(-0.1, 0.5))), ("B", float(frequencies_of(7.0, 0.5)))),
        spacing=0.5,
    ),
    "radar-frame": Example(
        "Radar frame",
        "One frame of an FMCW radar, 128 × 128, whose spectrum is a map of range against speed.",
        "PreSenseRadar's OpenRadar (Apache licence 2.0).",
        _radar_frame,
        1.0,
        "sample",
        "arbitrary units",
        layout="plane",
    ),
}


def _long(
    name: str, ending: str, description: str, load: Callable[[], Array], tolerance: float, finer: int = 1
) -> None:
    short = EXAMPLES[name]
    EXAMPLES[f"{name}-{ending}"] = replace(
        short,
        title=f"{short.title}, {ending}",
        description=description,
        load=load,
        dt=short.dt / finer,
        tolerance=tolerance,
    )


_long(
    "polar-motion",
    "whole",
    "Earth's pole as x − iy, every 10 days from 1980 to 2019.",
    partial(_part, "polar_motion_10d.csv", values=2, imaginary=3, conjugate=True),
    4,
    8,
)
_long("co2", "whole", "Weekly from 1958 to 2001, with the weeks that were lost.", partial(_part, "co2.csv"), 2, 4)
_long(
    "mr-spectroscopy", "whole", "All 262 ms of a proton magnetic resonance decay.", partial(_part, "mrs_1h_fid.csv"), 4
)
_long("guitar", "long", "1.9 s of two ringing strings, resampled to 2,205 Hz.", partial(_guitar, 4096), 5)


def example(name: str) -> Series:
    """One of the measured records that come with wli.

    Parameters
    ----------
    name
        "polar-motion", "co2", "mr-spectroscopy", "guitar" or "radar", which have under 200 samples. The long forms
        are "polar-motion-whole", "co2-whole", "mr-spectroscopy-whole" and "guitar-long". "radar-frame" is a plane of
        128 × 128, of which the workbench shows the first rows and columns.

    Returns
    -------
    Series
        Its `notes` describe the record, and credit those who measured it.

    References
    ----------
    wli/io/data/README.md gives the sources and their licences.

    Examples
    --------
    >>> decay = wli.example("mr-spectroscopy")
    >>> decay.samples.shape, decay.dt
    ((160,), 0.000256)
    """
    chosen = EXAMPLES[as_choice(name, "The example", EXAMPLES)]
    samples, notes = chosen.load().copy(), (chosen.description, f"Data: {chosen.credit}")
    times, names = chosen.dt * np.arange(samples.shape[-1]), (chosen.value_unit,)
    return Series(samples, chosen.dt, chosen.time_unit, times, chosen.title, names, notes=notes, layout=chosen.layout)
