"""The programme for a small window, in any layout and at any rank: reweighted least squares with banded steps.

For X = W_L L(g) W_R^H, the norm ‖X‖_* is the least of (tr X^H S⁻¹ X + tr S) / 2 over positive definite S, which has the
pencil's size. So each step finds the best g for its S, and then takes S = (X X^H + ε²)^(1/2). Anderson's extrapolation
of log S speeds this up. The adjoint of S⁻¹ X vanishes on the holes, so every step also gives a dual bound.
"""

import math
from collections import deque
from typing import NamedTuple

import numpy as np

from wli.base import progress
from wli.base.arrays import Array, Floats
from wli.base.krylov import extrapolated
from wli.sliding.windows import SlidingWindows
from wli.solvers.problem import CONVERGED_GAP, Problem, Request, Solution
from wli.solvers.svd import svd
from wli.weights.matrices import as_matrix

MEMORY = 15
LEAST_GAP = 1e-7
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

    def whole(self, matrix: Array) -> Array:
        """A matrix that is given in the basis of the eigenvectors."""
        return self.vectors @ matrix @ self.vectors.conj().T

    def logarithm(self) -> Array:
        return (self.vectors * np.log(self.values)) @ self.vectors.conj().T


def _root_of(gram: Array, basis: Array) -> _Root:
    """(X X^H)^(1/2), from X X^H in a `basis` that nearly diagonalises it.

    There its Cholesky factor keeps the small singular values, half of whose digits its eigenvalues would lose.
    """
    vectors, values, _ = svd(np.linalg.cholesky(gram + np.diag(1e-12 * gram.diagonal() + 1e-200)))
    return _Root(basis @ vectors, values)


def objective(problem: Problem, signal: Array) -> float:
    windows, left = SlidingWindows(problem.lifting, problem.weights.right, problem.constraint), problem.weights.left
    basis = np.linalg.eigh(windows.gram(signal, as_matrix(left)))[1][:, ::-1]
    return float(_root_of(windows.gram(signal, basis.conj().T @ as_matrix(left)), basis).values.sum())


def _norm_of_cause(problem: Problem, windows: SlidingWindows, leftover: Array) -> float:
    """The spectral norm of a matrix whose adjoint is `leftover`. Less that matrix, the dual is feasible."""
    lifting, weights = problem.lifting, problem.weights
    shares = leftover / lifting.summed(np.ones(lifting.shape[0]), weights.right**2)
    return math.sqrt(np.linalg.eigvalsh(windows.gram(shares, np.linalg.inv(as_matrix(weights.left)).conj().T))[-1])


def solve(problem: Problem, request: Request) -> Solution:
    constraint, left, tolerance = (
        problem.constraint,
        as_matrix(problem.weights.left),
        request.tolerance or CONVERGED_GAP,
    )
    windows, signal = SlidingWindows(problem.lifting, problem.weights.right, constraint), constraint.zero_filled
    squares, vectors = np.linalg.eigh(windows.gram(signal, left))
    smoothing = FALL * math.sqrt(squares[-1])
    root = plain = _Root(vectors, np.sqrt(squares + smoothing**2))
    history: deque[tuple[Array, Array]] = deque(maxlen=MEMORY)
    last: tuple[Array, Array] | None = None
    best, lower, height = Solution(signal, False, 0, 1.0, objective=math.inf, tolerance=tolerance), 0.0, math.inf
    # The objective hardly sees a sample of very small weight, so pinning it down takes a smaller gap.
    aim = max(tolerance * max(problem.weights.right.min() / problem.weights.right.max(), 0.05), LEAST_GAP)
    for iteration in range(1, request.steps + 1):
        turned = root.vectors.conj().T @ left
        signal, ball_gradient, leftover = windows.minimiser(signal, turned.conj().T @ (turned / root.values[:, None]))
        gram = windows.gram(signal, turned)
        found, value = _root_of(gram, root.vectors), float(gram.diagonal().real @ (1 / root.values))
        dual_gram = gram / np.outer(root.values, root.values)
        dual_norm = math.sqrt(np.linalg.eigvalsh(dual_gram)[-1])
        # The dual's value at this record, less the most that any feasible record can gain on the kept samples.
        gain = np.vdot(ball_gradient, signal).real - constraint.lowest(ball_gradient)
        if leftover is None:
            lower = max(lower, (value - gain) / dual_norm)
        else:
            excess = _norm_of_cause(problem, windows, leftover)
            lower = max(lower, (value - gain - np.vdot(leftover, signal).real) / (dual_norm + excess))
        if (norm := float(found.values.sum())) < best.objective:
            best = best._replace(signal=signal, objective=norm)
        gap = abs(1 - lower / best.objective)
        best = best._replace(converged=gap <= tolerance, iterations=iteration, gap=gap)
        if gap <= aim:
            break
        progress.report(math.log(gap) / math.log(aim))

        before, height = height, value + float(np.sum(root.values + smoothing**2 / root.values))
        if height > before * (1 + 0.01 * gap):  # The extrapolation overshot, so take the plain step that it replaced.
            root, height, last = plain, math.inf, None
            continue
        rounding = 1 - float(np.sum(found.values**2 / np.hypot(found.values, smoothing))) / norm
        if dual_norm - 1 < CENTRED * rounding and rounding > 0.4 * aim:
            smoothing, last = FALL * smoothing, None
        plain = found._replace(values=np.hypot(found.values, smoothing))
        # The gradient in S shows a turn of the singular vectors in full, where the step would hardly show it.
        target, slope = plain.logarithm(), root.whole(dual_gram + np.diag((smoothing / root.values) ** 2 - 1))
        if last is None:
            history.clear()
        else:
            size = np.linalg.norm(slope - last[1]) or 1.0
            history.append(((target - last[0]) / size, (slope - last[1]) / size))
        last, (logarithms, vectors) = (target, slope), np.linalg.eigh(extrapolated(target, slope, history))
        root = _Root(vectors, np.exp(logarithms.clip(math.log(smoothing), math.log(10 * plain.values[0]))))
    return best
