"""Greedy pursuit, the baseline: add the strongest periodogram peak, then refit all lines."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from wli.base.arrays import Array
from wli.base.checks import as_choice, as_count, as_number
from wli.base.threads import single_threaded
from wli.lines.layouts import LAYOUTS
from wli.lines.model import Fit, Kind
from wli.lines.record import Record
from wli.lines.refit import refit
from wli.lines.spectrum import strongest_peaks
from wli.lines.table import Lines, normalised, tabulate
from wli.lines.uncertainty import covariance
from wli.record.timing import as_even


@dataclass(frozen=True, eq=False)
class Pursuit:
    signal: Array
    """The sum of the lines at every sample."""
    lines: Lines
    """In cycles per sample."""


def pursued(record: Record, most: int, damped: bool, noise: float) -> Fit:
    most, enough = min(most, record.room(0, damped, spare=0)), max(record.times.size * noise**2, record.rounding)
    fit = refit(record, record.no_rates, Kind(damped=damped))
    while fit.order < most and fit.misfit > enough:
        peak, _ = strongest_peaks(record, fit.residual)
        fit = refit(record, np.concatenate([fit.rates, peak]), fit.kind, tolerance=1e-2)
    return fit


@single_threaded()
def greedy_pursuit(
    samples: Any, *, max_lines: int, damped: bool = False, noise: float = 0.0, layout: str | None = None
) -> Pursuit:
    """Fit lines one at a time to a record with NaN at the missing samples.

    Parameters
    ----------
    max_lines
        Stop at this many lines, or where the unknowns would outnumber the observed values.
    damped
        Fit a decay rate for each line.
    noise
        Stop once the root-mean-square residual is no larger.
    layout
        For a 2-D record, "channels" or "plane", as in `wli.recover`.

    Returns
    -------
    Pursuit
        The `signal` at every sample, and its `lines`.

    References
    ----------
    docs/results.md compares it with the paper's methods.

    Examples
    --------
    >>> samples = np.exp(2j * np.pi * 0.2 * np.arange(30))
    >>> samples[5:12] = np.nan
    >>> wli.lines.greedy_pursuit(samples, max_lines=1).lines.frequency.round(3)
    array([0.2])
    """
    kind = Record if layout is None else LAYOUTS[as_choice(layout, "The layout", LAYOUTS)]
    samples, scale = normalised(as_even(samples, (1 if layout is None else 2,), stacklevel=4))
    record = kind.of(samples)
    most, noise = as_count(max_lines, "max_lines", 0), as_number(noise, "The noise level", 0)
    fit = pursued(record, most, damped, noise / scale)
    lines = tabulate(fit, covariance(fit, fit.noise), scale=np.full(len(record.rows), scale))
    return Pursuit(scale * fit.at(record.all_times).reshape(samples.shape), lines)
