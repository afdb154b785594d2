"""The layout of a lesson."""

import streamlit as st

from wli.scenario.challenges import CHALLENGES
from wli.scenario.lessons import Scene
from wli.ui import frame, state
from wli.ui.board import grid, hand
from wli.ui.controls import binding, toolbar
from wli.ui.lessons import challenges
from wli.ui.lessons.content import LESSONS
from wli.ui.lessons.lesson import Lesson

TITLES = {name: part.title for name, part in LESSONS.items()} | {n: task.title for n, task in challenges.TASKS.items()}


def show() -> None:
    names = list(TITLES)
    if "lesson" not in st.session_state and st.query_params.get("lesson") in names:
        st.session_state["lesson"] = st.query_params["lesson"]
    name = st.session_state.get("lesson", names[0])
    heading = frame.start("Lessons", TITLES[name])
    st.sidebar.radio(
        "Lesson",
        names,
        format_func=lambda name: f"{names.index(name) + 1} · {TITLES[name]}",
        key="lesson",
        persist_state="session",
        help="They build on one another. The address bar links to the one that is open.",
    )
    if st.query_params.get("lesson") != name:
        st.query_params["lesson"] = name
    with heading:
        _buttons(name)

    reading, trying = st.columns([2, 3] if name in LESSONS else [1, 3], gap="large")
    if name not in LESSONS:
        with reading:
            challenges.instructions(name)
        with trying:
            hand.follow(lambda: challenges.board(name))
        return
    lesson = LESSONS[name]
    with reading:
        st.markdown("\n\n".join(lesson.paragraphs))
        st.latex(lesson.equation)
        st.caption(lesson.symbols)
        with st.container(border=True):
            _question(name, lesson)
    with trying:
        with st.container(horizontal=True, gap="medium"):
            for number, (label, low, high, start, step, help, plays) in enumerate(lesson.knobs):
                binding.knob(f"{name}-{number}", label, (low, high, step), start, help=help, plays=plays)
        hand.follow(lambda: _figure(name))


def _scene(name: str) -> Scene:
    knobs = enumerate(LESSONS[name].knobs)
    return LESSONS[name].scene(*(state.knob(f"{name}-{n}", knob.low, knob.high, knob.start) for n, knob in knobs))


def _figure(name: str) -> None:
    lesson, scene = LESSONS[name], _scene(name)
    st.markdown(lesson.reading(scene.facts))
    charts = {f"{name}-{number}": chart for number, chart in enumerate(lesson.charts(scene))}
    places = lesson.rows or (("0", "1") if len(charts) == 2 else ("0 1", "2 2"))
    rows = [" ".join(f"{name}-{number}" for number in row.split()) for row in places]
    grid.show("lesson", charts, rows, height=31 / len(rows), fill=0)


def _buttons(name: str) -> None:
    toolbar.undo_and_redo()
    help = "This very experiment, with every control. A challenge opens once it is won."
    # The workbench shows the truth.
    is_locked = name in CHALLENGES and not CHALLENGES[name].is_won_by(state.scenario())
    if st.button("Open in the workbench", icon=":material/open_in_new:", help=help, disabled=is_locked):
        state.open_scenario(_scene(name).scenario if name in LESSONS else CHALLENGES[name].attempt_in(state.scenario()))
    names = list(TITLES)
    for following in names[names.index(name) + 1 :][:1]:
        st.button(
            "Next lesson",
            icon=":material/arrow_forward:",
            on_click=st.session_state.update,
            args=({"lesson": following},),
            help=TITLES[following],
        )


def _question(name: str, lesson: Lesson) -> None:
    st.markdown(f"**Predict.** {lesson.question}")
    choice = st.radio(
        "Your prediction",
        lesson.choices,
        None,
        key=f"{name}:guess",
        help="Commit to an answer, and then try it with the control.",
        persist_state="session",
    )
    if choice is not None:
        start, probe = lesson.scene(*(knob.start for knob in lesson.knobs)), lesson.scene(*lesson.probe)
        answer = lesson.answer(start.facts, probe.facts)
        if choice == lesson.choices[lesson.right]:
            st.success(f"**Right.** {answer}")
        else:
            st.warning(f"**Not so.** {answer}")
