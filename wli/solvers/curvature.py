"""The Newton matrix: a spectral operator on the weighted matrix, seen from the free samples."""

import numpy as np

from wli.base.arrays import Array, Floats
from wli.solvers.problem import Problem
from wli.weights.matrices import multiply


class SpectralOperator:
    """The derivative of a function of singular values, acting on B = U^H ΔX V.

    It scales the Hermitian part of B's square by `hermitian`, the skew part by `skew`, and what lies
    beyond the square by `beyond`, one factor for each singular value. It is kept as its square root,
    B ↦ direct∘B + mirror∘B^H.
    """

    def __init__(self, shape: tuple[int, int], hermitian: Floats, skew: Floats, beyond: Floats) -> None:
        hermitian, skew, beyond = np.sqrt(hermitian), np.sqrt(skew), np.sqrt(beyond)
        self.square = np.s_[..., : beyond.size, : beyond.size]
        self.direct = np.empty(shape)
        self.direct[:] = beyond[:, None] if shape[0] <= shape[1] else beyond
        self.direct[self.square] = (hermitian + skew) / 2
        self.mirror = (hermitian - skew) / 2

    def __call__(self, rotated: Array) -> Array:
        for _ in range(2):
            mirrored = self.mirror * rotated[self.square].conj().T
            rotated = self.direct * rotated
            rotated[self.square] += mirrored
        return rotated


class Curvature:
    """Forms the Newton matrix. It reuses its work arrays, since allocating them costs as much as the arithmetic."""

    def __init__(self, problem: Problem, precision: type = np.float64) -> None:
        self._precision = precision
        self._weights = weights = problem.weights
        lifting, constraint = problem.lifting, problem.constraint
        height, width = lifting.shape
        self._is_complex, self._is_real_form = constraint.is_complex, problem.is_real_form
        # A sample stands at most once in a column, so U^H A_n is a selection of the rows of U.
        row_of = np.full((width, lifting.size), height)
        row_of[np.arange(width), lifting.index] = np.arange(height)[:, None]
        conjugated = lifting.conjugated & constraint.is_complex
        halves = [~conjugated, conjugated] if conjugated.any() and not problem.is_real_form else [~conjugated]
        self._halves = [(columns, np.ascontiguousarray(row_of[columns][:, constraint.free].T)) for columns in halves]
        is_real = np.result_type(constraint.zero_filled, weights.left, weights.right).kind == "f"
        dtype, count = np.result_type(precision, np.float32 if is_real else np.complex64), constraint.free.size
        self._selected = np.empty((count, halves[0].sum(), height), dtype)
        self._bases = np.empty((len(halves), count, height, width), dtype)
        self._mirror = np.empty((count, min(height, width), min(height, width)), dtype)
        self._features = np.empty(
            (count, 1 + self._is_complex, height, width), precision if self._is_real_form else dtype
        )

    def _rotate_bases(self, left: Array, right: Array) -> None:
        """U^H W_L E_n W_R^H V for each free n, from the plain and from the conjugated columns."""
        left = multiply(self._weights.left.T, left.conj())
        left = np.vstack([left, np.zeros_like(left[:1])], dtype=self._bases.dtype)
        right = multiply(self._weights.right.conj().T, right).astype(self._bases.dtype)
        for basis, (columns, rows) in zip(self._bases, self._halves, strict=True):
            np.take(left, rows, axis=0, out=self._selected, mode="clip")
            np.matmul(self._selected.swapaxes(1, 2), right[columns], out=basis)

    def _mirrored(self, basis: Array, scale: Array, *, conjugate: bool = True) -> Array:
        rank = len(scale)
        (np.conjugate if conjugate else np.positive)(basis[:, :rank, :rank].swapaxes(1, 2), out=self._mirror)
        self._mirror *= scale
        return self._mirror

    def hessian(self, left: Array, right: Array, operator: SpectralOperator) -> Floats:
        """`left` and `right` are the square U and V of the weighted matrix."""
        self._rotate_bases(left, right)
        plain, features, square = self._bases[0], self._features, operator.square
        direct, mirror = operator.direct.astype(plain.dtype), operator.mirror.astype(plain.dtype)
        # A change z of one sample adds z·linear + conj(z)·antilinear to the scaled B.
        linear, antilinear = features[:, 0], features[:, -1]
        if self._is_real_form:
            # The conjugated columns mirror the plain ones, so the change is 2·Re(z·linear).
            mirrored = self._mirrored(plain, 2 * mirror, conjugate=False)
            plain *= 2 * direct
            plain[square] += mirrored
            features[:, 0] = plain.real
            np.negative(plain.imag, out=features[:, 1])
        elif self._is_complex:
            np.multiply(plain, direct, out=linear)
            if len(self._bases) == 2:
                np.multiply(self._bases[1], direct, out=antilinear)
                linear[square] += self._mirrored(self._bases[1], mirror)
            else:
                antilinear[:] = 0
            antilinear[square] += self._mirrored(plain, mirror)
            np.subtract(linear, antilinear, out=plain)
            linear += antilinear
            np.multiply(plain, 1j, out=antilinear)
        else:
            np.multiply(plain, direct, out=linear)
            linear[square] += self._mirrored(plain, mirror)
        rows: Array = features.reshape(-1, direct.size).view(self._precision)
        return (rows @ rows.T).astype(float, copy=False)
