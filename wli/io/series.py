"""A record on a regular grid, with what the reader understood about it."""

from dataclasses import dataclass, field, replace

import numpy as np

from wli.arrays import Array, as_count
from wli.errors import InputError
from wli.io import units


@dataclass(frozen=True, eq=False)
class Series:
    """What `wli.read` returns. Pass `samples` and `dt` to `wli.recover`."""

    samples: Array = field(repr=False)
    """Real or complex, oldest first, with NaN at the missing samples."""
    dt: float
    """The step between samples, in `time_unit`."""
    time_unit: str
    times: Array = field(repr=False)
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
    time_labels: Array | None = field(default=None, repr=False)
    """Each sample's date in the file's own spelling."""

    @property
    def kept(self) -> int:
        """The number of observed samples."""
        return int(np.count_nonzero(~np.isnan(self.samples)))

    @property
    def sample_rate(self) -> float | None:
        """Samples per second, if the time unit is known."""
        return 1 / (self.dt * units.SECONDS[self.time_unit]) if self.time_unit in units.SECONDS else None

    def crop(self, start: int = 0, stop: int | None = None) -> "Series":
        """Samples `start` up to, but not including, `stop`."""
        size = len(self.samples)
        start = as_count(start, f"With {size:,} samples, `start`", 0, size - 1)
        stop = size if stop is None else min(as_count(stop, "`stop`", start + 1), size)
        if (start, stop) == (0, size):
            return self
        if np.isnan(self.samples[start:stop]).all():
            raise InputError(f"Samples {start:,} to {stop - 1:,} are all missing. Change `start` or `stop`.")
        note = f"Cropped to samples {start:,} to {stop - 1:,} of {size:,}."
        return self._part(slice(start, stop), self.samples[start:stop].copy(), self.dt, note)

    def decimate(self, factor: int) -> "Series":
        """One sample in `factor`, after a low-pass filter that stops faster lines from folding down."""
        if as_count(factor, "`decimate`", 1) == 1:
            return self
        from wli.io.decimation import PASSBAND, REACH, decimated

        samples, dt = decimated(self.samples, factor), self.dt * factor
        note = (
            f"Filtered and decimated by {factor}: lines up to {PASSBAND / dt:.4g} "
            f"{units.frequency_unit(self.time_unit)} keep their amplitude, and the filter uses up "
            f"{REACH * factor:,} samples at each end."
        )
        if self.kept < len(self.samples):
            note += " Short holes were bridged for the filter, and longer ones grew by its length."
        return self._part(slice(REACH * factor, (REACH + len(samples)) * factor, factor), samples, dt, note)

    def _part(self, part: slice, samples: Array, dt: float, note: str) -> "Series":
        labels = None if self.time_labels is None else self.time_labels[part].copy()
        times = self.times[part].copy()
        return replace(self, samples=samples, dt=dt, times=times, time_labels=labels, notes=(*self.notes, note))
