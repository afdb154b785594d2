"""Adaptive weighted completion of a record of any length, a window at a time."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from wli.arrays import Array, Indices, Mask
from wli.lines.record import energy
from wli.recovery.banded import BandedReweighting

LONGEST_GAP = 4096
"""Samples. A longer gap is beyond the reach of the largest pencil, and is left to the lines."""
_WHOLE = 2048
_PENCIL_SHARES = (1 / 6, 1 / 4, 1 / 3)
_MOMENTUM = 0.7


def runs(flags: Mask) -> tuple[Indices, Indices]:
    """Where each run of True starts, and where it stops."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    return edges[::2], edges[1::2]


def anneal(
    samples: Array,
    pencil: int,
    noise: float,
    pulse: Callable[[], None],
    *,
    double: bool = False,
    pace: float = 0.78,
) -> Array:
    """Reweight while ε falls by `pace` a step, from the size of the lifted matrix to that of its noise."""
    missing = np.isnan(samples)
    offset = samples[~missing].mean()
    signal = previous = np.where(missing, 0, samples - offset)
    columns = samples.size - pencil + 1
    norm = math.sqrt(energy(signal) / np.sum(~missing) * pencil * columns)
    if not (missing.any() and norm > 1e-100):
        return signal + offset
    reweighting = BandedReweighting(samples.size, np.flatnonzero(missing), pencil, double=double)
    last = min(max(0.5 * noise * math.sqrt(columns) / norm, 1e-6), 0.05)
    for smoothing in norm * np.geomspace(0.3, last, max(10, math.ceil(math.log(last / 0.3, pace)))):
        pulse()
        # One-sided weights converge only linearly; momentum makes up most of the difference.
        previous, signal = signal, reweighting.step(signal + _MOMENTUM * (signal - previous), smoothing)
    return signal + offset


def windows(missing: Mask) -> Iterator[tuple[slice, slice]]:
    """Stretches that hold whole gaps, each with the window, context included, that completes it."""
    starts, stops = runs(missing)
    if missing.size <= _WHOLE and starts.size:
        yield slice(0, missing.size), slice(0, missing.size)
        return
    first = 0
    while first < starts.size:
        last = max(first + 1, int(np.searchsorted(stops, starts[first] + _WHOLE, side="right")))
        start, stop = int(starts[first]), int(stops[last - 1])
        context = max(256, (_WHOLE - (stop - start)) // 2, int(np.max(stops[first:last] - starts[first:last])))
        yield slice(start, stop), slice(max(0, start - context), min(missing.size, stop + context))
        first = last


def _pencils(size: int, longest_gap: int, window_count: int, is_real: bool) -> list[int]:
    """Several pencils err differently, so their mean beats each; many windows can afford only one."""
    if window_count > 2:
        usual, most = (256, 1024) if window_count <= 8 else (160, 512) if window_count <= 100 else (64, 256)
        largest = min(max(longest_gap, usual), most)
        return [max(1, min(size // 4, largest))]
    largest = max(384 if is_real else 256, min(longest_gap, 1024))
    return sorted({max(1, int(min(size, 3 * largest) * share)) for share in _PENCIL_SHARES})


def complete_adaptively(
    samples: Array,
    guide: Array,
    noise: float,
    pulse: Callable[[], None],
    *,
    double: bool = False,
    wanted: Mask | None = None,
) -> Array:
    """Fill the missing samples and keep the observed ones.

    Parameters
    ----------
    guide
        A complete record that fills the gaps that are out of reach.
    noise
        η, which sets the last ε.
    wanted
        For a quick trial: complete only the windows with one of these samples, and with one pencil.
    """
    missing = np.isnan(samples)
    signal = np.where(missing, guide, samples)
    for start, stop in zip(*runs(missing), strict=True):
        at_end = start == 0 or stop == samples.size
        if stop - start > (min(LONGEST_GAP, samples.size // 2) if at_end else LONGEST_GAP):
            missing[start:stop] = False
    known, plan = np.where(missing, np.nan, signal), list(windows(missing))
    for stretch, window in plan:
        if (wanted is not None and not wanted[stretch].any()) or missing[window].all():
            continue
        starts, stops = runs(missing[stretch])
        pencils = _pencils(
            window.stop - window.start, int(np.max(stops - starts)), len(plan), not np.iscomplexobj(samples)
        )
        if wanted is not None:
            pencils = [pencils[len(pencils) // 2]]
        filled = np.mean([anneal(known[window], pencil, noise, pulse, double=double) for pencil in pencils], axis=0)
        signal[stretch] = filled[stretch.start - window.start : stretch.stop - window.start]
    return np.where(np.isnan(samples), signal, samples)
