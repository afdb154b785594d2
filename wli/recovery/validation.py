"""Errors at kept samples that were held out."""

import math
import zlib

import numpy as np

from wli.base.arrays import Array, Floats, Mask
from wli.lines import constants
from wli.lines.model import Fit
from wli.lines.uncertainty import each_channel, leverages
from wli.sampling import runs


def leave_one_out(fit: Fit, unit_covariance: Floats) -> Array | None:
    """Each sample less its prediction from all the others, by the refit linearised at the optimum."""
    if fit.freedom < 2:
        return None
    some = slice(None, None, 1 + fit.record.times.size // 1000)
    rows = [(row, block) for row, block in each_channel(fit, unit_covariance) if row.residual.size]
    hat = np.concatenate([leverages(row, block, row.record.times[some]) * (not fit.colour) for row, block in rows])
    return np.concatenate([row.deviations[some] for row, _ in rows]) / np.maximum(1 - hat, 1e-3)


def _hold_out_of_array(observed: Mask, seed: int, is_plane: bool) -> Mask:
    """Kept samples to hide in channels or a plane.

    If the holes are few, their pattern is copied elsewhere whole, so that the copy has as many kept neighbours as they
    do.
    """
    rng, held = np.random.default_rng(seed), np.zeros_like(observed)
    if 1 - 2 * constants.HELD_SHARE < observed.mean() < 1:
        for _ in range(constants.HELD_ZONES):
            shifts = [rng.integers(n // 8, n - n // 8 + 1) for n in observed.shape]
            held |= observed & np.roll(~observed, (shifts[0] * is_plane, shifts[1]), (0, 1))
            if held.mean() > constants.HELD_SHARE / 2:
                break
        held[~(observed & ~held).any(axis=1) & (not is_plane)] = False
        if held.any():
            return held
    if is_plane:
        # Holes that take whole rows or columns are harder to fill than as many scattered ones.
        whole = [(~observed).all(axis).mean() / max((~observed).mean(), 1e-9) for axis in (0, 1)]
        for axis, share in enumerate(whole):
            live = rng.permutation(np.flatnonzero(observed.any(axis)))
            np.moveaxis(held, axis, 1)[live[: math.ceil(share * constants.HELD_SHARE * live.size)]] = True
        return observed & (held | (rng.random(observed.shape) < (1 - sum(whole)) * constants.HELD_SHARE))
    # Channels with the same holes lose the same samples.
    seeds = [seed + zlib.crc32(row.tobytes()) for row in observed]
    return np.array(
        [
            hold_out(row, row_seed) if row.sum() > 1 else row & False
            for row, row_seed in zip(observed, seeds, strict=True)
        ]
    )


def hold_out(observed: Mask, seed: int = 0, is_plane: bool = False) -> Mask:
    """Kept samples to hide, in gaps whose lengths are drawn from the real ones, and at the ends if those are."""
    if observed.ndim == 2:
        return _hold_out_of_array(observed, seed, is_plane)
    rng, kept, (starts, stops) = np.random.default_rng(seed), np.flatnonzero(observed), runs(~observed)
    if (in_reach := stops - starts <= constants.LONGEST_GAP).any():
        starts, stops = starts[in_reach], stops[in_reach]
    size, longest = observed.size, min(constants.LONGEST_GAP, max(1, (kept[-1] - kept[0]) // 4))
    lengths = np.minimum(stops - starts, longest) if starts.size else np.ones(1, int)
    zones, share = [(kept[0], kept[-1] + 1)], constants.HELD_SHARE
    if kept.size > constants.HELD_ANYWHERE:
        # A few windows are enough. They lie near real gaps, but out of each other's way.
        anchors = rng.permutation(stops if stops.size else kept)[: constants.HELD_ZONES] + constants.CONTEXT
        firsts = kept[np.searchsorted(kept, anchors) % (kept.size - constants.LONGEST_GAP // 2)]
        zones, share = [(first, min(size, first + 1024)) for first in firsts], min(share, 1 - observed.mean())
    held = np.zeros(size, bool)
    for low, high in zones:
        wanted = max(1, share * observed[low:high].sum())
        while (spare := np.flatnonzero(observed[low:high] & ~held[low:high])).size and held[low:high].sum() < wanted:
            gap = rng.integers(lengths.size)
            first = min(low + rng.choice(spare), kept[-1] + 1 - lengths[gap])
            if starts.size and len(zones) == 1 and (starts[gap] == 0 or stops[gap] == size):
                first = low + spare[0] if starts[gap] == 0 else max(0, low + spare[-1] + 1 - lengths[gap])
            where = slice(first, first + lengths[gap])
            if (held[where] | observed[where]).sum() + held.sum() > kept.size / 2:
                break
            held[where] = observed[where]
            if held[low:high].sum() + observed[where].sum() / 2 > wanted:
                break
    return held


def widening(errors: Array, variance: Floats, held: Mask) -> float:
    """The factor on a spectrum's variances that fits held-out errors, or the usual one if they tell little."""
    scores = np.abs(errors) ** 2 / (variance + 1e-300)
    # One sudden event must not widen the band everywhere.
    seen = np.minimum(scores, 20 * np.median(scores)).mean() if scores.size else 0.0
    gaps = max(runs(held.ravel())[0].size, 1)
    evidence = gaps + held.sum() / constants.INDEPENDENT_ERRORS if seen else 0.0
    weight = evidence / (evidence + constants.USUAL_WIDENING_GAPS)
    # A scale learnt from a few gaps is uncertain, which widens a 95% band as Student's law does.
    return (seen or 1) ** weight * constants.USUAL_WIDENING ** (1 - weight) * (1 + 0.5 / gaps)
