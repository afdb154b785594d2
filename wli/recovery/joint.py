"""The holes of channels and planes, filled by the programme with spectral weights, a part of the record at a time."""

import itertools
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from wli.base.arrays import Array, Indices, Mask
from wli.designs import spectral
from wli.designs.choice import task_for
from wli.designs.pencils import small_window
from wli.designs.validation import TOLERANCE
from wli.holdout import FEWEST_KEPT
from wli.lines import constants
from wli.lines.record import Record
from wli.recovery.estimate import Estimate, unknown
from wli.sliding.windows import SlidingWindows
from wli.weights.covariance import FLOOR


def _groups(samples: Array) -> Iterator[Indices]:
    """Split the channels into groups. Each one that has no group yet starts one, with the channels most like it."""
    rows = np.nan_to_num(samples - np.nanmean(samples, axis=1, keepdims=True))
    rows /= np.linalg.norm(rows, axis=1, keepdims=True) + 1e-300
    left = np.arange(len(rows))
    while left.size:
        size = -(-left.size // -(-left.size // constants.JOINT_CHANNELS))
        nearest = np.argsort(-np.abs(rows @ rows[left[0]].conj())[left], kind="stable")
        yield left[nearest[:size]]
        left = np.sort(left[nearest[size:]])


def _stretches(size: int, length: int) -> list[tuple[Indices, Indices]]:
    """Stretches that cover an axis, each with a context that overlaps its neighbours."""
    stretches, reach = np.array_split(np.arange(size), -(-size // length)), length // 8
    return [(own, np.arange(max(own[0] - reach, 0), min(own[-1] + 1 + reach, size))) for own in stretches]


def _solved(samples: Array, layout: str | None) -> Estimate:
    task = replace(task_for("spectral", samples, "hankel", layout), tolerance=TOLERANCE)
    lifting = small_window("hankel", samples, layout, constants.PLANE_WINDOW) if layout == "plane" else task.lifting
    level, spread = task.levels.level, task.levels.spread
    signal = task.solved(spectral.steady(task.centred(), lifting)._replace(offset=level)).signal
    windows = SlidingWindows(lifting, np.ones(lifting.shape[1]), task.constraint)
    variance = windows.variance(windows.precision(((signal - level) / spread).ravel(), FLOOR))
    return Estimate(signal, variance.reshape(samples.shape) * spread**2)


def by_programme(record: Record, samples: Array, wanted: Mask) -> Estimate:
    """The `wanted` samples of channels, or of a flat plane; NaN elsewhere.

    No trend is taken out, since slow change is what neighbours tell each other best.
    """
    found, is_plane = unknown(samples), record.axes > 1
    samples, wanted = record.unfolded(samples), record.unfolded(wanted)
    down = _stretches(len(samples), constants.TILE) if is_plane else [(own, own) for own in _groups(samples)]
    across = _stretches(samples.shape[1], constants.TILE if is_plane else constants.JOINT_STRETCH)
    for (rows, near_rows), (columns, near_columns) in itertools.product(down, across):
        context, is_new = np.ix_(near_rows, near_columns), np.zeros_like(wanted)
        is_new[np.ix_(rows, columns)] = wanted[np.ix_(rows, columns)]
        # A channel needs samples of its own, to show how it goes with the others.
        is_new[near_rows] &= np.sum(~np.isnan(samples[context]), None if is_plane else 1, keepdims=True) >= FEWEST_KEPT
        if is_new.any() and len(near_rows) > 1:
            for whole, part in zip(found, _solved(samples[context], record.layout), strict=True):
                np.put(whole, np.ravel_multi_index(context, samples.shape)[is_new[context]], part[is_new[context]])
    return found
