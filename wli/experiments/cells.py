"""A cell of a study: its numbered trials, and how a method does on one of them."""

import hashlib
import math
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from wli.base.errors import DesignError, InputError
from wli.base.parameters import changed
from wli.trials import resolution
from wli.trials.experiment import Experiment, experiment_of, keeping, with_fixed_mask, with_fixed_mixture
from wli.trials.grading import allowed_error, error_bound
from wli.trials.measures import MEASURES
from wli.trials.method import Method
from wli.trials.outcome import Outcome, solved
from wli.trials.trial import Signal, Trial
from wli.trials.views import known_frequencies

DRAWS = {
    "this": "This draw",
    "many": "Many draws",
    "same-mixture": "Many, same mixture",
    "same-mask": "Many, same mask",
    "standard": "Many, as wli sweep",
}
_HELD = {"same-mixture": with_fixed_mixture, "same-mask": with_fixed_mask}


class Result(NamedTuple):
    """How one method did on one draw."""

    error: float = math.nan
    success: bool | None = None
    """None if the solve failed, which is no evidence against the method, or if a bound does not exist."""
    digest: str = ""
    """A hash of all that decided the solve, where the method's name alone does not identify it."""
    measures: Mapping[str, float] = {}
    seconds: float = math.nan
    """What the weights and the solve took, if that is known."""


def judged(error: float, allowed: float, seconds: float = math.nan) -> Result:
    """The error and the time are kept to four digits, as in a file."""
    error, seconds = (float(f"{number:.3e}") if math.isfinite(number) else math.nan for number in (error, seconds))
    return Result(error, None if math.isnan(error) else error <= allowed, seconds=seconds)


def size_in_words(size: int | tuple[int, ...]) -> str:
    return " × ".join(map(str, np.ravel(size)))


def require_pair(trial: Trial) -> None:
    signal = trial.signal
    if signal.kind.is_picture:
        raise InputError("Resolution is measured on a line, and not on a plane or on channels.")
    if signal.is_measured or (signal.count if signal.source == "random" else len(signal.components)) != 2:
        raise InputError("Resolution is measured on two tones. Set K to 2.")


class Cell(NamedTuple):
    trial: Trial
    draws: str = "this"
    criterion: str = "verdict"
    """One of `grading.CRITERIA`."""
    measures: tuple[str, ...] = ()
    masks: tuple[bytes, ...] = ()
    """Masks of a user's own, which take the place of the trial's: one for each draw, or one for all."""
    signals: tuple[Signal, ...] = ()
    """Likewise, signals of a user's own: one for each draw."""

    def __str__(self) -> str:
        signal = self.trial.signal
        tones = f" and K = {signal.count}" if signal.count else ""
        return f"M = {self.trial.sampling.kept}{tones} (N = {size_in_words(signal.shape)})"

    @property
    def draws_key(self) -> str:
        """Cells with the same key share their draws, which makes their curves smooth."""
        signal, kept = self.trial.signal, self.trial.sampling.kept
        size = "x".join(map(str, signal.shape))
        return f"{size},{kept},{signal.count},{self.trial.seed}" if self.draws == "standard" else ""

    def trial_of(self, number: int) -> Trial:
        """A function of the cell and the number alone: no worker, order or method changes a draw."""
        trial = self.trial
        if self.signals:
            return replace(self._replace(signals=()).trial_of(number), signal=self.signals[number])
        if self.masks:
            observed = np.frombuffer(self.masks[number % len(self.masks)], bool)
            return changed(self._replace(masks=()).trial_of(number), keeping(observed))
        if self.draws in _HELD:
            return replace(_HELD[self.draws](trial), seed=number)
        if self.draws == "standard":
            key = f"{self.draws_key},{number}"
            return replace(trial, seed=int.from_bytes(hashlib.sha256(key.encode()).digest()[:5], "big"))
        return replace(trial, seed=trial.seed + number)

    def experiment(self, number: int) -> Experiment:
        return experiment_of(self.trial_of(number))

    def result(self, method: Method, number: int) -> Result:
        """Settings that cannot be solved at all count as a failed solve. The fault of a user's function does not."""
        try:
            return self._result(self.trial_of(number), method)
        except DesignError:
            raise
        except (InputError, np.linalg.LinAlgError):
            return Result()

    def _result(self, trial: Trial, method: Method) -> Result:
        experiment = experiment_of(trial)
        if method.is_bound:
            return judged(self._bound(experiment, trial.seed), allowed_error(experiment, self.criterion))
        if not (outcome := solved(trial, method)).converged:
            return judged(math.nan, 0, outcome.seconds)
        taken = {name: MEASURES[name].of(experiment, outcome) for name in self.measures if method.is_programme}
        allowed = allowed_error(experiment, self.criterion)
        return judged(self._error(experiment, outcome), allowed, outcome.seconds)._replace(measures=taken)

    def _error(self, experiment: Experiment, outcome: Outcome) -> float:
        if self.criterion == "angle" and (spacing := experiment.source.spacing):
            true = known_frequencies(experiment.source)
            return resolution.angle_error(resolution.found_frequencies(outcome, true.size), true, spacing)
        if self.criterion == "frequency" and (pair := experiment.mixture):
            return resolution.miss(resolution.found_frequencies(outcome), pair)
        return outcome.error

    def _bound(self, experiment: Experiment, seed: int) -> float:
        if (mixture := experiment.mixture) and self.criterion == "angle" and (spacing := experiment.source.spacing):
            return resolution.angle_bound(mixture, experiment.sound, experiment.true_noise, spacing)
        if mixture and self.criterion == "frequency":
            return resolution.miss(resolution.efficient_frequencies(mixture, experiment, seed), mixture)
        return error_bound(experiment)


@lru_cache(maxsize=4096)
def allowed_in(cell: Cell, number: int) -> float:
    """All methods ask for the same one, and it takes the Cramér-Rao bound of that draw."""
    return allowed_error(cell.experiment(number), cell.criterion)
