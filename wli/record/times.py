"""Times and steps of any kind as numbers. Dates and durations count in seconds."""

import datetime
import re
from contextlib import suppress
from numbers import Number
from typing import Any, NamedTuple

import numpy as np

from wli.base.arrays import Floats
from wli.base.checks import as_number
from wli.base.errors import ChoiceNeeded, InputError
from wli.record import grid
from wli.record.samples import as_numbers, hidden_in

_SECOND = np.timedelta64(1, "s")
_TIME_OF_DAY = re.compile(r"([01]?\d|2[0-3]):\d\d")


class Times(NamedTuple):
    elapsed: Floats
    """The time of each sample since the earliest."""
    is_in_seconds: bool = False
    calendars: tuple[Floats, ...] = ()
    """The same dates by other clocks on which they may be regular: the wall clock, and the count of months."""


def in_seconds(duration: Any) -> Any:
    """The seconds in a duration or an array of them. None for anything else, such as months or metres."""
    with suppress(TypeError, ValueError, OverflowError, NotImplementedError):
        if hasattr(duration, "to") and hasattr(duration, "value"):
            return duration.to("s").value
        # NumPy would take a duration with no unit for seconds.
        if str(getattr(duration, "dtype", "")) != "timedelta64":
            # NumPy 2.0 cannot divide Python's durations by its own.
            second = _SECOND.item() if isinstance(duration, datetime.timedelta) else _SECOND
            return np.asarray(duration / second, float)[()]
    return None


def as_step(dt: Any) -> float:
    """`dt` as a positive float, by default 1."""
    if isinstance(dt, float) and dt != dt:
        raise InputError("The time step dt is NaN, as that of a file with uneven times is. Pass times=series.elapsed.")
    seconds = 1.0 if dt is None else in_seconds(dt)
    if not (step := as_number(dt if seconds is None else seconds, "The time step dt")) > 0:
        raise InputError(f"The time step dt must be positive, not {step:g}.")
    return step


def _of_dates(index: Any) -> Times:
    from wli.record import dates  # It needs pandas, which is slow to import.

    wall = index.tz_localize(None).to_numpy()
    calendars = [(wall - wall.min()) / _SECOND] if index.tz is not None else []
    if dates.is_monthly(grid.distinct(wall)[0]):
        calendars.append(wall.astype("M8[M]").astype(float))
    return Times(in_seconds(index - index.min()), True, tuple(calendars))


def _of_objects(values: Any, first: Any) -> Times:
    """The times of dates, as objects or as text, and of any other objects whose differences are durations."""
    import pandas as pd

    from wli.record import dates

    if isinstance(first, str | datetime.time):
        texts = pd.Index([str(text).strip() for text in values], dtype="str")
        if not all(map(_TIME_OF_DAY.match, texts)):
            return _of_dates(pd.Index(dates.from_text(texts, None).moments))
        seconds = dates.clock_seconds(texts)
        # A fall by over half a day means midnight, but only if the times are otherwise in order.
        return Times(seconds if (np.diff(seconds) >= 0).all() else seconds % 86400, True)
    if isinstance(first, pd.Period):
        return _of_dates(pd.PeriodIndex(values).to_timestamp())
    if isinstance(first, datetime.date | np.datetime64):
        is_dated = isinstance(index := pd.Index(values), pd.DatetimeIndex)
        return _of_dates(index if is_dated else pd.to_datetime(list(values), format="ISO8601", utc=True))
    return Times(np.array([in_seconds(moment - first) for moment in values], float), True)


def _read(values: Any) -> Times:
    # Astronomers' dates hold Julian days, and their differences convert as any quantity does.
    if (seconds := in_seconds(values - values.min() if hasattr(values, "jd1") else values)) is not None:
        return Times(np.asarray(seconds), True)
    first = next(iter(values))
    if in_seconds(first) is None and (isinstance(first, Number) or np.asarray(first).dtype.kind in "biufc"):
        return Times(as_numbers(values, "Times"))
    return _of_objects(values, first)


def as_times(values: Any, count: int, name: str) -> Times:
    """The checked times of `count` samples."""
    wanted = f"In {name}, give one finite time for each of the {count:,} samples, the missing ones too"
    if np.any(hidden_in(values)):
        raise InputError(f"{wanted}. Some are masked: leave out the samples that have no time.")
    try:
        elapsed = (times := _read(values)).elapsed
    except ChoiceNeeded as error:
        raise InputError(f"The dates in {name} can be read in several orders. Parse them with a format.") from error
    except (TypeError, ValueError, OverflowError, StopIteration):
        elapsed = np.empty(0)
    if elapsed.shape != (count,) or np.iscomplexobj(elapsed) or not np.isfinite(elapsed).all():
        raise InputError(f"{wanted}: all numbers, all dates or all durations.")
    if not 0 < np.ptp(elapsed) < np.inf:
        raise InputError(f"The times in {name} must differ. Give at least two.")
    return times._replace(elapsed=elapsed - elapsed.min())
