"""Grossly wrong samples. They are sought as the programme with outliers does, and then held against the lines."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from wli.base.arrays import Array, Indices, Mask
from wli.designs.adaptive import adaptive
from wli.designs.choice import task_for
from wli.designs.suspects import least_miss, suspects, usual_size
from wli.designs.validation import TOLERANCE
from wli.lines import constants
from wli.lines.background import is_white
from wli.lines.record import Record
from wli.recovery.levels import weighed_lines
from wli.recovery.settings import Settings
from wli.recovery.spikes import jumps_of
from wli.solvers.dispatch import MAX_SAMPLES
from wli.weights.factored import SMALL_SAMPLES

MOST_ROUNDS = 4
GUESSED_NOISE = 0.05
"""The noise that the programme allows, as a share of the record's spread. The lines then find the smaller outliers."""


def _by_adaptive_weights(samples: Array, layout: str | None) -> Mask:
    """A short record may hold so many tones that no sample can be foretold until all the outliers are known."""
    task = task_for("adaptive", samples, "hankel", layout, outliers=1.0).centred()
    usual = np.nanmedian(np.abs(task.samples)) or 1.0
    task = replace(task, samples=task.samples / usual, noise=GUESSED_NOISE, tolerance=TOLERANCE)
    return task.rejected(task.solved(adaptive(task))).reshape(samples.shape)


def find_outliers(samples: Array, record_of: Callable[[Array], Record], settings: Settings) -> Indices:
    """Their flat positions."""
    record, kept = record_of(samples), ~np.isnan(samples)
    layout, least = record.layout, least_miss(samples, record.layout)
    has_programme = record.clock is None and samples.size <= MAX_SAMPLES
    unforeseen = suspects(samples, layout) if has_programme else jumps_of(samples, record.axes) > 0
    found = unforeseen | (has_programme and samples.size <= SMALL_SAMPLES and _by_adaptive_weights(samples, layout))
    for _ in range(MOST_ROUNDS):
        # A stated noise level would have lines fit the outliers that are left.
        sound, unstated = np.where(found, np.nan, samples), replace(settings, noise=None)
        _, fit, divisors = weighed_lines(sound, record_of, unstated, thorough=False)
        # A line that is gone after one step is an outlier on the first sample.
        lasting = fit.only(np.asarray(record.by_axis(fit.rates.real >= -1.5).any(axis=1)))
        misses = np.abs(samples / divisors[..., None] - lasting.at(fit.record.all_times).reshape(samples.shape))[kept]
        # Lines that leave more than white noise cannot clear a sample, and miss by more in some stretches.
        is_rough = not is_white(fit)
        level = np.maximum(is_rough * usual_size(misses, not record.is_real), fit.scatter)
        before = found.copy()
        found[kept] = misses > constants.OUTLIER_DEVIATIONS * level + 100 * math.sqrt(fit.record.rounding)
        found[kept] &= misses > (least / divisors[..., None])[kept]
        found |= unforeseen & is_rough
        if np.array_equal(before, found):
            break
    return np.flatnonzero(found)
