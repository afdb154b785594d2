"""Starts for the refit: ESPRIT on the lifted matrix of a completed record, and draws of the sampler."""

import numpy as np

from wli.arrays import Array
from wli.lifting import Lifting
from wli.lines import constants
from wli.lines.fitter import Fitter
from wli.lines.model import Fit
from wli.lines.poles import esprit, leading_subspace
from wli.lines.sampler import Chains, sweeps_within
from wli.solvers.constraint import Constraint
from wli.solvers.reweighting import one_sided, two_sided
from wli.solvers.svd import svd


def _rank(fitter: Fitter, order: int) -> int:
    return order * (2 if fitter.record.is_real else 1)


def _fit_poles(fitter: Fitter, subspace: Array, terms: int, damped: bool) -> Fit:
    rates = esprit(subspace[:, : len(subspace) - 1])
    if rates.size > (room := fitter.room(terms, damped)):
        rates = rates[np.argsort(-np.abs(fitter.refit(rates, terms, damped, 0).coefficients))[:room]]
    return fitter.refit(rates, terms, damped, 20)


def _detrended(fitter: Fitter, terms: int) -> Array:
    return fitter.record.on_grid(fitter.empty(terms).residual)


def _head(fit: Fit, most: int) -> Array:
    """The first samples of the span, with `fit` in the holes."""
    residual = fit.record.on_grid(fit.residual, 0)[:most]
    return residual + fit.at(np.arange(residual.size))


def quick_start(fitter: Fitter, order: int, terms: int, damped: bool, noise: float) -> Fit:
    """About `order` lines, from the record itself if it is complete, or else from one banded completion."""
    signal = _detrended(fitter, terms)
    if np.isnan(signal).any():
        pencil = min(signal.size // 4, 256) if signal.size > 128 else (signal.size + 1) // 2
        lifting = Lifting("hankel" if damped else "double-hankel", signal.size, pencil=max(1, pencil))
        offset = np.nanmean(signal)
        reweighting = one_sided(lifting, Constraint(signal - offset))
        for _ in reweighting.run(noise / 2, constants.LEAST_SMOOTHING):
            fitter.pulse()
        signal = reweighting.estimate.signal + offset
    rank = _rank(fitter, order)
    subspace, _ = leading_subspace(signal, signal.size // 2 + 1, rank + 8, sweeps=2)
    return _fit_poles(fitter, subspace[:, :rank], terms, damped)


def start_without_trend(fitter: Fitter, fit: Fit, order: int) -> Fit:
    """About `order` lines, from the head of the record as `fit` completes it."""
    signal, rank = _head(fit, 4096), _rank(fitter, order)
    return _fit_poles(fitter, leading_subspace(signal, signal.size // 2 + 1, rank + 8)[0][:, :rank], 0, fit.damped)


def thorough_start(fitter: Fitter, terms: int) -> Fit:
    """As many lines as the samples allow, from a slow two-sided reweighting of a short record."""
    samples, damped = _detrended(fitter, terms), fitter.damped is not False
    reweighting = two_sided(Lifting("hankel" if damped else "double-hankel", samples.size), Constraint(samples))
    for _ in reweighting.run(0.0, constants.LEAST_SMOOTHING):
        fitter.pulse()
    values = reweighting.estimate.values
    rank = int(np.sum(values > 1e-3 * values[0]))
    rank = min(rank, _rank(fitter, fitter.room(terms, damped)))
    return _fit_poles(fitter, reweighting.estimate.left[:, :rank], terms, damped)


def exact_start(fitter: Fitter, fit: Fit) -> Fit:
    """As many lines as the lifted matrix has singular values above a cliff, for a record that is known throughout."""
    signal = _head(fit, 512)
    left, values, _ = svd(Lifting("hankel", signal.size).lift(signal))
    rank = int(np.sum(values > max(1e-14 * values[0], 10 * values[4 * values.size // 5])))
    return _fit_poles(fitter, left[:, :rank], 0, fitter.damped is not False)


def sampled_start(fitter: Fitter, terms: int, order: int) -> Fit:
    """The closest fit of `order` steady lines among the refitted draws, while they are cooled and warmed by turns."""
    record, best = fitter.record, fitter.empty(terms)
    chains = Chains(record, record.polynomials(terms, record.times), order, np.empty(0, complex), constants.SEARCH_GRID)
    for sweep in range(sweeps_within(chains, constants.SEARCH_WORK, constants.SEARCH_SWEEPS)):
        fitter.pulse()
        chains.ratio[:] = constants.SEARCH_RATIOS[sweep % len(constants.SEARCH_RATIOS)]
        chains.sweep(full=True)
        if sweep % 2:
            fit = fitter.refit(chains.rates(int(chains.misfit.argmin())), terms, False, 20, tolerance=0.3)
            best = min(best, fit, key=lambda candidate: candidate.misfit)
        if best.exact:
            break
    return best
