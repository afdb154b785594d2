"""Bounds on the programme's optimum, from products alone: its objective from above, and its dual from below."""

import math
from typing import NamedTuple

import numpy as np

from wli.base.arrays import Array
from wli.base.krylov import Operator, conjugate_gradients, norm_bound
from wli.constraint import Constraint
from wli.solvers.partial_svd import Triplets
from wli.solvers.products import LEFT, RIGHT, Products


class Dual(NamedTuple):
    """Z = X(signal) + Σ_k left[k] right[k]^T."""

    signal: Array
    left: Array
    right: Array


def outside(vectors: Array, basis: Array) -> Array:
    return vectors - (vectors.conj() @ basis.T).conj() @ basis


def _multiplier(products: Products, matrix: Dual, side: int) -> Operator:
    """v ↦ Z conj(v) on the left side, and Z^T conj(v) on the right."""
    record, this_side, other_side = products.of_record(matrix.signal), matrix[1 + side], matrix[2 - side]
    return lambda vectors: (
        products.times(side, record, products.spectra(1 - side, vectors)) + (vectors.conj() @ other_side.T) @ this_side
    )


def _rest_bound(
    products: Products, matrix: Dual, found: Triplets, enough: float, steps: int, *, both_sides: bool
) -> float:
    """A bound on the spectral norm of the matrix, once the vectors of `found` are projected out on one side or both."""
    times, transposed_times = (_multiplier(products, matrix, side) for side in (LEFT, RIGHT))
    right = found.right if both_sides else found.right[:0]

    def gram(vector: Array) -> Array:
        # Project twice, since what rounding leaves of the largest values could outweigh the rest.
        return outside(transposed_times(outside(outside(times(vector), found.left), found.left)), right)

    noise = np.random.default_rng(1).standard_normal((2, 1, right.shape[1]))
    return norm_bound(
        gram, outside(noise[0] + 1j * noise[1] if products.is_complex else noise[0], right), enough, steps
    )


def objective_bound(products: Products, signal: Array, found: Triplets, slack: float) -> float:
    """An upper bound on ‖X‖_*: the sum of the values `found`, plus a bound on the rest that aims to
    be under `slack`.
    """
    total, count = float(found.values.sum()), min(products.lifting.shape) - len(found.values)
    squares = float(np.vdot(signal, products.normal(signal)).real)
    rounding = 1e-14 * float(np.vdot(signal, products.normal_diagonal * signal).real)
    rest = math.sqrt(count * max(squares - float(found.values @ found.values), 0) + count * rounding)
    if rest > slack * total / 10 and found.values[-1] * count < rest:
        # The difference of squares is lost in rounding, so bound the rest by its largest value.
        matrix = Dual(signal, found.left[:0], found.right[:0])
        rest = min(rest, count * _rest_bound(products, matrix, found, slack * total / count, 40, both_sides=False))
    return total + rest


def _feasible(products: Products, constraint: Constraint, dual: Dual) -> tuple[Dual, Array]:
    """The nearest dual whose adjoint vanishes on the missing samples, and that adjoint."""
    missing = ~constraint.observed
    of_factors = products.adjoint(products.subspace(dual.left, dual.right), np.ones(len(dual.left)))
    leftover = missing * (products.normal(dual.signal) + of_factors)
    change = conjugate_gradients(
        lambda d: missing * products.normal(d), leftover, 300, 1e-7, lambda r: r / products.normal_diagonal
    )
    return dual._replace(signal=dual.signal - change), products.normal(dual.signal - change) + of_factors


def dual_bound(
    products: Products, constraint: Constraint, dual: Dual, found: Triplets, signal: Array, slack: float
) -> float:
    """A lower bound on the optimum. The nearer `found` is to the dual's leading triplets, the tighter it is.

    In the bases of `found` and their complements, Z has four blocks. Its norm is at most the norm of the 2 × 2 matrix
    of their norms. The bound is then lowered by the most that rounding in the adjoint could add for a record as large
    as `signal`.
    """
    dual, gradient = _feasible(products, constraint, dual)
    missing = ~constraint.observed
    doubt = np.linalg.norm(gradient[missing]) + 1e-16 * np.linalg.norm(products.normal_diagonal * dual.signal)
    value = max(constraint.lowest(gradient) - float(doubt * np.linalg.norm(signal)), 0.0)
    columns, rows = _multiplier(products, dual, LEFT)(found.right), _multiplier(products, dual, RIGHT)(found.left)

    def norm(block: Array) -> float:
        return math.sqrt(max(np.linalg.eigvalsh(block @ block.conj().T)[-1], 0))

    inside = norm(columns @ found.left.conj().T)
    below, beside = norm(outside(columns, found.left)), norm(outside(rows, found.right))
    rest = 0.0
    if len(found.values) < min(products.lifting.shape):
        # If the last block's norm stays this far below the first's, the two other blocks use a quarter of the slack.
        enough = inside * (1 + slack / 4 - min((below + beside) ** 2 / slack, 0.05))
        rest = _rest_bound(products, dual, found, enough, 240, both_sides=True)
    return value / float(np.linalg.norm([[inside, beside], [below, rest]], 2)) if math.isfinite(rest) else 0.0
