"""What a weight design sees, what it gives, and the solve that joins the two."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from wli.base.arrays import Array, Floats, Mask
from wli.constraint import NEGLIGIBLE_SHIFT, Constraint, scaled_constraint
from wli.lifting import Lifting
from wli.solvers import dispatch
from wli.solvers.problem import Problem, Solution
from wli.weights.envelope import Levels
from wli.weights.matrices import Weights, peaks, powered, trusted, with_unit_peak
from wli.weights.prices import usual_prices
from wli.weights.spectrum import Spectrum, estimated_spectrum

CHEAP_OFFSET = 100
"""The power that spectral weights allow a constant in a centred record, over that of the rest."""


class Design(NamedTuple):
    """A programme for some samples."""

    lifting: Lifting
    weights: Weights
    start: Array | None = None
    """An estimate that the design came by on its way, scaled as the constraint is. The solver may start from it."""
    spectrum: Spectrum | None = None
    """The spectrum by which the weights whiten, if they do."""
    has_prior: bool = False
    """Whether the weights may hold knowledge that the samples do not."""
    offset: Array | float = 0.0
    """What is taken from the samples before they are lifted."""
    name: str = ""
    """What was chosen, if the design chooses among others."""
    validation_error: float | None = None
    solution: Solution | None = None
    """The programme's solution, if the choice needed it."""
    trust: Floats | float = 1.0
    """With outliers, the factor on the usual price of each sample."""

    def at_strength(self, strength: float) -> "Design":
        if strength == 1:
            return self
        return self._replace(weights=powered(self.weights, strength), trust=self.trust**strength, solution=None)


def unweighted(lifting: Lifting) -> Design:
    return Design(lifting, trusted(*map(np.ones, lifting.shape)))


class Start(NamedTuple):
    """The solution of a nearby problem."""

    lifting: Lifting
    signal: Array
    dual: Array | None


@dataclass(frozen=True, eq=False)
class Task:
    """Checked samples in the lifting's shape, with all that the caller has fixed. It never holds the truth."""

    samples: Array
    lifting: Lifting
    layout: str | None = None
    noise: float = 0.0
    is_pencil_open: bool = False
    """Whether a design may take another pencil than that of `lifting`."""
    solver: str = "auto"
    max_iterations: int | None = None
    tolerance: float | None = None
    start: Start | None = None
    is_centred: bool = False
    """Whether the record's level was taken out. That was only an estimate, so a constant should stay cheap."""
    outliers: float = 0.0
    """The factor on the usual price of a misfit, or 0 if no sample may be rejected."""

    def prices(self, design: Design) -> Floats | None:
        """Of a misfit at each sample, kept or not, in the unit of the design's weights."""
        if not self.outliers:
            return None
        return self.outliers * design.trust * usual_prices(design.lifting, design.weights, ~np.isnan(self.samples))

    @cached_property
    def constraint(self) -> Constraint:
        return scaled_constraint(self.samples, self.noise, self.prices(unweighted(self.lifting)))[0]

    @cached_property
    def levels(self) -> Levels:
        return Levels(self.samples, self.layout == "channels")

    @cached_property
    def spectrum(self) -> Spectrum:
        found = estimated_spectrum(self.samples)
        return found._replace(offset=CHEAP_OFFSET * found.power.sum()) if self.is_centred else found

    def centred(self) -> "Task":
        return replace(self, samples=self.samples - self.levels.level, start=None, is_centred=True)

    def solved(self, design: Design, is_quick: bool = False) -> Solution:
        """The solution in the samples' own shape and unit. A quick solve is not handed on to a slow solver."""
        if design.solution:
            return design.solution
        weights = with_unit_peak(design.weights)
        prices = self.prices(design._replace(weights=weights))
        constraint, scale = scaled_constraint(self.samples - design.offset, self.noise, prices)
        first, dual = design.start, None
        if self.start and self.start.lifting == design.lifting:
            first, dual = (self.start.signal - design.offset).ravel() / scale, self.start.dual
        problem = Problem(design.lifting, weights, constraint)
        found = dispatch.solve(problem, self.solver, self.max_iterations, first, dual, self.tolerance, is_quick)
        signal = scale * found.signal.reshape(self.samples.shape) + design.offset
        if np.isfinite(signal).all() and not (constraint.radius or self.outliers):
            signal = np.where(np.isnan(self.samples), signal, self.samples)
        objective = scale * math.prod(peaks(design.weights)) * found.objective
        return found._replace(signal=signal, objective=objective, shifts=scale * found.shifts)

    def rejected(self, found: Solution) -> Mask:
        """The kept samples that a solution takes to be spoilt."""
        shifts, spread = np.zeros(self.samples.shape), Levels(found.signal, self.layout == "channels").spread
        np.put(shifts, self.constraint.priced[: found.shifts.size], np.abs(found.shifts))
        spread = np.maximum(spread, NEGLIGIBLE_SHIFT * np.abs(found.signal))
        return shifts > np.maximum(NEGLIGIBLE_SHIFT * spread, self.noise)
