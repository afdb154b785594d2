"""Follow the hand: the server's half of `js/channel.js`.

A slider or a gesture reports an action and its value. While it is held, only the page's `follow`
runs, on a scenario that shows the change and stores nothing. On release the change is applied once,
and the whole page runs. A value always counts from the stored scenario, so any report may be skipped.
"""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from typing import Any

import streamlit as st

from wli.base.errors import InputError
from wli.figures.chart import Changes
from wli.ui import state
from wli.ui.board.component import mount
from wli.ui.board.turns import turn
from wli.ui.text import plain

Report = dict[str, Any]
"""The "id", which rises with every report, the "action" and its "value"."""
_KEYS: dict[str, Callable[[], None]] = {"undo": state.undo, "redo": state.redo}
"""These come by the same channel as gestures, so that they keep their order."""


def offer(action: str, changes: Changes) -> str:
    """Let the browser report `action`."""
    st.session_state.setdefault("actions", {})[action] = changes
    return action


def last_released() -> int:
    return st.session_state.get("last_released", 0)


def _changes(report: Report) -> dict[str, Any]:
    """None come of a gesture that was called off, or that an earlier server offered."""
    changes = st.session_state.get("actions", {}).get(report["action"])
    return changes(report["value"]) if changes else {}


def _apply(report: Report) -> None:
    state.update(_changes(report))


def apply_released() -> None:
    """Call before anything reads the scenario."""
    for report in mount("releases", "hand-releases", {}, "reports") or ():
        if report["id"] > last_released():
            try:
                _KEYS.get(report["action"], partial(_apply, report))()
            except InputError as error:
                state.notify(f"That change was not applied: {error}")
            st.session_state["last_released"] = report["id"]


@st.fragment
def follow(draw: Callable[[], None]) -> None:
    """Draw the part of the page that follows the hand. A page has one. A button in it must call `st.rerun`."""
    report = st.session_state.get("hand-holds", {}).get("report") or {"id": 0}
    held, refusal = None, ""
    try:
        held = state.with_changes(_changes(report)) if report["id"] > last_released() else None
    except InputError as error:
        refusal = str(error)
    try:
        with (body := area("hand")), turn(), state.holding(held):
            draw()
    except InputError as error:
        body.error(plain(str(error)))
    finally:
        mount("holds", "hand-holds", {"answered": max(report["id"], last_released())}, "report")
    if refusal:
        st.container(key="held-refusal").error(plain(refusal))


def area(name: str) -> Any:
    """A place elsewhere on the page, for `follow` to draw in."""
    return st.container(key=f"follows-{name}")


def working(text: str = "Solving…") -> AbstractContextManager[Any]:
    """A spinner, unless something is held: then the charts themselves say that they lag."""
    return nullcontext() if state.is_holding() else st.spinner(text, show_time=True)


def slider(
    key: str,
    label: str,
    span: tuple[float, float, float],
    value: float,
    changes: Changes,
    *,
    help: str,
    width: Any = "stretch",
    plays: bool = False,
) -> None:
    """A slider over `span`, its ends and its step, that shows `value`. One that `plays` can run by itself."""
    data = {"label": label, "help": help, "span": span, "value": value, "answered": last_released()}
    mount("slider", key, data | {"action": offer(key, changes), "plays": plays}, width=width)
