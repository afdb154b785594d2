"""Products with the weighted lifted matrix X = W_L L(g) W_R^H, by FFT. The matrix itself is never formed.

Vectors are rows, and a matrix of low rank is Σ_k left[k] right[k]^T, with no conjugate. So `right` holds the
conjugates of the usual right singular vectors, and both sides obey the same formulas.
"""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy import fft

from wli.base.arrays import Array, Floats, Indices
from wli.lifting import Lifting, layout_of
from wli.weights.factored import LowRank
from wli.weights.matrices import Weights

LEFT, RIGHT = 0, 1
BATCH_ENTRIES = 2**18
"""Vectors are transformed about so many entries at a time, which bounds the work arrays."""


class Subspace(NamedTuple):
    """Vectors of both sides, with their spectra."""

    left: Array
    right: Array
    left_spectra: Array
    right_spectra: Array

    def in_precision(self, is_single: bool) -> "Subspace":
        return Subspace(*(in_precision(part, is_single) for part in self))


def in_precision(values: Array, is_single: bool) -> Array:
    kinds = (np.complex64, np.complex128) if values.dtype.kind == "c" else (np.float32, np.float64)
    return values.astype(kinds[not is_single], copy=False)


def _is_single(values: Array) -> bool:
    return values.dtype in (np.float32, np.complex64)


def _selector(offsets: Indices) -> slice | Indices:
    """A slice where one will do, since it copies nothing."""
    return slice(offsets.size) if np.array_equal(offsets, np.arange(offsets.size)) else offsets


def _sides_of(weights: Weights | None) -> tuple[Any, ...]:
    """The left and right weights, which are both diagonal or both `LowRank`. None stands for the identity."""
    if weights is None:
        return None, None
    left, right = weights.sides if weights.is_diagonal else map(LowRank.of, weights.sides)
    sides = left, right.conj()
    return tuple(None if isinstance(side, np.ndarray) and (side == 1).all() else side for side in sides)


class Products:
    """Each result has the precision of the vectors that it is given."""

    def __init__(self, lifting: Lifting, weights: Weights | None, is_complex: bool) -> None:
        """A full weight matrix stands for the positive root of W^H W, which has the same singular values."""
        self.lifting, self._layout = lifting, layout_of(lifting)
        self._weights = _sides_of(weights)
        self._places = _selector(self._layout.rows), _selector(self._layout.columns)
        self.is_factored = isinstance(self._weights[0], LowRank)
        self.factors = max(side.gains.size if isinstance(side, LowRank) else 0 for side in self._weights)
        self.is_real_record = not is_complex
        self.is_complex = is_complex or any(
            isinstance(w, LowRank) and w.vectors.dtype.kind == "c" for w in self._weights
        )
        self.length = fft.next_fast_len(self._layout.source.size, real=True)
        self._batch = max(16, BATCH_ENTRIES // self.length)

    def _forward(self, values: Array) -> Array:
        return fft.fft(values, self.length) if self.is_complex else fft.rfft(values, self.length)

    def _backward(self, spectra: Array) -> Array:
        return (
            fft.ifft(spectra, overwrite_x=True)
            if self.is_complex
            else fft.irfft(spectra, self.length, overwrite_x=True)
        )

    def _weighted(self, side: int, vectors: Array) -> Array:
        if (weight := self._weights[side]) is None:
            return vectors
        if isinstance(weight, LowRank):
            return in_precision((weight @ vectors.T).T, _is_single(vectors))
        return vectors * in_precision(weight, _is_single(vectors))

    def of_record(self, signal: Array) -> Array:
        """The spectrum of the record's sequence, which stands for X in the products."""
        sequence = signal[self._layout.source]
        return self._forward(np.conjugate(sequence, out=sequence, where=self._layout.conjugated))

    def spectra(self, side: int, vectors: Array) -> Array:
        vectors, places = self._weighted(side, vectors), self._places[side]
        if isinstance(places, slice):
            return self._forward(vectors)
        spread = np.zeros((len(vectors), self.length), vectors.dtype)
        spread[:, places] = vectors
        return self._forward(spread)

    def subspace(self, left: Array, right: Array) -> Subspace:
        return Subspace(left, right, self.spectra(LEFT, left), self.spectra(RIGHT, right))

    def _batches(self, count: int) -> list[slice]:
        return [slice(first, first + self._batch) for first in range(0, count, self._batch)]

    def times(self, side: int, record: Array, others: Array) -> Array:
        """X conj(v) on the left side, or X^T conj(v) on the right, for the vectors v whose spectra are `others`."""
        dtype = others.dtype if self.is_complex else others.real.dtype
        products = np.empty((len(others), self.lifting.shape[side]), dtype)
        for batch in self._batches(len(others)):
            spectra = others[batch].conj()
            spectra *= record
            products[batch] = self._backward(spectra)[:, self._places[side]]
        return self._weighted(side, products)

    def _paired(self, side: int, vectors: Array, others: Array) -> Array:
        """The spectrum of the sequence's adjoint of Σ_k vectors[k] ⊗ others[k], given the spectra of `others`."""
        total = np.zeros(others.shape[1], others.dtype)
        for batch in self._batches(len(others)):
            spectra = self.spectra(side, vectors[batch])
            spectra *= others[batch]
            total += spectra.sum(axis=0)
        return total

    def _onto_samples(self, spectrum: Array) -> Array:
        summed = self.lifting.gathered(self._backward(spectrum)[: self._layout.source.size])
        return summed.real if self.is_real_record else summed

    def adjoint(self, space: Subspace, shares: Array) -> Array:
        """The adjoint of g ↦ X, at Σ_k shares[k] left[k] right[k]^T."""
        return self._onto_samples(
            in_precision(shares, _is_single(space.left)) @ (space.left_spectra * space.right_spectra)
        )

    def along(self, space: Subspace, signal: Array, left: Floats, right: Floats, both: Floats) -> Array:
        """The adjoint of  X Q + P X + U (both ∘ C) V^T,  a part of X that lies along the subspace.

        U and V are its vectors, and C is X in their bases. P and Q project onto them, scaled by `left` and `right`.
        """
        record, single = self.of_record(signal), _is_single(signal)
        columns, rows = self.times(LEFT, record, space.right_spectra), self.times(RIGHT, record, space.left_spectra)
        mixed = (in_precision(both.T, single) * (columns @ space.left.conj().T)) @ space.left
        columns *= in_precision(right, single)[:, None]
        columns += mixed
        rows *= in_precision(left, single)[:, None]
        return self._onto_samples(
            self._paired(LEFT, columns, space.right_spectra) + self._paired(RIGHT, rows, space.left_spectra)
        )

    @cached_property
    def normal_diagonal(self) -> Floats:
        """Each sample's total squared weight, which is the diagonal of `normal`.

        Low-rank factors are left out of it.
        """
        if self.is_factored or all(side is None for side in self._weights):
            return self.lifting.counts.astype(float)
        squares = (np.ones(n) if w is None else w**2 for w, n in zip(self._weights, self.lifting.shape, strict=True))
        return self.lifting.summed(*squares)

    @cached_property
    def _factors(self) -> tuple["Products", dict[bool, Subspace], Floats, Floats]:
        (left, right), plain = self._weights, Products(self.lifting, None, self.is_complex)
        plain.is_real_record = self.is_real_record
        dtype = complex if self.is_complex else float
        space = plain.subspace(*(np.ascontiguousarray(side.vectors.T, dtype) for side in (left, right)))
        return plain, {False: space, True: space.in_precision(True)}, left.gains**2 - 1, right.gains**2 - 1

    def normal(self, signal: Array) -> Array:
        """The adjoint of g ↦ X at X itself, which is the gradient of ‖X‖_F² / 2."""
        product = in_precision(self.normal_diagonal, _is_single(signal)) * signal
        if self.is_factored:
            plain, spaces, left, right = self._factors
            product += plain.along(spaces[_is_single(signal)], signal, left, right, np.outer(left, right))
        return product
