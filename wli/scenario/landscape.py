"""The objective over a plane of records that all fit the samples."""

import math
from typing import NamedTuple

import numpy as np

from wli.base import progress
from wli.base.arrays import Array, Floats
from wli.base.errors import InputError
from wli.base.threads import single_threaded
from wli.signals import SUCCESS_ERROR
from wli.trials.experiment import Experiment, require_short
from wli.trials.outcome import Outcome, solution_of
from wli.weights.matrices import with_unit_peak

MOST_STEPS, FEWEST_STEPS = 20, 8
WORK = 20**2 * 30**3
"""The limit on grid points times the cost of an SVD. A longer record therefore gets a coarser grid."""
SAME_RECORD = SUCCESS_ERROR
"""Two records that differ by less than this share give no direction worth drawing."""


class Place(NamedTuple):
    """A point of the plane. Its coordinates are distances, as shares of the record's norm."""

    across: float
    up: float
    off_plane: float


class Landscape(NamedTuple):
    across: Floats
    up: Floats
    objective: Floats
    """The objective over its value at the origin, with a row for each `up` and a column for each `across`."""
    has_truth: bool
    """Whether the origin has the true values in its holes; if not, it is the first method's answer."""
    places: dict[str, Place]
    """The places of "first", "second" and "zero-filled". The second method's answer is the lowest point."""


def _orthonormal(directions: list[Array]) -> list[Array]:
    """The first two independent directions, made orthonormal under the real inner product."""
    axes: list[Array] = []
    for direction in directions:
        rest = direction - sum(axis * np.vdot(axis, direction).real for axis in axes)
        if (length := np.linalg.norm(rest)) > SAME_RECORD:
            axes.append(rest / length)
        if len(axes) == 2:
            return axes
    raise InputError("Too little is missing for a plane of records. Hide more samples.")


def _axis(places: list[float], reach: float, steps: int) -> Floats:
    """An axis that covers the places with a margin, and has 0 as one of its points."""
    low, high = min(places) - 0.3 * reach, max(places) + 0.3 * reach
    step = (high - low) / steps
    return step * np.arange(math.floor(low / step), math.ceil(high / step) + 1, dtype=float)


@single_threaded()
def landscape_of(experiment: Experiment, first: Outcome, second: Outcome) -> Landscape:
    """The second method's objective, on the plane through the truth, its own answer and zeros in the holes.

    Only the holes vary. The kept samples have the second method's values, so every record is feasible, also in noise.
    """
    require_short(experiment.samples.size, "The landscape")
    progress.report(0, "Mapping the landscape")
    holes, lifting, weights = ~experiment.observed, second.lifting, with_unit_peak(second.weights)
    truth, theirs = (record - experiment.offset for record in (experiment.truth, first.signal))
    ours = solution_of(second, experiment)
    origin = np.where(holes, np.where(np.isnan(truth), theirs, truth), ours)
    scale = float(np.linalg.norm(origin)) or 1.0
    records = {"first": theirs, "zero-filled": 0 * ours, "second": ours}
    offsets = {name: np.where(holes, record - origin, 0) / scale for name, record in records.items()}
    # If the answer equals the truth it gives no direction, so the first method's answer is used. If that is right too,
    # any direction will do.
    spare = np.where(holes, np.random.default_rng(0).standard_normal((2, *holes.shape)), 0)
    answer = offsets["second" if np.linalg.norm(offsets["second"]) > SAME_RECORD else "first"]
    axes = _orthonormal([answer, offsets["zero-filled"], *spare])

    def place(offset: Array) -> Place:
        across, up = (float(np.vdot(axis, offset).real) for axis in axes)
        return Place(across, up, float(np.linalg.norm(offset - across * axes[0] - up * axes[1])))

    places = {name: place(offset) for name, offset in offsets.items()}
    corners = np.array([(0, 0), *(place[:2] for place in places.values())])
    cost = lifting.index.size * min(lifting.shape)
    steps, reach = int(np.clip(math.sqrt(WORK / cost), FEWEST_STEPS, MOST_STEPS)), max(np.abs(corners).max(), 0.1)
    across, up = (_axis(list(ends), reach, steps) for ends in corners.T)
    base, *slopes = (weights.apply(lifting.lift(record)) for record in (origin / scale, *axes))
    rows = [base + across[:, None, None] * slopes[0] + height * slopes[1] for height in up]
    objective = np.array([np.linalg.svd(row, compute_uv=False).sum(axis=1) for row in rows])
    at_origin = objective[np.argmin(abs(up)), np.argmin(abs(across))] or 1.0
    return Landscape(across, up, objective / at_origin, not np.isnan(truth[holes]).any(), places)
