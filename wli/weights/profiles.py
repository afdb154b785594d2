"""Diagonal weights that a person chooses: fixed profiles, and edited ones carried to another size."""

from collections.abc import Callable, Sequence

import numpy as np

from wli.base.arrays import Floats
from wli.lifting import Lifting
from wli.weights.matrices import Weights

PROFILES: dict[str, Callable[[Floats], Floats]] = {
    "taper": lambda place: 0.2 + 0.8 * np.sin(np.pi * place),
    "edges": lambda place: 1.0 - 0.8 * np.sin(np.pi * place),
    "ramp": lambda place: 1.0 - 0.8 * place,
}


def by_profile(name: str, lifting: Lifting) -> Weights:
    return Weights(*(PROFILES[name]((np.arange(size) + 0.5) / size) for size in lifting.shape))


def stretched(diagonal: Sequence[float], size: int) -> Floats:
    """The same shape over `size` entries; no entries at all mean uniform weights."""
    if len(diagonal) == size:
        return np.array(diagonal, float)
    values = diagonal if len(diagonal) else [1.0]
    return np.interp(np.linspace(0, 1, size), np.linspace(0, 1, len(values)), values)
