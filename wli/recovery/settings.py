"""The choices that a user may fix, checked."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from wli.base.checks import as_choice, as_count, as_number
from wli.base.errors import InputError
from wli.lines import constants
from wli.lines.fitter import Fitter
from wli.lines.record import Record
from wli.record.timing import MAX_SAMPLES
from wli.recovery.result import PATHS

MAX_ORDER = 200


@dataclass(frozen=True)
class Settings:
    """None leaves a choice to the samples. `noise` is on the scale of the normalised record."""

    order: int | None = None
    noise: float | None = None
    path: str | None = None
    damped: bool | None = None
    trend: bool = True

    def fitter(self, record: Record) -> Fitter:
        # Two lines beyond a fixed order leave room to drop a poor one, or to imitate a trend.
        most = constants.MOST_LINES if self.order is None else self.order + 2
        return Fitter(record, most, self.noise, self.damped, constants.MOST_TERMS * self.trend)


def as_flag(value: Any, name: str) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise InputError(f"{name} must be True or False, not {repr(value)[:60]}.")
    return bool(value)


def check_size(samples: Any) -> None:
    """Refuse an oversized record before it is copied."""
    size = math.prod(getattr(samples, "shape", ()))
    if isinstance(samples, Sequence) and samples:
        size = len(samples) * (
            len(samples[0]) if isinstance(samples[0], list | tuple) else getattr(samples[0], "size", 1)
        )
    if size > MAX_SAMPLES:
        raise InputError(
            f"recover takes at most {MAX_SAMPLES:,} samples, missing ones included, not {size:,}. "
            "Crop or decimate the record."
        )


def checked_settings(record: Record, order: Any, path: Any, damped: Any, trend: Any) -> Settings:
    damped = None if damped is None else as_flag(damped, "damped")
    if order is not None:
        order = as_count(order, "The order", 0, MAX_ORDER)
        if order > (most := record.room(0, bool(damped), spare=0)):
            raise InputError(
                f"{record.times.size} observed samples determine at most {most} lines, not {order}. "
                "Lower the order or keep more samples."
            )
    path = None if path is None else as_choice(path, "The path", PATHS)
    return Settings(order, None, path, damped, as_flag(trend, "trend"))


def scaled_noise(noise: Any, scale: float) -> float | None:
    if noise is None:
        return None
    # The normalised samples are of size 1: outside this range only the squares would change.
    noise = as_number(noise, "The noise level", 0)
    return noise and min(max(noise / scale, 1e-15), 1e15)
