"""The kept samples that look spoilt, in a record of any length and spectrum.

Each sample is foretold from the others, under the covariance of the record's windows, and its miss is held against
those of its neighbours. So a click is found in a quiet stretch. The attack of a loud note is not taken for one in a
whole clip, but it can be once half of the samples are missing.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy import ndimage

from wli.base import progress
from wli.base.arrays import Array, Floats, Mask
from wli.constraint import NEGLIGIBLE_SHIFT, Constraint
from wli.designs.pencils import WINDOW, side_by_side, small_window
from wli.designs.task import Design, Task
from wli.holdout import FEWEST_KEPT
from wli.sliding.windows import SlidingWindows
from wli.weights.envelope import Levels

LIMITS = 1.3, 1.5, 2, 3, 3.5, 4, 4.5, 4.5
"""In each round, the standard deviations by which a suspect misses.

Outliers hide each other, so the first rounds leave out many good samples too, and the later ones take them back.
`benchmarks.outliers` shows the effect.
"""
LONGEST_WINDOW, MOST_ENTRIES = 100, 2**21
"""The limits on the window's growth, and on its length times the record's."""
FOLDS, REACH = 8, 25
"""One kept sample in so many is foretold at a time, and each is held against so many on either side."""
FLOOR, FLOOR_OF_HOLES = 1e-7, 2e-4
"""The white noise in the covariance. It rises with the share of holes, whose fill is smoother than the truth."""
ROUNDING = 1.5
"""In a coarsely rounded record most misses are tiny, so a suspect must also miss by so many of its steps."""
SUSPECT, TRUSTED = 1e-3, 4.0
"""The factors on the usual price of a misfit. At that price itself, a fifth of any noisy record would be rejected."""


def usual_size(scores: Floats, is_complex: bool) -> Floats:
    """The standard deviation about each score, by the median on whichever side that is the higher."""
    reach = min(REACH, (scores.size - 1) // 2)
    sides = [ndimage.median_filter(scores, 2 * reach + 1, mode="mirror", origin=own) for own in (-reach, reach)]
    return np.maximum(*sides) / (0.833 if is_complex else 0.674)


def _resolution(values: Array) -> Floats:
    """The step to which each value is rounded, or next to nothing. Two values alone show no such step.

    Beside one or two levels, as of a constant or a square wave, a value that occurs once is a spike and not a level.
    """
    levels, counts = np.unique(values.real[~np.isnan(values)], return_counts=True)
    is_rounded = np.isin(values.real, levels[counts > 1]) | (np.sum(counts > 1) > 2)
    return is_rounded * (np.diff(levels).min() if levels.size > 2 else 0.0)


def least_miss(samples: Array, layout: str | None) -> Floats:
    """For each sample, the miss that rounding alone may cause. Each channel has its own."""
    rows = samples if layout == "channels" else samples.reshape(1, -1)
    return ROUNDING * np.array([_resolution(row) for row in rows]).reshape(samples.shape)


def suspects(samples: Array, layout: str | None) -> Mask:
    is_channels, missing = layout == "channels", np.isnan(samples).ravel()
    if np.sum(~missing) < FEWEST_KEPT:
        return np.zeros(samples.shape, bool)
    # As the samples thin out, more of each must be foretold from far away.
    length = max(WINDOW, min(round(WINDOW / np.mean(~missing) ** 2), LONGEST_WINDOW, MOST_ENTRIES // missing.size))
    lifting = (
        side_by_side("hankel", samples, length) if is_channels else small_window("hankel", samples, layout, length)
    )
    kept, found, rng = np.flatnonzero(~missing), np.zeros_like(missing), np.random.default_rng(0)
    fold = np.full(missing.size, -1)
    fold[kept] = rng.permuted(np.tile(np.arange(FOLDS), (kept.size // FOLDS + 1, 1)), axis=1).ravel()[: kept.size]
    swings, floor = Levels(samples, is_channels).swings.ravel(), FLOOR + FLOOR_OF_HOLES * missing.mean() ** 2
    signal, misses, variance = np.nan_to_num(swings), np.zeros(missing.size), np.ones(missing.size)
    least = least_miss(swings.reshape(samples.shape), layout).ravel()

    def without(hidden: Mask) -> SlidingWindows:
        return SlidingWindows(lifting, np.ones(lifting.shape[1]), Constraint(np.where(hidden, np.nan, swings)))

    for limit in LIMITS:
        sound = without(found)
        for _ in range(2 * (missing | found).any()):
            signal = sound.mean(sound.precision(signal, floor), signal)
        precision = sound.precision(signal, floor)
        for hidden in (fold == number for number in range(FOLDS)):
            progress.pulse()
            others = without(found | hidden)
            misses[hidden] = np.abs(swings - others.mean(precision, signal))[hidden]
            variance[hidden] = others.variance(precision)[hidden]
        scores = (misses / np.sqrt(variance))[kept]
        found[kept] = scores > limit * usual_size(scores, np.iscomplexobj(samples))
        found &= misses > np.maximum(NEGLIGIBLE_SHIFT * signal.std(), least)
    return found.reshape(samples.shape)


def without_suspects(weigh: Callable[[Task], Design], task: Task) -> Design:
    """The design of the samples that look sound. Those that look spoilt cost little to reject."""
    if not task.outliers:
        return weigh(task)
    found = suspects(task.samples, task.layout)
    design = weigh(
        replace(task, samples=np.where(found, np.nan, task.samples), outliers=0.0, solver="auto", start=None)
    )
    return design._replace(trust=np.where(found, SUSPECT, TRUSTED).ravel(), start=None, solution=None)
