"""VALSE: Badiu, Hansen and Fleury, "Variational Bayesian Inference of Line Spectra" (2017), for complex records.

Each frequency has one von Mises posterior, fitted at the mode as in the paper's second heuristic.
"""

from dataclasses import dataclass

import numpy as np
from scipy import fft, linalg, special

from wli.base.arrays import Array, Indices, Mask

MOST_ROUNDS = 5000
TOLERANCE = 1e-6


@dataclass
class _Prior:
    noise: float
    power: float
    """The variance of an active line's weight."""
    share: float
    """The chance that a line is active."""


def _concentration(resultant: float) -> float:
    """Of the von Mises law with this mean resultant length, by Best and Fisher's approximation."""
    if resultant < 0.53:
        return 2 * resultant + resultant**3 + 5 * resultant**5 / 6
    if resultant < 0.85:
        return -0.4 + 1.39 * resultant + 0.43 / (1 - resultant)
    return 1 / max(resultant * (1 - resultant) * (3 - resultant), 1e-9)


def _expected_wave(coefficients: Array, size: int) -> Array:
    """E[exp(iθn)] for n < `size`, under a density proportional to exp(Re Σ coefficients[m] · exp(−iθm))."""
    lags = np.arange(coefficients.size)
    angle = 2 * np.pi * fft.fft(coefficients, 32 * size).real.argmax() / (32 * size)
    for _ in range(2):
        turned = coefficients * np.exp(-1j * angle * lags)
        if (curvature := lags**2 @ turned.real) <= 0:
            return np.eye(1, size, dtype=complex)[0]
        angle += lags @ turned.imag / curvature
    bessel = special.ive(np.arange(size), _concentration(np.exp(-0.5 / curvature)))
    return np.exp(1j * angle * np.arange(size)) * bessel / bessel[0]


def _gram(waves: Array) -> Array:
    gram = waves.conj().T @ waves
    np.fill_diagonal(gram, len(waves))
    return gram


def _weights(waves: Array, values: Array, prior: _Prior) -> tuple[Array, Array]:
    """The posterior mean and covariance of the weights of these lines."""
    inverse = np.linalg.inv(_gram(waves) + prior.noise / prior.power * np.eye(waves.shape[1]))
    return inverse @ (waves.conj().T @ values), prior.noise * inverse


def _support(waves: Array, values: Array, prior: _Prior) -> Mask:
    """From no line, flip the one that raises the evidence most, until none does."""
    gram, matched, active = _gram(waves), waves.conj().T @ values, np.zeros(waves.shape[1], bool)
    odds = np.log(prior.share / (1 - prior.share))
    while True:
        mean, covariance = _weights(waves[:, active], values, prior)
        cross = gram[active]
        explained = np.sum(cross.conj() * (covariance @ cross), axis=0).real / prior.noise
        variance = prior.noise / np.maximum(len(waves) + prior.noise / prior.power - explained, 1e-12)
        weight = variance * (matched - cross.conj().T @ mean) / prior.noise
        variance[active], weight[active] = covariance.diagonal().real, mean
        gain = np.where(active, -1, 1) * (np.log(variance / prior.power) + np.abs(weight) ** 2 / variance + odds)
        if gain.max() <= 1e-9 or (active.sum() >= len(waves) - 1 and not active[gain.argmax()]):
            return active
        active[gain.argmax()] ^= True


def _laid_out(values: Array, times: Indices) -> Array:
    grid = np.zeros(times[-1] + 1, complex)
    grid[times] = values
    return grid


def _start(values: Array, times: Indices, size: int) -> tuple[Array, _Prior]:
    """One line after another, each from the periodogram of what the others leave."""

    def correlation(residual: Array) -> Array:
        grid = _laid_out(residual, times)
        return np.correlate(grid, grid, "full")[grid.size - 1 :]

    count = times[-1] + 1
    noise = linalg.eigvalsh(linalg.toeplitz(correlation(values)) / count)[: count // 4].mean()
    share = (count // 2) / count
    prior = _Prior(noise, (np.mean(np.abs(values) ** 2) - noise) / (share * count), share)
    waves, residual = np.zeros((size, count), complex), values
    for line in range(count):
        waves[:, line] = _expected_wave(2 * correlation(residual) / (times.size + noise / prior.power) / noise, size)
        seen = waves[times, : line + 1]
        residual = values - seen @ _weights(seen, values, prior)[0]
    return waves, prior


def valse(samples: Array) -> Array:
    """The posterior mean of the noiseless signal."""
    times = np.flatnonzero(~np.isnan(samples))
    values, signal = samples[times], np.zeros_like(samples)
    waves, prior = _start(values, times, samples.size)
    for _ in range(MOST_ROUNDS):
        active = np.flatnonzero(_support(waves[times], values, prior))
        if not active.size:
            return np.zeros_like(samples)
        seen = waves[times][:, active]
        mean, covariance = _weights(seen, values, prior)
        moment = covariance + np.outer(mean, mean.conj())
        misfit = np.vdot(values, values - 2 * seen @ mean) + np.trace(_gram(seen) @ moment)
        prior = _Prior(misfit.real / times.size, moment.trace().real / active.size, active.size / waves.shape[1])
        for slot, line in enumerate(active):
            others = seen @ moment[:, slot] - seen[:, slot] * moment[slot, slot]
            pull = 2 / prior.noise * (values * mean[slot].conj() - others)
            waves[:, line] = _expected_wave(_laid_out(pull, times), samples.size)
            seen[:, slot] = waves[times, line]
        previous, signal = signal, waves[:, active] @ mean
        if np.linalg.norm(signal - previous) <= TOLERANCE * np.linalg.norm(previous):
            break
    return signal
