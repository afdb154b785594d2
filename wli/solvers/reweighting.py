"""Iteratively reweighted least squares on a lifted matrix (Kümmerle and Verdun, arXiv:1811.07472).

This one engine gives the adaptive weights, the starts of `recover`, and the joint fill of channels and planes.
"""

import math
from collections.abc import Iterator
from typing import Generic, TypeVar

import numpy as np

from wli.base.arrays import Floats
from wli.constraint import Constraint
from wli.lifting import Lifting
from wli.solvers.banded import Banded
from wli.solvers.circulant import Circulant
from wli.solvers.one_sided import OneSided
from wli.solvers.truncated import Truncated
from wli.solvers.two_sided import TwoSided

DECAY = 0.8
SETTLED_DECAY = 0.4
"""ε falls faster once a step has hardly moved the estimate."""
SETTLED_MOVE = 0.1
LEAST_SMOOTHING = 1e-3
"""The last ε, as a share of the largest singular value."""
MOST_LAST_STEPS = 5

Kernel = TypeVar("Kernel", bound=TwoSided | Truncated | OneSided)


def last_smoothing(values: Floats, noise: float, size: int, least: float = LEAST_SMOOTHING) -> float:
    return max(least * values[0], noise * math.sqrt(size)) or 1.0


class Reweighting(Generic[Kernel]):
    """An `estimate` that starts zero-filled and moves towards lower rank.

    It has the flat `signal`, and the `left` singular vectors and `values` of its lifting.
    """

    def __init__(self, estimate: Kernel, constraint: Constraint) -> None:
        self.estimate: Kernel = estimate
        self._constraint = constraint

    def step(self, smoothing: float) -> float:
        """Minimise ‖W_L L(g) W_R^H‖_F with weights from the estimate at ε = `smoothing`.

        Returns about how far the lifted matrix moved.
        """
        if not self._constraint.free.size:
            return 0.0
        distance = self.estimate.step(smoothing)
        return distance / float(np.linalg.norm(self.estimate.signal) or 1.0) * self.estimate.norm

    def run(self, noise: float, least: float = LEAST_SMOOTHING) -> Iterator[float]:
        """Step while ε falls to the size of the noise, or to `least`. Yields ε at the start and after each step."""
        values = self.estimate.values
        floor = last_smoothing(values, noise, self._constraint.observed.size, least)
        smoothing, last_steps = max(values[0] / 2, floor), 0
        yield smoothing
        while self.estimate.norm > 0 and last_steps < MOST_LAST_STEPS:
            moved = self.step(smoothing)
            is_settled = moved < SETTLED_MOVE * smoothing
            if smoothing == floor:
                last_steps += MOST_LAST_STEPS if is_settled else 1
            smoothing = max(smoothing * (SETTLED_DECAY if is_settled else DECAY), floor)
            yield smoothing


def two_sided(lifting: Lifting, constraint: Constraint, truncated: bool = False) -> Reweighting[TwoSided | Truncated]:
    """Each step takes a whole SVD of the lifted matrix or, if `truncated`, a partial one."""
    return Reweighting((Truncated if truncated else TwoSided)(lifting, constraint), constraint)


def one_sided(lifting: Lifting, constraint: Constraint, independence: float = 0.0) -> Reweighting[OneSided]:
    """For a Hankel lifting of any size, whose pencil is the window.

    Where the window spans all channels, `independence` is the share of each one's spectrum that the others are taken
    not to see. It keeps chance likeness between them from being trusted.
    """
    slides_along_time = len(lifting.pencil) == 1 or lifting.pencil[0] in (1, lifting.record_shape[0])
    estimate = Banded(lifting, constraint, independence) if slides_along_time else Circulant(lifting, constraint)
    return Reweighting[OneSided](estimate, constraint)
