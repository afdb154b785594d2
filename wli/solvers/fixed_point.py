"""The optimality conditions as one equation F(Y) = 0, which both dense solvers solve.

A matrix Y splits into a dual part Z, its singular values clipped at τ, and a primal part Y − Z. Then
Z/τ is a subgradient of the nuclear norm at Y − Z. With X the feasible weighted lifting nearest to
Y − 2Z, the residual F = Y − Z − X vanishes exactly at a solution. The clip is rounded off by μ.
"""

import math

import numpy as np

from wli.base.arrays import Array
from wli.solvers.problem import Problem
from wli.solvers.svd import svd

THRESHOLD_SHARE = 0.7
"""τ as a share of the root-mean-square singular value of the first estimate."""


class FixedPoint:
    def __init__(self, problem: Problem, start: Array | None, dual: Array | None, *, full: bool) -> None:
        self.problem, self.full = problem, full
        constraint = problem.constraint
        self.anchor = problem.matrix(constraint.zero_filled)
        self._normal_matrix = normal_matrix = problem.normal_matrix()
        self.projection = constraint.model(normal_matrix, constraint.zero_filled)
        diagonal = normal_matrix if normal_matrix.ndim == 1 else normal_matrix.diagonal()
        self.faintest = math.sqrt(max(diagonal.min(), 0.0)) / float(np.linalg.norm(self.anchor))
        """The relative change in the matrix when the sample of least weight changes by 1."""
        first = self.anchor if start is None else problem.matrix(constraint.project(start))
        self.threshold = THRESHOLD_SHARE * float(np.linalg.norm(first)) / math.sqrt(min(first.shape))
        self.first = first
        if dual is not None:
            # New weights rotate the singular vectors. Clipping at a tiny threshold rotates the old dual to match.
            tiny = 1e-3 * self.threshold
            left, values, right_h = svd(first + tiny * (dual if np.iscomplexobj(first) else dual.real))
            self.first = first + self.threshold * (left * np.minimum(values / tiny, 1)) @ right_h

    def evenness(self) -> float:
        """The inverse condition number of the normal matrix."""
        values = self._normal_matrix if self._normal_matrix.ndim == 1 else np.linalg.eigvalsh(self._normal_matrix)
        return float(values.min() / values.max())


class Iterate:
    """Y with its SVD, its two parts and its residual. Singular values and μ are in units of τ."""

    def __init__(self, equation: FixedPoint, matrix: Array, smoothing: float) -> None:
        self.equation, self.matrix = equation, matrix
        self.left, values, self.right_h = svd(matrix, full=equation.full)
        self.values = values / equation.threshold
        self.smooth(smoothing)

    def smooth(self, smoothing: float) -> None:
        """Set μ and everything that follows from it."""
        equation, rank = self.equation, self.values.size
        problem, constraint = equation.problem, equation.problem.constraint
        self.smoothing = smoothing
        self.above, self.below = np.hypot(self.values + 1, smoothing), np.hypot(self.values - 1, smoothing)
        clipped = 2 * equation.threshold * self.values / (self.above + self.below)
        self.dual = (self.left[:, :rank] * clipped) @ self.right_h[:rank]
        gradient = constraint.coordinates(problem.adjoint(equation.anchor - self.matrix + 2 * self.dual))
        self.signal = constraint.moved(constraint.zero_filled, equation.projection.step(gradient))
        self.feasible = problem.matrix(self.signal)
        self.residual = self.matrix - self.dual - self.feasible
        self.error = float(np.linalg.norm(self.residual)) / equation.threshold
