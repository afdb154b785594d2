"""Holes that no kept sample bears on. The programme has an optimum there all the same, which is usually zero."""

from typing import NamedTuple

import numpy as np

from wli.base.arrays import Array, Mask
from wli.lifting import Lifting, layout_of

NEGLIGIBLE = 1e-3
"""A fill below this share of the kept samples counts as zero."""
_DIRECTIONS = {(0, 1): "across the columns", (1, 0): "down the rows", (1, 1): "diagonally", (1, -1): "diagonally"}


class Undetermined(NamedTuple):
    holes: Mask | bool = False
    cause: str = ""


def _suspects(observed: Mask, are_channels: bool) -> tuple[Mask, str]:
    """The holes that the mask alone leaves open, and why. `observed` has two axes."""
    if are_channels and (empty := ~observed.any(axis=1, keepdims=True)).any():
        cause = f"Channel {empty.argmax()} has no kept sample, so nothing fixes its amplitudes. Leave it out."
        return empty & ~observed, cause
    for direction, words in list(_DIRECTIONS.items())[: 1 if are_channels else None]:
        places = np.tensordot(direction, np.indices(observed.shape), 1)
        # Each channel has amplitudes of its own, so its places count from its own first sample.
        places -= observed.argmax(axis=1)[:, None] if are_channels else places.flat[observed.argmax()]
        if (stride := np.gcd.reduce(places[observed])) == 0 and places.any():
            cause = "The kept samples all lie at one place along an axis, which fixes no frequency along it."
            return places != 0, f"{cause} Keep more of them."
        if stride > 1:
            cause = (
                f"Only one sample in every {stride} is kept{'' if are_channels else f' {words}'}, so a tone at f "
                f"cannot be told from one at f + 1/{stride} (aliasing). Keep some off that grid, or give band weights."
            )
            return places % stride != 0, cause
    return ~observed, ""


def undetermined(signal: Array, samples: Array, lifting: Lifting, has_prior: bool) -> Undetermined:
    """The holes of this solution that nothing determines, if there are any.

    Weights from prior knowledge can settle what the samples leave open. Weights that come from the samples cannot.
    """
    shape = lifting.record_shape if len(lifting.record_shape) == 2 else (1, lifting.size)
    observed, sizes = ~np.isnan(samples).reshape(shape), np.abs(signal).reshape(shape)
    if observed.all() or not (kept := sizes[observed].max()) > 0:
        return Undetermined()
    # The matrix ties neighbours along an axis only if its window spans some of that axis and also slides along it.
    apart = [
        rows == 1 or (rows == length and not layout_of(lifting).wraps)
        for rows, length in zip((1, *lifting.pencil)[-2:], shape, strict=True)
    ]
    turned = np.transpose if apart == [False, True] else np.asarray
    observed, sizes = turned(observed), turned(sizes)
    holes, cause = _suspects(observed, are_channels=any(apart))
    if sizes[holes].max() > NEGLIGIBLE * kept:
        cause = "" if has_prior else cause
    elif not cause and min(lifting.shape) <= np.diff(np.flatnonzero(observed)).min(initial=lifting.size):
        cause = "The lifted matrix is too narrow to tie them to the kept samples. Change the pencil."
    return Undetermined(turned(holes).reshape(samples.shape), cause) if cause else Undetermined()
