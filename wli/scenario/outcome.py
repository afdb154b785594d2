"""Run one of a scenario's methods on its data."""

import math
import time
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from wli.base.arrays import Array
from wli.base.errors import InputError
from wli.base.threads import single_threaded
from wli.completion import Completion, complete_by_design
from wli.designs import adaptive
from wli.designs.choice import lifting_for
from wli.designs.named import DESIGNS, Design, by_record
from wli.experiments.methods import PURSUIT_SPARE_LINES
from wli.lifting import Lifting
from wli.lines import Lines, greedy_pursuit, lines_of
from wli.lines.refitting import refitted_lines
from wli.recovery import Recovery, recover
from wli.scenario.cache import remembered
from wli.scenario.experiment import Experiment, experiment_of, require_short
from wli.scenario.model import WEIGHTINGS, Method, Trial
from wli.signals import relative_error
from wli.solvers.constraint import scaled_constraint
from wli.weights import profiles
from wli.weights.bands import require_factors
from wli.weights.factored import SMALL_SAMPLES, is_small
from wli.weights.formulas import by_formula
from wli.weights.matrices import Weights, suited_to
from wli.weights.spectrum import Spectrum

SHORT_DESIGNS = ("leverage", "certified")
"""The designs that need a short record, because they decompose the lifted matrix again and again."""
PURSUIT_MOST_LINES = 12


@dataclass(frozen=True, eq=False)
class Outcome:
    signal: Array
    lines: Lines | None
    """None when the solve failed."""
    converged: bool
    error: float
    """The relative error over all samples of a mixture, or over the hidden ones of a measured record, or else NaN."""
    seconds: float
    lifting: Lifting
    weights: Weights | None
    """None for the methods that are not the paper's programme."""
    recovery: Recovery | None = None
    """What `recover` chose and doubts, if it was the method."""
    completion: Completion | None = None
    spectrum: Spectrum | None = None
    """The spectrum by which the weights whiten, if they do."""


def has_short_pencil(method: Method, experiment: Experiment) -> bool:
    """Whether the pencil is left open on a long measured record, whose solution is of too high a rank for a square."""
    return method.pencil is None and experiment.source.mixture is None and experiment.samples.size > SMALL_SAMPLES


def lifting_of(method: Method, experiment: Experiment) -> Lifting:
    if method.pencil is not None:
        return Lifting(method.lifting, experiment.samples.size, pencil=method.pencil)
    design = "spectral" if has_short_pencil(method, experiment) else method.design
    return lifting_for(design, method.lifting, experiment.samples)


def solution_of(outcome: Outcome, experiment: Experiment) -> Array:
    """The answer before any refit, and without the offset."""
    return outcome.signal - experiment.offset if outcome.completion is None else outcome.completion.signal


def chosen_weights(method: Method, experiment: Experiment, lifting: Lifting) -> Weights | None:
    """The weights at strength 1, for the designs that `complete` does not know by name."""
    if method.design == "oracle":
        if not experiment.source.is_whole:
            raise InputError("Oracle weights need the true record, and this one has holes of its own.")
        return adaptive.oracle(experiment.source.truth - experiment.offset, lifting, experiment.noise)
    if method.design in ("profile", "formula"):
        return by_formula(method.written, method.p, lifting, experiment.observed)
    if method.design == "custom":
        return Weights(*map(profiles.stretched, (method.left, method.right), lifting.shape))
    if method.design == "bands" and not is_small(lifting):
        if not method.bands:
            return Weights(*map(np.ones, lifting.shape))
        require_factors(lifting, method.band_edges, not np.iscomplexobj(experiment.samples))
    if method.design in SHORT_DESIGNS:
        require_short(lifting.size, f"The {method.design} design")
    if method.design == "bands":
        return suited_to(Weights.from_bands(lifting, method.band_edges), experiment.samples)
    if method.design == "earlier" and experiment.source.earlier is None:
        raise InputError("These weights need an earlier record. Choose a measured one, and set its first part aside.")
    if method.design == "known-decay":
        return Weights.from_decay(lifting, method.damping)
    return None


@remembered(32)
def _design_of(trial: Trial, method: Method) -> tuple[Design, float]:
    """The weights and the seconds that they took.

    They are cached apart, so a new strength does not design them again.
    """
    experiment, began = experiment_of(trial), time.perf_counter()
    lifting = lifting_of(method, experiment)
    if (own := chosen_weights(method, experiment, lifting)) is not None:
        return Design(own, has_prior=True), time.perf_counter() - began
    if method.design == "earlier" and experiment.source.earlier is not None:
        return by_record(lifting, experiment.source.earlier)._replace(has_prior=True), time.perf_counter() - began
    constraint, _ = scaled_constraint(experiment.samples - experiment.offset, experiment.noise)
    return DESIGNS[method.design](lifting, constraint), time.perf_counter() - began


def pursuit_settings(experiment: Experiment) -> dict[str, Any]:
    """What pursuit is told. For a mixture, that is about how many tones it has and whether they decay."""
    if (mixture := experiment.source.mixture) is None:
        return {"max_lines": max(1, min(int(experiment.observed.sum()) // 4, PURSUIT_MOST_LINES)), "damped": True}
    return {"max_lines": mixture.amplitude.size + PURSUIT_SPARE_LINES, "damped": bool(mixture.damping.any())}


def error_of(signal: Array, experiment: Experiment) -> float:
    truth = experiment.source.truth
    if experiment.source.mixture is not None:
        return relative_error(signal, truth)
    hidden = ~experiment.observed & ~np.isnan(truth)
    if not hidden.any():
        return math.nan
    return relative_error(signal[hidden] - experiment.offset, truth[hidden] - experiment.offset)


def _refitted(outcome: Outcome, experiment: Experiment) -> Outcome:
    if outcome.completion is None or not outcome.converged:
        return outcome
    began, samples = time.perf_counter(), experiment.samples - experiment.offset
    lines, signal = refitted_lines(outcome.completion.signal, samples, experiment.noise, None, experiment.source.dt)
    signal, seconds = signal + experiment.offset, outcome.seconds + time.perf_counter() - began
    return replace(outcome, signal=signal, lines=lines, error=error_of(signal, experiment), seconds=seconds)


@remembered(128)
@single_threaded()
def outcome_of(trial: Trial, method: Method) -> Outcome:
    experiment = experiment_of(trial)
    if method.refit:
        return _refitted(outcome_of(trial, replace(method, refit=False)), experiment)
    samples, source, offset = experiment.samples, experiment.source, experiment.offset
    lifting = lifting_of(method if method.design in WEIGHTINGS else Method(), experiment)
    lines: Lines | None = None
    weights, converged, found, done, spectrum = None, True, None, None, None
    began = time.perf_counter()
    if method.design == "recover":
        found = recover(samples - offset, dt=source.dt)
        signal, lines = found.signal + offset, found.lines
    elif method.design == "pursuit":
        pursuit = greedy_pursuit(samples - offset, **pursuit_settings(experiment), noise=experiment.noise)
        signal = pursuit.signal + offset
    else:
        design, designing = _design_of(trial, replace(method, strength=1.0))
        began = time.perf_counter() - designing
        done = complete_by_design(samples - offset, lifting, design, experiment.noise, method.strength, "auto", None)
        signal, weights, converged, spectrum = done.signal + offset, done.weights, done.converged, design.spectrum
    seconds = time.perf_counter() - began
    converged = converged and bool(np.isfinite(signal).all())
    if lines is None and converged:
        lines = lines_of(signal - offset, dt=source.dt)
    error = error_of(signal, experiment)
    return Outcome(signal, lines, converged, error, seconds, lifting, weights, found, done, spectrum)
