"""A weight matrix that differs from the identity in a few directions, held without its entries."""

from dataclasses import dataclass

import numpy as np

from wli.base.arrays import Array, Floats
from wli.base.checks import require_formable
from wli.lifting import Lifting

SMALL_SAMPLES = 256
"""Up to this length the lifted matrix is cheap enough to be formed and decomposed many times over."""
LONG_SAMPLES = 120
"""From this length on, the solvers that never form the lifted matrix are the quicker, and weights take their forms."""


@dataclass(frozen=True, eq=False)
class LowRank:
    """I + vectors · diag(gains − 1) · vectors^H, for orthonormal columns and positive gains."""

    vectors: Array
    gains: Floats

    @classmethod
    def of(cls, weight: "Array | LowRank") -> "LowRank":
        """The positive root of W^H W."""
        if isinstance(weight, LowRank):
            return weight
        _, gains, vectors_h = np.linalg.svd(np.diag(weight) if weight.ndim == 1 else weight)
        return cls(vectors_h.conj().T, gains)

    def __len__(self) -> int:
        return len(self.vectors)

    def __matmul__(self, matrix: Array) -> Array:
        return matrix + self.vectors @ ((self.gains - 1)[:, None] * (matrix.conj().T @ self.vectors).conj().T)

    def conj(self) -> "LowRank":
        return LowRank(self.vectors.conj(), self.gains)

    def trimmed(self) -> "LowRank":
        """Without the directions whose gain is 1 up to rounding."""
        return LowRank(self.vectors[:, (acts := np.abs(self.gains - 1) > 1e-11)], self.gains[acts])

    def diagonal(self) -> Floats:
        return 1 + np.abs(self.vectors) ** 2 @ (self.gains - 1)

    def whole(self) -> Array:
        require_formable((len(self), len(self)), "The weight matrix", "Its `price` can still be asked for.")
        return np.eye(len(self)) + (self.vectors * (self.gains - 1)) @ self.vectors.conj().T


def is_cheap_to_form(lifting: Lifting) -> bool:
    return lifting.size <= SMALL_SAMPLES


def is_long(lifting: Lifting) -> bool:
    """Whether designs make their weight matrices in factored form, or on one side alone, instead of whole."""
    return lifting.size >= LONG_SAMPLES
