"""The lines that were found, with what is known of their quality."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from wli.arrays import Array, Floats
from wli.lines.colour import is_white, local_noise, standing_out
from wli.lines.model import Fit
from wli.lines.uncertainty import covariance
from wli.recovery.extrapolation import evaluate
from wli.recovery.search import fitter_for, is_distinct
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


def assess(fit: Fit, settings: Settings, pulse: Callable[[], None]) -> LineModel:
    """Drop the lines that only describe coloured noise, and put error bars on the rest."""
    noise = fit.noise if settings.noise is None else settings.noise
    if settings.order is None and not (keep := standing_out(fit, pulse)).all():
        fit = fitter_for(fit.record, settings, pulse).refit(fit.rates[keep], fit.terms, fit.damped)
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
    sparse = fit.exact or (white and fit.terms <= 4 and is_distinct(fit))
    pulse()
    return LineModel(fit, noise, white, sparse, unit, scaled, *evaluate(fit, scaled, white))
