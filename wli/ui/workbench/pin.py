"""Pin: keep the present result in view, faintly, while the methods or the samples change."""

from collections.abc import Mapping

import streamlit as st

from wli.base.errors import InputError
from wli.figures.chart import Chart, Trace
from wli.figures.names import method_words
from wli.figures.recovery import samples_chart
from wli.scenario.model import Comparison, without_record
from wli.trials.cache import remembered
from wli.trials.experiment import experiment_of
from wli.trials.grading import percent
from wli.trials.method import Method
from wli.trials.outcome import outcome_of
from wli.trials.trial import Trial
from wli.ui import state
from wli.ui.workbench import figures

PINNED = ("recovered", "weighted")
"""The names of the curves that a method makes, as opposed to those of the data."""
COLOUR = "rgba(136, 119, 221, 0.55)"


def _faint(trace: Trace) -> Trace:
    line = trace["line"] | {"color": COLOUR, "width": 1.2 if trace["line"]["width"] < 1.6 else 3, "dash": "solid"}
    marker = trace["marker"] | {"color": COLOUR, "symbol": "square-open", "size": 10}
    return trace | {"name": "pinned", "line": line, "marker": marker, "hoverinfo": "skip", "hovertemplate": None}


@remembered(16)
def _pinned(trial: Trial, method: Method) -> tuple[str, dict[str, list[Trace]]]:
    """The error in words, and the curves by chart."""
    if not (outcome := outcome_of(trial, method)).converged:
        return "no answer", {}
    charts = figures.result_charts(trial, method) | {"samples": samples_chart(experiment_of(trial), outcome.signal)}
    curves = {
        name: [_faint(trace) for trace in chart.traces if trace["name"] in PINNED] for name, chart in charts.items()
    }
    return percent(outcome.error) if outcome.error >= 0 else "no error", curves


def button() -> None:
    scenario = state.scenario()
    if pinned := scenario.pinned:
        help = f"Forget what is pinned: {method_words(pinned.first)}; {method_words(pinned.second)}."
        st.button("Unpin", icon=":material/keep_off:", on_click=state.update, args=({"pinned": None},), help=help)
    else:
        changes = {"pinned": Comparison(without_record(scenario.trial), scenario.first, scenario.second)}
        help = "Keep these results as faint curves, to compare."
        st.button("Pin", icon=":material/keep:", on_click=state.update, args=(changes,), help=help)


def add_to(slot: str, charts: Mapping[str, Chart]) -> str:
    """Add the pinned curves to the charts of that method. Returns a badge with their error."""
    if (pinned := state.scenario().pinned) is None:
        return ""
    try:
        error, curves = _pinned(state.scenario().with_record(pinned.trial), getattr(pinned, slot))
    except InputError:
        error, curves = "no answer", {}
    for name, chart in charts.items():
        chart.traces[:0] = curves.get(name, [])
    return f" :violet-badge[:material/keep: {error}]"
