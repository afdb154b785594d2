"""The two quantities of the paper that are taken from the whole, true signal, with `complete`'s arguments."""

import warnings
from typing import Any, NamedTuple

import numpy as np

from wli.base.arrays import Array, Floats
from wli.base.errors import InputError
from wli.base.threads import single_threaded
from wli.designs.choice import Choice, design_of, task_for
from wli.designs.task import Task
from wli.leverage import leverage
from wli.lifting import Lifting
from wli.record.samples import as_mask, as_numbers, as_samples
from wli.record.timing import as_even
from wli.sampling import hide
from wli.solvers import dispatch
from wli.solvers.certificate import search


class Proof(NamedTuple):
    """What `wli.certificate` returns."""

    norm: float
    proves_recovery: bool


def _whole(signal: Any, observed: Any, lifting: str | Lifting, weights: Any) -> tuple[Array, Task]:
    """The signal, and what `complete` would be given."""
    signal = as_even(signal, stacklevel=5)
    if np.isnan(signal).any():
        raise InputError(
            "The signal must be whole, but it has NaN. Pass the truth, or the `signal` of a completion, and give "
            "the mask as `observed`."
        )
    samples = signal if observed is None else as_samples(hide(signal, as_mask(observed, signal.shape)))
    task = task_for(weights, samples, lifting)
    dispatch.require_within_limits(task.lifting)
    return signal, task


@single_threaded()
def leverage_scores(
    signal: Any,
    lifting: str | Lifting = "hankel",
    weights: Choice | None = None,
    rank: int | None = None,
    *,
    observed: Any = None,
    strength: float = 1.0,
) -> Floats:
    """How much each sample matters to the recovery: μ_n = N/K · max(‖P_U(A_n)‖_F², ‖P_V(A_n)‖_F²).

    U Σ V^H is the SVD of W_L L(signal) W_R^H, and K its rank. P_U projects onto the span of W_L^H U, and P_V onto
    that of W_R^H V. A_n is `Lifting.basis(n)`.

    Parameters
    ----------
    signal
        A whole 1-D or 2-D record, such as the truth or the `signal` of a completion.
    lifting, weights, strength
        As in `complete`. No weights give the plain scores.
    rank
        K. By default it is where the singular values drop to nothing. Those of a noisy or measured record
        never do, so give its rank.
    observed
        The mask through which a weight design sees the signal. By default it sees every sample.

    Returns
    -------
    ndarray
        μ_n, in the shape of the signal.

    Warns
    -----
    UserWarning
        If no rank is given and the lifted matrix has full rank, since the scores then say nothing of the signal.

    References
    ----------
    Definitions 3 and 4 of the paper; see docs/method.md.

    Examples
    --------
    The early samples of a decaying tone matter most.

    >>> scores = wli.leverage_scores(wli.Mixture([0.2], damping=0.1).sample(21))
    >>> scores[[0, 10, 20]].round(2)
    array([4.28, 1.91, 0.58])
    """
    signal, task = _whole(signal, observed, lifting, weights)
    design = design_of("uniform" if weights is None else weights, task, strength)
    lifted = signal.reshape(task.samples.shape) - design.offset
    scored = leverage(lifted, design.lifting, None if weights is None else design.weights, rank)
    if rank is None and scored.rank == min(design.lifting.shape):
        warnings.warn(
            "The lifted matrix has full rank, as with noise or too many tones, so its scores say nothing of the "
            "signal. Give `rank`.",
            stacklevel=3,
        )
    return scored.scores.reshape(signal.shape)


@single_threaded()
def certificate(
    signal: Any,
    observed: Any,
    lifting: str | Lifting = "hankel",
    weights: Choice | None = None,
    *,
    strength: float = 1.0,
) -> Proof:
    """Whether `complete` recovers this signal from these samples, decided without solving.

    Let U Σ V^H be the SVD of W_L L(signal) W_R^H. A certificate is a matrix Z, orthogonal to U and V, for which
    the adjoint of W_L^H (U V^H + Z) W_R vanishes on the missing samples. The signal is the only optimum of the
    noiseless programme if one has a spectral norm ‖Z‖ below 1, and it is no optimum if none reaches 1.

    Parameters
    ----------
    signal
        The whole 1-D or 2-D record, without noise, of at most 1,024 samples.
    observed
        True at the samples that are kept.
    lifting, weights, strength
        As in `complete`. A design sees only the kept samples.

    Returns
    -------
    norm : float
        The least ‖Z‖ that was found, usually within 2% of the least of all. It is infinite if there is no Z.
    proves_recovery : bool
        Whether that norm is safely below 1.

    References
    ----------
    Lemma 1 of the paper. docs/method.md says how our reading differs.

    Examples
    --------
    >>> truth = wli.Mixture([0.1, 0.3]).sample(21)
    >>> wli.certificate(truth, wli.sampling.uniform(21, 12, seed=0)).proves_recovery
    True
    >>> wli.certificate(truth, wli.sampling.uniform(21, 3, seed=0)).proves_recovery
    False
    """
    signal, task = _whole(signal, as_numbers(observed, "The mask"), lifting, weights)
    dispatch.require_dense(task.lifting, "The search for a certificate")
    design = design_of("uniform" if weights is None else weights, task, strength)
    lifted = signal.reshape(task.samples.shape) - design.offset
    found = search(lifted, ~np.isnan(task.samples), design.lifting, design.weights)
    return Proof(found.upper, bool(found.is_optimal))
