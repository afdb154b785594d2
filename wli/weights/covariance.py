"""Weights that whiten by the covariance of a record's own windows, in any layout.

Unlike a spectrum, that covariance holds what channels have in common, and it can count each window by its size.
"""

import numpy as np

from wli.base import progress
from wli.base.arrays import Array, Floats
from wli.base.errors import InputError
from wli.constraint import Constraint
from wli.lifting import Lifting, takes_channels
from wli.sliding.windows import SlidingWindows, is_sliding, most_rows
from wli.weights.envelope import Levels
from wli.weights.whitening import EXPONENT, whitener

SMOOTHINGS = np.geomspace(0.3, 0.02, 5)
"""The first fill takes a step of reweighted least squares at each of these shares of the largest singular value."""
FLOOR = 1e-5


def by_covariance(lifting: Lifting, levels: Levels, right: Floats) -> tuple[Array, Floats]:
    """W_L and W_R, where `right` says how much each window counts. They undo each channel's unit too."""
    if not is_sliding(lifting):
        raise InputError(
            f"On a plane or channels, spectral weights need a window of at most {most_rows(lifting.size)} samples that "
            f"is smaller than half the record, and does not wrap around. Give the lifting by name, not {lifting}."
        )
    constraint, identity = Constraint(levels.swings), np.eye(lifting.shape[0])
    windows, found = SlidingWindows(lifting, right, constraint), constraint.first()
    for smoothing in SMOOTHINGS if constraint.free.size and found.signal.any() else ():
        progress.pulse()
        values, vectors = np.linalg.eigh(windows.gram(found.signal, identity))
        weight = vectors / (values / values[-1] + smoothing**2) @ vectors.conj().T
        found = constraint.minimum(windows.normal(weight), found)
    level, spread = (np.broadcast_to(own, lifting.record_shape).ravel() for own in (levels.level, levels.spread))
    covariance, of_level = (windows.gram(own, identity) for own in (found.signal, level / spread))
    left = whitener(covariance if found.signal.any() else identity, of_level, 2 * EXPONENT, FLOOR).whole()
    rows, columns = spread[lifting.entries(slice(None), 0)], spread[lifting.entries(0, slice(None))]
    return left * (rows.min() / rows), right * (columns.min() / columns)


def by_earlier_record(lifting: Lifting, earlier: Array) -> tuple[Array, Floats]:
    """The same from another plane, or from the same channels at another time."""
    are_channels = takes_channels(lifting)
    if (are_channels and len(earlier) != lifting.record_shape[0]) or np.any(np.less(earlier.shape, lifting.pencil)):
        raise InputError(f"An earlier record of shape {earlier.shape} does not fit {lifting}.")
    own, levels = Lifting(lifting.structure, earlier.shape, pencil=lifting.pencil), Levels(earlier, are_channels)
    units = np.broadcast_to(levels.spread, lifting.record_shape).ravel()[lifting.entries(0, slice(None))]
    return by_covariance(own, levels, np.ones(own.shape[1]))[0], units.min() / units
