"""The signal and its error band, from the lines if they explain the record, and else from its spectrum."""

from typing import NamedTuple

import numpy as np

from wli.arrays import Array, Floats
from wli.lines import constants
from wli.lines.record import energy
from wli.lines.sampler import is_small
from wli.recovery.completion import completed, out_of_reach
from wli.recovery.doubtful import with_doubtful_lines
from wli.recovery.estimate import Estimate
from wli.recovery.exploration import is_distinct
from wli.recovery.line_model import LineModel
from wli.recovery.progress import Progress
from wli.recovery.settings import Settings
from wli.recovery.validation import hold_out, leave_one_out, widening


class Fill(NamedTuple):
    path: str
    signal: Array
    variance: Floats
    fitted: Array
    errors: Array | None
    """At kept samples that were held out."""


class _Trial(NamedTuple):
    """A completion of what `base` leaves, about a trend of so many `terms`, at the held-out samples."""

    base: Estimate
    terms: int
    errors: Array
    variance: Floats


def _by_lines(model: LineModel, settings: Settings, progress: Progress) -> Estimate:
    """The noiseless signal."""
    signal, variance = model.curve.signal, model.curve.variance
    if settings.order is None and (model.white or is_small(model.fit.record)):
        signal, variance = with_doubtful_lines(model, progress.pulse)
    return Estimate(signal, variance + model.alias_variance)


def _by_spectrum(samples: Array, model: LineModel, progress: Progress) -> tuple[Estimate, Array]:
    """What would have been measured in the holes, and the errors at held-out samples.

    The lines are left to the spectrum, where they may wander. Taking them out first is tried only where it may help:
    when they reach further than a window, or tower over the rest.
    """
    progress.stage("Validating on held-out samples", 0.6, 0.75)
    held = hold_out(~np.isnan(samples))

    def trial(base: Estimate, terms: int) -> _Trial:
        mean, variance = completed(np.where(held, np.nan, samples - base.mean), terms, progress.pulse, held)
        known = ~np.isnan(variance)
        return _Trial(base, terms, (mean + base.mean - samples)[known], variance[known])

    fit, curve = model.fit, model.curve
    best = trial(Estimate(*np.zeros((2, samples.size))), min(max(fit.terms, 1), 2))
    if fit.record.times.size > constants.HELD_ANYWHERE or fit.noise < constants.TOWERING * fit.record.spread:
        rival = trial(Estimate(curve.signal, curve.variance), 1)
        best = rival if energy(rival.errors) * constants.CLEAR_GAIN < energy(best.errors) else best
    progress.stage("Completing the record", 0.75, 0.98)
    mean, variance = completed(samples - best.base.mean, best.terms, progress.pulse)
    variance *= widening(best.errors, best.variance, held)
    return Estimate(mean + best.base.mean, variance + best.base.variance), best.errors


def _tails_off(model: LineModel) -> bool:
    """Many damped lines down to the noise describe a continuous spectrum, and err far more than they expect."""
    fit = model.fit
    return fit.damped and fit.order > constants.CROWD and not (fit.exact or is_distinct(fit, constants.DISTINCT_DECAYS))


def _is_contested(model: LineModel, lines: Estimate) -> bool:
    """A residual may be white only because many lines have soaked up its colour, and then they are loosely fixed."""
    fit = model.fit
    is_loose = lines.variance.mean() > constants.LOOSE_LINES * max(model.noise, fit.noise) ** 2
    return (
        not model.white
        or _tails_off(model)
        or (is_loose and fit.record.span >= constants.SHORTEST_COLOURED and not fit.exact)
    )


def _lines_win(model: LineModel, lines: Floats, spectrum: Floats) -> bool:
    """By the variances that each expects of a measured value."""
    fit = model.fit
    if not (model.white or is_small(fit.record)) or _tails_off(model):
        return False
    return bool(
        lines.sum() <= (constants.CLEAR_GAIN + constants.FEW_FOR_SPECTRUM / fit.record.times.size) * spectrum.sum()
    )


def fill(samples: Array, model: LineModel, settings: Settings, progress: Progress) -> Fill:
    fit, missing = model.fit, np.isnan(samples)
    progress.stage("Weighing doubtful lines", 0.5, 0.6)
    lines, errors = _by_lines(model, settings, progress), leave_one_out(fit, model.unit_covariance)
    measured, explained = Estimate(lines.mean, lines.variance + fit.noise**2), model.white
    # A spectrum needs neighbours, and cannot reach off the grid that the mask keeps.
    has_spectrum = fit.record.stride == 1 and fit.record.times.size >= 2 * constants.FEWEST_SAMPLES
    path = settings.path or (None if has_spectrum else "lines")
    if path != "lines" and has_spectrum and (missing & ~out_of_reach(missing)).any() and _is_contested(model, lines):
        spectral, held_errors = _by_spectrum(samples, model, progress)
        reached = ~np.isnan(spectral.variance)
        explained = _lines_win(model, measured.variance[reached], spectral.variance[reached])
        if not explained and reached.any():
            measured = Estimate(*(np.where(reached, *pair) for pair in zip(spectral, measured, strict=True)))
            errors = held_errors if held_errors.size else None
    if path == "lines" or (path is None and explained):
        # A curved trend stands in for slow change that goes on in the residual, where no test can see it for sure.
        drifts = (fit.terms > 2 or not model.listed.all()) and fit.record.span >= constants.SHORTEST_COLOURED
        return Fill("lines", lines.mean, (lines if explained and not drifts else measured).variance, lines.mean, errors)
    noise = min(model.noise**2, measured.variance[missing].min(initial=np.inf))
    signal, variance = np.where(missing, measured.mean, samples), np.where(missing, measured.variance, noise)
    return Fill("completion", signal, variance, model.curve.signal, errors if missing.any() else None)
