"""Paired trials: every method meets the same numbered draws in every cell of a plan.

A cell says how a trial is drawn and marked. Everything else is the same for a sweep, a scan and a repeat.
"""

import copy
import math
from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple, Protocol

from wli.base.threads import single_threaded

RESUME = (
    "With `output`, the finished solves are kept: mend or leave out that method, and run the sweep again to resume."
)


class Result(NamedTuple):
    """How one method did on one draw."""

    error: float = math.nan
    success: bool | None = None
    """None if the solve failed: that is neither a success nor evidence against the method."""
    digest: str = ""
    """A hash of all that decided the solve, where the method's name alone does not identify it."""
    measures: Mapping[str, float] = {}
    """Whatever else the cell was asked to take."""


class Condition(Protocol):
    """A cell of a plan. It goes to other processes, and is a key of the results."""

    def __hash__(self) -> int: ...

    def mark(self, method: Any, seed: int, number: int) -> Result: ...


class Task(NamedTuple):
    """Trials `first` up to `stop` of one method in one cell."""

    method: Hashable
    cell: Condition
    seed: int
    first: int
    stop: int


@single_threaded()
def run_task(task: Task) -> tuple[Task, list[Result]]:
    method = copy.copy(task.method)  # Work on a copy, so that what the method unpacks and caches here is not sent back.
    return task, [task.cell.mark(method, task.seed, number) for number in range(task.first, task.stop)]
