"""The table of solvers with their limits, and one function in front of them all."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from wli.base.arrays import Array
from wli.base.errors import InputError
from wli.constraint import NEGLIGIBLE_NOISE
from wli.lifting import Lifting, takes_channels
from wli.sliding import windows
from wli.solvers import any_rank, matrix_free, newton, splitting
from wli.solvers.normal_matrix import WholeMatrix
from wli.solvers.partial_svd import leading
from wli.solvers.problem import CONVERGED_GAP, Problem, Request, Solution
from wli.solvers.svd import numerical_rank
from wli.weights.factored import is_long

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


def _too_large(what: str, lifting: Lifting) -> str:
    return (
        f"{what} takes at most {MAX_DENSE_SAMPLES:,} samples and {MAX_DENSE_SIDE:,} rows or columns; "
        f"{_described(lifting)}."
    )


def require_dense(lifting: Lifting, what: str) -> None:
    """Refuse a lifting whose matrix is too large to be formed."""
    if not fits_dense(lifting):
        raise InputError(_too_large(what, lifting))


def require_within_limits(lifting: Lifting) -> None:
    if lifting.size > MAX_SAMPLES:
        raise InputError(
            f"Completion takes at most {MAX_SAMPLES:,} samples; {_described(lifting)}. Crop the record, or use "
            "wli.recover."
        )


class Solver(NamedTuple):
    refusal: Callable[[Problem], str]
    """Why a problem is past its limits, or nothing."""
    run: Callable[[Problem, Request], Solution]
    steps: int
    """The most that it takes, unless the caller says."""
    is_slow: bool = False
    """Whether only the number of its steps bounds its time, so that it gets few when it takes over."""
    takes_outliers: bool = False


def _past_dense(what: str, problem: Problem) -> str:
    return "" if fits_dense(problem.lifting) else _too_large(what, problem.lifting)


def _past_banded(problem: Problem) -> str:
    lifting = problem.lifting
    if windows.is_sliding(lifting) and problem.weights.has_diagonal_right:
        return ""
    return (
        f"The banded solver needs a matrix of at most {windows.most_rows(lifting.size):,} rows, and right weights that "
        f"are diagonal; {_described(lifting)}."
    )


def _past_matrix_free(problem: Problem) -> str:
    return _past_dense("A solve with full weight matrices", problem) if problem.weights.are_whole_matrices else ""


def _past_newton(problem: Problem) -> str:
    work = problem.constraint.free.size * math.prod(problem.lifting.shape)
    too_much = (
        f"The Newton solver takes at most {MAX_NEWTON_WORK:,} unknowns × matrix entries, not {work:,}. "
        "Use the solver 'auto'."
    )
    return _past_dense("The solver 'newton'", problem) or (too_much if work > MAX_NEWTON_WORK else "")


def _past_cvxpy(problem: Problem) -> str:
    rows, columns = problem.lifting.shape
    too_much = (
        f"The CVXPY reference takes at most {MAX_CVXPY_SIDES} rows and columns together, not {rows} + {columns}. "
        f"Use the solver 'auto', or a shorter record."
    )
    return _past_dense("The solver 'cvxpy'", problem) or (too_much if rows + columns > MAX_CVXPY_SIDES else "")


def _by_products(problem: Problem, request: Request) -> Solution:
    lifting, is_exact = problem.lifting, not problem.constraint.radius
    # Without noise, a high rank means that it is full, and is better left to a solver that can take over.
    limit = 12 + min(lifting.shape) // 5 if is_exact and not _past_newton(problem) else min(lifting.shape)
    # A short record can afford to settle further, which also keeps it close to the dense solvers' exact answers.
    settling = matrix_free.SETTLED * min(1, lifting.size / 1000) ** 2 if request.tolerance is None else math.inf
    work = PRODUCT_WORK * max(lifting.size, 1024) ** 2 if request.is_bounded and is_exact else math.inf
    tolerance, work = request.tolerance or _tolerance_of_products(problem), min(work, MOST_PRODUCT_WORK)
    return matrix_free.solve(problem, request.steps, request.start, tolerance, limit, work, settling)


def _tolerance_of_products(problem: Problem) -> float:
    """In noise the signal settles long before the matrix-free solver's proof does.

    `benchmarks.solver_choice` shows how well this formula fits.
    """
    share = problem.constraint.radius / float(np.linalg.norm(problem.constraint.zero_filled) or 1.0)
    return round(0.05 + min(share * problem.lifting.size / 6000, 0.24), 3) if share else CONVERGED_GAP


def _by_cvxpy(problem: Problem, request: Request) -> Solution:
    from wli.solvers import reference  # CVXPY takes a second to import.

    return reference.solve(problem, request.steps)


SOLVERS = {
    "banded": Solver(
        _past_banded, partial(any_rank.solve, windows.SlidingWindows), 1000, is_slow=True, takes_outliers=True
    ),
    "matrix-free": Solver(_past_matrix_free, _by_products, 300),
    "newton": Solver(_past_newton, newton.solve, 80),
    "splitting": Solver(partial(_past_dense, "The solver 'splitting'"), splitting.solve, 3000, is_slow=True),
    "reweighted": Solver(
        partial(_past_dense, "The solver 'reweighted'"),
        partial(any_rank.solve, WholeMatrix),
        1000,
        is_slow=True,
        takes_outliers=True,
    ),
    "cvxpy": Solver(_past_cvxpy, _by_cvxpy, 20_000, takes_outliers=True),
}


def _quickest_first(problem: Problem) -> list[str]:
    lifting, dense = problem.lifting, ["newton", "splitting"]
    if not is_long(lifting):
        return dense
    # On a plane, a window that is not small makes the band nearly as wide as the record.
    is_plane = min(lifting.pencil) > 1 < len(lifting.pencil) and not takes_channels(lifting)
    is_wide = is_plane and 2 * lifting.shape[0] > lifting.shape[1]
    of_any_rank = [*dense, "banded"] if is_wide else ["banded", *dense]
    if problem.weights.are_whole_matrices or (fits_dense(lifting) and min(lifting.shape) < SMALL_SIDE):
        return of_any_rank
    is_short = lifting.pencil[-1] <= SHORT_PENCIL * lifting.record_shape[-1] and not is_wide
    return ["banded", "matrix-free", *dense] if is_short else ["matrix-free", *of_any_rank]


def _refusal(name: str, problem: Problem) -> str:
    if problem.constraint.priced.size and not SOLVERS[name].takes_outliers:
        return f"The solver {name!r} takes no outliers. Use the solver 'auto'."
    return SOLVERS[name].refusal(problem)


def choose(solver: str, problem: Problem) -> list[str]:
    """The solvers that will run in turn, or a refusal if the problem is past their limits."""
    require_within_limits(problem.lifting)
    if solver != "auto" and (refusal := _refusal(solver, problem)):
        raise InputError(refusal)
    order = {"auto": _quickest_first(problem), "matrix-free": [solver, "newton", "splitting"]}.get(solver, [solver])
    if able := [name for name in order if not _refusal(name, problem)]:
        return able
    what = "A solve with outliers" if problem.constraint.priced.size else "A solve with full weight matrices"
    if too_large := _past_dense(what, problem):
        raise InputError(f"{too_large} {_past_banded(problem)}")
    return ["reweighted"]


def _objective(problem: Problem, signal: Array) -> float:
    """On a long record with a wide pencil it is NaN, unless the rank is low."""
    if fits_dense(problem.lifting):
        return problem.objective(signal)
    if not _past_banded(problem):
        return any_rank.objective(problem, signal)
    values = leading(signal, problem.lifting, weights=problem.weights).values
    return (
        float(values.sum())
        if numerical_rank(values) < values.size or values.size == min(problem.lifting.shape)
        else math.nan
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
    constraint, solvers, fixed = problem.constraint, choose(solver, problem), problem.constraint.zero_filled
    trivial = partial(Solution, iterations=0, gap=0.0, solver=solvers[0], tolerance=tolerance or CONVERGED_GAP)
    # Where no line stands out, the estimated noise is the samples' own size, up to rounding.
    if np.linalg.norm(fixed) <= (1 + NEGLIGIBLE_NOISE) * constraint.radius:
        return trivial(np.zeros_like(fixed), True, objective=0.0)
    if not constraint.free.size:
        return trivial(fixed, True, objective=_objective(problem, fixed))
    is_bounded = solver == "auto" and max_iterations is None
    left, tried = 0 if is_quick else _steps_for_fallbacks(problem) if is_bounded else math.inf, list[Solution]()
    for name in solvers:
        steps, is_capped = max_iterations or SOLVERS[name].steps, bool(tried) and SOLVERS[name].is_slow
        if is_capped and (steps := int(min(steps, left))) < 1:
            continue
        try:
            solution = SOLVERS[name].run(problem, Request(steps, tolerance, start, dual, is_bounded))
        except np.linalg.LinAlgError as error:
            solution = Solution(np.full_like(fixed, np.nan), False, 0, math.inf, failure=error)
        if math.isnan(solution.objective) and np.isfinite(solution.signal).all():
            solution = solution._replace(objective=_objective(problem, solution.signal))
        tried.append(solution._replace(solver=name))
        left -= solution.iterations * is_capped
        if solution.converged or solution.iterations == max_iterations:
            return tried[-1]
    # The first failure says most about the cause. A gap says little, since a solver may stop before it proves any.
    if len(finite := [own for own in tried if np.isfinite(own.signal).all()]) > 1:
        finite.sort(key=lambda own: _objective(problem, own.signal))
    return (finite or tried)[0]._replace(failure=tried[0].failure)
