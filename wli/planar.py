"""Lines of a 2-D record: paired frequencies by ESPRIT, and the noise that they leave."""

import math
from typing import NamedTuple

import numpy as np

from wli.arrays import Array, Floats, as_count, as_samples
from wli.errors import InputError
from wli.leverage import numerical_rank
from wli.lifting import Lifting
from wli.solvers.constraint import Constraint
from wli.solvers.svd import svd
from wli.weights import adaptive

RANK_TOLERANCE = 1e-4
# Any mix of the two shift matrices has their common eigenvectors; a lopsided complex one also
# separates tones that share a frequency along one axis.
MIX = 0.618 * np.exp(0.9j)


class PlanarLines(NamedTuple):
    """Strongest first. A real record gives each tone with its mirror image."""

    frequency: Floats
    """One row per line: cycles per sample along each axis, in [−1/2, 1/2)."""
    amplitude: Floats


def _poles(signal: Array, order: int | None) -> Array:
    lifting = Lifting("hankel", signal.shape, pencil=[length // 2 + 1 for length in signal.shape])
    left, values, _ = svd(lifting.lift(signal))
    most = min(values.size, lifting.shape[0] - max(lifting.pencil))
    order = numerical_rank(values, RANK_TOLERANCE) if order is None else as_count(order, "The order", 0)
    if not (order := min(order, most)):
        return np.empty((0, 2), complex)
    grid = left[:, :order].reshape(*lifting.pencil, order)
    shifts = [
        np.linalg.lstsq(along[:-1].reshape(-1, order), along[1:].reshape(-1, order), rcond=None)[0]
        for along in (grid, grid.swapaxes(0, 1))
    ]
    vectors = np.linalg.eig(shifts[0] + MIX * shifts[1])[1]
    return np.array([(np.linalg.pinv(vectors) @ shift @ vectors).diagonal() for shift in shifts]).T


def _waves(poles: Array, shape: tuple[int, ...]) -> Array:
    rates = np.log(np.abs(poles).clip(1e-6, 2.0)) + 1j * np.angle(poles)
    return np.exp(np.indices(shape).reshape(2, -1).T @ rates.T)


def planar_lines(signal: Array, order: int | None = None) -> PlanarLines:
    """The lines of a complete 2-D record. Without `order`, the singular values decide how many."""
    signal = as_samples(signal, dimensions=(2,))
    if np.isnan(signal).any() or min(signal.shape) < 2:
        raise InputError("Paired frequencies need a complete record, at least 2 × 2. Complete it first.")
    poles = _poles(signal, order)
    amplitude = np.abs(np.linalg.lstsq(_waves(poles, signal.shape), signal.ravel(), rcond=None)[0])
    strongest = np.argsort(-amplitude)
    return PlanarLines((np.angle(poles[strongest]) / (2 * np.pi) + 0.5) % 1 - 0.5, amplitude[strongest])


def shared_frequencies(signal: Array, order: int | None = None) -> Floats:
    """The frequencies that the rows of a complete (channels, N) record have in common."""
    signal = as_samples(signal, dimensions=(2,))
    channels, length = signal.shape
    left, values, _ = svd(Lifting("hankel", signal.shape, pencil=channel_pencil(channels, length)).lift(signal))
    left = left[:, : min(numerical_rank(values, RANK_TOLERANCE) if order is None else order, len(left) - 1)]
    poles = np.linalg.eigvals(np.linalg.lstsq(left[:-1], left[1:], rcond=None)[0])
    return np.sort(np.angle(poles) / (2 * np.pi))


def channel_pencil(channels: int, length: int) -> tuple[int, int]:
    """The pencil that sets the channels' Hankel matrices side by side, as squarely as it can."""
    return 1, min(length, round(channels * (length + 1) / (channels + 1)))


def estimate_noise(samples: Array) -> float:
    """η of a 2-D record: the misfit at the observed samples of the number of lines that BIC prefers."""
    scale = float(np.nanmax(np.abs(samples))) or 1.0
    constraint = Constraint(samples / scale)
    last = adaptive.last_round(Lifting("hankel", samples.shape), constraint)
    filled, kept = last.signal.reshape(samples.shape), constraint.zero_filled[constraint.observed]
    candidates = []
    for order in range(min(kept.size // 6, 24) + 1 if min(samples.shape) > 1 else 1):
        waves = _waves(_poles(filled, order), samples.shape)[constraint.observed]
        misfit = float(np.linalg.norm(kept - waves @ np.linalg.lstsq(waves, kept, rcond=None)[0])) ** 2
        score = kept.size * math.log(misfit + 1e-20) + 4 * order * math.log(kept.size)
        candidates.append((score, misfit / (kept.size - 3 * order)))
    return scale * math.sqrt(min(candidates)[1])
