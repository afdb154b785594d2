"""Redrawing while the visitor drags. This is the server's half of `js/channel.js`.

A slider or a gesture reports an action and its value. While the pointer is held down, only the part of the page inside
`follow` runs. It sees the scenario with the change applied, and nothing is stored. On release the change is stored
once, and the whole page runs. A value is always relative to the stored scenario, so any report may be skipped.
"""

from collections.abc import Callable, Sequence
from contextlib import nullcontext
from contextvars import ContextVar
from functools import partial
from typing import Any

import streamlit as st

from wli.base.errors import InputError
from wli.figures.chart import Changes
from wli.ui import address, solving, state
from wli.ui.board.component import mount
from wli.ui.board.queue import in_order
from wli.ui.context import having
from wli.ui.text import plain, refusals
from wli.ui.vocabulary import spoken

Report = dict[str, Any]
"""What the browser sends: an "id" that rises with every report, the "action" and its "value"."""
_batch: ContextVar[dict[str, Any] | None] = ContextVar("batch", default=None)
_KEYS: dict[str, Callable[[], object]] = {
    "undo": state.undo,
    "redo": state.redo,
    "stop": solving.stop,
}
"""The keyboard shortcuts, and Stop. They come by the same channel as gestures, so that the two keep their order."""


def offer(action: str, changes: Changes) -> str:
    """Let the browser report `action`."""
    st.session_state.setdefault("actions", {})[action] = changes
    return action


def last_released() -> int:
    return st.session_state.get("last_released", 0)


def _changes(report: Report) -> dict[str, Any]:
    """The changes that a report asks for. There are none if it was called off, or was meant for an earlier server."""
    changes = st.session_state.get("actions", {}).get(report["action"])
    return changes(report["value"]) if changes else {}


def _apply(report: Report) -> None:
    state.update(_changes(report))


def apply_released() -> None:
    """Store the change of a drag that has ended. Call this before anything reads the scenario."""
    for report in mount("releases", "channel-releases", {}, "reports") or ():
        if report["id"] > last_released():
            try:
                _KEYS.get(report["action"], partial(_apply, report))()
            except InputError as error:
                state.notify(f"That change was not applied: {error}")
            st.session_state["last_released"] = report["id"]


def deliver(role: str, key: str, data: dict[str, Any]) -> None:
    """Mount a component, or have its data go with the answer if the page has given it a `place`."""
    if (batch := _batch.get()) is None:
        mount(role, key, data)
    else:
        batch[key] = data | {"role": role}


def place(role: str, name: str) -> None:
    """A component that gets its data from a `follow` that is `batched`."""
    mount(role, key := f"{role}-{name}", {"awaits": key})


def answer(held: int = 0, batch: dict[str, Any] | None = None) -> None:
    """Tell the browser that its reports have been dealt with. A page that has no `follow` calls this at its end."""
    mount("holds", "channel-holds", {"answered": max(held, last_released()), "batch": batch}, "report")


@st.fragment
def follow(draw: Callable[[], None], *, batched: bool = False) -> None:
    """Draw the part of the page that is redrawn during a drag. A page has one.

    Streamlit spends more on an element than Plotly does on a chart. If it is `batched`, its boards and words go as one.
    """
    address.rerun_if_stale()
    report = st.session_state.get("channel-holds", {}).get("report") or {"id": 0}
    held, refusal = None, ""
    try:
        held = state.with_changes(_changes(report)) if report["id"] > last_released() else None
    except InputError as error:
        refusal = str(error)
    batch: dict[str, Any] | None = {} if batched else None
    with nullcontext() if batched else area("drag"), solving.watched("drag"):
        try:
            with having(_batch, batch), in_order(), state.holding(held), refusals():
                draw()
        finally:
            answer(report["id"], batch)
    if refusal:
        st.container(key="held-refusal").error(plain(refusal))


def area(name: str) -> Any:
    """A place elsewhere on the page, for `follow` to draw in."""
    return st.container(key=f"follows-{name}")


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
    stops: Sequence[int] = (),
) -> None:
    """A slider over `span`, its ends and its step, that shows `value`. One that `plays` can run by itself.

    With `stops`, it takes those values alone, evenly spaced along its track.
    """
    data = {"label": spoken(label), "help": spoken(help), "span": span, "value": value, "answered": last_released()}
    mount("slider", key, data | {"action": offer(key, changes), "plays": plays, "stops": list(stops)}, width=width)
