"""A test of the ways to fill a record: kept samples are hidden in gaps like the real ones, and filled afresh."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from wli import comparison
from wli.base import progress
from wli.base.arrays import Array, Mask
from wli.base.errors import InputError
from wli.comparison import RECOVER, STRAIGHT, Filler, Tested
from wli.designs.named import DESIGNS
from wli.designs.validation import TOLERANCE
from wli.lines.constants import FILL_LIMIT
from wli.report.analysis import Analysis
from wli.solvers.dispatch import MAX_SAMPLES


def _kept(analysis: Analysis) -> Array:
    return np.where(analysis.is_outlier, np.nan, analysis.series.samples)


@dataclass(frozen=True, eq=False)
class Holdout:
    truth: Array
    """The record as it was read."""
    hidden: Mask
    """In the first fold."""
    trial: Analysis
    """What `recover` made of that fold."""
    ranking: dict[str, Tested]

    @classmethod
    def of(cls, analysis: Analysis, seed: int) -> "Holdout":
        series, trials = analysis.series, list[Analysis]()

        def recovered(samples: Array) -> Array:
            trials.append(Analysis.of(replace(series, samples=samples), analysis.settings | {"outliers": False}))
            return trials[-1].filled

        def reported(name: str, samples: Array) -> Array:
            progress.report(methods.index(name) / len(methods), f"Testing {label_of(name).lower()}")
            return comparison.fill(samples, name, series.layout, series.elapsed, TOLERANCE)

        is_on_grid = series.elapsed is None and series.samples.size <= MAX_SAMPLES
        methods = comparison.usual_methods(series.samples.size) if is_on_grid else [STRAIGHT]
        fillers: dict[str, Filler] = {name: partial(reported, name) for name in methods} | {RECOVER: recovered}
        results, hidden = comparison.ranking(_kept(analysis), fillers, series.layout, seed)
        ranking = {own.method: own for own in results}
        if not trials:
            raise InputError(ranking[RECOVER].failure)
        return cls(series.samples, hidden, trials[0], ranking)

    def channel(self, row: int) -> "Holdout":
        ranking = {name: own._replace(fill=own.fill[row]) for name, own in self.ranking.items()}
        return Holdout(self.truth[row], self.hidden[row], self.trial.channel(row), ranking)

    @property
    def best_design(self) -> str | None:
        """The best of the weighted programmes."""
        return next((name for name in self.ranking if name in DESIGNS and DESIGNS[name].has_strength), None)

    @property
    def covered(self) -> int:
        """How many hidden samples lie within the band."""
        return int(np.sum((np.abs(self.trial.filled - self.truth) <= self.trial.half_width)[self.hidden]))


def label_of(method: str) -> str:
    return DESIGNS[method].label if method in DESIGNS else {RECOVER: "Recover", STRAIGHT: "Straight lines"}[method]


def refilled(analysis: Analysis, tested: Tested) -> Analysis:
    """With the holes filled by a method of the test, which gives no band. The lines stay those of `recover`."""
    series, found = analysis.series, analysis.recovery
    signal = comparison.fill(_kept(analysis), tested.method, series.layout, series.elapsed)
    is_reliable = tested.error < FILL_LIMIT and not np.isnan(signal).any()
    found = replace(found, signal=signal, signal_std=np.nan * found.signal_std, validation_error=tested.error)
    found = replace(found, signal_reliable=is_reliable, reliable=is_reliable and found.lines_reliable)
    return replace(analysis, recovery=found, filled_by=tested.method)
