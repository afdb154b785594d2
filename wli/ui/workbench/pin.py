"""Pin: keep the present result in view, faintly, while anything changes."""

from collections.abc import Mapping

import streamlit as st

from wli.base.errors import InputError
from wli.figures.chart import Chart, Trace
from wli.figures.names import method_words
from wli.scenario.grading import percent
from wli.scenario.outcome import outcome_of
from wli.ui import state
from wli.ui.workbench import figures

PINNED = ("recovered", "weighted")
"""The names of the curves that a method makes, as opposed to those of the data."""
COLOUR = "rgba(136, 119, 221, 0.55)"


def _faint(trace: Trace) -> Trace:
    line = trace["line"] | {"color": COLOUR, "width": 1.2 if trace["line"]["width"] < 1.6 else 3, "dash": "solid"}
    marker = trace["marker"] | {"color": COLOUR, "symbol": "square-open", "size": 10}
    return trace | {"name": "pinned", "line": line, "marker": marker, "hoverinfo": "skip", "hovertemplate": None}


def _pin() -> None:
    scenario, pinned = state.scenario(), {}
    for slot in ("first", "second"):
        method = getattr(scenario, slot)
        try:
            experiment, outcome = state.experiment(), outcome_of(scenario.trial, method)
        except InputError:
            continue
        if outcome.converged:
            charts = figures.charts(experiment, {slot: outcome})[slot]
            traces = {name: [_faint(t) for t in own.traces if t["name"] in PINNED] for name, own in charts.items()}
            pinned[slot] = percent(outcome.error) if outcome.error >= 0 else "no error", method_words(method), traces
    st.session_state["pinned"] = pinned


def button() -> None:
    if st.session_state.get("pinned"):
        st.button("Unpin", icon=":material/keep_off:", on_click=st.session_state.pop, args=("pinned",), help=_what())
    else:
        st.button("Pin", icon=":material/keep:", on_click=_pin, help="Keep these results as faint curves, to compare.")


def _what() -> str:
    kept = (f"{name}, error {error}" for error, name, _ in st.session_state["pinned"].values())
    return f"Forget what is pinned: {'; '.join(kept)}."


def words(slot: str) -> str:
    pinned = st.session_state.get("pinned", {})
    return f" :violet-badge[:material/keep: {pinned[slot][0]}]" if slot in pinned else ""


def add_to(slot: str, charts: Mapping[str, Chart]) -> None:
    if slot in (pinned := st.session_state.get("pinned", {})):
        for name, chart in charts.items():
            chart.traces[:0] = pinned[slot][2][name]
