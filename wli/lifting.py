"""Liftings (Definitions 1 and 2): index maps that arrange samples in a matrix of low rank."""

import itertools
import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy import fft

from wli.base.arrays import Array, Floats, Indices, Mask
from wli.base.checks import as_choice, as_count, as_shape, require_formable
from wli.base.errors import InputError
from wli.record.samples import as_mask

Shape = tuple[int, ...]


class Layout(NamedTuple):
    """The record laid out in one long sequence, of which entry (i, j) is position `rows[i] + columns[j]`.

    Position t of the sequence holds sample `source[t]`, conjugated where `conjugated[t]`. The sum
    is what turns products with a lifted matrix into convolutions, whatever the structure.
    """

    source: Indices
    conjugated: Mask
    rows: Indices
    columns: Indices

    @property
    def wraps(self) -> bool:
        """Whether the sequence starts the record again. A tone off the FFT's grid then has more than rank one."""
        return bool(np.count_nonzero(~self.conjugated) > self.source.max() + 1)

    @property
    def mirrors(self) -> bool:
        """Whether the record also stands backwards and conjugated, where a decay is a growth."""
        return bool(self.conjugated.any())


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
    sequence = np.pad(samples, [(0, rows - 1) for rows in pencil], mode="wrap")
    rows, columns = _window(sequence.shape, pencil), _window(sequence.shape, shape)
    return Layout(sequence.ravel(), np.zeros(sequence.size, bool), rows, columns)


class Structure(NamedTuple):
    layout: Callable[[Shape, Shape], Layout]
    blocks: int
    """Hankel blocks side by side; 0 when there is a column for every sample, whatever the pencil."""
    label: str
    help: str
    effort: float = 1.0
    """About how long a solve takes, over one on a Hankel matrix."""


STRUCTURES = {
    "hankel": Structure(_hankel, 1, "Hankel", "each row is the one above, moved on by a sample."),
    "double-hankel": Structure(_double_hankel, 2, "Double Hankel", "the record read backwards stands beside it.", 1.5),
    "toeplitz": Structure(_toeplitz, 1, "Toeplitz", "the Hankel matrix with its columns in reverse."),
    "wrap-around": Structure(_wrap_around, 0, "Wrap-around", "the end of the record is joined to its start.", 4),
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


def _convolved(first: Array, second: Array, *, exactly: bool = False) -> Floats:
    if exactly or first.size * second.size < 2**17:
        return np.convolve(first, second)
    length = fft.next_fast_len(size := first.size + second.size - 1, real=True)
    return fft.irfft(fft.rfft(first, length) * fft.rfft(second, length), length)[:size]


def _per_axis(value: int | Sequence[int]) -> tuple:
    return tuple(value) if isinstance(value, tuple | list) else (value,)


class Lifting:
    """The lifting operator L(y) = Σ √ω_n · y_n · A_n, for records of one shape.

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

    Attributes
    ----------
    shape
        The rows and columns of the lifted matrix.
    index
        The sample that each entry holds. A 2-D record is counted row by row. This, `lift` and `basis` take at most
        268,435,456 entries, which a square Hankel matrix has at N = 32,767.
    counts
        ω_n, the number of entries that hold each sample.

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
        self.record_shape = as_shape(shape)
        self.size = math.prod(self.record_shape)
        layout, blocks, *_ = STRUCTURES[structure]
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
    def index(self) -> Indices:
        """The sample that each entry holds; 2-D records are counted row by row."""
        require_formable(self.shape, "The lifted matrix", "Use `shares` or `counts`, or give a short pencil.")
        return self.entries(slice(None), slice(None))

    @cached_property
    def conjugated(self) -> Mask:
        """The columns that hold conjugates. With any of them, L is linear over the reals only."""
        return self._layout.conjugated[self._layout.columns]

    @cached_property
    def counts(self) -> Indices:
        """ω_n: the number of entries that hold each sample."""
        return np.rint(self.summed(*map(np.ones, self.shape))).astype(np.intp)

    def entries(self, rows: Any, columns: Any) -> Indices:
        """`index` in these rows and columns alone."""
        return self._layout.source[np.add.outer(self._layout.rows[rows], self._layout.columns[columns])]

    def gathered(self, sequence: Array) -> Array:
        """Each sample's sum over its places on the sequence."""
        if sequence.size == self.size:
            return sequence
        source = self._layout.source
        total = np.bincount(source, sequence.real)
        if sequence.dtype.kind == "c":
            total = total + 1j * np.bincount(source, np.where(self._layout.conjugated, -sequence.imag, sequence.imag))
        return total.astype(sequence.dtype, copy=False)

    def summed(self, rows: Floats, columns: Floats) -> Floats:
        """For each sample, the sum of rows[i] · columns[j] over the entries that hold it. Neither may be negative."""
        spread = np.bincount(self._layout.rows, rows), np.bincount(self._layout.columns, columns)
        # An FFT would lose the smallest sums in the rounding of the largest.
        is_even = rows.min() * columns.min() > 1e-8 * rows.max() * columns.max()
        return self.gathered(_convolved(*spread, exactly=not is_even))

    def _sums(self, values: Array, own: Indices, other: Indices) -> Floats:
        sums = _convolved(values[self._layout.source].astype(float), np.bincount(other)[::-1].astype(float))
        return sums[own + other.max()]

    def column_sums(self, values: Array) -> Floats:
        """The sum of real numbers, one for each sample, over each column."""
        return self._sums(values, self._layout.columns, self._layout.rows)

    def means(self, values: Array) -> tuple[Floats, Floats]:
        """The mean of whole numbers, one for each sample, over each row and over each column."""
        row_sums = self._sums(values, self._layout.rows, self._layout.columns)
        return np.rint(row_sums) / self.shape[1], np.rint(self.column_sums(values)) / self.shape[0]

    def lift(self, signal: Array) -> Array:
        """L(signal): entry (i, j) holds sample `index[i, j]`, conjugated in the right half of double Hankel.

        Parameters
        ----------
        signal
            A record of this lifting's shape, or the same record flat.

        Returns
        -------
        ndarray
            The lifted matrix.

        References
        ----------
        Definition 2 of the paper.

        Examples
        --------
        >>> wli.Lifting("toeplitz", 3).lift([1, 2, 3])
        array([[2, 1],
               [3, 2]])
        """
        signal = np.asarray(signal)
        if signal.shape not in (self.record_shape, (self.size,)):
            raise InputError(f"This lifting takes records of shape {self.record_shape}, not {signal.shape}.")
        matrix = signal.ravel()[self.index]
        return self._conjugate_columns(matrix)

    def adjoint(self, matrix: Array) -> Array:
        """The adjoint of `lift` under the real inner product: each sample is the sum of the entries that hold it.

        Parameters
        ----------
        matrix
            An array of this lifting's `shape`.

        Returns
        -------
        ndarray
            A flat record.

        References
        ----------
        It differs from the L† of the paper's Definition 2 by the factor ω_n.

        Examples
        --------
        >>> wli.Lifting("hankel", 3).adjoint(np.ones((2, 2)))
        array([1., 2., 1.])
        """
        matrix = np.asarray(matrix)
        if matrix.shape != self.shape:
            raise InputError(f"This lifting makes matrices of shape {self.shape}, not {matrix.shape}.")
        index, entries = self.index.ravel(), self._conjugate_columns(matrix).ravel()
        total = np.bincount(index, entries.real, self.size)
        return total + 1j * np.bincount(index, entries.imag, self.size) if entries.dtype.kind == "c" else total

    def left_inverse(self, matrix: Array) -> Array:
        """The paper's L†, `adjoint(matrix) / counts`: each sample is the mean of the entries that hold it.

        Parameters
        ----------
        matrix
            An array of this lifting's `shape`.

        Returns
        -------
        ndarray
            A flat record.

        References
        ----------
        Definition 2 of the paper.

        Examples
        --------
        >>> wli.Lifting("hankel", 3).left_inverse([[1, 2], [4, 5]])
        array([1., 3., 5.])
        """
        return self.adjoint(matrix) / self.counts

    def basis(self, sample: int) -> Floats:
        """A_n: the entries that hold sample n are 1/√ω_n, and the others are 0.

        Parameters
        ----------
        sample
            n, counted from 0.

        Returns
        -------
        ndarray
            A matrix of unit Frobenius norm.

        References
        ----------
        Definition 1 of the paper.

        Examples
        --------
        >>> wli.Lifting("hankel", 3).basis(1).round(3)
        array([[0.   , 0.707],
               [0.707, 0.   ]])
        """
        sample = as_count(sample, "The sample", 0, self.size - 1)
        return (self.index == sample) / math.sqrt(self.counts[sample])

    def shares(self, observed: Mask) -> tuple[Floats, Floats]:
        """The share of each row's entries that hold a kept sample, and of each column's.

        Parameters
        ----------
        observed
            True at the kept samples.

        Returns
        -------
        rows, columns : ndarray

        References
        ----------
        The `mask` design in docs/method.md is made of these.

        Examples
        --------
        >>> wli.Lifting("hankel", 4, pencil=2).shares([True, True, True, False])[1]
        array([1. , 1. , 0.5])
        """
        return self.means(as_mask(observed, self.record_shape).ravel())

    def _conjugate_columns(self, matrix: Array) -> Array:
        if matrix.dtype.kind == "c" and self.conjugated.any():
            return np.where(self.conjugated, matrix.conj(), matrix)
        return matrix


def layout_of(lifting: Lifting) -> Layout:
    """The sequence behind a lifting, for the solvers."""
    return lifting._layout


def channel_pencil(channels: int, length: int) -> tuple[int, int]:
    """The pencil that sets the channels' Hankel matrices side by side, as squarely as it can."""
    return 1, min(length, round(channels * (length + 1) / (channels + 1)))


def takes_channels(lifting: Lifting) -> bool:
    """Whether a 2-D lifting leaves the order of the rows aside: its window holds one row, or all without sliding."""
    if len(lifting.pencil) == 1:
        return False
    is_plain = not (lifting._layout.mirrors or lifting._layout.wraps)
    return lifting.pencil[0] == 1 or (lifting.pencil[0] == lifting.record_shape[0] and is_plain)


def as_lifting(lifting: str | Lifting, shape: tuple[int, ...]) -> Lifting:
    if not isinstance(lifting, Lifting):
        return Lifting(lifting, shape)
    if shape not in (lifting.record_shape, (lifting.size,)):
        raise InputError(f"The lifting is for records of shape {lifting.record_shape}, not {shape}.")
    return lifting
