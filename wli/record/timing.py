"""Where each sample belongs in time: by the `times` given, or by the labels that came with it."""

import math
import warnings
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from wli.base.arrays import Array, Floats, Indices
from wli.base.errors import InputError
from wli.record import grid
from wli.record.given import Given
from wli.record.labels import Axis, Labelled
from wli.record.samples import bare
from wli.record.times import as_step, as_times, in_seconds

MAX_SAMPLES = 2**21
_AS_EVEN = "The samples were taken as evenly spaced."


class Timing(NamedTuple):
    samples: Array
    """The samples, in order of time along the first axis."""
    step: Any
    """The length of one time step. Off a grid it is None until the range of the search is chosen."""
    elapsed: Floats | None = None
    """Each sample's time since the first, where they lie on no grid."""
    places: Indices | None = None
    """The place of each given row among `samples`, if the result must go back to those rows."""
    note: str = ""
    is_doubtful: bool = False
    is_uneven: bool = False
    """Whether its labels lie on no grid, also if they were not used."""

    @property
    def clock(self) -> Floats | None:
        """`elapsed`, counted in steps."""
        return None if self.elapsed is None else self.elapsed / self.step

    def with_range(self, search_step: Callable[[Floats], float]) -> "Timing":
        """Off a grid, the step limits the frequencies that are sought. `search_step` gets the observed times."""
        if self.elapsed is None:
            return self
        seen = self.elapsed[~np.isnan(self.samples).reshape(self.elapsed.size, -1).all(axis=1)]
        step = self.step or search_step(seen if seen[-1] > seen[0] else self.elapsed)
        note = f"Lines were sought up to frequency {0.5 / step:.4g}; a faster one may show as a slower alias."
        return self._replace(step=step, note=f"{self.note} {note}".strip())


def _grid_of(times: Floats) -> grid.Grid | None:
    """The grid of distinct times in any order, with a position for each."""
    distinct, _, rows = grid.distinct(times)
    found = grid.fitted(distinct, np.zeros(times.size)) if distinct.size == times.size else None
    return found and replace(found, positions=found.positions[rows])


def _on_grid(samples: Array, positions: Floats) -> Array | None:
    if (size := int(positions.max()) + 1) * samples[0].size > MAX_SAMPLES:
        return None
    placed = np.full((size, *samples.shape[1:]), np.nan, samples.dtype)
    placed[positions.astype(np.intp)] = samples
    return placed


def _at_true_times(samples: Array, elapsed: Floats, step: float | None, note: str = "") -> Timing:
    order = np.argsort(elapsed, kind="stable")
    return Timing(samples[order], step, elapsed[order], np.argsort(order), note, is_uneven=True)


def _by_times(samples: Array, times: Any, dt: Any) -> Timing:
    """Times that lie exactly on a grid go there, where holes can be filled from the spectrum too."""
    elapsed = as_times(bare(times), len(samples), "`times`").elapsed
    step = None if dt is None or (isinstance(dt, float) and dt != dt) else as_step(dt)
    if (found := _grid_of(elapsed)) and found.shift <= 1e-6 * found.step:
        placed = _on_grid(samples, found.positions)
        if placed is not None and math.isclose(step or found.step, found.step, rel_tol=1e-6):
            return Timing(placed, found.step, places=found.positions.astype(np.intp))
    if step and (span := elapsed.max() / step) > MAX_SAMPLES:
        raise InputError(f"The times span {span:,.0f} steps dt, and the limit is {MAX_SAMPLES:,}. Raise dt.")
    return _at_true_times(samples, elapsed, step)


def _by_row_numbers(samples: Array, numbers: Floats, name: str, dt: Any) -> Timing:
    """Warn of numbers that may be times or only the names of rows. They are never used as times."""
    steps = np.diff(numbers)
    if not np.allclose(steps, usual := np.median(steps), rtol=grid.JITTER, atol=0):
        note = f"{_AS_EVEN} But {name} is uneven: to use it, pass it as `times`."
        return Timing(samples, as_step(dt), note=note, is_doubtful=True, is_uneven=True)
    note = f"Frequencies are per sample, though {name} has a step of {abs(usual):.6g}. To use it, give `dt`."
    return Timing(samples, as_step(dt), note=note if dt is None and not math.isclose(abs(usual), 1) else "")


def _by_labels(samples: Array, axis: Axis, dt: Any) -> Timing:
    """Absent rows are missing samples, and `dt` is the usual step. Falling labels keep the order of their rows."""
    step = as_step(dt)
    if axis.labels is None or len(samples) < 3:
        return Timing(samples, step)
    try:
        times = as_times(axis.labels, len(samples), axis.name)
    except InputError as cause:
        return Timing(samples, step, note=f"{_AS_EVEN} {cause}", is_doubtful=True)
    if not times.is_in_seconds and not axis.is_coordinate:
        return _by_row_numbers(samples, times.elapsed, axis.name, dt)
    is_falling = (np.diff(times.elapsed) <= 0).all()
    clocks = [reading.max() - reading if is_falling else reading for reading in (times.elapsed, *times.calendars)]
    # A coordinate of numbers has its own unit, and dates have one once `dt` is a duration.
    has_unit = in_seconds(dt) is not None if times.is_in_seconds else dt is None
    if not (grids := list(filter(None, map(_grid_of, clocks)))):
        note = f"The lines were fitted at the true times of {axis.name}, which is uneven"
        scale, ending = (1, ".") if has_unit else (step / grid.usual_step(clocks[0]), ", with its median step as dt.")
        return _at_true_times(samples, scale * clocks[0], None, note + ending)
    positions = min(grids, key=lambda found: (found.shift > 0, found.positions.max())).positions
    if (placed := _on_grid(samples, positions)) is None:
        raise InputError(
            f"There are {positions.max():,.0f} steps in {axis.name}, and the limit is {MAX_SAMPLES:,} samples. Crop it."
        )
    if has_unit and dt is not None and not math.isclose(own := clocks[0].max() / positions.max(), step, rel_tol=0.05):
        raise InputError(f"The step of {axis.name} is {own:.6g} s, but dt is {step:.6g} s. Give the step as dt.")
    return Timing(placed, grids[0].step if has_unit and dt is None else step)


def _doubted(timing: Timing, cause: str) -> Timing:
    return timing._replace(note=f"{cause} {timing.note}".strip(), is_doubtful=True) if cause else timing


def along_time(record: Labelled, dt: Any, times: Any) -> Timing:
    """The timing of a 1-D record, or of channels."""
    samples, axis = (record.samples, record.axes[0]) if record.has_time_first else (record.samples.T, record.axes[-1])
    return _doubted(_by_labels(samples, axis, dt) if times is None else _by_times(samples, times, dt), record.unused)


def as_it_lies(record: Labelled, dt: Any = None) -> Timing:
    """The timing of a record whose samples are never moved, such as a plane. Labels that disagree get a warning."""
    is_pair = (isinstance(dt, tuple | list) and len(dt) == 2) or getattr(dt, "shape", None) == (2,)
    steps, notes, cause = [], [], record.unused
    for axis, size, axis_step in zip(record.axes, record.samples.shape, dt if is_pair else (dt, dt), strict=False):
        rows, names_channels = np.arange(size, dtype=float), len(record.axes) > 1 and axis.likeness < 0
        timing = _by_labels(rows, Axis() if names_channels else axis, axis_step)
        if timing.elapsed is not None or not np.array_equal(timing.samples, rows) or timing.is_doubtful:
            cause = f"{_AS_EVEN} But {axis.name} does not show even steps: put them on a grid, with NaN in the holes."
        steps.append(timing.step or as_step(axis_step))
        notes.append(timing.note)
    return _doubted(Timing(record.samples, np.array(steps), note="" if cause else " ".join(notes).strip()), cause)


def gridded(given: Given, stacklevel: int = 3) -> tuple[Array, bool]:
    """The samples for a function that needs even steps, and whether they were channels in columns, which become rows.

    Absent rows become missing samples.
    """
    if given.times is not None:
        raise InputError("The samples must lie on a grid, but their times are uneven. wli.recover takes them.")
    record, are_channels = given.record, given.layout == "channels"
    samples, notes = record.samples, [*given.notes, record.unused]
    for number, axis in enumerate(record.axes):
        if samples.ndim == 2 and (number == record.has_time_first if are_channels else axis.likeness < 0):
            continue  # It names channels.
        timing = _by_labels(np.moveaxis(samples, number, 0), axis, None)
        if timing.is_uneven:
            raise InputError(
                f"The samples must lie on a grid, but {axis.name} is uneven. wli.recover takes uneven `times`. If "
                "those labels are no times, pass the values alone, with NaN in the holes."
            )
        samples = np.ascontiguousarray(np.moveaxis(timing.samples, 0, number))
        notes.append(timing.note * timing.is_doubtful)
    for note in filter(None, notes):
        warnings.warn(note, stacklevel=stacklevel)
    return (samples.T, True) if are_channels and record.has_time_first else (samples, False)


def as_even(source: Any, dimensions: tuple[int, ...] = (1, 2), stacklevel: int = 3) -> Array:
    return gridded(Given(Labelled.of(source, dimensions), None, None, None, []), stacklevel + 1)[0]
