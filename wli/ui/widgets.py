"""Streamlit's widgets, made to show a value that is kept elsewhere.

Every request from the browser repeats what all widgets show. If the server gave a widget a new value, a request that
left before that arrived would look like the user changing it back. So such a widget is replaced by one with a new key,
and whatever is still heard of the old one is ignored.
"""

from collections.abc import Callable
from dataclasses import dataclass
from inspect import signature
from typing import Any

import streamlit as st


@dataclass
class _Drawn:
    number: int
    look: object
    value: Any
    on_change: Callable[[Any], object]


def _drawn() -> dict[str, _Drawn]:
    return st.session_state.setdefault("widgets", {})


def _changed(number: int, name: str) -> None:
    """Streamlit also calls this for a widget that has left the page, whose value it has forgotten."""
    latest = _drawn()[name]
    if number == latest.number and (value := st.session_state[f"{number}:{name}"]) != latest.value:
        latest.value = value
        latest.on_change(value)


def show(
    widget: Callable[..., Any], name: str, shown: Any, on_change: Callable[[Any], object], label: str, **options: Any
) -> None:
    """Draw a widget that shows `shown`, and hands the user's new value to `on_change`. Its key ends with `name`.

    A widget that shows the value already is left alone, so that a rerun does not disturb typing. A list knows its
    choice by its label, so it is replaced when its labels change. So is any widget on a move to another page.
    """
    choices, last = list(options.get("options", ())), _drawn().get(name, _Drawn(0, None, None, on_change))
    look = st.session_state["page"], list(map(options.get("format_func", str), choices))
    is_new = (look, shown) != (last.look, last.value) or f"{last.number}:{name}" not in st.session_state
    number = last.number + is_new
    key = f"{number}:{name}"
    default = next(word for word in ("index", "default", "value") if word in signature(widget).parameters)
    if default not in options:
        options[default] = choices.index(shown) if default == "index" and shown is not None else shown
    elif is_new:  # The caller keeps the default at None, since only then can the user empty the widget.
        st.session_state[key] = shown
    widget(label, key=key, on_change=_changed, args=(number, name), **options)
    _drawn()[name] = _Drawn(number, look, shown, on_change)
