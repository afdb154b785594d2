"""The lines of a complete 2-D record, by ESPRIT."""

from typing import NamedTuple

import numpy as np

from wli.base.arrays import Array, Floats
from wli.base.checks import as_count
from wli.base.errors import InputError
from wli.lines.layouts import record_of
from wli.lines.model import Fit, Kind
from wli.lines.poles import rates_of, squarest
from wli.lines.refit import refit
from wli.lines.table import Lines, frequencies, normalised, tabulate
from wli.lines.uncertainty import covariance
from wli.record.samples import as_samples

RANK_TOLERANCE = 1e-4
MOST_LINES, LEAST_SHARE = 40, 0.02
"""A record that is not exact has full rank. It is given so many lines, down to this share of the strongest."""


class PlanarLines(NamedTuple):
    """Strongest first. A real record gives each tone with its mirror image."""

    frequency: Floats
    """One row per line: cycles per sample along each axis, in [−1/2, 1/2)."""
    amplitude: Floats


def _fitted(signal: Array, layout: str | None, most: int | None, floor: float) -> Fit:
    rates = rates_of(signal, squarest(signal.shape, layout), most, floor)
    return refit(record_of(signal, layout), rates, Kind(damped=True), steps=0, shrink=0)


def lines_in(signal: Array, layout: str | None, dt: float = 1.0) -> Lines:
    """What `lines_of` is to a line, for a plane or channels. A channel that is still missing counts as silent."""
    signal, scale = normalised(np.nan_to_num(signal))
    fit = _fitted(signal, layout, MOST_LINES, LEAST_SHARE)
    return tabulate(fit, covariance(fit, fit.noise), dt=dt, scale=np.full(len(fit.record.rows), scale))


def planar_lines(signal: Array, order: int | None = None) -> PlanarLines:
    """The lines of a complete 2-D record. Without `order`, the singular values decide how many."""
    signal = as_samples(signal, dimensions=(2,))
    if np.isnan(signal).any() or min(signal.shape) < 2:
        raise InputError("Paired frequencies need a complete record, at least 2 × 2. Complete it first.")
    most, floor = (None, RANK_TOLERANCE) if order is None else (as_count(order, "The order", 0), 0.0)
    fit = _fitted(signal.astype(complex), "plane", most, floor)
    strongest = np.argsort(-fit.sizes)
    return PlanarLines(frequencies(fit.record, fit.rates)[0][strongest], fit.sizes[strongest])
