"""The regular grid on which a set of times lies, allowing for how they were rounded in print."""

from dataclasses import dataclass

import numpy as np

from wli.base.arrays import Array, Floats, Indices

JITTER = 0.02
"""A time this close to a grid point, as a share of the step, is on it."""
_ROUNDING = 0.3
"""Rounding may explain a shift of at most this share of the step."""
_COINCIDENCE = 1e-4
"""A few coarsely printed times fit many grids. A grid is believed only if the chance of that is below this."""
_SPARSEST = 16
"""If times are typically more steps apart than this, they fit the grid only by accident of their printing."""


@dataclass(frozen=True, eq=False)
class Grid:
    step: float
    positions: Floats
    """Whole numbers from 0, as floats, since a stray time may put them past any integer."""
    shift: float
    """How far the farthest time is from its grid point."""


def distinct(times: Array) -> tuple[Array, Indices, Indices]:
    """The sorted values, the first row of each, and each row's value. Most files need no sorting."""
    if (times[1:] > times[:-1]).all():
        return times, np.arange(times.size), np.arange(times.size)
    return np.unique(times, return_index=True, return_inverse=True)


def usual_step(times: Floats) -> float:
    return float(np.median(np.diff(np.unique(times))))


def printed_resolution(times: Floats) -> Floats:
    """The value of each time's last digit, whether printed to fixed decimals or to significant digits."""
    magnitude = 10 ** np.floor(np.log10(np.maximum(np.abs(times), 1e-300)))

    def is_whole(values: Floats) -> bool:
        return bool((np.abs(values - np.round(values)) <= 1e-14 * np.abs(values)).all())

    def last_digit(values: Floats) -> float:
        scales, some = 10.0 ** np.arange(16), values[:: 1 + values.size // 100]
        return next((1 / scale for scale in scales if is_whole(scale * some) and is_whole(scale * values)), 0.0)

    single = np.abs(times) * 2.0**-23 if (times.astype(np.float32) == times).all() and (times % 2**-8).any() else 0
    return np.maximum(np.maximum(last_digit(times), last_digit(times / magnitude) * magnitude), single)


def snapped(times: Floats, step: float) -> Grid:
    """The nearest points of a grid with this step, placed where most of the times are."""
    turns = (times - times[0]) / step
    turns -= np.angle(np.exp(2j * np.pi * (turns % 1)).sum()) / (2 * np.pi)
    positions = np.round(turns)
    errors = turns - positions
    return Grid(step, positions - positions[0], float(np.abs(errors - np.median(errors)).max() * step))


def of_counts(indices: Floats) -> Grid:
    """The coarsest grid that holds these whole numbers."""
    step = float(np.gcd.reduce((indices - indices[0]).astype(np.int64)))
    return Grid(step, (indices - indices[0]) / step, 0.0)


def fitted(times: Floats, resolution: Floats) -> Grid | None:
    """The grid of these sorted, distinct times, or None if they keep to none."""
    gaps = np.diff(times)
    shortest = gaps.min()
    # The shortest gaps are usually one step, rounded up or down; in a sparse record, two or three.
    for guess in (gaps[gaps <= 1.501 * shortest].mean(), shortest, shortest / 2, shortest / 3):
        grid = _refined(times - times[0], guess, resolution, float(np.abs(times).max()))
        if grid is not None:
            steps = np.diff(grid.positions)
            return grid if np.median(steps) <= _SPARSEST and not _has_strays(grid.positions) else None
    return None


def by_row_order(times: Floats, resolution: Floats) -> tuple[float, float] | None:
    """The first time and the step of an unbroken record whose times are printed so coarsely that some repeat."""
    rows, steps = np.arange(times.size), np.diff(times)
    if np.sum(steps == 0) < 3 or np.count_nonzero(steps) < 3 or (steps.min() < 0 < steps.max()):
        return None
    step = float(
        np.polyfit(rows, times - times[0], 1, w=1 / np.maximum(resolution, 1e-3 * resolution.max() + 1e-300))[0]
    )
    tick = float(resolution.max())
    whole_share = tick / (round(tick / step) or 1)
    for candidate in (whole_share, *_round_steps(step)):
        offsets = times - candidate * rows
        low, high = np.max(offsets - 0.500001 * resolution), np.min(offsets + 0.500001 * resolution)
        if low <= high:
            # Dates are cut short in print, not rounded.
            return float(times[0] if low <= times[0] <= high + resolution[0] / 2 else (low + high) / 2), candidate
    return None


def _round_steps(step: float) -> list[float]:
    """The roundest first. Instruments run at round steps or round rates."""
    return [own for n in range(12) for own in (float(f"{step:.{n}e}"), 1 / float(f"{1 / step:.{n}e}"))]


def may_be_rounded(positions: Floats) -> float | None:
    """If these positions could be an unbroken record with rounded times, that record's step, counted in grid steps."""
    if positions[-1] + 1 - len(positions) < 5:
        return None
    step = float(np.polyfit(np.arange(len(positions)), positions, 1)[0])
    return step if np.ptp(positions - step * np.arange(len(positions))) <= 1.25 else None


def _refined(times: Floats, step: float, resolution: Floats, largest: float) -> Grid | None:
    gaps = np.diff(times)
    # Short gaps sharpen the step until it can count the steps in long ones.
    reach = 1.5
    while True:
        short = gaps <= reach * step
        if (count := np.round(gaps[short] / step).sum()) > 0:
            step = gaps[short].sum() / count
        if short.all():
            break
        reach *= 2
    positions = np.concatenate([[0], np.cumsum(np.round(gaps / step))])
    if (np.diff(positions) < 1).any():
        return None
    centred = positions - positions.mean()
    step = float(centred @ times / (centred @ centred))
    errors = times - step * positions
    errors = np.abs(errors - errors.mean())
    slack = 8 * np.spacing(largest) + 1e-9 * step
    if errors.max() > JITTER * step and not _is_rounding(times, positions, step, errors, resolution):
        return None
    # Take the roundest step that fits as well.
    allowed = np.ptp(times - step * positions) * 1.1 + slack
    if errors.max() > slack:
        allowed = max(allowed, min(resolution.min(), _ROUNDING * step))
    for candidate in _round_steps(step):
        if (width := float(np.ptp(times - candidate * positions))) <= allowed:
            return Grid(candidate, positions, width / 2 if width > 2 * slack else 0.0)
    return Grid(step, positions, float(errors.max()))


def _is_rounding(times: Floats, positions: Floats, step: float, errors: Floats, resolution: Floats) -> bool:
    if (errors > np.minimum(0.65 * resolution + JITTER * step / 2, _ROUNDING * step)).any():
        return False
    unit = resolution.max()
    if min(1.3 * np.median(resolution) / step, 1) ** (len(times) - 2) > _COINCIDENCE:
        return False
    if resolution.min() < unit:
        return True
    # Rounded times drift one way from the nearest printable step. A mistimed sample goes and comes back.
    drift = np.round(np.diff(times / unit - round(step / unit) * positions))
    return bool((drift >= 0).all() or (drift <= 0).all())


def _has_strays(positions: Floats) -> bool:
    """Whether the grid is fine only for the sake of a few times that miss a coarser one."""
    steps, counts = np.unique(np.diff(positions), return_counts=True)
    usual = steps[counts.argmax()]
    if usual == 1 or 2 * counts.max() < counts.sum():
        return False
    _, alike = np.unique(positions % usual, return_counts=True)
    return bool(alike.max() >= 0.8 * len(positions))
