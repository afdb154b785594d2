"""The checks that every entry point applies to its arguments."""

import math
import numbers
from collections.abc import Iterable
from typing import Any

import numpy as np

from wli.base.errors import InputError

MAX_SAMPLES = 2**24
MAX_ENTRIES = 2**28
_NO_NUMBERS = bool | np.timedelta64
"""Python counts both of these as integers, but no user means them as numbers."""


def as_count(value: Any, name: str, low: int, high: int | None = None) -> int:
    """`value` as an integer within [low, high]."""
    if isinstance(value, _NO_NUMBERS) or not isinstance(value, numbers.Integral):
        raise InputError(f"{name} must be a whole number, not {repr(value)[:60]}.")
    count = int(value)
    if count < low or (high is not None and count > high):
        span = f"at least {low}" if high is None else f"between {low} and {high}"
        raise InputError(f"{name} must be {span}, not {count}.")
    return count


def _is_finite(value: Any) -> bool:
    try:
        return math.isfinite(value)
    except OverflowError:
        return False


def as_number(value: Any, name: str, low: float = -math.inf, high: float = math.inf) -> float:
    """`value` as a finite float within [low, high]."""
    if isinstance(value, _NO_NUMBERS) or not isinstance(value, numbers.Real) or not _is_finite(value):
        raise InputError(f"{name} must be a finite number, not {repr(value)[:60]}.")
    number = float(value)
    if not low <= number <= high:
        span = f"at least {low:g}" if high == math.inf else f"between {low:g} and {high:g}"
        raise InputError(f"{name} must be {span}, not {number:g}.")
    return number


def as_choice(value: Any, name: str, choices: Any) -> str:
    """`value` if it is one of the names in `choices`."""
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{name} must be one of {', '.join(choices)}; got {repr(value)[:60]}.")
    return value


def as_shape(shape: Any) -> tuple[int, ...]:
    """N, or a pair of lengths, as the shape of a record."""
    lengths = shape if isinstance(shape, tuple | list) else (shape,)
    checked = tuple(as_count(length, "The number of samples", 1, MAX_SAMPLES) for length in lengths)
    if len(checked) not in (1, 2) or math.prod(checked) > MAX_SAMPLES:
        raise InputError(f"A record is 1-D or 2-D, with at most {MAX_SAMPLES:,} samples.")
    return checked


def require_formable(shape: tuple[int, int], name: str, advice: str) -> None:
    """Refuse to form a matrix that would take many gigabytes."""
    if math.prod(shape) > MAX_ENTRIES:
        raise InputError(
            f"{name} is {shape[0]:,} × {shape[1]:,}, and at most {MAX_ENTRIES:,} entries are formed. {advice}"
        )


def as_list(values: Any, name: str) -> list[Any]:
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise InputError(f"{name} must be a list, not {values!r:.60}.")
    return list(values)
