"""A pandas Series or DataFrame whose index holds times: its absent rows are missing samples."""

from typing import Any

import numpy as np

from wli.arrays import Array, Indices
from wli.errors import InputError
from wli.recovery.settings import MAX_SAMPLES


def _clocks(index: Any) -> list[Indices]:
    """The times as whole numbers, by each clock on which they might be regular."""
    if not hasattr(index, "month") or not hasattr(index, "tz"):
        return [index.asi8]
    wall = index.tz_localize(None)
    is_monthly = wall.day.nunique() == 1 or wall.is_month_end.all()
    months = [np.asarray(12 * wall.year + wall.month)] if is_monthly and len(set(wall.time)) == 1 else []
    return [*months, index.asi8, wall.asi8]


def on_index_grid(source: Any, samples: Array) -> tuple[Array, str | None]:
    """The samples with NaN for each absent row, or else as they are with a warning about the index."""
    index: Any = getattr(source, "index", None)
    if getattr(index, "asi8", None) is None or len(samples) < 3:
        return samples, None
    for ticks in [] if index.hasnans else _clocks(index):
        steps = np.diff(np.sort(ticks))
        # Times that jitter lie on some very fine grid too, where hardly any two are neighbours.
        if steps.min() and not (steps % steps.min()).any() and np.mean(steps == steps.min()) > 0.02:
            positions = (ticks.max() - ticks if ticks[0] > ticks[-1] else ticks - ticks.min()) // steps.min()
            if (size := int(positions.max()) + 1) * samples[0].size > MAX_SAMPLES:
                raise InputError(
                    f"The index spans {size:,} steps, and recover takes at most {MAX_SAMPLES:,} samples. Crop it."
                )
            placed = np.full((size, *samples.shape[1:]), np.nan, samples.dtype)
            placed[positions] = samples
            return placed, None
    return samples, (
        "The index has uneven, repeated or missing times, and the rows were taken as evenly spaced. "
        "Resample the Series to a regular step."
    )
