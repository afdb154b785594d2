"""Paired trials: every method meets the same numbered draws in every cell of a plan."""

import hashlib
from collections.abc import Mapping
from typing import NamedTuple

from wli.base.errors import DesignError
from wli.base.threads import single_threaded
from wli.designs.named import DESIGNS
from wli.experiments.cells import Cell, Result
from wli.experiments.standard import name_of
from wli.trials.experiment import experiment_of
from wli.trials.method import Method
from wli.trials.outcome import design_for, lifting_of

RESUME = (
    "With `output`, the finished solves are kept: mend or leave out that method, and run the sweep again to resume."
)


class Task(NamedTuple):
    """Trials `first` up to `stop` of one method in one cell."""

    method: Method
    cell: Cell
    first: int
    stop: int
    known: Mapping[str, Result] | None = None
    """Where a sweep's file may hold the solves under no name: the results of earlier ones, by their digests."""


def _digests(method: Method, cell: Cell, number: int) -> list[str]:
    """A hash of all that decides the solve, and any that earlier versions wrote for it. Files hold these.

    So what goes into one must never change. A function is run, and known by the weights or the record that it
    returns. Its text could not tell whether a global, a helper or a file that it reads has changed.
    """
    experiment = experiment_of(trial := cell.trial_of(number))
    lifting, content, endings = lifting_of(method, experiment), b"", [""]
    if name_of(method):
        settings = f"design={method.design!r}, strength=1.0, lifting={method.lifting!r}, pencil=None, refit=False"
        words = f"Method(parameters=(), {settings})"
    elif method.design in DESIGNS:
        words, content = f"{lifting} {method.strength}", method.design.encode()
        # Up to version 5, a digest did not say whether the design was free to choose another pencil.
        endings = [f" pencil={method.pencil}", ""] if DESIGNS[method.design].chooses_pencil else endings
    else:
        weights = design_for(trial, method)[0].weights
        words, content = f"{lifting} 1.0", weights.left.tobytes() + weights.right.tobytes()
    words += f" outliers={float(method.price)}" if method.outliers else ""
    # Two signals can agree wherever they are kept, and differ in the holes.
    content = experiment.samples.tobytes() + content + (experiment.truth.tobytes() if cell.signals else b"")
    return [hashlib.sha256((words + ending).encode() + content).hexdigest()[:20] for ending in endings]


def _result(method: Method, cell: Cell, number: int, known: Mapping[str, Result] | None) -> Result:
    try:
        digests = [""] if known is None else _digests(method, cell, number)
        earlier = next((known[digest] for digest in digests if known and digest in known), None)
        return earlier or cell.result(method, number)._replace(digest=digests[0])
    except DesignError as error:
        raise DesignError(
            f"Method {method.label!r}, in trial {number} at {cell}: {error} ({RESUME})"
        ) from error.__cause__


@single_threaded()
def run_task(task: Task) -> tuple[Task, list[Result]]:
    return task, [_result(task.method, task.cell, number, task.known) for number in range(task.first, task.stop)]
