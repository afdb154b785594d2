"""Holes filled from a window that spans several channels, or both axes of a plane, by one-sided reweighting."""

from collections.abc import Iterator

import numpy as np

from wli.base import progress
from wli.base.arrays import Array, Indices, Mask
from wli.constraint import Constraint
from wli.lifting import Lifting
from wli.lines import constants
from wli.recovery.estimate import Estimate, unknown
from wli.sampling import runs
from wli.solvers.reweighting import one_sided


def _reweighted(samples: Array, pencil: tuple[int, int], least: float, independence: float) -> Estimate:
    reweighting = one_sided(Lifting("hankel", samples.shape, pencil=pencil), Constraint(samples), independence)
    if not reweighting.estimate.norm > 0:
        return unknown(samples)
    for _ in reweighting.run(0.0, least):
        progress.pulse()
    return Estimate(
        *(flat.reshape(samples.shape) for flat in (reweighting.estimate.signal, reweighting.estimate.variance()))
    )


def _only(found: Estimate, wanted: Mask) -> Estimate:
    return Estimate(*(np.where(wanted, part, np.nan) for part in found))


def across_plane(shape: tuple[int, int], least: float, samples: Array, terms: int, wanted: Mask) -> Estimate:
    """The `wanted` samples of a flat plane; NaN elsewhere."""
    offset = np.nanmean(samples)
    down, across = (min(constants.PLANE_WINDOW, max(2, length // 3)) for length in shape)
    mean, variance = _reweighted((samples - offset).reshape(shape), (down, across), least, 0.0)
    return _only(Estimate(mean.ravel() + offset, variance.ravel()), wanted)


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


def _stretches(wanted: Mask) -> Iterator[tuple[slice, slice]]:
    """Stretches that hold wanted samples, each with a context that is wide against its gaps."""
    size, instants = wanted.shape[1], np.flatnonzero(wanted.any(axis=0))
    while instants.size:
        first = int(instants[0]) if size > constants.JOINT_STRETCH else 0
        stretch = slice(first, first + constants.JOINT_STRETCH)
        longest = np.max(np.diff(runs(np.pad(wanted[:, stretch], [(0, 0), (0, 1)]).ravel()), axis=0))
        reach = int(np.clip(4 * longest, constants.JOINT_STRETCH // 4, constants.JOINT_STRETCH))
        yield stretch, slice(max(0, first - reach), stretch.stop + reach)
        instants = instants[instants >= stretch.stop]


def across_channels(independence: float, samples: Array, terms: int, wanted: Mask) -> Estimate:
    """The `wanted` samples, from what their own channel and the others saw about them; NaN elsewhere.

    No trend is taken out, whatever the `terms`: slow change is what the channels tell each other best.
    """
    found = unknown(samples)
    for group in _groups(samples):
        for stretch, context in _stretches(wanted[group]):
            seen = group[np.sum(~np.isnan(samples[group, context]), axis=1) >= 2 * constants.FEWEST_SAMPLES]
            if seen.size < 2:
                continue
            window = samples[seen, context]
            offset = np.nanmean(window, axis=1, keepdims=True)
            sizes = np.sqrt(np.nanmean(np.abs(window - offset) ** 2, axis=1, keepdims=True)) + 1e-100
            depth = int(np.clip(window.shape[1] * constants.JOINT_DEPTH, 2, constants.JOINT_WINDOW // seen.size))
            mean, variance = _reweighted(
                (window - offset) / sizes, (seen.size, depth), constants.JOINT_SMOOTHING, independence
            )
            inside = slice(stretch.start - context.start, stretch.stop - context.start)
            found.mean[seen, stretch] = (offset + sizes * mean)[:, inside]
            found.variance[seen, stretch] = (sizes**2 * variance)[:, inside]
    return _only(found, wanted)
