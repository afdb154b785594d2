"""The order in which starts are tried: cheap ones first, and costly ones only while the answer is in doubt."""

from dataclasses import replace

import numpy as np

from wli.lines import constants
from wli.lines.background import is_white
from wli.lines.fitter import Fitter
from wli.lines.growth import grow, split_lines
from wli.lines.model import Fit, Kind
from wli.lines.pruning import colour_for_lines, margin, prune, tidy
from wli.lines.record import energy
from wli.lines.sampler import can_be_sampled
from wli.lines.significance import detectable, is_distinct
from wli.lines.spectrum import strongest_decays, strongest_peaks
from wli.lines.starts import completed_start, exact_start, sampled_start, trendless_start


def _spare(fit: Fit) -> float:
    """The spare values for each unknown. More channels add amplitudes, but do not make the search harder."""
    return fit.freedom / max(fit.record.rows[0].unknowns(fit.order, fit.terms, fit.damped), 1)


def _is_plain(fit: Fit) -> bool:
    """Whether the fit is a few distinct lines in white noise, on which no other start improves."""
    return bool(fit.order) and _spare(fit) > 2 and not fit.damped and is_distinct(fit) and is_white(fit)


def _finished(fitter: Fitter, start: Fit, patience: int = 1, may_damp: bool = False) -> Fit:
    """Grow and tidy until neither changes the model."""
    fit = tidy(fitter, grow(fitter, start, patience=patience, may_damp=may_damp))
    for _ in range(2):
        if (larger := grow(fitter, fit)) is fit or (larger := fitter.best(fit, tidy(fitter, larger))) is fit:
            break
        fit = larger
    return fit


def _with_colour(fitter: Fitter, fit: Fit) -> Fit:
    start = None if fit.exact or not (fit.order or fit.terms > 2) else colour_for_lines(fitter, fit)
    return fit if start is None else fitter.best(fit, _finished(fitter, start, 1, fitter.damped is None))


def _trend_terms(fitter: Fitter, fit: Fit) -> int:
    """The trend to take out before another start: that of `fit`, if it outweighs the rest."""
    return fit.terms if fitter.empty(fit.terms).misfit < 0.5 * fitter.empty().misfit else 0


def _with_early_decays(fitter: Fitter, fit: Fit) -> Fit:
    """Try adding lines that die away early, which the plain periodogram does not show."""
    if fitter.damped is not None or fit.damped or fit.exact or fit.order >= fitter.room(fit.terms, True):
        return fit
    rates, gains = strongest_decays(fit.record, fit.residual)
    if gains[0] < detectable(fit.record, fit.noise):
        return fit
    return fitter.best(fit, _finished(fitter, fitter.refit(np.concatenate([fit.rates, rates]), fit.but(damped=True))))


def _with_lone_lines(fitter: Fitter, fit: Fit) -> Fit:
    """Try adding lines that stand out in one channel, though not in the sum of all."""
    while fit.record.channels > 1 and not fit.exact and fit.order < fitter.room(fit.terms, fit.damped):
        rows = [row for row in fit.rows if row.freedom >= constants.FEWEST_FOR_OWN_LINE and row.misfit]
        peaks = [strongest_peaks(row.record, row.residual) for row in rows]
        heights = [gain[0] / detectable(row.record, row.noise) for row, (_, gain) in zip(rows, peaks, strict=True)]
        if max(heights, default=0) < 1:
            break
        larger = fitter.refit(np.append(fit.rates, peaks[np.argmax(heights)][0]), fit.kind)
        if fitter.advantage(larger, fit) <= 0:
            break
        fit = larger
    return fit


def _with_lines_for_trend(fitter: Fitter, fit: Fit) -> Fit:
    """Try several lines near frequency 0 in place of a curved trend. Complex decays often have such lines."""
    if fit.record.is_real or fit.record.axes > 1 or fit.record.clock is not None or fit.terms < 3 or fit.conclusive:
        return fit
    trendless = replace(fitter, most_terms=0, most_lines=min(fitter.most_lines, fit.order + fit.terms))
    rival = prune(trendless, grow(trendless, trendless_start(trendless, fit)))
    return (
        rival if fit.damped and fit.record.dies_away and rival.scatter < 1.2 * fit.scatter else fitter.best(fit, rival)
    )


def _with_slow_lines(fitter: Fitter, fit: Fit) -> Fit:
    """Try lines in place of a curved trend or a colour, either of which can follow a line of a few cycles or none."""
    if fit.conclusive or not (fit.terms > 3 or fit.colour):
        return fit
    for terms in (1, 2) if fitter.most_terms else (0,):
        plain = replace(fitter, most_terms=terms, most_lines=min(fitter.most_lines, fit.order + 3))
        start = grow(plain, plain.refit(fit.rates, fit.but(terms=terms, colour=()), 0))
        if start.order > fit.order and start.scatter < 1.5 * fit.scatter:
            return fitter.best(fit, _finished(fitter, start))
    return fit


def _pursued_further(fitter: Fitter, fit: Fit) -> Fit:
    """Go on adding lines. With many lines on few samples, none stands out until most of the others are fitted."""
    deep = replace(fitter, most_lines=min(fitter.most_lines, 3 * fitter.record.room(0, False, spare=0) // 5))
    start = fitter.refit(fit.rates, fit.but(damped=bool(fitter.damped), colour=()))
    larger = grow(deep, start, patience=deep.most_lines)
    return fit if larger is start else fitter.best(fit, _finished(fitter, larger))


def _from_completion(fitter: Fitter, fit: Fit) -> Fit:
    terms = _trend_terms(fitter, fit)
    order = min(fit.order + 4, fitter.room(terms, fit.damped))
    start = completed_start(fitter, order, Kind(terms, fit.damped), min(fit.noise, 0.02 * fit.record.peak))
    start = fitter.refit(start.rates, start.but(colour=fit.colour)) if fit.colour and not start.exact else start
    return fitter.best(fit, _finished(fitter, start))


def _leaves_much(fitter: Fitter, fit: Fit) -> bool:
    """Whether what the lines leave is strong enough to be many further lines."""
    return energy(fit.deviations) > 0.1 * fitter.empty(fit.terms).misfit


def _is_in_doubt(fitter: Fitter, fit: Fit) -> bool:
    """Whether a costlier start may do better, because the lines may be chance or the colour may be lines."""
    return (bool(fit.colour) and _leaves_much(fitter, fit)) or margin(fitter, fit) < constants.CONVINCING_ODDS


def _at_any_cost(fitter: Fitter, fit: Fit) -> Fit:
    """Try the two costliest starts: a two-sided completion for decays, and then the sampler for steady lines."""
    terms, record = _trend_terms(fitter, fit), fitter.record
    if record.span * record.channels <= (constants.SHORT_SPAN if record.is_single else constants.SHORT_PLANE):
        kind = Kind(terms, fitter.damped is not False)
        fit = fitter.best(fit, _finished(fitter, completed_start(fitter, fitter.room(terms, kind.damped), kind)))
    in_doubt = record.times.size < record.span and _is_in_doubt(fitter, fit)
    if in_doubt and can_be_sampled(record) and not fitter.damped and (room := fitter.room(terms, False)) >= 2:
        fit = fitter.best(fit, _finished(fitter, sampled_start(fitter, terms, min(room, constants.MOST_SLOTS))))
    return fit


def explore(fitter: Fitter, start: Fit, thorough: bool) -> Fit:
    """The best model found. Unless `thorough`, the two-sided start and the sampler are left out."""
    record, few = fitter.record, fitter.record.equations <= constants.SMALL_EQUATIONS
    kept = record.times.size / record.channels
    fit = _with_colour(fitter, _finished(fitter, start, 2, fitter.damped is None))
    fit = _with_slow_lines(fitter, fit)
    fit = _with_lines_for_trend(fitter, _with_early_decays(fitter, _with_lone_lines(fitter, fit)))
    is_nearly_exact = not fit.conclusive and fit.order > 2 and fit.noise < 1e-5 * record.spread
    if (
        is_nearly_exact
        and record.is_single
        and (fewest := exact_start(fitter, fit)).conclusive
        and fewest.order <= fit.order
    ):
        return fewest
    if fit.exact or record.times.size < 4 or _is_plain(fit):
        return fit
    # Many lines that are not yet fitted may pass for a faint colour, but not for a strong one.
    pursued, may_have_more_lines = fit, fit.colour_odds < constants.MIMICKED_COLOUR_ODDS
    if kept <= constants.MANY_SAMPLES and may_have_more_lines and _leaves_much(fitter, fit):
        fit = _pursued_further(fitter, fit)
    # Where pursuit has fitted many lines or a strong colour with ease, a second start only reshuffles the weakest.
    is_settled = (fit.order > constants.MANY_LINES or not may_have_more_lines) and _spare(fit) > 1 and not few
    longest = (constants.COMPLETED_SPAN, constants.COMPLETED_PLANE)[record.axes - 1] * (record.clock is None)
    if record.span <= longest and not (fit.exact or is_settled):
        fit = _from_completion(fitter, fit)
    if few and thorough and may_have_more_lines and longest and _is_in_doubt(fitter, fit):
        fit = _at_any_cost(fitter, fit)
    if few and not fit.exact and fit.freedom < 2 * fit.unknowns and fit.misfit < 1e-3 * fitter.empty(fit.terms).misfit:
        fit = fitter.best(fit, tidy(fitter, split_lines(fitter, fit)))
    return fit if fit is pursued else _with_lines_for_trend(fitter, _with_slow_lines(fitter, _with_colour(fitter, fit)))
