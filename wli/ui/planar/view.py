"""The layout of the 2-D page."""

import math

import streamlit as st

from wli.scenario.planar import planar_outcome, shape_of
from wli.scenario.verdict import against_truth
from wli.ui import frame, state
from wli.ui.board import grid, hand
from wli.ui.controls import binding, data, method, toolbar
from wli.ui.planar import figures
from wli.ui.text import METHOD_NAMES
from wli.weights.designs import DESIGNS

KINDS = {"array": "Planar array", "channels": "Channels with shared lines"}
LIFTINGS = {"hankel": "Hankel-block-Hankel", "toeplitz": "Multi-level Toeplitz"}


def show() -> None:
    toolbar.toolbar(frame.start("2-D", "planar arrays, and channels that share their lines"))
    with st.sidebar:
        _controls()
    hand.follow(_result)


def _controls() -> None:
    planar = state.scenario().planar
    binding.choice("planar.kind", "Record", KINDS, help="Channels share frequencies, with amplitudes of their own.")
    if planar.kind == "array":
        binding.slider("planar.rows", "Rows", help="Sensors along the first axis.")
        binding.slider("planar.columns", "Columns", help="Sensors along the second axis.")
    else:
        binding.slider("planar.channels", "Channels", help="Each has its own holes.")
        binding.slider("planar.length", "Length N", help="Samples in each channel.")
    binding.slider("planar.count", "Tones K", help="Random frequencies, with no minimum separation.")
    size = math.prod(shape_of(planar))
    binding.slider("planar.kept", "Samples kept M", most=size, help="At random positions in the whole record.")
    data.noise_toggle()
    data.snr_slider()
    binding.choice("planar.lifting", "Lifting", LIFTINGS, help="The 1-D structure, applied along each axis in turn.")
    designs = {name: METHOD_NAMES[name] for name in DESIGNS}
    binding.choice("planar.design", "Weight design", designs, help="As in one dimension.")
    if planar.design != "uniform":
        method.strength_slider("planar")
    data.seed()


def _result() -> None:
    scenario = state.scenario()
    planar, signal, (rows, columns) = scenario.planar, scenario.data.signal, shape_of(scenario.planar)
    with hand.working():
        outcome = planar_outcome(planar, signal.snr_db if signal.noisy else None, scenario.data.seed)
    st.markdown(
        f"A record of {rows} × {columns} with K = {planar.count} is seen at {min(planar.kept, rows * columns)} of "
        f"{rows * columns} samples. Lifted along both axes it has rank K, so the same programme fills it."
    )
    verdict = against_truth(outcome.done.converged, outcome.error, outcome.truth, outcome.done.noise)
    st.markdown(method.badge(verdict, outcome.seconds))
    if outcome.done.converged:
        grid.show("planar", figures.charts(outcome), figures.ROWS, height=12, fill=0)
