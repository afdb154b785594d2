"""The weight designs by name. A design sees the observed samples and the mask, never the truth."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any

import numpy as np

from wli.base.parameters import Kind, Parameter
from wli.designs import adaptive, certified, diagonal
from wli.designs.auto import auto
from wli.designs.decay import decay_of
from wli.designs.spectral import spectral
from wli.designs.task import Design, Task, unweighted
from wli.solvers import dispatch
from wli.solvers.problem import Problem
from wli.weights.decay import by_decay, sample_times, steepest_decay
from wli.weights.matrices import LEAST_SHARE, trusted

DIAGONAL, BEYOND = "Diagonal", "Beyond the diagonal"


@dataclass(frozen=True)
class DesignKind(Kind):
    weigh: Callable[..., Design]
    """It takes a `Task`, and gives the weights at strength 1."""
    reading: str = (
        "Diagonal weights give every steady tone the same price. What they price is time: an error is cheap where the "
        "weights are low."
    )
    """What to see in the chart of its prices."""
    effort: float = 1.0
    """About how long it takes with its solve, over uniform weights."""
    outliers_effort: float = 12.0
    """About how many times as long that takes with outliers. It is less if the design's start is nearly the answer."""
    has_strength: bool = True
    is_dense: bool = False
    """Whether it decomposes the whole lifted matrix again and again, and so needs a short record."""
    chooses_pencil: bool = False
    """Whether it chooses a pencil that suits a solution of any rank, unless the pencil is given."""
    prices_tones: bool = False
    """Whether its weights are about frequency even while they are still uniform."""
    needs_earlier: bool = False
    unused: Callable[[Any], Collection[str]] = lambda method: ()
    """The parameters that have no effect, given the others."""

    def __call__(self, task: Task, **arguments: Any) -> Design:
        if self.is_dense:
            dispatch.require_dense(task.lifting, f"The design of {self.label.lower()}")
        return self.weigh(task, **arguments)


def _mask(task: Task) -> Design:
    return Design(task.lifting, trusted(*diagonal.by_mask(task.lifting, task.constraint.observed)))


def _leverage(task: Task) -> Design:
    lifting, constraint = task.lifting, task.constraint
    pilot = np.nan_to_num(dispatch.solve(Problem(lifting, unweighted(lifting).weights, constraint), "auto", 100).signal)
    return Design(lifting, trusted(*diagonal.by_leverage(lifting, constraint.observed, pilot)))


def _decay(task: Task) -> Design:
    lifting, constraint = task.lifting, task.constraint
    observed, most = constraint.observed, steepest_decay(lifting, 1 / LEAST_SHARE)
    times = sample_times(lifting)[observed]
    rate = decay_of(constraint.zero_filled[observed], times, constraint.noise, most)
    return Design(lifting, trusted(*by_decay(lifting, rate)))


def _certified(task: Task) -> Design:
    lifting, observed = task.lifting, task.constraint.observed
    pilot = adaptive.last_round(lifting, task.constraint)
    rank, first = int(np.sum(pilot.values > pilot.smoothing)), diagonal.by_mask(lifting, observed)
    return Design(lifting, trusted(*certified.by_certificate(lifting, observed, pilot.signal, rank, first)))


DESIGNS = {
    "uniform": DesignKind(
        "Uniform weights",
        "the plain nuclear norm (EMaC, DEMaC).",
        lambda task: unweighted(task.lifting),
        reading="Uniform weights charge the same for every tone and every sample.",
        has_strength=False,
        group=DIAGONAL,
    ),
    "mask": DesignKind(
        "Mask weights",
        "rows and columns count by how much of them is observed. They are ours, and what we call WLi-EMaC, since the "
        "paper gives no algorithm.",
        _mask,
        group=DIAGONAL,
    ),
    "leverage": DesignKind(
        "Leverage weights",
        "they minimise the missing samples' scores, the paper's aim.",
        _leverage,
        effort=2,
        is_dense=True,
        group=DIAGONAL,
    ),
    "certified": DesignKind(
        "Certified weights",
        "diagonal weights, tuned until the adaptive estimate is the optimum.",
        _certified,
        effort=4,
        is_dense=True,
        family="Leverage weights",
    ),
    "adaptive": DesignKind(
        "Adaptive weights",
        "full matrices, learnt from the estimate round by round.",
        adaptive.adaptive,
        reading="Adaptive weights cut a notch at each tone of the estimate, so those tones cost almost nothing and any "
        "other is dear.",
        effort=1.5,
        outliers_effort=1.5,
        group=BEYOND,
    ),
    "decay": DesignKind(
        "Decay weights",
        "diagonal weights that undo a decay, at a rate estimated from the samples.",
        _decay,
        group=DIAGONAL,
    ),
    "spectral": DesignKind(
        "Spectral weights",
        "full matrices that whiten by a spectrum, estimated from the samples. For measured or noisy records.",
        spectral,
        reading="Spectral weights whiten by a spectrum that is estimated from the kept samples, so a tone is cheap "
        "where that is high. On a measured record, the variant “Earlier record” takes it from the first part.",
        effort=1.5,
        chooses_pencil=True,
        parameters={
            "envelope": Parameter(
                True,
                "Envelope",
                "Where the record's size changes, as in an echo or a burst, also try column weights that even it out.",
            )
        },
        group=BEYOND,
    ),
    "auto": DesignKind(
        "Automatic choice",
        "the first design that recovers the record exactly, or else the one that does best on held-out samples.",
        auto,
        reading="These are the weights that the kept samples spoke for.",
        effort=20,
        chooses_pencil=True,
        group=BEYOND,
    ),
}
