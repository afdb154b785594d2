"""The readable reference: the paper's programme written out in CVXPY and solved by SCS."""

import math

import cvxpy as cp
import numpy as np
from scipy import sparse

from wli.solvers import scs
from wli.solvers.problem import Problem, Solution
from wli.weights.matrices import as_matrix

ACCURACY = 1e-7


def solve(problem: Problem, max_iterations: int | None, accuracy: float | None = ACCURACY) -> Solution:
    """None leaves a setting at CVXPY's default."""
    lifting, constraint, weights = problem.lifting, problem.constraint, problem.weights
    signal = cp.Variable(lifting.size, complex=constraint.is_complex)

    entries = np.arange(lifting.index.size)
    sources = (lifting.index + lifting.size * lifting.conjugated).ravel()
    pick = sparse.csr_array((np.ones(entries.size), (entries, sources)), (entries.size, 2 * lifting.size))
    both = cp.hstack([signal, cp.conj(signal) if constraint.is_complex else signal])
    lifted = cp.reshape(pick @ both, lifting.shape, order="C")
    weighted = as_matrix(weights.left) @ lifted @ as_matrix(weights.right).conj().T

    kept = np.flatnonzero(constraint.observed)
    misfit, cost = signal[kept] - constraint.zero_filled[kept], cp.normNuc(weighted)
    shifts = cp.Variable(kept.size, complex=constraint.is_complex)
    if constraint.priced.size:
        misfit, cost = misfit + shifts, cost + constraint.prices @ cp.abs(shifts)
    fit = cp.norm(misfit, 2) <= constraint.radius if constraint.radius else misfit == 0
    programme = cp.Problem(cp.Minimize(cost), [fit])
    options = {"eps": accuracy, "max_iters": max_iterations}
    steps, failure = scs.run(programme, **{name: value for name, value in options.items() if value is not None})
    if signal.value is None:
        return Solution(np.full_like(constraint.zero_filled, np.nan), False, steps, math.nan, failure=failure)
    moved = np.zeros_like(constraint.zero_filled)
    moved[constraint.priced] = shifts.value if constraint.priced.size else 0
    found, moved = constraint.project(signal.value + moved) - moved, moved[constraint.priced]
    objective = problem.objective(found) + float(constraint.prices @ np.abs(moved))
    return Solution(found, failure is None, steps, math.nan, failure=failure, objective=objective, shifts=moved)
