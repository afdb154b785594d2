"""The conditional mean of a stationary process plus a linear trend, solved on the kept samples."""

from collections.abc import Callable

import numpy as np

from wli import stationary
from wli.base.arrays import Array, Floats, Indices
from wli.recovery.estimate import Estimate


def conditioned(window: Array, line: Floats, wanted: Indices, pulse: Callable[[], None]) -> Estimate:
    """The `wanted` samples of a window that has NaN in its holes."""
    process = stationary.fitted(window, line, pulse)
    parts = [process.at(times) for times in np.array_split(wanted, 1 + wanted.size // 2048)]
    return Estimate(*map(np.concatenate, zip(*parts, strict=True)))
