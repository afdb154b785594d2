"""Diagonal designs. Each returns the diagonals of W_L and W_R at strength 1."""

from functools import lru_cache

import numpy as np
from scipy import sparse

from wli.base.arrays import Array, Floats, Indices, Mask
from wli.lifting import Lifting
from wli.solvers.svd import numerical_rank, svd

Diagonals = tuple[Floats, Floats]

MASK_POWER = 4
LEVERAGE_PENALTY = 3.0
PILOT_RANK_TOLERANCE = 0.1


def by_mask(lifting: Lifting, observed: Mask) -> Diagonals:
    """w_i = (share of row i that is observed + 0.02)^p and W = diag(√w); likewise for columns."""
    rows, columns = lifting.shares(observed)
    return (rows + 0.02) ** (MASK_POWER / 2), (columns + 0.02) ** (MASK_POWER / 2)


def _gram_map(index: Indices, counts: Indices) -> sparse.csr_array:
    """Row n is A_n A_n^T, flattened, so that ‖Π A_n‖_F² is its product with a flattened projector Π."""
    height, width = index.shape
    rows, columns = np.divmod(np.arange(index.size), width)
    groups = index.ravel() * width + columns
    order = np.argsort(groups, kind="stable")
    # One sample can stand twice in a line of a double Hankel matrix; such twins add cross terms.
    twins = np.flatnonzero(np.diff(groups[order]) == 0)
    first = np.r_[order, order[twins], order[twins + 1]]
    second = np.r_[order, order[twins + 1], order[twins]]
    samples = index.ravel()[first]
    places = (samples, rows[first] * height + rows[second])
    return sparse.csr_array((1 / counts[samples], places), shape=(counts.size, height**2))


@lru_cache(maxsize=8)
def gram_maps(lifting: Lifting) -> tuple[sparse.csr_array, sparse.csr_array]:
    """The maps from projectors on the column space, and on the row space, to the samples."""
    return _gram_map(lifting.index, lifting.counts), _gram_map(lifting.index.T, lifting.counts)


def projector(vectors: Array) -> Array:
    basis = np.linalg.qr(vectors)[0]
    return basis @ basis.conj().T


def missing_leverage(
    log_weights: Floats, lifting: Lifting, missing: Mask, spaces: tuple[Array, Array]
) -> tuple[float, Floats]:
    """The mean weighted score of the missing samples, and its gradient in log w = log diag(W)².

    The larger of the two sides is rounded off by an 8-norm, so that L-BFGS sees a smooth function.
    """
    parts = np.split(log_weights, [lifting.shape[0]])
    maps = gram_maps(lifting)
    projectors = [projector(np.exp(part)[:, None] * space) for part, space in zip(parts, spaces, strict=True)]
    sides = np.array([map_ @ matrix.real.ravel() for map_, matrix in zip(maps, projectors, strict=True)])
    larger = np.linalg.norm(sides, 8, axis=0) + 1e-30
    share = missing * (lifting.size / spaces[0].shape[1] / missing.sum())
    gradients = []
    for map_, matrix, side in zip(maps, projectors, sides, strict=True):
        product = matrix @ ((share * (side / larger) ** 7) @ map_).reshape(matrix.shape)
        gradients.append(2 * (product.diagonal() - np.sum(product * matrix.T, axis=1)).real)
    return float(share @ larger), np.concatenate(gradients)


def by_leverage(lifting: Lifting, observed: Mask, pilot: Array) -> Diagonals:
    """The paper's aim: minimise the weighted scores of the missing samples, judged on a pilot estimate.

    A penalty on the mean squared log-weight stops all the weight from gathering on a few rows.
    """
    from scipy.optimize import minimize  # Slow to import, and only this design needs it.

    left, values, right_h = svd(lifting.lift(pilot))
    rank = min(numerical_rank(values, PILOT_RANK_TOLERANCE), max(1, observed.sum() // 3))
    log_weights = np.zeros(sum(lifting.shape))
    spaces = left[:, :rank], right_h[:rank].conj().T

    def penalised(point: Floats) -> tuple[float, Floats]:
        value, gradient = missing_leverage(point, lifting, ~observed, spaces)
        penalty = LEVERAGE_PENALTY / point.size
        return value + penalty * float(point @ point), gradient + 2 * penalty * point

    if rank and not observed.all():
        options = {"maxiter": 40, "ftol": 1e-7}
        log_weights = minimize(penalised, log_weights, jac=True, method="L-BFGS-B", options=options).x
    left_weights, right_weights = np.split(np.exp(log_weights / 2), [lifting.shape[0]])
    return left_weights, right_weights
