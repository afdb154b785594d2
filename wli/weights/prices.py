"""The price of a misfit at each sample, in the programme with outliers."""

import math

from wli.base.arrays import Floats, Mask
from wli.lifting import Lifting
from wli.weights.matrices import Weights, column_norms

USUAL = 1.3
"""On a square Hankel matrix with uniform weights, sample n costs this times ω_n / √M.

Robust EMaC is sensitive to it, as `benchmarks.outliers` shows.
"""


def usual_prices(lifting: Lifting, weights: Weights, observed: Mask) -> Floats:
    """The most that a spike of size 1 adds to the nuclear norm, times a share that falls as more samples are kept.

    That share is about one over the spectral norm of a lifted record of random signs. If it were much lower, every
    sample would be cheaper to reject than to fit.
    """
    of_signs = sum(map(math.sqrt, lifting.shape)) * math.sqrt(observed.mean() / 2)
    return USUAL / of_signs * lifting.summed(*map(column_norms, weights.sides))
