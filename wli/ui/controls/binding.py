"""Widgets that show a setting and write to it. A setting's parameter gives the widget its kind, words and limits."""

import re
import typing
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from wli.base.parameters import MAX_TEXT, Parameter, as_plain, parameter_at, parameters_of, value_at
from wli.figures.chart import Changes
from wli.scenario.consequences import with_setting
from wli.ui import state, widgets
from wli.ui.board import dragging
from wli.ui.state import Number
from wli.ui.text import plain
from wli.ui.vocabulary import is_array, spoken

Rows = list[dict[str, Any]]


def bound(widget: Callable[..., Any], key: str, shown: Any, changes: Changes, label: str, **options: Any) -> None:
    """Draw a widget that shows `shown`, and applies `changes(value)` when the user moves it."""
    if (name_of := options.get("format_func")) and is_array():
        options["format_func"] = {option: spoken(name_of(option)) for option in options["options"]}.get
    widgets.show(widget, key, shown, lambda value: state.update(changes(value) or {}), spoken(label), **options)


def view_slider(name: str, label: str, span: tuple[Number, Number, Number], start: Number, **options: Any) -> Number:
    """A slider for a view setting, over its ends and its step. Returns the setting."""
    value = state.view_value(name, *span[:2], start)
    dragging.slider(f"view-{name}", label, span, value, lambda new: {state.VIEW + name: new}, **options)
    return value


def view_choice(
    widget: Callable[..., Any], name: str, label: str, names: Sequence[str], start: int, **options: Any
) -> int:
    """A choice among `names`, whose number is a view setting. Returns that number."""
    number = state.view_value(name, 0, len(names) - 1, start)
    options |= {"options": range(len(names)), "format_func": names.__getitem__}
    bound(widget, f"view-{name}", number, lambda new: {state.VIEW + name: new}, label, **options)
    return number


def table(name: str, rows: Rows, columns: Mapping[str, Parameter], changes: Changes, **options: Any) -> None:
    """An editable table, which applies `changes(rows)`.

    The editor keeps its edits as differences from the rows that it began with. It must go on as it is while the rows
    are its own work, or it would lose the keyboard, and start afresh when they were changed elsewhere.
    """
    key, first, last = st.session_state.get(f"table-{name}", ("", [], None))
    if last != rows or key not in st.session_state:
        key, first = f"{name}:{int(key.rpartition(':')[2] or 0) + 1}", rows
    st.session_state[f"table-{name}"] = key, first, rows

    def filled(cells: dict[str, Any]) -> dict[str, Any]:
        return {
            n: column.default if cells.get(n) is None else type(column.default)(cells[n])
            for n, column in columns.items()
        }

    def apply_edits() -> None:
        edits = st.session_state[key]
        edited = {int(number): cells for number, cells in edits["edited_rows"].items()}
        kept = [row | edited.get(n, {}) for n, row in enumerate(first) if n not in edits["deleted_rows"]]
        st.session_state[f"table-{name}"] = key, first, (new := list(map(filled, kept + edits["added_rows"])))
        state.update(changes(new))

    def configured(column: Parameter) -> Any:
        (low, high), step = column.limits, 1 if isinstance(column.default, int) else None
        return st.column_config.NumberColumn(
            column.label, help=column.help, min_value=low, max_value=high, default=column.default, step=step
        )

    st.data_editor(
        {n: np.array([row[n] for row in first], type(column.default)) for n, column in columns.items()},
        column_config={n: configured(column) for n, column in columns.items()},
        hide_index=True,
        key=key,
        on_change=apply_edits,
        **options,
    )


def _whole_numbers(path: str, parameter: Parameter, numbers: tuple[int, ...], changes: Changes) -> None:
    """Text that is refused stays in the box, to be mended."""

    def typed(text: str) -> dict[str, Any]:
        words = text.replace(",", " ").split()
        bad = [word for word in words if not re.fullmatch("[0-9]{1,9}", word) or int(word) > parameter.limits[1]]
        st.session_state[f"typed-{path}"] = (numbers, text, bad[0]) if bad else (None, "", "")
        return {} if bad else changes(tuple(sorted(set(map(int, words)))))

    typed_for, text, bad_word = st.session_state.get(f"typed-{path}", (None, "", ""))
    shown = text if typed_for == numbers else " ".join(map(str, numbers))
    bound(st.text_area, path, shown, typed, parameter.label, help=parameter.help, max_chars=6 * parameter.most)
    if typed_for == numbers:
        st.error(plain(f"{bad_word[:20]!r} is not a position. Use whole numbers below N, between spaces or commas."))


def _choice(parameter: Parameter, offered: Collection[str]) -> dict[str, Any]:
    """The options of a list. Kinds that are declared with a help add theirs to the parameter's."""
    choices: Any = parameter.choices
    lines = (f"- **{kind.label}**: {kind.help}" for name in offered if hasattr(kind := choices[name], "help"))
    labels = {name: getattr(choices[name], "label", choices[name]) for name in offered}
    return {"options": list(labels), "format_func": labels.get, "help": "\n".join([parameter.help, *lines])}


def control(
    path: str,
    label: str = "",
    *,
    span: Any = None,
    without: Collection[str] = (),
    changes: Changes | None = None,
    **options: Any,
) -> None:
    """The control for a setting of the scenario.

    `span` gives a slider other ends, `without` leaves choices out, and `changes` takes the place of the usual ones.
    """
    parameter, value = parameter_at(state.scenario(), path), value_at(state.scenario(), path)
    changes = changes or (lambda new: with_setting(state.scenario(), path, new))
    draw = partial(bound, key=path, shown=value, changes=changes, label=label or parameter.label, help=parameter.help)
    if parameter.choices:
        draw(
            st.selectbox,
            **_choice(parameter, [name for name in parameter.choices if name == value or name not in without]),
        )
    elif isinstance(value, tuple) and (row := typing.get_args(parameter.type)[0]) is not int:
        rows, columns = list(map(as_plain, value)), parameters_of(row)
        table(path, rows, columns, lambda edited: changes(tuple(row(**cells) for cells in edited)), num_rows="dynamic")
    elif isinstance(value, tuple):
        _whole_numbers(path, parameter, value, changes)
    elif isinstance(value, bool):
        draw(st.toggle)
    elif isinstance(value, str):
        draw(st.text_input, max_chars=MAX_TEXT)
    elif parameter.default is None or not parameter.step:
        kind = float if parameter.type == float | None else int
        low, high, step = map(kind, (*parameter.limits, parameter.step or 1))
        options |= {"value": None, "placeholder": "auto"} if parameter.default is None else {}
        draw(st.number_input, min_value=low, max_value=high, step=step, **options)
    else:
        low, high = span or (min((ends := parameter.usual or parameter.limits)[0], value), max(ends[1], value))
        dragging.slider(
            path,
            label or parameter.label,
            (low, high, parameter.step),
            min(value, high),
            changes,
            help=parameter.help,
            **options,
        )
