"""Grossly wrong samples, found by trimming and refitting."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from wli.base.arrays import Array, Floats, Indices
from wli.lines import constants
from wli.lines.model import Fit
from wli.lines.record import Record
from wli.lines.uncertainty import covariance, each_channel, leverages
from wli.recovery.levels import weighed_lines
from wli.recovery.settings import Settings


def _surprisals(fit: Fit, record: Record, left_out: Indices) -> Floats:
    """The size of every residual, allowing for the model's own error at the samples it never saw."""
    # A line that is gone after one step is an outlier on the first sample.
    lasts = record.by_axis(fit.rates.real >= -1.5).any(axis=1)
    fit = replace(fit, coefficients=(fit.coefficients.T * lasts).T)
    unseen, sizes = np.zeros(record.times.size, bool), []
    unseen[left_out] = True
    with np.errstate(all="ignore"):
        for (channel_fit, unit), row, out in zip(
            each_channel(fit, covariance(fit, 1.0)), record.rows, record.split(unseen), strict=True
        ):
            times = row.times + record.start - fit.record.start
            sizes.append(np.abs(row.values - channel_fit.at(times)))
            if out.any():
                sizes[-1][out] /= np.sqrt(1 + leverages(channel_fit, unit, times[out]))
    return np.nan_to_num(np.concatenate(sizes))


def find_outliers(samples: Array, record_of: Callable[[Array], Record], settings: Settings) -> Indices:
    """Flat positions of the samples that lie far from the lines fitted to the rest.

    Outliers hide weak lines and so each other. The first rounds therefore leave out a fixed share of
    the worst samples, and the last ones take back every sample that the fit then explains.
    """
    record = record_of(samples)
    positions, left_out = record.positions, np.empty(0, np.intp)
    trimmed = int(constants.TRIMMED * positions.size)
    # A stated noise level would have the first round fit the outliers with lines.
    settings, trimming = replace(settings, noise=None), 4
    for round_number in range(8 if trimmed else 0):
        kept = samples.copy()
        kept.flat[positions[left_out]] = np.nan
        _, fit, divisors = weighed_lines(kept, record_of, settings, thorough=False)
        sizes = _surprisals(fit, record_of(samples / divisors[..., None]), left_out)
        # The median of |noise| is 0.674 η if it is real and 0.833 η if it is complex.
        level = np.median(sizes) / (0.674 if record.is_real else 0.833)
        level *= math.sqrt(fit.record.equations / max(fit.freedom, 1))
        limit = constants.OUTLIER_DEVIATIONS * max(level, fit.scatter if round_number else 0.0) + 100 * math.sqrt(
            fit.record.rounding
        )
        # No channel may lose so many that the rest fit anything.
        is_spare = np.concatenate([channel > np.median(channel) for channel in record.split(sizes)])
        worst = np.argsort(-sizes * is_spare)[: min(2 * trimmed, is_spare.sum())]
        gross = np.sort(worst[sizes[worst] > limit])
        if fit.exact and not (sizes[np.setdiff1d(gross, left_out)]).size:
            return positions[gross]
        if round_number < trimming and np.isin(gross, left_out).all() and round_number:
            trimming = round_number
        elif round_number > trimming and np.array_equal(gross, left_out):
            break
        left_out = np.union1d(worst[:trimmed], gross) if round_number < trimming else gross
    return positions[left_out]
