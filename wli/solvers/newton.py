"""The solver for short records: Newton's method on the smoothed optimality equation, with μ driven to zero."""

import math
from functools import cache, partial

import numpy as np

from wli.base import progress
from wli.base.arrays import Array, Floats
from wli.solvers.curvature import Curvature, SpectralOperator
from wli.solvers.fixed_point import FixedPoint, Iterate
from wli.solvers.problem import CONVERGED_GAP, Problem, Request, Solution

AIMED_GAP = 1e-8
FIRST_SMOOTHING = 0.3
LEAST_SMOOTHING = 1e-7
ROUGH_CONDITION = 1e-5
"""The Newton matrix is formed in single precision while μ² · evenness, about its inverse condition, is above this."""
PATIENCE = 5
"""After this many steps without a better gap, one that is near the aim is accepted."""


def _matched_smoothing(error: float) -> float:
    """μ falls more slowly than the residual, which keeps the iterate where the linear model holds."""
    return max(0.2 * error**0.75, LEAST_SMOOTHING)


def _dual_per_primal(point: Iterate) -> SpectralOperator:
    """dZ/d(Y − Z), from the divided differences of the rounded clip."""

    def ratio(slope: Floats) -> Floats:
        slope = slope.clip(1e-15, 1 - 1e-15)
        return slope / (1 - slope)

    values, above, below, outer = point.values, point.above, point.below, np.add.outer
    sums, differences, mixed = outer(values, values), outer(values, -values), outer(above, below)
    hermitian = ((sums + 2) / outer(above, above) - (sums - 2) / outer(below, below)) / 2
    half_skew = (differences + 2) / mixed / 2
    return SpectralOperator(
        point.matrix.shape, ratio(hermitian), ratio(half_skew + half_skew.T), ratio(2 / (above + below))
    )


def _newton_step(point: Iterate, smoothing: float, curvature: Curvature) -> tuple[Array, Array]:
    """The signal and the dual that solve the equation, linearised at `point`, at the new μ."""
    problem = point.equation.problem
    constraint = problem.constraint
    left, left_h, right, right_h = point.left, point.left.conj().T, point.right_h.conj().T, point.right_h
    operator = _dual_per_primal(point)

    drift = np.zeros(point.matrix.shape)
    per_squared_smoothing = point.equation.threshold * (1 / point.above - 1 / point.below) / 4
    np.fill_diagonal(drift, per_squared_smoothing * (smoothing**2 - point.smoothing**2))
    dual = point.dual + left @ (drift + operator(drift - left_h @ point.residual @ right)) @ right_h

    model = constraint.model(curvature.hessian(left, right, operator), point.signal)
    step = model.step(constraint.coordinates(problem.adjoint(dual)))
    change = problem.matrix(constraint.moved(np.zeros_like(point.signal), step))
    return constraint.moved(point.signal, step), dual + left @ operator(left_h @ change @ right) @ right_h


def _line_search(point: Iterate, target: Array, smoothing: float) -> Iterate:
    for length in 0.5 ** np.arange(7):
        blended = math.sqrt(length * smoothing**2 + (1 - length) * point.smoothing**2)
        candidate = Iterate(point.equation, point.matrix + length * (target - point.matrix), blended)
        if candidate.error + blended < point.error + point.smoothing:
            return candidate
    # No progress means that μ fell too early: return to a smoother equation.
    point.smooth(min(FIRST_SMOOTHING, 10 * point.smoothing))
    return point


def _first_iterate(equation: FixedPoint, is_warm: bool) -> Iterate:
    if is_warm:
        point = Iterate(equation, equation.first, 0.0)
        point.smooth(min(FIRST_SMOOTHING, max(0.3 * _matched_smoothing(point.error), LEAST_SMOOTHING)))
        return point
    point = Iterate(equation, equation.first, FIRST_SMOOTHING)
    # Two Douglas-Rachford steps cost a third of a Newton step, and usually save one.
    for _ in range(2):
        point = Iterate(equation, point.matrix - 1.5 * point.residual, FIRST_SMOOTHING)
    return point


def solve(problem: Problem, request: Request) -> Solution:
    problem, tolerance = problem.in_real_form(), request.tolerance or CONVERGED_GAP
    equation = FixedPoint(problem, request.start, request.dual, full=True)
    curvature, evenness = cache(partial(Curvature, problem)), equation.evenness()
    point = _first_iterate(equation, is_warm=request.dual is not None)
    # The objective hardly sees a sample of very small weight, so pinning it down takes a smaller gap.
    aim = min(AIMED_GAP, max(1e-6 * equation.faintest, 1e-13))
    best = Solution(point.signal, False, 0, math.inf)
    for iteration in range(1, request.steps + 1):
        progress.pulse()
        smoothing = min(point.smoothing, max(0.03 * point.smoothing, _matched_smoothing(point.error)))
        is_near = point.error < 3e-3 or iteration == request.steps
        is_rough = not is_near and point.smoothing**2 * evenness > ROUGH_CONDITION
        signal, dual = _newton_step(point, smoothing, curvature(np.float32 if is_rough else np.float64))
        # The step leaves the dual feasible, so the gap is a proof, however the iterate was reached.
        if is_near:
            gap = problem.gap(signal, dual)
            if gap < best.gap:
                best = Solution(signal, gap <= tolerance, iteration, gap, dual / equation.threshold)
            patience = PATIENCE if best.gap <= 100 * aim else 4 * PATIENCE
            if gap <= aim or (best.gap <= 100 * AIMED_GAP and iteration >= best.iterations + patience):
                break
        point = _line_search(point, problem.matrix(signal) + dual, smoothing)
    return best._replace(iterations=iteration, tolerance=tolerance)
