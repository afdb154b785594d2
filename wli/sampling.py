"""Sampling masks: boolean arrays that are True at the observed samples (the paper's Ω)."""

import math
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from wli.base.arrays import Array, Floats, Indices, Mask
from wli.base.checks import as_count, as_numbers
from wli.base.errors import InputError

Seed = int | np.random.SeedSequence | np.random.Generator


def hide(signal: Array, observed: Mask) -> Array:
    """The record with NaN wherever it is not observed."""
    return np.where(observed, signal, np.nan)


def zero_filled(samples: Array) -> Array:
    return np.where(np.isnan(samples), 0, samples)


def _kept(kept: int, size: int) -> int:
    return as_count(kept, "The number of samples kept", 1, size)


def explicit(size: int, positions: Iterable[int]) -> Mask:
    """Keep the listed positions, counted from 0."""
    observed = np.zeros(as_count(size, "The number of samples", 1), bool)
    observed[[as_count(position, "A position", 0, size - 1) for position in positions]] = True
    return observed


def uniform(size: int, kept: int, seed: Seed) -> Mask:
    """Keep `kept` positions drawn without replacement. Under one seed, raising `kept` only adds."""
    return np.random.default_rng(seed).permutation(size) < _kept(kept, size)


def thinning(size: int, kept: int, seed: Seed) -> Mask:
    """Keep `kept` positions drawn without replacement, with odds exp(−3n/N): a record that thins out."""
    waits = np.random.default_rng(seed).exponential(size=size) * np.exp(3 * np.arange(size) / size)
    return explicit(size, np.argsort(waits)[: _kept(kept, size)])


def one_gap(size: int, kept: int, seed: Seed) -> Mask:
    """Keep all but one block, which lies anywhere."""
    start, positions = np.random.default_rng(seed).integers(_kept(kept, size) + 1), np.arange(size)
    return (positions < start) | (positions >= start + size - kept)


def bernoulli(size: int, probability: Any, seed: Seed) -> Mask:
    """Keep sample n with probability p_n, independently: the model of Theorem 1."""
    chance = as_numbers(probability, "The probabilities")
    if chance.shape not in ((), (size,)):
        raise InputError(f"Give one probability, or one for each of the {size} samples.")
    if np.iscomplexobj(chance) or not ((chance >= 0) & (chance <= 1)).all():
        raise InputError("Every probability must lie between 0 and 1.")
    return np.random.default_rng(seed).random(size) < chance


def proportional_probabilities(scores: Floats, kept: int) -> Floats:
    """p_n = min(1, c·score_n), with c chosen so that `kept` samples are expected."""
    kept = _kept(kept, scores.size)
    scores = np.maximum(scores, 1e-12 * (scores.max() or 1.0))
    descending = np.sort(scores)[::-1]
    factors = (kept - np.arange(kept)) / np.cumsum(descending[::-1])[::-1][:kept]
    first_unsaturated = np.argmax(factors * descending[:kept] <= 1 + 1e-12)
    return np.minimum(1.0, factors[first_unsaturated] * scores)


def proportional(scores: Floats, kept: int, seed: Seed) -> Mask:
    """Keep exactly `kept` samples, each with a probability in proportion to its score."""
    rng = np.random.default_rng(seed)
    order = rng.permutation(scores.size)
    # Systematic sampling in random order keeps both the probabilities and the count exact.
    edges = np.cumsum(proportional_probabilities(scores, kept)[order])
    chosen = np.searchsorted(edges, rng.uniform(1e-9, 1 - 1e-9) + np.arange(kept))
    return explicit(scores.size, order[chosen])


def gaps(size: int, spans: Iterable[tuple[int, int]]) -> Mask:
    """Keep everything but the gaps, each given as (first position, length)."""
    observed = np.ones(size, bool)
    for start, length in spans:
        start = as_count(start, "The start of a gap", 0, size - 1)
        observed[start : start + as_count(length, f"The length of the gap at {start}", 1, size - start)] = False
    return observed


def truncated(size: int, kept: int) -> Mask:
    """Keep the first `kept` samples."""
    return np.arange(size) < _kept(kept, size)


def poisson_gap(size: int, kept: int, seed: Seed) -> Mask:
    """The NMR schedule: Poisson-distributed gaps whose mean grows along a quarter sine.

    Independent Poisson counts with a fixed total are multinomial, so one draw gives exactly `kept`.
    """
    kept = _kept(kept, size)
    rng = np.random.default_rng(seed)
    # The mean gap follows the position in the record, so invert the density of kept samples.
    growth = np.sin(0.5 * np.pi * (np.arange(size) + 0.5) / size)
    low, high = 0.0, 4.0 * size**2
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if np.sum(1 / (1 + middle * growth)) > kept else (low, middle)
    mean_gap = np.interp(np.arange(kept) + 0.5, np.cumsum(1 / (1 + high * growth)), growth)
    skipped = rng.multinomial(size - kept, mean_gap / mean_gap.sum())
    return explicit(size, np.arange(kept) + np.r_[0, np.cumsum(skipped[:-1])])


def coprime(size: int, first: int, second: int) -> Mask:
    """Keep the multiples of two coprime spacings, along the whole record."""
    first, second = (as_count(spacing, "A coprime spacing", 1, size) for spacing in (first, second))
    if (common := math.gcd(first, second)) != 1:
        raise InputError(f"The spacings {first} and {second} share the factor {common}. Choose coprime ones.")
    positions = np.arange(size)
    return (positions % first == 0) | (positions % second == 0)


def nested(size: int, inner: int) -> Mask:
    """A two-level nested array: `inner` adjacent samples, then one in every `inner` + 1."""
    inner = as_count(inner, "The size of the dense part", 1, size)
    positions = np.arange(size)
    return (positions < inner) | ((positions + 1) % (inner + 1) == 0)


FAMILIES: dict[str, Callable[[int, int, Seed], Mask]] = {
    "uniform": uniform,
    "thinning": thinning,
    "poisson-gap": poisson_gap,
    "one-gap": one_gap,
    "truncated": lambda size, kept, _: truncated(size, kept),
}
"""The masks that keep exactly M of N samples."""


def runs(flags: Mask) -> tuple[Indices, Indices]:
    """Where each run of True starts, and where it stops."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    return edges[::2], edges[1::2]
