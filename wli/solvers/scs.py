"""Running a CVXPY programme on SCS."""

from typing import Any, NamedTuple

import cvxpy as cp


class Run(NamedTuple):
    iterations: int
    failure: Exception | None
    """Why the variables do not hold the optimum, unless they do."""


def run(programme: cp.Problem, **options: Any) -> Run:
    """`programme.solve` in its steps, which gives the status with no warning to filter: filters are not thread-safe."""
    try:
        data, chain, inverse = programme.get_problem_data(cp.SCS, solver_opts=options)
        solution = chain.invert(chain.solve_via_data(programme, data, solver_opts=options), inverse)
    except cp.SolverError as error:
        return Run(0, error)
    if solution.status in cp.settings.SOLUTION_PRESENT:
        programme.unpack(solution)
    failure = None if solution.status == cp.OPTIMAL else cp.SolverError(f"SCS ended with status {solution.status}.")
    return Run(solution.attr.get("num_iters", 0), failure)
