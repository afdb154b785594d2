"""The dashboard's experiments from Python. The scripts that Share offers are written in these names."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from wli.base.checks import as_choice
from wli.base.parameters import Group, Parameter, as_plain, parsed
from wli.experiments.axes import variables
from wli.experiments.engine import run_task
from wli.experiments.results import Results
from wli.scenario.model import Scan
from wli.scenario.scans import plans
from wli.trials.designs import Band
from wli.trials.experiment import Experiment, experiment_of
from wli.trials.masks import Gap
from wli.trials.method import Method
from wli.trials.outcome import Outcome, outcome_of
from wli.trials.trial import Component, OwnRecord, Sampling, Signal, Spike, Trial

if TYPE_CHECKING:
    import pandas as pd

__all__ = [
    "Band",
    "Component",
    "Gap",
    "Method",
    "OwnRecord",
    "Sampling",
    "Signal",
    "Spike",
    "Trial",
    "draw",
    "scan",
    "solve",
]


def _checked(group: Group) -> Group:
    """Settings that were typed meet the limits of those in a link."""
    return parsed(Parameter(group), as_plain(group), type(group).__name__.lower())


def draw(trial: Trial) -> Experiment:
    """The trial's record, with its `truth`, the `observed` positions, and the `samples` that the methods see."""
    return experiment_of(_checked(trial))


def solve(trial: Trial, method: Method) -> Outcome:
    """What the workbench shows of a method: whether it `converged`, its `signal`, `error`, `lines` and `weights`."""
    return outcome_of(_checked(trial), _checked(method))


def scan(
    trial: Trial, methods: Mapping[str, Method], axes: Mapping[str, Iterable[Any]], **options: Any
) -> "pd.DataFrame":
    """The Scan page's table, with a row for each solve. The options are `draws`, `trials`, `criterion`, `measures`."""
    known = variables()
    grid = {
        as_choice(axis, "An axis", known): [parsed(known[axis].parameter, value, axis) for value in values]
        for axis, values in axes.items()
    }
    methods = {label: _checked(method) for label, method in methods.items()}
    plan, results = plans.study_plan(_checked(trial), methods, grid, _checked(Scan(**options))), Results()
    for task in plan.tasks(results, plan.trials):
        results.add(*run_task(task))
    return plans.table_of(plan, results)
