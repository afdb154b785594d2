"""How fast a line can be sought at times that lie on no grid."""

import numpy as np

from wli.base.arrays import Floats
from wli.lines import constants
from wli.lines.record import Record
from wli.lines.spectrum import sidelobes
from wli.record.grid import usual_step


def _repeats(times: Floats, finest: float) -> tuple[float, float]:
    """The period of a strict clock, and that of a looser rhythm, with which the times repeat.

    Each is at least `finest`, or is 0 if there is none.
    """
    usual, probe = usual_step(times), Record.of(np.ones(times.size)).timed((times - times[0]) / finest)
    distances, correlations = sidelobes(probe, 32)
    periods = 2 * np.pi * finest / np.abs(distances)
    # Slower repeats come of bursts of samples, within which faster lines still show.
    correlations[periods > 1.5 * usual] = 0
    is_clock = correlations > np.where(1.5 * periods > usual, *constants.REGULAR_CORRELATIONS)
    return float(periods[is_clock].max(initial=0)), float(periods[correlations > 0.25].max(initial=0))


def search_step(times: Floats) -> float:
    """The time step whose Nyquist frequency ends the search. It is as short as the times' aliases allow, to a limit."""
    least = (times[-1] - times[0]) / constants.LONGEST_CLOCK
    step = max(float(np.quantile(np.diff(np.unique(times)), 0.25)) / constants.BEYOND_NYQUIST, least)
    clock, rhythm = _repeats(times, step)
    if clock:
        return clock
    # A rhythm such as that of nights folds faster lines into the range, so they must be sought as well.
    if step > 16 * least:
        clock, rhythm = _repeats(times, 16 * least)
    return float(max(min(step, rhythm / constants.BEYOND_RHYTHM or step), clock, least))
