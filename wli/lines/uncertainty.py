"""Fisher information of a fit: its error bars, and the Cramér-Rao bound."""

from typing import Any, NamedTuple

import numpy as np
from scipy import special

from wli.arrays import Array, Floats, Indices, Mask, as_number
from wli.errors import InputError
from wli.lines import constants
from wli.lines.model import CHUNK, Fit, exponentials
from wli.lines.record import Record
from wli.signals import Mixture


def jacobian(fit: Fit, times: Indices) -> Floats:
    """Derivatives of the model, a row per real parameter and a column per real value.

    The rows are blocks of one per line: angular frequency, log amplitude, phase and, if damped,
    growth rate. The trend follows. Complex values have their two parts interleaved.
    """
    lines = fit.coefficients[:, None] * exponentials(fit.rates, times)
    if fit.record.is_real:
        lines.imag[fit.on_edge] = 0
    ramps = lines * times
    trend = fit.record.polynomials(fit.terms, times)
    if fit.record.is_real:
        return np.concatenate([-ramps.imag, lines.real, -lines.imag, *[ramps.real] * fit.damped, trend])
    rows = np.concatenate([1j * ramps, lines, 1j * lines, *[ramps] * fit.damped, trend, 1j * trend])
    return np.ascontiguousarray(rows).view(float)


def normal_equations(fit: Fit, times: Indices, residual: Array | None = None) -> tuple[Floats, Floats]:
    """J Jᵀ over `times`, and J · residual."""
    matrix, descent = np.zeros((fit.unknowns, fit.unknowns)), np.zeros(fit.unknowns)
    for first in range(0, times.size, CHUNK):
        rows = jacobian(fit, times[first : first + CHUNK])
        matrix += rows @ rows.T
        if residual is not None:
            descent += rows @ residual[first : first + CHUNK].view(float)
    return matrix, descent


def invert(information: Floats) -> Floats:
    """The inverse, in which a direction that the samples do not determine gets a huge variance."""
    idle = information.diagonal() < 1e-200
    scale = np.where(idle, 1e-100, np.sqrt(information.diagonal()))
    values, vectors = np.linalg.eigh(information / scale / scale[:, None] + np.diag(idle))
    vectors /= scale[:, None]
    return (vectors / np.maximum(values, 1e-15)) @ vectors.T


def covariance(fit: Fit, noise: float) -> Floats:
    """Of the parameters in the order of `jacobian`, under white noise of that root-mean-square."""
    return noise**2 / fit.record.parts * invert(normal_equations(fit, fit.record.times)[0])


def expected_error(fit: Fit, parameter_covariance: Floats, times: Indices) -> float:
    """The expected squared error of the model, summed over `times`."""
    return abs(float(np.sum(parameter_covariance * normal_equations(fit, times)[0])))


def leverages(fit: Fit, parameter_covariance: Floats, times: Indices) -> Floats:
    """The variance of the model at each time; with a covariance for unit noise, the hat values."""
    variances = []
    for first in range(0, times.size, CHUNK):
        rows = jacobian(fit, times[first : first + CHUNK])
        variances.append(np.einsum("ij,ij->j", rows, parameter_covariance @ rows))
    return np.abs(np.concatenate(variances).reshape(times.size, -1).sum(axis=1))


def hidden_pair_variance(fit: Fit) -> Floats:
    """For each steady line whose shape hints at two that the samples cannot part, the square of their half distance.

    Two lines δ to either side of one multiply it by about 1 − (δt)²/2. The other lines get 0.
    """
    record, variance = fit.record, np.zeros(fit.order)
    known = np.linalg.qr(jacobian(fit, record.times).T)[0]
    along = record.times - record.times.mean()
    for index, line in enumerate(fit.coefficients[:, None] * exponentials(fit.rates, record.times)):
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
