"""Fillers that estimate a power spectrum on a grid, and then take the Gaussian conditional mean under it."""

from collections.abc import Callable

import numpy as np
from scipy import fft, linalg, ndimage

from wli.base.arrays import Array, Floats

ROUNDS = 15
WIDTHS = (0.5, 1.0, 2.0, 4.0, 8.0)
"""FFT bins over which the Wiener filler may smooth its spectrum."""

Update = Callable[[Floats, Floats, Floats], Floats]
"""From the powers, |aᴴ R⁻¹ y|² and aᴴ R⁻¹ a at each frequency, to the next powers."""


def _inverse(covariance: Array) -> Array:
    """By Cholesky's factor, which `linalg.inv` uses only in the newest SciPy."""
    root = linalg.cholesky(covariance, check_finite=False)
    upper = linalg.get_lapack_funcs("potri", (root,))(root, overwrite_c=True)[0]
    return upper + np.triu(upper, 1).conj().T


def _filled(samples: Array, oversampling: int, update: Update) -> Array:
    kept = np.flatnonzero(~np.isnan(samples))
    mean, length, is_real = samples[kept].mean(), oversampling * samples.size, not np.iscomplexobj(samples)
    lags = np.subtract.outer(kept, kept) % length
    power = np.full(length, np.var(samples[kept]) / length)
    for remaining in range(ROUNDS, -1, -1):
        correlation = fft.ifft(power, norm="forward")
        correlation[0] *= 1 + 1e-9
        precision = _inverse((correlation.real if is_real else correlation)[lags])
        weighted = np.zeros(length, samples.dtype)
        weighted[kept] = precision @ (samples[kept] - mean)
        matched = fft.fft(weighted)
        if remaining:
            by_lag = np.zeros(length, samples.dtype)
            np.add.at(by_lag, lags.ravel(), precision.ravel())
            power = update(power, np.abs(matched) ** 2, np.maximum(fft.fft(by_lag).real, 1e-300))
    signal = mean + fft.ifft(power * matched, norm="forward")[: samples.size]
    return signal.real if is_real else signal


def miaa(samples: Array) -> Array:
    """The missing-data iterative adaptive approach of Stoica, Li and Ling (2009)."""
    return _filled(samples, 8, lambda _, matched, gain: matched / gain**2)


def _wiener_at(samples: Array, width: float) -> Array:
    def smoothed(values: Floats) -> Floats:
        return np.maximum(ndimage.gaussian_filter1d(values, 2 * width, mode="wrap"), 1e-300)

    def update(power: Floats, matched: Floats, gain: Floats) -> Floats:
        return power * np.clip(smoothed(power * matched) / smoothed(power * gain), 0.1, 10)

    return _filled(samples, 2, update)


def wiener(samples: Array) -> Array:
    """A spectrum that climbs the likelihood in smoothed steps; the width is the best on further hidden samples."""
    missing = np.isnan(samples)
    if missing.mean() > 0.5:
        hidden = np.random.default_rng(0).random(samples.size) < 0.15
    else:
        towards_the_middle = 1 if np.flatnonzero(missing).mean() < samples.size / 2 else -1
        hidden = np.roll(missing, towards_the_middle * (samples.size // 5))
    hidden &= ~missing
    fewer = np.where(hidden, np.nan, samples)
    return _wiener_at(samples, min(WIDTHS, key=lambda w: np.linalg.norm((_wiener_at(fewer, w) - samples)[hidden])))
