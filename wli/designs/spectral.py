"""Spectral weights: they whiten the lifted matrix, and follow the record's size where that changes."""

from functools import partial

import numpy as np

from wli.designs.pencils import WINDOW, small_window
from wli.designs.suspects import without_suspects
from wli.designs.task import Design, Task
from wli.designs.validation import Candidate, Trials, trials_of
from wli.lifting import Lifting
from wli.sliding.windows import is_sliding
from wli.weights.covariance import by_covariance
from wli.weights.envelope import by_envelope
from wli.weights.matrices import trusted
from wli.weights.whitening import by_spectrum, require_whitenable

STEADY = "spectral"
QUIET = 0.1
"""A record's size changes if some window has less than this share of the largest one's."""
SHORT_WINDOW = 6
USEFUL, PREFERENCE = 0.7, 0.8
"""A candidate must have under the first share of the level's squared error. Steady weights count with the second."""


def steady(task: Task, lifting: Lifting | None = None) -> Design:
    """For a record that is as large everywhere."""
    lifting = lifting or task.lifting
    if task.layout:
        return Design(lifting, trusted(*by_covariance(lifting, task.levels, np.ones(lifting.shape[1]))))
    require_whitenable(lifting)
    sides = by_spectrum(lifting, task.spectrum, real=not np.iscomplexobj(task.samples))
    return Design(lifting, trusted(*sides), spectrum=task.spectrum)


def _window(task: Task, length: int) -> Lifting:
    return small_window(task.lifting.structure, task.samples, task.layout, length)


def _local(length: int, task: Task) -> Design:
    lifting = _window(task, length) if task.is_pencil_open else task.lifting
    return Design(lifting, trusted(*by_covariance(lifting, task.levels, by_envelope(lifting, task.levels))))


def _evened(task: Task) -> Design:
    return Design(task.lifting, trusted(np.ones(task.lifting.shape[0]), by_envelope(task.lifting, task.levels)))


def candidates_for(task: Task) -> dict[str, Candidate]:
    """Steady weights, and others only where the record's size really changes. The most cautious comes last."""
    candidates: dict[str, Candidate] = {STEADY: steady}
    if by_envelope(_window(task, WINDOW), task.levels).min() >= QUIET:
        return candidates
    if task.is_pencil_open or is_sliding(task.lifting):
        candidates["spectral with the envelope"] = partial(_local, WINDOW)
    if task.is_pencil_open:
        return candidates | {"spectral with the envelope and a short window": partial(_local, SHORT_WINDOW)}
    return candidates | {"the envelope alone": _evened}


def ranked(names: list[str], task: Task, trials: Trials) -> list[str]:
    """Those of `candidates_for` that did well on held-out samples, the best first, and then the most cautious."""
    # A held-out sample that is louder than the real holes would decide alone, so it counts only as much as they do.
    power = task.levels.local_power[np.isnan(task.samples)]
    counts = 1 / np.maximum(trials.power * power.sum() / (power @ power or 1.0), 1)
    losses = {name: counts @ trials.squares[name] for name in names}
    useful = [name for name in names if losses[name] < USEFUL * counts @ trials.of_level]
    return [*sorted(useful, key=lambda name: losses[name] * (PREFERENCE if name == STEADY else 1)), names[-1]]


def _chosen(envelope: bool, task: Task) -> Design:
    if not envelope or len(candidates := candidates_for(task)) == 1:
        return steady(task)
    name = ranked(list(candidates), task, trials := trials_of(task, candidates))[0]
    return candidates[name](task)._replace(name=name, validation_error=trials.error(name))


def spectral(task: Task, envelope: bool = True) -> Design:
    return without_suspects(partial(_chosen, envelope), task)
