"""Diagonal weights that undo a decay of known rate."""

import math
from typing import Any

import numpy as np

from wli.base.arrays import Floats
from wli.base.checks import as_number
from wli.base.errors import InputError
from wli.lifting import Lifting

MOST_SPREAD = 1e7
"""The largest ratio between two decay weights. It is safely below what `Weights` accepts."""


def sample_times(lifting: Lifting) -> Floats:
    """How far each sample has decayed, in steps: in a 2-D record, along both axes."""
    return np.indices(lifting.record_shape).sum(axis=0).ravel().astype(float)


def _line_times(lifting: Lifting) -> tuple[Floats, Floats]:
    """The mean time of each row and of each column, counted back from the latest."""
    rows, columns = lifting.means(sample_times(lifting))
    return rows - rows.max(), columns - columns.max()


def steepest_decay(lifting: Lifting, spread: float = MOST_SPREAD) -> float:
    """The rate at which the weights that undo it span the factor `spread`."""
    return math.log(spread) / max(1.0, *(-times.min() for times in _line_times(lifting)))


def by_decay(lifting: Lifting, damping: Any) -> tuple[Floats, Floats]:
    """Each row and column is raised by what it has lost. For Hankel that is exp(γi), which undoes the decay exactly."""
    damping = as_number(damping, "The damping", 0)
    if damping > (most := steepest_decay(lifting)):
        raise InputError(
            f"A damping of {damping:g} a sample leaves nothing of the record's end to raise. With this lifting it "
            f"may be {most:.3g} at most: crop the record, or give a lower rate."
        )
    rows, columns = _line_times(lifting)
    return np.exp(damping * rows), np.exp(damping * columns)
