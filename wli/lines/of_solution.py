"""The lines of a completed record, fitted again to its kept samples. That undoes the programme's shrinkage."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from wli.base.arrays import Array
from wli.base.threads import single_threaded
from wli.lines.fitter import Fitter
from wli.lines.layouts import record_of
from wli.lines.model import Fit, Kind
from wli.lines.poles import rates_of, squarest
from wli.lines.pruning import prune, settle_damping, settle_edges
from wli.lines.table import Lines, normalised, tabulate
from wli.lines.uncertainty import covariance

MOST_RANK = 64
CLEAR_ODDS = 3
"""The log odds with which the residual overrules a stated noise."""
LARGE_OFFSET = 5
"""An offset of so many times the spread could hide the other lines, so they are also sought on top of a constant."""


class Refitted(NamedTuple):
    lines: Lines
    signal: Array


def _needed_lines(fitter: Fitter, signal: Array, layout: str | None, terms: int) -> Fit:
    """The lines of the signal that the samples need. They decay only if that fits better."""
    record, fits = fitter.record, []
    for damped in (False, True):
        most = min(fitter.room(terms, damped) * (1 + record.is_real), MOST_RANK)
        # On every n-th sample a tone has n aliases, of which this finds the lowest.
        coarse = signal[..., record.times[0] % record.stride :: record.stride]
        rates = rates_of(coarse, squarest(coarse.shape, layout), most, 1e-9) / record.stride
        fits.append(settle_damping(fitter, prune(fitter, fitter.refit(rates, Kind(terms, damped)))))
    fit, unstated = prune(fitter, fitter.best(*fits)), replace(fitter, noise=None)
    # Too low a stated noise keeps lines that only fit the true one, and then the residual speaks against them.
    fewer = prune(unstated, settle_damping(unstated, prune(unstated, fit))) if fitter.noise else fit
    is_stated_too_low = fewer is not fit and unstated.advantage(fewer, fit) > CLEAR_ODDS
    return settle_edges(fitter, fitter.polish(fewer if is_stated_too_low else fit))


def _with_offset_as_line(fit: Fit) -> Fit:
    rates = np.concatenate([fit.rates, np.zeros((fit.terms, *fit.rates.shape[1:]))])
    return replace(fit, rates=rates, coefficients=np.concatenate([fit.coefficients, fit.trend]), trend=fit.trend[:0])


@single_threaded()
def refitted_lines(signal: Array, samples: Array, noise: float, layout: str | None, dt: float = 1.0) -> Refitted:
    """No line is added, except that an offset is one at frequency 0."""
    samples, scale = normalised(samples)
    record, signal = record_of(samples, layout), signal / scale
    fitter = Fitter(record, MOST_RANK, (noise and min(max(noise / scale, 1e-15), 1e15)) or None, most_terms=0)
    fit = _needed_lines(fitter, signal, layout, 0)
    level = signal.mean(axis=-1 if layout == "channels" else None, keepdims=True)
    if np.abs(level).max() > LARGE_OFFSET * record.spread:
        on_a_level = _needed_lines(fitter, signal - level, layout, 1)
        # A strong line may also lie just beside frequency 0, as a source near an array's broadside does.
        if fitter.advantage(fit, on_a_level) < 0:
            fit = _with_offset_as_line(on_a_level)
    lines = tabulate(fit, covariance(fit, fit.noise), dt=dt, scale=np.full(len(record.rows), scale))
    return Refitted(lines, scale * fit.at(record.all_times).reshape(samples.shape))
