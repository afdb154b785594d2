"""The starts to try, and in what order: cheap ones first, dear ones only while the answer is in doubt."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from wli.lines.fitter import Fitter
from wli.lines.growth import grow, split_lines
from wli.lines.hopping import hop
from wli.lines.model import Fit
from wli.lines.pruning import prune, tidy
from wli.lines.refit import line_gains
from wli.lines.significance import detectable
from wli.lines.spectrum import strongest_decays
from wli.recovery.settings import Settings
from wli.recovery.starts import quick_start, start_without_trend, thorough_start

SHORT_SPAN = 160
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
    if record.span <= SHORT_SPAN:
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


def explore(fitter: Fitter, settings: Settings, thorough: bool) -> Fit:
    """The best model found. Unless `thorough`, the two-sided starts and the hopping are left out."""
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
