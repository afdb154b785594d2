"""What every page starts with. There is no `st.navigation`, so a deep link works on a cold server."""

from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from wli.ui import address, live, navigation, old_links, solving, state, widgets
from wli.ui.board import dragging
from wli.ui.text import plain

SIDEBAR_PIXELS = 256


@cache
def _style(*names: str) -> str:
    sheets = (Path(__file__).with_name("styles") / f"{name}.css" for name in names)
    return f"<style>{''.join(sheet.read_text('utf-8') for sheet in sheets)}</style>"


def receive(name: str) -> bool:
    """Take in what the browser has sent to that page. Returns whether the visitor came from another one."""
    st.set_page_config(
        page_title=f"{name} · wli", page_icon=":wavy_dash:", layout="wide", initial_sidebar_state=SIDEBAR_PIXELS
    )
    has_moved, st.session_state["page"] = st.session_state.get("page", name) != name, name
    dragging.apply_released()  # A finished drag belongs to the workspace in which it was made.
    address.read(has_moved=has_moved)
    return has_moved


def start(
    name: str, title: str | None = None, workspace: state.Workspace = state.MAIN, has_moved: bool | None = None
) -> Any:
    """Set up the page called `name` in the navigation: its style, link and heading, with `title` after the name.

    A page that needs the link to know its workspace calls `receive` first, and passes on what that returns.
    Returns the heading's row, for the page's buttons.
    """
    has_moved = receive(name) if has_moved is None else has_moved
    if has_moved or workspace != state.workspace() or solving.is_stopped():
        live.drop()
    state.enter(workspace)
    old_links.adopt_attempt()
    address.write(has_moved=has_moved)
    link = address.whole()
    st.html(_style("page", "board", "lesson", *(["lecture"] if "lecture" in link else [])))
    with st.container(horizontal=True, vertical_alignment="center", gap="xxsmall", key="navigation"):
        navigation.show(link)
        widgets.show(
            st.toggle,
            "lecture_mode",
            "lecture" in link,
            lambda is_on: state.set_flag("lecture", is_on),
            "Lecture mode",
            help="Large type and lines, for a projector.",
        )
    # This container is there even when it is empty. Otherwise a notice would shift the charts, and remount them.
    with st.container():
        heading = st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="heading")
        heading.title(f"{name} :gray[· {title}]" if title else name, anchor=False, width="content")
        heading.space("stretch")
        for notice in st.session_state.pop("notices", ()):
            st.warning(plain(notice))
        solving.offer_to_go_on()
    return heading
