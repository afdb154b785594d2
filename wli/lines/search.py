"""The search for the lines of any record: regular, complete, or too long to search whole."""

from dataclasses import replace

import numpy as np

from wli.lines import constants
from wli.lines.background import is_white
from wli.lines.exploration import explore
from wli.lines.fitter import Fitter
from wli.lines.growth import grow
from wli.lines.model import Fit, Kind
from wli.lines.pruning import prune, resize, settle_damping, settle_edges
from wli.lines.record import Record
from wli.lines.refit import line_gains
from wli.lines.significance import is_distinct, slow_lines
from wli.lines.spectrum import strongest_peaks
from wli.lines.starts import completed_start


def _by_esprit_alone(fitter: Fitter, order: int) -> Fit | None:
    """A complete record of known order needs no search, unless a trend or noise may have taken a line's place."""
    record = fitter.record
    fit = completed_start(fitter, order, Kind(0, fitter.damped is not False))
    if fit.order != order or slow_lines(fit).any() or not (record.dies_away or is_white(fit)):
        return None
    if strongest_peaks(record, fit.residual)[1][0] > 2 * line_gains(fit).min():
        return None
    if record.is_real and fitter.most_terms:
        fit = fitter.best(fit, fitter.rival(fit, fit.rates, fit.but(terms=1)))
    return settle_edges(fitter, settle_damping(replace(fitter, most_lines=order), fit))


def _thinned(record: Record, count: int) -> Record:
    """About `count` samples: each channel's first ones, where a decay lives, and a random draw of the rest."""
    if record.times.size <= (count := max(count, constants.SEARCH_SAMPLES_EACH * record.channels)):
        return record
    priority = np.random.default_rng(0).random(record.times.size)
    for channel in record.split(priority):
        channel[: count // 8 // record.channels] = channel[-1:] = -1
    return record.subset(np.sort(np.argpartition(priority, count)[:count]))


def _resumed(fitter: Fitter, start: Fit | None) -> Fit:
    return fitter.empty() if start is None else fitter.refit(start.rates, start.kind)


def first_lines(fitter: Fitter, most: int, start: Fit | None) -> Fit:
    """At most so many lines, by pursuit alone."""
    fitter = replace(
        fitter, record=_thinned(fitter.record, constants.SEARCH_SAMPLES), most_lines=min(most, fitter.most_lines)
    )
    return grow(fitter, prune(fitter, _resumed(fitter, start)), patience=2, may_damp=fitter.damped is None)


def find_lines(fitter: Fitter, order: int | None = None, *, thorough: bool = True, start: Fit | None = None) -> Fit:
    """The best model of the record. A long one is fitted on a subset, which is then `fit.record`."""
    record = fitter.record
    if (stride := record.stride) > 1:
        # Searching the coarse grid picks, of each set of aliases, the lowest frequency.
        coarse = replace(record, times=record.times // stride, span=(record.span - 1) // stride + 1)
        fit = find_lines(replace(fitter, record=coarse), order, thorough=thorough)
        rates = (fit.rates.real + 1j * np.angle(np.exp(1j * fit.rates.imag))) / stride
        return replace(fit, record=replace(fit.record, times=fit.record.times * stride, span=record.span), rates=rates)
    fitter = replace(fitter, record=_thinned(record, constants.SEARCH_SAMPLES))
    is_whole = record.is_single and fitter.record.times.size == record.span > constants.SHORT_SPAN
    if order and is_whole and (plain := _by_esprit_alone(fitter, order)):
        return fitter.polish(plain, 3)
    fit = explore(fitter, _resumed(fitter, start), thorough)
    if fitter.record is not record:
        # More samples bring out weaker lines. But if the lines already reach down to the noise, they only add more
        # such.
        most = min(fitter.most_lines, fit.order + (8 if fit.order < 20 or is_distinct(fit) else 0))
        entries = constants.FIT_ENTRIES if is_white(fit) else constants.COLOURED_FIT_ENTRIES
        count = entries // max(most + fit.terms, order or 0, 4)
        larger = _thinned(record, max(count, constants.SEARCH_SAMPLES))
        fitter = replace(fitter, record=larger, most_lines=most)
        fit = grow(fitter, fitter.refit(fit.rates, fit.kind, 4))
    if order is not None:
        fit = resize(fitter, fit, order)
    return settle_edges(fitter, fitter.polish(fit, 30 if fit.order * fit.record.times.size < 10_000 else 8))
