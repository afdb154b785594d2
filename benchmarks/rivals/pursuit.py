"""Greedy pursuit of steady complex lines in two dimensions: add the highest peak, refit all, stop at the noise."""

from collections.abc import Callable

import numpy as np
from scipy import fft, optimize, special

from wli.base.arrays import Array, Floats

MOST_LINES = 40
FALSE_ALARM = 0.01


def _refitted(frequency: Floats, misfit_and_slopes: Callable[[Floats], tuple[Array, Array]]) -> Floats:
    """Ten steps of Levenberg-Marquardt on a complex misfit, which is evaluated once for each point."""
    known: dict[bytes, tuple[Array, Array]] = {}

    def part(index: int) -> Callable[[Floats], Floats]:
        def stacked(point: Floats) -> Floats:
            if (key := point.tobytes()) not in known:
                known.clear()
                known[key] = misfit_and_slopes(point)
            return np.concatenate([known[key][index].real, known[key][index].imag])

        return stacked

    return optimize.least_squares(part(0), frequency, part(1), method="lm", max_nfev=10).x


def plane_pursuit(samples: Array) -> Array:
    kept = ~np.isnan(samples)
    positions, values = np.argwhere(kept), samples[kept]

    def waves(at: Array, frequency: Floats) -> Array:
        return np.exp(2j * np.pi * at @ frequency.reshape(-1, 2).T)

    def misfit_and_slopes(frequency: Floats) -> tuple[Array, Array]:
        inverse = np.linalg.pinv(basis := waves(positions, frequency))
        lines = basis * (inverse @ values)
        slopes = (2j * np.pi * lines[..., None] * positions[:, None]).reshape(values.size, -1)
        return lines.sum(axis=1) - values, slopes - basis @ (inverse @ slopes)

    frequency, amplitude, residual = np.empty(0), np.empty(0), np.where(kept, samples, 0)
    while amplitude.size < MOST_LINES and np.linalg.norm(residual) > 1e-8 * np.linalg.norm(values):
        power = np.abs(fft.fft2(residual, [4 * length for length in samples.shape])) ** 2
        if power.max() < (np.log(samples.size) + 6) * np.linalg.norm(residual) ** 2:
            break
        peak = np.divide(np.unravel_index(power.argmax(), power.shape), power.shape)
        frequency = _refitted(np.append(frequency, peak), misfit_and_slopes)
        amplitude = np.linalg.lstsq(basis := waves(positions, frequency), values)[0]
        residual[kept] = values - basis @ amplitude
    return (waves(np.argwhere(kept | True), frequency) @ amplitude).reshape(samples.shape)


def channel_pursuit(samples: Array) -> Array:
    """The rows share their frequencies and their noise level."""
    kept, times, values = ~np.isnan(samples), np.arange(samples.shape[1])[:, None], np.nan_to_num(samples)

    def solved(frequency: Floats) -> tuple[Array, Array, Array]:
        inverse = np.linalg.pinv(kept[..., None] * (basis := np.exp(2j * np.pi * times * frequency)), rcond=1e-8)
        return basis, inverse, basis * (inverse @ values[..., None]).mT

    def misfit_and_slopes(frequency: Floats) -> tuple[Array, Array]:
        basis, inverse, lines = solved(frequency)
        slopes = 2j * np.pi * times * lines
        return (lines.sum(axis=2) - values)[kept], (slopes - basis @ (inverse @ slopes))[kept]

    frequency, model = np.empty(0), np.zeros_like(values)
    threshold = special.gammainccinv(len(samples), FALSE_ALARM / times.size)
    while frequency.size < min(MOST_LINES, kept.sum(axis=1).min() - 2):
        residual = kept * (values - model)
        power = (1 / kept.sum(axis=1)) @ np.abs(fft.fft(residual, 8 * times.size)) ** 2
        level = np.linalg.norm(residual) ** 2 / kept.sum()
        if power.max() < threshold * level or level < 1e-16 * np.mean(np.abs(values) ** 2):
            break
        frequency = _refitted(np.append(frequency, power.argmax() / power.size), misfit_and_slopes)
        model = solved(frequency)[2].sum(axis=2)
    return model
