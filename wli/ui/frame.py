"""What every page starts with. There is no `st.navigation`, so a deep link works on a cold server."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import streamlit as st

from wli.errors import InputError
from wli.ui import state, theme
from wli.ui.text import plain

PAGES = {
    "Workbench": state.WORKBENCH,
    "Lessons": "pages/8_Lessons.py",
    "Lifting": "pages/1_Lifting.py",
    "Weights": state.WEIGHTS_PAGE,
    "Guarantees": "pages/3_Guarantees.py",
    "Phase transition": "pages/4_Phase_transition.py",
    "Noise": "pages/5_Noise.py",
    "2-D": "pages/6_Two_dimensions.py",
    "Your data": "pages/7_Your_data.py",
}


def start(name: str, title: str | None = None) -> None:
    """Set up the page called `name` in `PAGES`: style, link, navigation and, if given, its heading."""
    st.set_page_config(page_title=f"{name} · wli", page_icon="〰️", layout="wide")
    st.session_state["page"] = name
    state.read_link()
    state.write_link()
    st.html(f"<style>{theme.PAGE_STYLE}{theme.LECTURE_STYLE if st.session_state.get('lecture') else ''}</style>")
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="navigation"):
        for label, path in PAGES.items():
            st.page_link(path, label=label)
        st.space("stretch")
        st.toggle(
            "Lecture mode",
            key="lecture",
            persist_state="session",
            help="Large type and lines, for a projector.",
        )
    # The container is always there, so that a notice does not move, and so redraw, what follows.
    with st.container():
        if notice := st.session_state.pop("notice", None):
            st.warning(plain(notice))
        if title:
            st.title(title, anchor=False)


@contextmanager
def refusals(where: Any = st) -> Iterator[None]:
    """Show bad input as a message in `where`, and go on with the rest of the page."""
    try:
        yield
    except InputError as error:
        where.error(plain(str(error)))
