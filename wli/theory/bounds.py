"""Theorems 1 and 2, Corollaries 1 and 2, and Remark 2, evaluated."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wli.base.arrays import Array, Floats
from wli.base.checks import as_number
from wli.base.errors import InputError
from wli.leverage import Leverage, leverage, subspaces, twin_products
from wli.lifting import Lifting
from wli.signals import Mixture
from wli.weights.matrices import Weights

THEOREM_2_CONSTANT = 102


def lifting_coefficient(lifting: Lifting) -> float:
    """R_L = Σ_n ‖A_n ⊙ A_n‖_{∞→∞}: for each sample, the most entries in one row over all its entries."""
    has_twins = twin_products(lifting, np.ones((lifting.shape[1], 1))) > 0.5
    return float(np.sum((1 + has_twins) / lifting.counts))


class Theorem1(NamedTuple):
    demanded: Floats
    """The right side of the sampling condition, before it is capped at 1."""
    confidence: float
    """1 − N^(3 − b₁), the promised probability of exact recovery."""
    incoherence: Floats
    """ω_n · min(‖P_U A_n‖², ‖P_V A_n‖²); the least of them must reach `incoherence_needed`."""
    incoherence_needed: float

    @property
    def probabilities(self) -> Floats:
        return np.minimum(1.0, self.demanded)

    @property
    def is_incoherent(self) -> bool:
        return bool(self.incoherence.min() >= self.incoherence_needed)


def theorem_1(scored: Leverage, lifting: Lifting, b1: float = 4.0) -> Theorem1:
    """The sampling probabilities that guarantee exact recovery, with c = 192²(b₁ + 1)."""
    size, constant = lifting.size, 192**2 * (as_number(b1, "b₁", 3) + 1)
    needed = lifting_coefficient(lifting) ** 2 * constant * scored.scores * scored.rank**2 * math.log(size)
    incoherence = np.minimum(scored.left, scored.right) * lifting.counts.astype(float)
    return Theorem1(
        np.maximum(1.0, needed) / size, 1 - size ** (3 - b1), incoherence, 1 / (8 * math.sqrt(math.log(size)))
    )


def theorem_2(lifting: Lifting, kept: int, noise: float, least_probability: float) -> float:
    """The bound c₂·√M·η·min(d₁, d₂) / min p_n² on `weighted_error`."""
    return THEOREM_2_CONSTANT * math.sqrt(kept) * noise * min(lifting.shape) / least_probability**2


def weighted_error(estimate: Array, truth: Array, lifting: Lifting, weights: Weights) -> float:
    """‖W_L L(estimate − truth) W_R^H‖_F, with both weights scaled to unit Frobenius norm as in the proof."""
    scale = np.linalg.norm(weights.left) * np.linalg.norm(weights.right)
    return float(np.linalg.norm(weights.apply(lifting.lift(estimate - truth))) / scale)


def corollary_2(signal: Array, lifting: Lifting, weights: Weights, rank: int | None = None) -> Floats:
    """The upper bound on each weighted score, for diagonal weights.

    As in the proof, ‖U^H‖² is read as the largest squared row norm of U.
    """
    if not weights.is_diagonal:
        raise InputError("Corollary 2 holds for diagonal weights only.")
    spaces = subspaces(signal, lifting, weights, rank)
    if not spaces[0].size:
        return np.zeros(lifting.size)
    sides = []
    left, right = weights.left**2, weights.right**2
    sums = lifting.summed(left, np.ones(right.size)), lifting.summed(np.ones(left.size), right)
    for total, squares, space in zip(sums, (left, right), spaces, strict=True):
        means = total / lifting.counts
        smallest = math.floor(1 / np.max(np.sum(np.abs(space) ** 2, axis=1)) + 1e-9)
        sides.append(means / np.sort(squares)[:smallest].sum())
    return lifting.size / spaces[0].shape[1] * np.maximum(*sides)


def approaching_tones(lifting: Lifting, separations: Floats) -> tuple[Floats, Floats]:
    """Remark 2: the mean and the largest plain score of two tones at each separation, in cycles per sample."""
    scores = np.array(
        [leverage(Mixture([0.1, 0.1 + gap]).sample(lifting.size), lifting, rank=2).scores for gap in separations]
    )
    return scores.mean(axis=1), scores.max(axis=1)


def demand_growth(sizes: Sequence[int]) -> Floats:
    """How Theorem 1's count of samples grows with N on the Hankel lifting, at fixed K and scores: as R_L² log N."""
    demands = np.array([lifting_coefficient(Lifting("hankel", size)) ** 2 * math.log(size) for size in sizes])
    return demands / demands[0]
