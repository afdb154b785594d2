"""The layout of a lesson."""

import streamlit as st

from wli.scenario.lessons import Scene
from wli.ui import frame, state
from wli.ui.board import grid, hand
from wli.ui.controls import binding, toolbar
from wli.ui.lessons.content import LESSONS, Lesson


def show() -> None:
    names = list(LESSONS)
    if "lesson" not in st.session_state and st.query_params.get("lesson") in names:
        st.session_state["lesson"] = st.query_params["lesson"]
    name = st.session_state.get("lesson", names[0])
    lesson = LESSONS[name]
    heading = frame.start("Lessons", lesson.title)
    st.sidebar.radio(
        "Lesson",
        names,
        format_func=lambda name: f"{names.index(name) + 1} · {LESSONS[name].title}",
        key="lesson",
        persist_state="session",
        help="They build on one another. The address bar links to the one that is open.",
    )
    if st.query_params.get("lesson") != name:
        st.query_params["lesson"] = name
    with heading:
        _buttons(name)

    st.markdown(lesson.idea)
    st.latex(lesson.equation)
    asking, trying = st.columns([2, 1], gap="medium", vertical_alignment="center")
    with asking.container(border=True):
        _question(name, lesson)
    with trying:
        for number, (label, low, high, start, step, help) in enumerate(lesson.knobs):
            binding.knob(f"{name}-{number}", label, (low, high, step), start, help=help)
    hand.follow(lambda: _figure(name))


def _scene(name: str) -> Scene:
    knobs = enumerate(LESSONS[name].knobs)
    return LESSONS[name].scene(*(state.knob(f"{name}-{n}", knob.low, knob.high, knob.start) for n, knob in knobs))


def _figure(name: str) -> None:
    lesson, scene = LESSONS[name], _scene(name)
    st.markdown(lesson.reading(scene.facts))
    charts = {f"{name}-{number}": chart for number, chart in enumerate(lesson.charts(scene))}
    grid.show("lesson", charts, height=17, fill=0)


def _buttons(name: str) -> None:
    toolbar.undo()
    help = "This very experiment, with every control."
    if st.button("Open in the workbench", icon=":material/open_in_new:", help=help):
        state.open_scenario(_scene(name).scenario)
    names = list(LESSONS)
    for following in names[names.index(name) + 1 :][:1]:
        st.button(
            "Next lesson",
            icon=":material/arrow_forward:",
            on_click=st.session_state.update,
            args=({"lesson": following},),
            help=LESSONS[following].title,
        )


def _question(name: str, lesson: Lesson) -> None:
    st.markdown(f"**Predict.** {lesson.question}")
    choice = st.radio(
        "Your prediction",
        lesson.choices,
        None,
        key=f"{name}:guess",
        horizontal=True,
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
