"""One function in front of every solver: limits, trivial cases, and the choice among them."""

import math

import numpy as np

from wli.base.arrays import Array
from wli.base.errors import InputError
from wli.lifting import Lifting
from wli.solvers import newton, splitting
from wli.solvers.constraint import Constraint
from wli.solvers.problem import Problem, Solution

SOLVERS = ("auto", "newton", "splitting", "cvxpy")
ITERATIONS = {"newton": 80, "splitting": 3000, "cvxpy": 20_000}

MAX_SAMPLES = 1024
MAX_SIDE = 1024
MAX_NEWTON_WORK = 4_000_000
"""Free samples times matrix entries: Newton's work arrays take up to 100 bytes for each."""
MAX_CVXPY_SIDES = 160


def require_within_limits(lifting: Lifting) -> None:
    rows, columns = lifting.shape
    if lifting.size > MAX_SAMPLES or max(rows, columns) > MAX_SIDE:
        raise InputError(
            f"Completion takes at most {MAX_SAMPLES:,} samples and {MAX_SIDE:,} rows or columns; this is "
            f"{lifting.size:,} samples in a {rows:,} × {columns:,} matrix. Crop the record, or use wli.recover."
        )


def choose(solver: str, lifting: Lifting, constraint: Constraint) -> str:
    """The solver that will run, or a refusal if the problem is past its limit."""
    require_within_limits(lifting)
    rows, columns = lifting.shape
    if solver == "cvxpy" and rows + columns > MAX_CVXPY_SIDES:
        raise InputError(
            f"The CVXPY reference takes at most {MAX_CVXPY_SIDES} rows and columns together, not "
            f"{rows} + {columns}. Use the solver 'auto', or a shorter record."
        )
    fits_newton = constraint.free.size * rows * columns <= MAX_NEWTON_WORK
    if solver == "newton" and not fits_newton:
        raise InputError(
            f"The Newton solver takes at most {MAX_NEWTON_WORK:,} unknowns × matrix entries, not "
            f"{constraint.free.size * rows * columns:,}. Use the solver 'auto'."
        )
    if solver == "auto":
        return "newton" if fits_newton else "splitting"
    return solver


def solve(
    problem: Problem,
    solver: str,
    max_iterations: int | None = None,
    start: Array | None = None,
    dual: Array | None = None,
) -> Solution:
    """Run a solver that `choose` returned. If it breaks down, the signal is NaN."""
    constraint = problem.constraint
    if np.linalg.norm(constraint.zero_filled) <= constraint.radius:
        return Solution(np.zeros_like(constraint.zero_filled), True, 0, 0.0)
    if not constraint.free.size:
        return Solution(constraint.zero_filled, True, 0, 0.0)
    max_iterations = max_iterations or ITERATIONS[solver]
    if solver == "cvxpy":
        from wli.solvers import reference  # CVXPY takes a second to import.

        return reference.solve(problem, max_iterations)
    try:
        return (newton if solver == "newton" else splitting).solve(problem.in_real_form(), max_iterations, start, dual)
    except np.linalg.LinAlgError as error:
        return Solution(np.full_like(constraint.zero_filled, np.nan), False, 0, math.inf, failure=error)
