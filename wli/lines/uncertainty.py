"""Fisher information of a fit: its error bars, and the Cramér-Rao bound."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from wli.base.arrays import Array, Floats, Indices, Mask
from wli.base.checks import as_number
from wli.base.errors import InputError
from wli.lines import constants
from wli.lines.model import CHUNK, Fit
from wli.lines.record import Record
from wli.signals import Mixture


class Blocks(NamedTuple):
    """Where each line's parameters stand among those of one channel. The rates' blocks have the rates' shape."""

    turn: Indices
    """Angular frequency."""
    size: Indices
    """Log amplitude."""
    angle: Indices
    growth: Indices
    """The rate of growth, which is a parameter only if the fit is damped."""

    @classmethod
    def of(cls, fit: Fit) -> "Blocks":
        rates, lines = np.arange(fit.rates.size).reshape(fit.rates.shape), fit.rates.size + np.arange(fit.order)
        return cls(rates, lines, lines + fit.order, rates + fit.rates.size + 2 * fit.order)


def jacobian(fit: Fit, times: Array) -> Floats:
    """Derivatives of one channel's model, a row per real parameter and a column per real value.

    The rows are in the order of `Blocks`, and the trend follows. Complex values have their two parts interleaved.
    """
    lines = fit.coefficients[:, None] * fit.record.waves(fit.rates, times)
    if fit.record.is_real:
        lines.imag[fit.on_edge] = 0
    ramps = (lines[:, None] * fit.record.coordinates(times)).reshape(fit.rates.size, times.size)
    trend = fit.record.polynomials(fit.terms, times)
    if fit.record.is_real:
        return np.concatenate([-ramps.imag, lines.real, -lines.imag, *([ramps.real] if fit.damped else []), trend])
    rows = np.concatenate([1j * ramps, lines, 1j * lines, *([ramps] if fit.damped else []), trend, 1j * trend])
    return np.ascontiguousarray(rows).view(float)


def whitened_jacobian(fit: Fit) -> Floats:
    """At the observed samples of one channel."""
    rows = jacobian(fit, fit.record.times).view(fit.record.values.dtype)
    return np.ascontiguousarray(fit.whiten(rows)).view(float)


def information(fit: Fit, times: Array) -> Floats:
    """J Jᵀ over `times`. In coloured noise they must be the observed ones."""
    if fit.colour:
        return (rows := whitened_jacobian(fit)) @ rows.T
    matrix = np.zeros((fit.unknowns, fit.unknowns))
    for first in range(0, times.size, CHUNK):
        rows = jacobian(fit, times[first : first + CHUNK])
        matrix += rows @ rows.T
    return matrix


def invert(matrix: Floats) -> Floats:
    """The inverse of each matrix, in which a direction that the samples do not determine gets a huge variance."""
    diagonal = matrix.diagonal(axis1=-2, axis2=-1)[..., None]
    idle = diagonal < 1e-200
    scale = np.where(idle, 1e-100, np.sqrt(np.abs(diagonal)))
    values, vectors = np.linalg.eigh(matrix / scale / scale.mT + idle * np.eye(matrix.shape[-1]))
    vectors /= scale
    return (vectors / np.maximum(values, 1e-15)[..., None, :]) @ vectors.mT


def _told_by_all(fit: Fit, by_channel: Floats) -> Floats:
    """Each channel's information, with what the other channels know of the rates added to it."""
    blocks = Blocks.of(fit)
    shared = np.concatenate([blocks.turn, blocks.growth][: 1 + fit.damped])
    rest = np.setdiff1d(np.arange(by_channel.shape[1]), shared)
    coupling = by_channel[:, shared[:, None], rest]
    told = by_channel[:, shared[:, None], shared] - coupling @ invert(by_channel[:, rest[:, None], rest]) @ coupling.mT
    told[fit.record.parts * fit.record.counts <= rest.size] = 0
    by_channel[:, shared[:, None], shared] += told.sum(axis=0) / fit.record.redundancy - told
    return by_channel


def covariance(fit: Fit, noise: float) -> Floats:
    """The covariance of the parameters in each channel, in the order of `jacobian`, at this level of whitened noise."""
    by_channel = fit.record.stacked([information(row, row.record.times) for row in fit.rows])
    return noise**2 / fit.record.parts * invert(by_channel if by_channel.ndim == 2 else _told_by_all(fit, by_channel))


def each_channel(fit: Fit, parameter_covariance: Floats) -> Iterator[tuple[Fit, Floats]]:
    return zip(
        fit.rows, [parameter_covariance] if parameter_covariance.ndim == 2 else parameter_covariance, strict=True
    )


def variances(parameter_covariance: Floats, block: Indices) -> Floats:
    """The variances of parameters that all channels share."""
    return (parameter_covariance if parameter_covariance.ndim == 2 else parameter_covariance[0])[block, block]


def expected_error(fit: Fit, parameter_covariance: Floats, times: Array) -> float:
    """The expected squared error of the model, summed over `times`."""
    return abs(float(np.sum(parameter_covariance * information(fit, times))))


def leverages(fit: Fit, parameter_covariance: Floats, times: Array) -> Floats:
    """The variance of the model at each time; with a covariance for unit noise, the hat values."""
    variances = []
    for first in range(0, times.size, CHUNK):
        rows = jacobian(fit, times[first : first + CHUNK])
        variances.append(np.einsum("ij,ij->j", rows, parameter_covariance @ rows))
    return np.abs(np.concatenate(variances).reshape(times.size, -1).sum(axis=1))


def hidden_pair_variance(fit: Fit) -> Floats:
    """The extra variance in the frequency of each steady line that may be two lines too close to resolve.

    Two lines at δ to either side of one multiply it by about 1 − (δt)²/2. Where the residual hints at that shape the
    result is δ², and elsewhere it is 0.
    """
    record, variance = fit.record, np.zeros(fit.order)
    known = np.linalg.qr(jacobian(fit, record.times).T)[0]
    along = record.times - record.times.mean()
    for index, line in enumerate(fit.lines()):
        shapes = np.array([line * along, line * along**2, 1j * line * along**2])
        shapes = shapes.real if record.is_real else shapes.view(float)
        shapes = shapes - shapes @ known @ known.T
        weights = np.linalg.lstsq(shapes.T, fit.residual.view(float))[0]
        left = 1 - weights @ shapes @ fit.residual.view(float) / fit.misfit
        if special.betainc((fit.freedom - 3) / 2, 1.5, left) < constants.PAIR_ALARM:
            variance[index] = 2 * np.hypot(*weights[1:]) + weights[0] ** 2
    return variance


class Bound(NamedTuple):
    squared_error: float
    """Expected ‖estimate − truth‖², summed over all N samples."""
    frequency_std: Floats
    """Cycles per sample, in the order of the mixture's components."""


def true_fit(mixture: Mixture, observed: Mask, damped: bool | None = None) -> Fit:
    """The mixture as a fit to its own samples, at which the bound is taken."""
    record = Record.of(np.where(observed, mixture.sample(observed.size), np.nan))
    rates = 2j * np.pi * mixture.frequency - mixture.damping
    coefficients = mixture.amplitude * np.exp(1j * mixture.phase + rates * record.start)
    damped = bool(mixture.damping.any() if damped is None else damped)
    return Fit(record, rates, coefficients, np.empty(0), damped, np.zeros_like(record.values))


def cramer_rao(mixture: Mixture, observed: Any, noise: float, *, damped: bool | None = None) -> Bound:
    """The Cramér-Rao bound for a 1-D mixture seen through a mask in white Gaussian noise.

    Parameters
    ----------
    observed
        True at the observed samples.
    noise
        η, the root-mean-square error of a sample.
    damped
        Whether the dampings are unknowns too. By default they are if any is not zero.

    Returns
    -------
    Bound
        Infinite where there are more unknowns than observed real values.

    References
    ----------
    docs/recover.md holds `recover` against this bound.

    Examples
    --------
    >>> tone = wli.Mixture([0.2])
    >>> round(wli.lines.cramer_rao(tone, np.ones(50, bool), noise=0.1).squared_error, 3)  # 3 unknowns, η²/2 each
    0.015
    """
    observed = np.asarray(observed)
    if observed.dtype != bool or observed.ndim != 1 or mixture.frequency.ndim != 1 or not observed.any():
        raise InputError("The bound needs a 1-D mixture and a 1-D boolean mask that keeps a sample.")
    noise = as_number(noise, "The noise level", 0)
    fit = true_fit(mixture, observed, damped)
    if fit.freedom < 0:
        return Bound(np.inf, np.full(fit.order, np.inf))
    lowest = covariance(fit, noise)
    deviation = np.sqrt(lowest.diagonal()[: fit.order]) / (2 * np.pi)
    return Bound(expected_error(fit, lowest, fit.record.all_times), deviation)
