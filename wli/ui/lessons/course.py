"""The list of lessons and challenges: which one is open, and which are done. The address holds both."""

import streamlit as st

from wli.ui.lessons.challenges import TASKS
from wli.ui.lessons.content import LESSONS

TITLES = {name: part.title for name, part in LESSONS.items()} | {name: task.title for name, task in TASKS.items()}
NAMES = list(TITLES)


def _done() -> set[str]:
    return st.session_state.setdefault("lessons_done", set())


def tick(name: str) -> None:
    _done().add(name)


def is_done(name: str) -> bool:
    return name in _done()


def after(name: str) -> str | None:
    return next(iter(NAMES[NAMES.index(name) + 1 :]), None)


def open_part() -> tuple[str, dict[str, str]]:
    """The name of the open lesson, and its parameters for the address. A change of address, as by Back, wins."""
    asked, has_arrived = st.query_params.get("lesson"), st.session_state.get("page") != "Lessons"
    if asked in TITLES if has_arrived else asked != st.session_state.get("linked_lesson"):
        st.session_state["lesson"] = asked if asked in TITLES else NAMES[0]
    # This is set in every run, since the list knows its choice by its label, which changes when a lesson is done.
    st.session_state["lesson"] = name = st.session_state.get("lesson", NAMES[0])
    # An address that needs no mending is left alone, or Back could never get past it.
    st.session_state["linked_lesson"] = linked = name if asked or name != NAMES[0] else None
    if has_arrived:
        _done().update(TITLES.keys() & st.query_params.get("done", "").split("~"))
        st.session_state["linked_done"] = set()
    return name, {"lesson": linked} if linked else {}


def sidebar() -> None:
    if (done := frozenset(_done())) != st.session_state["linked_done"]:
        st.session_state["linked_done"], spelled = done, "~".join(part for part in NAMES if part in done)
        if st.query_params.get("done") != spelled:
            st.query_params["done"] = spelled
    st.sidebar.radio(
        f"Lesson · {len(done)} of {len(NAMES)} done",
        NAMES,
        format_func=lambda part: (
            f"{NAMES.index(part) + 1} · {TITLES[part]}" + (" :green[**✓**]" if part in done else "")
        ),
        key="lesson",
        persist_state="session",
        help="They build on one another. A prediction ticks a lesson off, and a win a challenge.",
    )
