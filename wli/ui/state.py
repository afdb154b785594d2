"""The visitor's settings: a scenario that follows them across pages and can be undone, and the knobs beside it.

A *knob* is a number that changes a view but not the experiment, such as a lesson's slider. A *desk* is one scenario
with its knobs and its undo. Each lesson has a desk of its own, so that nothing done there touches the workbench.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple, TypeVar

import streamlit as st

from wli.base.checks import as_number
from wli.base.errors import InputError
from wli.scenario import cache, codec
from wli.scenario.experiment import Experiment, experiment_of
from wli.scenario.model import MAX_SEED, MAX_SIZE, Scenario, changed
from wli.scenario.presets import DEFAULT
from wli.ui import privacy

KNOB = "knob."
"""Paths in `update` that start with this name a knob. The value None sets a knob back to its start."""
MAX_UNDO = 50

Number = TypeVar("Number", int, float)


class Setup(NamedTuple):
    scenario: Scenario
    knobs: dict[str, float]


class Desk(NamedTuple):
    name: str = ""
    """The lesson's name, or empty for the desk that all other pages share."""
    start: Scenario = DEFAULT
    free: tuple[str, ...] = ()
    """The fields of a lesson's scenario that its visitor may change."""


MAIN_DESK = Desk()
_held: ContextVar[Setup | None] = ContextVar("held", default=None)
cache.keep_private_results_in(privacy.mark_private)


def desk() -> Desk:
    return st.session_state.get("desk", MAIN_DESK)


def sit_at(new: Desk) -> None:
    st.session_state["desk"] = new


@contextmanager
def at(other: Desk) -> Iterator[None]:
    before = desk()
    sit_at(other)
    try:
        yield
    finally:
        sit_at(before)


def _key(name: str) -> str:
    return f"{desk().name}:{name}" if desk().name else name


def own(name: str, start: Any) -> Any:
    """What the present desk keeps under `name`."""
    return st.session_state.setdefault(_key(name), start)


def stored() -> Setup:
    return Setup(own("scenario", desk().start), own("knobs", {}))


def store(settings: Setup) -> None:
    st.session_state.update({_key(name): value for name, value in settings._asdict().items()})


def _settings() -> Setup:
    # Read the session even during a drag, since that is where Streamlit ends a run that a later one has overtaken.
    settings = stored()
    return _held.get() or settings


def with_changes(changes: dict[str, Any]) -> Setup:
    """The settings with `changes`, if a link can carry them."""
    old, knobs = _settings()
    knobs = knobs | {path.removeprefix(KNOB): value for path, value in changes.items() if path.startswith(KNOB)}
    fields = {path: value for path, value in changes.items() if not path.startswith(KNOB)}
    return Setup(
        codec.checked(changed(old, fields)) if fields else old,
        {name: as_number(value, name, -math.inf) for name, value in knobs.items() if value is not None},
    )


def scenario() -> Scenario:
    return _settings().scenario


def experiment() -> Experiment:
    return experiment_of(scenario().trial)


def knob(name: str, low: Number, high: Number, start: Number) -> Number:
    # The main desk holds what a link set for lessons other than the one that it opened.
    linked = st.session_state.get("knobs", {}) if desk().name else {}
    return type(start)(min(max((linked | _settings().knobs).get(name, start), low), high))


def history() -> list[Setup]:
    return own("history", [])


def undone() -> list[Setup]:
    return own("undone", [])


def update(changes: dict[str, Any]) -> None:
    """Change fields and knobs, named by dotted paths, as one step that can be undone."""
    try:
        new = with_changes(changes)
    except InputError as error:
        notify(f"That change was not applied: {error}")
        return
    if new != _settings():
        history()[:] = [*history(), _settings()][-MAX_UNDO:]
        undone().clear()
        store(new)


@contextmanager
def holding(held: Setup | None) -> Iterator[None]:
    """Let this run alone see the settings `held`, as during a drag, and store nothing. With None, nothing changes."""
    token = _held.set(held or _held.get())
    try:
        yield
    finally:
        _held.reset(token)


def is_holding() -> bool:
    return _held.get() is not None


def replace(new: Scenario) -> None:
    update(vars(new))


def undo() -> None:
    if history():
        undone().append(stored())
        store(history().pop())


def redo() -> None:
    if undone():
        history().append(stored())
        store(undone().pop())


def reset() -> None:
    update(vars(desk().start) | {KNOB + name: None for name in _settings().knobs})


def draw_again() -> None:
    update({"trial.seed": (scenario().trial.seed + 1) % (MAX_SEED + 1)})


def notify(message: str) -> None:
    """Leave a warning for the top of the page; callbacks run before there is a page to write on."""
    st.session_state["notice"] = message


def selected_sample() -> int | None:
    """The sample that stays lit on every page."""
    sample = knob("sample", -1, MAX_SIZE, -1)
    return None if sample < 0 else sample
