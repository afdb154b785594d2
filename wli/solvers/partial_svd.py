"""The leading singular triplets of a lifted matrix, by subspace iteration on its products."""

from typing import NamedTuple

import numpy as np
from scipy import linalg

from wli.base.arrays import Array, Floats
from wli.lifting import Lifting
from wli.solvers.products import LEFT, RIGHT, Products, in_precision
from wli.solvers.svd import numerical_rank, svd
from wli.weights.factored import is_cheap_to_form
from wli.weights.matrices import Weights

DENSE_ENTRIES = 2**14
"""For a matrix with up to this many entries, a whole SVD is quicker."""
MOST_RANK, MOST_ENTRIES = 256, 2**23
"""The limits of a partial SVD: on its number of vectors, and on that number times the length of their FFTs."""


class Triplets(NamedTuple):
    """X ≈ Σ_k values[k] left[k] right[k]^T. The values are exact for X projected onto the left vectors."""

    left: Array
    values: Floats
    right: Array

    def part(self, which: slice) -> "Triplets":
        return Triplets(self.left[which], self.values[which], self.right[which])


def most_rank(products: Products) -> int:
    return min(*products.lifting.shape, MOST_RANK, MOST_ENTRIES // products.length)


def _orthonormal(rows: Array) -> tuple[Array, Array]:
    """The lower triangle and the orthonormal rows whose product is `rows`.

    The rows of a warm subspace are nearly orthogonal, and there Cholesky's method is several times the quicker.
    """
    gram = rows @ rows.conj().T
    sizes = np.sqrt(gram.diagonal().real)
    if sizes.min() > 1e-15 * sizes.max():
        root, failed = linalg.get_lapack_funcs("potrf", (gram,))(gram / np.outer(sizes, sizes), lower=True)
        if not failed and np.abs(inverse := np.linalg.inv(root)).max() < 10:
            return sizes[:, None] * root, (inverse / sizes) @ rows
    basis, triangle = linalg.qr(rows.T, mode="economic", check_finite=False)
    return triangle.T, np.ascontiguousarray(basis.T)


def refined(
    products: Products, signal: Array, right: Array, width: int, rng: np.random.Generator, sweeps: int = 1
) -> Triplets:
    """Refine earlier `right` vectors into `width` triplets, adding random vectors if there are too few.

    The result has the precision of `signal`.
    """
    record, is_single = products.of_record(signal), signal.dtype in (np.float32, np.complex64)
    right = in_precision(right[:width], is_single)
    if (lacking := width - len(right)) > 0:
        fresh = rng.standard_normal((lacking, right.shape[1]), right.real.dtype)
        right = np.vstack([right, fresh - (fresh @ right.conj().T) @ right])
    for _ in range(sweeps):
        left = _orthonormal(products.times(LEFT, record, products.spectra(RIGHT, right)))[1]
        triangle, right = _orthonormal(products.times(RIGHT, record, products.spectra(LEFT, left)))
        turn_left, values, turn_right = svd(triangle)
        right = turn_right @ right
    return Triplets(turn_left.T @ left, values.astype(float), right)


def no_vectors(products: Products) -> Array:
    return np.empty((0, products.lifting.shape[1]), complex if products.is_complex else float)


def is_dense(lifting: Lifting) -> bool:
    return is_cheap_to_form(lifting) or lifting.shape[0] * lifting.shape[1] <= DENSE_ENTRIES


def leading(signal: Array, lifting: Lifting, count: int | None = None, weights: Weights | None = None) -> Triplets:
    """At least the first `count` triplets of a whole record; with no count, those up to its exact rank, if it has one.

    A small matrix gives all of its own.
    """
    if is_dense(lifting) or count == min(lifting.shape):
        left, values, right = svd(lifting.lift(signal) if weights is None else weights.apply(lifting.lift(signal)))
        return Triplets(left.T, values, right)
    products, rng = Products(lifting, weights, np.iscomplexobj(signal)), np.random.default_rng(0)
    scale = float(np.abs(signal).max()) or 1.0
    signal, right, width = signal / scale, no_vectors(products), 24 if count is None else count + 10
    while True:
        width = min(width, most_rank(products) if count is None else min(lifting.shape))
        found = refined(products, signal.ravel(), right, width, rng, 1 if count is None else 3)
        if count is not None or numerical_rank(found.values) < width or width == most_rank(products):
            found = found if count is not None else refined(products, signal.ravel(), found.right, width, rng)
            return found._replace(values=scale * found.values)
        right, width = found.right, 2 * width
