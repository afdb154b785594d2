"""The rate at which a record dies away, judged from its samples."""

import numpy as np

from wli.base.arrays import Array, Floats


def decay_of(samples: Array, times: Floats, noise: float, most: float) -> float:
    """The likeliest rate, up to `most`, if the samples are Gaussian with variance A·exp(−2γt) + noise²."""
    power = np.abs(samples) ** 2
    if not power.any() or not np.ptp(times):
        return 0.0
    rates = np.linspace(0, most, 401)
    envelopes = np.exp(-2 * np.outer(rates, times - times.min()))
    floor, level = noise**2 + 1e-30 * power.max(), np.full((rates.size, 1), power.mean())
    for _ in range(8):  # Fisher scoring for A, at every rate at once. Without noise the first step is exact.
        trust = envelopes / (level * envelopes + floor) ** 2
        level = np.maximum(np.sum(trust * (power - floor), 1) / np.sum(trust * envelopes, 1), floor)[:, None]
    variance = level * envelopes + floor
    return float(rates[np.argmin(np.sum(np.log(variance) + power / variance, axis=1))])
