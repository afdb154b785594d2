"""What pointing at samples on a chart does: hide and restore them, or light one up."""

from typing import Any

import numpy as np
import streamlit as st

from wli.scenario.experiment import experiment_of
from wli.ui import state
from wli.ui.controls.binding import preset_widget

TOOL_HELP = "Click or box samples to hide them, or missing ones to restore them. Select lights a sample up."
TOOLS = {"click": "Click to hide", "box": "Box to hide", "select": "Select"}


def tool() -> str:
    st.caption("Pointer", width="content", help=TOOL_HELP)
    return st.segmented_control(
        "Pointer",
        list(TOOLS),
        default="click",
        required=True,
        format_func=TOOLS.__getitem__,
        key="pointer",
        persist_state="session",
        label_visibility="collapsed",
    )


def toggle_samples(samples: list[Any]) -> None:
    """Hide the samples; if all are missing already, restore them."""
    observed = experiment_of(state.scenario().data).observed.copy()
    chosen = sorted({int(sample) for sample in samples if int(sample) < observed.size})
    observed[chosen] = not observed[chosen].any()
    positions = tuple(np.flatnonzero(observed).tolist())
    state.update({"data.sampling.kind": "explicit", "data.sampling.positions": positions})


def light_up(samples: list[Any]) -> None:
    """Select a sample; picking it again lets it go."""
    sample = int(samples[0])
    state.select_sample(None if sample == st.session_state.get("selected_sample") else sample)


def sample_slider(size: int) -> int:
    """The selected sample as a slider, which rests a third of the way along until one is picked."""
    sample = state.selected_sample(size)
    sample = size // 3 if sample is None else sample
    key = f"sample:{size}"
    preset_widget(key, sample)
    help = "The sample that lights up here, and in the scores on the other pages."
    st.slider(
        "Sample n", 0, size - 1, key=key, on_change=lambda: light_up([st.session_state[key]]), help=help, width=360
    )
    return sample
