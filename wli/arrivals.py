"""A row of sensors: a wave from the angle θ off broadside is a tone of the frequency spacing · sin θ along the row."""

import math
from typing import Any

import numpy as np

from wli.base.arrays import Floats


def angles_of(frequency: Any, spacing: float) -> Floats:
    """In degrees, for a spacing in wavelengths. NaN where no direction gives that frequency."""
    with np.errstate(invalid="ignore"):
        return np.degrees(np.arcsin(np.asarray(frequency, float) / spacing))


def frequencies_of(angle: Any, spacing: float) -> Floats:
    return spacing * np.sin(np.radians(angle))


def alias_shifts(spacing: float) -> list[int]:
    """The whole cycles that can be added to a frequency from −1/2 to 1/2, and leave it that of a direction."""
    most = math.ceil(spacing - 0.5)
    return list(range(-most, most + 1))
