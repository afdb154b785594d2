"""For records of high rank that are too long for Newton's matrix: Douglas-Rachford steps with Anderson acceleration."""

import math
from collections import deque
from collections.abc import Iterator

from wli.base import progress
from wli.base.arrays import Array
from wli.base.krylov import extrapolated
from wli.solvers.fixed_point import FixedPoint, Iterate
from wli.solvers.problem import CONVERGED_GAP, Problem, Request, Solution

MEMORY = 10
CHECK_EVERY = 10
AIMED_GAP = 1e-7
PATIENCE = 300
"""Recoverable records reach the tight aim within this many steps. After that, the usual tolerance is accepted."""


def plain_steps(problem: Problem) -> Iterator[Array]:
    """Yield the record after each step, for ever.

    These steps have no acceleration, so they are slow enough to watch.
    """
    equation = FixedPoint(problem, None, None, full=False)
    point = Iterate(equation, equation.first, 0.0)
    while True:
        yield point.signal
        point = Iterate(equation, point.matrix - point.residual, 0.0)


def solve(problem: Problem, request: Request) -> Solution:
    problem, tolerance = problem.in_real_form(), request.tolerance or CONVERGED_GAP
    enough = min(tolerance, max(0.07 * tolerance, CONVERGED_GAP))
    equation = FixedPoint(problem, request.start, request.dual, full=False)
    point = Iterate(equation, equation.first, 0.0)
    history: deque[tuple[Array, Array]] = deque(maxlen=MEMORY)
    gap = math.inf
    for iteration in range(1, request.steps + 1):
        progress.pulse()
        following = Iterate(equation, extrapolated(point.matrix - point.residual, point.residual, history), 0.0)
        if history and following.error > point.error:
            history.clear()
        else:
            change = following.residual - point.residual
            history.append((following.matrix - point.matrix - change, change))
            point = following
        if iteration % CHECK_EVERY == 0 or iteration == request.steps:
            gap = problem.gap(point.signal, point.dual - point.residual)
            progress.report(math.log(max(gap, 1e-16)) / math.log(enough))
            if gap <= (AIMED_GAP if iteration < PATIENCE and enough <= CONVERGED_GAP else enough):
                break
    return Solution(
        point.signal, gap <= tolerance, iteration, gap, point.dual / equation.threshold, tolerance=tolerance
    )
