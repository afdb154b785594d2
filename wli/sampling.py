"""How a record is observed: masks, which are True at the kept samples (the paper's Ω), and noise."""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import wraps
from typing import Any

import numpy as np

from wli.base.arrays import Array, Floats, Indices, Mask
from wli.base.checks import as_count, as_list, as_number, as_shape
from wli.base.errors import InputError
from wli.record.samples import as_numbers

__all__ = [
    "add_noise",
    "bernoulli",
    "coprime",
    "explicit",
    "gaps",
    "hide",
    "nested",
    "one_gap",
    "poisson_gap",
    "proportional",
    "resized",
    "thinning",
    "truncated",
    "uniform",
]

Seed = int | np.random.SeedSequence | np.random.Generator | None


def generator(seed: Seed) -> np.random.Generator:
    try:
        return np.random.default_rng(seed)
    except (TypeError, ValueError) as error:
        raise InputError(f"The seed must be a whole number from 0, or a NumPy generator, not {seed!r:.60}.") from error


def _in_any_shape(flat_mask: Callable[..., Mask]) -> Callable[..., Mask]:
    """Let a mask of N samples take the shape of a 2-D record in place of N."""

    @wraps(flat_mask)
    def shaped(size: Any, *more: Any, **named: Any) -> Mask:
        shape = as_shape(size)
        return flat_mask(math.prod(shape), *more, **named).reshape(shape)

    return shaped


def hide(signal: Any, observed: Any) -> Array:
    """The paper's P_Ω: the record with NaN wherever it is not observed.

    Parameters
    ----------
    signal
        A 1-D or 2-D record.
    observed
        A mask of the same shape.

    Returns
    -------
    ndarray
        The samples, as `complete` and `recover` take them.

    References
    ----------
    The sampling model of the paper; see docs/method.md.

    Examples
    --------
    >>> wli.sampling.hide([1, 2, 3], [True, False, True])
    array([ 1., nan,  3.])
    """
    signal, flags = as_numbers(signal, "The signal"), as_numbers(observed, "The mask")
    if np.isnan(flags).any():
        raise InputError("The mask holds NaN. From samples, take the mask ~np.isnan(samples).")
    try:
        return np.where(flags, signal, np.nan)
    except ValueError:
        raise InputError(
            f"The mask needs a flag for each sample, but its shape is {flags.shape} and the signal's {signal.shape}. "
            "wli.sampling.explicit makes a mask from positions."
        ) from None


def add_noise(signal: Any, level: float, seed: Seed = None) -> Array:
    """The record plus white Gaussian noise e, with E|e_n|² = η². The noise of a complex record is circular.

    Parameters
    ----------
    signal
        A 1-D or 2-D record.
    level
        η, which is what `complete` takes as `noise`.
    seed
        Anything that `numpy.random.default_rng` takes.

    Returns
    -------
    ndarray
        A new record.

    References
    ----------
    The noise model of the paper; see docs/method.md.

    Examples
    --------
    >>> float(wli.sampling.add_noise(np.zeros(10_000), 0.5, seed=0).std().round(2))
    0.5
    """
    signal, level = as_numbers(signal, "The signal"), as_number(level, "The noise level", 0)
    rng = generator(seed)
    noise = rng.standard_normal(signal.shape)
    if np.iscomplexobj(signal):
        return signal + level * (noise + 1j * rng.standard_normal(signal.shape)) / math.sqrt(2)
    return signal + level * noise


def zero_filled(samples: Array) -> Array:
    return np.where(np.isnan(samples), 0, samples)


def _kept(kept: int, size: int) -> int:
    return as_count(kept, "The number of samples kept", 1, size)


@_in_any_shape
def explicit(size: int, positions: Iterable[int]) -> Mask:
    """Keep the listed positions, counted from 0.

    Parameters
    ----------
    size
        N, or the shape of a 2-D record, whose samples are then counted row by row.
    positions
        Whole numbers below N.

    Returns
    -------
    ndarray
        True at the kept samples.

    References
    ----------
    "Masks" in docs/reference.md.

    Examples
    --------
    >>> wli.sampling.explicit(5, [0, 3]).astype(int)
    array([1, 0, 0, 1, 0])
    """
    observed = np.zeros(size, bool)
    observed[[as_count(position, "A position", 0, size - 1) for position in as_list(positions, "The positions")]] = True
    return observed


@_in_any_shape
def uniform(size: int, kept: int, seed: Seed = None) -> Mask:
    """Keep `kept` positions drawn without replacement. Under one seed, raising `kept` only adds.

    Parameters
    ----------
    size
        N, or the shape of a 2-D record, whose samples are then counted row by row.
    kept
        M, the number of samples to keep.
    seed
        Anything that `numpy.random.default_rng` takes.

    Returns
    -------
    ndarray
        True at the kept samples.

    References
    ----------
    "The standard trial" in docs/results.md.

    Examples
    --------
    >>> wli.sampling.uniform((2, 4), 3, seed=0).astype(int)
    array([[1, 0, 0, 0],
           [0, 1, 1, 0]])
    """
    return generator(seed).permutation(size) < _kept(kept, size)


def _progress(shape: tuple[int, ...], offset: float = 0.0) -> Floats:
    """How far each sample lies along each axis, as a share of it. There is a row for each axis that has a length."""
    lengths = [length for length in shape if length > 1] or [1]
    return (np.indices(lengths).reshape(len(lengths), -1) + offset) / np.array(lengths)[:, None]


def thinning(size: int | Sequence[int], kept: int, seed: Seed = None) -> Mask:
    """Keep `kept` positions drawn without replacement, with odds exp(−3n/N): a record that thins out.

    Parameters
    ----------
    size
        N, or the shape of a 2-D record, which thins out along both axes.
    kept
        M, the number of samples to keep.
    seed
        Anything that `numpy.random.default_rng` takes.

    Returns
    -------
    ndarray
        True at the kept samples.

    References
    ----------
    "Masks" in docs/reference.md.

    Examples
    --------
    >>> wli.sampling.thinning(12, 5, seed=1).astype(int)
    array([1, 1, 0, 1, 1, 0, 0, 0, 1, 0, 0, 0])
    """
    progress = _progress(shape := as_shape(size)).sum(axis=0)
    waits = generator(seed).exponential(size=progress.size) * np.exp(3 * progress)
    return explicit(shape, np.argsort(waits)[: _kept(kept, waits.size)])


@_in_any_shape
def one_gap(size: int, kept: int, seed: Seed = None) -> Mask:
    """Keep all but one block of N − M samples, which lies anywhere.

    Parameters
    ----------
    size
        N, or the shape of a 2-D record, whose samples are then counted row by row.
    kept
        M, the number of samples to keep.
    seed
        Anything that `numpy.random.default_rng` takes.

    Returns
    -------
    ndarray
        True at the kept samples.

    References
    ----------
    "Masks" in docs/reference.md.

    Examples
    --------
    >>> wli.sampling.one_gap(10, 7, seed=1).astype(int)
    array([1, 1, 1, 0, 0, 0, 1, 1, 1, 1])
    """
    start, positions = generator(seed).integers(_kept(kept, size) + 1), np.arange(size)
    return (positions < start) | (positions >= start + size - kept)


@_in_any_shape
def bernoulli(size: int, probability: Any, seed: Seed = None) -> Mask:
    """Keep sample n with probability p_n, independently of the others.

    Parameters
    ----------
    size
        N, or the shape of a 2-D record, whose samples are then counted row by row.
    probability
        One for all samples, or one for each.
    seed
        Anything that `numpy.random.default_rng` takes.

    Returns
    -------
    ndarray
        True at the kept samples.

    References
    ----------
    The sampling model of the paper's Theorem 1.

    Examples
    --------
    >>> wli.sampling.bernoulli(4, [1, 0, 0, 1]).astype(int)
    array([1, 0, 0, 1])
    """
    chance = as_numbers(probability, "The probabilities").ravel()
    if chance.size not in (1, size):
        raise InputError(f"Give one probability, or one for each of the {size} samples.")
    if np.iscomplexobj(chance) or not ((chance >= 0) & (chance <= 1)).all():
        raise InputError("Every probability must lie between 0 and 1.")
    return generator(seed).random(size) < chance


def proportional_probabilities(scores: Floats, kept: int) -> Floats:
    """p_n = min(1, c·score_n), with c chosen so that `kept` samples are expected."""
    kept = _kept(kept, scores.size)
    scores = np.maximum(scores, 1e-12 * (scores.max() or 1.0))
    descending = np.sort(scores)[::-1]
    factors = (kept - np.arange(kept)) / np.cumsum(descending[::-1])[::-1][:kept]
    first_unsaturated = np.argmax(factors * descending[:kept] <= 1 + 1e-12)
    return np.minimum(1.0, factors[first_unsaturated] * scores)


def proportional(scores: Any, kept: int, seed: Seed = None) -> Mask:
    """Keep exactly `kept` samples, sample n with the probability p_n = min(1, c · score_n).

    Parameters
    ----------
    scores
        One for each sample of a 1-D or 2-D record, such as its `wli.leverage_scores`. None may be negative.
    kept
        M, the number of samples to keep.
    seed
        Anything that `numpy.random.default_rng` takes.

    Returns
    -------
    ndarray
        True at the kept samples.

    References
    ----------
    The paper's Theorem 1 asks for probabilities in proportion to the leverage scores.

    Examples
    --------
    >>> wli.sampling.proportional([5, 0, 5, 0], 2).astype(int)
    array([1, 0, 1, 0])
    """
    scores, rng = as_numbers(scores, "The scores"), generator(seed)
    if np.iscomplexobj(scores) or not ((scores >= 0) & (scores < np.inf)).all():
        raise InputError("Every score must be finite, real and not negative.")
    order = rng.permutation(scores.size)
    # Systematic sampling in random order keeps both the probabilities and the count exact.
    edges = np.cumsum(proportional_probabilities(scores.ravel(), kept)[order])
    chosen = np.searchsorted(edges, rng.uniform(1e-9, 1 - 1e-9) + np.arange(kept))
    return explicit(scores.shape, order[chosen])


@_in_any_shape
def gaps(size: int, spans: Iterable[tuple[int, int]]) -> Mask:
    """Keep everything but the gaps.

    Parameters
    ----------
    size
        N, or the shape of a 2-D record, whose samples are then counted row by row.
    spans
        A pair (first position, length) for each gap.

    Returns
    -------
    ndarray
        True at the kept samples.

    References
    ----------
    "Masks" in docs/reference.md.

    Examples
    --------
    >>> wli.sampling.gaps(7, [(1, 2), (5, 1)]).astype(int)
    array([1, 0, 0, 1, 1, 0, 1])
    """
    observed = np.ones(size, bool)
    for span in as_list(spans, "The gaps"):
        if np.shape(span) != (2,):
            raise InputError(f"Each gap is a pair, (first position, length), and {span!r:.60} is not.")
        start, length = span
        start = as_count(start, "The start of a gap", 0, size - 1)
        observed[start : start + as_count(length, f"The length of the gap at {start}", 1, size - start)] = False
    return observed


@_in_any_shape
def truncated(size: int, kept: int) -> Mask:
    """Keep the samples n < M.

    Parameters
    ----------
    size
        N, or the shape of a 2-D record, whose samples are then counted row by row.
    kept
        M, the number of samples to keep.

    Returns
    -------
    ndarray
        True at the kept samples.

    References
    ----------
    "Masks" in docs/reference.md.

    Examples
    --------
    >>> wli.sampling.truncated(5, 2).astype(int)
    array([1, 1, 0, 0, 0])
    """
    return np.arange(size) < _kept(kept, size)


def poisson_gap(size: int | Sequence[int], kept: int, seed: Seed = None) -> Mask:
    """The NMR schedule: Poisson-distributed gaps, whose mean grows as sin(πn / 2N).

    Independent Poisson counts with a fixed total are multinomial, so one draw gives exactly `kept`.

    Parameters
    ----------
    size
        N, or the shape of a 2-D record. That is walked from its first corner to the opposite one, diagonal by
        diagonal, so the gaps grow along both axes.
    kept
        M, the number of samples to keep.
    seed
        Anything that `numpy.random.default_rng` takes.

    Returns
    -------
    ndarray
        True at the kept samples.

    References
    ----------
    "Masks" in docs/reference.md.

    Examples
    --------
    >>> wli.sampling.poisson_gap(12, 6, seed=0).astype(int)
    array([1, 1, 1, 1, 1, 0, 0, 0, 0, 1, 0, 0])
    """
    progress = _progress(shape := as_shape(size), 0.5).mean(axis=0)
    size, walk = progress.size, np.argsort(progress.round(12), kind="stable")
    kept, rng = _kept(kept, size), generator(seed)
    # The mean gap follows the position in the record, so invert the density of kept samples.
    growth = np.sin(0.5 * np.pi * progress[walk])
    low, high = 0.0, 4.0 * size**2
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if np.sum(1 / (1 + middle * growth)) > kept else (low, middle)
    mean_gap = np.interp(np.arange(kept) + 0.5, np.cumsum(1 / (1 + high * growth)), growth)
    skipped = rng.multinomial(size - kept, mean_gap / mean_gap.sum())
    return explicit(shape, walk[np.arange(kept) + np.r_[0, np.cumsum(skipped[:-1])]])


@_in_any_shape
def coprime(size: int, first: int, second: int) -> Mask:
    """Keep the multiples of two coprime spacings, along the whole record.

    Parameters
    ----------
    size
        N, or the shape of a 2-D record, whose samples are then counted row by row.
    first, second
        The spacings, which must share no factor.

    Returns
    -------
    ndarray
        True at the kept samples.

    References
    ----------
    "Masks" in docs/reference.md.

    Examples
    --------
    >>> wli.sampling.coprime(11, 3, 5).astype(int)
    array([1, 0, 0, 1, 0, 1, 1, 0, 0, 1, 1])
    """
    first, second = (as_count(spacing, "A coprime spacing", 1, size) for spacing in (first, second))
    if (common := math.gcd(first, second)) != 1:
        raise InputError(f"The spacings {first} and {second} share the factor {common}. Choose coprime ones.")
    positions = np.arange(size)
    return (positions % first == 0) | (positions % second == 0)


@_in_any_shape
def nested(size: int, inner: int) -> Mask:
    """A two-level nested array: `inner` adjacent samples, then one in every `inner` + 1.

    Parameters
    ----------
    size
        N, or the shape of a 2-D record, whose samples are then counted row by row.
    inner
        The length of the dense part.

    Returns
    -------
    ndarray
        True at the kept samples.

    References
    ----------
    "Masks" in docs/reference.md.

    Examples
    --------
    >>> wli.sampling.nested(12, 3).astype(int)
    array([1, 1, 1, 1, 0, 0, 0, 1, 0, 0, 0, 1])
    """
    inner = as_count(inner, "The size of the dense part", 1, size)
    positions = np.arange(size)
    return (positions < inner) | ((positions + 1) % (inner + 1) == 0)


def resized(observed: Any, kept: int, seed: Seed = None) -> Mask:
    """A mask with samples added or taken away until it keeps `kept`. Of two such masks, the larger holds the smaller.

    Parameters
    ----------
    observed
        The mask to start from.
    kept
        M, the number of samples to keep.
    seed
        With a seed, the samples are chosen at random. With none, the gaps shrink or grow at their edges.

    Returns
    -------
    ndarray
        True at the kept samples.

    References
    ----------
    "Masks" in docs/reference.md.

    Examples
    --------
    >>> wli.sampling.resized([1, 1, 1, 0, 1, 1, 1], 4).astype(int)
    array([1, 1, 0, 0, 0, 1, 1])
    """
    from scipy.ndimage import distance_transform_edt as depth  # Slow to import.

    observed = as_numbers(observed, "The mask") != 0
    within = depth(~observed) - depth(observed) if seed is None else generator(seed).random(observed.shape)
    order = np.lexsort((within.ravel(), ~observed.ravel()))
    return explicit(observed.shape, order[: _kept(kept, observed.size)])


def runs(flags: Mask) -> tuple[Indices, Indices]:
    """Where each run of True starts, and where it stops."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    return edges[::2], edges[1::2]
