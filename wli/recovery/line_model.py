"""The lines that are sure enough for the table, with what is known of their quality."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from wli.base import progress
from wli.base.arrays import Floats, Mask
from wli.lines import constants
from wli.lines.aliases import Rivals, rivals
from wli.lines.background import in_ridges, is_white, local_noise, prominences
from wli.lines.fitter import Fitter
from wli.lines.model import Fit
from wli.lines.pruning import prune
from wli.lines.record import Record
from wli.lines.refit import on_all_samples
from wli.lines.sampler import can_be_sampled
from wli.lines.significance import THRESHOLD, creeping
from wli.lines.table import frequencies
from wli.lines.uncertainty import Blocks, covariance, hidden_pair_variance, variances
from wli.recovery.extrapolation import Curve, evaluate
from wli.recovery.settings import Settings


@dataclass(frozen=True, eq=False)
class LineModel:
    fitter: Fitter
    fit: Fit
    noise: float
    """η: as given, or else the whole error of a sample once every peak of the spectrum is fitted as well."""
    white: bool
    """The residual looks like white noise."""
    unit_covariance: Floats
    covariance: Floats
    curve: Curve
    listed: Mask
    """The lines that go in the table; the others are part of the trend."""
    aliases: Rivals
    """Other frequencies that fit about as well."""
    alias_variance: Floats


def _standing_out(fitter: Fitter, fit: Fit) -> Fit:
    """The fit without the lines that only describe a peak of the noise."""
    for _ in range(3):
        if (keep := (prominences(fit, tested=True) > 1) & ~in_ridges(fit)).all():
            break
        fit = prune(fitter, fitter.refit(fit.rates[keep], fit.kind))
    return fit


def _resolved(fitter: Fitter, fit: Fit) -> Fit:
    """Merge two lines that lie within each other's error bars, since one line that wavers is fitted as such a pair."""
    while fit.order > 1 and not is_white(fit):
        spread = variances(_covariance(fit, covariance(fit, 1.0), fit.noise, False), Blocks.of(fit).turn)
        turns = frequencies(fit.record, fit.rates)[0] * 2 * np.pi
        reach = np.minimum(2 * np.sqrt(spread[:, None] + spread), 2 * np.pi / fit.record.extent)
        is_close = fit.record.by_axis(np.abs(turns[:, None] - turns) < reach).all(axis=2)
        is_second = (is_close & (fit.sizes[:, None] < fit.sizes)).any(axis=1)
        merged = fitter.refit(fit.rates[~is_second], fit.kind) if is_second.any() else fit
        if merged is fit or merged.noise > constants.MERGING_LOSS * fit.noise:
            break
        fit = merged
    return fit


def _is_steady(fit: Fit) -> bool:
    """Whether the damping explains no more than the noise beside the lines would, as when their strength wavers."""
    of_growth = variances(covariance(fit, 1.0), Blocks.of(fit).growth)
    gain = np.sum(fit.rates.real**2 / of_growth)
    return bool(gain < constants.COLOURED_DAMPING**2 * np.sum((fit.noise * local_noise(fit)) ** 2))


def line_model(record: Record, fitter: Fitter, fit: Fit, settings: Settings) -> LineModel:
    """Decide which lines of the search's `fit` are listed, and give them error bars."""
    noise = fit.scatter if settings.noise is None else settings.noise
    fit = _standing_out(fitter, fit) if settings.order is None else fit
    if fit.colour and fit.colour_odds < constants.SURE_ODDS:
        # A faint colour keeps false lines out of the table, but as often as not it is chance.
        fit = fitter.polish(replace(fit, colour=()))
    white = is_white(fit)
    if not white and settings.damped is None and fit.damped and _is_steady(fit):
        fit = fitter.refit(fit.rates, fit.but(damped=False))
    fit = _resolved(fitter, fit) if settings.order is None and not fit.damped else fit
    progress.pulse()
    searched = fit
    if record.channels > 1 and fit.record.times.size < record.times.size:
        # Each channel's amplitudes rest on its own samples alone, so it needs them all.
        fit = on_all_samples(record, fit, (fit.noise / record.peak) ** 2)
    # A stated noise level sets the error bars, unless the residual contradicts it.
    is_stated = settings.noise and not fit.colour and fit.noise < constants.STATED_NOISE_SLACK * settings.noise
    unit = covariance(fit, 1.0)
    scaled = _covariance(fit, unit, noise if is_stated else fit.noise, white)
    listed = ~(creeping(fit) & (settings.order is None and settings.trend))
    # In coloured noise the trend is ill determined only because the noise can imitate it. The fill needs only their
    # sum, which is well determined.
    counted = (np.arange(unit.shape[-1]) < unit.shape[-1] - record.parts * fit.terms) | (not fit.colour)
    curve = evaluate(fit, scaled * np.outer(counted, counted), listed, white)
    aliases = _aliases(fitter, searched, scaled, white)
    if not is_stated:
        # With an estimated level the errors follow Student's law, whose 95% interval is wider.
        scaled *= (special.stdtrit(max(fit.freedom, 1), 0.975) / special.ndtri(0.975)) ** 2
    if white and can_be_sampled(fit.record) and fit.freedom > 4 and not (fit.exact or fit.damped or settings.order):
        scaled[np.diag_indices(fit.order)] += hidden_pair_variance(fit) / 2
    return LineModel(replace(fitter, record=fit.record), fit, noise, white, unit, scaled, curve, listed, *aliases)


def _covariance(fit: Fit, unit: Floats, level: float, white: bool) -> Floats:
    """If the residual is not white, each line is judged by the residual's level near it."""
    levels = np.full(unit.shape[-1], level)
    if not white:
        per_line = fit.noise * local_noise(fit)
        for block in Blocks.of(fit)[: 3 + fit.damped]:
            levels[block.T] = per_line
    return unit * levels * levels[:, None]


def _aliases(fitter: Fitter, fit: Fit, scaled: Floats, white: bool) -> tuple[Rivals, Floats]:
    """The rivals that the samples do not reject, and the variance that they add to each sample."""
    record, found, variance = fit.record, rivals(fitter, fit), np.zeros(1)
    if not found.line.size:
        return found, variance
    noise = (fit.noise * (np.ones(fit.order) if white else local_noise(fit)))[found.line]
    odds = record.parts / 2 / record.redundancy * found.loss / (noise**2 + record.rounding / record.times.size)
    outside = np.abs(found.rate - fit.rates[found.line]) ** 2 > 4 * variances(scaled, Blocks.of(fit).turn)[found.line]
    tied = (odds < THRESHOLD) & record.by_axis(outside).any(axis=1)
    found = Rivals._make(column[tied] for column in found)
    times = record.all_times[record.inside]
    nearest = np.clip(np.arange(record.size) - record.inside.start, 0, times.size - 1)
    for line, rate, coefficient, against in zip(*found[:3], odds[tied], strict=True):
        rates, coefficients = np.array([rate, fit.rates[line]]), np.array([coefficient, -fit.coefficients[line]])
        swap = replace(fit, rates=rates, coefficients=coefficients, trend=fit.trend[:0])
        change = swap.at(times)[..., nearest]
        variance = variance + np.abs(change) ** 2 / (1 + np.exp(against))
    return found, variance
