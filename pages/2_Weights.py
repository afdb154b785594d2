"""Tune W_L and W_R, and see at once what they do."""

import streamlit as st

from wli.scenario.outcome import lifting_of
from wli.ui import frame, weights
from wli.ui.controls import data, method, toolbar, weight_editor

frame.start("Weights")
st.markdown(
    r"**Weights.** The programme minimises $\lVert W_L\,\mathcal{L}(g)\,W_R^H \rVert_*$ over the records $g$ that fit "
    "the samples. These are the weights of the workbench's second method."
)
with st.container(horizontal=True, gap="xsmall", vertical_alignment="center"):
    toolbar.draw_again()
    toolbar.history_and_share()
    st.space("stretch")
    help = "On, the scores are those of the true signal, which no method sees. Off, they come from the estimate."
    from_truth = st.toggle("Scores from the truth", True, key="from_truth", persist_state="session", help=help)
    help = "Drag a box to set many weights to its middle height, or to hide many samples. Off, click them one by one."
    boxes = st.toggle("Edit with a box", key="weight_boxes", persist_state="session", help=help)
experiment = data.sidebar()

method.controls("second", experiment.samples.size, label="Weight design", rivals=False)
outcome = method.solved("second", experiment) if method.has_weights("second") else None
overview, strengths, rounds, entries = st.tabs(
    ["Weights and scores", "Scrub the strength", "Adaptive, round by round", "Entry by entry"],
    key="weights_view",
    on_change="rerun",
)
if outcome and overview.open:
    with overview:
        weights.overview(experiment, outcome, from_truth, boxes)
if outcome and strengths.open:
    with strengths, frame.refusals():
        weights.strength_scrubber(experiment, from_truth)
if rounds.open:
    with rounds, frame.refusals():
        weights.round_scrubber(experiment)
if entries.open:
    with entries, frame.refusals():
        weight_editor.tables(outcome.weights if outcome else None, lifting_of(method.method_at("second"), experiment))
