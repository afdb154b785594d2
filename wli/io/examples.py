"""The bundled measured records, cut to a length that the convex programme solves while one waits."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from wli.base.arrays import Array
from wli.base.checks import as_choice
from wli.io.series import Series

DATA = Path(__file__).parent / "data"
GUITAR_DECIMATION = 20


def _table(name: str) -> Array:
    return np.genfromtxt(DATA / name, delimiter=",", skip_header=1)


@cache
def _polar_motion() -> Array:
    _, x, y = _table("polar_motion_10d.csv")[::8].T
    return x - 1j * y


@cache
def _carbon_dioxide() -> Array:
    return _table("co2.csv")[-624::4, 1]


@cache
def _resonance_decay() -> Array:
    real, imaginary = _table("mrs_1h_fid.csv")[:160].T
    return real + 1j * imaginary


@cache
def _guitar() -> Array:
    import soundfile
    from scipy.signal import resample_poly

    sound, rate = soundfile.read(DATA / "guit_harmonics.flac")
    one_second_in = rate // GUITAR_DECIMATION
    return resample_poly(sound, 1, GUITAR_DECIMATION)[one_second_in : one_second_in + 160]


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


EXAMPLES = {
    "polar-motion": Example(
        "Polar motion",
        "Earth's pole as x − iy, every 80 days from 1980 to 2019.",
        "IERS C04, through astropy-iers-data (BSD licence).",
        _polar_motion,
        80.0,
        "day",
        "arcsec",
        (("Chandler", 1 / 433), ("annual", 1 / 365.25)),
    ),
    "co2": Example(
        "Mauna Loa CO₂",
        "Carbon dioxide in the air, every fourth week from 1990 to 2001.",
        "Keeling and Whorf, through statsmodels (public domain).",
        _carbon_dioxide,
        28 / 365.25,
        "year",
        "ppm",
        (("annual", 1.0), ("half-yearly", 2.0)),
    ),
    "mr-spectroscopy": Example(
        "MR spectroscopy",
        "The first 41 ms of a proton magnetic resonance decay.",
        "hlsvdpropy's test data, by Brian J. Soher (BSD licence).",
        _resonance_decay,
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
}


def example(name: str) -> Series:
    """One of the measured records that come with wli, as the workbench shows it.

    Parameters
    ----------
    name
        "polar-motion", "co2", "mr-spectroscopy" or "guitar".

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
    times = chosen.dt * np.arange(samples.size)
    return Series(samples, chosen.dt, chosen.time_unit, times, chosen.title, (chosen.value_unit,), notes=notes)
