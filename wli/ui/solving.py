"""The one place through which a page's solves go. It shows their progress, and after Stop it lets none begin."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from wli.base import progress
from wli.base.errors import InputError
from wli.base.threads import single_threaded
from wli.ui import state
from wli.ui.board.component import mount
from wli.ui.text import plain

PATIENCE_SECONDS, UPDATE_SECONDS = 0.7, 0.25


class Stopped(InputError):
    """It is no fault of the settings, so it must not be remembered with them."""


def stop() -> None:
    state.set_flag("stopped", True)


def is_stopped() -> bool:
    return "stopped" in state.flags()


def offer_to_go_on() -> None:
    if is_stopped():
        with st.container(horizontal=True, vertical_alignment="center", key="stopped-row"):
            help = "Solve whatever is missing."
            st.button("Go on", type="primary", help=help, on_click=state.set_flag, args=("stopped", False))
            st.markdown("Stopped. Nothing is solved until you go on, so you can change the settings first.")


def drawing() -> None:
    """Say that the solves are over. The bar stays until the charts are drawn."""
    progress.report(1, "Drawing the charts")


@contextmanager
def watched(name: str = "page") -> Iterator[None]:
    """Every page runs within this, and so does a fragment that solves, under a `name` of its own.

    Each report of progress also lets Streamlit end the run for a later one, which is how Stop takes effect.
    """
    place, bar, began, shown_at, share, text = st.empty(), None, 0.0, 0.0, 0.0, ""

    def listener(new_share: float | None, stage: str) -> None:
        nonlocal bar, began, shown_at, share, text
        if is_stopped() and new_share != 1:
            raise Stopped("Stopped. There is no result.")
        now = time.monotonic()
        began, share, text = began or now, share if new_share is None else new_share, stage or text
        if now < began + PATIENCE_SECONDS or (now < shown_at + UPDATE_SECONDS and not stage):
            return
        if bar is None:
            with place.container(horizontal=True, vertical_alignment="center", key=f"working-{name}"):
                bar = st.empty()
                mount("button", f"button-{name}", {"label": "Stop", "action": "stop"}, width="content")
        bar.progress(share, f"{plain(text)}… {now - began:.0f} s")
        shown_at = now

    with progress.listening(listener), single_threaded():
        yield
    if bar is not None:
        place.empty()
