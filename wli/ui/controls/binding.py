"""Widgets that show a field of the scenario and write to it. The field's limits are the widget's."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, replace
from typing import Any

import numpy as np
import streamlit as st

from wli.figures.chart import Changes
from wli.scenario.model import limits_at, value_at
from wli.ui import state
from wli.ui.board import dragging
from wli.ui.state import Number


def _preset_widget(key: str, shown: Any) -> None:
    """Make the widget that is about to be drawn under `key` show `shown`.

    A widget that shows it already is left alone, so that a rerun does not disturb typing. On another
    page the same key is a new widget, which knows nothing of the value that is still stored under it.
    """
    drawn_on, page = st.session_state.setdefault("drawn_on", {}), st.session_state["page"]
    if drawn_on.get(key) != page or key not in st.session_state or st.session_state[key] != shown:
        st.session_state[key] = shown
    drawn_on[key] = page


def bound(widget: Callable[..., Any], key: str, shown: Any, changes: Changes, label: str, **options: Any) -> None:
    """Draw a widget that shows `shown`, and applies `changes(value)` when the user moves it."""
    _preset_widget(key, shown)
    widget(label, key=key, on_change=lambda: state.update(changes(st.session_state[key])), **options)


def _field(widget: Callable[..., Any], path: str, label: str, changes: Changes | None, **options: Any) -> None:
    shown = value_at(state.scenario(), path)
    bound(widget, path, shown, changes or (lambda value: {path: value}), label, **options)


def slider(
    path: str,
    label: str,
    *,
    help: str,
    step: float = 1,
    most: int | None = None,
    changes: Changes | None = None,
    stops: Sequence[int] = (),
) -> None:
    """`most` is an upper end that depends on other fields."""
    limits = limits_at(state.scenario(), path)
    high = most or limits["high"]
    shown = min(value_at(state.scenario(), path), high)
    dragging.slider(
        path,
        label,
        (limits["low"], high, step),
        shown,
        changes or (lambda value: {path: value}),
        help=help,
        stops=stops,
    )


def knob(name: str, label: str, span: tuple[Number, Number, Number], start: Number, **options: Any) -> Number:
    """A slider for the knob `name`, over its ends and its step; returns the knob's value."""
    value = state.knob(name, *span[:2], start)
    dragging.slider(f"knob-{name}", label, span, value, lambda new: {state.KNOB + name: new}, **options)
    return value


def number(path: str, label: str, *, help: str, **options: Any) -> None:
    limits = limits_at(state.scenario(), path)
    _field(st.number_input, path, label, None, help=help, min_value=limits["low"], max_value=limits["high"], **options)


def toggle(path: str, label: str, *, help: str) -> None:
    _field(st.toggle, path, label, None, help=help)


def choice(
    path: str,
    label: str,
    names: Mapping[Any, str],
    *,
    help: str,
    changes: Changes | None = None,
    **options: Any,
) -> None:
    _field(st.selectbox, path, label, changes, options=list(names), format_func=names.get, help=help, **options)


def table(path: str, blank: Any, columns: Mapping[str, tuple[str, str]]) -> None:
    """An editable table over a tuple of dataclasses like `blank`; `columns` gives labels and help."""
    rows = value_at(state.scenario(), path)
    # The editor keeps its edits as differences, so it must start afresh whenever the rows change.
    key = f"{path}:{hash(rows)}:{len(state.history())}"

    def filled(row: Any, cells: dict[str, Any]) -> Any:
        defaults = asdict(blank)
        known = {name: cell for name, cell in cells.items() if name in defaults}
        return replace(row, **{n: defaults[n] if c is None else type(defaults[n])(c) for n, c in known.items()})

    def apply_edits() -> None:
        edits = st.session_state[key]
        edited = {int(number): cells for number, cells in edits["edited_rows"].items()}
        kept = [filled(row, edited.get(n, {})) for n, row in enumerate(rows) if n not in edits["deleted_rows"]]
        state.update({path: (*kept, *(filled(blank, cells) for cells in edits["added_rows"]))})

    def column(name: str, label: str, help: str) -> Any:
        limits, default = limits_at(blank, name), getattr(blank, name)
        step = 1 if isinstance(default, int) else None
        return st.column_config.NumberColumn(
            label,
            help=help,
            min_value=limits["low"],
            max_value=limits["high"],
            default=default,
            step=step,
        )

    st.data_editor(
        {name: np.array([getattr(row, name) for row in rows], type(getattr(blank, name))) for name in columns},
        column_config={name: column(name, *texts) for name, texts in columns.items()},
        num_rows="dynamic",
        hide_index=True,
        key=key,
        on_change=apply_edits,
    )
