"""The level of the white noise in a record: what is left at every frequency once its lines are taken out."""

import math

import numpy as np

from wli import stationary
from wli.base.arrays import Array
from wli.base.errors import InputError
from wli.lines.background import is_white
from wli.lines.fitter import Fitter
from wli.lines.layouts import record_of
from wli.lines.search import find_lines
from wli.lines.table import normalised

MOST_LINES, MOST_KEPT = 40, 10_000
STRETCH, MOST_STRETCHES = 256, 16
"""The floor is read from at most so many stretches, each with so many kept samples."""
LOW_SHARE, CEPSTRUM_NOISE = 0.2, 6.0
"""The floor is the level under which this share of the spectrum lies, once that is smoothed far more than usual."""
MOST_SHARE, MOST_SHARE_WITHOUT_LINES = 0.98, 0.5
"""η is at most this share of the record's spread, since at all of it the solution is flat.

Where no line stands out, the record may be noise or too many tones. The second share leaves most of its power to tones.
"""


def _floor(residual: Array) -> float:
    kept = np.flatnonzero(~np.isnan(residual))
    groups = np.array_split(kept, math.ceil(kept.size / STRETCH))
    stretches = (residual[group[0] : group[-1] + 1] for group in groups[:: math.ceil(len(groups) / MOST_STRETCHES)])
    processes = (
        stationary.fitted(stretch, np.ones((stretch.size, 1)), scatter=CEPSTRUM_NOISE) for stretch in stretches
    )
    return math.sqrt(
        np.median(
            [process.variance * process.power.size * np.quantile(process.power, LOW_SHARE) for process in processes]
        )
    )


def noise_floor(samples: Array, layout: str | None) -> float:
    """η. Whatever else is no line belongs to the signal, since the programme can use it to fill the holes."""
    samples, scale = normalised(samples)
    record = record_of(samples, layout)
    if record.room(0, False) < 1:
        raise InputError("Too few samples are observed to estimate the noise. Give `noise` as a number.")
    # The floor needs neighbours, so a long record gives its start, and not the scattered samples of the search.
    record = record.subset(record.times <= np.sort(record.times)[:MOST_KEPT][-1])
    fit = find_lines(Fitter(record, MOST_LINES), thorough=False)
    highest = (MOST_SHARE if fit.order else MOST_SHARE_WITHOUT_LINES) * record.spread
    if is_white(fit):
        return scale * min(fit.noise, highest)
    share = min(1.0, _floor(fit.record.on_grid(fit.deviations).ravel() / fit.scatter))
    return scale * min(share * fit.scatter, highest)
