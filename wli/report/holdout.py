"""A holdout test of the fill: kept samples are hidden in gaps like the real ones, and recovered afresh."""

from dataclasses import dataclass, replace

import numpy as np

from wli.base.arrays import Array, Mask
from wli.base.errors import InputError
from wli.holdout import hold_out
from wli.lines.record import root_mean_square
from wli.recovery.progress import Callback
from wli.report.analysis import BAND, Analysis

_FEWEST_KEPT = 10


def _straight(row: Array, elapsed: Array | None) -> Array:
    kept = np.flatnonzero(~np.isnan(row))
    times = np.arange(row.size) if elapsed is None else elapsed
    return np.interp(times, times[kept], row[kept]) if kept.size else np.zeros_like(row)


@dataclass(frozen=True, eq=False)
class Holdout:
    truth: Array
    """The record as it was read."""
    hidden: Mask
    trial: Analysis
    straight: Array
    """Straight lines between the samples that stayed."""

    @classmethod
    def of(cls, analysis: Analysis, seed: int, progress: Callback | None = None) -> "Holdout":
        series, kept = analysis.series, ~(np.isnan(analysis.series.samples) | analysis.is_outlier)
        if kept.sum() < _FEWEST_KEPT or not (hidden := hold_out(kept, seed, series.layout == "plane")).any():
            raise InputError(f"A test needs kept samples to spare, and this record has only {kept.sum()}.")
        fewer = replace(series, samples=np.where(kept & ~hidden, series.samples, np.nan))
        trial = Analysis.of(fewer, analysis.settings | {"outliers": False}, progress)
        return cls(series.samples, hidden, trial, np.apply_along_axis(_straight, -1, fewer.samples, series.elapsed))

    def channel(self, row: int) -> "Holdout":
        return Holdout(self.truth[row], self.hidden[row], self.trial.channel(row), self.straight[row])

    def error(self, signal: Array) -> float:
        """The root-mean-square at the hidden samples, in the unit of the values."""
        return root_mean_square((signal - self.truth)[self.hidden])

    @property
    def half_width(self) -> Array:
        """Half the width of the band about a measured value, which includes the noise of a reading."""
        found = self.trial.recovery
        return BAND * np.hypot(found.signal_std, np.asarray(found.noise)[..., None] * (found.path == "lines"))

    @property
    def covered(self) -> int:
        """How many hidden samples lie within the band."""
        return int(np.sum((np.abs(self.trial.filled - self.truth) <= self.half_width)[self.hidden]))
