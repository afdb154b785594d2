"""Paired trials: every method meets the same numbered draws in every cell of a plan."""

import copy
from typing import NamedTuple

from wli.base.errors import DesignError
from wli.base.threads import single_threaded
from wli.experiments.cells import Cell, Result, judged
from wli.experiments.variants import Variant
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


def _result(method: Method | Variant, cell: Cell, number: int) -> Result:
    if isinstance(method, Method):
        return cell.result(method, number)
    try:
        plain, design, digest = method.on(cell.experiment(number).samples)
    except DesignError as error:
        where = f"Method {method.label!r}, in trial {number} at {cell}"
        raise DesignError(f"{where}: {error} ({RESUME})") from error.__cause__
    if digest in method.known:
        return judged(method.known[digest], FIXED_LIMITS[cell.criterion])._replace(digest=digest)
    return cell.result(plain, number, design)._replace(digest=digest)


@single_threaded()
def run_task(task: Task) -> tuple[Task, list[Result]]:
    method = copy.copy(task.method)  # Work on a copy, so that what the method unpacks and caches here is not sent back.
    return task, [_result(method, task.cell, number) for number in range(task.first, task.stop)]
