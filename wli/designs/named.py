"""The weight designs by name. A design sees the observed samples and the mask, never the truth."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from wli.base.arrays import Array
from wli.base.parameters import Kind
from wli.constraint import Constraint
from wli.designs import adaptive, certified, diagonal
from wli.designs.decay import decay_of
from wli.lifting import Lifting
from wli.solvers import dispatch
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


@dataclass(frozen=True)
class DesignKind(Kind):
    weigh: Callable[..., Design]
    """It takes the lifting and the constraint, and gives the weights at strength 1."""
    code: Callable[..., str] | None = None
    """For a design that `complete` does not know by name: the body of a weight function, for a script.

    The fields are `noise`, the parameters, and the `method`.
    """
    reading: str = (
        "Diagonal weights give every steady tone the same price. What they price is time: an error is cheap where the "
        "weights are low."
    )
    """What to see in the chart of its prices."""
    effort: float = 1.0
    """About how long it takes with its solve, over uniform weights."""
    has_strength: bool = True
    is_dense: bool = False
    """Whether it decomposes the whole lifted matrix again and again, and so needs a short record."""
    has_short_pencil: bool = False
    """Whether it gives a long record a short pencil, unless the pencil is given."""
    takes_planes: bool = True
    prices_tones: bool = False
    """Whether its weights are about frequency even while they are still uniform."""
    needs_earlier: bool = False
    unused: Callable[[Any], Collection[str]] = lambda method: ()
    """The parameters that have no effect, given the others."""

    def __call__(self, lifting: Lifting, constraint: Constraint) -> Design:
        if self.is_dense:
            dispatch.require_dense(lifting, f"The design of {self.label.lower()}")
        return self.weigh(lifting, constraint)


def _uniform(lifting: Lifting, constraint: Constraint) -> Design:
    return Design(trusted(np.ones(lifting.shape[0]), np.ones(lifting.shape[1])))


def _mask(lifting: Lifting, constraint: Constraint) -> Design:
    return Design(trusted(*diagonal.by_mask(lifting, constraint.observed)))


def _leverage(lifting: Lifting, constraint: Constraint) -> Design:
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
    pilot = adaptive.last_round(lifting, constraint)
    rank, first = int(np.sum(pilot.values > pilot.smoothing)), diagonal.by_mask(lifting, constraint.observed)
    return Design(trusted(*certified.by_certificate(lifting, constraint.observed, pilot.signal, rank, first)))


DESIGNS = {
    "uniform": DesignKind(
        "Uniform weights",
        "the plain nuclear norm (EMaC, DEMaC).",
        _uniform,
        reading="Uniform weights charge the same for every tone and every sample.",
        has_strength=False,
    ),
    "mask": DesignKind(
        "Mask weights",
        "rows and columns count by how much of them is observed. They are ours, and what we call WLi-EMaC, since the "
        "paper gives no algorithm.",
        _mask,
    ),
    "leverage": DesignKind(
        "Leverage weights",
        "they minimise the missing samples' scores, the paper's aim.",
        _leverage,
        effort=2,
        is_dense=True,
    ),
    "certified": DesignKind(
        "Certified weights",
        "diagonal weights, tuned until the adaptive estimate is the optimum.",
        _certified,
        effort=4,
        is_dense=True,
    ),
    "adaptive": DesignKind(
        "Adaptive weights",
        "full matrices, learnt from the estimate round by round.",
        _adaptive,
        reading="Adaptive weights cut a notch at each tone of the estimate, so those tones cost almost nothing and any "
        "other is dear.",
        effort=1.5,
    ),
    "decay": DesignKind(
        "Decay weights", "diagonal weights that undo a decay, at a rate estimated from the samples.", _decay
    ),
    "spectral": DesignKind(
        "Spectral weights",
        "full matrices that whiten by a spectrum, estimated from the samples. For measured or noisy records.",
        _spectral,
        reading="Spectral weights whiten by a spectrum that is estimated from the kept samples, so a tone is cheap "
        "where that is high. On a measured record, choose “Earlier record” to take the spectrum from its first part.",
        effort=1.5,
        has_short_pencil=True,
        takes_planes=False,
    ),
}
