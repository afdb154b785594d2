"""What the controls of a study do to it: a click, one more method, and another seed."""

from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from wli.base.errors import InputError
from wli.base.parameters import changed, essential
from wli.experiments import axes, store
from wli.experiments.cells import Cell
from wli.experiments.plan import Plan
from wli.experiments.results import Results
from wli.experiments.standard import named_methods
from wli.scenario.effects import left_behind
from wli.scenario.model import SLOTS, Scenario
from wli.scenario.scans import bundled, plans
from wli.trials.method import Method
from wli.trials.outcome import require_runnable

FIRST_ADDED = ("uniform", "mask", "adaptive", "spectral", "uniform+double", "mask+double", "pursuit", "recover")
"""The methods that are added first. They are quick, and each works in another way."""


def is_same_study(scenario: Scenario, start: Scenario) -> bool:
    """Whether the two differ only in where the mark stands, be it moved by a click or by the control of an axis."""
    if replace(scenario.scan, origin=None) != start.scan:
        return False
    corner = {name: values[-1] for name, values in plans.grid_of(start).items()}
    one, other = (changed(each, plans.changes_at(each, corner)) for each in (scenario, start))
    return (one.trial.essential, one.methods) == (other.trial.essential, other.methods)


def refusal_of(scenario: Scenario, method: Method) -> InputError | None:
    """Why the method cannot run where the mark stands. It may still run at other points."""
    try:
        require_runnable(scenario.trial, method)
    except InputError as error:
        return error
    return None


def with_methods(scenario: Scenario, count: int) -> dict[str, Any]:
    """The changes to compare so many methods. A slot that comes into use keeps its method, unless that is a copy."""
    changes = {"scan.methods": count, "more": scenario.more + (Method(),) * (count - 2 - len(scenario.more))}
    # Methods that differ only in a setting that is scanned would draw the same curve.
    usual = {axis.name: axes.variables()[axis.name].parameter.default for axis in scenario.scan.axes}
    taken, named = [essential(axes.method_at(method, usual)) for method in scenario.methods.values()], named_methods()
    spare = [named[name] for name in (*FIRST_ADDED, *named) if not named[name].in_studies_only]
    for slot, waiting in changed(scenario, changes).methods.items():
        if slot not in scenario.methods:
            others = (method for method in (waiting, *spare) if essential(axes.method_at(method, usual)) not in taken)
            changes[SLOTS[slot]] = added = next((each for each in others if not refusal_of(scenario, each)), waiting)
            taken.append(essential(axes.method_at(added, usual)))
    return changes


def stored_draws(plan: Plan, file: Results) -> set[int]:
    """The numbers of draws that the bundled sweeps, or a visitor's file, hold at the points of the plan."""
    sweeps = [file, *map(store.bundled, bundled.SWEEPS if plan.in_files else ())]
    ours = (sweep for sweep in sweeps if sweep.seed == plan.first_cell.trial.seed)
    return {min(len(sweep.by_number(*name)), plan.trials) for sweep in ours for name in plan.in_files.values()} - {0}


class SeedUse(NamedTuple):
    """What another seed would do to a study."""

    help: str
    is_free: bool = True
    """Whether the seed can be changed."""
    draws_again: bool = True
    """Whether one click may change it."""


_SEED_HELP = {
    "this": "Another seed gives a new random mixture, mask and noise.",
    "same-mixture": "Another seed gives another mixture, which is then held in all the draws.",
    "same-mask": "Another seed gives another mask, which is then held in all the draws.",
    "standard": "Another seed gives new draws at every point.",
}
_UNUSED = SeedUse("It changes nothing here, since these draws take the seeds from 0 up.", False, False)


def seed_use(scenario: Scenario, file: Results) -> SeedUse:
    if (draws := scenario.scan.draws) == "many":
        return _UNUSED
    use = SeedUse(_SEED_HELP[draws])
    with suppress(InputError):  # The page names a study that cannot be planned.
        plan = plans.scan_plan(scenario)
        other = plan.first_cell.trial.seed + 1
        cells = [cell for _, cell in plan.pairs[:: 1 + len(plan.pairs) // 5]]
        if all(cell.trial_of(0) == cell._replace(trial=replace(cell.trial, seed=other)).trial_of(0) for cell in cells):
            return _UNUSED
        if stored_draws(plan, file):
            use = SeedUse("The results were computed for this seed. Another is more than a page solves.", False, False)
            plans.require_affordable(plan, Results())
            use = SeedUse("The results were computed for this seed. With another, all is solved anew.", True, False)
    return use


def left_behind_in(scenario: Scenario) -> str:
    """What the draws of a study change under weights that were drawn by hand, if anything."""
    held = Cell(scenario.trial, scenario.scan.draws).trial_of(0)
    found = (left_behind(held, method) for method in scenario.methods.values() if scenario.scan.draws != "this")
    return " ".join(dict.fromkeys(filter(None, found)))
