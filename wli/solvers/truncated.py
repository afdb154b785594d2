"""The two-sided reweighting step for a long record: only the singular values above ε take part, by FFT."""

import numpy as np

from wli.base import progress
from wli.base.arrays import Array, Floats
from wli.constraint import Constraint
from wli.lifting import Lifting
from wli.solvers.least_squares import Descent
from wli.solvers.partial_svd import most_rank, no_vectors, refined
from wli.solvers.products import Products
from wli.weights.factored import LowRank
from wli.weights.matrices import Weights, trusted

FIRST_RANK, SPARE = 6, 4
REDUCTION = 0.1


def factored_weights(left: Array, values: Floats, right: Array, smoothing: float) -> Weights:
    """W_L = U·diag(min(1, ε/σ)^(1/2))·U^H, and 1 on the rest of the space; W_R likewise.

    Where the values at hand do not reach down to ε, the last that is sure stands in for it.
    """
    if values.size < min(len(left), len(right)):
        smoothing = max(smoothing, values[max(values.size - SPARE, 0)])
    above = values > smoothing
    return trusted(*(LowRank(vectors[:, above], np.sqrt(smoothing / values[above])) for vectors in (left, right)))


class Truncated:
    """The rank may grow only as the estimate settles, because at first the holes alone cause many singular values."""

    def __init__(self, lifting: Lifting, constraint: Constraint) -> None:
        self._lifting, self._constraint, self._rng = lifting, constraint, np.random.default_rng(0)
        self._products = Products(lifting, None, constraint.is_complex)
        self._limit = min(most_rank(self._products), SPARE + int(constraint.observed.sum()) // 2)
        self._rows = no_vectors(self._products)
        self._move_to(
            constraint.on_edge(constraint.zero_filled) if constraint.zero_filled.any() else constraint.zero_filled,
            FIRST_RANK,
        )

    def _move_to(self, signal: Array, rank: int) -> None:
        width = min(rank + SPARE, self._limit)
        found = refined(self._products, signal, self._rows, width, self._rng, 1 + (width > len(self._rows)))
        self.signal, self._rows = signal, found.right
        self.left, self.values, self.right = found.left.T, found.values, found.right.conj().T
        self.norm = float(np.sqrt(self._lifting.counts @ np.abs(signal) ** 2))

    def step(self, smoothing: float) -> float:
        progress.pulse()
        before, weights = self.signal, factored_weights(self.left, self.values, self.right, smoothing)
        products = Products(self._lifting, weights, self._constraint.is_complex)
        signal = Descent(products, self._constraint, before, products.normal(before)).moved(products.normal, REDUCTION)
        moved, rank = np.sqrt(self._lifting.counts @ np.abs(signal - before) ** 2), products.factors
        may_grow = moved < max(smoothing, self.values[min(rank, self.values.size - 1)])
        self._move_to(signal, max(FIRST_RANK, rank + may_grow * max(2, rank // 3)))
        return float(np.linalg.norm(signal - before))
