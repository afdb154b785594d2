"""A record, with what the reader understood about it."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from wli.base.arrays import Array
from wli.base.checks import as_count
from wli.base.display import Summarised, Summary
from wli.base.errors import InputError
from wli.io import units
from wli.io.options import listed
from wli.io.values import Polar


@dataclass(frozen=True, eq=False, repr=False)
class Series(Summarised):
    """What `wli.read` returns. `wli.complete`, `wli.compare` and `wli.recover` take it as it is.

    References
    ----------
    docs/your-data.md lists the formats and what is assumed of them.

    Examples
    --------
    >>> print(wli.read(b"time (s),level\\n0.0,1\\n0.5,2\\n1.0,\\n1.5,4", name="tank"))
    Series: tank
      Values    level (real)
      Time      time (s)
      Step      0.5 s (2 Hz)
      Samples   4: 3 kept, 1 missing
    """

    samples: Array
    """Real or complex, oldest first, with NaN at the missing samples. Channels are its rows."""
    dt: float
    """The step between samples, in `time_unit`; NaN if the times are on no grid."""
    time_unit: str
    times: Array
    """Each sample's time as the file has it: datetime64 for dates, or numbers in the file's own unit."""
    name: str = "record"
    value_columns: tuple[str, ...] = ("value",)
    """One name, or those of the real and the imaginary part."""
    time_column: str | None = None
    notes: tuple[str, ...] = ()
    """Whatever the reader skipped, moved or assumed."""
    conjugated: bool = False
    audio_subtype: str | None = None
    """For audio, how its samples were stored, such as "PCM_16"."""
    time_labels: Any = None
    """Each sample's date in the file's own spelling, if it has one."""
    layout: str | None = None
    """Either "channels" or "plane" if `samples` has two dimensions."""
    channel_columns: tuple[tuple[str, ...], ...] = ()
    """The `value_columns` of each channel, where the file has its channels in columns."""
    audio_copies: int = 1
    """Identical channels of a clip that were read as one."""
    elapsed: Array | None = None
    """Where the times are on no grid: each since the first, in `time_unit`."""
    polar: Polar | None = None
    """Set if the file has magnitudes and phases."""

    def _summary(self) -> Summary:
        return Summary(f"Series: {self.name}", understood(self), notes=self.notes)

    @property
    def step(self) -> float:
        """`dt`, or the median step of uneven times."""
        return (
            self.dt if self.elapsed is None else float(np.median(np.diff(self.elapsed))) if len(self.times) > 1 else 1.0
        )

    @property
    def duration(self) -> float:
        return len(self.times) * self.dt if self.elapsed is None else float(self.elapsed[-1]) + self.step

    @property
    def is_matrix(self) -> bool:
        """Whether the file's rows are the rows of `samples`."""
        return self.layout is not None and not self.channel_columns

    @property
    def channel_names(self) -> list[str]:
        if self.layout != "channels":
            return []
        return [columns[0] for columns in self.channel_columns] or [
            f"snapshot {n + 1}" for n in range(len(self.samples))
        ]

    def channel(self, row: int) -> "Series":
        """One row as a record of its own."""
        names = self.channel_columns[row] if self.channel_columns else (f"row {row + 1}",)
        return replace(self, samples=self.samples[row], value_columns=names, layout=None, channel_columns=())

    @property
    def kept(self) -> int:
        """The number of observed samples."""
        return int(np.count_nonzero(~np.isnan(self.samples)))

    @property
    def sample_rate(self) -> float | None:
        """Samples per second, if the time unit is known."""
        return (
            1 / (self.dt * units.SECONDS[self.time_unit])
            if self.time_unit in units.SECONDS and self.elapsed is None
            else None
        )

    def crop(self, start: int = 0, stop: int | None = None) -> "Series":
        """Samples `start` up to, but not including, `stop`.

        Parameters
        ----------
        start, stop
            Counted from 0. With no `stop`, the record runs to its end.

        Returns
        -------
        Series

        References
        ----------
        docs/your-data.md.

        Examples
        --------
        >>> wli.example("co2").crop(10, 20).samples.shape
        (10,)
        """
        size = len(self.times)
        start = as_count(start, f"With {size:,} samples, `start`", 0, size - 1)
        stop = size if stop is None else min(as_count(stop, "`stop`", start + 1), size)
        if (start, stop) == (0, size):
            return self
        if np.isnan(self.samples[..., start:stop]).all():
            raise InputError(f"Samples {start:,} to {stop - 1:,} are all missing. Change `start` or `stop`.")
        note = f"Cropped to samples {start:,} to {stop - 1:,} of {size:,}."
        return self._part(slice(start, stop), self.samples[..., start:stop].copy(), self.dt, note)

    def decimate(self, factor: int) -> "Series":
        """One sample in `factor`, after a low-pass filter that stops faster lines from folding down.

        Parameters
        ----------
        factor
            A whole number.

        Returns
        -------
        Series
            Its `notes` say which frequencies keep their amplitude.

        References
        ----------
        docs/your-data.md.

        Examples
        --------
        >>> wli.example("polar-motion").decimate(2).dt
        160.0
        """
        if as_count(factor, "`decimate`", 1) == 1:
            return self
        from wli.io.decimation import PASSBAND, REACH, decimated

        if self.layout == "plane" or self.elapsed is not None:
            raise InputError("A plane, or a record with uneven times, cannot be filtered. Leave `decimate` out.")
        samples, dt = np.apply_along_axis(decimated, -1, self.samples, factor), self.dt * factor
        note = (
            f"Filtered and decimated by {factor}: lines up to {PASSBAND / dt:.4g} "
            f"{units.frequency_unit(self.time_unit)} keep their amplitude, and the filter uses up "
            f"{REACH * factor:,} samples at each end."
        )
        if self.kept < self.samples.size:
            note += " Short holes were bridged for the filter, and longer ones grew by its length."
        return self._part(slice(REACH * factor, (REACH + samples.shape[-1]) * factor, factor), samples, dt, note)

    def _part(self, part: slice, samples: Array, dt: float, note: str) -> "Series":
        labels = None if self.time_labels is None else self.time_labels[part].copy()
        times, elapsed = (
            self.times[part].copy(),
            None if self.elapsed is None else self.elapsed[part] - self.elapsed[part][0],
        )
        names = self.value_columns[part] if self.is_matrix else self.value_columns
        return replace(
            self,
            samples=samples,
            dt=dt,
            times=times,
            time_labels=labels,
            value_columns=names,
            elapsed=elapsed,
            notes=(*self.notes, note),
        )


def understood(series: Series) -> dict[str, str]:
    """What the reader made of the file."""
    size, parts = series.samples.size, " ∠ " if series.polar else " − i·" if series.conjugated else " + i·"
    values = parts.join(series.value_columns)
    if series.is_matrix:
        kind = "a plane of {} × {}" if series.layout == "plane" else "{} snapshots of {} sensors"
        values = kind.format(*series.samples.shape)
    elif series.layout:
        values = (
            f"{len(series.samples)} channels: {listed([parts.join(columns) for columns in series.channel_columns])}"
        )
    rate = f" ({series.sample_rate:,.6g} Hz)" if series.time_unit == "s" and series.sample_rate else ""
    return {
        "Values": f"{values} ({'complex' if np.iscomplexobj(series.samples) else 'real'})",
        "Time": series.time_column or "no column; evenly spaced",
        "Step": ("uneven, usually " if series.elapsed is not None else "")
        + units.spoken(series.step, series.time_unit)
        + rate,
        "Samples": f"{size:,}: {series.kept:,} kept, {size - series.kept:,} missing",
    }
