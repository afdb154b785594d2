"""The holes of a record of any length, filled under the spectrum of the window about them."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from wli.base.arrays import Array, Floats, Indices, Mask
from wli.lines import constants
from wli.recovery import autoregressive, dense
from wli.recovery.estimate import Estimate, unknown
from wli.sampling import runs

Solver = Callable[[Array, Floats, Indices], Estimate]


class Window(NamedTuple):
    stretch: slice
    """Whole gaps, which this window fills."""
    context: slice
    solver: Solver


def out_of_reach(missing: Mask) -> Mask:
    """The gaps too long for a window."""
    starts, stops = runs(missing)
    far = np.zeros(missing.size, bool)
    for start, stop in np.transpose([starts, stops])[stops - starts > constants.LONGEST_GAP]:
        far[start:stop] = True
    return far


def _windows_between(missing: Mask, origin: int) -> Iterator[Window]:
    """Each system is solved on the kept samples or on the holes, whichever are few."""
    (starts, stops), size = runs(missing), missing.size
    holes, kept = np.append(0, np.cumsum(stops - starts)), np.flatnonzero(~missing)
    if starts.size and kept.size <= constants.WHOLE_KEPT and size <= 4 * constants.LONGEST_GAP:
        yield Window(slice(origin, origin + size), slice(origin, origin + size), dense.conditioned)
        return
    first, reach = 0, constants.CONTEXT
    while first < starts.size:
        start = starts[first]
        around = missing[max(0, start - reach // 2) : stops[first] + reach // 2]
        if 1 - np.sum(~around) / (around.size - stops[first] + start) < constants.FEW_HOLES:
            solver, most = autoregressive.conditioned, constants.WINDOW_HOLES
            stop = min(np.searchsorted(holes, holes[first] + most), np.searchsorted(stops, start + reach) + 1) - 1
            stop = max(first + 1, stop)
            before = np.searchsorted(holes, holes[first] - most // 2)
            after = np.searchsorted(holes, holes[stop] + most // 2, side="right") - 1
            low, high = stops[before - 1] if before else 0, starts[after] if after < starts.size else size
        else:
            solver, most, seen = dense.conditioned, constants.WINDOW_KEPT, np.searchsorted(kept, start)
            stop = max(first + 1, np.searchsorted(stops, min(kept[min(seen + most, kept.size - 1)], start + reach)))
            after = np.searchsorted(kept, stops[stop - 1]) + most // 3
            low, high = kept[seen - most // 3] if seen > most // 3 else 0, kept[after] if after < kept.size else size
        low, high = max(low, start - reach), min(high, stops[stop - 1] + reach)
        yield Window(slice(origin + start, origin + stops[stop - 1]), slice(origin + low, origin + high), solver)
        first = stop


def windows(missing: Mask) -> Iterator[Window]:
    """Windows whose stretches hold every gap within reach, once."""
    for start, stop in zip(*runs(~out_of_reach(missing)), strict=True):
        yield from _windows_between(missing[start:stop], start)


def envelope(deviations: Array, kept: Indices, size: int) -> Floats:
    """How the signal's size changes along a window: the likeliest log-parabola, shrunk by as much as may be chance."""
    basis = legendre.legvander(np.clip(np.arange(size), kept[0], kept[-1]) * (2 / size) - 1, 2)
    solver, power = np.linalg.pinv(basis[kept]), np.abs(deviations) ** 2 + 1e-300
    level = np.full(size, np.log(power.mean()))
    for _ in range(12):
        level = basis @ (solver @ (level[kept] + np.minimum(power * np.exp(-level[kept]) - 1, 5)))
    change = level[kept].var()
    return np.exp((level - level.mean()) / 2 * change / (change + constants.ENVELOPE_CHANCE + 30 / kept.size))


def completed(terms: int, samples: Array, wanted: Mask) -> Estimate:
    """The `wanted` ones among the missing samples; NaN elsewhere, and where they are out of reach.

    `terms` is 1 for a process about a constant, and 2 for one about a straight line. Channels are taken singly.
    """
    if samples.ndim == 2:
        rows = [completed(terms, row, row_wanted) for row, row_wanted in zip(samples, wanted, strict=True)]
        return Estimate(*map(np.array, zip(*rows, strict=True)))
    found, missing = unknown(samples), np.isnan(samples)
    for stretch, context, solver in windows(missing):
        times, window = stretch.start + np.flatnonzero(wanted[stretch]), samples[context]
        if not times.size or (kept := np.flatnonzero(~missing[context])).size < constants.FEWEST_SAMPLES:
            continue
        line = legendre.legvander(np.linspace(-1, 1, window.size), terms - 1)
        trend = line @ np.linalg.lstsq(line[kept], window[kept])[0]
        sizes = envelope((window - trend)[kept], kept, window.size)
        inside = times - context.start
        mean, variance = solver((window - trend) / sizes, line / sizes[:, None], inside)
        found.mean[times] = trend[inside] + sizes[inside] * mean
        found.variance[times] = sizes[inside] ** 2 * variance
    return found
