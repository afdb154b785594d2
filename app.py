"""The workbench: two methods side by side on the same samples."""

import streamlit as st

from wli.ui import frame, repeats, workbench
from wli.ui.controls import data, method, pointer, toolbar
from wli.ui.figures.recovery import scores_range

SLOTS = ("first", "second")

frame.start("Workbench")
sentence = st.container()
with st.container(horizontal=True, gap="xsmall", vertical_alignment="center"):
    toolbar.draw_again()
    hundred = repeats.button()
    toolbar.history_and_share()
    st.space("stretch")
    tool = pointer.tool()
experiment = data.sidebar()
sentence.markdown(f"**Workbench.** {workbench.story(experiment)}")
with st.container():
    repeats.summary()
    progress = st.empty()

columns = dict(zip(SLOTS, st.columns(2, gap="medium"), strict=True))
for slot, column in columns.items():
    with column:
        method.controls(slot, experiment.samples.size, label=f"{slot.capitalize()} method")
outcomes = {slot: outcome for slot in SLOTS if (outcome := method.solved(slot, experiment, columns[slot]))}
scored = {slot: workbench.scores(experiment, outcome) for slot, outcome in outcomes.items()}

for slot, outcome in outcomes.items():
    span = scores_range(
        *(leverage for _, plain, weighted in scored.values() for leverage in (plain, weighted or plain))
    )
    with columns[slot]:
        workbench.charts(slot, experiment, outcome, scored[slot], span, tool)
hundred.follow(progress)
