"""Periodograms of a residual on the observed samples."""

from dataclasses import replace

import numpy as np
from scipy import fft

from wli.arrays import Array, Floats
from wli.lines.record import Record, energy


def periodogram(record: Record, values: Array, oversampling: int | None = None) -> tuple[Floats, float]:
    """|Σ value · exp(−iωt)|² / M at ω = 0, step, 2·step, …, and that step; up to π for real values."""
    oversampling = oversampling or (4 if record.span < 2**15 else 2)
    length = fft.next_fast_len(oversampling * record.span, real=record.is_real)
    length += length % 2
    if record.span >= 2**15:
        # Single precision halves the time, and a refit sharpens whatever is found.
        values = values.astype(np.complex64 if np.iscomplexobj(values) else np.float32)
    spectrum = (fft.rfft if record.is_real else fft.fft)(record.on_grid(values, 0), length)
    return np.square(np.abs(spectrum), dtype=float) / record.times.size, 2 * np.pi / length


def strongest_peaks(record: Record, residual: Array, count: int = 1) -> tuple[Array, Floats]:
    """The rates of the highest local maxima of the periodogram, and the misfit each would remove."""
    power, step = periodogram(record, residual)
    padded = np.concatenate([power[1:2], power, power[-2:-1]] if record.is_real else [power[-1:], power, power[:1]])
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
        height = np.where((peaks == 0) | (peaks == power.size - 1), height, 2 * height)
        # 0 and π are stationary points, from which a refit could not move.
        position = np.clip(position, 0.5, power.size - 1.5)
    return 1j * step * position, height


def strongest_decays(record: Record, residual: Array, count: int = 1) -> tuple[Array, Floats]:
    """As `strongest_peaks`, with the decay rate, of a coarse ladder, whose matched filter peaks highest."""
    rates, gains = strongest_peaks(record, residual, count)
    damping = 3 / record.span
    while damping < 0.5:
        span = min(record.span, int(5 / damping))
        head = replace(record.subset(np.arange(np.searchsorted(record.times, span))), span=span)
        if head.times.size < 4:
            break
        window = np.exp(-damping * head.times)
        peaks, heights = strongest_peaks(head, residual[: window.size] * window, count)
        heights *= window.size / energy(window)
        if heights[0] > gains[0]:
            rates, gains = peaks - damping, heights
        damping *= 4
    return rates, gains


def sidelobes(record: Record, count: int = 4) -> tuple[Floats, Floats]:
    """The distances, in radians per sample, at which two lines look most alike through the mask, highest first.

    With each comes their squared correlation, which is 1 if they cannot be told apart.
    """
    ones, times = np.ones(record.times.size), record.times - record.times.mean()
    distances = strongest_peaks(replace(record, values=ones), ones, count + 1)[0].imag
    distances = distances[distances * record.span > 3][:count]
    for _ in range(3):
        waves = np.exp(1j * distances[:, None] * times)
        total, slope, curvature = waves.sum(axis=1), waves @ times, waves @ times**2
        bend = np.maximum((total.conj() * curvature).real - np.abs(slope) ** 2, 1e-300)
        distances = distances - np.clip((total.conj() * slope).imag / bend, -1 / record.span, 1 / record.span)
        if not (np.abs(total) > 0.5 * times.size).any():
            break
    order = np.argsort(-np.abs(total))
    return distances[order], np.abs(total[order] / times.size) ** 2
