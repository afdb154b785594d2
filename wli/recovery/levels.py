"""The search for the lines, with each channel divided by its noise level so that it gets the right weight."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy import special

from wli.base.arrays import Array, Floats
from wli.lines import constants
from wli.lines.model import Fit
from wli.lines.record import Record
from wli.lines.search import find_lines, first_lines
from wli.recovery.settings import Settings


def _pooled(squares: Floats, freedom: Array) -> Floats:
    """Each channel's noise level. Channels whose levels may be equal share one, which is better determined."""
    known, levels = freedom >= constants.FEWEST_FOR_LEVEL, np.full(squares.size, np.nan)
    if not known.any():
        return levels
    squares, freedom = squares[known], freedom[known]
    usual = np.median(squares / special.chdtri(freedom, 0.5))
    chance = special.chdtr(freedom, squares / (usual + 1e-300))
    alike = np.minimum(chance, 1 - chance) > constants.FALSE_ALARM / 2 / squares.size
    levels[known] = np.sqrt(np.where(alike, squares[alike].sum() / max(freedom[alike].sum(), 1), squares / freedom))
    return levels


def _noise_levels(fit: Fit, divisors: Floats, spreads: Floats) -> Floats:
    """Each channel's noise level, in the unit of the samples.

    A channel with too few samples to tell is taken to be all noise, unless most channels are like that.
    """
    record = fit.record
    squares = fit.misfits * record.parts
    freedom = record.parts * (record.counts - fit.terms) - (2 + (1 + fit.damped) / record.channels) * fit.order
    levels = _pooled(squares * divisors**2, freedom)
    known = ~np.isnan(levels)
    return np.where(known, levels, spreads) if known.mean() > 0.5 else divisors


def _redundancy(fit: Fit) -> float:
    """How many channels repeat one draw of the noise, by the residuals' correlations net of chance (Satterthwaite)."""
    record, some = fit.record, slice(None, None, 1 + fit.record.channels // 65)
    rows = record.on_grid(fit.residual, 0)[some]
    rows /= np.linalg.norm(rows, axis=1, keepdims=True) + 1e-100
    squares = np.abs(rows) ** 2
    excess = (np.abs(rows @ rows.conj().T) ** 2 - squares @ squares.T)[np.triu_indices(len(rows), 1)]
    return float(
        np.clip(1 + (record.channels - 1) * (excess.mean() - 2 * excess.std() / excess.size**0.5), 1, record.channels)
    )


def _divided(record: Record, levels: Floats, spreads: Floats) -> tuple[Record, Floats]:
    """Divide each channel by its level.

    One far cleaner than the noisiest gets a trace of noise, to bound its weight.
    """
    least = constants.CLEANEST * np.max(levels / spreads) * spreads
    divisors, trace = (
        np.maximum(levels, least),
        record.per_sample(np.where(levels < 3 * least, least / np.maximum(levels, least), 0)[None])[0],
    )
    draws = np.random.default_rng(0).standard_normal(record.equations).view(record.values.dtype) / record.parts**0.5
    # The channels stay of order 1 together, as the search expects.
    divisors, unit = divisors / np.median(divisors / spreads), np.median(divisors / spreads)
    return replace(record, values=record.values / record.per_sample(divisors[None])[0] + unit * trace * draws), divisors


def weighed_lines(
    samples: Array,
    record_of: Callable[[Array], Record],
    settings: Settings,
    *,
    thorough: bool = True,
) -> tuple[Record, Fit, Array]:
    """The record with each channel divided by its level, its lines, and the divisors."""
    whole = record_of(samples)
    if whole.channels == 1 or settings.noise:
        return (
            whole,
            find_lines(settings.fitter(whole), settings.order, thorough=thorough),
            whole.stacked(np.ones(whole.channels)),
        )
    spreads = np.array([row.spread for row in whole.rows])
    freedom = whole.parts * (whole.counts - 1.0)
    levels = np.fmax(_pooled(spreads**2 * freedom, freedom), np.where(freedom < constants.FEWEST_FOR_LEVEL, spreads, 0))
    record, divisors = _divided(whole, levels, spreads)
    # Wrong levels would fill the table with false lines, so more are allowed only once the levels have settled.
    fit, most, rounds = None, constants.FIRST_LINES, 0
    while True:
        is_staged, rounds = most < constants.MOST_LINES, rounds + 1
        fit = (
            first_lines(settings.fitter(record), most, fit)
            if is_staged
            else find_lines(settings.fitter(record), settings.order, thorough=thorough, start=fit)
        )
        levelled, new = (
            (record, divisors) if fit.exact else _divided(whole, _noise_levels(fit, divisors, spreads), spreads)
        )
        redundancy = 1.0 if fit.exact else _redundancy(fit)
        change = max(np.ptp(np.log(new / divisors)), abs(np.log(redundancy / record.redundancy)))
        if change < constants.SETTLED_LEVELS or rounds == constants.LEVELLING_ROUNDS:
            if not is_staged:
                return record, fit, divisors
            most, rounds = 4 * most if fit.order == most else constants.MOST_LINES, 0
        record, divisors = replace(levelled, redundancy=redundancy), new
