"""Adaptive weights: full matrices that discount the subspace in which the estimate already lies."""

import math
from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from wli.arrays import Array, Floats
from wli.lifting import Lifting
from wli.solvers.constraint import Constraint
from wli.solvers.reweighting import Reweighting, spectral_weight
from wli.solvers.svd import svd
from wli.weights.matrices import Weights, trusted

DECAY = 0.8
SETTLED_DECAY = 0.4
"""ε falls faster once a round has hardly moved the estimate."""
LEAST_SMOOTHING = 1e-3
"""The last ε, as a share of the largest singular value."""
SETTLED_MOVE = 0.1


class Round(NamedTuple):
    """An estimate, the SVD of its lifting, and the ε at which weights are taken from it."""

    signal: Array
    left: Array
    values: Floats
    right: Array
    smoothing: float

    def weights(self) -> Weights:
        """W_L ∝ U·diag((σ² + ε²)^(-1/4))·U^H, and W_R likewise from V."""
        left, right = (
            spectral_weight(vectors, self.values, self.smoothing, 0.25) for vectors in (self.left, self.right)
        )
        return trusted(left, right)


def _floor(values: Floats, noise: float, size: int) -> float:
    return max(LEAST_SMOOTHING * values[0], noise * math.sqrt(size)) or 1.0


def rounds(lifting: Lifting, constraint: Constraint) -> Iterator[Round]:
    """Alternate weights and least squares from the zero-filled record, while ε falls to the noise."""
    state = Reweighting(lifting, constraint)
    floor = _floor(state.values, constraint.noise, lifting.size)
    smoothing = max(state.values[0] / 2, floor)
    yield Round(state.signal, state.left, state.values, state.right, smoothing)
    rounds_at_floor = 0
    while state.values[0] > 0 and rounds_at_floor < 5:
        moved = state.step(smoothing) * float(np.linalg.norm(state.values))
        is_settled = moved < SETTLED_MOVE * smoothing
        if smoothing == floor:
            rounds_at_floor += 5 if is_settled else 1
        smoothing = max(smoothing * (SETTLED_DECAY if is_settled else DECAY), floor)
        yield Round(state.signal, state.left, state.values, state.right, smoothing)


def last_round(lifting: Lifting, constraint: Constraint) -> Round:
    """Where `rounds` ends, without keeping the matrices of the rounds before."""
    return deque(rounds(lifting, constraint), maxlen=1).pop()


def oracle(truth: Array, lifting: Lifting, noise: float = 0.0) -> Weights:
    """Adaptive weights taken from the true signal: for teaching, since no method can know them."""
    left, values, right_h = svd(lifting.lift(truth))
    return Round(truth, left, values, right_h.conj().T, _floor(values, noise, lifting.size)).weights()
