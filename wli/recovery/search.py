"""The search for the lines: cheap starts first, and dearer ones only while the answer is in doubt."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from wli.lines.fitter import Fitter
from wli.lines.growth import grow, split_lines
from wli.lines.hopping import hop
from wli.lines.model import Fit
from wli.lines.pruning import prune, resize, settle_damping, settle_edges, tidy
from wli.lines.record import Record
from wli.lines.refit import line_gains
from wli.lines.significance import detectable, slow_lines
from wli.lines.spectrum import strongest_decays, strongest_peaks
from wli.recovery.settings import Settings
from wli.recovery.starts import quick_start, start_without_trend, thorough_start

MOST_LINES = 100
"""Unless the user asks for more."""
_SEARCH_SAMPLES = 10_000
_FIT_ENTRIES = 3_000_000
"""Lines × samples in the last refit, which bounds its memory."""
_SHORT_SPAN = 160
_FEW_EQUATIONS = 240
_CONVINCING = 15.0
_HOPS = 75


def margin(fitter: Fitter, fit: Fit) -> float:
    """The log odds of a fit against its own stronger half. A chance fit of many lines has none."""
    if fit.exact or not fit.order:
        return math.inf if fit.exact else 0.0
    stronger = np.argsort(-line_gains(fit))[: fit.order // 2]
    return fitter.advantage(fit, fitter.refit(fit.rates[stronger], fit.terms, fit.damped, 3))


def is_distinct(fit: Fit) -> bool:
    """Whether even the weakest line is far above the noise. In a measured record they tail off into it."""
    return not fit.order or bool(line_gains(fit).min() > 4 * detectable(fit.record, fit.noise))


def _finished(fitter: Fitter, start: Fit, patience: int = 1, may_damp: bool = False) -> Fit:
    """Grow and tidy until neither changes the model."""
    fit = tidy(fitter, grow(fitter, start, patience=patience, may_damp=may_damp))
    for _ in range(2):
        if (larger := grow(fitter, fit)) is fit or (larger := fitter.best(fit, tidy(fitter, larger))) is fit:
            break
        fit = larger
    return fit


def _trend_terms(fitter: Fitter, fit: Fit) -> int:
    """The trend to take out before another start: that of `fit`, if it outweighs the rest."""
    return fit.terms if fitter.empty(fit.terms).misfit < 0.5 * fitter.empty().misfit else 0


def _dear_candidates(fitter: Fitter, settings: Settings, terms: int) -> Iterator[Fit]:
    record, damped = fitter.record, bool(fitter.damped)
    if record.span <= _SHORT_SPAN:
        if fitter.damped is not True and settings.lifting in (None, "double-hankel"):
            yield thorough_start(fitter, "double-hankel", terms, False)
        if settings.lifting != "double-hankel":
            yield thorough_start(fitter, "hankel", terms, fitter.damped is not False)
    if fitter.damped is None:
        yield grow(fitter, fitter.refit(np.empty(0, complex), terms, True), patience=4)
    if (room := fitter.room(terms, damped)) < 2:
        return
    rng = np.random.default_rng(0)
    # Spare lines open paths between optima, but too many fit anything: no one order suits all records.
    for spare in (2, 1, 2, 1, 0) if settings.order is None else (0, 0, 0, 0):
        order = max(2, min(room - spare, 32))
        yield hop(fitter, fitter.empty(terms), order, min(_HOPS, order**2) * 80 // max(80, record.equations), rng)


def _with_early_decays(fitter: Fitter, fit: Fit) -> Fit:
    """A line that dies early hides from the plain periodogram."""
    if fitter.damped is not None or fit.damped or fit.exact or fit.order >= fitter.room(fit.terms, True):
        return fit
    rates, gains = strongest_decays(fit.record, fit.residual)
    if gains[0] < detectable(fit.record, fit.noise):
        return fit
    return fitter.best(fit, _finished(fitter, fitter.refit(np.append(fit.rates, rates), fit.terms, True)))


def _with_decays_for_trend(fitter: Fitter, fit: Fit) -> Fit:
    """Among complex decays, what pursuit took for a curved trend may be broad lines near frequency 0."""
    if fit.record.is_real or not fit.damped or fit.terms < 3 or fit.exact or not fit.record.dies_away:
        return fit
    trendless = replace(fitter, most_terms=0, most_lines=min(fitter.most_lines, fit.order + fit.terms))
    rival = prune(trendless, grow(trendless, start_without_trend(trendless, fit, trendless.room(0, True))))
    return rival if rival.noise < 1.2 * fit.noise else fit


def _pursued_further(fitter: Fitter, fit: Fit) -> Fit:
    """With many lines on few samples, none stands out until most of the others are fitted."""
    deep = replace(fitter, most_lines=min(fitter.most_lines, fit.record.equations // 5))
    start = fitter.refit(fit.rates, fit.terms, bool(fitter.damped))
    larger = grow(deep, start, patience=deep.most_lines)
    return fit if larger is start else fitter.best(fit, _finished(fitter, larger))


def _from_completion(fitter: Fitter, fit: Fit) -> Fit:
    terms = _trend_terms(fitter, fit)
    order = min(fit.order + 4, fitter.room(terms, fit.damped))
    start = quick_start(fitter, order, terms, fit.damped, min(fit.noise, 0.02 * fit.record.peak))
    return fitter.best(fit, _finished(fitter, start))


def _at_any_cost(fitter: Fitter, fit: Fit, settings: Settings) -> Fit:
    for tried, candidate in enumerate(_dear_candidates(fitter, settings, _trend_terms(fitter, fit))):
        fit = fitter.best(fit, _finished(fitter, candidate))
        # A few noisy lines that no completion improves on will not be improved by hopping either.
        settled = tried >= 2 and fit.order > 1 and fit.freedom > 2 * fit.unknowns
        settled = settled and fit.misfit < 0.2 * fitter.empty(fit.terms).misfit
        if margin(fitter, fit) >= (3 if settled else _CONVINCING):
            break
    return fit


def _explore(fitter: Fitter, settings: Settings, thorough: bool) -> Fit:
    record = fitter.record
    few = record.equations <= _FEW_EQUATIONS
    free = fitter.damped is None
    start = fitter.refit(np.empty(0, complex), 0, record.dies_away and not few if free else bool(fitter.damped))
    fit = _with_early_decays(fitter, _finished(fitter, start, 3 if few else 2, free))
    fit = _with_decays_for_trend(fitter, fit)
    if fit.exact or record.times.size < 4 or (fit.freedom > 8 * fit.unknowns + 100 and fit.order and is_distinct(fit)):
        return fit
    if record.equations > 100 and record.times.size <= 400 and fit.misfit > 0.1 * fitter.empty(fit.terms).misfit:
        fit = _pursued_further(fitter, fit)
    # Where pursuit has fitted many lines with ease, a second start only reshuffles the weakest.
    crowded = fit.order > 12 and fit.freedom > fit.unknowns and not few
    if record.span <= 2048 and not (fit.exact or crowded):
        fit = _from_completion(fitter, fit)
    if few and thorough and margin(fitter, fit) < _CONVINCING:
        fit = _at_any_cost(fitter, fit, settings)
    if few and not fit.exact and fit.freedom < 2 * fit.unknowns and fit.misfit < 1e-3 * fitter.empty(fit.terms).misfit:
        fit = fitter.best(fit, tidy(fitter, split_lines(fitter, fit)))
    return fit


def _by_esprit_alone(fitter: Fitter, order: int) -> Fit | None:
    """A complete record of known order needs no search, unless a trend or noise has taken a line's place."""
    record = fitter.record
    fit = quick_start(fitter, order, 0, fitter.damped is not False, 0.0)
    if fit.order != order or slow_lines(fit).any():
        return None
    if strongest_peaks(record, fit.residual)[1][0] > 2 * line_gains(fit).min():
        return None
    if record.is_real:
        fit = fitter.best(fit, fitter.rival(fit, fit.rates, 1, fit.damped))
    return settle_edges(fitter, settle_damping(replace(fitter, most_lines=order), fit))


def _thinned(record: Record, count: int) -> Record:
    """At most `count` samples: the first ones, where a decay lives, and a random draw of the rest."""
    if record.times.size <= count:
        return record
    priority = np.random.default_rng(0).random(record.times.size)
    priority[: count // 8] = priority[-1] = -1
    return record.subset(np.sort(np.argpartition(priority, count)[:count]))


def fitter_for(record: Record, settings: Settings, pulse: Callable[[], None]) -> Fitter:
    # Two lines beyond a fixed order give room to shed a poor one, or to stand in for a trend.
    most = MOST_LINES if settings.order is None else settings.order + 2
    return Fitter(record, most, settings.noise, settings.damped, pulse)


def find_lines(record: Record, settings: Settings, pulse: Callable[[], None], *, thorough: bool = True) -> Fit:
    """The best model of the record. A long one is fitted on a subset, which is then `fit.record`."""
    if (stride := record.stride) > 1:
        # Searching the coarse grid picks, of each set of aliases, the lowest frequency.
        coarse = replace(record, times=record.times // stride, span=(record.span - 1) // stride + 1)
        fit = find_lines(coarse, settings, pulse, thorough=thorough)
        rates = (fit.rates.real + 1j * np.angle(np.exp(1j * fit.rates.imag))) / stride
        return replace(fit, record=replace(fit.record, times=fit.record.times * stride, span=record.span), rates=rates)
    fitter = fitter_for(_thinned(record, _SEARCH_SAMPLES), settings, pulse)
    direct = settings.order and fitter.record.times.size == record.span > _SHORT_SPAN
    if direct and (plain := _by_esprit_alone(fitter, settings.order or 0)):
        return fitter.polish(plain, 3)
    fit = _explore(fitter, settings, thorough)
    if fitter.record is not record:
        # More samples bring out weaker lines. Where lines already tail off, they only lengthen the tail.
        most = min(fitter.most_lines, fit.order + (8 if fit.order < 20 or is_distinct(fit) else 0))
        larger = _thinned(record, _FIT_ENTRIES // max(most + fit.terms, settings.order or 0, 4))
        fitter = replace(fitter, record=larger, most_lines=most)
        fit = grow(fitter, fitter.refit(fit.rates, fit.terms, fit.damped, 4))
    if settings.order is not None:
        fit = resize(fitter, fit, settings.order)
    return settle_edges(fitter, fitter.polish(fit, 30 if fit.order * fit.record.times.size < 10_000 else 8))
