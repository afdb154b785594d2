"""Liftings (Definitions 1 and 2): index maps that arrange samples in a matrix of low rank."""

import itertools
import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from wli.base.arrays import Array, Floats, Indices, Mask
from wli.base.checks import as_choice, as_count
from wli.base.errors import InputError

Shape = tuple[int, ...]


class Layout(NamedTuple):
    """Every structure reads a tape: entry (i, j) is tape position `rows[i] + columns[j]`.

    Position t of the tape holds sample `source[t]`, conjugated where `conjugated[t]`. The sum is
    what turns products with a lifted matrix into convolutions, whatever the structure.
    """

    source: Indices
    conjugated: Mask
    rows: Indices
    columns: Indices


def _window(shape: Shape, extent: Sequence[int]) -> Indices:
    return np.ravel_multi_index(tuple(np.indices(extent)), shape).ravel()


def _hankel(shape: Shape, pencil: Shape) -> Layout:
    size = math.prod(shape)
    shifts = [length - rows + 1 for length, rows in zip(shape, pencil, strict=True)]
    return Layout(np.arange(size), np.zeros(size, bool), _window(shape, pencil), _window(shape, shifts))


def _toeplitz(shape: Shape, pencil: Shape) -> Layout:
    hankel = _hankel(shape, pencil)
    return hankel._replace(columns=hankel.columns[::-1])


def _double_hankel(shape: Shape, pencil: Shape) -> Layout:
    source, _, rows, columns = _hankel(shape, pencil)
    size = source.size
    backwards = np.arange(2 * size) >= size
    return Layout(np.r_[source, source[::-1]], backwards, rows, np.r_[columns, columns + size])


def _wrap_around(shape: Shape, pencil: Shape) -> Layout:
    samples = np.arange(math.prod(shape)).reshape(shape)
    tape = np.pad(samples, [(0, rows - 1) for rows in pencil], mode="wrap")
    rows, columns = _window(tape.shape, pencil), _window(tape.shape, shape)
    return Layout(tape.ravel(), np.zeros(tape.size, bool), rows, columns)


class Structure(NamedTuple):
    layout: Callable[[Shape, Shape], Layout]
    blocks: int
    """Hankel blocks side by side; 0 when there is a column for every sample, whatever the pencil."""


STRUCTURES = {
    "hankel": Structure(_hankel, 1),
    "double-hankel": Structure(_double_hankel, 2),
    "toeplitz": Structure(_toeplitz, 1),
    "wrap-around": Structure(_wrap_around, 0),
}


def _squarest_pencil(shape: Shape, blocks: int) -> Shape:
    if blocks == 0:
        return shape
    ratio = blocks ** (1 / max(1, sum(length > 1 for length in shape)))
    ideals = [(length + 1) * ratio / (1 + ratio) for length in shape]
    options = [
        (max(1, min(length, math.floor(ideal))), min(length, math.ceil(ideal)))
        for length, ideal in zip(shape, ideals, strict=True)
    ]

    def imbalance(pencil: Shape) -> float:
        rows = math.prod(pencil)
        columns = blocks * math.prod(length - d + 1 for length, d in zip(shape, pencil, strict=True))
        return max(rows, columns) / min(rows, columns)

    return min(itertools.product(*options), key=imbalance)


def _per_axis(value: int | Sequence[int]) -> tuple:
    return tuple(value) if isinstance(value, tuple | list) else (value,)


class Lifting:
    """The lifting operator L for records of one shape.

    Parameters
    ----------
    structure
        "hankel", "double-hankel", "toeplitz" or "wrap-around". On 2-D records these are the
        two-level forms.
    shape
        The number of samples N, or a pair for a 2-D record.
    pencil
        The number of rows d, per axis. The default makes the matrix as square as it can be. On a
        (channels, N) record, the pencil (1, d) sets the channels' Hankel matrices side by side.

    References
    ----------
    Definitions 1 and 2 of the paper; see docs/method.md.

    Examples
    --------
    >>> wli.Lifting("hankel", 4, pencil=2).lift(np.arange(4.0))
    array([[0., 1., 2.],
           [1., 2., 3.]])
    """

    def __init__(
        self, structure: str, shape: int | Sequence[int], *, pencil: int | Sequence[int] | None = None
    ) -> None:
        self.structure = as_choice(structure, "The lifting", STRUCTURES)
        self.record_shape = tuple(as_count(n, "The number of samples", 1, 2**24) for n in _per_axis(shape))
        self.size = math.prod(self.record_shape)
        if len(self.record_shape) not in (1, 2) or self.size > 2**24:
            raise InputError(f"A lifting takes a 1-D or 2-D record of at most {2**24:,} samples.")
        layout, blocks = STRUCTURES[structure]
        rows = _squarest_pencil(self.record_shape, blocks) if pencil is None else _per_axis(pencil)
        if len(rows) != len(self.record_shape):
            raise InputError(f"The pencil needs one size for each axis of the record {self.record_shape}.")
        self.pencil = tuple(
            as_count(d, "The pencil", 1, length) for d, length in zip(rows, self.record_shape, strict=True)
        )
        self._layout = layout(self.record_shape, self.pencil)
        self.shape = (self._layout.rows.size, self._layout.columns.size)

    def __repr__(self) -> str:
        return f"Lifting({self.structure!r}, {self.record_shape}, pencil={self.pencil})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Lifting) and repr(self) == repr(other)

    def __hash__(self) -> int:
        return hash(repr(self))

    @cached_property
    def _positions(self) -> Indices:
        return np.add.outer(self._layout.rows, self._layout.columns)

    @cached_property
    def index(self) -> Indices:
        """The sample that each entry holds; 2-D records are counted row by row."""
        return self._layout.source[self._positions]

    @cached_property
    def conjugated(self) -> Mask:
        """The columns that hold conjugates. With any of them, L is linear over the reals only."""
        return self._layout.conjugated[self._layout.columns]

    @cached_property
    def counts(self) -> Indices:
        """ω_n: the number of entries that hold each sample."""
        return np.bincount(self.index.ravel(), minlength=self.size)

    def lift(self, signal: Array) -> Array:
        """L(signal)."""
        signal = np.asarray(signal)
        if signal.shape not in (self.record_shape, (self.size,)):
            raise InputError(f"This lifting takes records of shape {self.record_shape}, not {signal.shape}.")
        matrix = signal.ravel()[self.index]
        return self._conjugate_columns(matrix)

    def adjoint(self, matrix: Array) -> Array:
        """The adjoint of `lift` under the real inner product, as a flat record."""
        matrix = np.asarray(matrix)
        if matrix.shape != self.shape:
            raise InputError(f"This lifting makes matrices of shape {self.shape}, not {matrix.shape}.")
        index, entries = self.index.ravel(), self._conjugate_columns(matrix).ravel()
        total = np.bincount(index, entries.real, self.size)
        return total + 1j * np.bincount(index, entries.imag, self.size) if entries.dtype.kind == "c" else total

    def left_inverse(self, matrix: Array) -> Array:
        """The paper's L†: each sample is the mean of the entries that hold it."""
        return self.adjoint(matrix) / self.counts

    def basis(self, sample: int) -> Floats:
        """A_n: equal entries, of unit Frobenius norm together, wherever the sample stands."""
        sample = as_count(sample, "The sample", 0, self.size - 1)
        return (self.index == sample) / math.sqrt(self.counts[sample])

    def _conjugate_columns(self, matrix: Array) -> Array:
        if matrix.dtype.kind == "c" and self.conjugated.any():
            return np.where(self.conjugated, matrix.conj(), matrix)
        return matrix


def layout_of(lifting: Lifting) -> Layout:
    """The tape behind a lifting, for the solvers."""
    return lifting._layout
