"""The lines of a complete 2-D record, by ESPRIT."""

import numpy as np

from wli.base.arrays import Array
from wli.lines.layouts import record_of
from wli.lines.model import Kind
from wli.lines.poles import rates_of, squarest
from wli.lines.refit import refit
from wli.lines.table import Lines, normalised, tabulate
from wli.lines.uncertainty import covariance

MOST_LINES, LEAST_SHARE = 40, 0.02
"""A record that is not exact has full rank. It is given so many lines, down to this share of the strongest."""


def lines_in(signal: Array, layout: str | None, dt: float = 1.0) -> Lines:
    """What `lines_of` is to a line, for a plane or channels. A channel that is still missing counts as silent."""
    signal, scale = normalised(np.nan_to_num(signal))
    rates = rates_of(signal, squarest(signal.shape, layout), MOST_LINES, LEAST_SHARE)
    fit = refit(record_of(signal, layout), rates, Kind(damped=True), steps=0, shrink=0)
    return tabulate(fit, covariance(fit, fit.noise), dt=dt, scale=np.full(len(fit.record.rows), scale))
