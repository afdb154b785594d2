"""Edit the second method's diagonal weights: with a stroke on their charts, or in a table."""

from functools import partial
from typing import Any

import streamlit as st

from wli.errors import InputError
from wli.scenario import edits, views
from wli.scenario.outcome import lifting_of, outcome_of
from wli.ui import state
from wli.ui.charts import Chart, Gesture
from wli.ui.figures.matrices import SIDES, diagonal_chart

LEAST_DRAWN = 0.02


def _diagonals() -> dict[str, list[float]]:
    """What is on screen, as a start for editing. Refused weights leave the stored ones, so they can be mended."""
    scenario = state.scenario()
    lifting = lifting_of(scenario.second, state.experiment())
    try:
        weights = outcome_of(scenario.data, scenario.second).weights
    except InputError:
        weights = None
    return edits.diagonals_of(scenario.second, weights, lifting)


def _drawn(side: str, entries: dict[str, float]) -> dict[str, Any]:
    return edits.with_weights(_diagonals(), side, {int(entry): weight for entry, weight in entries.items()})


def charts() -> dict[str, Chart]:
    experiment, drawn = state.experiment(), {}
    shares = views.observed_shares(lifting_of(state.scenario().second, experiment), experiment.observed)
    for (side, weights), share in zip(_diagonals().items(), shares, strict=True):
        drawn[side] = chart = diagonal_chart(side, weights, share)
        facts = {"weights": weights, "least": LEAST_DRAWN, "most": max(1.0, *weights)}
        chart.gesture = Gesture("stroke", "draw your own", partial(_drawn, side), facts)
    return drawn


def _apply_edits(diagonals: dict[str, list[float]], side: str, key: str) -> None:
    rows = st.session_state[key]["edited_rows"].items()
    typed = {int(entry): float(cells["weight"]) for entry, cells in rows if cells.get("weight") is not None}
    state.update(edits.with_weights(diagonals, side, typed))


def tables() -> None:
    st.markdown("Type a weight to make these your own diagonal weights. Only their ratios matter.")
    diagonals, help = _diagonals(), "Positive: a zero would leave a row or column out of the programme."
    for (side, values), column in zip(diagonals.items(), st.columns(2), strict=True):
        key = f"{side}:{hash(tuple(values))}:{len(state.history())}"
        column.data_editor(
            {"entry": list(range(len(values))), "weight": values},
            column_config={
                "entry": SIDES[side][1],
                "weight": st.column_config.NumberColumn(f"{side.capitalize()} weight", help=help),
            },
            disabled=["entry"],
            hide_index=True,
            height=480,
            key=key,
            on_change=partial(_apply_edits, diagonals, side, key),
        )
