"""Linear algebra on operators: conjugate gradients, Anderson's extrapolation, and a bound on the spectral norm."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from scipy.linalg import eigvalsh_tridiagonal

from wli.base.arrays import Array

Operator = Callable[[Array], Array]
FAILURE_CHANCE = 1e-9


def conjugate_gradients(
    operator: Operator, right_side: Array, iterations: int, reduction: float = 0.0, precondition: Operator = np.copy
) -> Array:
    """Solve a positive definite system, until the residual has fallen by the factor `reduction`.

    The operator need only be linear over the reals. SciPy's `cg` is slow to import, and takes the inner product to be
    complex.
    """
    solution, residual = np.zeros_like(right_side), right_side.copy()
    direction = precondition(residual)
    first = size = np.vdot(residual, direction).real
    for _ in range(iterations):
        image = operator(direction)
        if not (curvature := np.vdot(direction, image).real) > 1e-200:
            break
        solution += size / curvature * direction
        residual -= size / curvature * image
        scaled = precondition(residual)
        size, before = np.vdot(residual, scaled).real, size
        if size <= reduction**2 * first:
            break
        direction = scaled + size / before * direction
    return solution


def extrapolated(plain: Array, residual: Array, history: Sequence[tuple[Array, Array]]) -> Array:
    """The `plain` next point of an iteration, corrected by the mix of recent steps that best cancels the `residual`.

    `history` holds how each of those steps changed the plain next point and the residual.
    """
    if history:
        changes = np.array([change.ravel().view(float) for _, change in history])
        mix = np.linalg.lstsq(changes @ changes.T, changes @ residual.ravel().view(float), rcond=1e-12)[0]
        for share, (step, _) in zip(mix, history, strict=True):
            plain = plain - share * step
    return plain


def norm_bound(gram: Operator, start: Array, enough: float, most_steps: int) -> float:
    """An upper bound on ‖A‖, by Lanczos steps on `gram`, which is A^H A, from a Gaussian `start`.

    Lanczos approaches the norm from below. Kuczyński and Woźniakowski (1992) bound how far short it can be, except
    for one start in 1e9, and that much is added. It stops as soon as the bound is below `enough`.
    """
    surprisal = math.log(1.648 * math.sqrt(2 * start.size) * most_steps / FAILURE_CHANCE)
    vector, before, diagonal, beside, bound = start / np.linalg.norm(start), 0 * start, [], [0.0], math.inf
    for step in range(1, most_steps + 1):
        image = gram(vector) - beside[-1] * before
        diagonal.append(float(np.vdot(vector, image).real))
        image -= diagonal[-1] * vector
        beside.append(float(np.linalg.norm(image)))
        is_whole = beside[-1] <= 1e-12 * max(diagonal) or not beside[-1]
        if is_whole or (step % 4 == 0 and 2 * step - 1 > surprisal):
            largest = max(float(eigvalsh_tridiagonal(np.array(diagonal), np.array(beside[1:-1]))[-1]), 0.0)
            bound = math.sqrt(largest if is_whole else largest / (1 - (surprisal / (2 * step - 1)) ** 2))
            if is_whole or bound <= enough or (math.sqrt(largest) > enough and step >= 40):
                break
        vector, before = image / beside[-1], vector
    return bound
