"""Starts for the refit: ESPRIT on the lifted matrix of a completed record, and draws of the sampler."""

import numpy as np

from wli.base import progress
from wli.base.arrays import Array
from wli.constraint import Constraint
from wli.lifting import Lifting
from wli.lines import constants
from wli.lines.fitter import Fitter
from wli.lines.model import Fit, Kind
from wli.lines.poles import esprit, leading_subspace
from wli.lines.record import Record
from wli.lines.sampler import Chains, sweeps_within
from wli.solvers.reweighting import one_sided, two_sided
from wli.solvers.svd import svd


def _rank(fitter: Fitter, order: int) -> int:
    return order * (2 if fitter.record.is_real else 1)


def _fit_poles(fitter: Fitter, subspace: Array, terms: int, damped: bool) -> Fit:
    """`subspace` has the window's axes, and then one that runs over the vectors."""
    rates = esprit(subspace)
    if len(rates) > (room := fitter.room(terms, damped)):
        rates = rates[np.argsort(-fitter.refit(rates, Kind(terms, damped), 0).sizes)[:room]]
    return fitter.refit(rates, Kind(terms, damped), 20)


def _detrended(fitter: Fitter, terms: int) -> Array:
    return fitter.record.unfolded(fitter.record.on_grid(fitter.empty(terms).residual))


def _head(fit: Fit, most: int) -> Array:
    """The first samples of the span, with `fit` in the holes."""
    residual = fit.record.on_grid(fit.deviations, 0)[..., :most]
    return residual + fit.at(np.arange(residual.shape[-1]))


def _lifting(record: Record, shape: tuple[int, ...], damped: bool) -> Lifting:
    """As square as is affordable. Channels stand side by side, and only steady lines may be doubled."""
    if record.axes == 2:
        return Lifting("hankel", shape, pencil=[min(constants.ESPRIT_WINDOW, n // 2 + 1) for n in shape])
    length, blocks = shape[-1], record.channels
    pencil = min(length // 4, 256) if length > 128 else min((length + 1) * blocks // (blocks + 1), 4 * length // 5 + 1)
    return Lifting("hankel" if damped else "double-hankel", shape, pencil=(1, pencil)[-len(shape) :])


def _vectors(record: Record, lifting: Lifting, left: Array) -> Array:
    return left.reshape(*lifting.pencil[-record.axes :], left.shape[1])


def _from_samples(fitter: Fitter, samples: Array, order: int, terms: int, damped: bool, noise: float = 0.0) -> Fit:
    record, rank, lifting = fitter.record, _rank(fitter, order), _lifting(fitter.record, samples.shape, damped)
    if not record.is_single or np.isnan(samples).any():
        offset = np.nanmean(samples) if record.is_single else 0.0
        reweighting = one_sided(lifting, Constraint(samples - offset))
        for _ in reweighting.run(noise / 2, constants.LEAST_SMOOTHING):
            progress.pulse()
        if not record.is_single:
            return _fit_poles(fitter, _vectors(record, lifting, reweighting.estimate.left[:, :rank]), terms, damped)
        samples = reweighting.estimate.signal + offset
    # One channel can afford the squarest lifting, which parts close lines best.
    return _fit_poles(fitter, leading_subspace(samples, samples.size // 2 + 1, rank + 8)[0][:, :rank], terms, damped)


def quick_start(fitter: Fitter, order: int, terms: int, damped: bool, noise: float) -> Fit:
    """About `order` lines, from the record itself if it is complete, or else from a one-sided completion."""
    return _from_samples(fitter, _detrended(fitter, terms), order, terms, damped, noise)


def start_without_trend(fitter: Fitter, fit: Fit, order: int) -> Fit:
    """About `order` lines, from the head of the record as `fit` completes it."""
    return _from_samples(fitter, _head(fit, 4096), order, 0, fit.damped)


def thorough_start(fitter: Fitter, terms: int) -> Fit:
    """As many lines as the samples allow, from a slow two-sided reweighting of a short record."""
    record, samples, damped = fitter.record, _detrended(fitter, terms), fitter.damped is not False
    pencil = None if record.channels == 1 else _lifting(record, samples.shape, damped).pencil
    lifting = Lifting("hankel" if damped else "double-hankel", samples.shape, pencil=pencil)
    reweighting = two_sided(lifting, Constraint(samples))
    for _ in reweighting.run(0.0, constants.LEAST_SMOOTHING):
        progress.pulse()
    values = reweighting.estimate.values
    rank = min(int(np.sum(values > 1e-3 * values[0])), _rank(fitter, fitter.room(terms, damped)))
    return _fit_poles(fitter, _vectors(record, lifting, reweighting.estimate.left[:, :rank]), terms, damped)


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
        progress.pulse()
        chains.ratio[:] = constants.SEARCH_RATIOS[sweep % len(constants.SEARCH_RATIOS)]
        chains.sweep(full=True)
        if sweep % 2:
            fit = fitter.refit(chains.rates(int(chains.misfit.argmin())), Kind(terms), 20, tolerance=0.3)
            best = min(best, fit, key=lambda candidate: candidate.misfit)
        if best.exact:
            break
    return best
