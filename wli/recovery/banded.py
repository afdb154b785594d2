"""Adaptive reweighting that never forms the lifted matrix, for records too long for an SVD a step.

With all of the weight on the left, W_L^H W_L = (X X^H + ε²)^-1, a step lowers the same objective as
the two-sided one, Σ log(σ² + ε²). For a pencil d it needs only d × d matrices, and its normal matrix
has bandwidth d. A band holds entry (i, i + lag) of a Hermitian matrix at [i, lag].
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.linalg import LinAlgError, get_blas_funcs, get_lapack_funcs

from wli.arrays import Array, Indices
from wli.lines import constants
from wli.lines.record import energy


def _lagged_products(signal: Array, count: int, width: int) -> Array:
    """signal[i] · conj(signal[i + lag]) for i < count and lag < width, reading zeros past the end."""
    padded = np.concatenate([signal[: count + width].conj(), np.zeros(width, signal.dtype)])
    return signal[:count, None] * sliding_window_view(padded, width)[:count]


def hankel_gram(signal: Array, pencil: int) -> Array:
    """X X^H for the Hankel matrix X with `pencil` rows; only the upper triangle is meaningful."""
    columns = signal.size - pencil + 1
    # Rows one entry longer than the matrix's turn the band into its upper triangle.
    band = np.zeros((pencil, pencil + 1), signal.dtype)
    band[0, :-1] = np.correlate(signal, signal[:columns]).conj()
    # A step down a diagonal takes in one product at the end and lets go of one at the start.
    band[1:, :-1] = _lagged_products(signal[columns:], pencil - 1, pencil)
    band[1:, :-1] -= _lagged_products(signal, pencil - 1, pencil)
    return band.cumsum(axis=0, out=band).ravel()[: pencil**2].reshape(pencil, pencil)


def normal_band(weight: Array, size: int) -> Array:
    """The band of the form g -> tr(H(g)^H · weight · H(g)), given the upper triangle of `weight` alone."""
    pencil = len(weight)
    skewed = np.zeros((pencil, pencil + 1), weight.dtype)
    skewed.ravel()[: pencil**2] = weight.ravel()
    sums = skewed[:, :-1].cumsum(axis=0)
    band = np.empty((size, pencil), weight.dtype)
    band[:pencil], band[pencil:] = sums, sums[-1]
    band[size - pencil + 1 :] -= sums[:-1]
    return band


class BandedReweighting:
    """Reweighted least-squares steps on the `missing` samples of records of one size."""

    def __init__(self, size: int, missing: Indices, pencil: int, *, double: bool = False) -> None:
        self._size, self._missing, self._pencil, self._double = size, missing, pencil, double
        width = int(np.max(np.searchsorted(missing, missing + pencil) - np.arange(missing.size)))
        padded = np.concatenate([missing, np.full(width - 1, size + pencil)])
        lags = sliding_window_view(padded, width) - missing[:, None]
        self._coupled = lags < pencil
        self._entries = missing[:, None] * pencil + lags * self._coupled

    def step(self, signal: Array, smoothing: float) -> Array:
        """The record that minimises ‖W_L L(g)‖_F, for weights from `signal` at ε = `smoothing`."""
        potrf, potri, pbsv = get_lapack_funcs(("potrf", "potri", "pbsv"), (signal,))
        multiply = get_blas_funcs("hbmv" if np.iscomplexobj(signal) else "sbmv", (signal,))
        gram = hankel_gram(signal, self._pencil)
        if self._double:
            gram = (gram + gram[::-1, ::-1].T) / 2
        gram.flat[:: self._pencil + 1] += smoothing**2 + 1e-14 * gram.trace().real
        # LAPACK reads each transposed array as the lower part of the conjugate matrix, without a copy.
        factor, failed = potrf(gram.T, lower=True, overwrite_a=True)
        if failed:
            raise LinAlgError("The Gram matrix is not positive definite.")
        weight = potri(factor, lower=True, overwrite_c=True)[0].T
        band = normal_band(weight, self._size)
        gradient = multiply(self._pencil - 1, 1.0, band.T, signal.conj(), lower=True)[self._missing]
        system = band.take(self._entries) * self._coupled
        system[:, 0] *= 1 + 1e-13
        _, step, failed = pbsv(system.T, gradient, lower=True, overwrite_ab=True)
        if failed:
            raise LinAlgError("The normal equations are not positive definite.")
        moved = signal.copy()
        moved[self._missing] -= step.conj()
        return moved


def anneal(
    samples: Array,
    pencil: int,
    noise: float,
    pulse: Callable[[], None],
    *,
    double: bool = False,
) -> Array:
    """Reweight while ε falls from the size of the lifted matrix to that of its noise."""
    missing = np.isnan(samples)
    offset = samples[~missing].mean()
    signal = previous = np.where(missing, 0, samples - offset)
    columns = samples.size - pencil + 1
    norm = math.sqrt(energy(signal) / np.sum(~missing) * pencil * columns)
    if not (missing.any() and norm > 1e-100):
        return signal + offset
    reweighting = BandedReweighting(samples.size, np.flatnonzero(missing), pencil, double=double)
    last = min(max(0.5 * noise * math.sqrt(columns) / norm, 1e-6), 0.05)
    for smoothing in norm * np.geomspace(0.3, last, max(10, math.ceil(math.log(last / 0.3, constants.ANNEALING_PACE)))):
        pulse()
        previous, signal = signal, reweighting.step(signal + constants.MOMENTUM * (signal - previous), smoothing)
    return signal + offset
