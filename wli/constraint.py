"""The fit to the samples: how far a record may lie from them, and at what price. Solvers ask it for their steps."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.linalg import LinAlgError, lapack

from wli.base.arrays import Array, Floats
from wli.base.krylov import Operator

NEGLIGIBLE_NOISE = 1e-12
"""A noise level below this share of the largest sample is lost in rounding, and is treated as no noise."""
NEGLIGIBLE_SHIFT = 1e-3
"""A sample that is off by less than this share of the record's spread is no outlier."""


def cholesky(matrix: Floats) -> Floats:
    """Factor a matrix that is positive definite up to rounding. A diagonal one, given as a vector, is left as it is."""
    if matrix.ndim == 1:
        return matrix
    factor, failed = lapack.dpotrf(matrix, lower=True, clean=False)
    for damping in (1e-14, 1e-11, 1e-8):
        if not failed:
            break
        damped = matrix + np.diag(damping * (matrix.diagonal() + 1e-8 * matrix.diagonal().max()))
        factor, failed = lapack.dpotrf(damped, lower=True, clean=False)
    if failed:
        raise LinAlgError("The normal equations are not positive definite.")
    return factor


def solved_by(factor: Floats, right_side: Floats) -> Floats:
    return right_side / factor if factor.ndim == 1 else lapack.dpotrs(factor, right_side, lower=True)[0]


class Normal(NamedTuple):
    """The normal equations of a weighted least-squares step, on flat records."""

    times: Operator
    inverse: Callable[[Floats], Operator]
    """It takes something to add to the diagonal, and solves for the free samples."""
    is_exact: bool = True


class Minimum(NamedTuple):
    """Where a least-squares step ends."""

    signal: Array
    shifts: Array
    """How far each priced sample is taken to be spoilt."""
    balance: Array
    """Half the gradient, which the fit balances on the kept samples. It is left at 0 where they cannot move."""
    multiplier: float = 0.0
    """That of the noise ball, from which the next step starts."""


class Constraint:
    """Records g for which g + s equals the kept samples, or lies within √M·η of them, at the cost Σ price · |s|.

    Without `prices` there are no shifts s. The free samples are the missing ones, or all when there are prices or
    noise. Their coordinates are their values, with real and imaginary parts interleaved for a complex record.
    """

    def __init__(self, samples: Array, noise: float = 0.0, prices: Floats | None = None) -> None:
        self.observed = ~np.isnan(samples.ravel())
        self.zero_filled = np.where(self.observed, samples.ravel(), 0)
        self.is_complex = np.iscomplexobj(samples)
        self.noise = noise
        self.radius = noise * math.sqrt(self.observed.sum())
        self.priced = np.flatnonzero(self.observed & (prices is not None))
        self.prices = np.empty(0) if prices is None else prices[self.priced]
        self.free = np.arange(samples.size) if noise or self.priced.size else np.flatnonzero(~self.observed)
        self.in_ball = np.flatnonzero(np.repeat(self.observed[self.free], 1 + self.is_complex))
        self._multiplier = 0.0

    def coordinates(self, signal: Array) -> Floats:
        """The free part of a flat record; a real record has no imaginary coordinates."""
        values = signal[self.free]
        return values.astype(complex, copy=False).view(float) if self.is_complex else values.real

    def moved(self, signal: Array, step: Floats) -> Array:
        """`signal` with `step` added to its coordinates."""
        signal = signal.copy()
        signal[self.free] += step.view(complex) if self.is_complex else step
        return signal

    def project(self, signal: Array) -> Array:
        """The nearest feasible record."""
        signal = signal if self.is_complex else signal.real
        misfit = np.where(self.observed, signal - self.zero_filled, 0)
        distance = float(np.linalg.norm(misfit))
        shrink = min(1.0, self.radius / distance) if distance else 0.0
        return np.where(self.observed, self.zero_filled + shrink * misfit, signal)

    def on_edge(self, signal: Array) -> Array:
        """A feasible record as far from the samples as the noise allows, on the side of `signal` or else of zero."""
        signal = signal if self.is_complex else signal.real
        misfit = self.observed * (signal - self.zero_filled)
        misfit = misfit if misfit.any() else -self.zero_filled
        return np.where(self.observed, self.zero_filled + self.radius / np.linalg.norm(misfit) * misfit, signal)

    def homogeneous(self) -> "Constraint":
        """The set of the changes that leave the kept samples as they are."""
        return Constraint(np.where(self.observed, 0 * self.zero_filled, np.nan))

    def lowest(self, gradient: Array) -> float:
        """min Re⟨gradient, g⟩ over feasible g, for a gradient that vanishes on the missing samples."""
        seen = gradient[self.observed] if self.is_complex else gradient[self.observed].real
        return float(np.vdot(seen, self.zero_filled[self.observed]).real - self.radius * np.linalg.norm(seen))

    def dual_norm(self, gradient: Array) -> float:
        """`lowest` holds with the shifts and their cost too, once the gradient is divided by this, if it is above 1."""
        return float(np.max(np.abs(gradient[self.priced]) / self.prices, initial=0))

    def first(self) -> Minimum:
        """Where least-squares steps start: at the samples, with zeros in the holes."""
        return Minimum(self.zero_filled, 0 * self.zero_filled[self.priced], 0 * self.zero_filled)

    def minimum(self, normal: Normal, last: Minimum, give: Floats | float = 0.0) -> Minimum:
        """The least g^H · normal · g + Σ |s|² / give, over the feasible g and s."""
        gives, gradient, away = np.zeros(self.observed.size), normal.times(last.signal), last.signal - self.zero_filled
        gives[self.priced] = give
        if self.radius:
            signal, misfit, balance, multiplier = self._in_ball(normal, last, gives, gradient, away)
        else:
            stiffness, misfit, multiplier = np.divide(1, gives, out=0 * gives, where=gives > 0), 0 * away, 0.0
            signal = last.signal - normal.inverse(stiffness)(gradient + stiffness * away)
            balance = stiffness * (self.zero_filled - signal)
        shifts = (gives > 0) * (self.zero_filled + misfit - signal)
        return Minimum(self.project(signal + shifts) - shifts, shifts[self.priced], balance, multiplier)

    def _in_ball(
        self, normal: Normal, last: Minimum, gives: Floats, gradient: Array, away: Array
    ) -> tuple[Array, Array, Array, float]:
        """Find the ball's multiplier by Newton's method on 1/‖misfit‖. Each try takes a factorisation."""
        multiplier = last.multiplier or float(np.linalg.norm(gradient[self.observed])) / self.radius
        for _ in range(40):
            # The noise takes this share of a sample's distance from the record, and its shift takes the rest.
            share = self.observed / (1 + multiplier * gives)
            solved = normal.inverse(multiplier * share)
            signal = last.signal - solved(gradient + multiplier * share * away)
            misfit = share * (signal - self.zero_filled)
            slope, distance = solved(share * misfit), float(np.linalg.norm(misfit))
            del solved
            drift = share * (slope + gives * misfit)
            change = (distance / self.radius - 1) * distance**2 / np.vdot(misfit, drift).real
            if abs(change) < 0.1 * multiplier:
                break
            multiplier = max(multiplier + change, multiplier / 10)
        # Go the rest of the way to the sphere along the slope, which leaves the gradient 0 on the holes.
        along, excess = np.vdot(drift, misfit).real, distance**2 - self.radius**2
        change = excess / (along + math.sqrt(max(along**2 - excess * np.linalg.norm(drift) ** 2, 0)))
        balance = multiplier * change * drift - (multiplier + change) * misfit
        return signal - change * slope, misfit - change * drift, balance, max(multiplier + change, multiplier / 10)

    def model(self, hessian: Floats, signal: Array) -> "QuadraticModel":
        return QuadraticModel(self, hessian, signal)


class QuadraticModel:
    """Minimises gradientᵀs + sᵀ·hessian·s / 2 over the steps s that keep a record feasible."""

    def __init__(self, constraint: Constraint, hessian: Floats, signal: Array) -> None:
        self._constraint = constraint
        self._hessian = hessian
        if constraint.radius:
            self._misfit = constraint.coordinates(signal - constraint.zero_filled)[constraint.in_ball]
        else:
            self._factor = cholesky(hessian)

    def step(self, gradient: Floats) -> Floats:
        if self._constraint.radius:
            return self._step_in_ball(gradient)
        return -solved_by(self._factor, gradient)

    def _step_in_ball(self, gradient: Floats) -> Floats:
        """Find the ball's multiplier by Newton's method on 1/‖misfit‖, as in a trust-region step."""
        constraint = self._constraint
        ball, radius = constraint.in_ball, constraint.radius
        multiplier = constraint._multiplier or float(np.linalg.norm(gradient[ball])) / radius
        padded = np.zeros_like(gradient)
        for _ in range(40):
            shifted = self._hessian.copy()
            shifted[(ball,) * shifted.ndim] += multiplier
            factor = cholesky(shifted)
            padded[ball] = multiplier * self._misfit
            step = -solved_by(factor, gradient + padded)
            padded[ball] = misfit = self._misfit + step[ball]
            distance = math.sqrt(misfit @ misfit)
            if distance == 0 or (multiplier == 0 and distance <= radius):
                break
            slope = solved_by(factor, padded)
            change = (distance / radius - 1) * distance**2 / float(padded @ slope)
            if abs(change) <= 1e-4 * multiplier:
                # The multiplier changes so little that a linear correction of the step will do, which saves a
                # factorisation.
                step -= change * slope
                multiplier += change
                break
            multiplier = max(multiplier + change, 0.0)
        constraint._multiplier = multiplier
        misfit = self._misfit + step[ball]
        if (distance := math.sqrt(misfit @ misfit)) > radius:
            step[ball] = misfit * (radius / distance) - self._misfit
        return step


def scaled_constraint(samples: Array, noise: float, prices: Floats | None = None) -> tuple[Constraint, float]:
    """The constraint for samples scaled to order one, and the scale that restores them."""
    scale = float(np.nanmax(np.abs(samples))) or 1.0
    relative_noise = min(noise / scale, 2.0)
    return Constraint(samples / scale, relative_noise if relative_noise > NEGLIGIBLE_NOISE else 0.0, prices), scale
