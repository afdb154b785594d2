"""Joint least-squares refit of all lines, by variable projection with Kaufman's Jacobian."""

from collections.abc import Iterable, Iterator

import numpy as np
from scipy.linalg import lapack

from wli.base import progress
from wli.base.arrays import Array, Floats
from wli.lines import constants
from wli.lines.colour import Colour, Whitener
from wli.lines.model import Fit, Kind
from wli.lines.record import Record, energy

_RATE_PENALTY = 0.3
_HIGHEST_TURN = np.pi * (1 - 1e-5)
_LEAST_RIDGE = 1e-14


def solve_positive(matrix: Array, right_side: Array) -> Array:
    """Solve a system that is positive definite up to rounding."""
    if not matrix.size:
        return np.zeros_like(right_side)
    routine = lapack.zposv if matrix.dtype.kind == "c" else lapack.dposv
    _, solution, failed = routine(matrix, right_side)
    return np.linalg.lstsq(matrix, right_side, rcond=1e-14)[0] if failed else solution


def admissible(record: Record, rates: Array, damped: bool) -> Array:
    """The rates with their damping within bounds, or without it."""
    if record.clock is not None:
        # Off a grid, frequencies do not wrap round.
        rates = rates.real + 1j * np.clip(rates.imag, -_HIGHEST_TURN, _HIGHEST_TURN)
    if not damped:
        return 1j * rates.imag
    fastest_growth = constants.LARGEST_GROWTH / np.maximum(record.extent, 8)
    return np.clip(rates.real, -constants.FASTEST_DECAY, fastest_growth) + 1j * rates.imag


class Whitened:
    """One channel's samples and the polynomials of its trend, as the noise's filter leaves them."""

    def __init__(self, record: Record, kind: Kind) -> None:
        self.record, self.whiten = record, Whitener(record, kind.colour)
        self.values = self.whiten(record.values)
        self.polynomials = self.whiten(record.polynomials(kind.terms, record.times))


class Projection:
    """The best linear coefficients of one channel for fixed rates, under a ridge on the lines' amplitudes."""

    def __init__(self, channel: Whitened, rates: Array, ridge: float) -> None:
        record, values, polynomials = channel.record, channel.values, channel.polynomials
        self.record, self.whiten, self.rates, self.terms = record, channel.whiten, rates, len(polynomials)
        self.waves = record.waves(rates, record.times)
        waves = self.whiten(self.waves)
        if record.is_real:
            self.basis = self.adjoint = np.concatenate([polynomials, waves.real, waves.imag])
        else:
            self.basis = np.concatenate([polynomials, waves]) if self.terms else waves
            self.adjoint = self.basis.conj()
        self.gram = self.adjoint @ self.basis.T
        self.ridge, stride = max(ridge, _LEAST_RIDGE * record.times.size), len(self.gram) + 1
        self.gram.ravel()[self.terms * stride :: stride] += self.ridge
        self.weights = solve_positive(self.gram, self.adjoint @ values)
        self.residual = values - self.weights @ self.basis
        self.misfit = energy(self.residual)
        if self.misfit < 1e-8 * energy(self.weights) * record.times.size:
            # The normal equations square the condition number; one refinement wins the digits back.
            self.weights += solve_positive(self.gram, self.adjoint @ self.residual)
            self.residual = values - self.weights @ self.basis
            self.misfit = energy(self.residual)
        lines = self.weights[self.terms :]
        self.coefficients = lines[: len(rates)] - 1j * lines[len(rates) :] if record.is_real else lines
        self.power = energy(lines)

    def newton_system(self, damped: bool) -> tuple[Floats, Floats]:
        """Gauss-Newton matrix and descent direction in the angular frequencies, then the growth rates."""
        along = self.record.coordinates(self.record.times)
        slopes = ((self.waves * self.coefficients[:, None])[:, None] * along).reshape(self.rates.size, along.shape[1])
        if self.record.is_real:
            slopes = np.concatenate([-slopes.imag, slopes.real]) if damped else -slopes.imag
        slopes = self.whiten(slopes)
        absorbed = solve_positive(self.gram, self.adjoint @ slopes.T)
        gradient = slopes @ self.residual.conj()
        slopes -= absorbed.T @ self.basis
        absorbed = absorbed[self.terms :]
        matrix = slopes.conj() @ slopes.T + self.ridge * (absorbed.conj().T @ absorbed)
        if self.record.is_real:
            return matrix, gradient
        if not damped:
            return matrix.real, -gradient.imag
        real_form = np.concatenate([np.hstack([matrix.real, matrix.imag]), np.hstack([-matrix.imag, matrix.real])])
        return real_form, np.concatenate([-gradient.imag, gradient.real])

    def gains(self) -> Floats:
        """How much the misfit would rise without each line, the other rates being held."""
        inverse = solve_positive(self.gram, np.eye(len(self.gram), dtype=self.gram.dtype))
        if not self.record.is_real:
            return np.abs(self.coefficients) ** 2 / (np.abs(inverse.diagonal()[self.terms :]) + 1e-300)
        pairs = np.arange(self.terms, len(inverse)).reshape(2, -1).T
        (cosine, sine), (first, second) = self.weights[pairs].T, pairs.T
        a, b, c = inverse[first, first], inverse[first, second], inverse[second, second]
        return cosine**2 / (a + 1e-300) + (a * sine - b * cosine) ** 2 / (
            a * np.maximum(a * c - b * b, 1e-16 * a * c) + 1e-300
        )


class Projections:
    """A projection for each channel, on the same rates."""

    def __init__(self, channels: list[Whitened], rates: Array, ridge: float) -> None:
        self.rates, self.ridge = rates, ridge
        self._each = [Projection(channel, rates, ridge) for channel in channels]
        self.misfit, self.power = sum(one.misfit for one in self._each), sum(one.power for one in self._each)

    def __iter__(self) -> Iterator[Projection]:
        return iter(self._each)

    def newton_system(self, damped: bool) -> tuple[Floats, Floats]:
        matrix, descent = self._each[0].newton_system(damped)
        for one in self._each[1:]:
            more = one.newton_system(damped)
            matrix, descent = matrix + more[0], descent + more[1]
        return matrix, descent


def _as_fit(record: Record, rates: Array, projections: Iterable[Projection], kind: Kind) -> Fit:
    lines, trend, residual = zip(
        *((p.coefficients, p.weights[: p.terms], p.residual) for p in projections), strict=True
    )
    lines, trend = record.stacked(lines, 1), record.stacked(trend, 1)
    return Fit(record, rates, lines, trend, kind.damped, np.concatenate(residual), kind.colour)


def _in_turn(record: Record, fit: Fit, ridge: float = 0.0) -> Iterator[Projection]:
    """One channel at a time, so that memory does not grow with their number."""
    return (Projection(Whitened(row, fit.kind), fit.rates, ridge) for row in record.rows)


def line_gains(fit: Fit) -> Floats:
    """How much the misfit would rise without each line, the other rates being held."""
    return np.sum([projection.gains() for projection in _in_turn(fit.record, fit)], axis=0)


def log_information(fit: Fit, colour: Colour) -> float:
    """How sharply the samples would fix the amplitudes and trend of `fit` in noise of this colour, as a logarithm."""
    rows, kind = fit.record.rows[:: 1 + fit.record.channels // 8], fit.but(colour=colour)
    grams = (Projection(Whitened(row, kind), fit.rates, 0.0).gram for row in rows if row.times.size > fit.terms)
    total = sum(float(np.linalg.slogdet(gram)[1]) for gram in grams)
    return total * fit.record.parts / 2 * fit.record.channels / len(rows)


def on_all_samples(record: Record, fit: Fit, ridge: float) -> Fit:
    """The rates of a fit to a part of `record`, with the amplitudes and trend that all of it gives."""
    return _as_fit(record, fit.rates, _in_turn(record, fit, ridge), fit.kind)


def refit(
    record: Record,
    rates: Array,
    kind: Kind,
    *,
    steps: int = 30,
    tolerance: float = 1e-3,
    shrink: float = 1.0,
    goal: float = np.inf,
) -> Fit:
    """Move `rates` to the nearest least-squares optimum, by Levenberg-Marquardt.

    Parameters
    ----------
    kind
        The trend and the damping to fit, and the colour of the noise, which is held.
    steps
        The most steps to take; 0 fits the amplitudes only.
    tolerance
        Stop once a step gains less than this share of one sample's misfit.
    shrink
        Strength of a Gaussian prior on the amplitudes, 1 for a width of the record's peak. It stops
        close lines from cancelling at huge amplitudes, and vanishes with the misfit.
    goal
        Give up once the steps are too small to bring the misfit down to this.
    """
    channels, damped = [Whitened(row, kind) for row in record.rows], kind.damped
    rates, count = admissible(record, rates, damped), record.times.size
    prior = shrink / (count * record.peak**2)
    current = Projections(channels, rates, 0.0)
    caution = 1e-4
    if rates.size and prior * current.misfit * current.power > 0.1 * current.misfit / count:
        current = Projections(channels, rates, prior * current.misfit)
    for _ in range(steps if rates.size else 0):
        if current.misfit <= 1e-6 * record.rounding:
            break
        matrix, descent = current.newton_system(damped)
        if damped:
            # A rate that presses on its bound stays there, so that the others get a full step.
            pushed = current.rates + 1e-12 * record.as_rates(np.sign(descent[rates.size :]))
            held = rates.size + np.flatnonzero(admissible(record, pushed, True) != pushed)
            matrix[held], matrix[:, held], descent[held] = 0, 0, 0
        scale = matrix.diagonal() + 1e-9 * matrix.diagonal().max() + 1e-300
        # A weak line would leap far beyond its own width and spoil the step for all the others.
        penalty = (
            _RATE_PENALTY * current.misfit / count / (1 / record.extent + 0.5 * np.abs(current.rates.real)).ravel() ** 2
        )
        penalty = np.concatenate([penalty, penalty]) if damped else penalty
        ridge = min(prior * current.misfit, current.ridge) if current.ridge > 1e-13 * count else 0.0
        cost = current.misfit + ridge * current.power
        for _ in range(8):
            progress.pulse()
            step = solve_positive(matrix + np.diag(caution * scale + penalty), descent)
            moved = current.rates + 1j * record.as_rates(step[: rates.size])
            if damped or record.clock is not None:
                moved = admissible(record, moved + (record.as_rates(step[rates.size :]) if damped else 0), damped)
            trial = Projections(channels, moved, ridge)
            gain = cost - trial.misfit - ridge * trial.power
            if gain > 0 or step @ descent < tolerance * cost / count:
                break
            caution = max(10 * caution, 1e-3)
        if not gain > 0:
            break
        current, caution = trial, caution / 5
        if gain < tolerance * cost / count or current.misfit - 10 * gain > goal:
            break
    return _as_fit(record, current.rates, current, kind)
