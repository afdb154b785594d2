"""The layout of a lesson."""

from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from typing import Any

import streamlit as st

from wli.base.errors import InputError
from wli.base.parameters import Parameter
from wli.figures.chart import Chart, unanswered_chart
from wli.lessons.challenges import CHALLENGES
from wli.lessons.charts import as_a_fill
from wli.lessons.course import LESSONS
from wli.lessons.model import Lesson, Scene
from wli.ui import address, frame, live, solving, state
from wli.ui.board import dragging, grid
from wli.ui.controls import binding, method, toolbar
from wli.ui.lessons import challenges, course
from wli.ui.text import refusals

CHARTS_HEIGHT = 17
"""The least height of all the rows of charts together, in rem."""


@solving.watched()
def show() -> None:
    has_moved, name = frame.receive("Lessons"), course.open_part()
    heading = frame.start("Lessons", course.TITLES[name], _workspace(name), has_moved)
    if name in CHALLENGES and CHALLENGES[name].is_won_by(state.scenario()):
        course.tick(name)
    course.sidebar()
    with heading:
        _buttons(name)

    reading, trying = st.container(key="lesson").columns([2, 3] if name in LESSONS else [1, 2], gap="large")
    if name not in LESSONS:
        with reading:
            challenges.instructions(name)
        with trying.container(key="lesson-figure"):
            dragging.follow(partial(challenges.board, name, dragging.area("verdict")))
        return
    lesson = LESSONS[name]
    with reading.container(key="lesson-text"):
        st.markdown("\n\n".join(lesson.paragraphs))
        st.latex(lesson.equation)
        st.caption(lesson.symbols)
        with st.container(border=True, key="lesson-question"):
            _question(name, lesson)
    with trying.container(key="lesson-figure"):
        with st.container(horizontal=True, gap="small", vertical_alignment="bottom", key="lesson-controls"):
            if lesson.with_formula:
                method.parameter_control("second", "formula")
            for number, control in enumerate(lesson.controls):
                _control(f"{name}-{number}", control, plays=number == lesson.played)
        dragging.follow(lambda: _figure(name))


def _workspace(name: str) -> state.Workspace:
    if name in CHALLENGES:
        return state.Workspace(name, CHALLENGES[name].start, (*CHALLENGES[name].free, "trial.seed"))
    start = LESSONS[name].with_formula
    return state.Workspace(name, start, ("second.formula",)) if start else state.Workspace(name, free=())


def _control(key: str, control: Parameter, plays: bool) -> None:
    label, start, help = control.label, control.default, control.help
    if control.choices:
        binding.view_choice(st.segmented_control, key, label, list(control.choices), start, required=True, help=help)
    else:
        binding.view_slider(key, label, (*control.limits, control.step), start, help=help, plays=plays)


def _scene_at(lesson: Lesson, values: Iterable[Any]) -> Scene:
    return lesson.scene(*values, *([state.scenario().second["formula"]] if lesson.with_formula else []))


def _scene(name: str) -> Scene:
    controls = enumerate(LESSONS[name].controls)
    return _scene_at(LESSONS[name], (state.view_value(f"{name}-{n}", *c.limits, c.default) for n, c in controls))


def _with_findings(scene: Scene) -> tuple[Chart, ...]:
    """Run the scene's trials, under their buttons. Returns all its charts."""
    if scene.findings is None:
        return scene.charts
    jobs = {label: live.Live(label.lower().replace(" ", "-"), plan) for label, plan in scene.plans.items()}
    words, chart = scene.findings({label: job.plan.by_place(job.results) for label, job in jobs.items()})
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="lesson-trials"):
        for label, job in jobs.items():
            job.feed()
            job.button(label, key=f"run-{label}", help=f"{job.plan.solves} solves, which take a few seconds.")
        st.markdown(words)
    live.poll("lesson", any(job.is_running for job in jobs.values()))
    return *scene.charts, chart


def _figure(name: str) -> None:
    try:
        lesson, scene = LESSONS[name], _scene(name)
    except InputError as error:
        with st.container(key="lesson-reading"):
            method.refused(error).show("reading")
        grid.show("lesson", {"unanswered": unanswered_chart()}, height=CHARTS_HEIGHT, fill=0)
        return
    st.container(key="lesson-reading").markdown(lesson.reading(scene.facts))
    numbered = sorted(enumerate(_with_findings(scene)), key=lambda entry: entry[0] != lesson.answering)
    charts = {f"{name}-{number}": as_a_fill(chart) for number, chart in numbered}
    rows = [" ".join(f"{name}-{number}" for number in row.split()) for row in lesson.rows]
    lit = scene.facts.get("sample")
    grid.show("lesson", charts, rows, height=CHARTS_HEIGHT / len(rows), narrowest=11, fill=0, selected=lit)


def _buttons(name: str) -> None:
    toolbar.undo_and_redo()
    is_scan = name in LESSONS and LESSONS[name].with_formula is not None
    label, page = ("Open in Scan", address.SCAN_PAGE) if is_scan else ("Open in the workbench", address.WORKBENCH)
    help = "This very experiment, with every control. A challenge opens once it is won."
    # The workbench shows the truth.
    is_locked = name in CHALLENGES and not CHALLENGES[name].is_won_by(state.scenario())
    if st.button(label, icon=":material/open_in_new:", help=help, disabled=is_locked):
        with suppress(InputError):  # A bad formula is named where the charts stand.
            opened = _scene(name).scenario if name in LESSONS else state.scenario()
            address.open_scenario(opened, page)
    toolbar.share()
    if following := course.after(name):
        go_on = partial(state.set_flag, "lesson", following)
        st.button("Next", icon=":material/arrow_forward:", on_click=go_on, help=course.TITLES[following])


def _predict(name: str, number: int) -> dict[str, Any]:
    course.tick(name)
    return {f"{state.VIEW}{name}-guess": number}


def _question(name: str, lesson: Lesson) -> None:
    st.markdown(f"**Predict.** {lesson.question}")
    guess = state.view_value(f"{name}-guess", -1, len(lesson.choices) - 1, -1)
    binding.bound(
        st.radio,
        f"{name}:guess",
        None if guess < 0 else lesson.choices[guess],
        lambda choice: _predict(name, lesson.choices.index(choice)),
        "Your prediction",
        options=lesson.choices,
        help="Commit to an answer, and then try it with the controls.",
        label_visibility="collapsed",
    )
    if guess < 0:
        return
    with refusals():
        start, probe = (
            _scene_at(lesson, values).facts for values in ([c.default for c in lesson.controls], lesson.probe)
        )
        if guess == (lesson.right(probe) if callable(lesson.right) else lesson.right):
            st.success(f"**Right.** {lesson.answer(start, probe)}")
        else:
            st.warning(f"**Not so.** {lesson.answer(start, probe)}")
    asked = {f"{state.VIEW}{name}-{number}": value for number, value in enumerate(lesson.probe)}
    st.button("Show me", on_click=state.update, args=(asked,), help="Move the controls to the question's setting.")
