"""What pointing at samples on a chart does: hide and restore them, or light one up."""

from typing import Any

import numpy as np
import streamlit as st

from wli.scenario.experiment import experiment_of
from wli.ui import state
from wli.ui.controls.binding import preset_widget

TOOLS = {"click": "Click to hide", "box": "Box to hide", "select": "Select"}


def tool() -> str:
    return st.segmented_control(
        "Pointer",
        list(TOOLS),
        default="click",
        required=True,
        format_func=TOOLS.__getitem__,
        key="pointer",
        persist_state="session",
        label_visibility="collapsed",
        help="Click or box samples to hide them, or missing ones to restore them. Select lights a sample up.",
    )


def toggle_samples(samples: list[Any]) -> None:
    """Hide the samples; if all are missing already, restore them."""
    observed = experiment_of(state.scenario().data).observed.copy()
    chosen = sorted({int(sample) for sample in samples if int(sample) < observed.size})
    observed[chosen] = not observed[chosen].any()
    positions = tuple(np.flatnonzero(observed).tolist())
    state.update({"data.sampling.kind": "explicit", "data.sampling.positions": positions})


def light_up(samples: list[Any]) -> None:
    state.select_sample(int(samples[0]))


def sample_slider(size: int) -> int:
    """The selected sample as a slider; if there is none yet, one is selected."""
    sample = state.selected_sample(size)
    sample = size // 3 if sample is None else sample
    state.select_sample(sample)
    key = f"sample:{size}"
    preset_widget(key, sample)
    help = "The sample that lights up here, and in the scores on the other pages."
    st.slider(
        "Sample n", 0, size - 1, key=key, on_change=lambda: light_up([st.session_state[key]]), help=help, width=360
    )
    return sample
