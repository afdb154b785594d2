"""Edit diagonal weights entry by entry, on their charts or in a table."""

from functools import partial
from typing import Any

import streamlit as st

from wli.lifting import Lifting
from wli.ui import state
from wli.ui.figures.matrices import picked_weights
from wli.weights.matrices import Weights
from wli.weights.profiles import stretched

LEAST_WEIGHT = 1e-4


def _diagonals(weights: Weights | None, lifting: Lifting | None = None) -> dict[str, list[float]]:
    """What is on screen, as a start for editing. Full matrices and refused weights leave the stored ones."""
    method = state.scenario().second
    if weights is None or weights.left.ndim == 2:
        assert lifting is not None
        diagonals = [stretched(method.left, lifting.shape[0]), stretched(method.right, lifting.shape[1])]
    else:
        diagonals = [(side / side.max()).clip(LEAST_WEIGHT).round(4) for side in (weights.left, weights.right)]
    return {"left": diagonals[0].tolist(), "right": diagonals[1].tolist()}


def _store(diagonals: dict[str, list[float]]) -> None:
    sides = {f"second.{side}": tuple(values) for side, values in diagonals.items()}
    state.update({"second.design": "custom", "second.strength": 1.0, **sides})


def pick(weights: Weights, side: str, points: list[Any]) -> None:
    diagonals = _diagonals(weights)
    for entry, weight in picked_weights(points).items():
        diagonals[side][entry] = weight
    _store(diagonals)


def _apply_edits(diagonals: dict[str, list[float]], side: str, key: str) -> None:
    for entry, cells in st.session_state[key]["edited_rows"].items():
        if cells.get("weight") is not None:
            diagonals[side][int(entry)] = float(cells["weight"])
    _store(diagonals)


def tables(weights: Weights | None, lifting: Lifting) -> None:
    st.markdown("Type a weight to make these your own diagonal weights. Only their ratios matter.")
    method = state.scenario().second
    is_as_typed = method.design == "custom" and method.strength == 1
    diagonals = _diagonals(None if is_as_typed else weights, lifting)
    for (side, values), column in zip(diagonals.items(), st.columns(2), strict=True):
        key = f"{side}:{hash(tuple(values))}:{len(state.history())}"
        label, help = (
            f"{side.capitalize()} weight",
            "Positive: a zero would leave a row or column out of the programme.",
        )
        column.data_editor(
            {"entry": list(range(len(values))), "weight": values},
            column_config={
                "entry": "Row" if side == "left" else "Column",
                "weight": st.column_config.NumberColumn(label, help=help),
            },
            disabled=["entry"],
            hide_index=True,
            height=480,
            key=key,
            on_change=partial(_apply_edits, diagonals, side, key),
        )
