"""Redrawing while the visitor drags. This is the server's half of `js/channel.js`.

A slider or a gesture reports an action and its value. While the pointer is held down, only the part of the page inside
`follow` runs. It sees the scenario with the change applied, and nothing is stored. On release the change is stored
once, and the whole page runs. A value is always relative to the stored scenario, so any report may be skipped.
"""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

import streamlit as st

from wli.base import progress
from wli.base.errors import InputError
from wli.figures.chart import Changes
from wli.ui import state
from wli.ui.board.component import mount
from wli.ui.board.queue import in_order
from wli.ui.text import plain

Report = dict[str, Any]
"""What the browser sends: an "id" that rises with every report, the "action" and its "value"."""
PATIENCE_SECONDS, NEWS_SECONDS = 0.7, 0.25
_KEYS: dict[str, Callable[[], object]] = {
    "undo": state.undo,
    "redo": state.redo,
    "stop": lambda: st.session_state.update(stopped=state.stored().scenario),
    "go-on": lambda: st.session_state.pop("stopped", None),
}
"""The keyboard shortcuts. They come by the same channel as gestures, so that the two keep their order."""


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


@st.fragment
def follow(draw: Callable[[], None]) -> None:
    """Draw the part of the page that is redrawn during a drag.

    A page has one, and a button in it must call `st.rerun`.
    """
    report = st.session_state.get("channel-holds", {}).get("report") or {"id": 0}
    held, refusal = None, ""
    try:
        held = state.with_changes(_changes(report)) if report["id"] > last_released() else None
    except InputError as error:
        refusal = str(error)
    try:
        with (body := area("drag")), in_order(), state.holding(held):
            draw()
    except InputError as error:
        body.error(plain(str(error)))
    finally:
        mount("holds", "channel-holds", {"answered": max(report["id"], last_released())}, "report")
    if refusal:
        st.container(key="held-refusal").error(plain(refusal))


def area(name: str) -> Any:
    """A place elsewhere on the page, for `follow` to draw in."""
    return st.container(key=f"follows-{name}")


@contextmanager
def working(text: str = "Solving") -> Iterator[None]:
    """Show progress and a Stop button during long work. Each update also lets Streamlit end the run for a later one."""
    place, began, share, told = st.empty(), time.monotonic(), 0.0, 0.0
    if st.session_state.get("stopped") != state.stored().scenario:
        st.session_state.pop("stopped", None)
    is_stopped, bar = "stopped" in st.session_state, None

    def listener(news: float | None) -> None:
        nonlocal share, told, bar
        share, now = share if news is None else news, time.monotonic()
        if now < max(began + PATIENCE_SECONDS * (not is_stopped), told + NEWS_SECONDS * (not is_stopped)):
            return
        if bar is None:
            with place.container(horizontal=True, vertical_alignment="center", key=f"working-{text}"):
                bar, button = st.empty(), ("Go on", "go-on") if is_stopped else ("Stop", "stop")
                mount("button", f"button-{text}", dict(zip(("label", "action"), button, strict=True)), width="content")
        if is_stopped:
            bar.markdown("Stopped.")
            raise InputError("You stopped this solve. Change a setting, or go on.")
        bar.progress(share, f"{text}… {now - began:.0f} s")
        told = now

    with progress.listening(listener):
        yield
    if bar is not None and not is_stopped:
        place.empty()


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
    data = {"label": label, "help": help, "span": span, "value": value, "answered": last_released()}
    mount("slider", key, data | {"action": offer(key, changes), "plays": plays, "stops": list(stops)}, width=width)
