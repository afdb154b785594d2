"""One point of a scan, as a cell of the engine: how its draws are made, and how a method is marked on them."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from wli import sampling, signals
from wli.base.errors import InputError
from wli.experiments.engine import Result
from wli.scenario import views
from wli.scenario.edits import table_of
from wli.scenario.experiment import Experiment, experiment_of, source_of
from wli.scenario.grading import grading_of
from wli.scenario.landscape import certificate_of
from wli.scenario.model import Component, Method, Trial, changed
from wli.scenario.outcome import Outcome, outcome_of, solution_of
from wli.signals import Mixture
from wli.weights.factored import is_small

GAP_MASKS = ("one-gap", "gaps")


def _objective(experiment: Experiment, outcome: Outcome) -> float:
    """The objective over that of the truth, since the scale of weights means nothing."""
    if not is_small(outcome.lifting):
        return math.nan
    solution, truth = solution_of(outcome, experiment), experiment.source.truth - experiment.offset
    truth = np.where(np.isnan(truth), solution, truth)
    ours, true = (views.weighted_singular_values(record, outcome).sum() for record in (solution, truth))
    return float(ours / true) if true else math.nan


def _certificate(experiment: Experiment, outcome: Outcome, **effort: int) -> float:
    assert outcome.weights is not None
    found = certificate_of(experiment, outcome.lifting, outcome.weights, **effort)
    return math.nan if found is None else found.upper


MEASURES: dict[str, Callable[[Experiment, Outcome], float]] = {
    "objective": _objective,
    "missing_scores": views.missing_scores,
    "certificate": _certificate,
    "least_squares_certificate": lambda *solved: _certificate(*solved, rounds=1),
}
"""What can be taken beside the error, from a solve of the paper's programme. Each sees the truth."""


def _with_mixture(trial: Trial, change: Callable[[Mixture], Mixture] = lambda mixture: mixture) -> Trial:
    """The mixture as a table, which no seed changes."""
    if (mixture := source_of(trial.signal, trial.seed).mixture) is None:
        return trial
    tones = tuple(Component(*row) for row in table_of(change(mixture)).tolist())
    return changed(trial, {"signal.source": "table", "signal.components": tones})


def _with_mask(trial: Trial, kept: int | None) -> Trial:
    """The mask as a list of positions, which no seed changes."""
    observed = experiment_of(trial).observed
    if kept is not None:
        seed = None if trial.sampling.kind in GAP_MASKS else signals.streams(trial.seed)[1]
        observed = sampling.resized(observed, kept, seed)
    return changed(trial, {"sampling.kind": "explicit", "sampling.positions": tuple(np.flatnonzero(observed).tolist())})


class Setting(NamedTuple):
    trial: Trial
    draws: str = "this"
    """One of `model.DRAWS`."""
    kept: int | None = None
    """Resize each draw's mask to this, for the masks that a larger M does not simply add to."""
    separation: float | None = None
    """Move each draw's closest tones this many FFT bins apart."""
    measures: tuple[str, ...] = ()
    first_seed: int = 0

    def trial_of(self, number: int) -> Trial:
        """The data of draw `number`.

        Whatever the scan does not hold fixed comes from the first seed plus that number.
        """
        trial, kept, bins = self.trial, self.kept, self.separation
        if self.draws == "same-mixture":
            trial = _with_mixture(trial)
        elif self.draws == "same-mask":
            trial, kept = _with_mask(trial, kept), None
        if self.draws != "this":
            trial = replace(trial, seed=self.first_seed + number)
        if bins is not None:
            trial = _with_mixture(trial, lambda mixture: mixture.with_separation(bins / self.trial.signal.size))
        return trial if kept is None else _with_mask(trial, kept)

    def varies(self) -> bool:
        """Whether other draws have other samples."""
        first, *others = (experiment_of(self.trial_of(number)).samples for number in range(6))
        return not all(np.array_equal(first, other, equal_nan=True) for other in others)

    def mark(self, method: Method, seed: int, number: int) -> Result:
        """A setting that cannot be solved at all counts as a failed solve."""
        try:
            trial = self.trial_of(number)
            experiment, outcome = experiment_of(trial), outcome_of(trial, method)
            if (grade := grading_of(outcome, experiment).grade) not in ("recovered", "missed"):
                return Result()
            taken = {name: MEASURES[name](experiment, outcome) for name in self.measures if outcome.weights is not None}
        except (InputError, np.linalg.LinAlgError):
            return Result()
        return Result(outcome.error, grade == "recovered", measures=taken)
