"""Paired trials: every method meets the same numbered draws in every cell of a plan."""

import hashlib
from collections.abc import Mapping
from typing import NamedTuple

from wli.base.errors import DesignError
from wli.base.threads import single_threaded
from wli.designs.named import DESIGNS
from wli.experiments.cells import Cell, Result, judged
from wli.experiments.standard import name_of
from wli.trials.experiment import experiment_of
from wli.trials.grading import FIXED_LIMITS
from wli.trials.method import Method
from wli.trials.outcome import design_for, lifting_of
from wli.trials.trial import Trial

RESUME = (
    "With `output`, the finished solves are kept: mend or leave out that method, and run the sweep again to resume."
)


class Task(NamedTuple):
    """Trials `first` up to `stop` of one method in one cell."""

    method: Method
    cell: Cell
    first: int
    stop: int
    known: Mapping[str, float] | None = None
    """Where a sweep's file has no name for the method or the mask: the errors of earlier solves, by their digests."""


def _digest(method: Method, trial: Trial) -> str:
    """A hash of all that decides the solve. Files hold these, so what goes into one must never change.

    A function is run, and known by the weights that it returns. Its text could not tell whether a global, a helper or
    a file that it reads has changed.
    """
    lifting, content = lifting_of(method, experiment := experiment_of(trial)), b""
    if name_of(method):
        settings = f"design={method.design!r}, strength=1.0, lifting={method.lifting!r}, pencil=None, refit=False"
        words = f"Method(parameters=(), {settings})"
    elif method.design in DESIGNS:
        words, content = f"{lifting} {method.strength}", method.design.encode()
    else:
        weights = design_for(trial, method)[0].weights
        words, content = f"{lifting} 1.0", weights.left.tobytes() + weights.right.tobytes()
    words += f" outliers={float(method.price)}" if method.outliers else ""
    return hashlib.sha256(words.encode() + experiment.samples.tobytes() + content).hexdigest()[:20]


def _result(method: Method, cell: Cell, number: int, known: Mapping[str, float] | None) -> Result:
    if known is None:
        return cell.result(method, number)
    try:
        digest = _digest(method, cell.trial_of(number))
    except DesignError as error:
        raise DesignError(
            f"Method {method.label!r}, in trial {number} at {cell}: {error} ({RESUME})"
        ) from error.__cause__
    result = judged(known[digest], FIXED_LIMITS[cell.criterion]) if digest in known else cell.result(method, number)
    return result._replace(digest=digest)


@single_threaded()
def run_task(task: Task) -> tuple[Task, list[Result]]:
    return task, [_result(task.method, task.cell, number, task.known) for number in range(task.first, task.stop)]
