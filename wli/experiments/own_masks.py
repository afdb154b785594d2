"""The masks of a sweep that have no name: a boolean array, or a function that draws one."""

from collections.abc import Callable
from typing import Any

import numpy as np

from wli import signals
from wli.base.arrays import Mask
from wli.base.errors import InputError
from wli.designs.choice import called, name_of
from wli.experiments.cells import Cell, size_in_words
from wli.experiments.standard import Size, size_of

OwnMask = Mask | Callable[[Size, int, Any], Any]


def _checked(mask: Any, what: str, shape: tuple[int, ...] = ()) -> Mask:
    mask = np.asarray(mask)
    if mask.dtype != bool:
        raise InputError(
            f"{what} must be True or False at each sample. wli.sampling.explicit makes that from positions."
        )
    if mask.ndim not in (1, 2) or mask.shape != (shape or mask.shape):
        size = size_in_words(shape) or "N"
        raise InputError(f"{what} must have a flag for each of the {size} samples, and its shape is {mask.shape}.")
    if not mask.any():
        raise InputError(f"{what} keeps no sample.")
    return mask


def labelled(given: Any) -> dict[str, str | OwnMask]:
    """What `wli.sweep` takes as its `mask`, by what the table calls each."""
    listed = list(given) if np.iterable(given) and not isinstance(given, str) else [given]
    found: dict[str, str | OwnMask] = {}
    is_one_array = all(np.isscalar(entry) and not isinstance(entry, str) for entry in listed)
    for mask in [given] if is_one_array or getattr(given, "ndim", 1) > 1 else listed:
        if isinstance(mask, str):
            found[mask] = mask
        else:
            name = f"own {name_of(mask)}" if callable(mask) else "own mask"
            found[f"{name} {len(found) + 1}" if name in found else name] = (
                mask if callable(mask) else _checked(mask, "The mask")
            )
    return found


def sized(mask: Mask, sizes: list[Any], kept: list[Any]) -> tuple[list[Size], list[int]]:
    """The N and M that an array sets. Any that were given too must be the same."""
    for name, given, count in (("size", sizes, size_of(mask.shape)), ("kept", kept, int(mask.sum()))):
        if given not in ([None], [count]):
            raise InputError(
                f"The mask keeps {mask.sum()} of {mask.size} samples, so `{name}` must be {count}, or left out."
            )
    return [size_of(mask.shape)], [int(mask.sum())]


def with_mask(cell: Cell, mask: str | OwnMask, trials: int) -> Cell:
    """A function is run here, on the seed that a named mask would get. So no worker needs to load it."""
    if not callable(mask):
        return cell if isinstance(mask, str) else cell._replace(masks=(mask.tobytes(),))
    shape, what = cell.trial.signal.shape, f"The mask from {name_of(mask)!r} at {cell}"
    seeds = (signals.streams(cell.trial_of(number).seed)[1] for number in range(trials))
    drawn = (called(what, mask, size_of(shape), cell.trial.sampling.kept, seed) for seed in seeds)
    return cell._replace(masks=tuple(_checked(flags, what, shape).tobytes() for flags in drawn))
