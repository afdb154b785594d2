"""The pencil of a lifting that is given by name: square, or a small window that the banded solver takes at any rank."""

import math

import numpy as np

from wli.base.arrays import Array
from wli.lifting import Lifting, channel_pencil, takes_channels
from wli.sampling import runs
from wli.sliding.windows import most_rows
from wli.weights.factored import LONG_SAMPLES

LEAST_PENCIL, GAP_MARGIN = 64, 1.5
WINDOW = 24
"""The usual `length` of a window. On a plane it holds twice as many samples, which is 7 × 7."""
MOST_JOINT, LEAST_DEPTH = 256, 6
"""A window that spans all channels has at most so many samples, and at least so many steps.

Channels that do not fit one stand side by side.
"""


def longest_gap(samples: Array) -> int:
    """Of channels, the longest that they all share."""
    return int(np.diff(runs(np.isnan(np.atleast_2d(samples)).all(axis=0)), axis=0).max(initial=0))


def short_pencil(size: int, gap: int) -> int:
    """For a long 1-D record: a pencil that the banded solver takes, and that spans the longest `gap` if it can.

    It grows with the record at first, to see longer periods, and then shrinks again, since a step costs N·d².
    """
    root = math.sqrt(size)
    return min(
        round(max(LEAST_PENCIL, min(2 * root, 2**14 / root), GAP_MARGIN * gap)), most_rows(size), (size + 1) // 2
    )


def short_lifting(structure: str, samples: Array) -> Lifting:
    return Lifting(structure, samples.size, pencil=_usual_length(samples))


def square_lifting(structure: str, shape: tuple[int, ...], layout: str | None) -> Lifting:
    return Lifting(structure, shape, pencil=channel_pencil(*shape) if layout == "channels" else None)


def _usual_length(samples: Array) -> int:
    return short_pencil(samples.shape[-1], longest_gap(samples))


def side_by_side(structure: str, samples: Array, length: int | None = None) -> Lifting:
    """Channels that share a spectrum, and nothing else."""
    rows = min(length or _usual_length(samples), most_rows(samples.size), channel_pencil(*samples.shape)[1])
    return Lifting(structure, samples.shape, pencil=(1, rows))


def small_window(structure: str, samples: Array, layout: str | None, length: int = WINDOW) -> Lifting:
    """A window of this `length` on a line, and one that serves as well in the other layouts."""
    shape, most = samples.shape, most_rows(samples.size)
    if layout is None:
        return Lifting(structure, shape, pencil=max(1, min(length, shape[0] // 3)))
    if layout == "plane":
        narrow = min(round(math.sqrt(2 * length)), math.isqrt(most), (min(shape) + 1) // 2)
        wide = max(narrow, min(2 * length // narrow, most // narrow, (max(shape) + 1) // 2))
        return Lifting(structure, shape, pencil=(narrow, wide) if shape[0] <= shape[1] else (wide, narrow))
    depth = min(length, min(MOST_JOINT, most, shape[1] // 2) // shape[0])
    joint = Lifting(structure, shape, pencil=(shape[0], max(depth, 1)))
    is_deep = depth >= max(LEAST_DEPTH, min(length, GAP_MARGIN * longest_gap(samples)))
    return joint if is_deep and takes_channels(joint) else side_by_side(structure, samples, length)


def lifting_for_any_rank(structure: str, samples: Array, layout: str | None) -> Lifting:
    """The lifting with which the programme is solved also where its solution does not have low rank."""
    if layout:
        return small_window(structure, samples, layout, WINDOW if layout == "plane" else _usual_length(samples))
    return short_lifting(structure, samples) if samples.size >= LONG_SAMPLES else Lifting(structure, samples.size)
