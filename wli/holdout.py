"""Kept samples that are hidden to test a fill, in gaps like the real ones and near them.

Where a record's size changes, a fill that is good far from the holes may be bad in them.
"""

import itertools
import zlib
from collections.abc import Iterator

import numpy as np
from scipy import ndimage

from wli.base.arrays import Array, Mask
from wli.sampling import runs

SHARE = 0.12
"""The share of the kept samples that is held out, which is small enough to leave the task much the same."""
ANYWHERE, ZONES, ZONE = 8192, 5, 1024
"""With more kept samples than the first, so many zones of this length are enough."""
LONGEST = 4096
"""A longer gap is out of any filler's reach, so it is not copied."""
FEWEST_KEPT = 10
"""With fewer, none can be spared."""
MOST_FOLDS, FOLD_SAMPLES = 8, 2500
"""Samples are held out again, at most so many times, until the folds together are this long."""


def _copies(observed: Mask, rng: np.random.Generator) -> Iterator[slice]:
    """Each real gap, moved to one side, and then again and again further off. A gap at an end stays at that end."""
    kept, (starts, stops) = np.flatnonzero(observed), runs(~observed)
    if not starts.size:
        starts = rng.integers(observed.size, size=observed.size)
        stops = starts + 1
    if (in_reach := stops - starts <= LONGEST).any():
        starts, stops = starts[in_reach], stops[in_reach]
    span, spacing = kept[-1] + 1 - kept[0], np.median(np.diff(runs(observed), axis=0))
    lengths = np.minimum(stops - starts, min(LONGEST, max(1, span // 4)))
    order = rng.permutation(starts.size)
    if kept.size > ANYWHERE:
        zones = starts // ZONE
        order = order[np.isin(zones[order], zones[order[:ZONES]])]
    for turn, gap in itertools.product(range(1, 200), order):
        length = lengths[gap]
        # Enough is left between a gap and its copy that neither makes the other harder to fill.
        apart = round(min(spacing / 2, 2 * length + 8) * rng.uniform(turn - 0.5, turn + 0.5)) + (turn - 1) * length
        if (starts[gap] == 0 or stops[gap] == observed.size) and turn == 1:
            apart = 0
        firsts = [
            first
            for first in (starts[gap] - apart - length, stops[gap] + apart)
            if 0 <= first - kept[0] <= span - length
        ]
        first = rng.choice(firsts) if firsts else kept[0] + rng.integers(span - length + 1)
        yield slice(first, first + length)


def _along_a_line(observed: Mask, seed: int) -> Mask:
    held, count, total, share = np.zeros_like(observed), 0, observed.sum(), observed.mean()
    wanted = SHARE * total if total <= ANYWHERE else ZONES * ZONE * min(SHARE, 1 - share) or ZONES
    for where in _copies(observed, np.random.default_rng(seed)) if total > 1 else ():
        more = int(observed[where].sum())
        # A copy that joins another, or lies mostly in a real gap, would make a longer gap than any that is real.
        is_apart = not held[max(where.start - 1, 0) : where.stop + 1].any() and observed[where].mean() >= share / 2
        if is_apart and count + more <= total / 2:
            held[where], count = observed[where], count + more
        if count and count + more / 2 >= wanted:
            break
    return held


def _pattern_moved(observed: Mask, rng: np.random.Generator, is_plane: bool) -> Mask:
    """Copies of the whole pattern of holes, which have as many kept neighbours as they do."""
    held = np.zeros_like(observed)
    for _ in range(ZONES):
        shifts = [rng.integers(n // 8, n - n // 8 + 1) for n in observed.shape]
        held |= observed & np.roll(~observed, (shifts[0] * is_plane, shifts[1]), (0, 1))
        if held.mean() > SHARE / 2:
            break
    held[~(observed & ~held).any(axis=1) & (not is_plane)] = False
    return held


def _on_a_plane(observed: Mask, seed: int) -> Mask:
    """Holes that take whole rows or columns are harder to fill than as many scattered ones, so those are copied."""
    held, live = np.zeros_like(observed), [np.asarray(observed.any(axis)) for axis in (1, 0)]
    scattered = ~observed & np.outer(*live)
    for axis, lines in enumerate(live):
        if np.mean(~lines) > scattered.mean() / 2:
            np.moveaxis(held, axis, 0)[_along_a_line(lines, seed)] = True
    nearness = ndimage.uniform_filter(1.0 * scattered, 5) + 1e-9
    share = SHARE * (scattered.sum() + 1) / (np.sum(~observed) + 1)
    chance = share * nearness / nearness[observed].mean()
    return observed & (held | (np.random.default_rng(seed).random(observed.shape) < chance))


def hold_out(observed: Mask, seed: int = 0, is_plane: bool = False) -> Mask:
    """The kept samples to hide. A 2-D record that is no plane has a channel in each row."""
    if observed.ndim == 1:
        return _along_a_line(observed, seed)
    has_few_holes = 1 - 2 * SHARE < observed.mean() < 1
    if has_few_holes and (held := _pattern_moved(observed, np.random.default_rng(seed), is_plane)).any():
        return held
    if is_plane:
        return _on_a_plane(observed, seed)
    # Channels with the same holes lose the same samples.
    return np.array([_along_a_line(row, seed + zlib.crc32(row.tobytes())) for row in observed])


def folds(samples: Array, seed: int = 0, is_plane: bool = False) -> list[Mask]:
    """Several draws of `hold_out`, and more of them the shorter the record is. There are none if it is too short."""
    observed = ~np.isnan(samples)
    count = min(MOST_FOLDS, -(-FOLD_SAMPLES // observed.size)) * (observed.sum() >= FEWEST_KEPT)
    draws = (hold_out(observed, MOST_FOLDS * seed + number, is_plane) for number in range(count))
    return [held for held in draws if held.any()]
