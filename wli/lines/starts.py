"""Starts for the refit: ESPRIT on the lifted matrix of a completed record, and draws of the sampler."""

import numpy as np

from wli.base import progress
from wli.base.arrays import Array
from wli.constraint import Constraint
from wli.lifting import Lifting
from wli.lines import constants
from wli.lines.fitter import Fitter
from wli.lines.model import Fit, Kind
from wli.lines.poles import rates_of, squarest
from wli.lines.sampler import Chains, sweeps_within
from wli.solvers.reweighting import Reweighting
from wli.solvers.svd import numerical_rank


def _by_esprit(fitter: Fitter, signal: Array, lifting: Lifting, order: int, kind: Kind, floor: float = 0.0) -> Fit:
    rates = rates_of(signal, lifting, order * (2 // fitter.record.parts), floor)
    if len(rates) > (room := fitter.room(kind.terms, kind.damped)):
        rates = rates[np.argsort(-fitter.refit(rates, kind, 0).sizes)[:room]]
    return fitter.refit(rates, kind, 20)


def completed_start(fitter: Fitter, order: int, kind: Kind, noise: float = 0.0) -> Fit:
    """About `order` lines of the record, whose holes are first filled by the rounds of the adaptive design."""
    record = fitter.record
    signal = record.unfolded(record.on_grid(fitter.empty(kind.terms).residual))
    # Only steady lines keep their rank beside the record read backwards.
    structure = "hankel" if kind.damped else "double-hankel"
    lifting = squarest(signal.shape, record.layout, structure)
    if not np.isnan(signal).any():
        return _by_esprit(fitter, signal, lifting, order, kind)
    reweighting = Reweighting(lifting, Constraint(signal), truncated=max(lifting.shape) > constants.WHOLE_SVD)
    for _ in reweighting.run(noise / 2, constants.LEAST_SMOOTHING):
        progress.pulse()
    return _by_esprit(fitter, reweighting.estimate.signal.reshape(signal.shape), lifting, order, kind, 1e-3)


def _head(fit: Fit, most: int) -> Array:
    """The first samples of the span, with `fit` in the holes."""
    residual = fit.record.on_grid(fit.deviations, 0)[..., :most]
    return residual + fit.at(np.arange(residual.shape[-1]))


def trendless_start(fitter: Fitter, fit: Fit) -> Fit:
    """Lines alone, from the head of the record as `fit` completes it."""
    signal = _head(fit, 4096)
    lifting = squarest(signal.shape, fit.record.layout)
    return _by_esprit(fitter, signal, lifting, fitter.room(0, fit.damped), Kind(0, fit.damped))


def exact_start(fitter: Fitter, fit: Fit) -> Fit:
    """As many lines as stand clear of the last singular values, for a record that `fit` gives nearly exactly."""
    signal, damped = _head(fit, 512), fitter.damped is not False
    values = np.linalg.svd((lifting := squarest(signal.shape)).lift(signal), compute_uv=False)
    rank = numerical_rank(values, max(1e-14, 10 * values[4 * values.size // 5] / values[0]))
    return _by_esprit(fitter, signal, lifting, -(-rank * fit.record.parts // 2), Kind(0, damped))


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
