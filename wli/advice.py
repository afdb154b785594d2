"""Which holes to measure next."""

import warnings
from typing import Any, NamedTuple

import numpy as np

from wli.base.arrays import Array, Floats, Indices
from wli.base.checks import as_count
from wli.base.errors import ConvergenceWarning, InputError
from wli.completion import Completion, complete_quietly
from wli.designs.choice import Choice
from wli.lifting import Lifting
from wli.record.timing import as_even
from wli.sampling import Seed, generator
from wli.weights.decay import sample_times

AGREEMENT = 1e-4
"""Two fills that differ nowhere by more than this share of the largest sample give no reason to prefer a hole."""


class Advice(NamedTuple):
    positions: Indices
    reasoned: int
    """So many of the first positions come from the rule. The rest are drawn at random."""
    has_failed: bool = False


def _growth_and_prices(done: Completion) -> tuple[Floats, Floats]:
    """The samples' prices, split into their exponential rise along the record, if any, and the rest.

    Weights that undo a decay solve the problem of the record without that decay. Multiplied by the rise, a record is
    still a mixture, and it is that problem on which the two fills have to be compared.
    """
    lifting, times = done.lifting, sample_times(done.lifting).ravel()
    prices = lifting.summed(done.weights.left, done.weights.right) / lifting.counts
    factors = np.exp(max(0.0, np.polyfit(times, np.log(prices), 1)[0]) * (times - times.max()))
    return factors.reshape(done.signal.shape), prices / factors


def advice(
    samples: Array, candidates: Indices, count: int, lifting: str | Lifting, weights: Choice, noise: Any, seed: Seed
) -> Advice:
    """`next_samples` on checked arguments, among the holes at the flat positions `candidates`."""
    # One order of all positions, so that calls with one seed go on through it as the holes are filled.
    order, samples, chosen = generator(seed).permutation(samples.size), samples.copy(), list[int]()
    has_failed = False
    while len(chosen) < count:
        ours = complete_quietly(samples, lifting, weights, noise)
        if not ours.weights.is_diagonal:
            break
        (growth, prices), noise, left = _growth_and_prices(ours), ours.noise, np.setdiff1d(candidates, chosen)
        grown_noise = noise * np.sqrt(np.mean(growth[~np.isnan(samples)] ** 2))
        better = complete_quietly(growth * samples, ours.lifting, "adaptive", grown_noise)
        apart, largest = np.abs(growth * ours.signal - better.signal).ravel()[left], np.nanmax(np.abs(growth * samples))
        if (has_failed := not (ours.converged and better.converged)) or apart.max() <= AGREEMENT * largest:
            break
        # A cheap sample is filled worst, but measuring it hardly moves the others.
        chosen.append(hole := int(left[np.argmax(apart * np.sqrt(prices[left]))]))
        samples.flat[hole] = (better.signal / growth).flat[hole]  # Or the next choice would be its neighbour.
    at_random = order[np.isin(order, np.setdiff1d(candidates, chosen))]
    return Advice(np.array([*chosen, *at_random][:count], np.intp), len(chosen), has_failed)


def next_samples(
    samples: Any, count: int = 1, weights: Choice = "uniform", noise: float | None = 0.0, seed: Seed = 0
) -> Indices:
    """The holes to measure next, so that `complete` with these weights is likelier to recover the record.

    For diagonal weights, it takes the hole at which their fill and that of adaptive weights differ most, once any
    decay that the weights undo is taken out. Each difference counts by the square root of that sample's price. For full
    weights, such as "adaptive" and "spectral", no rule is known that beats chance, so it draws holes at random. It does
    that too once the two fills agree.

    Parameters
    ----------
    samples
        A record with NaN in its holes, as `complete` takes it.
    count
        How many holes to name. Each takes two solves, and assumes the adaptive fill at those before it. The advice is
        better if you measure one, and ask again.
    weights, noise
        As in `complete`.
    seed
        For the holes that are drawn at random.

    Returns
    -------
    ndarray
        Positions from 0, the most useful first. A 2-D record is counted row by row.

    References
    ----------
    "Where to measure next" in docs/results.md has the measured gain.

    Examples
    --------
    >>> truth = wli.Mixture([-0.31, -0.08, 0.12, 0.37], damping=0.05).sample(59)
    >>> samples = wli.sampling.hide(truth, wli.sampling.uniform(59, 16, seed=1))
    >>> for _ in range(8):
    ...     position = wli.next_samples(samples)
    ...     samples[position] = truth[position]
    >>> np.allclose(wli.complete(samples, weights="uniform").signal, truth, atol=1e-4)
    True
    """
    samples = as_even(samples)
    if not (holes := np.flatnonzero(np.isnan(samples))).size:
        raise InputError("The record has no holes to measure. Mark missing samples with NaN.")
    count = as_count(count, f"With {holes.size:,} missing, `count`", 1, holes.size)
    found = advice(samples, holes, count, "hankel", weights, noise, seed)
    if found.has_failed:
        drawn = f"{count - found.reasoned} of the {count} positions"
        warnings.warn(ConvergenceWarning(f"A solve did not converge, so {drawn} are drawn at random."), stacklevel=2)
    return found.positions
