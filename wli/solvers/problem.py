"""What every solver takes and returns."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from wli.base.arrays import Array, Floats
from wli.constraint import Constraint
from wli.lifting import Lifting, layout_of
from wli.solvers.normal_matrix import NormalMatrix
from wli.weights.matrices import Weights, as_matrix, trusted

SYMMETRY_TOLERANCE = 1e-10
CONVERGED_GAP = 1e-5
"""A solve has converged once its objective is proved within this share of the optimum."""


@dataclass(frozen=True, eq=False)
class Problem:
    """min ‖W_L L(g) W_R^H‖_* over the constraint set, with samples and weights scaled to order one."""

    lifting: Lifting
    weights: Weights
    constraint: Constraint
    is_real_form: bool = False
    """Whether the weights make the lifting of every complex record real; see `in_real_form`."""

    def matrix(self, signal: Array) -> Array:
        matrix = self.weights.apply(self.lifting.lift(signal))
        return matrix.real if self.is_real_form else matrix

    def adjoint(self, matrix: Array) -> Array:
        return self.lifting.adjoint(self.weights.apply_adjoint(matrix))

    def in_real_form(self) -> "Problem":
        """The same problem in real arithmetic, at half the cost, if it has the symmetry for that.

        A double Hankel matrix equals its own conjugate turned upside down and back to front. If the
        weights do too, one fixed unitary matrix on each side makes the product real.
        """
        if not (self.constraint.is_complex and layout_of(self.lifting).mirrors):
            return self
        pair = as_matrix(self.weights.left), as_matrix(self.weights.right)
        if any(np.abs(weight - weight[::-1, ::-1].conj()).max() > SYMMETRY_TOLERANCE for weight in pair):
            return self
        left, right = ((1 - 1j) / 2 * weight + (1 + 1j) / 2 * weight[::-1] for weight in pair)
        return Problem(self.lifting, trusted(left, right), self.constraint, is_real_form=True)

    def objective(self, signal: Array) -> float:
        return float(np.linalg.svd(self.matrix(signal), compute_uv=False).sum())

    def normal_matrix(self) -> Floats:
        """The Hessian of ‖matrix(g)‖_F² / 2 in the free coordinates; its diagonal, if that is all of it."""
        left, right = self.weights.left, self.weights.right
        if left.ndim == right.ndim == 1:
            diagonal = np.bincount(self.lifting.index.ravel(), np.outer(left**2, right**2).ravel())
            return np.repeat(diagonal[self.constraint.free], 1 + self.constraint.is_complex)
        left, right = as_matrix(left), as_matrix(right)
        return NormalMatrix(self.lifting, self.constraint)(left.conj().T @ left, right.conj().T @ right)

    def gap(self, signal: Array, dual: Array) -> float:
        """How far the objective at `signal` can at most lie above the optimum, relative to itself."""
        return max(0.0, 1 - self._lower_bound(dual, signal) / self.objective(signal))

    def _lower_bound(self, dual: Array, signal: Array) -> float:
        """A lower bound on the optimum, from a dual matrix whose adjoint vanishes on the missing samples.

        Rounding leaves a little on those samples. Its effect is estimated at `signal`, the present iterate.
        """
        gradient = self.adjoint(dual)
        missing = ~self.constraint.observed
        value = self.constraint.lowest(gradient) + np.vdot(gradient[missing], signal[missing]).real
        wide = dual if dual.shape[0] <= dual.shape[1] else dual.T
        spectral_norm = np.sqrt(np.linalg.eigvalsh(wide @ wide.conj().T)[-1])
        return float(value / spectral_norm) if spectral_norm else 0.0


class Request(NamedTuple):
    """What the caller asks of one solver."""

    steps: int
    tolerance: float | None = None
    """None leaves it to the solver."""
    start: Array | None = None
    dual: Array | None = None
    is_bounded: bool = False
    """Whether to give up early, since another solver may take over."""


class Solution(NamedTuple):
    signal: Array
    converged: bool
    iterations: int
    gap: float
    """Duality gap relative to the objective; NaN where the solver gives none."""
    dual: Array | None = None
    """A subgradient of the nuclear norm at the solution, for a warm start."""
    failure: Exception | None = None
    """What stopped the solver, if that is known."""
    objective: float = math.nan
    """The matrix-free solver cannot afford the objective itself, so it gives an upper bound here."""
    solver: str = ""
    tolerance: float = CONVERGED_GAP
    shifts: Array = np.empty(0)
    """How far each priced sample is taken to be spoilt."""
    is_settled: bool = True
    """False if the objective is proved within a loose tolerance, but the signal was still moving."""
