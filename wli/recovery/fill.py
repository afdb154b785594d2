"""The signal and its error band, from the lines and the noise's colour, unless a finer spectrum is surer."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from wli.base.arrays import Array, Floats, Mask
from wli.holdout import hold_out
from wli.lines import constants
from wli.lines.background import is_uncorrelated
from wli.lines.sampler import can_be_sampled
from wli.lines.significance import is_distinct
from wli.recovery.doubtful import with_doubtful_lines
from wli.recovery.envelope import by_envelope
from wli.recovery.estimate import Estimate
from wli.recovery.joint import by_programme
from wli.recovery.kriging import in_holes
from wli.recovery.line_model import LineModel
from wli.recovery.settings import Settings
from wli.recovery.validation import leave_one_out, widening
from wli.recovery.windows import completed, out_of_reach


class Fill(NamedTuple):
    path: str
    signal: Array
    variance: Floats
    fitted: Array
    errors: Array | None
    """The errors at kept samples that were held out."""


Filler = Callable[[Array, Mask], Estimate]
"""A way to fill holes. It takes the samples and the wanted mask."""


def _is_about_white(model: LineModel) -> bool:
    """Whether to treat the noise as white. In a small record, slight colour may only be lines that are in doubt."""
    return model.white or (can_be_sampled(model.fit.record) and model.fit.colour_odds < constants.MIMICKED_COLOUR_ODDS)


def _by_lines(model: LineModel, settings: Settings) -> Estimate:
    """The estimate of the noiseless signal that the lines give."""
    signal, variance = model.curve.signal, model.curve.variance
    if settings.order is None and _is_about_white(model):
        signal, variance = with_doubtful_lines(model)
    return Estimate(signal, variance + model.alias_variance)


def _validated(filler: Filler, samples: Array, held: Mask) -> tuple[Estimate, Estimate]:
    """Fill the holes and the held-out samples, and scale the variances to match the errors at the latter."""
    found, trial = filler(samples, np.isnan(samples)), filler(np.where(held, np.nan, samples), held)
    known = ~np.isnan(trial.variance)
    factor = widening((trial.mean - samples)[known], trial.variance[known], held)
    return Estimate(found.mean, factor * found.variance), Estimate(trial.mean, factor * trial.variance)


def _blended(estimates: Sequence[Estimate], is_beaten: Mask) -> Estimate:
    """Blend the estimates. The surer one counts for far more, and the blend's variance is no less than its own.

    An estimate that `is_beaten` is used only at samples that the others do not reach.
    """
    means, variances = map(np.array, zip(*estimates, strict=True))
    least = np.fmin.reduce(variances) + 1e-300
    weights = np.nan_to_num(least / (variances + 1e-300)) ** constants.BLEND_POWER
    weights[is_beaten] *= 1e-9
    weights /= np.where(np.isnan(least), np.nan, weights.sum(axis=0))
    return Estimate(*(np.sum(weights * np.nan_to_num(part), axis=0) for part in (means, variances)))


def _by_spectrum(samples: Array, model: LineModel) -> tuple[Estimate, Array]:
    """What would have been measured in the holes, and the errors at held-out samples. The lines fill what stays NaN."""
    record = model.fit.record
    held = hold_out(record.unfolded(~np.isnan(samples)), is_plane=record.axes > 1).reshape(samples.shape)
    fillers: list[Filler] = [partial(completed, min(max(model.fit.terms, 1), 2))] if record.axes == 1 else []
    fillers += [] if record.is_single else [partial(by_programme, record)]
    each = [_validated(filler, samples, held) for filler in fillers]
    squares = np.array([np.abs(trial.mean - samples) ** 2 for _, trial in each])
    losses = squares[:, ~np.isnan(squares).any(axis=0)].sum(axis=1)
    found, trial = (
        _blended(candidates, losses > constants.CLEAR_GAIN * losses.min()) for candidates in zip(*each, strict=True)
    )
    return found, (trial.mean - samples)[~np.isnan(trial.variance)]


def _handicap(model: LineModel, lines: Estimate) -> float:
    """The factor on the model's variance in the holes, before it is held against the spectrum's. The smaller fills."""
    fit = model.fit
    # Many decays that reach down to the noise describe a continuous spectrum, and err far more than they expect.
    if (
        fit.damped
        and fit.order > constants.MANY_LINES
        and not (fit.exact or is_distinct(fit, constants.DISTINCT_DECAYS))
    ):
        return math.inf
    if not _is_about_white(model):
        # So do lines and a colour, if the noise has narrow peaks.
        return 1 if is_distinct(fit) and is_uncorrelated(fit) else constants.PEAK_CAUTION
    # In white noise, lines lose only where many ill-determined ones have fitted it.
    is_loose = lines.variance.mean() > constants.LOOSE_LINES * max(model.noise, fit.noise) ** 2
    is_loose &= not (can_be_sampled(fit.record) if fit.record.is_single else is_distinct(fit))
    is_contested = not model.white or (is_loose and not fit.exact)
    return is_contested / (constants.CLEAR_GAIN + constants.FEW_FOR_SPECTRUM / fit.record.times.size)


def _by_model(samples: Array, model: LineModel, lines: Estimate) -> Estimate:
    """What would have been measured: the lines, and as much of the noise as its colour foretells."""
    fit = model.fit
    if fit.colour and fit.record.axes == fit.record.stride == 1 and not _is_about_white(model):
        noise = in_holes(fit, samples - lines.mean)
        return Estimate(lines.mean + noise.mean, lines.variance + noise.variance)
    return Estimate(lines.mean, lines.variance + fit.scatter**2)


def fill(samples: Array, model: LineModel, settings: Settings) -> Fill:
    fit, record, missing = model.fit, model.fit.record, np.isnan(samples)
    lines, errors = _by_lines(model, settings), leave_one_out(fit, model.unit_covariance)
    # A spectrum needs neighbours, and cannot reach off the grid that the mask keeps.
    has_spectrum = (
        record.stride == 1 and record.clock is None and np.median(record.counts) >= 2 * constants.FEWEST_SAMPLES
    )
    path = settings.path or (None if has_spectrum or (fit.colour and record.stride == 1) else "lines")
    measured, explained = _by_model(samples, model, lines), model.white
    is_in_reach = (missing & ~out_of_reach(missing) if record.is_single else missing).any()
    if path != "lines" and has_spectrum and is_in_reach and (handicap := _handicap(model, lines)):
        spectral, held_errors = _by_spectrum(samples, model)
        reached = ~np.isnan(spectral.variance)
        explained = handicap < 1
        if spectral.variance[reached].sum() / handicap < measured.variance[reached].sum():
            explained = False
            measured = Estimate(*(np.where(reached, *pair) for pair in zip(spectral, measured, strict=True)))
            errors = held_errors if held_errors.size else None
    is_open = path != "lines" and has_spectrum and missing.any() and not fit.exact
    if is_open and (evened := by_envelope(record.unfolded(samples), record.layout, record.unfolded(measured.mean))):
        measured, errors = Estimate(*(part.reshape(samples.shape) for part in evened[0])), evened[1]
        explained = False
    if path == "lines" or (path is None and explained):
        # A faint colour or a curved trend may be slow noise, whose change no test can tell from the signal's.
        drifts = bool(fit.colour) or fit.terms > 1 + record.axes or not model.listed.all()
        return Fill(
            "lines", lines.mean, lines.variance + fit.scatter**2 * (drifts or not explained), lines.mean, errors
        )
    noise = min(model.noise**2, measured.variance[missing].min(initial=np.inf))
    signal, variance = np.where(missing, measured.mean, samples), np.where(missing, measured.variance, noise)
    return Fill("completion", signal, variance, model.curve.signal, errors if missing.any() else None)
