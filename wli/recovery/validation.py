"""Errors on observed samples that were held out, and the choice between the lines and the completion."""

import math
from typing import NamedTuple

import numpy as np

from wli.arrays import Array, Floats, Mask
from wli.lines.model import Fit
from wli.lines.record import Record, energy
from wli.lines.uncertainty import leverages
from wli.recovery.completion import runs

_SHARE = 0.12
_LONG = 8192


class Validation(NamedTuple):
    """Prediction errors at held-out samples."""

    errors: Array
    spread: float
    """The root-mean-square of the observed samples about their mean."""

    @classmethod
    def of(cls, errors: Array, record: Record) -> "Validation":
        return cls(errors, float(np.std(record.values)) or record.peak)

    @property
    def relative(self) -> float:
        return math.sqrt(energy(self.errors) / self.errors.size) / self.spread

    def clearly_beats(self, other: "Validation") -> bool:
        """By more than two standard errors of the paired difference."""
        gains = np.abs(other.errors) ** 2 - np.abs(self.errors) ** 2
        return bool(gains.mean() > 2 * gains.std() / math.sqrt(max(gains.size - 1, 1)))


def leave_one_out(fit: Fit, unit_covariance: Floats) -> Validation | None:
    """Each sample predicted from all the others, by the refit linearised at the optimum."""
    record = fit.record
    if fit.freedom < 2:
        return None
    some = slice(None, None, 1 + record.times.size // 1000)
    hat = leverages(fit, unit_covariance, record.times[some])
    return Validation.of(fit.residual[some] / np.maximum(1 - hat, 1e-3), record)


def hold_out(observed: Mask) -> Mask:
    """Observed samples to hide that are about as hard to predict as the missing ones."""
    positions, rng = np.flatnonzero(observed), np.random.default_rng(0)
    starts, stops = runs(~observed)
    lengths, share = stops - starts, 1 - observed.mean()
    typical = float(lengths @ lengths / max(1, lengths.sum()))
    # Random loss makes runs too, but there a single sample has the same neighbours as a missing one.
    length = (
        1
        if typical < 2 * (1 + share) / (1 - share)
        else round(typical * positions.size / (observed.size - lengths.max()))
    )
    length = max(1, min(length, positions.size // 6))
    held = np.zeros(observed.size, bool)
    if length > 1 and 2 * max(positions[0], observed.size - 1 - positions[-1]) > lengths.sum():
        held[positions[:length] if positions[0] > observed.size - 1 - positions[-1] else positions[-length:]] = True
        return held
    firsts = np.arange(max(1, length // 2), positions.size - length - length // 2, length + (length > 1) * length)
    count = max(1, int(_SHARE * positions.size) // length)
    if observed.size > _LONG:
        # A few windows are enough, and they lie where samples are missing.
        centres = rng.choice(np.flatnonzero(~observed), 4)
        near = np.abs(positions[firsts][:, None] - centres).min(axis=1) < max(1024, 3 * typical)
        if near.any():
            firsts, count = firsts[near], max(1, round(count * near.mean()))
    for first in rng.permutation(firsts)[:count]:
        held[positions[first : first + length]] = True
    return held
