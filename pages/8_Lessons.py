"""Short lessons: one idea, a control, a live figure and a question."""

import streamlit as st

from wli.ui import frame, state
from wli.ui.lessons import LESSONS

frame.start("Lessons")
names = list(LESSONS)
if "lesson" not in st.session_state and st.query_params.get("lesson") in names:
    st.session_state["lesson"] = st.query_params["lesson"]
with st.sidebar:
    name = st.radio(
        "Lesson",
        names,
        format_func=lambda name: f"{names.index(name) + 1} · {LESSONS[name].title}",
        key="lesson",
        persist_state="session",
        help="They build on one another. The address bar links to the one that is open.",
    )
lesson = LESSONS[name]
if st.query_params.get("lesson") != name:
    st.query_params["lesson"] = name

st.title(lesson.title, anchor=False)
st.markdown(lesson.idea)
st.latex(lesson.equation)
asking, trying = st.columns([3, 1], gap="medium", vertical_alignment="bottom")
with asking.container(border=True):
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
values = [
    trying.slider(label, low, high, first, step, key=f"{name}:{label}", help=help, persist_state="session")
    for label, low, high, first, step, help in lesson.knobs
]

scene = lesson.scene(*values)
st.markdown(lesson.reading(scene.facts))
charts = lesson.charts(scene)
for number, (chart, column) in enumerate(zip(charts, st.columns(len(charts), gap="medium"), strict=True)):
    with column:
        chart.show(f"{name}-{number}")

with st.container(horizontal=True):
    if st.button(
        "Open in the workbench", icon=":material/open_in_new:", help="This very experiment, with every control."
    ):
        state.open_scenario(scene.scenario)
    if name != names[-1]:
        following = names[names.index(name) + 1]
        st.button(
            "Next lesson",
            icon=":material/arrow_forward:",
            on_click=st.session_state.update,
            args=({"lesson": following},),
            help=LESSONS[following].title,
        )
