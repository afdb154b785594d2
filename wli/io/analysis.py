"""A record together with its recovery: what every export, table and figure is made from."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from wli.arrays import Array, Mask
from wli.io.series import Series
from wli.recovery import Recovery, recover

BAND = 1.96
"""Standard deviations to either side of a filled sample, which hold about 95 in 100."""


@dataclass(frozen=True, eq=False)
class Analysis:
    series: Series
    recovery: Recovery
    settings: dict[str, Any] = field(default_factory=dict)
    """What `recover` was told besides the samples and the step."""
    spacing: float | None = None
    """For a sensor array, the step of the grid in wavelengths."""

    @classmethod
    def of(
        cls, series: Series, settings: dict[str, Any], progress: Callable[[float, str], object] | None = None
    ) -> "Analysis":
        return cls(series, recover(series.samples, dt=series.dt, progress=progress, **settings), settings)

    @cached_property
    def is_filled(self) -> Mask:
        """True at the missing samples and the repaired outliers."""
        marks = np.isnan(self.series.samples)
        marks[self.recovery.outliers] = True
        return marks

    @cached_property
    def filled(self) -> Array:
        """The record with its holes filled and every other value exactly as it was read."""
        return np.where(self.is_filled, self.recovery.signal, self.series.samples)

    @cached_property
    def filled_std(self) -> Array:
        """The standard deviation of each filled sample; NaN at the others."""
        return np.where(self.is_filled, self.recovery.signal_std, np.nan)

    @cached_property
    def residual(self) -> Array:
        """The observed samples less the fitted lines and trend; NaN elsewhere."""
        return np.where(self.is_filled, np.nan, self.series.samples - self.recovery.fitted)
