"""Edit the second method's diagonal weights in a table."""

from functools import partial

import streamlit as st

from wli.figures.matrices import SIDES
from wli.scenario import edits
from wli.ui import state
from wli.ui.controls import gestures


def _apply_edits(diagonals: dict[str, list[float]], side: str, key: str) -> None:
    rows = st.session_state[key]["edited_rows"].items()
    typed = {int(entry): float(cells["weight"]) for entry, cells in rows if cells.get("weight") is not None}
    state.update(edits.with_weights(diagonals, side, typed))


def tables() -> None:
    st.markdown("Type a weight to make these your own diagonal weights. Only their ratios matter.")
    diagonals, help = gestures.diagonals(), "Positive: a zero would leave a row or column out of the programme."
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
