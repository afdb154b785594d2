"""Whether a larger model fits better than chance would allow.

An information criterion over-counts lines in a short record, since it ignores that each frequency was
picked from a whole band and that few values are left to estimate the noise. The test here is an exact
F or χ² tail, times the number of ways in which the extra lines could have been placed.
"""

import math

import numpy as np
from scipy import special

from wli.base.arrays import Mask
from wli.lines import constants
from wli.lines.model import Fit
from wli.lines.record import Record
from wli.lines.refit import line_gains, log_information

THRESHOLD = -math.log(constants.FALSE_ALARM)
_CERTAIN = 1e12


def beta_surprisal(ratio: float, freedom: float, extra: float) -> float:
    """−log P(`extra` idle parameters cut the misfit to `ratio` or less, leaving `freedom`)."""
    a, b = freedom / 2, extra / 2
    if (chance := special.betainc(a, b, ratio)) > 1e-200:
        return -math.log(chance)
    leading = a * math.log(ratio) + b * math.log1p(-ratio) - math.log(a) - special.betaln(a, b)
    return math.log1p(-ratio * (a + b) / (a + 1)) - leading


def gamma_surprisal(drop: float, extra: float) -> float:
    """−log P(χ² with `extra` degrees of freedom exceeds `drop`)."""
    a, x = extra / 2, drop / 2
    if (chance := special.gammaincc(a, x)) > 1e-200:
        return -math.log(chance)
    return x - (a - 1) * math.log(x) + math.lgamma(a)


def placements(record: Record) -> float:
    """The logarithm of the number of independent places for one line."""
    return math.log(max(2.0, record.span * record.parts / 2))


def chance_gain(record: Record, odds: float) -> float:
    """The highest peak of white noise, summed over the channels and in units of its variance, at these log odds."""
    chance = math.exp(-placements(record) - odds)
    return record.redundancy * float(special.gammainccinv(record.channels / record.redundancy, chance))


def detectable(record: Record, noise: float) -> float:
    """Roughly the misfit that one line must remove to be admitted, in white noise of that level."""
    return 2 / record.parts * noise**2 * chance_gain(record, THRESHOLD + 1)


def is_distinct(fit: Fit, times: float = constants.DISTINCT) -> bool:
    """Whether even the weakest line is far above the noise. In a measured record they tail off into it."""
    return not fit.order or bool(line_gains(fit).min() > times * detectable(fit.record, fit.noise))


def slow_lines(fit: Fit) -> Mask:
    """Lines that neither turn once nor die out within the record, and so might be a trend."""
    record, turn = fit.record, np.angle(np.exp(1j * fit.rates.imag))
    # A real exponential is a common baseline; a complex one is a resonance.
    decay = fit.rates.real * (1 if record.is_real else 4)
    return record.by_axis(np.hypot(decay, turn) * record.extent).max(axis=1) < 2 * np.pi


def creeping(fit: Fit) -> Mask:
    """Real lines that make under half a cycle, which is how a trend that is no polynomial gets fitted."""
    record = fit.record
    is_brief = record.by_axis(np.cos(fit.rates.imag) > np.cos(np.pi / record.extent)).all(axis=1)
    return slow_lines(fit) & is_brief & record.is_real


def _surprisal_in_one_channel(first: Fit, second: Fit) -> float:
    """The evidence for a line in the channel that shows it best. In the sum over many channels it could be lost."""
    record, lines = first.record, first.order - second.order
    freedom = record.parts * record.counts - record.rows[0].unknowns(first.order, first.terms, first.damped)
    ratios = np.clip((first.misfits + record.rounding) / (second.misfits + record.rounding), 1e-300, 1 - 1e-9)
    row = int(np.argmin(np.where(freedom >= constants.FEWEST_FOR_OWN_LINE, freedom * np.log(ratios), 1)))
    if freedom[row] < constants.FEWEST_FOR_OWN_LINE:
        return -math.inf
    return beta_surprisal(ratios[row], freedom[row], (3 + first.damped) * lines) - math.log(3 * record.channels)


def advantage(first: Fit, second: Fit, noise: float | None = None) -> float:
    """The log odds by which `first` is to be preferred; `noise` is η if it is known."""
    if first.exact != second.exact:
        return _CERTAIN if first.exact else -_CERTAIN
    extra, record = first.unknowns - second.unknowns, first.record
    if extra < 0:
        return -advantage(second, first, noise)
    larger, smaller = first.cost, second.cost
    if first.freedom < 1:
        return -_CERTAIN
    freedom, repeats = first.freedom / record.redundancy, record.redundancy
    if first.colour != second.colour:
        # Lines and a trend that fit part of the coloured noise leave a whiter residual, and then seem better determined
        # than they are. The restricted likelihood penalises that.
        charge = log_information(first, first.colour) - log_information(first, second.colour)
        larger *= math.exp(np.clip(2 * charge / first.freedom, -100, 100))
    if extra == 0:
        return freedom / 2 * math.log(smaller / larger)
    if larger >= smaller:
        surprisal = freedom / 2 * math.log(smaller / larger)
    elif noise and not (first.colour or second.colour) and first.noise < constants.STATED_NOISE_SLACK * noise:
        # A stated level that the fit does not reach would admit any number of lines.
        surprisal = gamma_surprisal(record.parts * (smaller - larger) / noise**2 / repeats, extra / repeats)
    else:
        surprisal = beta_surprisal(larger / smaller, freedom, extra / repeats)
    lines = max(0, first.order - second.order)
    if record.channels > 1 and lines and first.kind[:2] == second.kind[:2] and len(first.colour) == len(second.colour):
        surprisal = max(surprisal, _surprisal_in_one_channel(first, second))
    ways = lines * placements(record) - math.lgamma(lines + 1)
    kinds = (first.order and not second.order) + (first.terms and not second.terms) + (first.damped > second.damped)
    return surprisal - ways - THRESHOLD - constants.CHANGE_OF_KIND * kinds
