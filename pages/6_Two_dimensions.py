"""The same programme on a planar array, and on channels that share their lines."""

import math

import streamlit as st

from wli.scenario.planar import planar_outcome, shape_of
from wli.scenario.verdict import against_truth
from wli.ui import frame, state
from wli.ui.controls import binding, data, method, toolbar
from wli.ui.figures.planar import charts
from wli.ui.text import METHOD_NAMES
from wli.weights.designs import DESIGNS

KINDS = {"array": "Planar array", "channels": "Channels with shared lines"}
LIFTINGS = {"hankel": "Hankel-block-Hankel", "toeplitz": "Multi-level Toeplitz"}

frame.start("2-D")
planar, signal = state.scenario().planar, state.scenario().data.signal
with st.sidebar:
    binding.choice("planar.kind", "Record", KINDS, help="Channels share frequencies, with amplitudes of their own.")
    if planar.kind == "array":
        binding.slider("planar.rows", "Rows", help="Sensors along the first axis.")
        binding.slider("planar.columns", "Columns", help="Sensors along the second axis.")
    else:
        binding.slider("planar.channels", "Channels", help="Each has its own holes.")
        binding.slider("planar.length", "Length N", help="Samples in each channel.")
    binding.slider("planar.count", "Tones K", help="Random frequencies, with no minimum separation.")
    size = math.prod(shape_of(planar))
    binding.slider_up_to("planar.kept", "Samples kept M", size, help="At random positions in the whole record.")
    data.noise_toggle()
    data.snr_slider()
    binding.choice("planar.lifting", "Lifting", LIFTINGS, help="The 1-D structure, applied along each axis in turn.")
    binding.choice(
        "planar.design", "Weight design", {name: METHOD_NAMES[name] for name in DESIGNS}, help="As in one dimension."
    )
    if planar.design != "uniform":
        method.strength_slider("planar")
    data.seed()

st.markdown(
    f"**Two dimensions.** A record of {shape_of(planar)[0]} × {shape_of(planar)[1]} with K = {planar.count} is seen at "
    f"{min(planar.kept, size)} of {size} samples. Lifted along both axes it has rank K, so the same programme fills it."
)
toolbar.toolbar()
with st.spinner("Solving…", show_time=True):
    outcome = planar_outcome(planar, signal.snr_db if signal.noisy else None, state.scenario().data.seed)
verdict = against_truth(outcome.done.converged, outcome.error, outcome.truth, outcome.done.noise)
st.markdown(method.badge(verdict, outcome.seconds))
if outcome.done.converged:
    columns = [column for _ in range(3) for column in st.columns(3)]
    for (name, chart), column in zip(charts(outcome).items(), columns, strict=True):
        with column:
            chart.show(name)
