"""Diagonal weights tuned until a dual certificate proves a pilot estimate to be the programme's optimum."""

import numpy as np

from wli.base.arrays import Array, Floats, Mask
from wli.designs.diagonal import Diagonals
from wli.lifting import Lifting
from wli.solvers import certificate
from wli.solvers.svd import svd
from wli.weights.matrices import trusted

MOST_STEPS = 25
STEP = 0.3
"""The most that one step changes the logarithm of a weight."""
SAFE_NORM = 0.97


def row_sensitivity(matrix: Array, change: Array, correction: Array, rank: int) -> Floats:
    """The gradient of log ‖Z‖, for the least certificate Z, in the logarithms of the left weights.

    That norm is the ratio −Re⟨U V^H, D⟩ / ‖P⊥ D Q⊥‖_* at the worst weighted change D of the missing
    samples, and at a maximum over D only the ratio's own dependence on the weights counts.
    """
    left, values, right_h = svd(matrix)
    left, values, right_h = left[:, :rank], values[:rank], right_h[:rank]
    polar, inside = left @ right_h, left.conj().T @ change
    outside = change - left @ inside
    turn = np.subtract.outer(values, values).T / np.add.outer(values, values) * (inside @ right_h.conj().T)
    numerator = np.sum(polar.conj() * (change + outside), axis=1) + np.sum((left @ turn) * left.conj(), axis=1)
    denominator = np.sum(correction.conj() * outside, axis=1).real
    return numerator.real / np.vdot(polar, change).real - denominator / denominator.sum()


def by_certificate(lifting: Lifting, observed: Mask, pilot: Array, rank: int, first: Diagonals) -> Diagonals:
    """Descend on the least certificate's norm from `first`, until it is safely below 1."""
    best, least, diagonals = first, np.inf, first
    for _ in range(MOST_STEPS):
        weights = trusted(*diagonals)
        found = certificate.search(pilot, observed, lifting, weights, rank=rank, rounds=8, width=0.05)
        if found.upper < least:
            best, least = diagonals, found.upper
        if least < SAFE_NORM or found.correction is None or found.descent is None:
            break
        parts = weights.apply(lifting.lift(pilot)), weights.apply(lifting.lift(found.descent)), found.correction
        slopes = row_sensitivity(*parts, rank), row_sensitivity(parts[0].T, parts[1].T, parts[2].T, rank)
        if not (steepest := max(np.abs(slope).max() for slope in slopes)) > 0:
            break
        left, right = (d * np.exp(-STEP * slope / steepest) for d, slope in zip(diagonals, slopes, strict=True))
        diagonals = left, right
    return best
