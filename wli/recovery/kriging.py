"""Coloured noise in the holes of a record, taken as a Markov process that is seen through white noise.

The inverse covariance of a Markov process is tridiagonal at any times, so its conditional mean costs O(N).
"""

import numpy as np
from scipy.linalg import lapack

from wli.base.arrays import Array, Floats
from wli.lines.colour import likeliest
from wli.lines.model import Fit
from wli.recovery.estimate import Estimate

_NEARLY_ONE = 1 - 1e-8


def kriged(deviations: Array, memory: Floats, share: float) -> Estimate:
    """What would be measured where `deviations` is NaN.

    `memory` is the correlation of the process from each sample to the next, and `share` its part of the variance.
    """
    seen, values = ~np.isnan(deviations), np.nan_to_num(deviations)
    links = memory / (1 - memory**2) / share
    diagonal = 1 / share + np.convolve(memory * links, [1, 1]) + seen / (1 - share)
    forward, lower, _ = lapack.dpttrf(diagonal, -links)
    backward = lapack.dpttrf(diagonal[::-1], -links[::-1])[0][::-1]
    parts = lapack.dpttrs(forward, lower, values.view(float).reshape(values.size, -1) / (1 - share))[0]
    mean = np.ascontiguousarray(parts).view(values.dtype).ravel()
    scale = abs(np.vdot(values, values - mean)) / (1 - share) / max(seen.sum(), 1)
    return Estimate(mean, scale * (1 / (forward + backward - diagonal) + 1 - share))


def in_holes(fit: Fit, deviations: Array) -> Estimate:
    """The coloured noise in the holes of each channel, under the likeliest colour of one section."""
    record = fit.record
    (section,) = likeliest(record, fit.deviations, (max(fit.colour),))
    memory = np.minimum(section.memory ** record.in_steps(np.diff(record.all_times)), _NEARLY_ONE)
    share = float(np.clip(section.share, 1 - _NEARLY_ONE, _NEARLY_ONE))
    rows = [kriged(row, memory, share) for row in np.atleast_2d(deviations)]
    return Estimate(*(record.stacked(part) for part in zip(*rows, strict=True)))
