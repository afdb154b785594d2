"""Adaptive weights: full matrices that discount the subspace in which the estimate already lies."""

import math
from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

from wli.base import progress
from wli.base.arrays import Array, Floats
from wli.constraint import Constraint
from wli.designs.task import Design, Task
from wli.lifting import Lifting
from wli.solvers.partial_svd import leading
from wli.solvers.reweighting import Reweighting, last_smoothing
from wli.solvers.truncated import factored_weights
from wli.solvers.two_sided import spectral_weight
from wli.weights.factored import is_long
from wli.weights.matrices import Weights, trusted


class Round(NamedTuple):
    """An estimate, the SVD of its lifting, and the ε at which weights are taken from it."""

    signal: Array
    left: Array
    values: Floats
    right: Array
    smoothing: float
    is_whole: bool
    """Whether the SVD is whole, as opposed to partial."""

    def weights(self) -> Weights:
        """W_L ∝ U·diag((σ² + ε²)^(-1/4))·U^H, and W_R likewise from V."""
        if not self.is_whole:
            return factored_weights(self.left, self.values, self.right, self.smoothing)
        left, right = (
            spectral_weight(vectors, self.values, self.smoothing, 0.25) for vectors in (self.left, self.right)
        )
        return trusted(left, right)


def rounds(lifting: Lifting, constraint: Constraint) -> Iterator[Round]:
    """Alternate weights and least squares from the zero-filled record, while ε falls to the noise."""
    reweighting = Reweighting(lifting, constraint, is_long(lifting))
    state = reweighting.estimate
    first, last = state.values[0] or 1.0, last_smoothing(state.values, constraint.noise, lifting.size)
    for smoothing in reweighting.run(constraint.noise):
        progress.report(math.log(first / smoothing) / math.log(max(first / last, 2)))
        yield Round(state.signal, state.left, state.values, state.right, smoothing, not is_long(lifting))


def last_round(lifting: Lifting, constraint: Constraint) -> Round:
    """Where `rounds` ends, without keeping the matrices of the rounds before."""
    return deque(rounds(lifting, constraint), maxlen=1).pop()


def adaptive(task: Task) -> Design:
    last = last_round(task.lifting, task.constraint)
    return Design(task.lifting, last.weights(), last.signal)


def oracle(truth: Array, lifting: Lifting, noise: float = 0.0) -> Weights:
    """Adaptive weights taken from the true signal: for teaching, since no method can know them."""
    left, values, right = leading(truth, lifting, None if is_long(lifting) else min(lifting.shape))
    smoothing = last_smoothing(values, noise, lifting.size)
    return Round(truth, left.T, values, right.conj().T, smoothing, not is_long(lifting)).weights()
