"""The programme at any rank, with or without outliers, by reweighted least squares.

For X = W_L L(g) W_R^H, the norm ‖X‖_* is the least of (tr X^H S⁻¹ X + tr S) / 2 over positive definite S, which has the
pencil's size. So each step finds the best g for its S, and then takes S = (X X^H + ε²)^(1/2). Anderson's extrapolation
of log S speeds this up. The adjoint of S⁻¹ X vanishes on the holes, so every step also gives a dual bound.

The cost of each sample's shift counts as one more singular value, with an entry of S to itself. For a small window the
steps are banded, and take any length and layout.
"""

import math
from collections import deque
from typing import NamedTuple

import numpy as np

from wli.base import progress
from wli.base.arrays import Array, Floats
from wli.base.krylov import extrapolated
from wli.sliding.windows import SlidingWindows
from wli.solvers.normal_matrix import WholeMatrix
from wli.solvers.problem import CONVERGED_GAP, Problem, Request, Solution
from wli.solvers.svd import svd
from wli.weights.matrices import as_matrix, column_norms

MEMORY = 15
LEAST_GAP = 1e-7
GAP_WITH_OUTLIERS = 1e-4
"""A sample whose misfit is almost worth its price settles slowly, long after the record has.

Without noise the solver still aims at the usual gap, since a recovery is judged to three digits.
"""
CLEAR = 30
"""The smoothing gives every sample a small shift. One is real if the highest price would make it this many times ε."""
FALL = 0.1
"""ε starts at this share of the largest singular value, and falls by this factor at a time."""
CENTRED = 0.3
"""ε falls once the dual's norm exceeds 1 by less than this share of the gap that ε itself causes.

A small ε holds the singular vectors nearly still, so they must be in place before it falls.
"""


class _Root(NamedTuple):
    """S, by its eigenvectors and eigenvalues."""

    vectors: Array
    values: Floats
    of_shifts: Floats

    @property
    def all_values(self) -> Floats:
        return np.concatenate([self.values, self.of_shifts])

    def smoothed(self, smoothing: float) -> "_Root":
        return _Root(self.vectors, np.hypot(self.values, smoothing), np.hypot(self.of_shifts, smoothing))

    def whole(self, matrix: Array) -> Array:
        """A matrix that is given in the basis of the eigenvectors."""
        return self.vectors @ matrix @ self.vectors.conj().T

    def logarithm(self) -> Array:
        return np.append((self.vectors * np.log(self.values)) @ self.vectors.conj().T, np.log(self.of_shifts))


def _exponential(logarithm: Array, rows: int, least: float, most: float) -> _Root:
    values, vectors = np.linalg.eigh(logarithm[: rows**2].reshape(rows, rows))
    limits = math.log(least), math.log(most)
    return _Root(vectors, np.exp(values.clip(*limits)), np.exp(logarithm[rows**2 :].real.clip(*limits)))


def _root_of(gram: Array, basis: Array, costs: Floats) -> _Root:
    """(X X^H)^(1/2), from X X^H in a `basis` that nearly diagonalises it.

    There its Cholesky factor keeps the small singular values, half of whose digits its eigenvalues would lose.
    """
    vectors, values, _ = svd(np.linalg.cholesky(gram + np.diag(1e-12 * gram.diagonal() + 1e-200)))
    return _Root(basis @ vectors, values, costs)


def objective(problem: Problem, signal: Array) -> float:
    windows, left = SlidingWindows(problem.lifting, problem.weights.right, problem.constraint), problem.weights.left
    basis = np.linalg.eigh(windows.gram(signal, as_matrix(left)))[1][:, ::-1]
    return float(_root_of(windows.gram(signal, basis.conj().T @ as_matrix(left)), basis, np.empty(0)).values.sum())


def _norm_of_cause(problem: Problem, windows: SlidingWindows | WholeMatrix, leftover: Array) -> float:
    """The spectral norm of a matrix whose adjoint is `leftover`. Less that matrix, the dual is feasible."""
    lifting, weights = problem.lifting, problem.weights
    shares = leftover / lifting.summed(np.ones(lifting.shape[0]), weights.right**2)
    return math.sqrt(np.linalg.eigvalsh(windows.gram(shares, np.linalg.inv(as_matrix(weights.left)).conj().T))[-1])


def solve(system: type[SlidingWindows | WholeMatrix], problem: Problem, request: Request) -> Solution:
    constraint, left = problem.constraint, as_matrix(problem.weights.left)
    tolerance = request.tolerance or (GAP_WITH_OUTLIERS if constraint.priced.size else CONVERGED_GAP)
    windows, point = system(problem.lifting, problem.weights.right, constraint), constraint.first()
    squares, vectors = np.linalg.eigh(windows.gram(point.signal, left))
    smoothing = FALL * math.sqrt(squares[-1])
    root = plain = _Root(vectors, np.sqrt(np.abs(squares)), 0 * constraint.prices).smoothed(smoothing)
    history: deque[tuple[Array, Array]] = deque(maxlen=MEMORY)
    last: tuple[Array, Array] | None = None
    best, lower, height = Solution(point.signal, False, 0, 1.0, objective=math.inf, tolerance=tolerance), 0.0, math.inf
    # The objective hardly sees a sample of very small weight, so pinning it down takes a smaller gap.
    columns = column_norms(problem.weights.right)
    wanted = tolerance if request.tolerance or constraint.radius else CONVERGED_GAP
    usual_aim = max(wanted * max(columns.min() / columns.max(), 0.05), LEAST_GAP)
    for iteration in range(1, request.steps + 1):
        turned = root.vectors.conj().T @ left
        normal = windows.normal(turned.conj().T @ (turned / root.values[:, None]))
        signal, shifts, balance, _ = point = constraint.minimum(normal, point, root.of_shifts / constraint.prices**2)
        gram, costs = windows.gram(signal, turned), constraint.prices * np.abs(shifts)
        found, value = _root_of(gram, root.vectors, costs), float(gram.diagonal().real @ (1 / root.values))
        dual_gram = gram / np.outer(root.values, root.values)
        dual_norm = math.sqrt(np.linalg.eigvalsh(dual_gram)[-1])
        # The dual's value at this record, less the most that any feasible record can gain on the kept samples.
        gain, excess = np.vdot(balance, signal).real - constraint.lowest(balance), 0.0
        if not normal.is_exact:
            leftover = constraint.moved(0 * signal, constraint.coordinates(normal.times(signal) - balance))
            gain, excess = gain + np.vdot(leftover, signal).real, _norm_of_cause(problem, windows, leftover)
        del normal
        of_prices = constraint.dual_norm(balance)
        lower = max(lower, (value - gain) / max(dual_norm + excess, of_prices))
        if (norm := float(found.all_values.sum())) < best.objective:
            is_real = np.abs(shifts) * constraint.prices.max(initial=0) > CLEAR * smoothing
            best = best._replace(signal=signal, objective=norm, shifts=shifts * is_real)
        gap = abs(1 - lower / best.objective)
        best = best._replace(converged=gap <= tolerance, iterations=iteration, gap=gap)
        # The cost of a huge outlier must not loosen the rest.
        if gap <= (aim := usual_aim * max(float(found.values.sum()) / norm, LEAST_GAP)):
            break
        progress.report(math.log(gap) / math.log(aim))

        rest = float(np.sum(root.all_values + smoothing**2 / root.all_values) + costs**2 @ (1 / root.of_shifts))
        before, height = height, value + rest
        if height > before * (1 + 0.01 * gap):  # The extrapolation overshot, so take the plain step that it replaced.
            root, height, last = plain, math.inf, None
            continue
        rounding = 1 - float(np.sum(found.all_values**2 / found.smoothed(smoothing).all_values)) / norm
        if max(dual_norm, of_prices) - 1 < CENTRED * rounding and rounding > 0.4 * aim:
            smoothing, last = FALL * smoothing, None
        plain = found.smoothed(smoothing)
        # The gradient in S shows a turn of the singular vectors in full, where the step would hardly show it.
        slope = root.whole(dual_gram + np.diag((smoothing / root.values) ** 2 - 1))
        target, slope = plain.logarithm(), np.append(slope, (plain.of_shifts / root.of_shifts) ** 2 - 1)
        if last is None:
            history.clear()
        else:
            size = np.linalg.norm(slope - last[1]) or 1.0
            history.append(((target - last[0]) / size, (slope - last[1]) / size))
        last = target, slope
        root = _exponential(extrapolated(target, slope, history), len(left), smoothing, 10 * plain.all_values.max())
    return best
