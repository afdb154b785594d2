"""Shrinking a model to what the samples support, or to the order that the user asked for."""

import math
from dataclasses import replace

import numpy as np

from wli.lines import constants
from wli.lines.colour import Whitener
from wli.lines.fitter import Fitter
from wli.lines.growth import colour_offer, grow, next_lines, split
from wli.lines.model import Fit
from wli.lines.record import energy
from wli.lines.refit import line_gains, refit
from wli.lines.significance import THRESHOLD, detectable, slow_lines


def _one_fewer(fitter: Fitter, fit: Fit) -> Fit:
    return fitter.rival(fit, np.delete(fit.rates, line_gains(fit).argmin(), axis=0), fit.kind)


def margin(fitter: Fitter, fit: Fit) -> float:
    """The log odds of a fit against the fit with only its stronger half of the lines.

    They are low if many lines fit by chance.
    """
    if fit.exact or not fit.order:
        return math.inf if fit.exact else 0.0
    stronger = np.argsort(-line_gains(fit))[: fit.order // 2]
    return fitter.advantage(fit, fitter.refit(fit.rates[stronger], fit.kind, 3))


def prune(fitter: Fitter, fit: Fit) -> Fit:
    """Remove the weakest lines for as long as the samples do not need them."""
    if fit.order > 2:
        # First try to remove all the weak lines at once, which is quicker.
        noise = fitter.noise or max(fit.noise, np.sqrt(fit.record.rounding / fit.record.times.size))
        if (idle := line_gains(fit) < 0.5 * detectable(fit.record, noise)).sum() > 1:
            fit = fitter.best(fit, fitter.rival(fit, fit.rates[~idle], fit.kind))
    while fit.order and fitter.advantage(smaller := _one_fewer(fitter, fit), fit) > 0:
        fit = smaller
    return fit


def _trend_as_line(fitter: Fitter, fit: Fit, terms: int = 0) -> Fit:
    record = fit.record
    turns = np.array([0.1, 0.4, 0.8] if record.is_real else [-0.6, -0.2, 0.0, 0.2, 0.6])
    slow = 2j * np.pi * record.as_rates(np.kron(np.eye(record.axes), turns).T.ravel()) / record.extent
    starts = [fitter.refit(np.concatenate([fit.rates, [rate]]), fit.but(terms=terms), 0) for rate in slow]
    rates = min(starts, key=lambda start: start.misfit).rates
    rival = fitter.rival(fit, rates, fit.but(terms=terms))
    if fitter.damped is None and not (fit.order or fit.damped) and fitter.room(terms, True):
        return fitter.best(rival, fitter.rival(fit, rates, fit.but(terms=terms, damped=True)))
    return rival


def settle_trend(fitter: Fitter, fit: Fit) -> Fit:
    """Trade slow lines for polynomial terms or the reverse, and drop the terms that are not needed."""
    record = fit.record
    if (slow := slow_lines(fit)).any() and fitter.most_terms:
        most = min(
            max(constants.USUAL_TERMS, fit.terms),
            fit.terms + 3 * int(slow.sum()) + 3,
            record.times.size // record.channels // 4 + 1,
        )
        kinds, steps = (fit.but(terms=terms) for terms in range(1, most + 1)), 2 * (fit.order < constants.MANY_LINES)
        trends = [refit(record, fit.rates[~slow], kind, steps=steps, tolerance=0.1) for kind in kinds]
        fit = fitter.best(fit, fitter.rival(fit, fit.rates[~slow], fitter.best(*trends).kind))
    for terms in (0, 1):
        if fit.terms > terms + record.is_real and fit.order < fitter.room(terms, fit.damped):
            fit = fitter.best(fit, _trend_as_line(fitter, fit, terms))
    best = fit
    # Odd and even terms are nearly independent, so a needed term may come after one that is not needed.
    while fit.terms > bool(fit.colour) and best.terms - fit.terms < 2 and fitter.advantage(best, fit) < 20:
        fit = fitter.rival(best, fit.rates, fit.but(terms=fit.terms - 1))
        best = fitter.best(best, fit)
    return best


def settle_damping(fitter: Fitter, fit: Fit) -> Fit:
    """Free or fix the dampings, unless the user has."""
    if fitter.damped is not None or (not fit.damped and (fit.exact or fit.order > fitter.room(fit.terms, True))):
        return fit
    if not fit.order:
        return fitter.refit(fit.rates, fit.but(damped=False))
    rival = fitter.rival(fit, fit.rates, fit.but(damped=not fit.damped))
    damped = fit if fit.damped else rival
    best = fitter.best(fit, rival)
    if best is damped and fit.order < fitter.room(fit.terms, False):
        # Two steady tones too close to resolve beat slowly, which looks like one line with damping.
        line = np.argmax(fit.record.by_axis(np.abs(damped.rates.real)).sum(axis=1) * damped.sizes)
        best = fitter.best(best, fitter.rival(best, split(damped, int(line), 1), fit.but(damped=False)))
    return best


def settle_colour(fitter: Fitter, fit: Fit) -> Fit:
    """Drop the weakest section of the colour if it is not needed, or add one that is."""
    unit = fit.misfit / fit.record.equations
    colours = [fit.colour[:n] + fit.colour[n + 1 :] for n in range(len(fit.colour))]
    colours = sorted(colours, key=lambda colour: energy(Whitener(fit.record, colour)(fit.deviations)))[:1]
    if not fit.exact and (offer := colour_offer(fitter, fit))[1] > unit * constants.SECTION_PRICE:
        colours.append(offer[0])
    return fitter.best(fit, *(fitter.rival(fit, fit.rates, fit.but(colour=colour)) for colour in colours))


def colour_for_lines(fitter: Fitter, fit: Fit) -> Fit | None:
    """The best model with colour in place of the weaker lines, if it comes near `fit`.

    Lines and a trend can fit coloured noise and leave a white residual. Then neither removing the lines nor adding the
    colour helps by itself, so both are tried together.
    """
    kind, best = fit.but(terms=min(fit.terms, 2)), None
    # The peaks of a colour may be stronger than the true lines, so they are ranked against the record's own slope.
    slope = fit.colour or colour_offer(fitter, fitter.empty(kind.terms))[0]
    ranked = fit.rates[np.argsort(-line_gains(replace(fit, colour=slope)))]
    for count in dict.fromkeys(fit.order >> halvings for halvings in range(1, fit.order.bit_length() + 2)):
        fewer = refit(fit.record, ranked[:count], kind, steps=0)
        colour, offer = colour_offer(fitter, fewer)
        is_wanted = offer > constants.SECTION_PRICE * fewer.misfit / fit.record.equations
        if not (is_wanted or fit.colour):
            continue
        rival = fitter.refit(fewer.rates, fewer.but(colour=colour if is_wanted else fit.colour), 4)
        rival = grow(replace(fitter, most_lines=min(fit.order, count + 2)), rival)
        if (lead := fitter.advantage(rival, best or fit)) < -constants.CONVINCING_ODDS:
            break
        best = rival if best is None or lead > 0 else best
    return best


def settle_edges(fitter: Fitter, fit: Fit) -> Fit:
    """Put a real line on frequency 0 or 1/2 if it fits as well there. Just beside those, its amplitude is ill fixed."""
    edges = np.pi * np.round(fit.rates.imag / np.pi)
    near = np.abs(fit.rates.imag - edges) * fit.record.extent < 2 + np.abs(fit.rates.real) * fit.record.extent
    for line in np.flatnonzero(fit.record.by_axis(near).all(axis=1) & fit.record.is_real):
        rates = fit.rates.copy()
        rates[line] = rates[line].real + 1j * edges[line]
        snapped = fitter.refit(rates, fit.kind)
        if fitter.advantage(snapped, fit) > -THRESHOLD:
            fit = snapped
    return fit


def tidy(fitter: Fitter, fit: Fit) -> Fit:
    """The simplest model near `fit` that the samples do not reject."""
    for _ in range(3):
        pruned = prune(fitter, fit)
        fit = settle_colour(fitter, settle_damping(fitter, settle_trend(fitter, pruned)))
        if fit is pruned:
            break
    return fit


def resize(fitter: Fitter, fit: Fit, order: int) -> Fit:
    """A model of exactly `order` lines."""
    while fit.order > order:
        fit = _one_fewer(fitter, fit)
    while fit.order < order:
        rates = np.concatenate([fit.rates, next_lines(fitter, fit, order - fit.order)[0]])
        larger = fitter.refit(rates, fit.kind)
        fit = fitter.best(larger, *(_trend_as_line(fitter, fit, terms) for terms in range(min(fit.terms, 2))))
    return fit
