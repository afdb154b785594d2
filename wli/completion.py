"""`complete`: the paper's weighted nuclear-norm programme, with no polish."""

import math
import warnings
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from wli.base.arrays import Array
from wli.base.checks import as_choice, as_count, as_number, as_samples
from wli.base.errors import ConvergenceWarning, InputError
from wli.base.threads import single_threaded
from wli.designs.named import DESIGNS, Design
from wli.lifting import Lifting
from wli.recovery import recover
from wli.solvers import dispatch
from wli.solvers.constraint import Constraint
from wli.solvers.problem import Problem
from wli.weights.matrices import Weights, powered, require_fit, suited_to, with_unit_peak

MAX_STRENGTH = 2.0
NEGLIGIBLE_NOISE = 1e-12
"""Relative to the largest sample: a ball this small is lost in rounding, and is taken as a point."""


@dataclass(frozen=True, eq=False)
class Completion:
    """The result of `complete`. Unless `converged` is true, `signal` is not the programme's solution."""

    signal: Array
    objective: float
    """‖W_L L(signal) W_R^H‖_*, for `weights` as they stand here."""
    converged: bool
    gap: float
    """The objective is proved to lie within this share of the optimum; NaN from CVXPY."""
    iterations: int
    solver: str
    lifting: Lifting
    weights: Weights
    noise: float
    _dual: Array | None = field(default=None, repr=False)
    _failure: Exception | None = field(default=None, repr=False)


def as_lifting(lifting: str | Lifting, shape: tuple[int, ...]) -> Lifting:
    if not isinstance(lifting, Lifting):
        return Lifting(lifting, shape)
    if lifting.record_shape != shape:
        raise InputError(f"The lifting is for records of shape {lifting.record_shape}, not {shape}.")
    return lifting


def scaled_constraint(samples: Array, noise: float) -> tuple[Constraint, float]:
    """The constraint for samples scaled to order one, and the scale that restores them."""
    scale = float(np.nanmax(np.abs(samples))) or 1.0
    relative_noise = min(noise / scale, 2.0)
    return Constraint(samples / scale, relative_noise if relative_noise > NEGLIGIBLE_NOISE else 0.0), scale


def _estimated_noise(samples: Array, lifting: Lifting) -> float:
    samples = samples.ravel() if 1 in samples.shape else samples
    layout = None if samples.ndim == 1 else "channels" if lifting.pencil[0] == 1 else "plane"
    levels = np.ravel(recover(samples, layout=layout).noise)
    levels = levels[~np.isnan(levels)]
    noise = math.hypot(*levels) / math.sqrt(levels.size) if levels.size else math.nan
    if not math.isfinite(noise):
        raise InputError("Too few samples are observed to estimate the noise. Give `noise` as a number.")
    return noise


def complete(
    samples: Any,
    *,
    lifting: str | Lifting = "hankel",
    weights: str | Weights = "uniform",
    noise: float | None = 0.0,
    solver: str = "auto",
    strength: float = 1.0,
    start: Completion | None = None,
    max_iterations: int | None = None,
) -> Completion:
    """Minimise ‖W_L L(g) W_R^H‖_* subject to ‖g − samples‖ ≤ √M·η over the M observed samples.

    Parameters
    ----------
    samples
        A 1-D or 2-D record of at most 1,024 samples, NaN where missing. A real record stays real.
    lifting
        "hankel", "double-hankel", "toeplitz", "wrap-around", or a `Lifting` with its own pencil.
    weights
        "uniform", "mask", "leverage", "certified", "adaptive", "decay", or your own `Weights`.
    noise
        η, the root-mean-square error of a sample, in the samples' unit. None estimates it.
    solver
        "auto" takes "newton" where its matrix fits and "splitting" beyond; "cvxpy" is the reference.
    strength
        The power, from 0 (uniform) to 2, to which a named design's weights are raised.
    start
        The solution of a nearby problem with the same lifting. It changes the time, not the answer.
    max_iterations
        A cap on the solver's steps.

    Returns
    -------
    Completion
        The filled `signal`, whether the solver `converged`, the `objective` and its duality `gap`.

    Warns
    -----
    ConvergenceWarning
        If the solver did not converge.

    References
    ----------
    Bokaei, Razavikia, Rini, Amini and Behrouzi, "Harmonic Retrieval Using Weighted Lifted-Structure Low-Rank
    Matrix Completion". docs/method.md maps it to the code.

    Examples
    --------
    >>> done = wli.complete([1, -1, 1, np.nan, 1, -1, 1])
    >>> done.converged, done.signal.round(3).tolist()
    (True, [1.0, -1.0, 1.0, -1.0, 1.0, -1.0, 1.0])
    """
    done = complete_quietly(samples, lifting, weights, noise, solver, strength, start, max_iterations)
    if not done.converged:
        cause = done._failure or f"The objective may still lie {done.gap:.1e} above the optimum, relatively."
        warning = ConvergenceWarning(
            f"The {done.solver} solver did not converge, so `signal` is not the solution. {cause} "
            "Raise `max_iterations`, or try another `solver` or milder weights."
        )
        warning.__cause__ = done._failure
        warnings.warn(warning, stacklevel=2)
    return done


@single_threaded()
def complete_quietly(
    samples: Any,
    lifting: str | Lifting,
    weights: str | Weights,
    noise: float | None,
    solver: str = "auto",
    strength: float = 1.0,
    start: Completion | None = None,
    max_iterations: int | None = None,
) -> Completion:
    """`complete` for sweeps and pages, which report a failed solve in their own way."""
    samples = as_samples(samples)
    lifting = as_lifting(lifting, samples.shape)
    solver = as_choice(solver, "The solver", dispatch.SOLVERS)
    strength = as_number(strength, "The strength", 0, MAX_STRENGTH)
    if max_iterations is not None:
        max_iterations = as_count(max_iterations, "max_iterations", 1)
    if start is not None and not (isinstance(start, Completion) and start.lifting == lifting):
        raise InputError("`start` must be a result of `complete` with the same lifting.")
    if isinstance(weights, Weights):
        require_fit(weights, lifting)
        weights = suited_to(weights, samples)
        if strength != 1:
            raise InputError("`strength` applies to the named designs. Scale your own weights yourself.")
    else:
        as_choice(weights, "The weights, unless they are a wli.Weights,", DESIGNS)
    if noise is None:
        dispatch.choose(solver, lifting, Constraint(samples))
        noise = _estimated_noise(samples, lifting)
    noise = as_number(noise, "The noise", 0)
    constraint, _ = scaled_constraint(samples, noise)
    solver = dispatch.choose(solver, lifting, constraint)
    design = Design(weights) if isinstance(weights, Weights) else DESIGNS[weights](lifting, constraint)
    return complete_by_design(samples, lifting, design, noise, strength, solver, max_iterations, start)


def complete_by_design(
    samples: Array,
    lifting: Lifting,
    design: Design,
    noise: float,
    strength: float,
    solver: str,
    max_iterations: int | None,
    start: Completion | None = None,
) -> Completion:
    """`complete` on checked arguments, for callers that try one design at many strengths."""
    constraint, scale = scaled_constraint(samples, noise)
    solver = dispatch.choose(solver, lifting, constraint)
    weights = powered(design.weights, strength)
    problem = Problem(lifting, with_unit_peak(weights), constraint)
    first, dual = design.start, None
    if start is not None and start._dual is not None:
        first, dual = start.signal.ravel() / scale, start._dual
    solution = dispatch.solve(problem, solver, max_iterations, first, dual)

    signal, objective = solution.signal * scale, math.nan
    if np.isfinite(solution.signal).all():
        objective = scale * Problem(lifting, weights, constraint).objective(solution.signal)
        if not constraint.radius:
            signal[constraint.observed] = samples.ravel()[constraint.observed]
    return Completion(
        signal=signal.reshape(samples.shape),
        objective=objective,
        converged=bool(solution.converged),
        gap=solution.gap,
        iterations=solution.iterations,
        solver=solver,
        lifting=lifting,
        weights=weights,
        noise=noise,
        _dual=solution.dual,
        _failure=solution.failure,
    )
