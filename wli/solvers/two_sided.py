"""A reweighting step with weights on both sides, from the SVD of the lifted matrix. It converges fastest."""

import numpy as np

from wli.base.arrays import Array, Floats
from wli.constraint import Constraint
from wli.lifting import Lifting
from wli.solvers.normal_matrix import NormalMatrix
from wli.solvers.svd import svd


def spectral_weight(vectors: Array, values: Floats, smoothing: float, power: float) -> Array:
    """vectors · diag((1 + σ²/ε²)^-power) · vectors^H, and 1 on the rest of the space."""
    shortfall = (1 + (values / smoothing) ** 2) ** -power - 1
    weight = (vectors * shortfall) @ vectors.conj().T
    weight.flat[:: len(weight) + 1] += 1
    return weight


class TwoSided:
    def __init__(self, lifting: Lifting, constraint: Constraint) -> None:
        self._lifting = lifting
        self._constraint = constraint
        self._normal_matrix = NormalMatrix(lifting, constraint)
        self._move_to(constraint.zero_filled)

    def _move_to(self, signal: Array) -> None:
        self.signal = signal
        self.left, self.values, right = svd(self._lifting.lift(signal))
        self.right = right.conj().T
        self.norm = float(np.linalg.norm(self.values))

    def step(self, smoothing: float) -> float:
        constraint = self._constraint
        left_gram = spectral_weight(self.left, self.values, smoothing, 0.5)
        right_gram = spectral_weight(self.right, self.values, smoothing, 0.5)
        damped = self.values / (1 + (self.values / smoothing) ** 2)
        gradient = constraint.coordinates(self._lifting.adjoint((self.left * damped) @ self.right.conj().T))
        step = constraint.model(self._normal_matrix(left_gram, right_gram), self.signal).step(gradient)
        self._move_to(constraint.moved(self.signal, step))
        return float(np.linalg.norm(step))
