"""One point of a scan, as a cell of the engine: how its draws are made, and how a method is marked on them."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from wli import sampling, signals
from wli.base.errors import InputError
from wli.experiments.engine import Mark
from wli.scenario import views
from wli.scenario.edits import table_of
from wli.scenario.experiment import Experiment, experiment_of, source_of
from wli.scenario.grading import grading_of
from wli.scenario.landscape import certificate_of
from wli.scenario.model import Component, Data, Method, changed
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


def _with_mixture(data: Data, change: Callable[[Mixture], Mixture] = lambda mixture: mixture) -> Data:
    """The mixture as a table, which no seed changes."""
    if (mixture := source_of(data.signal, data.seed).mixture) is None:
        return data
    tones = tuple(Component(*row) for row in table_of(change(mixture)).tolist())
    return changed(data, {"signal.source": "table", "signal.components": tones})


def _with_mask(data: Data, kept: int | None) -> Data:
    """The mask as a list of positions, which no seed changes."""
    observed = experiment_of(data).observed
    if kept is not None:
        seed = None if data.sampling.kind in GAP_MASKS else signals.streams(data.seed)[1]
        observed = sampling.resized(observed, kept, seed)
    return changed(data, {"sampling.kind": "explicit", "sampling.positions": tuple(np.flatnonzero(observed).tolist())})


class Setting(NamedTuple):
    data: Data
    draws: str = "this"
    """One of `model.DRAWS`."""
    kept: int | None = None
    """Resize each draw's mask to this, for the masks that a larger M does not simply add to."""
    separation: float | None = None
    """Move each draw's closest tones this many FFT bins apart."""
    measures: tuple[str, ...] = ()
    first_seed: int = 0

    def data_of(self, number: int) -> Data:
        """The data of draw `number`.

        Whatever the scan does not hold fixed comes from the first seed plus that number.
        """
        data, kept, bins = self.data, self.kept, self.separation
        if self.draws == "same-mixture":
            data = _with_mixture(data)
        elif self.draws == "same-mask":
            data, kept = _with_mask(data, kept), None
        if self.draws != "this":
            data = replace(data, seed=self.first_seed + number)
        if bins is not None:
            data = _with_mixture(data, lambda mixture: mixture.with_separation(bins / self.data.signal.size))
        return data if kept is None else _with_mask(data, kept)

    def varies(self) -> bool:
        """Whether other draws have other samples."""
        first, *others = (experiment_of(self.data_of(number)).samples for number in range(6))
        return not all(np.array_equal(first, other, equal_nan=True) for other in others)

    def mark(self, method: Method, seed: int, number: int) -> Mark:
        """A setting that cannot be solved at all counts as a failed solve."""
        try:
            data = self.data_of(number)
            experiment, outcome = experiment_of(data), outcome_of(data, method)
            if (grade := grading_of(outcome, experiment).grade) not in ("recovered", "missed"):
                return Mark()
            taken = {name: MEASURES[name](experiment, outcome) for name in self.measures if outcome.weights is not None}
        except (InputError, np.linalg.LinAlgError):
            return Mark()
        return Mark(outcome.error, grade == "recovered", measures=taken)
