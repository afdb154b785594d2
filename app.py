"""The workbench: two methods side by side on the same samples."""

import streamlit as st

from wli.ui import frame, workbench
from wli.ui.controls import data, method, pointer, toolbar

SLOTS = ("first", "second")

frame.start("Workbench")
sentence = st.container()
with st.container(horizontal=True, gap="xsmall", vertical_alignment="center"):
    toolbar.draw_again()
    toolbar.history_and_share()
    st.space("stretch")
    tool = pointer.tool()
experiment = data.sidebar()
sentence.markdown(f"**Workbench.** {workbench.story(experiment)}")

size = experiment.samples.size
for slot, column in zip(SLOTS, columns := st.columns(2, gap="medium"), strict=True):
    with column:
        method.controls(slot, size, label=f"{slot.capitalize()} method")
outcomes = {
    slot: method.solved(slot, experiment, column) for slot, column in zip(SLOTS, columns, strict=True)
}
scored = {slot: workbench.scores(experiment, outcome) for slot, outcome in outcomes.items() if outcome}
top = max((leverage.scores.max() for _, *pair in scored.values() for leverage in pair), default=1.0)

for slot, column in zip(SLOTS, columns, strict=True):
    if outcome := outcomes[slot]:
        with column:
            workbench.charts(slot, experiment, outcome, scored[slot], top, tool)
