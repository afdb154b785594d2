"""Trials for the benchmarks and the tests. They use only what every release has, so they can run on an earlier one."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from wli import sampling
from wli.sampling import add_noise
from wli.signals import Mixture, noise_level, streams


@dataclass(frozen=True, eq=False)
class Drawn:
    mixture: Mixture
    truth: np.ndarray
    observed: np.ndarray
    samples: np.ndarray
    """What a method may see: the noisy record with NaN at the missing samples."""
    noise: float


def observe(mixture: Mixture, observed: np.ndarray, snr_db: float | None, seed: Any) -> Drawn:
    """Sample a mixture through a mask, with noise unless `snr_db` is None."""
    truth = mixture.sample(observed.shape)
    level = 0.0 if snr_db is None else noise_level(truth, snr_db)
    return Drawn(mixture, truth, observed, sampling.hide(add_noise(truth, level, seed), observed), level)


def standard_trial(kept: int, count: int, seed: int, *, size: int = 59, snr_db: float | None = None) -> Drawn:
    """`count` (K) random undamped tones, seen at `kept` (M) of `size` (N) random positions."""
    mixture_seed, mask_seed, noise_seed = streams(seed)
    return observe(Mixture.random(count, mixture_seed), sampling.uniform(size, kept, mask_seed), snr_db, noise_seed)


def random_channels(count: int, shape: tuple[int, int], seed: np.random.SeedSequence) -> tuple[np.ndarray, np.ndarray]:
    """Shared random frequencies, and rows that hold them with random amplitudes and phases of their own."""
    first, *_ = draws = [Mixture.random(count, channel_seed) for channel_seed in seed.spawn(shape[0])]
    return first.frequency, np.array([replace(draw, frequency=first.frequency).sample(shape[1]) for draw in draws])


def spoilt(samples: np.ndarray, count: int, seed: int) -> tuple[np.ndarray, np.ndarray]:
    """The samples with so many kept ones moved by 0.5 to 3 times their spread, and the flat positions of those."""
    rng, samples = np.random.default_rng([seed, count]), samples.copy()
    wrong = np.sort(rng.choice(np.flatnonzero(~np.isnan(samples)), count, replace=False))
    turns = np.exp(2j * np.pi * rng.random(count))
    directions = turns if np.iscomplexobj(samples) else np.sign(turns.real)
    samples.flat[wrong] += np.nanstd(samples) * rng.uniform(0.5, 3, count) * directions
    return samples, wrong
