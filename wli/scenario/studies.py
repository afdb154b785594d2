"""One scenario, varied along one setting: the length, the adaptive round or the noise."""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from wli.advice import Advice, advice
from wli.base import progress
from wli.base.arrays import Floats, Indices
from wli.base.parameters import changed
from wli.base.threads import single_threaded
from wli.constraint import scaled_constraint
from wli.designs import adaptive
from wli.designs.task import unweighted
from wli.lifting import Lifting
from wli.lines import lines_of
from wli.scenario import prices
from wli.signals import SUCCESS_ERROR
from wli.theory import bounds
from wli.trials.cache import remembered
from wli.trials.experiment import experiment_of, require_line, require_short
from wli.trials.method import Method
from wli.trials.outcome import Outcome, outcome_of, task_of
from wli.trials.trial import Trial

SNRS_DB = (10.0, 30.0, 50.0, 70.0)


@lru_cache(maxsize=1)
def coefficients_by_size(*structures: str) -> tuple[Indices, list[Floats]]:
    """R_L of each structure, at its default pencil, against N."""
    sizes = np.array([5, 9, 17, 33, 59, 129, 257, 513])
    return sizes, [np.array([bounds.lifting_coefficient(Lifting(name, int(n))) for n in sizes]) for name in structures]


class AdaptiveRound(NamedTuple):
    number: int
    smoothing: float
    """ε, in the unit of the samples."""
    outcome: Outcome
    """The solve with the weights that are taken from this estimate."""


@remembered(4)
@single_threaded()
def by_round(trial: Trial, method: Method) -> list[AdaptiveRound]:
    """The estimate after each round of reweighting; round 0 is the zero-filled record."""
    experiment = experiment_of(trial)
    require_line(experiment.source, "This view")
    require_short(experiment.samples.size, "This view")
    lifting = (task := task_of(method, experiment)).lifting
    constraint, scale = scaled_constraint(task.samples, task.noise, task.prices(unweighted(lifting)))
    shown = []
    for number, state in enumerate(adaptive.rounds(lifting, constraint)):
        centred, smoothing = state.signal * scale, state.smoothing * scale
        signal, lines = centred + experiment.offset, lines_of(centred, dt=experiment.source.dt)
        outcome = Outcome(signal, lines, True, experiment.error_of(signal), 0.0, lifting, state.weights())
        shown.append(AdaptiveRound(number, smoothing, outcome))
    return shown


@remembered(16)
@single_threaded()
def prices_by_round(trial: Trial, method: Method) -> tuple[Floats, Floats]:
    """Frequencies, and a row for each round with the lowest price near each, so that no notch falls between two."""
    experiment, rounds = experiment_of(trial), by_round(trial, method)
    grid = prices.frequency_grid(experiment, rounds[0].outcome.lifting)[::2]
    image = np.ones((len(rounds), grid.size))
    for row, step in zip(image, rounds, strict=True):
        frequency, price = prices.of_tones(experiment, step.outcome)
        nearest = np.rint((frequency - grid[0]) / (grid[1] - grid[0])).astype(int)
        np.minimum.at(row, nearest.clip(0, grid.size - 1), price)
    return grid, image


def errors_and_bounds(trial: Trial, method: Method) -> Floats:
    """For each of `SNRS_DB`: the weighted error, and Theorem 2's bound with p_n = 1 and with p_n = M/N."""
    require_short(experiment_of(trial).samples.size, "This view")
    rows = []
    for snr_db in SNRS_DB:
        noisy = changed(trial, {"signal.noisy": True, "signal.snr_db": snr_db, "signal.allowance": 100.0})
        experiment, outcome = experiment_of(noisy), outcome_of(noisy, replace(method, refit=False))
        kept, lifting = int(experiment.observed.sum()), outcome.lifting
        error = (
            bounds.weighted_error(outcome.signal, experiment.truth, lifting, outcome.weights)
            if outcome.converged
            else np.nan
        )
        rows.append([error, *(bounds.theorem_2(lifting, kept, experiment.noise, p) for p in (1, kept / lifting.size))])
    return np.array(rows).T


@remembered(16)
def advice_for(trial: Trial, method: Method, count: int) -> Advice:
    """For the method's own weights and lifting. Holes that can be restored are preferred to a record's own.

    A record that is already recovered gets no positions.
    """
    experiment, outcome = experiment_of(trial), outcome_of(trial, method)
    require_line(experiment.source, "This advice")
    holes = ~experiment.observed
    candidates = np.flatnonzero(measurable if (measurable := holes & ~np.isnan(experiment.truth)).any() else holes)
    progress.report(0, "Choosing the samples")
    count = 0 if outcome.error <= SUCCESS_ERROR else min(count, candidates.size)
    return advice(experiment.centred, candidates, count, outcome.lifting, outcome.weights, experiment.noise, trial.seed)
