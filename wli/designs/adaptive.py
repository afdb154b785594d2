"""Adaptive weights: full matrices that discount the subspace in which the estimate already lies."""

import math
from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from wli.base import progress
from wli.base.arrays import Array, Floats
from wli.constraint import Constraint
from wli.designs.suspects import without_suspects
from wli.designs.task import Design, Task
from wli.lifting import Lifting
from wli.solvers.partial_svd import leading
from wli.solvers.reweighting import Reweighting, last_smoothing
from wli.solvers.truncated import factored_weights
from wli.solvers.two_sided import Robust, TwoSided, spectral_weight
from wli.weights.factored import LowRank, is_cheap_to_form, is_long
from wli.weights.matrices import Weights, trusted

SOUND = 1.5
"""The factor on the usual price of a sample that looks sound. At 1 too many go in noise, and at 4 too few.

`benchmarks.outliers` shows the effect.
"""


class Round(NamedTuple):
    """An estimate, the SVD of its lifting, and the ε at which weights are taken from it."""

    signal: Array
    left: Array
    values: Floats
    right: Array
    smoothing: float
    is_whole: bool
    """Whether the SVD is whole, as opposed to partial."""
    trust: Floats | float = 1.0
    """With outliers, the factor on the usual price of each sample."""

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
        trust = np.ones(lifting.size)
        trust[constraint.priced] = SOUND * state.trust(smoothing) if isinstance(state, Robust) else 1
        yield Round(state.signal, state.left, state.values, state.right, smoothing, isinstance(state, TwoSided), trust)


def last_round(lifting: Lifting, constraint: Constraint) -> Round:
    """Where `rounds` ends, without keeping the matrices of the rounds before."""
    return deque(rounds(lifting, constraint), maxlen=1).pop()


def _on_the_left(task: Task) -> Design:
    """The left side does the work of both, so that the banded solver can take the weights."""
    left = LowRank.of(last_round(task.lifting, task.constraint).weights().sides[0])
    return Design(task.lifting, trusted(LowRank(left.vectors, left.gains**2).whole(), np.ones(task.lifting.shape[1])))


def adaptive(task: Task) -> Design:
    if task.outliers and not is_cheap_to_form(task.lifting):
        return without_suspects(_on_the_left, task)
    last = last_round(task.lifting, task.constraint)
    return Design(task.lifting, last.weights(), last.signal, trust=last.trust)


def oracle(truth: Array, lifting: Lifting, noise: float = 0.0) -> Weights:
    """Adaptive weights taken from the true signal: for teaching, since no method can know them."""
    left, values, right = leading(truth, lifting, None if is_long(lifting) else min(lifting.shape))
    smoothing = last_smoothing(values, noise, lifting.size)
    return Round(truth, left.T, values, right.conj().T, smoothing, not is_long(lifting)).weights()
