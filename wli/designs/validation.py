"""Candidate designs, tried on kept samples that are held out."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from wli.base import progress
from wli.base.arrays import Floats, Indices
from wli.base.errors import InputError
from wli.designs.pencils import longest_gap
from wli.designs.task import Design, Task
from wli.holdout import folds
from wli.lifting import Lifting

Candidate = Callable[[Task], Design]
TOLERANCE = 1e-2
"""The fill has settled at this gap, long before the usual proof."""
FAILED = 1e100
"""The squared error of a candidate that gave no fill. Infinity would turn differences into NaN."""
STRETCH, PATCH = 3000, 64
"""A larger record is tried on so many steps, or on a patch with this side."""


class Trials(NamedTuple):
    """Each array has an entry for each held-out sample of each fold. Errors count in the record's spread."""

    squares: dict[str, Floats]
    """The squared errors of each candidate."""
    of_level: Floats
    """Those of a fill with the record's level."""
    power: Floats
    """The local power of the record."""
    gaps: Indices
    """A number for each held-out gap, whose errors are far from independent."""

    def error(self, name: str) -> float | None:
        return float(np.sqrt(self.squares[name].mean())) if self.gaps.size else None


def _cropped(task: Task) -> Task:
    """The part whose holes hide the most power, since the error is decided there."""
    shape, least = task.samples.shape, 5 * max(task.lifting.pencil[-1], longest_gap(task.samples))
    extent = np.minimum(shape, (PATCH, PATCH) if task.layout == "plane" else (*shape[:-1], STRETCH))
    extent[-1] = min(max(extent[-1], least), shape[-1])
    hidden = task.levels.local_power * (np.isnan(task.samples) + 1e-9)
    scores = ndimage.uniform_filter(hidden, extent // 2 + 1, mode="constant")
    centre = np.unravel_index(np.argmax(np.where(np.isnan(task.samples), 0, scores)), shape)
    first = np.clip(centre - extent // 2, 0, shape - extent)
    part = task.samples[tuple(map(slice, first, first + extent))]
    pencil = np.minimum(task.lifting.pencil, extent).tolist()
    return replace(task, samples=part, lifting=Lifting(task.lifting.structure, part.shape, pencil=pencil))


def _fill(candidate: Candidate, task: Task) -> Floats:
    try:
        return task.solved(candidate(task), is_quick=True).signal
    except InputError:
        return np.full(task.samples.shape, np.nan)


def trials_of(task: Task, candidates: Mapping[str, Candidate]) -> Trials:
    """The arrays are empty if the record is too short to hold anything out."""
    task = replace(_cropped(task), solver="auto", max_iterations=None, tolerance=TOLERANCE, start=None)
    levels, held = task.levels, np.array(folds(task.samples, is_plane=task.layout == "plane"), bool)
    held = held.reshape(-1, *task.samples.shape)
    errors = np.empty((len(candidates), *held.shape))
    for fold, hidden in enumerate(held):
        fewer = replace(task, samples=np.where(hidden, np.nan, task.samples))
        for number, candidate in enumerate(candidates.values()):
            progress.report((fold + number / len(candidates)) / len(held), "Testing on held-out samples")
            errors[number, fold] = np.abs(_fill(candidate, fewer) - task.samples) / levels.spread
    squares = dict(zip(candidates, np.nan_to_num(errors[:, held] ** 2, nan=FAILED), strict=True))
    of_level, power = (np.broadcast_to(own, held.shape)[held] for own in (abs(levels.swings) ** 2, levels.local_power))
    return Trials(squares, of_level, power, np.cumsum(np.diff(np.flatnonzero(held), prepend=-2) > 1))
