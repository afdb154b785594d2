"""Periodograms of a residual on the observed samples."""

import numpy as np
from scipy import fft

from wli.arrays import Array, Floats
from wli.lines.record import Record


def periodogram(record: Record, values: Array, oversampling: int = 4) -> tuple[Floats, float]:
    """|Σ value · exp(−iωt)|² / M at ω = 0, step, 2·step, …, and that step; up to π for real values."""
    length = fft.next_fast_len(oversampling * record.span, real=record.is_real)
    length += length % 2
    spectrum = (fft.rfft if record.is_real else fft.fft)(record.on_grid(values, 0), length)
    return (spectrum.real**2 + spectrum.imag**2) / record.times.size, 2 * np.pi / length


def strongest_peaks(record: Record, residual: Array, count: int = 1) -> tuple[Array, Floats]:
    """The rates and heights of the highest local maxima of the periodogram, highest first."""
    power, step = periodogram(record, residual, 4 if record.span < 2**17 else 2)
    padded = np.concatenate(
        [power[1:2], power, power[-2:-1]] if record.is_real else [power[-1:], power, power[:1]]
    )
    if count == 1:
        peaks = np.array([power.argmax()])
    else:
        peaks = np.flatnonzero((power >= padded[:-2]) & (power >= padded[2:]))
        if peaks.size > count:
            peaks = peaks[np.argpartition(-power[peaks], count)[:count]]
        peaks = peaks[np.argsort(-power[peaks])]
    before, height, after = padded[peaks], power[peaks], padded[peaks + 2]
    position = peaks + 0.5 * (after - before) / np.maximum(2 * height - before - after, 1e-300)
    if record.is_real:
        # 0 and π are stationary points, from which a refit could not move.
        position = np.clip(position, 0.5, power.size - 1.5)
    return 1j * step * position, height
