"""The singular value decomposition, with a fall-back for the rare matrix that defeats the fast driver."""

import numpy as np
import scipy.linalg

from wli.base.arrays import Array, Floats

RANK_TOLERANCE = 1e-9


def numerical_rank(values: Floats, tolerance: float = RANK_TOLERANCE) -> int:
    """The number of singular values above `tolerance` times the largest."""
    return int(np.count_nonzero(values > tolerance * values[0]))


def svd(matrix: Array, *, full: bool = False) -> tuple[Array, Floats, Array]:
    """U, σ and V^H."""
    try:
        return np.linalg.svd(matrix, full_matrices=full)
    except np.linalg.LinAlgError:
        return scipy.linalg.svd(matrix, full_matrices=full, lapack_driver="gesvd")
