"""A power spectrum, as the user gives it or as the kept samples show it, and the covariance that goes with it."""

import math
from typing import Any, NamedTuple

import numpy as np

from wli import stationary
from wli.base.arrays import Array, Floats
from wli.base.errors import InputError
from wli.record.samples import as_numbers

MOST_FREQUENCIES = 2**17
FEWEST_KEPT = 3
SEGMENT_KEPT, MOST_SEGMENTS = 256, 32
"""A long record is cut into segments with this many kept samples, and the spectra of so many are averaged."""
ROUNDS, CEPSTRUM_NOISE = 15, 0.5
"""Weights want sharper peaks than a fill does, so the spectrum gets more steps and less filtering.

`benchmarks.spectral` shows the effect.
"""
_CHUNK = 1024


class Spectrum(NamedTuple):
    """Bands of frequency, each with its power spread evenly over it. Frequencies are in cycles per sample."""

    centre: Floats
    width: Floats
    power: Floats
    offset: float = 0.0
    """The power of a constant, which may dwarf all the rest."""

    @property
    def amplitudes(self) -> Floats:
        """The root of each band's power, as a share of the highest."""
        return np.sqrt(self.power / (self.power.max() or 1.0))

    def covariance(self, length: int, real: bool) -> Array:
        """The first column of ∫ S(f) a(f) a(f)^H df, for a unit tone a(f) of this length, without the offset.

        If `real`, each band counts at its mirror image too.
        """
        lags, column = np.arange(length), np.zeros(length, complex)
        for first in range(0, self.centre.size, _CHUNK):
            centre, width, power = (values[first : first + _CHUNK, None] for values in self[:3])
            column += np.sum(power * np.sinc(width * lags) * np.exp(2j * np.pi * centre * lags), axis=0)
        return 2 * column.real if real else column


def given_spectrum(frequency: Any, power: Any) -> Spectrum:
    """Each density holds up to halfway to its neighbours, and there is no power beyond the ends."""
    frequency, power = as_numbers(frequency, "The frequencies"), as_numbers(power, "The spectrum")
    if not power.size:
        raise InputError("The spectrum is empty. Give a power for each of two or more frequencies.")
    if frequency.shape != power.shape or power.ndim != 1 or power.size > MOST_FREQUENCIES:
        raise InputError(
            f"The frequencies and the spectrum must be 1-D, equally long, and of at most {MOST_FREQUENCIES:,} values, "
            f"but their shapes are {frequency.shape} and {power.shape}."
        )
    for name, values in (("frequencies", frequency), ("spectrum", power)):
        if np.iscomplexobj(values):
            raise InputError(f"The {name} must be real, not complex. The power of an FFT is abs(fft) ** 2.")
        if not np.isfinite(values).all():
            raise InputError(f"The {name} must be finite, but entry {np.argmin(np.isfinite(values))} is not.")
    if power.min() < 0:
        raise InputError(f"A power cannot be negative, but entry {power.argmin()} is. Convert decibels to power.")
    if np.abs(frequency).max() > 1:
        raise InputError(
            f"Frequencies are in cycles per sample, so {np.abs(frequency).max():g} is too far out. "
            "Multiply them by the time step."
        )
    if not np.ptp(frequency):
        raise InputError("A spectrum needs two or more different frequencies. For one band, use Weights.from_bands.")
    order = np.argsort(frequency)
    frequency, width = frequency[order], np.gradient(frequency[order])
    edges = np.r_[frequency[0] - width[0] / 2, (frequency[1:] + frequency[:-1]) / 2]
    if not (power := power[order] / (power.max() or 1.0) * width).any():
        raise InputError("The spectrum is zero everywhere, so it favours no frequency.")
    return Spectrum(edges + width / 2, width, power)


def estimated_spectrum(samples: Array) -> Spectrum:
    """The spectrum of a 1-D record with NaN in its holes, from −1/2 to 1/2."""
    kept = np.flatnonzero(~np.isnan(samples))
    if kept.size < FEWEST_KEPT:
        raise InputError(f"Too few samples to estimate a spectrum: it needs {FEWEST_KEPT}, and {kept.size} are kept.")
    scale = float(np.abs(samples[kept]).max()) or 1.0
    starts = [group[0] for group in np.array_split(kept, math.ceil(kept.size / SEGMENT_KEPT))]
    segments = np.split(samples / scale, starts[1:])[:: math.ceil(len(starts) / MOST_SEGMENTS)]
    size = 4 * int(np.median([segment.size for segment in segments]))
    frequency, power, offset = np.fft.fftshift(np.fft.fftfreq(size)), np.zeros(size), 0.0
    for segment in segments:
        padded = np.pad(segment, (0, segment.size), constant_values=np.nan)  # For a grid that is twice as fine.
        process = stationary.fitted(padded, np.ones((padded.size, 1)), ROUNDS, CEPSTRUM_NOISE)
        shape = np.interp(frequency, np.fft.fftfreq(process.power.size), process.power, period=1)
        power += process.variance * shape / shape.sum()
        offset += abs(process.trend[0]) ** 2
    return Spectrum(frequency, np.full(size, 1 / size), power, offset)
