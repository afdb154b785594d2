"""The checks that every entry point applies to its arguments."""

import math
import numbers
from collections.abc import Iterable
from typing import Any

import numpy as np

from wli.base.arrays import Array, Mask
from wli.base.errors import InputError

MAX_SAMPLES = 2**24


def as_numbers(values: Any, name: str) -> Array:
    """A float64 or complex128 copy of `values`; masked entries, None and pandas' NA become NaN."""
    if np.ma.isMaskedArray(values):
        array = as_numbers(values.filled(0), name)
        array[np.ma.getmaskarray(values)] = np.nan
        return array
    try:
        if hasattr(values, "isna") and np.asarray(values).dtype == object:
            values = values.to_numpy(na_value=np.nan)
        array = np.asarray(values)
        if array.dtype == object:
            entries = [np.nan if entry is None else entry for entry in array.flat]
            if all(isinstance(entry, numbers.Number) for entry in entries):
                is_complex = any(np.iscomplexobj(entry) for entry in entries)
                array = np.array(entries, dtype=complex if is_complex else float).reshape(array.shape)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} must be a rectangular array of numbers.") from error
    if array.dtype.kind not in "biufc":
        raise InputError(f"{name} must be numbers, not text, dates or other objects.")
    return np.array(array, dtype=complex if array.dtype.kind == "c" else float, order="C")


def as_samples(samples: Any, *, dimensions: tuple[int, ...] = (1, 2)) -> Array:
    """A checked copy of a record, with NaN at the missing samples."""
    array = as_numbers(samples, "The samples")
    if array.ndim not in dimensions:
        allowed = " or ".join(f"{count}-D" for count in dimensions)
        raise InputError(f"The samples must be a {allowed} array, but their shape is {array.shape}.")
    if np.isinf(array).any():
        position = np.argwhere(np.isinf(array))[0].tolist()
        raise InputError(f"Sample {position} is infinite. Mark a missing or bad sample with NaN.")
    if np.isnan(array).all():
        raise InputError("No sample is observed. Keep at least one value that is not NaN.")
    return array


def as_count(value: Any, name: str, low: int, high: int | None = None) -> int:
    """`value` as an integer within [low, high]."""
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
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
    if isinstance(value, bool) or not isinstance(value, numbers.Real) or not _is_finite(value):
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


def as_mask(observed: Any, shape: tuple[int, ...]) -> Mask:
    """A flag for each sample of a record of this shape."""
    flags = as_numbers(observed, "The mask")
    if flags.shape not in (shape, (math.prod(shape),)) or not ((flags == 0) | (flags == 1)).all():
        raise InputError(
            f"The mask needs a flag for each sample, True or False, in the shape {shape}. From samples, take "
            "~np.isnan(samples); from positions, wli.sampling.explicit."
        )
    return flags.reshape(shape) == 1


def as_list(values: Any, name: str) -> list[Any]:
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise InputError(f"{name} must be a list, not {values!r:.60}.")
    return list(values)
