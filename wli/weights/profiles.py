"""Diagonal weights that a person chooses: fixed profiles, and edited ones carried to another size."""

from collections.abc import Sequence

import numpy as np

from wli.base.arrays import Floats

PROFILES = {"taper": "0.2 + 0.8*sin(pi*position)", "edges": "1 - 0.8*sin(pi*position)", "ramp": "1 - 0.8*position"}
"""As formulas."""


def stretched(diagonal: Sequence[float] | Floats, size: int) -> Floats:
    """The same shape over `size` entries; no entries at all mean uniform weights."""
    if len(diagonal) == size:
        return np.array(diagonal, float)
    values = diagonal if len(diagonal) else [1.0]
    return np.interp(np.linspace(0, 1, size), np.linspace(0, 1, len(values)), values)
