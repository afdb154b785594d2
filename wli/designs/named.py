"""The weight designs by name. A design sees the observed samples and the mask, never the truth."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from wli.base.arrays import Array
from wli.designs import adaptive, certified, diagonal
from wli.designs.decay import decay_of
from wli.lifting import Lifting
from wli.solvers import dispatch
from wli.solvers.constraint import Constraint
from wli.solvers.problem import Problem
from wli.weights.decay import by_decay, sample_times, steepest_decay
from wli.weights.matrices import LEAST_SHARE, Weights, trusted
from wli.weights.spectrum import Spectrum, estimated_spectrum
from wli.weights.whitening import by_spectrum, require_whitenable


class Design(NamedTuple):
    weights: Weights
    start: Array | None = None
    """An estimate that the design came by on its way, from which the solver may start."""
    spectrum: Spectrum | None = None
    """The spectrum by which the weights whiten, if they do."""
    has_prior: bool = False
    """Whether the weights may hold knowledge that the samples do not."""


def _uniform(lifting: Lifting, constraint: Constraint) -> Design:
    return Design(trusted(np.ones(lifting.shape[0]), np.ones(lifting.shape[1])))


def _mask(lifting: Lifting, constraint: Constraint) -> Design:
    return Design(trusted(*diagonal.by_mask(lifting, constraint.observed)))


def _leverage(lifting: Lifting, constraint: Constraint) -> Design:
    dispatch.require_dense(lifting, "The leverage design")
    problem = Problem(lifting, _uniform(lifting, constraint).weights, constraint)
    pilot = np.nan_to_num(dispatch.solve(problem, "auto", 100).signal)
    return Design(trusted(*diagonal.by_leverage(lifting, constraint.observed, pilot)))


def _decay(lifting: Lifting, constraint: Constraint) -> Design:
    observed, most = constraint.observed, steepest_decay(lifting, 1 / LEAST_SHARE)
    times = sample_times(lifting)[observed]
    rate = decay_of(constraint.zero_filled[observed], times, constraint.noise, most)
    return Design(trusted(*by_decay(lifting, rate)))


def _adaptive(lifting: Lifting, constraint: Constraint) -> Design:
    last = adaptive.last_round(lifting, constraint)
    return Design(last.weights(), last.signal)


def by_record(lifting: Lifting, record: Array) -> Design:
    """Spectral weights from a record with NaN in its holes."""
    require_whitenable(lifting)
    spectrum = estimated_spectrum(record)
    return Design(trusted(*by_spectrum(lifting, spectrum, real=not np.iscomplexobj(record))), spectrum=spectrum)


def _spectral(lifting: Lifting, constraint: Constraint) -> Design:
    return by_record(lifting, np.where(constraint.observed, constraint.zero_filled, np.nan))


def _certified(lifting: Lifting, constraint: Constraint) -> Design:
    dispatch.require_dense(lifting, "The certified design")
    pilot = adaptive.last_round(lifting, constraint)
    rank, first = int(np.sum(pilot.values > pilot.smoothing)), diagonal.by_mask(lifting, constraint.observed)
    return Design(trusted(*certified.by_certificate(lifting, constraint.observed, pilot.signal, rank, first)))


DESIGNS: dict[str, Callable[[Lifting, Constraint], Design]] = {
    "uniform": _uniform,
    "mask": _mask,
    "leverage": _leverage,
    "certified": _certified,
    "adaptive": _adaptive,
    "decay": _decay,
    "spectral": _spectral,
}
