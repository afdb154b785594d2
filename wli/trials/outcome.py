"""Run a method on a trial."""

import time
from dataclasses import dataclass, replace

import numpy as np

from wli.base import progress
from wli.base.arrays import Array, Floats, Mask
from wli.base.errors import InputError
from wli.base.parameters import essential, values_at
from wli.base.threads import single_threaded
from wli.completion import Completion, complete_by_design, refit
from wli.designs.named import DESIGNS, DesignKind
from wli.designs.pencils import lifting_for_any_rank, square_lifting
from wli.designs.task import Design, Task, unweighted
from wli.lifting import Lifting
from wli.lines import Lines, lines_of
from wli.lines.planar import lines_in
from wli.recovery import Recovery
from wli.trials.cache import remembered
from wli.trials.experiment import Experiment, experiment_of, require_line, require_short
from wli.trials.method import Method
from wli.trials.rivals import RivalKind
from wli.trials.trial import Trial
from wli.weights.factored import SMALL_SAMPLES
from wli.weights.matrices import Weights
from wli.weights.spectrum import Spectrum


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
    weights: Weights
    """Uniform for the methods that are not the paper's programme."""
    recovery: Recovery | None = None
    """What `recover` chose and doubts, if it was the method."""
    completion: Completion | None = None
    spectrum: Spectrum | None = None
    """The spectrum by which the weights whiten, if they do."""
    frequencies: Floats | None = None
    """Strongest first, if the method has its own way to find them."""

    @property
    def rejected(self) -> Mask:
        """The kept samples that the method took to be spoilt."""
        flags = np.zeros(self.signal.shape, bool)
        if found := self.completion or self.recovery:
            flags[tuple(found.outliers.reshape(-1, flags.ndim).T)] = True
        return flags


def is_pencil_open(method: Method) -> bool:
    return method.pencil is None and isinstance(method.declared, DesignKind) and method.declared.chooses_pencil


def needs_line(method: Method) -> bool:
    """Whether its prior knowledge is about one axis of frequency or of time."""
    return isinstance(kind := method.declared, DesignKind) and (kind.prices_tones or kind.needs_earlier)


def lifting_of(method: Method, experiment: Experiment) -> Lifting:
    """The lifting before any solve. A design that chooses the pencil may end with another."""
    samples, layout = experiment.samples, experiment.source.layout
    if needs_line(method):
        require_line(experiment.source, f"“{method.label}”")
    # The solution for a long record is of too high a rank for a square, if that is measured or may have outliers.
    # A drawn spectrum gives a full matrix, with which a square is slow.
    needs_short = experiment.source.is_measured or method.outliers or method.arguments.get("short_pencil")
    if (method.pencil is None and needs_short and samples.size > SMALL_SAMPLES) or is_pencil_open(method):
        return lifting_for_any_rank(method.lifting, samples, layout)
    if method.pencil is None:
        return square_lifting(method.lifting, samples.shape, layout)
    return Lifting(method.lifting, samples.shape, pencil=experiment.source.kind.pencil(method.pencil))


def task_of(method: Method, experiment: Experiment) -> Task:
    lifting, layout = lifting_of(method, experiment), experiment.source.layout
    return Task(
        experiment.centred,
        lifting,
        layout,
        experiment.noise,
        is_pencil_open(method),
        outliers=method.outliers * method.price,
    )


def solution_of(outcome: Outcome, experiment: Experiment) -> Array:
    """The answer before any refit, and without the offset."""
    return outcome.signal - experiment.offset if outcome.completion is None else outcome.completion.signal


def require_runnable(trial: Trial, method: Method) -> None:
    """Raise what the method's settings would, without solving."""
    kind, experiment = method.declared, experiment_of(trial)
    if isinstance(kind, DesignKind):
        lifting = lifting_of(method, experiment)
        if kind.is_dense:
            require_short(lifting.size, f"The {method.design} design")
        if method.design not in DESIGNS and kind.parameters:
            kind.weigh(lifting, experiment, **method.arguments)


@remembered(32)
def _design_of(trial: Trial, method: Method) -> tuple[Design, float]:
    """The weights and the seconds that they took. They are cached apart, so that a new strength finds them."""
    experiment, kind, began = experiment_of(trial), method.declared, time.perf_counter()
    assert isinstance(kind, DesignKind)
    progress.report(0, f"{kind.label}: designing")
    task = task_of(method, experiment)
    if method.design in DESIGNS:
        require_runnable(trial, method)
        design = kind(task, **method.arguments)
    else:
        design = kind.weigh(task.lifting, experiment, **method.arguments)._replace(has_prior=True)
    return design, time.perf_counter() - began


def design_for(trial: Trial, method: Method) -> tuple[Design, float]:
    design, seconds = _design_of(trial, replace(method, strength=1.0, refit=False))
    return design.at_strength(method.strength), seconds


def _by_rival(kind: RivalKind, method: Method, experiment: Experiment) -> Outcome:
    assert kind.fill is not None
    progress.report(0, kind.label)
    began, lifting = time.perf_counter(), lifting_of(Method(), experiment)
    signal, converged, found, frequencies = kind.fill(experiment, **values_at(method, kind.settings))
    signal, seconds = signal + experiment.offset, time.perf_counter() - began
    error, lines = experiment.error_of(signal), found.lines if found else None
    return Outcome(
        signal, lines, converged, error, seconds, lifting, unweighted(lifting).weights, found, frequencies=frequencies
    )


def _refitted(outcome: Outcome, experiment: Experiment) -> Outcome:
    if outcome.completion is None or not outcome.converged:
        return outcome
    progress.report(0, "Refitting the lines")
    began = time.perf_counter()
    lines, signal = refit(outcome.completion, experiment.source.dt)
    signal, seconds = signal + experiment.offset, outcome.seconds + time.perf_counter() - began
    return replace(outcome, signal=signal, lines=lines, error=experiment.error_of(signal), seconds=seconds)


def solved(trial: Trial, method: Method) -> Outcome:
    """The outcome, with lines only if the method finds them itself."""
    experiment, kind = experiment_of(trial), method.declared
    if isinstance(kind, RivalKind):
        return _by_rival(kind, method, experiment)
    design, seconds = design_for(trial, method)
    progress.report(0, f"{kind.label}: solving")
    began, task = time.perf_counter(), task_of(method, experiment)
    done = complete_by_design(task, design, method.design, method.strength)
    signal, seconds = done.signal + experiment.offset, seconds + time.perf_counter() - began
    converged, error = done.converged and bool(np.isfinite(signal).all()), experiment.error_of(signal)
    outcome = Outcome(signal, None, converged, error, seconds, done.lifting, done.weights, None, done, design.spectrum)
    return _refitted(outcome, experiment) if method.refit else outcome


@remembered(128)
@single_threaded()
def _outcome_of(trial: Trial, method: Method) -> Outcome:
    experiment = experiment_of(trial)
    if method.refit:
        return _refitted(_outcome_of(trial, replace(method, refit=False)), experiment)
    outcome = solved(trial, method)
    if outcome.lines is not None or not outcome.converged:
        return outcome
    source, centred = experiment.source, outcome.signal - experiment.offset
    lines = lines_in(centred, source.layout, source.dt) if source.kind.is_picture else lines_of(centred, dt=source.dt)
    return replace(outcome, lines=lines)


def outcome_of(trial: Trial, method: Method) -> Outcome:
    """The outcome with its lines, for a page. It is cached."""
    if method.in_studies_only:
        raise InputError(f"“{method.label}” runs only in a scan. Choose another method here.")
    return _outcome_of(trial, essential(method))
