"""Edit the second method's diagonal weights in a table."""

from functools import partial
from typing import Any

import streamlit as st

from wli.base.errors import InputError
from wli.base.parameters import Parameter
from wli.figures.matrices import SIDES
from wli.scenario import edits
from wli.ui.controls import binding, drawing


def _changes(diagonals: dict[str, list[float]], side: str, rows: binding.Rows) -> dict[str, Any]:
    if [row["entry"] for row in rows] != list(range(size := len(diagonals[side]))):
        raise InputError(f"Give one line for each entry from 0 to {size - 1}, in that order.")
    return edits.with_weights(diagonals | {side: [row["weight"] for row in rows]})


def tables() -> None:
    st.markdown("Type a weight to make these your own diagonal weights. Only their ratios matter.")
    diagonals, help = drawing.diagonals(), "Positive: a zero would leave a row or column out of the programme."
    for (side, values), place in zip(diagonals.items(), st.columns(2), strict=True):
        rows = [{"entry": entry, "weight": weight} for entry, weight in enumerate(values)]
        columns = {
            "entry": Parameter(0, SIDES[side][1], "Counted from 0.", (0, len(rows))),
            "weight": Parameter(1.0, f"{side.capitalize()} weight", help, (1e-6, 1e6)),
        }
        with place:
            binding.table(side, rows, columns, partial(_changes, diagonals, side), height=480)
