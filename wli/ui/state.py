"""The visitor's settings. All of them are in the address, except the values of a record of their own.

A *workspace* is a scenario with its Undo. Most pages share the main one. A lesson, and a page that opens on a scenario
of its own, each have another, so that nothing done there touches the workbench. *View settings* are numbers that change
what is shown but not the scenario, such as a lesson's slider. *Flags* are words, such as the name of the open lesson.
"""

from collections.abc import Mapping, Sequence
from contextvars import ContextVar
from typing import Any, NamedTuple, TypeVar

import streamlit as st

from wli.base.checks import as_number
from wli.base.errors import InputError
from wli.base.parameters import changed
from wli.scenario import codec, consequences
from wli.scenario.model import Scenario, differs_only_in, without_record
from wli.scenario.presets import OPENING, PLANE
from wli.trials import cache
from wli.trials.experiment import Experiment, experiment_of
from wli.trials.trial import MAX_SEED
from wli.ui import privacy
from wli.ui.context import having

VIEW = "view."
"""Paths in `update` that start with this name a view setting. The value None sets one back to its start."""
MAX_UNDO = 50
Number = TypeVar("Number", int, float)


class State(NamedTuple):
    scenario: Scenario
    view: dict[str, float]


class Workspace(NamedTuple):
    name: str = ""
    start: Scenario = OPENING
    free: tuple[str, ...] | None = None
    """The only fields that the visitor may change, if there is such a rule."""

    def allows(self, scenario: Scenario) -> bool:
        return self.free is None or differs_only_in(scenario, self.start, self.free)


MAIN, PLANAR = Workspace(), Workspace("two-dimensions", PLANE)
_held: ContextVar[State | None] = ContextVar("held", default=None)
cache.keep_private_results_in(privacy.mark_private)


def scenarios() -> dict[str, Scenario]:
    """By workspace. One that is at its start has none."""
    return st.session_state.setdefault("scenarios", {})


def view() -> dict[str, float]:
    return st.session_state.setdefault("view", {})


def flags() -> dict[str, str]:
    return st.session_state.setdefault("flags", {})


def set_flag(name: str, value: str | bool | None) -> None:
    st.session_state["flags"] = {
        key: "1" if text is True else text for key, text in (flags() | {name: value}).items() if text
    }


def workspace() -> Workspace:
    return st.session_state.get("workspace", MAIN)


def enter(new: Workspace) -> None:
    """A scenario that a link gave is dropped if it breaks the workspace's rule."""
    st.session_state["workspace"] = new
    if not new.allows(scenarios().get(new.name, new.start)):
        del scenarios()[new.name]
        if new.free:  # Otherwise the page shows no scenario, and nothing is lost.
            notify("The link has settings that cannot be changed here, so you see the start.")


def local(name: str, start: Any, of: str | None = None) -> Any:
    """What the present workspace keeps under `name`, or the workspace that `of` names."""
    return st.session_state.setdefault("locals", {}).setdefault((workspace().name if of is None else of, name), start)


def stored() -> State:
    """The settings without a drag that is under way."""
    return State(scenarios().get(workspace().name, workspace().start), view())


def current() -> State:
    # Read the session even during a drag, since that is where Streamlit ends a run that a later one has overtaken.
    settings = stored()
    return _held.get() or settings


def scenario() -> Scenario:
    return current().scenario


def experiment() -> Experiment:
    return experiment_of(scenario().trial)


def view_value(name: str, low: Number, high: Number, start: Number) -> Number:
    local("view names", set()).add(name)
    return type(start)(min(max(current().view.get(name, start), low), high))


def selected_sample() -> int | None:
    """The sample that stays lit on every page."""
    sample = view_value("sample", -1, 2**31, -1)
    return None if sample < 0 else sample


def with_changes(changes: Mapping[str, Any]) -> State:
    """The settings with `changes`, if a link can carry them."""
    old, values = current()
    values = values | {path.removeprefix(VIEW): value for path, value in changes.items() if path.startswith(VIEW)}
    fields = {path: value for path, value in changes.items() if not path.startswith(VIEW)}
    return State(
        codec.checked(consequences.reconciled(old, fields)) if fields else old,
        {name: as_number(value, name) for name, value in values.items() if value is not None},
    )


class Step(NamedTuple):
    """One step of Undo or Redo: the scenario to go to, or None for the start, and the view settings to change."""

    scenario: Scenario | None
    view: Mapping[str, float | None]


def set_view(values: Mapping[str, float | None]) -> None:
    """Change view settings, with no step of Undo."""
    st.session_state["view"] = {name: value for name, value in {**view(), **values}.items() if value is not None}


def _take(step: Step, name: str) -> Step:
    """Returns the step back."""
    back = Step(scenarios().pop(name, None), {key: view().get(key) for key in step.view})
    scenarios().update({name: step.scenario} if step.scenario else {})
    set_view(step.view)
    return back


def history(of: str | None = None) -> list[Step]:
    return local("history", [], of)


def undone(of: str | None = None) -> list[Step]:
    return local("undone", [], of)


def go(step: Step, name: str) -> None:
    """Take a step that can be undone, in the workspace of that name."""
    if (back := _take(step, name)) != step:
        history(name)[:] = [*history(name), back][-MAX_UNDO:]
        undone(name).clear()


def update(changes: Mapping[str, Any]) -> None:
    """Change fields and view settings, named by dotted paths, as one step that can be undone."""
    try:
        old, new = stored(), with_changes(changes)
    except InputError as error:
        notify(f"That change was not applied: {error}")
        return
    for message in consequences.replaced_work(old.scenario, new.scenario, changes):
        notify(message)
    moved = {name: new.view.get(name) for name in old.view | new.view if old.view.get(name) != new.view.get(name)}
    go(Step(None if new.scenario == workspace().start else new.scenario, moved), workspace().name)


def replace(opened: Sequence[Scenario]) -> None:
    """Open a scenario in the present workspace. An old file has two, for the workbench and for the 2-D page."""
    if not (here := workspace()).allows(opened[0]):
        raise InputError("It does not belong here. Open it in the challenge that saved it, or on the workbench.")
    for place, new in zip((MAIN if here == PLANAR and opened[1:] else here, PLANAR), opened, strict=False):
        enter(place)
        update(vars(new))
    enter(here)


def undo() -> None:
    if history():
        undone().append(_take(history().pop(), workspace().name))


def redo() -> None:
    if undone():
        history().append(_take(undone().pop(), workspace().name))


def reset() -> None:
    update(vars(workspace().start) | {VIEW + name: None for name in local("view names", set())})


def draw_again() -> None:
    update({"trial.seed": (scenario().trial.seed + 1) % (MAX_SEED + 1)})


def unrecorded(given: Scenario) -> Scenario:
    """The scenario without the visitor's record. If it showed that record, it shows the default trial."""
    if given.trial.signal.source == "record":
        return changed(given, {"trial": OPENING.trial, "scan.origin": None, "pinned": None})
    return changed(given, {"trial": without_record(given.trial)})


def forget_record() -> None:
    """Drop the visitor's record from every workspace and every result. Undo keeps the steps that did not show it."""
    scenarios().update({name: unrecorded(given) for name, given in scenarios().items()})
    st.session_state["locals"] = {
        key: [
            step._replace(scenario=step.scenario and unrecorded(step.scenario))
            for step in steps
            if not (step.scenario and step.scenario.trial.signal.source == "record")
        ]
        for key, steps in st.session_state.get("locals", {}).items()
        if key[1] in ("history", "undone")
    }
    for name in ("caches", "scan_results", "jobs", "charted", "actions"):
        st.session_state.pop(name, None)


def holding(held: State | None) -> Any:
    """Within this, the run sees the settings `held`, as during a drag. Nothing is stored."""
    return having(_held, held)


def notify(message: str) -> None:
    """Leave a warning for the top of the page; callbacks run before there is a page to write on."""
    st.session_state.setdefault("notices", {})[message] = None
