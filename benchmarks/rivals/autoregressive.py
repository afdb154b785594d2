"""The autoregressive filler of Janssen, Veldhuis and Vries (1986), for real records with isolated gaps."""

import numpy as np
from scipy import linalg, signal

from wli.base.arrays import Floats
from wli.sampling import runs

ORDER = 1024
CONTEXT = 4096
"""Samples on each side of a gap."""
ROUNDS = 10


def _burg(record: Floats) -> Floats:
    """The prediction-error filter, with 1 first."""
    taps, forward, backward = np.eye(1, ORDER + 1)[0], record[1:], record[:-1]
    for length in range(2, ORDER + 2):
        reflection = -2 * (forward @ backward) / (forward @ forward + backward @ backward + 1e-300)
        taps[:length] += reflection * taps[:length][::-1]
        forward, backward = (forward + reflection * backward)[1:], (backward + reflection * forward)[:-1]
    return taps


def _bridged(window: Floats) -> Floats:
    missing, mean = np.isnan(window), np.nanmean(window)
    holes, known = np.flatnonzero(missing), np.where(missing, 0, window - mean)
    below = holes[
        np.minimum(np.add.outer(np.arange(min(ORDER + 1, holes.size)), np.arange(holes.size)), holes.size - 1)
    ]
    lags, record = np.minimum(below - holes, ORDER + 1), known.copy()
    for _ in range(ROUNDS):
        taps = _burg(record)
        correlation = signal.correlate(taps, taps)
        band = np.append(correlation[ORDER:], 0)[lags]
        band[0] *= 1 + 1e-13
        record[holes] = linalg.solveh_banded(band, -signal.fftconvolve(known, correlation, "same")[holes], lower=True)
    return record + mean


def janssen(samples: Floats) -> Floats:
    """For each gap: fit the model, choose the samples that it predicts best, and repeat."""
    filled = samples.copy()
    for start, stop in zip(*runs(np.isnan(samples)), strict=True):
        first = max(0, start - CONTEXT)
        filled[start:stop] = _bridged(samples[first : stop + CONTEXT])[start - first : stop - first]
    return filled
