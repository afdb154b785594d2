"""Widgets that show a setting and write to it. A setting's parameter gives the widget its kind, words and limits."""

import typing
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial
from typing import Any

import streamlit as st

from wli.base.errors import InputError
from wli.base.parameters import MAX_TEXT, Parameter, parameter_at, parameters_of, value_at, values_at
from wli.figures.chart import Changes
from wli.scenario import tables
from wli.scenario.consequences import with_setting
from wli.ui import state, widgets
from wli.ui.board import dragging
from wli.ui.controls import menus
from wli.ui.state import Number
from wli.ui.text import plain
from wli.ui.vocabulary import is_array, spoken

Rows = tables.Rows


def bound(widget: Callable[..., Any], key: str, shown: Any, changes: Changes, label: str, **options: Any) -> None:
    """Draw a widget that shows `shown`, and applies `changes(value)` when the user moves it.

    A list may have `groups`, which give each option its heading.
    """
    if (name_of := options.get("format_func")) and is_array():
        options["format_func"] = {option: spoken(name_of(option)) for option in options["options"]}.get
    if any((groups := options.pop("groups", {})).values()):
        menus.head(spoken(label), [groups[option] for option in options["options"]])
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


def typed(name: str, label: str, shown: str, changes: Callable[[str], Mapping[str, Any]], **options: Any) -> None:
    """A box of text that stands for `shown`, and applies `changes(text)`. Those may refuse it with an `InputError`.

    The text stays as it was typed until the setting is changed elsewhere. So a refused one can be mended, and a new
    spelling never replaces the box under the user's fingers.
    """

    def apply(text: str) -> None:
        st.session_state[f"typed-{name}"] = None, text, ""
        try:
            state.update(changes(text))
        except InputError as error:
            st.session_state[f"typed-{name}"] = shown, text, str(error)

    typed_for, text, refusal = st.session_state.get(f"typed-{name}", (shown, shown, ""))
    if typed_for not in (None, shown):  # None stands for whatever the text has just been made into.
        text, refusal = shown, ""
    st.session_state[f"typed-{name}"] = shown, text, refusal
    with st.container(key=f"typed-box-{name.replace('.', '-')}"):
        widgets.show(st.text_area, name, text, apply, spoken(label), **options)
    if refusal:
        st.error(plain(f"{refusal} Nothing was changed."))


def table(name: str, rows: Rows, columns: Mapping[str, Parameter], changes: Changes, **options: Any) -> None:
    """A table of numbers as text, which applies `changes(rows)`. Streamlit's own table loses keys and alters values."""
    label = ", ".join(column.label for column in columns.values())
    lines = (f"- **{column.label}**: {column.help}" for column in columns.values())
    help = "\n".join(["A row on each line. Click elsewhere or press Ctrl+Enter to apply them.", *lines])
    typed(name, label, tables.as_text(rows), lambda text: changes(tables.rows_in(text, columns)), help=help, **options)


def _choice(parameter: Parameter, value: str, without: Collection[str], by_family: bool) -> dict[str, Any]:
    """The options of a list, which has one entry for each family. Kinds add their help to the parameter's."""
    kinds: Any = parameter.choices
    families = menus.families(kinds, {*without} - {value})
    labels, groups, lines = dict[str, str](), dict[str, str](), [parameter.help]
    for family, (first, *others) in families.items():
        entries = {first: family}
        if value in others:
            entries = {value: family} if by_family else entries | {value: kinds[value].label}
        labels |= entries
        groups |= dict.fromkeys(entries, getattr(kinds[first], "group", ""))
        described = (name for name in (first, *others) if hasattr(kinds[name], "help"))
        lines += [f"{'  ' * (name != first)}- **{kinds[name].label}**: {kinds[name].help}" for name in described]
    return {"options": list(labels), "format_func": labels.get, "help": "\n".join(lines), "groups": groups}


def _set_to(path: str, value: Any) -> dict[str, Any]:
    return with_setting(state.scenario(), path, value)


def variants(path: str, without: Collection[str] = (), **options: Any) -> None:
    """The choice within the family of the kind at `path`, if that has more than one."""
    kinds: Any = parameter_at(state.scenario(), path).choices
    value = value_at(state.scenario(), path)
    families = menus.families(kinds, {*without} - {value})
    if len(names := next(names for names in families.values() if value in names)) > 1:
        help = "\n".join(f"- **{kinds[name].label}**: {kinds[name].help}" for name in names)
        options |= {"options": names, "format_func": lambda name: kinds[name].label, "help": help}
        bound(st.radio, f"{path}.variant", value, partial(_set_to, path), "Variant", **options)


def control(
    path: str,
    label: str = "",
    *,
    span: Any = None,
    without: Collection[str] = (),
    follows: Any = None,
    by_family: bool = False,
    **options: Any,
) -> None:
    """The control for a setting of the scenario.

    `span` gives a slider other ends, and `without` leaves choices or a table's columns out. A number that may be unset
    has a slider if it `follows` another value meanwhile. A list names the variant in use, unless it is `by_family` and
    leaves that to `variants`.
    """
    parameter, value = parameter_at(state.scenario(), path), value_at(state.scenario(), path)
    value = value if value is not None else follows
    changes = partial(_set_to, path)
    draw = partial(bound, key=path, shown=value, changes=changes, label=label or parameter.label, help=parameter.help)
    if parameter.choices:
        draw(st.selectbox, **_choice(parameter, value, without, by_family))
    elif isinstance(value, tuple) and (row := typing.get_args(parameter.type)[0]) is not int:
        columns = {name: column for name, column in parameters_of(row).items() if name not in without}
        rows = [values_at(entry, columns) for entry in value]
        table(path, rows, columns, lambda edited: changes(tuple(row(**cells) for cells in edited)), height="content")
    elif isinstance(value, tuple):
        shown, limit = " ".join(map(str, value)), 6 * parameter.most
        whole = lambda text: changes(tables.positions_in(text, parameter))  # noqa: E731
        typed(path, parameter.label, shown, whole, help=parameter.help, max_chars=limit)
    elif isinstance(value, bool):
        draw(st.toggle)
    elif isinstance(value, str):
        draw(st.text_input, max_chars=MAX_TEXT)
    elif (parameter.default is None and follows is None) or not parameter.step:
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
