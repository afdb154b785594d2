"""The colour of the noise, as a filter that makes it white at the observed samples, wherever those lie.

A colour is a cascade of sections, and white noise has none. One section is the spectrum |1 − zero·z|² / |1 − pole·z|²:
a Markov process plus white noise, whose correlation falls as pole^Δt. That makes red and blue noise and random walks,
and two or three in a row make 1/f. Taking pole^Δt times the sample before from each sample leaves a tridiagonal
covariance, so a section costs O(M), with holes and at true times alike.

The filter is scaled to a determinant of 1. The squared norm of what it leaves is then the whole Gaussian likelihood,
and models of different colours compare by their misfits, as white ones do.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from wli.base.arrays import Array, Floats
from wli.lines.record import Record, energy

_LIMITS = -1.3, 6.0
"""The limits on the inverse tanh of a pole or a zero.

The upper one is a memory of 80,000 samples, which is as good as a random walk. A pole below the lower one would imitate
a line at half the sampling rate.
"""
_NUDGE, _MOST_STEPS = 1e-4, 8


class Section(NamedTuple):
    pole: float
    zero: float
    axis: int = 0

    @property
    def memory(self) -> float:
        """The pole, kept off zero, where the share would be infinite."""
        return self.pole if abs(self.pole) > 1e-3 else 1e-3

    @property
    def share(self) -> float:
        """The Markov process's part of the variance. Outside 0 to 1, it is a covariance only on a grid."""
        pole, zero = self.memory, self.zero
        return (1 - zero / pole) * (1 - pole * zero) / (1 + zero**2 - 2 * pole * zero)


Colour = tuple[Section, ...]


class Whitener:
    """The whitening filter at a record's times. It raises LinAlgError if the colour gives no valid covariance there."""

    def __init__(self, record: Record, colour: Colour) -> None:
        self._stages = [self._stage(record, section) for section in colour if record.times.size > 1]

    @staticmethod
    def _stage(record: Record, section: Section) -> tuple[Array | None, Floats, Floats, Floats]:
        (order, gaps, follows), is_on_grid = record.neighbours[section.axis], record.clock is None
        if section.pole < 0 and not is_on_grid:
            raise np.linalg.LinAlgError("A negative pole needs whole steps.")
        share = section.share if is_on_grid else min(section.share, 1.0)
        memory = follows * section.memory**gaps
        pivots, lower, failed = lapack.dpttrf(1 + (1 - 2 * share) * memory**2 + 1e-14, (share - 1) * memory[1:])
        if failed:
            raise np.linalg.LinAlgError("The colour is not positive definite.")
        band = np.ones((2, pivots.size), order="F")
        band[1, :-1] = lower
        logs, channel = np.log(pivots), np.repeat(np.arange(record.channels), record.counts)
        means = np.bincount(channel, logs, record.channels) / np.maximum(record.counts, 1)
        return order, memory[1:], band, np.exp((means[channel] - logs) / 2)

    def __call__(self, rows: Array) -> Array:
        """Whiten along the last axis, which runs over the observed samples."""
        solve = lapack.ztbtrs if np.iscomplexobj(rows) else lapack.dtbtrs
        for order, memory, band, scale in self._stages if rows.size else ():
            ordered = rows if order is None else rows[..., order]
            steps = ordered.copy()
            steps[..., 1:] -= memory * ordered[..., :-1]
            white = solve(band, np.atleast_2d(steps).T, "L", "N", "U", True)[0].T.reshape(rows.shape) * scale
            rows = white if order is None else white[..., np.argsort(order)]
        return rows


def likeliest(record: Record, deviations: Array, colour: Colour, highest_pole: float = 1.0) -> Colour:
    """The sections, moved by Gauss-Newton steps to where these deviations from a model are most likely."""

    def spelled(point: Floats) -> Colour:
        pairs = np.tanh(point).reshape(-1, 2).tolist()
        return tuple(
            Section(min(pole, highest_pole), zero, old.axis) for (pole, zero), old in zip(pairs, colour, strict=True)
        )

    def left(point: Floats) -> Floats:
        try:
            return Whitener(record, spelled(point))(deviations).view(float)
        except np.linalg.LinAlgError:
            return 1e3 * deviations.view(float)

    point, caution = np.arctanh([section[:2] for section in colour]).ravel(), 1e-3
    current = left(point)
    for _ in range(_MOST_STEPS):
        slopes = np.array([left(point + nudge) - current for nudge in _NUDGE * np.eye(point.size)]) / _NUDGE
        unit, descent = energy(current) / current.size + 1e-300, -slopes @ current
        for _ in range(4):
            # The ridge holds a step to about one unit where the samples say little.
            step = np.linalg.solve(
                slopes @ slopes.T + unit * (1 + caution * current.size) * np.eye(point.size), descent
            )
            trial = left(moved := np.clip(point + step, *_LIMITS))
            if (gain := energy(current) - energy(trial)) > 0 or step @ descent < 0.1 * unit:
                break
            caution *= 10
        if gain > 0:
            point, current, caution = moved, trial, caution / 10
        if gain < unit * max(0.2, 1e-3 * current.size):
            break
    return spelled(point)
