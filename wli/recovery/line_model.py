"""The lines that were found, with what is known of their quality."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from wli.arrays import Array, Floats, Mask
from wli.lines.colour import SHORTEST, is_white, local_noise, standing_out
from wli.lines.model import Fit
from wli.lines.pruning import merge_unresolved, prune
from wli.lines.significance import slow_lines
from wli.lines.uncertainty import covariance
from wli.recovery.exploration import is_distinct, margin
from wli.recovery.extrapolation import evaluate
from wli.recovery.search import fitter_for
from wli.recovery.settings import Settings


@dataclass(frozen=True, eq=False)
class LineModel:
    fit: Fit
    noise: float
    """η: as given, or else what is left once every hump of the spectrum is fitted as well."""
    white: bool
    """The residual looks like white noise."""
    sparse: bool
    """The lines are plainly all there is, so a completion has nothing to add."""
    unit_covariance: Floats
    covariance: Floats
    signal: Array
    trend: Array
    restrained: bool
    """The lines were held back beyond the observed samples."""
    listed: Mask
    """The lines that go in the table; the others are part of the trend."""
    merged: bool = False
    """Lines closer than the resolution were merged."""


def assess(fit: Fit, settings: Settings, pulse: Callable[[], None]) -> LineModel:
    """Drop the lines that only describe coloured noise, and put error bars on the rest."""
    noise = fit.noise if settings.noise is None else settings.noise
    fitter = fitter_for(fit.record, settings, pulse)
    for _ in range(3):
        if settings.order is not None or (keep := standing_out(fit, pulse)).all():
            break
        fit = prune(fitter, fitter.refit(fit.rates[keep], fit.terms, fit.damped))
    model = _described(fit, noise, settings, pulse)
    if settings.damped is None and fit.damped and not model.white:
        # Coloured noise passes for damping under the white-noise test, but not against these error bars.
        deviations = np.sqrt(model.covariance.diagonal()[3 * fit.order : 4 * fit.order])
        if (np.abs(fit.rates.real) < 4 * deviations).all():
            return _described(fitter.refit(fit.rates, fit.terms, False), noise, settings, pulse)
    return model


def with_drifting_lines_merged(model: LineModel, settings: Settings, pulse: Callable[[], None]) -> LineModel:
    """For a record that the lines predict less well than a completion does."""
    fitter = fitter_for(model.fit.record, settings, pulse)
    # Lines that have died out are as well resolved as they will ever be.
    record = model.fit.record
    if record.span < SHORTEST or record.dies_away or (fit := merge_unresolved(fitter, model.fit)) is model.fit:
        return model
    return replace(_described(fit, model.noise, settings, pulse), merged=True)


def _described(fit: Fit, noise: float, settings: Settings, pulse: Callable[[], None]) -> LineModel:
    pulse()
    white, unit = is_white(fit), covariance(fit, 1.0)
    pulse()
    # A stated noise level sets the error bars, unless the residual contradicts it.
    stated = settings.noise and fit.noise < 1.5 * settings.noise
    levels = np.full(fit.unknowns, noise if stated else fit.noise)
    if not white:
        per_line = np.tile(fit.noise * local_noise(fit), 3 + fit.damped)
        levels[: per_line.size] = per_line
    scaled = unit * levels * levels[:, None]
    # A short record, or one with few values to spare, has none to lose to validation.
    scarce = fit.record.span < SHORTEST or fit.freedom < fit.unknowns
    convincing = margin(fitter_for(fit.record, settings, pulse), fit) > 3 if scarce else False
    sparse = fit.exact or (white and fit.terms <= 4 and (convincing or is_distinct(fit)))
    pulse()
    # A real line that makes under half a cycle is how a trend that is no polynomial gets fitted.
    creeping = slow_lines(fit) & (np.cos(fit.rates.imag) > np.cos(np.pi / fit.record.span))
    listed = ~(creeping & (fit.record.is_real and settings.order is None))
    signal, trend, restrained = evaluate(fit, scaled, listed, white, pulse)
    return LineModel(fit, noise, white, sparse, unit, scaled, signal, trend, restrained, listed)
