"""Iteratively reweighted least squares on a lifted matrix (Kümmerle and Verdun, arXiv:1811.07472).

It gives the adaptive weights, and a start for the search of `recover`.
"""

import math
from collections.abc import Iterator

import numpy as np

from wli.base.arrays import Floats
from wli.constraint import Constraint
from wli.lifting import Lifting
from wli.solvers.truncated import Truncated
from wli.solvers.two_sided import Robust, TwoSided

DECAY = 0.8
SETTLED_DECAY = 0.4
"""ε falls faster once a step has hardly moved the estimate."""
SETTLED_MOVE = 0.1
LEAST_SMOOTHING = 1e-3
"""The last ε, as a share of the largest singular value."""
MOST_LAST_STEPS = 5


def last_smoothing(values: Floats, noise: float, size: int, least: float = LEAST_SMOOTHING) -> float:
    return max(least * values[0], noise * math.sqrt(size)) or 1.0


class Reweighting:
    """An `estimate` that starts zero-filled and moves towards lower rank.

    It has the flat `signal`, and the `left` singular vectors and `values` of its lifting.
    """

    def __init__(self, lifting: Lifting, constraint: Constraint, truncated: bool = False) -> None:
        """Each step takes a whole SVD of the lifted matrix or, if `truncated`, a partial one."""
        self.estimate = (Robust if constraint.priced.size else Truncated if truncated else TwoSided)(
            lifting, constraint
        )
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
        values, observed = self.estimate.values, self._constraint.observed
        size, usual = observed.size, float(np.median(np.abs(self._constraint.zero_filled[observed]))) or 1.0
        floor = last_smoothing(values, noise, size, least)
        smoothing, last_steps = max(values[0] / 2, floor), 0
        yield smoothing
        while self.estimate.norm > 0 and last_steps < MOST_LAST_STEPS:
            moved = self.step(smoothing)
            is_settled = moved < SETTLED_MOVE * smoothing
            if smoothing == floor:
                last_steps += MOST_LAST_STEPS if is_settled else 1
            # Gross outliers inflate the first singular value, so the floor follows it down to the usual sample.
            floor = min(floor, last_smoothing(self.estimate.values, max(noise, least * usual), size, least))
            smoothing = max(smoothing * (SETTLED_DECAY if is_settled else DECAY), floor)
            yield smoothing
