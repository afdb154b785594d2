"""One function in front of every solver: limits, trivial cases, and the choice among them."""

import math
from typing import Any

import numpy as np

from wli.base.arrays import Array
from wli.base.errors import InputError
from wli.constraint import NEGLIGIBLE_NOISE, Constraint
from wli.lifting import Lifting, takes_channels
from wli.sliding import windows
from wli.solvers import matrix_free, newton, short_pencil, splitting
from wli.solvers.partial_svd import leading
from wli.solvers.problem import CONVERGED_GAP, Problem, Solution
from wli.solvers.svd import exact_rank
from wli.weights.factored import is_long
from wli.weights.matrices import Weights

SOLVERS = ("auto", "banded", "matrix-free", "newton", "splitting", "cvxpy")
ITERATIONS = {"banded": 1000, "matrix-free": 300, "newton": 80, "splitting": 3000, "cvxpy": 20_000}

MAX_SAMPLES = 2**18
MAX_DENSE_SAMPLES = 1024
MAX_DENSE_SIDE = 1024
MAX_NEWTON_WORK = 4_000_000
"""The most free samples times matrix entries for Newton's method, whose work arrays take up to 100 bytes for each."""
MAX_CVXPY_SIDES = 160
SMALL_SIDE = 48
"""With a shorter side than this, a dense solver is quicker even on a long record of low rank."""
SHORT_PENCIL = 0.25
"""A pencil is short if it is at most this share of the record's length."""
FALLBACK_WORK = 4e9
"""The steps times the cost of an SVD that a solver gets when it takes over, which comes to about five seconds."""
PRODUCT_WORK, MOST_PRODUCT_WORK = 60, 4e9
"""The matrix-free solver's work without noise: this times N², and at most the second, about two minutes."""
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


def _dense_solvers(lifting: Lifting, constraint: Constraint) -> list[str]:
    if not fits_dense(lifting):
        return []
    return ["newton", "splitting"] if _newton_work(lifting, constraint) <= MAX_NEWTON_WORK else ["splitting"]


def _suits_banded(lifting: Lifting, weights: Weights | None) -> bool:
    return windows.is_sliding(lifting) and (weights is None or weights.has_diagonal_right)


def _candidates(lifting: Lifting, constraint: Constraint, weights: Weights | None) -> list[str]:
    """The solvers that "auto" tries in turn. There are none for whole weight matrices on a very long record."""
    dense, is_whole = _dense_solvers(lifting, constraint), weights is not None and weights.are_whole_matrices
    if not is_long(lifting):
        return dense
    banded = ["banded"] if _suits_banded(lifting, weights) else []
    # On a plane, a window that is not small makes the band nearly as wide as the record.
    is_plane = min(lifting.pencil) > 1 < len(lifting.pencil) and not takes_channels(lifting)
    is_wide = is_plane and 2 * lifting.shape[0] > lifting.shape[1]
    any_rank = [*dense, *banded] if is_wide else [*banded, *dense]
    if is_whole or (dense and min(lifting.shape) < SMALL_SIDE):
        return any_rank
    is_short = lifting.pencil[-1] <= SHORT_PENCIL * lifting.record_shape[-1] and banded and not is_wide
    return ["banded", "matrix-free", *dense] if is_short else ["matrix-free", *any_rank]


def choose(solver: str, lifting: Lifting, constraint: Constraint, weights: Weights | None = None) -> list[str]:
    """The solvers that will run in turn, or a refusal if the problem is past their limit."""
    require_within_limits(lifting)
    (rows, columns), dense = lifting.shape, _dense_solvers(lifting, constraint)
    if solver == "auto" and (suited := _candidates(lifting, constraint, weights)):
        return suited
    if solver == "banded" and _suits_banded(lifting, weights):
        return [solver]
    shorter = f"a matrix of at most {windows.most_rows(lifting.size):,} rows, and right weights that are diagonal"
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
    if solver == "newton" and "newton" not in dense:
        raise InputError(
            f"The Newton solver takes at most {MAX_NEWTON_WORK:,} unknowns × matrix entries, not "
            f"{_newton_work(lifting, constraint):,}. Use the solver 'auto'."
        )
    return [solver, *dense] if solver == "matrix-free" else [solver]


def usual_tolerance(problem: Problem, solver: str) -> float:
    """In noise the signal settles long before the matrix-free solver's proof does. The formula is a measured fit."""
    if solver != "matrix-free" or not problem.constraint.radius:
        return CONVERGED_GAP
    share = problem.constraint.radius / float(np.linalg.norm(problem.constraint.zero_filled) or 1.0)
    return round(0.05 + min(share * problem.lifting.size / 6000, 0.24), 3)


def _objective(problem: Problem, signal: Array) -> float:
    """On a long record with a wide pencil it is NaN, unless the rank is low."""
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


def _by_products(
    problem: Problem, steps: int, start: Array | None, tolerance: float | None, is_bounded: bool
) -> Solution:
    lifting, usual = problem.lifting, usual_tolerance(problem, "matrix-free")
    # Without noise, a high rank means that it is full, and is better left to a solver that can take over.
    is_small = "newton" in _dense_solvers(lifting, problem.constraint) and not problem.constraint.radius
    limit = 12 + min(lifting.shape) // 5 if is_small else min(lifting.shape)
    # A short record can afford to settle further, which also keeps it close to the dense solvers' exact answers.
    settling = matrix_free.SETTLED * min(1, lifting.size / 1000) ** 2 if tolerance is None else math.inf
    work = PRODUCT_WORK * max(lifting.size, 1024) ** 2 if is_bounded and not problem.constraint.radius else math.inf
    return matrix_free.solve(problem, steps, start, tolerance or usual, limit, min(work, MOST_PRODUCT_WORK), settling)


def _by_matrices(
    problem: Problem, solver: str, steps: int, start: Array | None, dual: Array | None, tolerance: float
) -> Solution:
    if solver == "banded":
        return short_pencil.solve(problem, steps, tolerance)
    if solver == "cvxpy":
        from wli.solvers import reference  # CVXPY takes a second to import.

        solution = reference.solve(problem, steps)
    elif solver == "newton":
        solution = newton.solve(problem.in_real_form(), steps, start, dual)
    else:
        enough = min(tolerance, max(0.07 * tolerance, CONVERGED_GAP))
        solution = splitting.solve(problem.in_real_form(), steps, start, dual, enough)
    objective = problem.objective(solution.signal) if np.isfinite(solution.signal).all() else math.nan
    return solution._replace(
        objective=objective, converged=solution.converged if solver == "cvxpy" else solution.gap <= tolerance
    )


def _steps_for_fallbacks(problem: Problem) -> float:
    """They fall to none towards the largest matrix that fits, where they could not finish anyway."""
    cost = math.prod(problem.lifting.shape) * min(problem.lifting.shape)
    return FALLBACK_WORK * (1 / cost - 1 / windows.MOST_ROWS**3) / (3 if problem.constraint.is_complex else 1)


def solve(
    problem: Problem,
    solver: str,
    max_iterations: int | None = None,
    start: Array | None = None,
    dual: Array | None = None,
    tolerance: float | None = None,
    is_quick: bool = False,
) -> Solution:
    """Run the solvers of `choose` until one converges. If they break down, the signal is NaN.

    Those that "auto" goes on to share a few seconds of work, unless `max_iterations` says how long to try. A quick
    solve leaves them none.
    """
    lifting, constraint = problem.lifting, problem.constraint
    solvers = choose(solver, lifting, constraint, problem.weights)
    usual: dict[str, Any] = {"solver": solvers[0], "tolerance": tolerance or usual_tolerance(problem, solvers[0])}
    # Where no line stands out, the estimated noise is the samples' own size, up to rounding.
    if np.linalg.norm(constraint.zero_filled) <= (1 + NEGLIGIBLE_NOISE) * constraint.radius:
        return Solution(np.zeros_like(constraint.zero_filled), True, 0, 0.0, objective=0.0, **usual)
    if not constraint.free.size:
        return Solution(
            constraint.zero_filled, True, 0, 0.0, objective=_objective(problem, constraint.zero_filled), **usual
        )
    is_bounded = solver == "auto" and max_iterations is None
    left, tried = 0 if is_quick else _steps_for_fallbacks(problem) if is_bounded else math.inf, list[Solution]()
    for name in solvers:
        steps, enough = max_iterations or ITERATIONS[name], tolerance or usual_tolerance(problem, name)
        # Newton's method is bounded by its own limit on size, and so is the matrix-free solver by its own work.
        is_capped = bool(tried) and name in ("banded", "splitting")
        if is_capped and (steps := int(min(steps, left))) < 1:
            continue
        try:
            if name == "matrix-free":
                solution = _by_products(problem, steps, start, tolerance, is_bounded)
            else:
                solution = _by_matrices(problem, name, steps, start, dual, enough)
        except np.linalg.LinAlgError as error:
            solution = Solution(np.full_like(constraint.zero_filled, np.nan), False, 0, math.inf, failure=error)
        tried.append(solution._replace(solver=name, tolerance=enough))
        left -= solution.iterations * is_capped
        if solution.converged or solution.iterations == max_iterations:
            return tried[-1]
    # The first failure says most about the cause. A gap says little, since a solver may stop before it proves any.
    if len(finite := [own for own in tried if np.isfinite(own.signal).all()]) > 1:
        finite.sort(key=lambda own: _objective(problem, own.signal))
    return (finite or tried)[0]._replace(failure=tried[0].failure)
