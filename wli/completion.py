"""`complete`: the paper's weighted nuclear-norm programme."""

import math
import warnings
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from wli.base.arrays import Array
from wli.base.checks import as_choice, as_count, as_number
from wli.base.display import Summarised, Summary, extent
from wli.base.errors import ConvergenceWarning, InputError
from wli.base.threads import single_threaded
from wli.constraint import Constraint, scaled_constraint
from wli.designs.choice import Choice, checked_strength, design_of, gets_short_pencil, lifting_for, longest_gap, name_of
from wli.designs.named import Design
from wli.lifting import Lifting
from wli.lines.noise_floor import noise_floor
from wli.lines.refitting import Refitted, refitted_lines
from wli.lines.table import Lines
from wli.record.samples import as_samples
from wli.record.timing import as_even
from wli.solvers import dispatch
from wli.solvers.matrix_free import RankRanAway
from wli.solvers.problem import CONVERGED_GAP, Problem
from wli.solvers.undetermined import undetermined
from wli.weights.matrices import Weights, peaks, powered, require_fit, with_unit_peak

NOISE_IS_LIKELIER = 1 / 3
"""With a larger share of the samples kept, a solution of high rank is more likely noise than too many tones."""
UNSETTLED = (
    "The signal was still moving when the solver reached its limits, so it may differ from the optimum by a good part "
    "of its error. A short pencil is solved exactly."
)


@dataclass(frozen=True, eq=False, repr=False)
class Completion(Summarised):
    """The result of `complete`. Unless `converged` is true, `signal` is not the programme's solution.

    Attributes
    ----------
    signal
        The filled record; real if the samples are.
    objective
        ‖W_L L(signal) W_R^H‖_*, for `weights` as they stand here. The matrix-free solver gives a bound from
        above, which lies within `gap` of it.
    converged
        Whether `gap` is at most `tolerance`.
    gap
        The objective is proved to lie within this share of the optimum; NaN from CVXPY.
    iterations, solver, lifting, weights, noise, tolerance
        What was used.
    lines, refitted
        The lines of `signal`, fitted again to the kept samples, and the record that they make.

    References
    ----------
    "Solvers" in docs/method.md.

    Examples
    --------
    >>> print(wli.complete([1, -1, 1, np.nan, 1, -1, 1], weights="mask"))  # doctest: +ELLIPSIS
    Completion of 7 real samples, 6 of them kept
      Lifting     hankel, 4 × 4
      Weights     mask, diagonal
      Noise       0
      Objective   1.406, proved within ... of the optimum
      Solver      newton, ... iterations
    """

    signal: Array
    objective: float
    converged: bool
    gap: float
    iterations: int
    solver: str
    lifting: Lifting
    weights: Weights
    noise: float
    tolerance: float = CONVERGED_GAP
    _dual: Array | None = None
    _failure: Exception | None = None
    _samples: Array = field(default_factory=lambda: np.empty(0))
    _design: str = "own weights"
    _undetermined: str = ""
    _is_settled: bool = True

    @property
    def lines(self) -> Lines:
        """The lines of the solution, fitted again to the kept samples. Frequencies are in cycles per sample.

        In noise the programme shrinks every tone, and this refit undoes that. It drops the lines that the samples do
        not need, and adds none. A solve that did not converge has no lines, and raises `InputError`.
        """
        return self._refit.lines

    @property
    def refitted(self) -> Array:
        """The record that `lines` make, at every sample. It leaves out all of a measured record that is no line."""
        return self._refit.signal.reshape(self.signal.shape)

    @cached_property
    def _refit(self) -> Refitted:
        if not self.converged:
            raise InputError("The solver did not converge, so there is no solution to take lines from.")
        samples, layout = _laid_out(self._samples, self.lifting)
        return refitted_lines(self.signal.reshape(samples.shape), samples, self.noise, layout)

    def _summary(self) -> Summary:
        title = f"Completion of {extent(self.signal)}, {np.sum(~np.isnan(self._samples)):,} of them kept"
        proof = "" if math.isnan(self.gap) else f", proved within {self.gap:.0e} of the optimum"
        facts = {
            "Lifting": "{}, {:,} × {:,}".format(self.lifting.structure, *self.lifting.shape),
            "Weights": f"{self._design}, {'diagonal' if self.weights.is_diagonal else 'full matrices'}",
            "Noise": f"{self.noise:.3g}",
            "Objective": f"{self.objective:.4g}{proof}" if self.converged else "unknown",
            "Solver": f"{self.solver}, {self.iterations:,} iterations",
        }
        return Summary(
            title if self.converged else f"NOT CONVERGED, so `signal` is no solution. {title}", facts, {}, caveats(self)
        )


def undetermined_holes(done: Completion) -> str:
    """Why some holes are not determined, or nothing."""
    return done._undetermined


def caveats(done: Completion) -> list[str]:
    """What a result that has converged does not promise."""
    holes = f"Some holes are not determined, so their fill means nothing. {done._undetermined}"
    applies = {holes: done._undetermined, UNSETTLED: done.converged and not done._is_settled}
    return [text for text, is_so in applies.items() if is_so]


def ran_away(done: Completion) -> bool:
    return isinstance(done._failure, RankRanAway)


def likeliest_cause(done: Completion) -> str:
    """Why the solution's rank ran away."""
    if (share := np.mean(~np.isnan(done._samples))) > NOISE_IS_LIKELIER:
        return f"more noise than is allowed, since {share:.0%} of the samples are kept"
    return "too few samples, or more noise than is allowed"


def why_not_converged(done: Completion) -> str:
    if not ran_away(done):
        cause = done._failure or f"The objective may still lie {done.gap:.1e} above the optimum, relatively."
        is_maybe_noisy = done.solver == "matrix-free" and not done.noise
        noise = " If the samples are rounded or noisy, give `noise`." if is_maybe_noisy else ""
        return f"{cause}{noise} Raise `max_iterations` or `tolerance`, or try another `solver` or milder weights."
    advice = "If the record is a few tones in noise, give its `noise`, or a larger one."
    if len(done.lifting.record_shape) == 1:
        advice += ' Or use weights="spectral" with a lifting given by name, which solves it at any rank.'
    if dispatch.fits_dense(done.lifting):
        advice += " To wait for this very solution, which can take minutes, give `max_iterations=3000`."
    return f"The solution does not have low rank. The likely cause is {likeliest_cause(done)}. {advice}"


def _laid_out(samples: Array, lifting: Lifting) -> tuple[Array, str | None]:
    """The samples in their own shape, and whether the lifting takes them as channels or as a plane."""
    if len(lifting.record_shape) == 1 or 1 in lifting.record_shape:
        return samples.ravel(), None
    return samples.reshape(lifting.record_shape), "channels" if lifting.pencil[0] == 1 else "plane"


def complete(
    samples: Any,
    *,
    lifting: str | Lifting = "hankel",
    weights: Choice = "uniform",
    noise: float | None = 0.0,
    solver: str = "auto",
    strength: float = 1.0,
    start: Completion | None = None,
    max_iterations: int | None = None,
    tolerance: float | None = None,
) -> Completion:
    """Minimise ‖W_L L(g) W_R^H‖_* subject to ‖g − samples‖ ≤ √M·η over the M observed samples.

    Parameters
    ----------
    samples
        A 1-D or 2-D record of at most 262,144 samples, NaN or masked where missing. A real record stays real.
    lifting
        "hankel", "double-hankel", "toeplitz", "wrap-around", or a `Lifting` with its own pencil. One that is named is
        square, except that "spectral" weights give it a short pencil on a record of 120 samples or more.
    weights
        "uniform", "mask", "leverage", "certified", "adaptive", "decay", "spectral", your own `Weights`, or your own
        design. That is a function `design(lifting, samples)` that returns `Weights`. It gets the `Lifting` and a copy
        of the samples, with NaN in the holes. A 2-D record comes flat, row by row, as `lifting.index` counts it.
    noise
        η, the root-mean-square error of a sample, in the samples' unit. None estimates the white floor of the spectrum.
    solver
        "auto" takes "newton" on short records. On long ones it takes "banded" for a short pencil, and otherwise
        "matrix-free". If one fails, it goes on to the others that fit, for a few seconds. "cvxpy" is the reference.
    strength
        The power, from 0 (uniform) to 2, to which a design's weights are raised.
    start
        The solution of a nearby problem with the same lifting. It changes the time, not the answer.
    max_iterations
        A cap on each solver's steps. It takes the place of those few seconds.
    tolerance
        The `gap` that counts as converged. The default is 1e-5, except from the matrix-free solver in noise, where
        the signal settles long before such a proof is in reach. There it is 0.05 + r·N / 6000, and at most
        0.29, where r is η over the root mean square of the samples. If you give one, it alone stops the solver.

    Returns
    -------
    Completion
        The filled `signal`, whether the solver `converged`, the `objective` and its duality `gap`.

    Raises
    ------
    InputError
        For bad arguments, and if your design raises an error or returns something unfit.

    Warns
    -----
    ConvergenceWarning
        If the solver did not converge.
    UserWarning
        If an index or a coordinate does not show the samples evenly spaced, as they are taken to be. Also if nothing
        determines some holes, if a gap is too long for the short pencil that was chosen, or if a long noisy record's
        signal could not settle.

    References
    ----------
    Bokaei, Razavikia, Rini, Amini and Behrouzi, "Harmonic Retrieval Using Weighted Lifted-Structure Low-Rank
    Matrix Completion". docs/method.md maps it to the code.

    Examples
    --------
    >>> done = wli.complete([1, -1, 1, np.nan, 1, -1, 1])
    >>> done.converged, done.signal.round(3).tolist()
    (True, [1.0, -1.0, 1.0, -1.0, 1.0, -1.0, 1.0])

    >>> def by_share(lifting, samples):
    ...     rows, columns = lifting.shares(~np.isnan(samples))
    ...     return wli.Weights(rows + 0.02, columns + 0.02)
    >>> wli.complete([1, -1, np.nan, np.nan, 1, -1, 1], weights=by_share, strength=2).weights.left.round(2)
    array([0.27, 0.27, 0.27, 0.59])
    """
    samples = as_even(samples)
    done = complete_quietly(samples, lifting, weights, noise, solver, strength, start, max_iterations, tolerance)
    if not done.converged:
        warning = ConvergenceWarning(
            f"The {done.solver} solver did not converge, so `signal` is not the solution. {why_not_converged(done)}"
        )
        warning.__cause__ = done._failure
        warnings.warn(warning, stacklevel=2)
    elif gets_short_pencil(weights, lifting, samples) and (gap := longest_gap(samples)) >= done.lifting.pencil[0]:
        warnings.warn(
            f"The longest gap has {gap:,} samples, and a record of this length gets a pencil of at most "
            f"{done.lifting.pencil[0]}, so the fill may fade inside that gap. Decimate the record, or crop it.",
            stacklevel=2,
        )
    for caveat in caveats(done):
        warnings.warn(caveat, stacklevel=2)
    return done


@single_threaded()
def complete_quietly(
    samples: Any,
    lifting: str | Lifting,
    weights: Choice,
    noise: float | None,
    solver: str = "auto",
    strength: float = 1.0,
    start: Completion | None = None,
    max_iterations: int | None = None,
    tolerance: float | None = None,
) -> Completion:
    """`complete` for sweeps and pages, which report a failed solve in their own way."""
    samples = as_samples(samples)
    strength = checked_strength(weights, strength)
    lifting = lifting_for(weights, lifting, samples)
    solver = as_choice(solver, "The solver", dispatch.SOLVERS)
    if max_iterations is not None:
        max_iterations = as_count(max_iterations, "max_iterations", 1)
    if tolerance is not None:
        tolerance = as_number(tolerance, "The tolerance", dispatch.LEAST_TOLERANCE, dispatch.MOST_TOLERANCE)
    if start is not None and not (isinstance(start, Completion) and start.lifting == lifting):
        raise InputError("`start` must be a result of `complete` with the same lifting.")
    if isinstance(weights, Weights):
        require_fit(weights, lifting)
    if noise is None:
        dispatch.choose(solver, lifting, Constraint(samples))
        noise = noise_floor(*_laid_out(samples, lifting))
    noise = as_number(noise, "The noise", 0)
    dispatch.choose(solver, lifting, scaled_constraint(samples, noise)[0])
    design = design_of(weights, lifting, samples, noise)
    done = complete_by_design(samples, lifting, design, noise, strength, solver, max_iterations, start, tolerance)
    return replace(done, _design=name_of(weights) + (f" at strength {strength:g}" if strength != 1 else ""))


def complete_by_design(
    samples: Array,
    lifting: Lifting,
    design: Design,
    noise: float,
    strength: float,
    solver: str,
    max_iterations: int | None,
    start: Completion | None = None,
    tolerance: float | None = None,
) -> Completion:
    """`complete` on checked arguments, for callers that try one design at many strengths."""
    constraint, scale = scaled_constraint(samples, noise)
    weights = powered(design.weights, strength)
    first, dual = design.start, None
    if start is not None and start.converged:
        first, dual = start.signal.ravel() / scale, start._dual
    solution = dispatch.solve(
        Problem(lifting, with_unit_peak(weights), constraint), solver, max_iterations, first, dual, tolerance
    )

    signal = solution.signal * scale
    if np.isfinite(signal).all() and not constraint.radius:
        signal[constraint.observed] = samples.ravel()[constraint.observed]
    return Completion(
        signal=signal.reshape(samples.shape),
        objective=scale * math.prod(peaks(weights)) * solution.objective,
        converged=bool(solution.converged),
        gap=solution.gap,
        iterations=solution.iterations,
        solver=solution.solver,
        lifting=lifting,
        weights=weights,
        noise=noise,
        tolerance=solution.tolerance,
        _dual=solution.dual,
        _failure=solution.failure,
        _samples=samples,
        _undetermined=undetermined(signal, samples, lifting, design.has_prior and not weights.is_diagonal),
        _is_settled=solution.is_settled,
    )
