"""The list of lessons and challenges: which one is open, and which are done. The address holds both."""

import streamlit as st

from wli.lessons.challenges import CHALLENGES
from wli.lessons.course import LESSONS
from wli.ui import state, widgets

TITLES = {name: part.title for parts in (LESSONS, CHALLENGES) for name, part in parts.items()}
NAMES = list(TITLES)


def done() -> list[str]:
    return [name for name in state.flags().get("done", "").split("~") if name in TITLES]


def tick(name: str) -> None:
    state.set_flag("done", "~".join(dict.fromkeys([*done(), name])))


def after(name: str) -> str | None:
    return next(iter(NAMES[NAMES.index(name) + 1 :]), None)


def open_part() -> str:
    return name if (name := state.flags().get("lesson", "")) in TITLES else NAMES[0]


def sidebar() -> None:
    ticked = done()
    widgets.show(
        st.sidebar.radio,
        "open_lesson",
        open_part(),
        lambda part: state.set_flag("lesson", part),
        f"Lesson · {len(ticked)} of {len(NAMES)} done",
        options=NAMES,
        format_func=lambda part: (
            f"{NAMES.index(part) + 1} · {TITLES[part]}{' :green[**✓**]' if part in ticked else ''}"
        ),
        help="They build on one another. A prediction ticks a lesson off, and a win a challenge.",
    )
