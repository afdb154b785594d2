"""One function in front of every solver: limits, trivial cases, and the choice among them."""

import math
from typing import Any

import numpy as np

from wli.base.arrays import Array
from wli.base.errors import InputError
from wli.lifting import Lifting
from wli.solvers import banded, matrix_free, newton, short_pencil, splitting
from wli.solvers.constraint import Constraint
from wli.solvers.partial_svd import leading
from wli.solvers.problem import CONVERGED_GAP, Problem, Solution
from wli.solvers.svd import exact_rank
from wli.weights.factored import is_small
from wli.weights.matrices import Weights

SOLVERS = ("auto", "banded", "matrix-free", "newton", "splitting", "cvxpy")
ITERATIONS = {"banded": 1000, "matrix-free": 200, "newton": 80, "splitting": 3000, "cvxpy": 20_000}

MAX_SAMPLES = 2**17
MAX_DENSE_SAMPLES = 1024
MAX_DENSE_SIDE = 1024
MAX_NEWTON_WORK = 4_000_000
"""The most free samples times matrix entries for Newton's method, whose work arrays take up to 100 bytes for each."""
MAX_CVXPY_SIDES = 160
SMALL_SAMPLES, SMALL_SIDE = 120, 48
"""With fewer samples or a shorter side than these, a dense solver is quicker even on a record of low rank."""
SHORT_PENCIL = 0.25
"""A pencil is short if it is at most this share of the record's length."""
LEAST_TOLERANCE, MOST_TOLERANCE = 1e-7, 0.5


def _described(lifting: Lifting) -> str:
    return "this is {:,} samples in a {:,} × {:,} matrix".format(lifting.size, *lifting.shape)


def fits_dense(lifting: Lifting) -> bool:
    return lifting.size <= MAX_DENSE_SAMPLES and max(lifting.shape) <= MAX_DENSE_SIDE


def require_dense(lifting: Lifting, what: str, advice: str = "") -> None:
    """Refuse a lifting whose matrix is too large to be formed."""
    if not fits_dense(lifting):
        raise InputError(
            f"{what} takes at most {MAX_DENSE_SAMPLES:,} samples and {MAX_DENSE_SIDE:,} rows or columns; "
            f"{_described(lifting)}.{advice}"
        )


def require_within_limits(lifting: Lifting) -> None:
    if lifting.size > MAX_SAMPLES:
        raise InputError(
            f"Completion takes at most {MAX_SAMPLES:,} samples; {_described(lifting)}. Crop the record, or use "
            "wli.recover."
        )


def _newton_work(lifting: Lifting, constraint: Constraint) -> int:
    return constraint.free.size * math.prod(lifting.shape)


def _dense_solver(lifting: Lifting, constraint: Constraint) -> str | None:
    if not fits_dense(lifting):
        return None
    return "newton" if _newton_work(lifting, constraint) <= MAX_NEWTON_WORK else "splitting"


def _suits_banded(lifting: Lifting, weights: Weights | None) -> bool:
    return banded.is_sliding(lifting) and (weights is None or weights.has_diagonal_right)


def candidates(lifting: Lifting, constraint: Constraint, weights: Weights | None = None) -> list[str]:
    """The solvers that "auto" tries in turn. There are none for whole weight matrices on a very long record."""
    dense, is_whole = _dense_solver(lifting, constraint), weights is not None and weights.are_whole_matrices
    is_quick = (
        lifting.size < SMALL_SAMPLES or min(lifting.shape) < SMALL_SIDE or (constraint.radius and dense == "newton")
    )
    is_short = is_whole or lifting.pencil[-1] <= SHORT_PENCIL * lifting.record_shape[-1]
    suited = {
        "banded": is_short and not is_small(lifting) and _suits_banded(lifting, weights),
        "matrix-free": not is_whole and not (dense and is_quick),
        dense: True,
    }
    return [solver for solver, suits in suited.items() if solver and suits]


def choose(solver: str, lifting: Lifting, constraint: Constraint, weights: Weights | None = None) -> str:
    """The solver that will run first, or a refusal if the problem is past its limit."""
    require_within_limits(lifting)
    (rows, columns), dense = lifting.shape, _dense_solver(lifting, constraint)
    if solver == "auto" and (suited := candidates(lifting, constraint, weights)):
        return suited[0]
    if solver == "banded" and _suits_banded(lifting, weights):
        return solver
    shorter = (
        f"a pencil of at most {banded.most_rows(lifting.size):,} along one axis, and right weights that are diagonal"
    )
    if solver == "banded":
        raise InputError(f"The banded solver needs {shorter}; {_described(lifting)}.")
    if weights is not None and weights.are_whole_matrices:
        require_dense(lifting, "A solve with full weight matrices", f' With {shorter}, the solver "auto" takes it.')
    if solver != "matrix-free":
        require_dense(lifting, f"The solver {solver!r}")
    if solver == "cvxpy" and rows + columns > MAX_CVXPY_SIDES:
        raise InputError(
            f"The CVXPY reference takes at most {MAX_CVXPY_SIDES} rows and columns together, not "
            f"{rows} + {columns}. Use the solver 'auto', or a shorter record."
        )
    if solver == "newton" and dense != "newton":
        raise InputError(
            f"The Newton solver takes at most {MAX_NEWTON_WORK:,} unknowns × matrix entries, not "
            f"{_newton_work(lifting, constraint):,}. Use the solver 'auto'."
        )
    return solver


def _settled_gap(problem: Problem) -> float:
    """In noise, the relative gap at which further steps move the signal by under a tenth of its error.

    The formula is a fit to measurements.
    """
    share = problem.constraint.radius / float(np.linalg.norm(problem.constraint.zero_filled) or 1.0)
    return min(share * problem.lifting.size / 12_000, 0.12)


def usual_tolerance(problem: Problem, solver: str) -> float:
    """In noise the signal settles long before its proof does, which only a dense solver can afford to wait for."""
    return (
        round(0.05 + 2 * _settled_gap(problem), 3)
        if solver == "matrix-free" and problem.constraint.radius
        else CONVERGED_GAP
    )


def _of_a_whole_record(problem: Problem) -> float:
    """The objective of a record with nothing to solve for. On a long record it is NaN unless the rank is low."""
    signal = problem.constraint.zero_filled
    if fits_dense(problem.lifting):
        return problem.objective(signal)
    if _suits_banded(problem.lifting, problem.weights):
        return short_pencil.objective(problem, signal)
    values = leading(signal, problem.lifting, weights=problem.weights).values
    return (
        float(values.sum())
        if exact_rank(values) < values.size or values.size == min(problem.lifting.shape)
        else math.nan
    )


def _run(
    problem: Problem, solver: str, steps: int, start: Array | None, dual: Array | None, tolerance: float, aim: float
) -> Solution:
    if solver == "cvxpy":
        from wli.solvers import reference  # CVXPY takes a second to import.

        solution = reference.solve(problem, steps)
    elif solver == "banded":
        return short_pencil.solve(problem, steps, tolerance)
    elif solver == "matrix-free":
        # Where Newton's method can take over, a high rank is better left to it.
        has_heir, most = _dense_solver(problem.lifting, problem.constraint) == "newton", min(problem.lifting.shape)
        return matrix_free.solve(problem, steps, start, tolerance, aim, 12 + most // 5 if has_heir else most)
    elif solver == "newton":
        solution = newton.solve(problem.in_real_form(), steps, start, dual)
    else:
        solution = splitting.solve(
            problem.in_real_form(), steps, start, dual, min(tolerance, max(aim / 10, CONVERGED_GAP))
        )
    objective = problem.objective(solution.signal) if np.isfinite(solution.signal).all() else math.nan
    return solution._replace(
        objective=objective, converged=solution.converged if solver == "cvxpy" else solution.gap <= tolerance
    )


def solve(
    problem: Problem,
    solver: str,
    max_iterations: int | None = None,
    start: Array | None = None,
    dual: Array | None = None,
    tolerance: float | None = None,
    patient: bool = True,
) -> Solution:
    """Run the solver that `choose` gave, and then the later `candidates` if need be. A breakdown gives a NaN signal."""
    constraint, wanted = problem.constraint, tolerance
    tolerance = wanted or usual_tolerance(problem, solver)
    if np.linalg.norm(constraint.zero_filled) <= constraint.radius:
        solution = Solution(np.zeros_like(constraint.zero_filled), True, 0, 0.0, objective=0.0)
    elif not constraint.free.size:
        solution = Solution(constraint.zero_filled, True, 0, 0.0, objective=_of_a_whole_record(problem))
    else:
        later: dict[str, list[Any]] = {
            "banded": candidates(problem.lifting, constraint, problem.weights),
            "matrix-free": [_dense_solver(problem.lifting, constraint)],
        }
        heirs = later.get(solver, []) if patient else []
        for solver in dict.fromkeys(filter(None, [solver, *heirs])):  # noqa: B020
            tolerance = max(tolerance, wanted or usual_tolerance(problem, solver))
            aim = _settled_gap(problem) if not wanted and tolerance > CONVERGED_GAP else 0.7 * tolerance
            try:
                solution = _run(problem, solver, max_iterations or ITERATIONS[solver], start, dual, tolerance, aim)
            except np.linalg.LinAlgError as error:
                solution = Solution(np.full_like(constraint.zero_filled, np.nan), False, 0, math.inf, failure=error)
            if solution.converged or solution.iterations == max_iterations:
                break
    return solution._replace(solver=solver, tolerance=tolerance)
