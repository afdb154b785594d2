"""The layout of a lesson."""

from contextlib import suppress
from functools import partial

import streamlit as st

from wli.base.errors import InputError
from wli.scenario.challenges import CHALLENGES
from wli.scenario.lessons.scene import Scene
from wli.ui import address, frame, live, state
from wli.ui.board import dragging, grid
from wli.ui.controls import binding, method, toolbar
from wli.ui.lessons import challenges, course
from wli.ui.lessons.content import LESSONS
from wli.ui.lessons.figures.pieces import as_a_fill
from wli.ui.lessons.lesson import Knob, Lesson

CHARTS_HEIGHT = 19
"""The least height of all the rows of charts together, in rem."""


def show() -> None:
    name, parameters = course.open_part()
    heading = frame.start("Lessons", course.TITLES[name], _desk(name), **parameters)
    if name in CHALLENGES and CHALLENGES[name].is_won_by(state.scenario()):
        course.tick(name)
    course.sidebar()
    with heading:
        _buttons(name)

    reading, trying = st.columns([2, 3] if name in LESSONS else [1, 3], gap="large")
    if name not in LESSONS:
        with reading:
            challenges.instructions(name, course.is_done(name))
        with trying:
            dragging.follow(lambda: challenges.board(name))
        return
    lesson = LESSONS[name]
    with reading:
        st.markdown("\n\n".join(lesson.paragraphs))
        st.latex(lesson.equation)
        st.caption(lesson.symbols)
        with st.container(border=True):
            _question(name, lesson)
    with trying:
        with st.container(horizontal=True, gap="small", vertical_alignment="bottom", key="lesson-controls"):
            if lesson.with_formula:
                method.formula_box("second")
            for number, knob in enumerate(lesson.knobs):
                _control(f"{name}-{number}", knob)
        dragging.follow(lambda: _figure(name))


def _desk(name: str) -> state.Desk:
    if name in CHALLENGES:
        return state.Desk(name, CHALLENGES[name].start, CHALLENGES[name].free)
    start = LESSONS[name].with_formula
    return state.Desk(name, start, ("second.formula",)) if start else state.Desk(name)


def _control(key: str, knob: Knob) -> None:
    label, low, high, start, step, help, plays, names = knob
    if not names:
        binding.knob(key, label, (low, high, step), start, help=help, plays=plays)
        return
    choices = {"options": range(len(names)), "format_func": names.__getitem__, "required": True, "help": help}
    shown = state.knob(key, low, high, start)
    binding.bound(st.segmented_control, key, shown, lambda number: {state.KNOB + key: number}, label, **choices)


def _scene(name: str) -> Scene:
    lesson = LESSONS[name]
    values = [state.knob(f"{name}-{n}", knob.low, knob.high, knob.start) for n, knob in enumerate(lesson.knobs)]
    return lesson.scene(*values, *([state.scenario().second.formula] if lesson.with_formula else []))


def _with_trials(scene: Scene) -> tuple[Scene, list[live.Live]]:
    jobs = {label: live.Live(label, plan, live.kept_results(plan)) for label, plan in scene.plans.items()}
    for job in jobs.values():
        job.feed()
    trials = {label: plan.by_place(jobs[label].results) for label, plan in scene.plans.items()}
    return scene._replace(trials=trials), list(jobs.values())


def _figure(name: str) -> None:
    lesson, (scene, jobs) = LESSONS[name], _with_trials(_scene(name))
    st.container(key="lesson-reading").markdown(lesson.reading(scene.facts))
    if lesson.findings:
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="lesson-trials"):
            for label, job in zip(scene.plans, jobs, strict=True):
                job.button(label, key=f"run-{label}", help=f"{job.plan.solves} solves, which take a few seconds.")
            st.markdown(lesson.findings(scene))
        live.poll("lesson", any(job.is_running for job in jobs))
    charts = {f"{name}-{number}": as_a_fill(chart) for number, chart in enumerate(lesson.charts(scene))}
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
            if address.SCENARIO in address.to_carry():
                state.notify("The lesson's experiment has taken the place of your own settings. Undo brings them back.")
            address.open_scenario(opened, page)
    if following := course.after(name):
        go_on = partial(st.session_state.update, lesson=following)
        st.button("Next", icon=":material/arrow_forward:", on_click=go_on, help=course.TITLES[following])


def _question(name: str, lesson: Lesson) -> None:
    st.markdown(f"**Predict.** {lesson.question}")
    choice = st.radio(
        "Your prediction",
        lesson.choices,
        None,
        key=f"{name}:guess",
        help="Commit to an answer, and then try it with the controls.",
        on_change=course.tick,
        args=(name,),
        label_visibility="collapsed",
        persist_state="session",
    )
    if choice is not None:
        start, probe = lesson.scene(*(knob.start for knob in lesson.knobs)), lesson.scene(*lesson.probe)
        answer = lesson.answer(start.facts, probe.facts)
        if choice == lesson.choices[lesson.right]:
            st.success(f"**Right.** {answer}")
        else:
            st.warning(f"**Not so.** {answer}")
        asked = {f"{state.KNOB}{name}-{number}": value for number, value in enumerate(lesson.probe)}
        st.button("Show me", on_click=state.update, args=(asked,), help="Move the controls to the question's setting.")
