"""The one-sided step for a window that slides along both axes of a plane.

The plane is laid on a torus with a margin of missing samples (Ongie and Jacob, arXiv:1609.07429). The normal matrix is
then a convolution, which conjugate gradients apply by FFT.
"""

import numpy as np
from scipy import fft, ndimage

from wli.base.arrays import Array, Floats
from wli.base.krylov import conjugate_gradients
from wli.constraint import Constraint
from wli.lifting import Lifting
from wli.solvers.one_sided import OneSided

_ITERATIONS = 12
"""The conjugate-gradient iterations in one step. Each step starts from the last, so a few are enough."""
_DRAWS, _DRAW_ITERATIONS = 8, 40


class Circulant(OneSided):
    def __init__(self, lifting: Lifting, constraint: Constraint) -> None:
        shape = lifting.record_shape
        torus = [fft.next_fast_len(n + d - 1, real=True) for n, d in zip(shape, lifting.pencil, strict=True)]
        margins = [(0, padded - n) for n, padded in zip(shape, torus, strict=True)]
        self._inside = tuple(map(slice, shape))
        self._free = ~np.pad(constraint.observed.reshape(shape), margins)
        offsets = np.indices(lifting.pencil).reshape(2, -1)
        self._lags = np.ravel_multi_index(tuple(offsets[:, :, None] - offsets[:, None]), torus, mode="wrap")
        super().__init__(np.pad(constraint.zero_filled.reshape(shape), margins))

    @property
    def signal(self) -> Array:
        return self._record[self._inside].ravel()

    def _filtered(self, record: Array, response: Floats) -> Array:
        if np.iscomplexobj(record):
            return fft.ifft2(fft.fft2(record) * response, overwrite_x=True)
        return fft.irfft2(fft.rfft2(record) * response[:, : record.shape[1] // 2 + 1], record.shape, overwrite_x=True)

    def gram(self, record: Array) -> Array:
        correlation = fft.ifft2(np.abs(fft.fft2(record)) ** 2).take(self._lags)
        return correlation if np.iscomplexobj(record) else correlation.real

    def _solved(self, right_side: Array, iterations: int) -> Array:
        def normal(direction: Array) -> Array:
            return self._filtered(direction, self._response) * self._free

        return conjugate_gradients(normal, right_side * self._free, iterations)

    def minimiser(self, record: Array, weight: Array) -> Array:
        taps = np.zeros(record.size, weight.dtype)
        np.add.at(taps, self._lags, weight + np.triu(weight, 1).conj().T)
        self._response = np.abs(fft.fft2(taps.reshape(record.shape)).real)
        return record - self._solved(self._filtered(record, self._response), _ITERATIONS)

    def variance(self) -> Floats:
        rng, squares, is_complex = np.random.default_rng(0), np.zeros(self._free.shape), np.iscomplexobj(self._record)
        for _ in range(_DRAWS):
            white = rng.standard_normal(self._free.shape).astype(self._record.dtype)
            white = (white + 1j * rng.standard_normal(white.shape)) / np.sqrt(2) if is_complex else white
            squares += np.abs(self._solved(self._filtered(white, np.sqrt(self._response)), _DRAW_ITERATIONS)) ** 2
        # A few random draws give a rough variance. Neighbouring holes have similar ones, so smoothing improves it.
        total, count = (ndimage.uniform_filter(part[self._inside], 3) for part in (squares, 1.0 * self._free))
        smooth = np.abs(total) / np.maximum(count, 0.1) * self._free[self._inside]
        return smooth.ravel() / _DRAWS * len(self._lags) / self._free.size
