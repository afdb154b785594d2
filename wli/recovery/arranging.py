"""From what the user holds to a checked array of one of the layouts, and from its recovery back."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from wli.base.arrays import Array, Mask
from wli.base.checks import as_choice
from wli.base.errors import InputError
from wli.lines import constants
from wli.lines.layouts import LAYOUTS, Channels, Plane
from wli.lines.record import Record
from wli.lines.search_range import search_step
from wli.record.given import Given
from wli.record.samples import as_numbers, require_plane
from wli.record.timing import Timing, along_time, as_it_lies
from wli.recovery.result import Recovery
from wli.recovery.settings import check_size
from wli.recovery.verdict import named

MAX_CHANNELS = 4096
_PER_SAMPLE = ("signal", "fitted", "trend", "signal_std")
_PER_CHANNEL = ("amplitude", "amplitude_std", "phase", "phase_std")


@dataclass(frozen=True, eq=False)
class Arranged:
    given: Array
    """The samples, with a row for each channel if there are channels."""
    layout: str | None
    names: list[str]
    live: Mask
    """The channels that vary. The others take no part."""
    is_frame: bool
    """Whether the channels were given as columns."""
    step: Any
    timing: Timing

    @classmethod
    def of(cls, source: Given) -> "Arranged":
        record, layout, dt, times, _ = source
        if layout is not None and as_choice(layout, "The layout", LAYOUTS) and record.samples.ndim == 1:
            raise InputError(f"The samples must be a 2-D array, but their shape is {record.samples.shape}.")
        if (samples := record.samples).ndim == 2 and layout is None:
            raise InputError(
                f"The samples must be a 1-D array, but their shape is {samples.shape}. For two dimensions, give "
                'layout="channels" if the rows share their lines, or layout="plane" if each line has two frequencies.'
            )
        check_size(samples)
        if layout == "plane":
            require_plane(samples.shape)
            if times is not None:
                raise InputError("A plane lies on a grid, and takes no `times`.")
            timing = as_it_lies(record, dt)
            return cls(samples, layout, [], np.ones(1, bool), False, timing.step, timing)
        timing = along_time(record, dt, times).with_range(search_step)
        samples, step = np.ascontiguousarray(timing.samples.T), timing.step
        if layout is None:
            return cls(samples, layout, [], np.ones(1, bool), False, step, timing)
        if len(samples) > MAX_CHANNELS:
            raise InputError(
                f"recover takes at most {MAX_CHANNELS:,} channels, not {len(samples):,}. "
                "Each row of an array is a channel: transpose it if they are its columns. Of snapshots, pass a part."
            )
        names = record.channel_names or [f"row {n}" for n in range(len(samples))]
        seen = ~np.isnan(samples)
        live = (seen & (samples != samples[np.arange(len(samples)), seen.argmax(axis=1), None])).any(axis=1)
        live[seen.sum(axis=1).argmax()] |= not live.any()
        return cls(samples, layout, names, live, record.has_time_first, step, timing)

    @property
    def samples(self) -> Array:
        """What the search sees. One live channel is a 1-D record."""
        if self.layout != "channels":
            return self.given
        return self.given[self.live] if self.live.sum() > 1 else self.given[self.live][0]

    @property
    def live_names(self) -> list[str]:
        return [self.names[row] for row in np.flatnonzero(self.live)] if self.samples.ndim == 2 and self.names else []

    def record_of(self, samples: Array) -> Record:
        kind = Record if samples.ndim == 1 else Plane if self.layout == "plane" else Channels
        return kind.of(samples).timed(self.timing.clock)

    def noise(self, noise: Any) -> Any:
        """A stated level, or one for each live channel."""
        if self.layout != "channels" or noise is None or not np.ndim(noise):
            return noise
        levels = as_numbers(noise, "The noise levels")
        if (
            levels.shape != self.live.shape
            or np.iscomplexobj(levels)
            or not np.all((levels > 0) & (levels < np.inf) | ~self.live)
        ):
            raise InputError(f"Give one noise level, or a positive one for each of the {self.live.size} channels.")
        return levels[self.live] if self.live.sum() > 1 else float(levels[self.live][0])

    def restored(self, found: Recovery) -> Recovery:
        """The result in the shape in which the samples were given."""
        note, places = self.timing.note, self.timing.places
        found = found if self.layout is None else self._in_two_dimensions(found)
        if self.timing.is_doubtful:
            found = _doubted(found, note, lines_reliable=False)
        elif note:
            found = replace(found, warnings=(*found.warnings, note))
        found = replace(found, _in_time_order=(self, found))
        if places is not None:
            rows, rejected = np.zeros(self.given.shape[-1], np.intp), found.outliers.copy()
            rows[places] = np.arange(places.size)
            instants = rejected if self.layout is None else rejected[:, 1]
            instants[:] = rows[instants]
            found = replace(
                found, outliers=rejected, **{name: getattr(found, name)[..., places] for name in _PER_SAMPLE}
            )
        return transposed(found) if self.is_frame else found

    def _in_two_dimensions(self, found: Recovery) -> Recovery:
        rejected = np.transpose(np.unravel_index(found.outliers, np.atleast_2d(self.samples).shape))
        if self.layout == "plane":
            shaped = {name: getattr(found, name).reshape(self.given.shape) for name in _PER_SAMPLE}
            return replace(found, outliers=rejected, **shaped)
        rejected[:, 0] = np.flatnonzero(self.live)[rejected[:, 0]]
        return self._with_idle_channels(replace(found, outliers=rejected))

    def _with_idle_channels(self, found: Recovery) -> Recovery:
        """A constant channel is filled with its constant. One with hardly any samples keeps its holes."""
        seen, live = ~np.isnan(self.given), self.live
        is_empty = ~live & (seen.sum(axis=1) < min(max(constants.FEWEST_SAMPLES, seen.shape[1] / 10), seen.shape[1]))
        idle = np.where(is_empty[:, None], self.given, self.given[np.arange(live.size), seen.argmax(axis=1), None])
        nothing = np.where(is_empty, np.nan, 0.0)

        def merged(values: Any, others: Array) -> Array:
            whole = others.copy()
            whole[live] = values
            return whole

        no_lines = np.outer(nothing, np.ones(found.order))
        arrays: dict[str, Any] = {name: merged(getattr(found, name), idle) for name in ("signal", "fitted", "trend")}
        found = replace(
            found,
            lines=replace(
                found.lines, **{name: merged(getattr(found.lines, name).T, no_lines).T for name in _PER_CHANNEL}
            ),
            noise=merged(found.noise, nothing),
            signal_std=merged(found.signal_std, np.abs(0 * idle)),
            **arrays,
        )
        if (is_dead := ~live & ~is_empty).any():
            note = (
                f"The samples never change in {named(self.names, is_dead)}, whose holes are filled with that constant."
            )
            found = replace(found, warnings=(*found.warnings, note))
        if is_empty.any():
            cause = f"Hardly any sample is observed in {named(self.names, is_empty)}, so the holes there stay missing."
            found = _doubted(found, cause, lines_reliable=found.lines_reliable)
        return found


def transposed(found: Recovery) -> Recovery:
    """Channels in columns for channels in rows, or the reverse."""
    return replace(found, outliers=found.outliers[:, ::-1], **{name: getattr(found, name).T for name in _PER_SAMPLE})


def channel_of(found: Recovery, row: int) -> Recovery:
    """One of the channels in rows, as if it had been recovered alone. The verdict stays that of all."""
    lines = replace(found.lines, **{name: getattr(found.lines, name)[:, row] for name in _PER_CHANNEL})
    arrays = {name: getattr(found, name)[row] for name in (*_PER_SAMPLE, "noise")}
    return replace(found, lines=lines, outliers=found.outliers[found.outliers[:, 0] == row, 1], **arrays)


def _doubted(found: Recovery, cause: str, *, lines_reliable: bool) -> Recovery:
    warnings = (cause, *found.warnings)
    return replace(found, reliable=False, signal_reliable=False, lines_reliable=lines_reliable, warnings=warnings)
