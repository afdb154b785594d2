"""The pair of weight matrices W_L and W_R."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np

from wli.base.arrays import Array, Floats
from wli.base.errors import InputError
from wli.lifting import Lifting, layout_of, takes_channels
from wli.record.samples import as_numbers
from wli.record.timing import as_even
from wli.weights.bands import by_bands
from wli.weights.covariance import by_earlier_record
from wli.weights.decay import by_decay
from wli.weights.factored import LowRank
from wli.weights.spectrum import estimated_spectrum, given_spectrum
from wli.weights.whitening import by_spectrum

Side = Array | LowRank

MAX_STRENGTH = 2.0
MAX_CONDITION = 1e8
"""Past this ratio of largest to smallest singular value, W^H W is singular in double precision."""
MOST_PRICED_WRAPPED = 1024
LEAST_GAIN = 0.02
"""A power lowers no factored weight past this. Its products are differences, and would be lost in rounding."""
LEAST_SHARE = 3e-4
"""A power leaves a weight at least this share of the largest: below it, a row is lost in rounding."""


def _checked(values: Any, name: str) -> Array:
    weight = as_numbers(values, name)
    if weight.size == 0 or weight.shape not in (weight.shape[:1], weight.shape[:1] * 2) or weight.ndim == 0:
        raise InputError(f"{name} must be a square matrix or its diagonal, not of shape {weight.shape}.")
    if not np.isfinite(weight).all():
        raise InputError(f"{name} must be finite.")
    if np.iscomplexobj(weight) and not weight.imag.any():
        weight = weight.real.copy()
    diagonal = weight if weight.ndim == 1 else weight.diagonal()
    is_diagonal = np.count_nonzero(weight) == np.count_nonzero(diagonal)
    if weight.ndim == 1 and np.iscomplexobj(weight):
        raise InputError(f"{name} must be real and positive when given as a diagonal.")
    if is_diagonal and not np.iscomplexobj(weight) and (diagonal < 0).any():
        raise InputError(f"{name} must be positive, but entry {np.argmax(diagonal < 0)} is negative.")
    values = np.abs(diagonal) if is_diagonal else np.linalg.svd(weight, compute_uv=False)
    if values.min() <= values.max() / MAX_CONDITION:
        raise InputError(
            f"{name} are singular, so part of the matrix would not count. Keep the smallest weight "
            f"(singular value, for a matrix) above {1 / MAX_CONDITION:g} of the largest."
        )
    weight.flags.writeable = False
    return weight


def _as_lifting(lifting: Any) -> Lifting:
    if not isinstance(lifting, Lifting):
        raise InputError(f'The lifting must be a wli.Lifting, such as wli.Lifting("hankel", 59), not {lifting!r:.60}.')
    return lifting


def multiply(weight: Side, matrix: Array) -> Array:
    """weight @ matrix, for a weight in any of its forms."""
    return weight[:, None] * matrix if isinstance(weight, np.ndarray) and weight.ndim == 1 else weight @ matrix


def as_matrix(weight: Array) -> Array:
    return np.diag(weight) if weight.ndim == 1 else weight


@dataclass(frozen=True, eq=False)
class Weights:
    """The pair W_L and W_R in the objective ‖W_L L(g) W_R^H‖_*. Only the ratios within each matter.

    Parameters
    ----------
    left, right
        For a lifted matrix of d₁ × d₂: a positive diagonal of d₁ entries and one of d₂, or invertible matrices
        of d₁ × d₁ and d₂ × d₂. The condition number of each must be below 1e8.

    References
    ----------
    The weighted programme of the paper; see "Weight designs" in docs/method.md.

    Examples
    --------
    >>> rows, columns = wli.Lifting("hankel", 5).shape
    >>> weights = wli.Weights(np.linspace(1, 2, rows), np.ones(columns))
    >>> wli.complete([1, 1, np.nan, 1, 1], weights=weights).signal.round(3)
    array([1., 1., 1., 1., 1.])
    """

    left: Array
    right: Array

    def __post_init__(self) -> None:
        object.__setattr__(self, "left", _checked(self.left, "The left weights"))
        object.__setattr__(self, "right", _checked(self.right, "The right weights"))

    @property
    def sides(self) -> tuple[Side, Side]:
        """W_L and W_R as they are held."""
        return self.left, self.right

    @property
    def is_diagonal(self) -> bool:
        return all(isinstance(side, np.ndarray) and side.ndim == 1 for side in self.sides)

    @property
    def has_diagonal_right(self) -> bool:
        return isinstance(self.sides[1], np.ndarray) and self.sides[1].ndim == 1

    @property
    def are_whole_matrices(self) -> bool:
        return any(isinstance(side, np.ndarray) and side.ndim == 2 for side in self.sides)

    @classmethod
    def from_bands(cls, lifting: Lifting, bands: Any) -> "Weights":
        """Prior knowledge: tones inside the `bands`, (low, high) pairs in cycles per sample, become cheap.

        A real record holds each tone at f and at −f, so on one `complete` uses the bands and their mirror images.
        Each side is W = (I + 10⁴P)^(−0.3), where P integrates a(f) a(f)^H over the bands, and a(f) is a unit tone.

        Parameters
        ----------
        lifting
            A 1-D `Lifting`.
        bands
            A list of (low, high) pairs.

        Returns
        -------
        Weights
            Full matrices. On a long record they are held in factored form, until `left` or `right` is asked for.

        References
        ----------
        "Weight designs" in docs/method.md.

        Examples
        --------
        >>> lifting = wli.Lifting("hankel", 59)
        >>> inside, outside = wli.Weights.from_bands(lifting, [(0.1, 0.2)]).price(lifting, [0.15, 0.4])
        >>> bool(inside < outside / 50)
        True
        """
        return _mirrorable(partial(by_bands, _as_lifting(lifting), as_numbers(bands, "The bands")))

    @classmethod
    def from_spectrum(cls, lifting: Lifting, frequency: Any, power: Any) -> "Weights":
        """Prior knowledge: whiten the lifted matrix by a power spectrum, so that tones are cheap where it is high.

        Each side is W = T^(−0.2), where T is the Toeplitz covariance of the spectrum. From 120 samples on,
        W_L = T^(−0.4) does the work of both, and W_R is uniform. On a real record `complete` mirrors the spectrum.

        Parameters
        ----------
        lifting
            A 1-D `Lifting`, whose pencil is at most 512.
        frequency, power
            Frequencies in cycles per sample, in any order, and the power density at each, as `scipy.signal.welch`
            gives them. There is no power beyond the lowest and the highest frequency.

        Returns
        -------
        Weights

        References
        ----------
        "Weight designs" in docs/method.md.

        Examples
        --------
        >>> lifting, frequency = wli.Lifting("hankel", 59), np.linspace(-0.5, 0.5, 101)
        >>> weights = wli.Weights.from_spectrum(lifting, frequency, 1 / (1 + (frequency / 0.01) ** 2))
        >>> slow, fast = weights.price(lifting, [0.0, 0.4])
        >>> bool(slow < fast / 10)
        True
        """
        return _mirrorable(partial(by_spectrum, _as_lifting(lifting), given_spectrum(frequency, power)))

    @classmethod
    def from_record(cls, lifting: Lifting, earlier: Any) -> "Weights":
        """Prior knowledge: `from_spectrum`, for the spectrum that is estimated from another record of the same source.

        Parameters
        ----------
        lifting
            A `Lifting` of at most 512 rows.
        earlier
            A record with the same time step, and with the same channels if it has any. It may have any length, and NaN
            in holes of its own. On a plane or channels, the covariance of its windows stands for the spectrum.

        Returns
        -------
        Weights

        References
        ----------
        "Weight designs" in docs/method.md.

        Examples
        --------
        >>> lifting = wli.Lifting("hankel", 59)
        >>> weights = wli.Weights.from_record(lifting, wli.Mixture([0.1, 0.3]).sample(200))
        >>> seen, unseen = weights.price(lifting, [0.3, -0.3])
        >>> bool(seen < unseen / 10)
        True
        """
        earlier = as_even(earlier, (len(_as_lifting(lifting).record_shape),))
        if earlier.ndim == 1:
            return _mirrorable(partial(by_spectrum, lifting, estimated_spectrum(earlier)))
        return trusted(*by_earlier_record(lifting, earlier))

    @classmethod
    def from_decay(cls, lifting: Lifting, damping: float) -> "Weights":
        """Prior knowledge: undo a decay that all tones share, of `damping` per sample.

        This is exact for Hankel and Toeplitz. Double Hankel also runs backwards, so only its columns are evened out.
        Wrap-around has every sample in each row, so at its default pencil these weights are uniform.

        Parameters
        ----------
        lifting
            A `Lifting`.
        damping
            γ in W_ii = exp(γi).

        Returns
        -------
        Weights
            Diagonals, whose largest entry is 1.

        References
        ----------
        "Weight designs" in docs/method.md.

        Examples
        --------
        >>> wli.Weights.from_decay(wli.Lifting("hankel", 5), np.log(2)).left
        array([0.25, 0.5 , 1.  ])
        """
        return cls(*by_decay(_as_lifting(lifting), damping))

    def price(self, lifting: Lifting, frequency: Any) -> Floats:
        """The objective ‖W_L L(y) W_R^H‖_* of the unit tone y[n] = exp(2πi·frequency·n), for each frequency.

        A tone may have any amplitudes in a window that spans all channels. Its price is that of the cheapest.

        Parameters
        ----------
        lifting
            A `Lifting` that these weights fit.
        frequency
            A number or an array, in cycles per sample. On a plane, its last axis holds a tone's two frequencies.

        Returns
        -------
        ndarray
            One price for each tone.

        References
        ----------
        "Seeing weights" in docs/method.md.

        Examples
        --------
        >>> wli.Weights(np.ones(3), np.ones(3)).price(wli.Lifting("hankel", 5), [0.1, 0.3]).round(6)
        array([3., 3.])
        """
        require_fit(self, _as_lifting(lifting))
        frequencies = as_numbers(frequency, "The frequencies")
        is_plane = len(lifting.pencil) == 2 and not takes_channels(lifting)
        if np.iscomplexobj(frequencies) or not np.isfinite(frequencies).all():
            raise InputError("A price needs finite, real frequencies in cycles per sample.")
        if is_plane and frequencies.shape[-1:] != (2,):
            raise InputError(f"A tone on a plane has two frequencies, but their shape is {frequencies.shape}.")
        shape = frequencies.shape[:-1] if is_plane else frequencies.shape
        turns = 2j * np.pi * frequencies.reshape(-1, 1 + is_plane)
        places = np.indices(lifting.record_shape)[-1 - is_plane :].reshape(-1, lifting.size).T
        if layout_of(lifting).wraps:
            if lifting.size > MOST_PRICED_WRAPPED:
                raise InputError(f"A price on the wrap-around lifting takes at most {MOST_PRICED_WRAPPED:,} samples.")
            matrices = (self.apply(lifting.lift(np.exp(places @ turn))) for turn in turns)
            return np.array([np.linalg.svd(matrix, compute_uv=False).sum() for matrix in matrices]).reshape(shape)
        rows, columns = places[lifting.entries(slice(None), 0)], places[lifting.entries(0, slice(None))]
        columns, prices = np.where(lifting.conjugated, 1, -1)[:, None] * columns, np.ones(len(turns))
        channels = lifting.pencil[0] if takes_channels(lifting) else 1
        by_channel = np.repeat(np.sqrt(channels) * np.eye(channels), len(rows) // channels, axis=0)
        for some in np.array_split(np.arange(len(turns)), 1 + len(turns) * channels * lifting.size // 2**20):
            tones = np.exp(rows @ turns[some].T)[..., None] * by_channel[:, None]
            left = multiply(self.sides[0], tones.reshape(len(rows), -1)).reshape(tones.shape).swapaxes(0, 1)
            right = multiply(self.sides[1], np.exp(columns @ turns[some].T))
            prices[some] = np.linalg.svd(left, compute_uv=False)[:, -1] * np.linalg.norm(right, axis=0)
        return prices.reshape(shape)

    def apply(self, matrix: Array) -> Array:
        """W_L · matrix · W_R^H."""
        return multiply(self.left, multiply(self.right.conj(), matrix.T).T)

    def apply_adjoint(self, matrix: Array) -> Array:
        """W_L^H · matrix · W_R."""
        return multiply(self.left.conj().T, multiply(self.right.T, matrix.T).T)


class _Factored(Weights):
    """The whole matrices are formed only for whoever asks for them."""

    _sides: tuple[LowRank, LowRank]

    def __repr__(self) -> str:
        return "Weights({})".format(", ".join(f"identity of {len(w)} + rank {w.gains.size}" for w in self._sides))

    @property
    def sides(self) -> tuple[Side, Side]:
        return self._sides

    @cached_property
    def left(self) -> Array:
        return self._sides[0].whole()

    @cached_property
    def right(self) -> Array:
        return self._sides[1].whole()


def _mirrorable(sides: Callable[..., tuple[Side, ...]]) -> Weights:
    weights = trusted(*sides(real=False))
    vars(weights)["_mirrored"] = partial(sides, real=True)
    return weights


def suited_to(weights: Weights, samples: Array) -> Weights:
    """On a real record, weights from bands or a spectrum take in its mirror image."""
    mirrored = vars(weights).get("_mirrored")
    return weights if mirrored is None or np.iscomplexobj(samples) else trusted(*mirrored())


def trusted(left: Side, right: Side) -> Weights:
    """Weights that are valid by construction, without the SVDs that checking them costs."""
    weights = object.__new__(_Factored if isinstance(left, LowRank) else Weights)
    vars(weights).update({"_sides": (left, right)} if isinstance(left, LowRank) else {"left": left, "right": right})
    return weights


def require_fit(weights: Weights, lifting: Lifting) -> None:
    sizes = tuple(map(len, weights.sides))
    if sizes != lifting.shape:
        raise InputError(
            f"The lifted matrix is {lifting.shape[0]} × {lifting.shape[1]}, so the left and right weights "
            f"need those sizes, not {sizes[0]} and {sizes[1]}."
        )


def powered(weights: Weights, strength: float) -> Weights:
    """W^strength: 0 gives uniform weights.

    The objective depends on W only through W^H W, so any matrix stands for the positive root of that.
    """

    def power(weight: Any) -> Any:
        if isinstance(weight, LowRank):
            return LowRank(weight.vectors, np.maximum(weight.gains**strength, np.minimum(weight.gains, LEAST_GAIN)))
        if weight.ndim == 1:
            return np.maximum(weight**strength, LEAST_SHARE * weight.max() ** strength)
        _, values, vectors_h = np.linalg.svd(weight)
        return (vectors_h.conj().T * power(values)) @ vectors_h

    return weights if strength == 1 else trusted(*map(power, weights.sides))


def column_norms(weight: Side) -> Floats:
    if isinstance(weight, LowRank):
        return np.sqrt(LowRank(weight.vectors, weight.gains**2).diagonal().clip(0))
    return weight if weight.ndim == 1 else np.linalg.norm(weight, axis=0)


def peaks(weights: Weights) -> list[float]:
    """The largest entry of each side. That of a factored one is about 1."""
    return [1.0 if isinstance(side, LowRank) else float(np.abs(side).max()) for side in weights.sides]


def with_unit_peak(weights: Weights) -> Weights:
    """The same weights up to scale, which no solution depends on."""
    left, right = peaks(weights)
    return weights if left == right == 1 else trusted(weights.left / left, weights.right / right)
