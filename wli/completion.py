"""`complete`: the paper's weighted nuclear-norm programme."""

import math
import warnings
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from wli.base.arrays import Array, Floats, Indices, Mask
from wli.base.checks import as_choice, as_count, as_number
from wli.base.display import Summarised, Summary, extent
from wli.base.errors import ConvergenceWarning, InputError
from wli.base.threads import single_threaded
from wli.designs.auto import NOISE_IS_LIKELIER
from wli.designs.choice import Choice, checked_price, checked_strength, design_of, name_of, task_for
from wli.designs.named import DESIGNS
from wli.designs.pencils import longest_gap
from wli.designs.suspects import suspects
from wli.designs.task import Design, Start, Task, unweighted
from wli.lifting import Lifting
from wli.lines.noise_floor import noise_floor
from wli.lines.of_solution import Refitted, refitted_lines
from wli.lines.table import Lines
from wli.record.given import Given
from wli.record.samples import as_samples
from wli.record.timing import gridded
from wli.solvers import dispatch
from wli.solvers.matrix_free import RankRanAway
from wli.solvers.problem import Problem, Solution
from wli.solvers.undetermined import Undetermined, undetermined
from wli.weights.factored import is_long
from wli.weights.matrices import Weights, require_fit

UNSETTLED = (
    "The signal was still moving when the solver reached its limits, so it may differ from the optimum by a good part "
    "of its error. A short pencil is solved exactly."
)
MOST_REJECTED = (
    "Most of the kept samples were rejected, so the solution is unlikely to be the record. Give its `noise`, raise the "
    "price in `outliers`, or try adaptive or spectral weights."
)


@dataclass(frozen=True, eq=False, repr=False)
class Completion(Summarised):
    """The result of `complete`. Unless `converged` is true, `signal` is not the programme's solution.

    Attributes
    ----------
    signal
        The filled record; real if the samples are. Holes that nothing determines stay NaN.
    objective
        ‖W_L L(signal − offset) W_R^H‖_*, for `weights` as they stand here. The matrix-free solver gives a bound from
        above, which lies within `gap` of it.
    converged
        Whether `gap` is at most `tolerance`.
    gap
        The objective is proved to lie within this share of the optimum; NaN from CVXPY.
    iterations, solver, design, lifting, weights, noise, tolerance
        What was used. `design` names the weights, and says what "auto" or "spectral" chose.
    offset
        The level that "auto" took from the samples before lifting them, one for each channel. Otherwise it is 0.
    validation_error
        The root-mean-square error at held-out samples, over the record's spread. It is None if none were held out.
    outliers, prices
        The positions of the kept samples that were rejected, and what a misfit of 1 costs at each sample. Unless
        outliers were allowed, there are no positions and `prices` is None. Otherwise `objective` includes that cost.
    lines, refitted
        The lines of `signal`, fitted again to the kept samples but for the outliers, and the record that they make.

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
    tolerance: float
    design: str
    offset: Any
    validation_error: float | None
    prices: Floats | None
    _task: Task
    _solution: Solution
    _undetermined: Undetermined
    _is_transposed: bool = False
    _dt: float = 1.0

    @property
    def outliers(self) -> Indices:
        """The positions of the samples that were rejected; in two dimensions, a row of two indices each."""
        places = np.argwhere(self._laid_as_given(self._rejected))
        return places if self.signal.ndim == 2 else places[:, 0]

    @cached_property
    def _rejected(self) -> Mask:
        return self._task.rejected(self._solution)

    @property
    def lines(self) -> Lines:
        """The lines of the solution, fitted again to the kept samples.

        Frequencies are in cycles per sample, or per unit of time if the samples came as a `Series`.

        In noise the programme shrinks every tone, and this refit undoes that. It drops the lines that the samples do
        not need, and adds none. A solve that did not converge has no lines, and raises `InputError`.
        """
        return self._refit.lines

    @property
    def refitted(self) -> Array:
        """The record that `lines` make, at every sample. It leaves out all of a measured record that is no line."""
        return self._as_given(self._refit.signal)

    @cached_property
    def _refit(self) -> Refitted:
        return refit(self, self._dt)

    def _as_given(self, record: Array) -> Array:
        return self._laid_as_given(np.where(self._undetermined.holes, np.nan, record.reshape(self._task.samples.shape)))

    def _laid_as_given(self, record: Array) -> Array:
        return (record.T if self._is_transposed else record).reshape(self.signal.shape)

    def _summary(self) -> Summary:
        title = f"Completion of {extent(self.signal)}, {self._task.constraint.observed.sum():,} of them kept"
        proof = "" if math.isnan(self.gap) else f", proved within {self.gap:.0e} of the optimum"
        facts = {
            "Lifting": "{}, {:,} × {:,}".format(self.lifting.structure, *self.lifting.shape),
            "Weights": f"{self.design}, {'diagonal' if self.weights.is_diagonal else 'full matrices'}",
            "Noise": f"{self.noise:.3g}",
            "Objective": f"{self.objective:.4g}{proof}" if self.converged else "unknown",
            "Solver": f"{self.solver}, {self.iterations:,} iterations",
        }
        if self.prices is not None:
            facts["Outliers"] = f"{len(self.outliers):,} rejected"
        if self.validation_error is not None:
            facts["Held out"] = f"error of {self.validation_error:.1%} of the spread"
        return Summary(
            title if self.converged else f"NOT CONVERGED, so `signal` is no solution. {title}", facts, {}, caveats(self)
        )


def refit(done: Completion, dt: float) -> Refitted:
    """The lines of the solution for samples that lie `dt` apart, and the record that they make."""
    if not done.converged:
        raise InputError("The solver did not converge, so there is no solution to take lines from.")
    samples, layout = _laid_out(done._task)
    samples = np.where(done._rejected.reshape(samples.shape), np.nan, samples)
    if np.isnan(samples).all():
        raise InputError("Every sample was rejected, so none is left to fit lines to. Raise the price of outliers.")
    return refitted_lines(done._solution.signal.reshape(samples.shape), samples, done.noise, layout, dt)


def undetermined_holes(done: Completion) -> str:
    """Why some holes are not determined, or nothing."""
    return done._undetermined.cause


def caveats(done: Completion) -> list[str]:
    """What a result that has converged does not promise."""
    holes = f"Some holes are not determined, so they stay NaN. {undetermined_holes(done)}"
    applies = {
        holes: undetermined_holes(done),
        UNSETTLED: done.converged and not done._solution.is_settled,
        MOST_REJECTED: done.prices is not None and done._rejected.sum() > done._task.constraint.observed.sum() / 2,
    }
    return [text for text, is_so in applies.items() if is_so]


def ran_away(done: Completion) -> bool:
    return isinstance(done._solution.failure, RankRanAway)


def likeliest_cause(done: Completion) -> str:
    """Why the solution's rank ran away."""
    if (share := done._task.constraint.observed.mean()) > NOISE_IS_LIKELIER:
        return f"more noise than is allowed, since {share:.0%} of the samples are kept"
    return "too few samples, or more noise than is allowed"


def why_not_converged(done: Completion) -> str:
    if not ran_away(done):
        cause = done._solution.failure or f"The objective may still lie {done.gap:.1e} above the optimum, relatively."
        is_maybe_noisy = done.solver == "matrix-free" and not done.noise
        noise = " If the samples are rounded or noisy, give `noise`." if is_maybe_noisy else ""
        return f"{cause}{noise} Raise `max_iterations` or `tolerance`, or try another `solver` or milder weights."
    advice = "If the record is a few tones in noise, give its `noise`, or a larger one."
    advice += ' Or use weights="auto" or "spectral" with a lifting given by name, which solve it at any rank.'
    if dispatch.fits_dense(done.lifting):
        advice += " To wait for this very solution, which can take minutes, give `max_iterations=3000`."
    return f"The solution does not have low rank. The likely cause is {likeliest_cause(done)}. {advice}"


def _laid_out(task: Task) -> tuple[Array, str | None]:
    """The samples and their layout, for the fit of lines. A single row or column is a line."""
    return (task.samples.ravel(), None) if 1 in task.samples.shape else (task.samples, task.layout)


def complete(
    samples: Any,
    *,
    layout: str | None = None,
    lifting: str | Lifting = "hankel",
    weights: Choice = "auto",
    noise: float | None = 0.0,
    solver: str = "auto",
    strength: float = 1.0,
    start: Completion | None = None,
    max_iterations: int | None = None,
    tolerance: float | None = None,
    outliers: bool | float = False,
    codes: str | None = None,
) -> Completion:
    """Minimise ‖W_L L(g) W_R^H‖_* subject to ‖g − samples‖ ≤ √M·η over the M observed samples.

    Parameters
    ----------
    samples
        A 1-D or 2-D record of at most 262,144 samples, NaN or masked where missing. A real record stays real. Dates in
        an index, or a coordinate, put the samples on their grid, so that absent rows are missing samples. A `Series`
        from `wli.read` brings its step and layout.
    layout
        For two dimensions: "channels" if the rows, or a DataFrame's columns, share their tones. Otherwise the record is
        a "plane", unless the pencil of a given `Lifting` holds one row or all of them.
    lifting
        "hankel", "double-hankel", "toeplitz", "wrap-around", or a `Lifting` with its own pencil. One that is named is
        square, except that "auto" and "spectral" weights choose its pencil.
    weights
        "auto" takes uniform weights where they recover the record exactly. Otherwise it takes out the record's level,
        and chooses among other designs and pencils on samples that it holds out. The programmes by name are
        "uniform", "mask", "leverage", "certified", "adaptive", "decay" and "spectral". Or give `Weights`, or your own
        design. That is a function `design(lifting, samples)` that returns `Weights`. It gets the `Lifting` and a copy
        of the samples, with NaN in the holes. A 2-D record comes flat, row by row, as `lifting.index` counts it.
    noise
        η, the root-mean-square error of a sample, in the samples' unit. None estimates the white floor of the spectrum.
    solver
        "auto" takes "newton" on short records. On long ones it takes "banded" for a short pencil, and otherwise
        "matrix-free". If one fails, it goes on to the others that fit, for a few seconds. "cvxpy" is the reference.
        With outliers it takes "banded" where that fits a long record, and otherwise "reweighted".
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
    outliers
        True lets some kept samples be grossly wrong. Each may then be shifted by any s, at a cost of its price times
        the size of s. With uniform weights that is Robust EMaC. A number multiplies the usual prices. "auto",
        "adaptive" and "spectral" lower those of the samples that look spoilt. Past 256 samples, a named lifting gets a
        short pencil.
    codes
        As in `recover`: values such as −999 are missing samples, unless this is "real".

    Returns
    -------
    Completion
        The filled `signal`, whether the solver `converged`, the `objective` and its duality `gap`.

    Raises
    ------
    InputError
        For bad arguments, for uneven times, and if your design raises an error or returns something unfit.

    Warns
    -----
    ConvergenceWarning
        If the solver did not converge.
    UserWarning
        If a code was taken for a missing sample, if an index or a coordinate cannot be read, if nothing determines some
        holes, if a gap is too long for the short pencil that was chosen, if a long noisy record's signal could not
        settle, or if most samples were rejected.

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
    given = Given.of(samples, layout, codes)
    samples, is_transposed = gridded(given)
    done = complete_quietly(
        samples, lifting, weights, noise, solver, strength, start, max_iterations, tolerance, given.layout, outliers
    )
    signal = done.signal.T if is_transposed else done.signal
    done = replace(done, signal=signal, _is_transposed=is_transposed, _dt=given.dt or 1.0)
    prices = None if done.prices is None else done._laid_as_given(done.prices)
    done = replace(done, signal=done._as_given(done._solution.signal), prices=prices)
    task, pencil = done._task, done.lifting.pencil[-1]
    is_short = task.is_pencil_open and task.layout != "plane" and is_long(task.lifting)
    if not done.converged:
        warning = ConvergenceWarning(
            f"The {done.solver} solver did not converge, so `signal` is not the solution. {why_not_converged(done)}"
        )
        warning.__cause__ = done._solution.failure
        warnings.warn(warning, stacklevel=2)
    elif is_short and (gap := longest_gap(task.samples)) >= max(pencil, task.lifting.pencil[-1]):
        warnings.warn(
            f"The longest gap has {gap:,} samples, and a record of this length gets a pencil of at most "
            f"{task.lifting.pencil[-1]}, so the fill may fade inside that gap. Decimate the record, or crop it.",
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
    layout: str | None = None,
    outliers: bool | float = False,
) -> Completion:
    """`complete` for sweeps and pages, which report a failed solve and undetermined holes in their own way."""
    samples, strength = as_samples(samples), checked_strength(weights, strength)
    solver = as_choice(solver, "The solver", ("auto", *dispatch.SOLVERS))
    task = replace(task_for(weights, samples, lifting, layout, checked_price(outliers)), solver=solver)
    if max_iterations is not None:
        task = replace(task, max_iterations=as_count(max_iterations, "max_iterations", 1))
    if tolerance is not None:
        limits = dispatch.LEAST_TOLERANCE, dispatch.MOST_TOLERANCE
        task = replace(task, tolerance=as_number(tolerance, "The tolerance", *limits))
    if start is not None and not (
        isinstance(start, Completion) and (task.is_pencil_open or start.lifting == task.lifting)
    ):
        raise InputError("`start` must be a result of `complete` with the same lifting.")
    if start is not None and start.converged:
        task = replace(task, start=Start(start.lifting, start._solution.signal, start._solution.dual))
    if isinstance(weights, Weights):
        require_fit(weights, task.lifting)
    task = replace(task, noise=0.0 if noise is None else as_number(noise, "The noise", 0))
    # A refusal should not wait for the noise and the weights.
    dispatch.choose(solver, Problem(task.lifting, unweighted(task.lifting).weights, task.constraint))
    if noise is None:
        sound = np.where(task.outliers and suspects(task.samples, task.layout), np.nan, task.samples)
        task = replace(task, noise=noise_floor(*_laid_out(replace(task, samples=sound))))
    done = complete_by_design(task, design_of(weights, task, strength), name_of(weights), strength)
    return replace(done, signal=done.signal.reshape(samples.shape))


def complete_by_design(task: Task, design: Design, name: str, strength: float) -> Completion:
    """`complete` on checked arguments, for callers that try one design at many strengths. It has this `strength`."""
    found, has_prior = task.solved(design), design.has_prior and not design.weights.is_diagonal
    prices = task.prices(design)
    has_strength = getattr(DESIGNS.get(design.name or name), "has_strength", True)
    name = name if design.name in ("", name) else f"{name}: {design.name}"
    return Completion(
        signal=found.signal,
        objective=found.objective,
        converged=bool(found.converged),
        gap=found.gap,
        iterations=found.iterations,
        solver=found.solver,
        lifting=design.lifting,
        weights=design.weights,
        noise=task.noise,
        tolerance=found.tolerance,
        design=name + (f" at strength {strength:g}" if strength != 1 and has_strength else ""),
        offset=np.squeeze(design.offset)[()],
        validation_error=design.validation_error,
        prices=None if prices is None else prices.reshape(task.samples.shape),
        _task=task,
        _solution=found,
        _undetermined=undetermined(found.signal - design.offset, task.samples, design.lifting, has_prior),
    )
