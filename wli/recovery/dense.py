"""The conditional mean of a stationary process plus a linear trend, solved on the kept samples."""

import numpy as np

from wli import stationary
from wli.base.arrays import Array, Floats, Indices
from wli.recovery.estimate import Estimate


def conditioned(window: Array, line: Floats, wanted: Indices) -> Estimate:
    """The `wanted` samples of a window that has NaN in its holes."""
    process = stationary.fitted(window, line)
    parts = [process.at(times) for times in np.array_split(wanted, 1 + wanted.size // 2048)]
    return Estimate(*map(np.concatenate, zip(*parts, strict=True)))
