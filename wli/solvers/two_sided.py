"""A reweighting step with weights on both sides, from the SVD of the lifted matrix. It converges fastest."""

import numpy as np

from wli.base.arrays import Array, Floats
from wli.constraint import Constraint
from wli.lifting import Lifting
from wli.solvers.normal_matrix import NormalMatrix, WholeMatrix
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


class Robust(TwoSided):
    """The cost of each sample's shift is reweighted as one more singular value, so a large shift becomes cheap."""

    def __init__(self, lifting: Lifting, constraint: Constraint) -> None:
        super().__init__(lifting, constraint)
        self._system, self._last = WholeMatrix(lifting, np.ones(lifting.shape[1]), constraint), constraint.first()

    def trust(self, smoothing: float) -> Floats:
        """For each priced sample, the share of its price that it keeps."""
        return 1 / np.hypot(1, self._constraint.prices * np.abs(self._last.shifts) / smoothing)

    def step(self, smoothing: float) -> float:
        grams = (spectral_weight(vectors, self.values, smoothing, 0.5) for vectors in (self.left, self.right))
        before, give = self.signal, (self._constraint.prices * self.trust(smoothing)) ** -2
        self._last = self._constraint.minimum(self._system.normal(*grams), self._last, give)
        self._move_to(self._last.signal)
        return float(np.linalg.norm(self.signal - before))
