"""The Hessian of ‖W_L L(g) W_R^H‖_F² / 2, formed by one 2-D convolution."""

import numpy as np
from scipy import fft

from wli.base.arrays import Array, Floats, Indices
from wli.base.krylov import Operator
from wli.constraint import Constraint, Normal, cholesky, solved_by
from wli.lifting import Lifting, layout_of
from wli.weights.matrices import as_matrix


def _spread(matrix: Array, offsets: Indices) -> Array:
    """Place row and column k of `matrix` at `offsets[k]`."""
    if np.array_equal(offsets, np.arange(offsets.size)):
        return matrix
    spread = np.zeros((offsets.max() + 1,) * 2, matrix.dtype)
    spread[offsets[:, None], offsets] = matrix
    return spread


def _convolve(first: Array, second: Array) -> Array:
    length = len(first) + len(second) - 1
    if np.iscomplexobj(first) or np.iscomplexobj(second):
        shape = (fft.next_fast_len(length),) * 2
        return fft.ifft2(fft.fft2(first, shape) * fft.fft2(second, shape), overwrite_x=True)
    shape = (fft.next_fast_len(length, real=True),) * 2
    return fft.irfft2(fft.rfft2(first, shape) * fft.rfft2(second, shape), shape, overwrite_x=True)


class NormalMatrix:
    """Maps (W_L^H W_L, W_R^H W_R) to the Hessian in the coordinates of a constraint."""

    def __init__(self, lifting: Lifting, constraint: Constraint) -> None:
        self._layout = layout = layout_of(lifting)
        self._is_complex = constraint.is_complex
        # A sample can appear in the sequence up to four times. Each layer lists one appearance of each sample.
        self._layers: list[tuple[Indices, Indices]] = []
        slot = np.full(lifting.size, -1)
        slot[constraint.free] = np.arange(constraint.free.size)
        remaining = np.flatnonzero(slot[layout.source] >= 0)
        while remaining.size:
            slots, first = np.unique(slot[layout.source[remaining]], return_index=True)
            self._layers.append((slots, remaining[first]))
            remaining = np.delete(remaining, first)
        self._count = constraint.free.size

    def __call__(self, left_gram: Array, right_gram: Array) -> Floats:
        layout, parts = self._layout, 1 + self._is_complex
        on_sequence = _convolve(_spread(left_gram, layout.rows), _spread(right_gram.T, layout.columns))
        hessian = np.zeros((self._count, parts, self._count, parts))
        for row_slots, row_positions in self._layers:
            for column_slots, column_positions in self._layers:
                block = on_sequence[row_positions][:, column_positions]
                real_form = np.empty((len(row_slots), parts, len(column_slots), parts))
                real_form[:, 0, :, 0] = block.real
                if self._is_complex:
                    row_sign = -1 if layout.conjugated[row_positions[0]] else 1
                    column_sign = -1 if layout.conjugated[column_positions[0]] else 1
                    real_form[:, 0, :, 1] = -column_sign * block.imag
                    real_form[:, 1, :, 0] = row_sign * block.imag
                    real_form[:, 1, :, 1] = row_sign * column_sign * block.real
                if real_form.shape == hessian.shape:
                    hessian += real_form
                else:
                    hessian[np.ix_(row_slots, np.arange(parts), column_slots, np.arange(parts))] += real_form
        return hessian.reshape(self._count * parts, -1)


class WholeMatrix:
    """What `SlidingWindows` gives, for X = L(g) W_R^H with any lifting and weights, by forming the matrices."""

    def __init__(self, lifting: Lifting, right: Array, constraint: Constraint) -> None:
        self._lifting, self._constraint, self._right = lifting, constraint, as_matrix(right)
        self._right_gram, self._normal_matrix = self._right.conj().T @ self._right, NormalMatrix(lifting, constraint)

    def gram(self, signal: Array, left: Array) -> Array:
        matrix = left @ self._lifting.lift(signal) @ self._right.conj().T
        return matrix @ matrix.conj().T

    def normal(self, weight: Array, right_gram: Array | None = None) -> Normal:
        lifting, constraint = self._lifting, self._constraint
        right_gram = self._right_gram if right_gram is None else right_gram
        hessian = self._normal_matrix(weight, right_gram)

        def times(signal: Array) -> Array:
            gradient = lifting.adjoint(weight @ lifting.lift(signal) @ right_gram)
            return gradient if constraint.is_complex else gradient.real

        def inverse(added: Floats) -> Operator:
            factor = cholesky(hessian + np.diag(np.repeat(added[constraint.free], 1 + constraint.is_complex)))
            return lambda side: constraint.moved(0 * side, solved_by(factor, constraint.coordinates(side)))

        return Normal(times, inverse)
