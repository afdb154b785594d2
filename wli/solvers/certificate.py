"""Is the truth the optimum of the noiseless programme? A search for the dual certificate of Lemma 1.

The truth, W_L L(y) W_R^H = U Σ V^H, is the only optimum if some Z, orthogonal to U and V and of
spectral norm below 1, makes G = W_L^H (U V^H + Z) W_R vanish on the missing samples. The least such
norm is bracketed: any valid Z bounds it from above, and any change of the missing samples from below.
"""

import math
from typing import NamedTuple

import numpy as np

from wli.base.arrays import Array, Mask
from wli.base.threads import single_threaded
from wli.constraint import Constraint
from wli.lifting import Lifting
from wli.sampling import hide
from wli.solvers.normal_matrix import NormalMatrix
from wli.solvers.problem import Problem
from wli.solvers.svd import numerical_rank, svd
from wli.solvers.two_sided import spectral_weight
from wli.weights.matrices import Weights, as_matrix, require_fit, with_unit_peak

UNDECIDED_BAND = 1e-3


class Certificate(NamedTuple):
    lower: float
    upper: float
    """The least spectral norm of Z lies between `lower` and `upper`, which is infinite if no Z was found."""
    correction: Array | None
    """The best Z found."""
    descent: Array | None
    """The change of the missing samples that gave `lower`. Above 1, it lowers the objective."""

    @property
    def correction_values(self) -> Array:
        assert self.correction is not None
        return np.linalg.svd(self.correction, compute_uv=False)

    @property
    def is_optimal(self) -> bool | None:
        """Whether the truth is the programme's only optimum, or None if 1 lies between the two bounds."""
        if self.upper < 1 - UNDECIDED_BAND:
            return True
        return False if self.lower > 1 + UNDECIDED_BAND else None


@single_threaded()
def search(
    truth: Array,
    observed: Mask,
    lifting: Lifting,
    weights: Weights,
    *,
    rank: int | None = None,
    rounds: int = 60,
    width: float = 0.02,
) -> Certificate:
    """Improve Z by reweighted least squares, until the bounds exclude 1 and their relative gap is under `width`."""
    require_fit(weights, lifting)
    truth = truth.ravel() / (np.abs(truth).max() or 1.0)
    constraint = Constraint(hide(truth, observed.ravel()))
    problem = Problem(lifting, with_unit_peak(weights), constraint)
    rank = numerical_rank(svd(lifting.lift(truth))[1]) if rank is None else rank
    if not constraint.free.size or not rank:
        return Certificate(0.0, 0.0, np.zeros(lifting.shape), None)
    left, _, right_h = svd(problem.matrix(truth), full=True)
    target = constraint.coordinates(problem.adjoint(left[:, :rank] @ right_h[:rank]))
    best = Certificate(0.0, math.inf, None, None)
    if rank == min(lifting.shape):
        # No room is left for Z, so the gradient itself must vanish.
        descent = constraint.moved(np.zeros_like(truth), -target)
        return best._replace(lower=math.inf, descent=descent) if np.linalg.norm(target) > 1e-9 else best

    left, right = left[:, rank:], right_h[rank:].conj().T
    left_map, right_map = (
        space.conj().T @ as_matrix(weight)
        for space, weight in ((left, problem.weights.left), (right, problem.weights.right))
    )
    normal_matrix = NormalMatrix(lifting, constraint)
    # With too few samples, some change of the holes lies wholly in the span of U and V. The small ridge turns that
    # change into a huge step, which reveals it.
    ridge = 1e-13 * np.abs(problem.normal_matrix()).max() * np.eye(target.size)
    left_gram, right_gram = np.eye(left.shape[1]), np.eye(right.shape[1])
    for number in range(rounds):
        hessian = normal_matrix(left_map.conj().T @ left_gram @ left_map, right_map.conj().T @ right_gram @ right_map)
        try:
            step = constraint.model(hessian + ridge, truth).step(target)
        except np.linalg.LinAlgError:
            break  # Rounding has swamped very uneven weights; the bracket so far still holds.
        descent = constraint.moved(np.zeros_like(truth), step)
        outside = left_map @ lifting.lift(descent) @ right_map.conj().T
        vectors, values, others_h = svd(outside)
        correction = left @ left_gram @ outside @ right_gram @ right.conj().T
        if (lower := float(-target @ step / max(values.sum(), 1e-300))) > best.lower:
            best = best._replace(lower=lower, descent=descent)
        leftover = np.linalg.norm(constraint.coordinates(problem.adjoint(correction)) + target)
        if leftover <= 1e-7 * np.linalg.norm(target) and (upper := float(svd(correction)[1][0])) < best.upper:
            best = best._replace(upper=upper, correction=correction)
        if not values[0] or (best.is_optimal is not None and best.upper <= (1 + width) * best.lower):
            break
        smoothing = values[0] * max(0.3 * 0.7**number, 1e-4)
        left_gram = spectral_weight(vectors, values, smoothing, 0.25)
        right_gram = spectral_weight(others_h.conj().T, values, smoothing, 0.25)
    return best
