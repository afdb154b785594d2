"""Paired trials: every method meets the same numbered draws in every cell of a plan."""

import copy
from collections.abc import Mapping
from typing import NamedTuple

from wli.base.errors import DesignError
from wli.base.threads import single_threaded
from wli.experiments.cells import Cell, Result, judged
from wli.experiments.variants import Variant, digest_of
from wli.trials.grading import FIXED_LIMITS
from wli.trials.method import Method

RESUME = (
    "With `output`, the finished solves are kept: mend or leave out that method, and run the sweep again to resume."
)


class Task(NamedTuple):
    """Trials `first` up to `stop` of one method in one cell."""

    method: Method | Variant
    cell: Cell
    first: int
    stop: int
    known: Mapping[str, float] = {}
    """Errors of earlier solves that have no name, by their digests."""


def _result(method: Method | Variant, cell: Cell, number: int, known: Mapping[str, float]) -> Result:
    """A method or a mask that has no name is known by a digest of all that decides the solve."""
    if isinstance(method, Method) and not cell.masks:
        return cell.result(method, number)
    samples = cell.experiment(number).samples
    if isinstance(method, Method):
        plain, design, digest = method, None, digest_of(repr(method), samples.tobytes())
    else:
        try:
            plain, design, digest = method.on(samples)
        except DesignError as error:
            where = f"Method {method.label!r}, in trial {number} at {cell}"
            raise DesignError(f"{where}: {error} ({RESUME})") from error.__cause__
    if digest in known:
        return judged(known[digest], FIXED_LIMITS[cell.criterion])._replace(digest=digest)
    return cell.result(plain, number, design)._replace(digest=digest)


@single_threaded()
def run_task(task: Task) -> tuple[Task, list[Result]]:
    method = copy.copy(task.method)  # Work on a copy, so that what the method unpacks and caches here is not sent back.
    return task, [_result(method, task.cell, number, task.known) for number in range(task.first, task.stop)]
