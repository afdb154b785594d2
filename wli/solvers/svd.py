"""The singular value decomposition, with a fall-back for the rare matrix that defeats the fast driver."""

import numpy as np
import scipy.linalg

from wli.base.arrays import Array, Floats

NEGLIGIBLE = 1e-6


def numerical_rank(values: Floats, floor: float | None = None) -> int:
    """The number of singular values above `floor` times the largest.

    By default the floor is where they drop furthest, to under a millionth of the largest, and all count if they never
    do. No one figure suits both a formula's record, which is good to 1e-16, and a solver's, which is good to 1e-8.
    """
    floored = np.maximum(values, 1e-15 * values[0] or 1.0)
    drops = np.where(values[1:] < NEGLIGIBLE * values[0], floored[:-1] / floored[1:], 0)
    if floor is None and drops.any():
        return int(np.argmax(drops)) + 1
    return int(np.count_nonzero(values > (floor or 0.0) * values[0]))


def svd(matrix: Array, *, full: bool = False) -> tuple[Array, Floats, Array]:
    """U, σ and V^H."""
    try:
        return np.linalg.svd(matrix, full_matrices=full)
    except np.linalg.LinAlgError:
        return scipy.linalg.svd(matrix, full_matrices=full, lapack_driver="gesvd")
