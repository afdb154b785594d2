"""From anything array-like to an array of numbers, with NaN wherever its own mask hid one."""

import math
from numbers import Number
from typing import Any

import numpy as np

from wli.base.arrays import Array, Mask
from wli.base.errors import InputError


def bare(values: Any) -> Any:
    """The array inside one that has coordinates, with its own mask, unit or time zone."""
    return getattr(values, "data", values) if hasattr(values, "coords") else values


def hidden_in(values: Any) -> Any:
    """The mask that `values` carry, or False. In pandas, `mask` is a method."""
    mask = getattr(values, "mask", None)
    return mask.astype(bool) if isinstance(mask, np.ndarray | np.bool_) else False


def _is_quantity(entry: Any) -> bool:
    """Whether this is one number with a unit. In a list their units may differ, so NumPy is left to refuse them."""
    return hasattr(entry, "unit") and not np.ndim(entry)


def _with_holes(values: Any) -> Any:
    """An array with NaN for what was masked. NumPy's own conversion drops every mask, also those inside a list."""
    if isinstance(values, list | tuple):
        return [entry if isinstance(entry, Number) or _is_quantity(entry) else _with_holes(entry) for entry in values]
    if values is None or type(values).__name__ == "NAType":
        return np.nan
    array, hidden = np.asarray(values), hidden_in(bare(values))
    array = np.where(hidden, np.nan, array) if np.any(hidden) else array
    return _with_holes(array.tolist()) if array.dtype == object and array.ndim else array


def as_numbers(values: Any, name: str) -> Array:
    """A float64 or complex128 copy of `values`; masked entries, None and pandas' NA become NaN."""
    if hasattr(values, "data_vars") or hasattr(values, "colnames"):
        raise InputError(f"{name} must be one variable, not a whole {type(values).__name__}. Pick one by its name.")
    try:
        array = np.asarray(_with_holes(values))
        if array.dtype == object and all(isinstance(entry, Number) for entry in array.flat):
            array = array.astype(complex if any(map(np.iscomplexobj, array.flat)) else float)
    except (TypeError, ValueError, OverflowError, RecursionError) as error:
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


def require_plane(shape: tuple[int, ...]) -> None:
    if min(shape) < 2:
        raise InputError(f"A plane needs at least 2 × 2 samples, not {shape}. Pass one row as a 1-D record.")


def as_mask(observed: Any, shape: tuple[int, ...]) -> Mask:
    """A flag for each sample of a record of this shape."""
    flags = as_numbers(observed, "The mask")
    if flags.shape not in (shape, (math.prod(shape),)) or not ((flags == 0) | (flags == 1)).all():
        raise InputError(
            f"The mask needs a flag for each sample, True or False, in the shape {shape}. From samples, take "
            "~np.isnan(samples); from positions, wli.sampling.explicit."
        )
    return flags.reshape(shape) == 1
