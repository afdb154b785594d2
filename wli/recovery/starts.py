"""Starts for the refit that come from a completed record: ESPRIT on its lifted matrix."""

import numpy as np

from wli.arrays import Array
from wli.lifting import Lifting
from wli.lines.fitter import Fitter
from wli.lines.model import Fit
from wli.lines.poles import esprit, leading_subspace
from wli.recovery.completion import anneal
from wli.solvers.constraint import Constraint
from wli.solvers.reweighting import Reweighting


def _rank(fitter: Fitter, order: int) -> int:
    return order * (2 if fitter.record.is_real else 1)


def _fit_poles(fitter: Fitter, subspace: Array, terms: int, damped: bool) -> Fit:
    rates = esprit(subspace[:, : len(subspace) - 1])
    if rates.size > (room := fitter.room(terms, damped)):
        rates = rates[np.argsort(-np.abs(fitter.refit(rates, terms, damped, 0).coefficients))[:room]]
    return fitter.refit(rates, terms, damped, 20)


def _detrended(fitter: Fitter, terms: int) -> Array:
    return fitter.record.on_grid(fitter.empty(terms).residual)


def quick_start(fitter: Fitter, order: int, terms: int, damped: bool, noise: float) -> Fit:
    """About `order` lines, from the record itself if it is complete, or else from one banded completion."""
    signal = _detrended(fitter, terms)
    if np.isnan(signal).any():
        pencil = min(signal.size // 4, 256) if signal.size > 128 else (signal.size + 1) // 2
        signal = anneal(signal, max(1, pencil), noise, fitter.pulse, double=not damped)
    rank = _rank(fitter, order)
    subspace, _ = leading_subspace(signal, signal.size // 2 + 1, rank + 8, sweeps=2)
    return _fit_poles(fitter, subspace[:, :rank], terms, damped)


def start_without_trend(fitter: Fitter, fit: Fit, order: int) -> Fit:
    """About `order` damped lines, from the head of the record as `fit` completes it."""
    signal = fit.record.on_grid(fit.residual, 0)[:4096]
    signal += fit.at(np.arange(signal.size))
    rank = _rank(fitter, order)
    return _fit_poles(fitter, leading_subspace(signal, signal.size // 2 + 1, rank + 8)[0][:, :rank], 0, True)


def thorough_start(fitter: Fitter, structure: str, terms: int, damped: bool) -> Fit:
    """As many lines as the samples allow, from a slow two-sided reweighting of a short record."""
    samples = _detrended(fitter, terms)
    reweighting = Reweighting(Lifting(structure, samples.size), Constraint(samples))
    for smoothing in (reweighting.values[0] or 1.0) * np.geomspace(0.5, 1e-4, 45):
        fitter.pulse()
        if reweighting.step(smoothing) < 1e-6:
            break
    rank = int(np.sum(reweighting.values > 1e-3 * reweighting.values[0]))
    rank = min(rank, _rank(fitter, fitter.room(terms, damped)))
    return _fit_poles(fitter, reweighting.left[:, :rank], terms, damped)
