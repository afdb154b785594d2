"""A reweighting step that never forms the lifted matrix X.

With all of the weight on the left, W_L^H W_L = (X X^H + ε²)^-1, a step lowers the same objective as the two-sided one,
Σ log(σ² + ε²), and needs only matrices of the window's size. It is also a Gaussian conditional mean, so the inverse of
its normal matrix gives the shape of an error band.
"""

from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np
from scipy import linalg

from wli.base.arrays import Array, Floats

MOMENTUM = 0.7
"""Without momentum the steps converge only linearly. This value did best in trials."""


class OneSided(ABC):
    """The observed samples stay as they are. Only the upper triangles of Gram and weight matrices are meaningful."""

    def __init__(self, start: Array) -> None:
        self._record = self._previous = start
        self.norm = float(np.sqrt(self.gram(start).trace().real))

    @property
    @abstractmethod
    def signal(self) -> Array:
        """The flat record."""

    @abstractmethod
    def variance(self) -> Floats:
        """The variance of each sample under the last weights, up to a factor near 1. It is 0 for an observed sample."""

    @abstractmethod
    def gram(self, record: Array) -> Array:
        """X X^H."""

    @abstractmethod
    def minimiser(self, record: Array, weight: Array) -> Array:
        """The record of least tr(X^H · weight · X)."""

    @cached_property
    def _eigen(self) -> tuple[Floats, Array]:
        return np.linalg.eigh(self.gram(self._record), UPLO="U")

    @property
    def left(self) -> Array:
        return self._eigen[1][:, ::-1]

    @property
    def values(self) -> Floats:
        return np.sqrt(np.maximum(self._eigen[0][::-1], 0))

    def step(self, smoothing: float) -> float:
        ahead = self._record + MOMENTUM * (self._record - self._previous)
        gram = self.gram(ahead)
        self.norm = float(np.sqrt(gram.trace().real))
        gram.flat[:: len(gram) + 1] += smoothing**2 + 1e-14 * self.norm**2
        # LAPACK reads a transposed array as the lower part of the conjugate matrix, without a copy.
        factor = linalg.cholesky(gram.T, lower=True, overwrite_a=True, check_finite=False)
        weight = linalg.get_lapack_funcs("potri", (factor,))(factor, lower=True, overwrite_c=True)[0].T
        self._previous, self._record = self._record, self.minimiser(ahead, weight)
        vars(self).pop("_eigen", None)
        return float(np.linalg.norm(self._record - self._previous))
