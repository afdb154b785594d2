"""A record together with its recovery: what every export, table and figure is made from."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from wli.base.arrays import Array, Mask
from wli.base.errors import InputError
from wli.comparison import RECOVER
from wli.io.series import Series
from wli.recovery import Recovery, recover
from wli.recovery.arranging import MAX_CHANNELS, channel_of

BAND = 1.96
"""Standard deviations to either side of a filled sample, which hold about 95 in 100."""


def for_sensors(settings: dict[str, Any], series: Series, spacing: float | None) -> dict[str, Any]:
    """The settings for a sensor array, where an offset is a source at broadside and belongs in the table."""
    return settings | {"trend": False} if spacing is not None and np.iscomplexobj(series.samples) else settings


def require_few_channels(series: Series) -> None:
    """Refuse too many channels. The reader has put them in rows, so `recover`'s advice to transpose would mislead."""
    if series.layout == "channels" and (count := len(series.samples)) > MAX_CHANNELS:
        kind, mend = (
            ("snapshots", "Save a part of them and open that.")
            if series.is_matrix
            else ("channels", "Choose fewer `values`.")
        )
        raise InputError(f"At most {MAX_CHANNELS:,} {kind} are recovered together, and the file has {count:,}. {mend}")


@dataclass(frozen=True, eq=False)
class Analysis:
    series: Series
    recovery: Recovery
    settings: dict[str, Any] = field(default_factory=dict)
    """What `recover` was told besides the samples and the step."""
    spacing: float | None = None
    """For a sensor array, the step of the grid in wavelengths."""
    filled_by: str = RECOVER
    """The method of `wli.compare` whose fill stands in `recovery`."""

    @classmethod
    def of(
        cls, series: Series, settings: dict[str, Any], progress: Callable[[float, str], object] | None = None
    ) -> "Analysis":
        require_few_channels(series)
        return cls(series, recover(series, progress=progress, **settings), settings)

    def channel(self, row: int) -> "Analysis":
        return replace(self, series=self.series.channel(row), recovery=channel_of(self.recovery, row))

    @cached_property
    def is_outlier(self) -> Mask:
        marks = np.zeros(self.series.samples.shape, bool)
        marks[tuple(self.recovery.outliers.reshape(-1, marks.ndim).T)] = True
        return marks

    @cached_property
    def is_filled(self) -> Mask:
        """True at the missing samples and the repaired outliers."""
        is_repaired = self.is_outlier & bool(self.settings.get("outliers"))
        return (np.isnan(self.series.samples) | is_repaired) & ~np.isnan(self.recovery.signal)

    @cached_property
    def filled(self) -> Array:
        """The record with its holes filled and every other value exactly as it was read."""
        return np.where(self.is_filled, self.recovery.signal, self.series.samples)

    @cached_property
    def filled_std(self) -> Array:
        """The standard deviation of each filled sample; NaN at the others."""
        return np.where(self.is_filled, self.recovery.signal_std, np.nan)

    @cached_property
    def half_width(self) -> Array:
        """Half the width of the band about each filled sample, which should hold the reading that is missing there.

        On the lines path `signal_std` is about the noiseless signal, and a reading has its noise besides.
        """
        found = self.recovery
        return BAND * np.hypot(self.filled_std, np.asarray(found.noise)[..., None] * (found.path == "lines"))

    @cached_property
    def residual(self) -> Array:
        """The observed samples less the fitted lines and trend; NaN elsewhere."""
        return np.where(self.is_outlier, np.nan, self.series.samples - self.recovery.fitted)
