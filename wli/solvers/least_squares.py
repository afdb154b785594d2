"""One step of weighted least squares over the constraint set, by conjugate gradients."""

import numpy as np

from wli.base.arrays import Array
from wli.base.krylov import Operator, conjugate_gradients
from wli.constraint import Constraint
from wli.solvers.products import Products, in_precision

MOST_ITERATIONS = 120
SINGLE_SPREAD = 1e6
"""If the entries of the normal matrix's diagonal differ by more, single precision loses the smallest."""


class Descent:
    """The gradient at a feasible record, projected onto the directions that the constraint allows.

    In noise the record lies on the sphere of radius √M·η about the samples, and moves along that sphere.
    """

    def __init__(self, products: Products, constraint: Constraint, signal: Array, gradient: Array) -> None:
        self._constraint, self._signal = constraint, signal
        self.allows_single = bool(products.normal_diagonal.max() < SINGLE_SPREAD * products.normal_diagonal.min())
        self._free = ~constraint.observed | bool(constraint.radius)
        self._misfit = constraint.observed * (signal - constraint.zero_filled)
        self._multiplier = 0.0
        for _ in range(8 if constraint.radius else 0):
            # Find the Lagrange multiplier of the sphere that leaves the smallest gradient. The preconditioner that
            # measures the gradient depends on the multiplier, so this takes a few rounds.
            eased = self._misfit / (products.normal_diagonal + self._multiplier)
            self._multiplier = max(-np.vdot(eased, gradient).real / np.vdot(eased, self._misfit).real, 0.0)
        self._gradient = self._free * (gradient + self._multiplier * self._misfit)
        self._diagonal = products.normal_diagonal + self._multiplier * constraint.observed
        self.size = float(np.linalg.norm(self._gradient / np.sqrt(self._diagonal)))
        """The norm of the projected gradient, in the same unit as the singular values."""

    def moved(self, hessian: Operator, reduction: float) -> Array:
        """The record that minimises the quadratic with this `hessian`, until its gradient has fallen by `reduction`."""
        if not self.size:
            return self._signal
        constraint = self._constraint
        right_side, scale, ridge, normal = (
            in_precision(part, self.allows_single)
            for part in (
                -self._gradient / self.size,
                self._free / self._diagonal,
                self._multiplier * constraint.observed,
                self._misfit,
            )
        )
        eased = normal * scale

        def along_the_sphere(residual: Array) -> Array:
            return residual * scale - eased * (np.vdot(eased, residual).real / np.vdot(eased, normal).real)

        precondition = along_the_sphere if constraint.radius else lambda residual: residual * scale
        step = conjugate_gradients(
            lambda d: hessian(d) + ridge * d, right_side, MOST_ITERATIONS, reduction, precondition
        )
        return constraint.project(self._signal + self.size * in_precision(step, False))
