"""The kept samples that look spoilt, in a record of any length and spectrum.

Each sample is foretold from the others, under the covariance of the record's windows, and its miss is held against
those of its neighbours. So a click is found in a quiet stretch, and the attack of a loud note is not taken for one.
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
from wli.lifting import Lifting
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


def _resolution(values: Array) -> float:
    """The step to which the values are rounded, or next to nothing. Two values alone show no such step."""
    steps = np.diff(np.unique(values.real[~np.isnan(values)]))
    return float(steps.min()) if steps.size > 1 else 0.0


def least_miss(samples: Array, layout: str | None) -> Floats:
    """For each sample, the miss that rounding alone may cause. Each channel has its own."""
    rows = samples if layout == "channels" else samples.reshape(1, -1)
    return ROUNDING * np.repeat([_resolution(row) for row in rows], rows.shape[1]).reshape(samples.shape)


def _foretold(lifting: Lifting, samples: Array, signal: Array, floor: float) -> tuple[Array, Floats]:
    windows = SlidingWindows(lifting, np.ones(lifting.shape[1]), Constraint(samples))
    return windows.conditioned(signal, floor)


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
    for limit in LIMITS:
        for _ in range(2 * (missing | found).any()):
            signal = _foretold(lifting, np.where(found, np.nan, swings), signal, floor)[0]
        for hidden in (fold == number for number in range(FOLDS)):
            progress.pulse()
            mean, expected = _foretold(lifting, np.where(found | hidden, np.nan, swings), signal, floor)
            misses[hidden], variance[hidden] = np.abs(swings - mean)[hidden], expected[hidden]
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
