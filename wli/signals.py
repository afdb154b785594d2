"""Mixtures of sinusoids, and the seeds and noise levels of trials."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from wli import sampling
from wli.base.arrays import Array, Floats
from wli.base.checks import as_count, as_number, as_shape
from wli.base.errors import InputError
from wli.record.samples import as_numbers

STANDARD_SIZE = 59
SUCCESS_ERROR = 1e-3
"""The paper counts a recovery as a success at or below this relative error."""


@dataclass(frozen=True, eq=False)
class Mixture:
    """A sum of tones: y[n] = Σ amplitude · exp(i·phase) · exp((2πi·frequency − damping)·n), or its real part.

    Parameters
    ----------
    frequency
        Cycles per sample: one for each tone, or a pair for each tone of a 2-D record.
    amplitude, phase, damping
        One for all tones, or one for each. Phases are radians. Damping is the decay rate per sample, along every axis.
        On a 2-D record it may also be a list of pairs, with a rate for each axis.
    real
        Whether the tones are cosines.

    References
    ----------
    The signal model of the paper; see docs/method.md.

    Examples
    --------
    >>> wli.Mixture([0.25], amplitude=2, real=True).sample(3).round(6)
    array([ 2.,  0., -2.])
    """

    frequency: Any
    amplitude: Any = 1.0
    phase: Any = 0.0
    damping: Any = 0.0
    real: bool = False

    def __post_init__(self) -> None:
        """Each of the four becomes an array with a row for each tone."""
        for name in ("frequency", "amplitude", "phase", "damping"):
            values = np.atleast_1d(as_numbers(getattr(self, name), f"The {name}"))
            if np.iscomplexobj(values) or not np.isfinite(values).all():
                raise InputError(f"Every component needs a finite, real {name}.")
            if name != "frequency":
                count, per_axis = len(self.frequency), self.frequency.shape[1:] if name == "damping" else ()
                if len(values) not in (1, count) or values.shape[1:] not in ((), per_axis):
                    raise InputError(f"Give one {name}, or one for each of the {count} frequencies.")
                values = np.resize(values, (count, *values.shape[1:]))
            elif values.ndim > 2:
                raise InputError("Give a frequency for each tone, or a pair for each tone of a 2-D record.")
            object.__setattr__(self, name, values)

    @classmethod
    def random(
        cls, count: int, seed: sampling.Seed = None, *, damping: float = 0.0, real: bool = False, dimensions: int = 1
    ) -> "Mixture":
        """Tones with uniform frequencies and phases, amplitudes `0.5 + |standard normal|`, and no least separation.

        Parameters
        ----------
        count
            The number of tones, K.
        seed
            Anything that `numpy.random.default_rng` takes.
        damping, real
            As in `Mixture`, for every tone.
        dimensions
            2 gives the tones of a 2-D record.

        Returns
        -------
        Mixture

        References
        ----------
        "The standard trial" in docs/results.md.

        Examples
        --------
        >>> wli.Mixture.random(3, seed=0).frequency.round(2)
        array([0.64, 0.27, 0.04])
        """
        count, rng = as_count(count, "The number of components", 0, 2**24), sampling.generator(seed)
        shape = count if as_count(dimensions, "The number of dimensions", 1, 2) == 1 else (count, dimensions)
        frequency, amplitude = rng.random(shape) * (0.5 if real else 1.0), 0.5 + np.abs(rng.standard_normal(count))
        return cls(frequency, amplitude, rng.uniform(-np.pi, np.pi, count), damping, real)

    def closest_pair(self) -> tuple[int, int, float]:
        """The numbers of the two closest tones, and how far the second lies above the first, in cycles per sample."""
        if self.frequency.ndim != 1 or self.frequency.size < 2:
            raise InputError("A separation needs a 1-D mixture of two tones or more.")
        folded = np.abs((self.frequency + 0.5) % 1 - 0.5) if self.real else self.frequency
        firsts, seconds = np.triu_indices(folded.size, 1)
        distances = (folded[seconds] - folded[firsts] + 0.5) % 1 - 0.5
        pair = np.argmin(np.abs(distances))
        return int(firsts[pair]), int(seconds[pair]), float(distances[pair])

    def with_separation(self, separation: float) -> "Mixture":
        """The same mixture, with one of its two closest tones moved so that `|f₂ − f₁|` = `separation`.

        Parameters
        ----------
        separation
            In cycles per sample. One FFT bin is 1/N.

        Returns
        -------
        Mixture

        References
        ----------
        Remark 2 of the paper is about tones that approach each other.

        Examples
        --------
        >>> wli.Mixture([0.1, 0.3, 0.35]).with_separation(0.01).frequency
        array([0.1 , 0.3 , 0.31])
        """
        (_, moved, distance), frequency = self.closest_pair(), self.frequency.copy()
        step = math.copysign(as_number(separation, "The separation", 0), distance) - distance
        # A real tone stands at |f|.
        frequency[moved] += -step if self.real and frequency[moved] % 1 >= 0.5 else step
        return replace(self, frequency=frequency)

    def sample(self, shape: int | Sequence[int]) -> Array:
        """The record y[n] at n = 0 to N − 1, along each axis.

        Parameters
        ----------
        shape
            N, or a pair for a 2-D record.

        Returns
        -------
        ndarray
            Real if the mixture is.

        References
        ----------
        The signal model of the paper.

        Examples
        --------
        >>> wli.Mixture([(0.1, 0.2), (0.3, -0.4)]).sample((4, 6)).shape
        (4, 6)
        """
        shape = as_shape(shape)
        frequency = self.frequency if self.frequency.ndim == 2 else self.frequency[:, None]
        if frequency.shape[1] != len(shape):
            raise InputError(f"A record of shape {shape} needs {len(shape)} frequencies per component.")
        grid = np.indices(shape).reshape(len(shape), -1)
        signal = np.zeros(grid.shape[1], complex)
        rates = 2j * np.pi * frequency - (self.damping if self.damping.ndim == 2 else self.damping[:, None])
        with np.errstate(over="ignore", invalid="ignore"):
            for rate, coefficient in zip(rates, self.amplitude * np.exp(1j * self.phase), strict=True):
                signal += coefficient * np.exp(rate @ grid)
        if not np.isfinite(signal).all():
            raise InputError("The mixture overflows. Use smaller amplitudes or less negative damping.")
        return (signal.real.copy() if self.real else signal).reshape(shape)


random_mixture = Mixture.random


def mean_decay(damping: Floats, size: int) -> Floats:
    """The mean over the record of exp(−damping·n), for each rate per sample."""
    rate = np.maximum(np.where(np.abs(damping) < 1e-30, 1e-30, damping), -300 / size)
    return np.expm1(-rate * size) / np.expm1(-rate) / size


def noise_level(signal: Array, snr_db: float) -> float:
    """η, the root-mean-square error of a sample, at a signal-to-noise ratio in decibels."""
    snr_db = as_number(snr_db, "The signal-to-noise ratio", -100, 400)
    return math.sqrt(np.mean(np.abs(signal) ** 2)) * 10 ** (-snr_db / 20)


def relative_error(estimate: Array, truth: Array) -> float:
    """‖estimate − truth‖ / ‖truth‖, or the absolute error when the truth is zero."""
    return float(np.linalg.norm(estimate - truth) / (np.linalg.norm(truth) or 1.0))


def streams(seed: int, count: int = 3) -> list[np.random.SeedSequence]:
    """Independent seeds for the mixture, the mask, the noise and any more, so changing one leaves the others."""
    return np.random.SeedSequence(as_count(seed, "The seed", 0)).spawn(count)
