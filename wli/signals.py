"""Mixtures of sinusoids, seeded noise and the standard trial."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from wli import sampling
from wli.base.arrays import Array, Floats, Mask
from wli.base.checks import as_count, as_number, as_numbers
from wli.base.errors import InputError

STANDARD_SIZE = 59
SUCCESS_ERROR = 1e-3
"""The paper counts a recovery as a success at or below this relative error."""


@dataclass(frozen=True, eq=False)
class Mixture:
    """y[n] = Σ amplitude · exp(i·phase) · exp((2πi·frequency − damping)·n), or its real part.

    Frequencies are cycles per sample, one per component, or a pair per component for a 2-D record.
    Phases are radians and damping is a decay rate per sample, along every axis.
    """

    frequency: Floats
    amplitude: Floats
    phase: Floats
    damping: Floats
    real: bool = False

    @classmethod
    def of(
        cls, frequency: Any, amplitude: Any = 1.0, phase: Any = 0.0, damping: Any = 0.0, *, real: bool = False
    ) -> "Mixture":
        """A checked mixture; a single amplitude, phase or damping serves every component."""
        columns = {"frequency": frequency, "amplitude": amplitude, "phase": phase, "damping": damping}
        checked = [np.atleast_1d(as_numbers(values, f"The {name}")) for name, values in columns.items()]
        count = len(checked[0])
        for name, values in zip(columns, checked, strict=True):
            if np.iscomplexobj(values) or not np.isfinite(values).all():
                raise InputError(f"Every component needs a finite, real {name}.")
            if name != "frequency" and values.shape not in ((1,), (count,)):
                raise InputError(f"Give one {name}, or one for each of the {count} frequencies.")
        amplitude, phase, damping = (np.broadcast_to(values, count).copy() for values in checked[1:])
        return cls(checked[0], amplitude, phase, damping, real)

    def sample(self, shape: int | tuple[int, ...]) -> Array:
        """The record at n = 0 .. N-1 along each axis."""
        shape = shape if isinstance(shape, tuple) else (shape,)
        shape = tuple(as_count(length, "The number of samples", 1, 2**24) for length in shape)
        frequency = self.frequency if self.frequency.ndim == 2 else self.frequency[:, None]
        if frequency.shape[1] != len(shape):
            raise InputError(f"A record of shape {shape} needs {len(shape)} frequencies per component.")
        grid = np.indices(shape).reshape(len(shape), -1)
        signal = np.zeros(grid.shape[1], complex)
        rates = 2j * np.pi * frequency - self.damping[:, None]
        with np.errstate(over="ignore", invalid="ignore"):
            for rate, coefficient in zip(rates, self.amplitude * np.exp(1j * self.phase), strict=True):
                signal += coefficient * np.exp(rate @ grid)
        if not np.isfinite(signal).all():
            raise InputError("The mixture overflows. Use smaller amplitudes or less negative damping.")
        return (signal.real.copy() if self.real else signal).reshape(shape)


def random_mixture(
    count: int, seed: sampling.Seed, *, damping: float = 0.0, real: bool = False, dimensions: int = 1
) -> Mixture:
    """Uniform frequencies and phases, amplitudes 0.5 + |standard normal|, no minimum separation."""
    count = as_count(count, "The number of components", 0)
    rng = np.random.default_rng(seed)
    frequency = rng.random(count if dimensions == 1 else (count, dimensions)) * (0.5 if real else 1.0)
    amplitude = 0.5 + np.abs(rng.standard_normal(count))
    return Mixture.of(frequency, amplitude, rng.uniform(-np.pi, np.pi, count), damping, real=real)


def random_channels(count: int, shape: tuple[int, int], seed: np.random.SeedSequence) -> tuple[Floats, Array]:
    """Shared random frequencies, and rows that hold them with random amplitudes and phases of their own."""
    draws = [random_mixture(count, own) for own in seed.spawn(shape[0])]
    return draws[0].frequency, np.array([replace(own, frequency=draws[0].frequency).sample(shape[1]) for own in draws])


def mean_decay(damping: Floats, size: int) -> Floats:
    """The mean over the record of exp(−damping·n), for each rate per sample."""
    rate = np.maximum(np.where(np.abs(damping) < 1e-30, 1e-30, damping), -300 / size)
    return np.expm1(-rate * size) / np.expm1(-rate) / size


def noise_level(signal: Array, snr_db: float) -> float:
    """η, the root-mean-square error of a sample, at a signal-to-noise ratio in decibels."""
    snr_db = as_number(snr_db, "The signal-to-noise ratio", -100, 400)
    return math.sqrt(np.mean(np.abs(signal) ** 2)) * 10 ** (-snr_db / 20)


def add_noise(signal: Array, level: float, seed: sampling.Seed) -> Array:
    """Add white Gaussian noise of root-mean-square `level`; it is circular for a complex signal."""
    level = as_number(level, "The noise level", 0)
    rng = np.random.default_rng(seed)
    noise = rng.standard_normal(signal.shape)
    if np.iscomplexobj(signal):
        return signal + level * (noise + 1j * rng.standard_normal(signal.shape)) / math.sqrt(2)
    return signal + level * noise


def relative_error(estimate: Array, truth: Array) -> float:
    """‖estimate − truth‖ / ‖truth‖, or the absolute error when the truth is zero."""
    return float(np.linalg.norm(estimate - truth) / (np.linalg.norm(truth) or 1.0))


@dataclass(frozen=True, eq=False)
class Trial:
    mixture: Mixture
    truth: Array
    observed: Mask
    samples: Array
    """What a method may see: the noisy record with NaN at the missing samples."""
    noise: float


def streams(seed: int) -> list[np.random.SeedSequence]:
    """Independent seeds for the mixture, the mask and the noise, so changing one leaves the others."""
    return np.random.SeedSequence(as_count(seed, "The seed", 0)).spawn(3)


def observe(mixture: Mixture, observed: Mask, snr_db: float | None, seed: sampling.Seed) -> Trial:
    """Sample a mixture through a mask, with noise unless `snr_db` is None."""
    truth = mixture.sample(observed.shape)
    level = 0.0 if snr_db is None else noise_level(truth, snr_db)
    return Trial(mixture, truth, observed, sampling.hide(add_noise(truth, level, seed), observed), level)


def standard_trial(
    kept: int, count: int, seed: int, *, size: int = STANDARD_SIZE, snr_db: float | None = None
) -> Trial:
    """`count` (K) random undamped tones, seen at `kept` (M) of `size` (N) random positions."""
    mixture_seed, mask_seed, noise_seed = streams(seed)
    observed = sampling.uniform(size, kept, mask_seed)
    return observe(random_mixture(count, mixture_seed), observed, snr_db, noise_seed)
