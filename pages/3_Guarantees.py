"""The paper's theorems, evaluated on the instance at hand."""

import streamlit as st

from wli.ui import frame, guarantees
from wli.ui.controls import data, method, toolbar

frame.start("Guarantees")
st.markdown("**Guarantees.** What the paper proves, put in numbers for this record and the workbench's second method.")
toolbar.toolbar()
experiment = data.sidebar()

method.controls("second", experiment.samples.size, label="Weight design", rivals=False)
outcome = method.solved("second", experiment) if method.has_weights("second") else None
tabs = st.tabs(list(guarantees.VIEWS), key="guarantee", on_change="rerun")
for tab, view in zip(tabs, guarantees.VIEWS.values(), strict=True):
    if outcome and tab.open:
        with tab, frame.refusals():
            view(experiment, outcome)
