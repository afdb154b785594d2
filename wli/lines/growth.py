"""Growing a model. Each step adds lines, trend, damping or colour, whichever lowers the misfit most."""

import numpy as np

from wli.base import progress
from wli.base.arrays import Array, Floats
from wli.lines import constants
from wli.lines.aliases import settle_aliases
from wli.lines.background import above_background
from wli.lines.colour import Colour
from wli.lines.fitter import Fitter
from wli.lines.model import Fit
from wli.lines.record import energy
from wli.lines.significance import chance_gain, detectable
from wli.lines.spectrum import strongest_decays, strongest_peaks


def _clear_peaks(fit: Fit) -> tuple[Array, Floats]:
    """The residual's peaks that rise above both the average noise and their own neighbourhood."""
    for peaks in (strongest_decays, strongest_peaks)[not fit.damped :]:
        rates, gains = peaks(fit.record, fit.residual, 200)
        clear = gains > 0.7 * detectable(fit.record, fit.noise)
        clear[clear] = above_background(fit.record, fit.residual, rates[clear], gains[clear])
        if clear.any():
            break
    return rates[clear], gains[clear]


def next_lines(fitter: Fitter, fit: Fit, most: int = 1, choosy: bool = False) -> tuple[Array, Floats]:
    """The residual's strongest peak, with any others that are neither its sidelobes nor noise.

    If `choosy`, a large model may be offered none.
    """
    record = fit.record
    count = min(most, 4 + fit.order) if record.times.size >= constants.FEW_SAMPLES * record.channels else 1
    if choosy and fit.order >= constants.MANY_LINES and record.times.size > constants.MANY_SAMPLES * record.channels:
        rates, gains = (values[:count] for values in _clear_peaks(fit))
        share = 0.0
    else:
        rates, gains = (strongest_decays if fit.damped else strongest_peaks)(record, fit.residual, count)
        share = 0.1
    if len(rates) <= 1:
        return rates, gains
    distance = np.abs(np.angle(np.exp(1j * (rates.imag[:, None] - rates.imag))))
    is_near_another = np.tril(
        record.by_axis(distance < 6 * np.pi / record.extent - 6 * rates[0].real).all(axis=2), -1
    ).any(axis=1)
    keep = ~is_near_another & (
        gains > max((share + 2 * fitter.sidelobes[1].max(initial=0)) * gains[0], detectable(record, fit.noise))
    )
    keep[0] = True
    return rates[keep], gains[keep]


def _trend_offer(fitter: Fitter, fit: Fit, unit: float) -> tuple[int, float]:
    """The best number of trend terms to move to, and how much more misfit that removes than chance would."""
    record = fit.record
    each = record.parts * record.channels
    most = min(
        fitter.most_terms,
        fit.terms + 4,
        record.times.size // record.channels // 4 + 1,
        fit.terms + (fit.freedom - 2) // each,
    )
    if most <= fit.terms:
        return fit.terms, -np.inf
    gains = np.zeros(most)
    for residual, polynomials in zip(
        record.split(fit.residual), record.split(fit.whiten(record.polynomials(most, record.times))), strict=True
    ):
        if residual.size >= most:
            gains += np.abs(residual @ np.linalg.qr(polynomials.T)[0]) ** 2
    net = np.cumsum(gains[fit.terms :] - 2 * each * unit)
    net[(np.arange(fit.terms, most) >= constants.USUAL_TERMS) & (net < 0.5 * fit.misfit)] = -np.inf
    return fit.terms + 1 + int(net.argmax()), float(net.max())


def _damping_offer(fit: Fit, unit: float) -> float:
    """How much more misfit than chance would be removed by fitting every damping, if the lines were far apart."""
    record = fit.record
    lines, along = fit.lines(), record.coordinates(record.times)
    lines, along = lines.real if record.is_real else lines, along - along.mean(axis=1, keepdims=True)
    lines = fit.whiten(lines)
    gains = (lines @ (along * fit.residual.conj()).T).real ** 2 / (np.abs(lines) ** 2 @ along.T**2 + 1e-300)
    return float(np.sum(gains - 2 * unit))


def colour_offer(fitter: Fitter, fit: Fit) -> tuple[Colour, float]:
    """The colour with the best start for one more section, and the misfit that this removes."""
    # What lies well under a stated noise level needs no explaining.
    is_wanted = constants.STATED_NOISE_SLACK * fit.scatter > (fitter.noise or 0)
    trials = fitter.trial_sections if is_wanted and len(fit.colour) < constants.MOST_SECTIONS else []
    left, section = min(
        ((energy(whiten(fit.residual)), candidate) for candidate, whiten in trials), default=(np.inf, None)
    )
    return (fit.colour, -np.inf) if section is None else ((*fit.colour, section), fit.misfit - left)


def _enlarged(fitter: Fitter, fit: Fit, may_damp: bool) -> Fit | None:
    room = fitter.room(fit.terms, fit.damped) - fit.order
    if room <= 0:
        return None
    progress.pulse()
    unit = fit.misfit / fit.record.equations
    rates, gains = next_lines(fitter, fit, room, choosy=True)
    progress.pulse()
    line_offer = gains.max(initial=0.0) - 2 * unit * chance_gain(fit.record, 0)
    terms, trend_offer = _trend_offer(fitter, fit, unit)
    # Part of a trend always looks like one slow line, so a near tie goes to the trend.
    if trend_offer > max(0.8 * line_offer, 4 * unit):
        return fitter.refit(fit.rates, fit.but(terms=terms))
    may_damp = may_damp and not fit.damped and 0 < fit.order <= fitter.room(fit.terms, True)
    if may_damp and _damping_offer(fit, unit) > max(1.0, fit.order / 3) * max(line_offer, 4 * unit):
        damped = fitter.refit(fit.rates, fit.but(damped=True))
        if fitter.advantage(damped, fit) > 0:
            return damped
    # A few strong lines look like colour too, and are quicker to fit without it.
    if fit.colour or (fit.order >= constants.MANY_LINES and fit.record.times.size > constants.MANY_SAMPLES):
        colour, offer = colour_offer(fitter, fit)
        if offer > max(gains.sum(), 2 * unit * constants.SECTION_PRICE):
            return fitter.refit(fit.rates, fit.but(colour=colour))
    if not rates.size:
        return None
    return settle_aliases(fitter, fitter.refit(np.concatenate([fit.rates, rates]), fit.kind))


def split(fit: Fit, line: int, distance: float) -> Array:
    """The rates, with one line replaced by two at `distance` over the span to either side."""
    offset = 1j * distance / fit.record.extent
    return np.concatenate([np.delete(fit.rates, line, axis=0), [fit.rates[line] - offset, fit.rates[line] + offset]])


def split_lines(fitter: Fitter, fit: Fit) -> Fit:
    """The best model met while splitting lines in two. No periodogram peak points at so close a pair."""
    damped = bool(fitter.damped)
    best = fit = fitter.polish(fitter.refit(fit.rates, fit.but(damped=damped, colour=())))
    while 0 < fit.order < fitter.room(fit.terms, damped) and not fit.exact and fit.order < best.order + 2:
        splits = [split(fit, line, 0.5) for line in range(fit.order)]
        splits.append(np.concatenate([fit.rates, next_lines(fitter, fit)[0]]))
        trials = sorted((fitter.refit(rates, fit.kind, 2) for rates in splits), key=lambda f: f.misfit)
        fit = min((fitter.polish(trial, 60) for trial in trials[:2]), key=lambda f: f.misfit)
        best = fitter.best(best, fit)
    return best


def grow(fitter: Fitter, fit: Fit, *, patience: int = 1, may_damp: bool = False) -> Fit:
    """The best model on the way up from `fit`, giving up after `patience` steps that gain nothing.

    A short record needs patience: no line stands out while the others still count as noise.
    """
    best, idle = fit, 0
    while not fit.exact and idle < patience and (larger := _enlarged(fitter, fit, may_damp)) is not None:
        fit, idle = larger, idle + 1
        if fitter.advantage(fit, best) > 0:
            best, idle = fit, 0
    return best
