"""Periodograms of a residual on the observed samples."""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy import fft, ndimage

from wli.base.arrays import Array, Floats, Indices
from wli.lines.record import Record, energy

_LONG_SPAN = 2**15


def _power_off_grid(times: Floats, values: Array, length: int) -> Floats:
    """Each value is spread over four points of a finer grid, which an FFT then sums (Press and Rybicki, 1989)."""
    cells, share = np.divmod(4 * times, 1)
    grid, points = np.zeros(4 * length, values.dtype), range(-1, 3)
    for point in points:
        weight = np.prod([(share - other) / (point - other) for other in points if other != point], axis=0)
        np.add.at(grid, (cells.astype(np.intp) + point) % grid.size, (weight * values).astype(values.dtype))
    if np.iscomplexobj(values):
        sums = fft.fft(grid, overwrite_x=True)[np.r_[: length // 2, -length // 2 : 0]]
    else:
        sums = fft.rfft(grid)[: length // 2 + 1]
    return np.square(np.abs(sums), dtype=float) / max(times.size, 1)


def periodogram(record: Record, values: Array, oversampling: int | None = None) -> tuple[Floats, Any]:
    """|Σ value · exp(−iωt)|² / M, summed over the channels, at ω = 0, step, 2·step, …; and the step along each axis.

    For real values along one axis, ω stops at π.
    """
    oversampling = oversampling or (4 if record.span < _LONG_SPAN and record.axes == 1 else 2)
    is_halved = record.is_real and record.axes == 1
    lengths = [fft.next_fast_len(oversampling * int(span), real=record.is_real) for span in np.ravel(record.extent)]
    lengths = [length + length % 2 for length in lengths]
    if record.span * record.channels >= _LONG_SPAN:
        # Single precision halves the time, and a refit sharpens whatever is found.
        values = values.astype(np.complex64 if np.iscomplexobj(values) else np.float32)
    if record.clock is not None:
        parts = (
            _power_off_grid(*channel, lengths[0])
            for channel in zip(record.split(record.times), record.split(values), strict=True)
        )
        return sum(parts, np.zeros(1)), 2 * np.pi / lengths[0]
    grid = record.on_grid(values, 0)
    if record.axes == 2:
        power = np.square(np.abs(fft.fft2(record.unfolded(grid), lengths)), dtype=float)
        return power / record.times.size, 2 * np.pi / np.array(lengths)
    power = np.square(np.abs((fft.rfft if is_halved else fft.fft)(np.atleast_2d(grid), lengths[0])), dtype=float)
    return (1 / np.maximum(record.counts, 1)) @ power, 2 * np.pi / lengths[0]


def _highest(peaks: Indices, heights: Floats, count: int) -> Indices:
    if peaks.size > count:
        peaks = peaks[np.argpartition(-heights[peaks], count)[:count]]
    return peaks[np.argsort(-heights[peaks])]


def _vertex(before: Floats, height: Floats, after: Floats) -> Floats:
    return 0.5 * (after - before) / np.maximum(2 * height - before - after, 1e-300)


def _peaks_of_plane(record: Record, power: Floats, step: Floats, count: int) -> tuple[Array, Floats]:
    down, across = (fft.fftfreq(length) for length in power.shape)
    is_peak = power >= ndimage.maximum_filter(power, 3, mode="wrap")
    is_peak[:, across.size // 2 + 1 :] &= not record.is_real
    # Of exact aliases, the lowest frequency comes first.
    favoured = power * (1 - 1e-4 * (down[:, None] ** 2 + across**2))
    row, column = np.unravel_index(_highest(np.flatnonzero(is_peak), favoured.ravel(), count), power.shape)
    height = power[row, column]
    shifts = (
        _vertex(power[row - 1, column], height, power[(row + 1) % down.size, column]),
        _vertex(power[row, column - 1], height, power[row, (column + 1) % across.size]),
    )
    position = np.transpose([row, column]) + np.transpose(shifts)
    if record.is_real:
        on_edge = (2 * row % down.size == 0) & (2 * column % across.size == 0)
        height, position = np.where(on_edge, height, 2 * height), position + 0.3 * on_edge[:, None]
    return 1j * step * position, height


def strongest_peaks(
    record: Record, residual: Array, count: int = 1, oversampling: int | None = None
) -> tuple[Array, Floats]:
    """The rates of the highest local maxima of the periodogram, and the misfit each would remove."""
    power, step = periodogram(record, residual, oversampling)
    if record.axes == 2:
        return _peaks_of_plane(record, power, step, count)
    padded = np.concatenate([power[1:2], power, power[-2:-1]] if record.is_real else [power[-1:], power, power[:1]])
    if count == 1:
        peaks = np.array([power.argmax()])
    else:
        peaks = _highest(np.flatnonzero((power >= padded[:-2]) & (power >= padded[2:])), power, count)
    height = power[peaks]
    position = peaks + _vertex(padded[peaks], height, padded[peaks + 2])
    if record.is_real:
        height = np.where((peaks == 0) | (peaks == power.size - 1), height, 2 * height)
        # 0 and π are stationary points, from which a refit could not move.
        position = np.clip(position, 0.5, power.size - 1.5)
    elif record.clock is not None:
        position = (position + power.size / 2) % power.size - power.size / 2
    return 1j * step * position, height


def strongest_decays(record: Record, residual: Array, count: int = 1) -> tuple[Array, Floats]:
    """As `strongest_peaks`, with the decay rate, of a coarse ladder, whose matched filter peaks highest."""
    rates, gains = strongest_peaks(record, residual, count)
    damping, distance = 3 / np.max(record.extent), record.coordinates(record.times).sum(axis=0)
    while damping < 0.5:
        reach = int(5 / damping)
        if (near := np.flatnonzero(distance < reach)).size < 4 * record.channels:
            break
        head = record.subset(near)
        head = replace(head, span=min(record.span, reach)) if record.axes == 1 else head
        window = np.exp(-damping * distance[near])
        peaks, heights = strongest_peaks(head, residual[near] * window, count)
        heights *= window.size / energy(window)
        if heights[0] > gains[0]:
            rates, gains = peaks - damping, heights
        damping *= 4
    return rates, gains


def sidelobes(record: Record, count: int = 4) -> tuple[Floats, Floats]:
    """The distances, in radians per sample, at which two lines look most alike through the mask, highest first.

    With each comes their squared correlation, which is 1 if they cannot be told apart.
    """
    ones, along = np.ones(record.times.size), record.coordinates(record.times)
    if record.clock is None:
        distances = strongest_peaks(replace(record, values=ones), ones, count + 1)[0].imag
        is_apart = np.abs(np.angle(np.exp(1j * distances))) * record.extent > 3
    else:
        # Two lines may lie up to a whole cycle per time step apart.
        finer = replace(record, times=2 * record.times, span=2 * record.span, values=ones)
        distances = 2 * strongest_peaks(finer, ones, count + 1)[0].imag
        is_apart = distances * record.span > 3
    distances, along = distances[record.by_axis(is_apart).any(axis=1)][:count], along - along.mean(axis=1)[:, None]
    moments, weights = np.concatenate([ones[None], along, along**2]), 1 / np.maximum(record.counts, 1) / ones.size
    for _ in range(3):
        parts = zip(record.split(np.exp(1j * record.by_axis(distances) @ along)), record.split(moments), strict=True)
        sums = np.stack([waves @ channel.T for waves, channel in parts], axis=-1)
        total, slope, curvature = np.split(sums, [1, 1 + record.axes], axis=1)
        bend = np.maximum(((total.conj() * curvature).real - np.abs(slope) ** 2) @ weights, 1e-30)
        move = record.as_rates(((total.conj() * slope).imag @ weights / bend).ravel())
        distances = distances - np.clip(move, -1 / record.extent, 1 / record.extent)
        if not ((correlations := np.abs(total[:, 0]) ** 2 @ weights) > 0.25).any():
            break
    order = np.argsort(-correlations)
    return distances[order], correlations[order]
