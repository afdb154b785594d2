"""Atomic-norm minimisation (Tang, Bhaskar, Shah and Recht, 2013): a gridless convex rival, through CVXPY."""

import math

import numpy as np
from scipy import sparse

from wli.base.arrays import Array
from wli.base.checks import as_number
from wli.base.errors import InputError
from wli.record.samples import as_samples

MAX_SAMPLES = 128
ACCURACY = 1e-5
MAX_ITERATIONS = 2500


def atomic_norm_completion(samples: Array, noise: float = 0.0) -> tuple[Array, bool]:
    """The record of least atomic norm that fits the samples, and whether SCS converged.

    The norm of x is the least (u₀ + t)/2 for which [[Toeplitz(u), x], [x^H, t]] is positive semidefinite.
    """
    import cvxpy as cp

    from wli.solvers import scs

    samples = as_samples(samples, dimensions=(1,))
    size, kept = samples.size, np.flatnonzero(~np.isnan(samples))
    if size > MAX_SAMPLES:
        raise InputError(f"Atomic-norm minimisation takes at most {MAX_SAMPLES} samples, not {size:,}.")
    scale = float(np.abs(samples[kept]).max()) or 1.0
    radius = as_number(noise, "The noise", 0) / scale * math.sqrt(kept.size)

    lags = (np.subtract.outer(np.arange(size), np.arange(size)) + size - 1).ravel()
    spread = sparse.csr_array((np.ones(lags.size), (np.arange(lags.size), lags)))
    diagonal, corner = cp.Variable(1), cp.Variable((1, 1))
    below, signal = cp.Variable(size - 1, complex=True), cp.Variable((size, 1), complex=True)
    toeplitz = cp.reshape(spread @ cp.hstack([cp.conj(below)[::-1], diagonal, below]), (size, size), order="C")
    misfit = signal[kept, 0] - samples[kept] / scale
    programme = cp.Problem(
        cp.Minimize((diagonal[0] + corner[0, 0]) / 2),
        [cp.bmat([[toeplitz, signal], [signal.H, corner]]) >> 0, cp.norm(misfit) <= radius if radius else misfit == 0],
    )
    failure = scs.run(programme, eps=ACCURACY, max_iters=MAX_ITERATIONS).failure
    if signal.value is None:
        return np.full_like(samples, np.nan), False
    filled = scale * np.ravel(signal.value)
    return filled if np.iscomplexobj(samples) else filled.real, failure is None
