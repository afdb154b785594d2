"""What every page starts with. There is no `st.navigation`, so a deep link works on a cold server."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from wli.base.errors import InputError
from wli.ui import address, live, state
from wli.ui.board import dragging
from wli.ui.text import plain

SIDEBAR_PIXELS = 256
PAGES = {
    "Workbench": address.WORKBENCH,
    "Scan": address.SCAN_PAGE,
    "Lessons": "pages/8_Lessons.py",
    "Lifting": "pages/1_Lifting.py",
    "Weights": address.WEIGHTS_PAGE,
    "Guarantees": "pages/3_Guarantees.py",
    "Phase transition": "pages/4_Phase_transition.py",
    "Noise": "pages/5_Noise.py",
    "2-D": "pages/6_Two_dimensions.py",
    "Your data": "pages/7_Your_data.py",
}


@cache
def _style(*names: str) -> str:
    sheets = (Path(__file__).with_name("styles") / f"{name}.css" for name in names)
    return f"<style>{''.join(sheet.read_text('utf-8') for sheet in sheets)}</style>"


def start(name: str, title: str | None = None, desk: state.Desk = state.MAIN_DESK, **parameters: str) -> Any:
    """Set up the page called `name` in `PAGES`: style, link, navigation and heading, with `title` after the name.

    `parameters` join the link in the address. Returns the heading's row, for the page's buttons.
    """
    st.set_page_config(page_title=f"{name} · wli", page_icon="〰️", layout="wide", initial_sidebar_state=SIDEBAR_PIXELS)
    st.html(_style("page", "board", *(["lecture"] if st.session_state.get("lecture") else [])))
    has_moved = st.session_state.get("page", name) != name
    if has_moved or desk != state.desk():
        live.drop()
    st.session_state["page"] = name
    dragging.apply_released()  # Store a finished drag before changing desk, since it was made at the previous one.
    state.sit_at(desk)
    if not has_moved:  # A link to another page may have been drawn before the last change.
        address.read()
    address.write(parameters)
    link = address.to_carry()
    with st.container(horizontal=True, vertical_alignment="center", gap="xxsmall", key="navigation"):
        st.markdown("**wli**", width="content")
        for label, path in PAGES.items():
            st.page_link(path, label=label, query_params=st.query_params.to_dict() if label == name else link)
        st.space("stretch")
        st.toggle(
            "Lecture mode",
            key="lecture",
            persist_state="session",
            help="Large type and lines, for a projector.",
        )
    # This container is there even when it is empty. Otherwise a notice would shift the charts, and remount them.
    with st.container():
        heading = st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="heading")
        heading.title(f"{name} :gray[· {title}]" if title else name, anchor=False, width="content")
        heading.space("stretch")
        if notice := st.session_state.pop("notice", None):
            st.warning(plain(notice))
    return heading


@contextmanager
def refusals(where: Any = st) -> Iterator[None]:
    """Show bad input as a message in `where`, and go on with the rest of the page."""
    try:
        yield
    except InputError as error:
        where.error(plain(str(error)))
