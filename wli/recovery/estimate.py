"""A Gaussian belief about some samples."""

from typing import NamedTuple

import numpy as np

from wli.base.arrays import Array, Floats


class Estimate(NamedTuple):
    mean: Array
    variance: Floats
    """The expected squared magnitude of the error."""


def unknown(samples: Array) -> Estimate:
    return Estimate(np.full_like(samples, np.nan), np.full(samples.shape, np.nan))
