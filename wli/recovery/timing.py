"""When the samples were taken: by the `times` given, or by the index of a pandas Series or DataFrame."""

import datetime
import math
import re
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from wli.base.arrays import Array, Floats, Indices
from wli.base.errors import InputError
from wli.lines import constants
from wli.lines.record import Record
from wli.lines.spectrum import sidelobes
from wli.lines.table import as_step
from wli.record import grid
from wli.record.samples import as_numbers
from wli.recovery.settings import MAX_SAMPLES


class Timing(NamedTuple):
    samples: Array
    """In order of time along the first axis."""
    step: float | None = None
    """The time of one count, where the times set it."""
    clock: Floats | None = None
    """Each sample's count since the first, where they lie on no grid."""
    places: Indices | None = None
    """Of each given row among `samples`, where the result goes back to those rows."""
    note: str = ""
    is_doubtful: bool = False


def _on_grid(samples: Array, positions: Array) -> Array | None:
    if (size := int(positions.max()) + 1) * samples[0].size > MAX_SAMPLES:
        return None
    placed = np.full((size, *samples.shape[1:]), np.nan, samples.dtype)
    placed[positions.astype(np.intp)] = samples
    return placed


def _fitted_grid(times: Floats) -> tuple[grid.Grid, Floats] | None:
    """The grid of distinct times in any order, and their positions on it."""
    distinct, rows = np.unique(times, return_inverse=True)
    found = grid.fitted(distinct, np.zeros(times.size)) if distinct.size == times.size else None
    return None if found is None else (found, found.positions[rows])


def _usual_step(times: Floats) -> float:
    return float(np.median(np.diff(np.unique(times))))


def _repeats(times: Floats, finest: float) -> tuple[float, float]:
    """The periods, no shorter than `finest`, of a clock and of a looser rhythm that the times keep to; 0 for none."""
    usual, probe = _usual_step(times), Record.of(np.ones(times.size)).timed((times - times[0]) / finest)
    distances, correlations = sidelobes(probe, 32)
    periods = 2 * np.pi * finest / np.abs(distances)
    # Slower repeats come of bursts of samples, within which faster lines still show.
    correlations[periods > 1.5 * usual] = 0
    is_clock = correlations > np.where(1.5 * periods > usual, *constants.REGULAR_CORRELATIONS)
    return float(periods[is_clock].max(initial=0)), float(periods[correlations > 0.25].max(initial=0))


def _search_step(times: Floats) -> float:
    """Lines are sought up to half a cycle in this time: as far as the times' own aliases allow, within a limit."""
    least = (times[-1] - times[0]) / constants.LONGEST_CLOCK
    step = max(float(np.quantile(np.diff(np.unique(times)), 0.25)) / constants.BEYOND_NYQUIST, least)
    clock, rhythm = _repeats(times, step)
    if clock:
        return clock
    # A rhythm such as that of nights folds faster lines into the range, so they must be sought as well.
    if step > 16 * least:
        clock, rhythm = _repeats(times, 16 * least)
    return float(max(min(step, rhythm / constants.BEYOND_RHYTHM or step), clock, least))


def _at_true_times(samples: Array, times: Floats, step: float | None) -> Timing:
    order = np.argsort(times, kind="stable")
    samples, times = samples[order], times[order] - times[order[0]]
    seen = times[~np.isnan(samples).reshape(times.size, -1).all(axis=1)]
    seen = seen if seen[-1] > seen[0] else times
    if step is not None and times[-1] / step > MAX_SAMPLES:
        raise InputError(
            f"The times span {times[-1] / step:,.0f} steps dt, and the limit is {MAX_SAMPLES:,}. Raise dt."
        )
    step = step or _search_step(seen)
    note = f"Lines were sought up to frequency {0.5 / step:.4g}; a faster one may show as a slower alias."
    return Timing(samples, step, times / step, np.argsort(order), note)


def _as_dates(values: Any) -> Any:
    """A pandas index of dates or spans, if the values are any kind of those; otherwise the values."""
    if getattr(getattr(values, "dtype", None), "kind", "O") in "iufcb":
        return values
    import pandas as pd

    with suppress(ValueError, TypeError, NotImplementedError, StopIteration):
        index, first = pd.Index(values), next(iter(values))
        if getattr(index, "asi8", None) is not None:
            return index
        if isinstance(first, datetime.time):
            seconds = pd.to_timedelta(index.astype(str)).total_seconds()
            # In order, a fall by over half a day is midnight.
            unwrapped = np.unwrap(seconds, period=86400)
            return pd.to_timedelta(unwrapped if (np.diff(unwrapped) >= 0).all() else seconds, "s")
        if isinstance(first, datetime.timedelta):
            return pd.to_timedelta(list(index))
        if isinstance(first, datetime.date) or (isinstance(first, str) and re.match(r"\d{4}-\d\d", first)):
            return pd.to_datetime(list(index), format="ISO8601", utc=True)
    return values


def _as_times(times: Any, count: int) -> Floats:
    if getattr(times := _as_dates(times), "asi8", None) is not None:
        times = times.to_timestamp() if hasattr(times, "to_timestamp") else times
        times = (times - times.min()).total_seconds()
    times = as_numbers(times, "The times")
    if times.shape != (count,) or np.iscomplexobj(times) or not np.isfinite(times).all():
        raise InputError(f"Give one finite time for each of the {count:,} samples, the missing ones too.")
    if not 0 < np.ptp(times) < math.inf:
        raise InputError("The times must differ. Give at least two.")
    return times


def by_times(samples: Array, times: Any, dt: Any) -> Timing:
    """Times that lie exactly on a grid go there, where holes can be filled from the spectrum too."""
    times = _as_times(times, len(samples))
    step = None if dt is None or dt != dt else as_step(dt)
    if (found := _fitted_grid(times)) and found[0].shift <= 1e-6 * found[0].step:
        (regular, positions), placed = found, _on_grid(samples, found[1])
        if placed is not None and math.isclose(step or regular.step, regular.step, rel_tol=1e-6):
            return Timing(placed, regular.step, places=positions.astype(np.intp))
    return _at_true_times(samples, times, step)


def _clocks(index: Any) -> list[Floats]:
    """The times since the first, by each clock on which they might be regular. The last is the true one."""
    ticks = [index.asi8]
    if hasattr(index, "month") and hasattr(index, "tz"):
        wall = index.tz_localize(None)
        is_monthly = (wall.day.nunique() == 1 or wall.is_month_end.all()) and len(set(wall.time)) == 1
        ticks = [*[np.asarray(12 * wall.year + wall.month)] * bool(is_monthly), index.asi8, wall.asi8, index.asi8]
    return [(own - own.min()).astype(float) for own in ticks]


def by_index(source: Any, samples: Array, dt: float) -> Timing:
    """Absent rows are missing samples, and `dt` is the usual step. A falling index keeps the order of its rows."""
    index: Any = getattr(source, "index", None)
    if not hasattr(index, "dtype") or len(samples) < 3:
        return Timing(samples)
    ignored = "The index is uneven, and the rows were taken as evenly spaced. To use it, pass it as `times`."
    if getattr(index := _as_dates(index), "asi8", None) is None:
        steps = np.diff(index.to_numpy(float)) if index.dtype.kind in "iuf" else np.zeros(1)
        is_even = np.allclose(steps, np.median(steps), rtol=grid.JITTER, atol=0)
        return Timing(samples) if is_even else Timing(samples, note=ignored, is_doubtful=True)
    if index.hasnans or index.nunique() < 2:
        return Timing(
            samples,
            note="The index has missing or equal times, so the rows were taken as evenly spaced.",
            is_doubtful=True,
        )
    clocks = [own.max() - own if index.is_monotonic_decreasing else own for own in _clocks(index)]
    if grids := [found for ticks in clocks if (found := _fitted_grid(ticks))]:
        positions = min(grids, key=lambda found: (found[0].shift > 0, found[1].max()))[1]
        if (placed := _on_grid(samples, positions)) is None:
            raise InputError(
                f"The index spans {positions.max():,.0f} steps, and the limit is {MAX_SAMPLES:,} samples. Crop it."
            )
        return Timing(placed)
    timing = _at_true_times(samples, clocks[-1] * (dt / _usual_step(clocks[-1])), None)
    used = "The index is uneven, so the lines were fitted at its true times, with its median step as dt."
    return timing._replace(note=f"{used} {timing.note}".strip())
