"""The quantities that the pages draw for an outcome: scores, singular spectra and spectra."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from wli.base.arrays import Array, Floats
from wli.leverage import Leverage, leverage
from wli.lifting import Lifting
from wli.lines import Lines
from wli.sampling import zero_filled
from wli.signals import Mixture, mean_decay
from wli.solvers.partial_svd import is_dense, leading
from wli.solvers.svd import numerical_rank
from wli.trials.experiment import Experiment, Source
from wli.trials.outcome import Outcome
from wli.weights.matrices import Weights

ESTIMATE_RANK_TOLERANCE = 0.02
"""An estimate or a measured record has full rank; singular values below this share do not count."""
SINGULAR_FLOOR = 1e-10
LEADING = 40


class Subject(NamedTuple):
    """A complete signal whose scores are wanted, with its rank."""

    signal: Array
    rank: int
    name: str


def singular_values(signal: Array, lifting: Lifting, count: int = LEADING, weights: Weights | None = None) -> Floats:
    """All the singular values of a short record, or the first `count` of a long one."""
    if is_dense(lifting):
        matrix = lifting.lift(zero_filled(signal))
        return np.linalg.svd(matrix if weights is None else weights.apply(matrix), compute_uv=False)
    return leading(zero_filled(signal), lifting, min(count, *lifting.shape), weights).values[:count]


def worth_drawing(experiment: Experiment) -> int:
    """How many singular values of a long record to draw: those of all a mixture's tones, and some more."""
    mixture = experiment.mixture
    return (
        LEADING
        if mixture is None
        else (1 + mixture.real) * (1 + bool(mixture.damping.any())) * mixture.amplitude.size + 12
    )


def subject_of(experiment: Experiment, outcome: Outcome, *, from_truth: bool = True) -> Subject:
    """The truth if it is asked for and known, or else the estimate."""
    source = experiment.source
    from_truth = from_truth and source.is_whole
    signal = zero_filled((source.truth if from_truth else outcome.signal) - experiment.offset)
    values = singular_values(signal, outcome.lifting, worth_drawing(experiment))
    if from_truth and ((rank := numerical_rank(values)) < values.size or source.mixture is not None):
        return Subject(signal, rank, "the whole record" if source.mixture is None else "the truth")
    rank = min(numerical_rank(values, ESTIMATE_RANK_TOLERANCE), max(1, int(experiment.observed.sum()) // 2))
    return Subject(signal, rank, "the whole record" if from_truth else "the estimate")


def scores_of(subject: Subject, outcome: Outcome) -> tuple[Leverage, Leverage]:
    """Plain and weighted leverage."""
    plain = leverage(subject.signal, outcome.lifting, None, subject.rank)
    return plain, leverage(subject.signal, outcome.lifting, outcome.weights, subject.rank)


def missing_scores(experiment: Experiment, outcome: Outcome) -> float:
    """The sum of the missing samples' weighted scores, which the paper aims to lower."""
    subject = subject_of(experiment, outcome)
    scores = leverage(subject.signal, outcome.lifting, outcome.weights, subject.rank).scores
    return float(scores[~experiment.observed.ravel()].sum())


def mean_amplitudes(lines: Lines | Mixture, size: int, dt: float = 1.0) -> Floats:
    """Each line's amplitude averaged over the record and any channels, which is the height of its FFT peak."""
    amplitude = np.sqrt(np.mean(lines.amplitude**2, axis=1)) if lines.amplitude.ndim == 2 else lines.amplitude
    return amplitude * mean_decay(lines.damping * dt, size)


def apparent_frequencies(mixture: Mixture) -> Floats:
    """The frequencies folded into [−1/2, 1/2). Of a real tone and its mirror image, it has the last one from 0 up."""
    folded = (mixture.frequency + 0.5) % 1 - 0.5
    last = folded.reshape(len(folded), -1)[:, -1]
    return np.where(last < 0, -folded.T, folded.T).T if mixture.real else folded


def places_of(source: Source) -> Floats:
    """Where each of a mixture's tones stands on the spectrum: its frequency and its height, or on a plane f₂ and f₁."""
    assert source.mixture is not None
    frequency = apparent_frequencies(source.mixture)
    if source.kind.has_paired_frequencies:
        return frequency[:, ::-1]
    return np.column_stack([frequency, source.gains * mean_amplitudes(source.mixture, source.truth.shape[-1])])


def known_frequencies(source: Source) -> Floats:
    """A mixture's own, or the published ones of a measured record, in cycles per sample."""
    if source.mixture is not None:
        return apparent_frequencies(source.mixture)
    return source.dt * np.array([frequency for _, frequency in source.known_lines], float)


def between_samples(mixture: Mixture, size: int, steps: int = 8) -> tuple[Floats, Floats]:
    """Times, and the real part of the mixture at each, with so many `steps` from one sample to the next."""
    slowed = replace(mixture, frequency=((mixture.frequency + 0.5) % 1 - 0.5) / steps, damping=mixture.damping / steps)
    values = slowed.sample(steps * (size - 1) + 1).real
    return np.arange(values.size) / steps, values


def strongest_lines(lines: Lines, source: Source, most: int = 3) -> tuple[Floats, Floats]:
    """Frequencies and mean amplitudes, without the lines of under a cycle, which stand for the offset and trend.

    An array keeps those, which are sources near broadside.
    """
    size, dt = source.truth.size, source.dt
    amplitudes = mean_amplitudes(lines, size, dt)
    turning = np.flatnonzero(np.abs(lines.frequency) * size * dt >= (0 if source.spacing else 1))
    chosen = turning[np.argsort(-amplitudes[turning])[:most]]
    return lines.frequency[chosen], amplitudes[chosen]


def rank_of(signal: Array, lifting: Lifting) -> int:
    return numerical_rank(singular_values(signal, lifting))


def _spectral_norms(weights: Weights) -> float:
    """The product of the two weights' spectral norms. Factored weights never exceed the identity, so theirs are 1."""
    sides = [side for side in weights.sides if isinstance(side, np.ndarray)]
    return math.prod(float(side.max() if side.ndim == 1 else np.linalg.norm(side, 2)) for side in sides)


def weighted_matrix(signal: Array, outcome: Outcome) -> Array:
    """W_L L(signal) W_R^H, with each weight scaled to a spectral norm of 1."""
    return outcome.weights.apply(outcome.lifting.lift(signal)) / _spectral_norms(outcome.weights)


def weighted_singular_values(signal: Array, outcome: Outcome, count: int = LEADING) -> Floats:
    return singular_values(signal, outcome.lifting, count, outcome.weights) / _spectral_norms(outcome.weights)
