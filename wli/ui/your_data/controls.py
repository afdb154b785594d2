"""The sidebar, where a visitor corrects what the reader understood and fixes the recovery's choices."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import streamlit as st

from wli.io import units
from wli.io.options import NO_TIME, OPTIONS, ReadOptions
from wli.io.series import Series
from wli.io.table import Table
from wli.ui import widgets
from wli.ui.your_data.session import Document

MAX_ORDER = 100
_LARGEST = 2**31
_SETTINGS = {
    "order": ("Number of lines", "How many lines to fit. A real tone counts once."),
    "noise": ("Noise level", "The root-mean-square error of a sample, in the unit of the values."),
    "damped": ("Decay", "Whether the lines may die away or grow."),
    "path": ("Fill holes from", "By default the fitted lines if they explain the record, and else its spectrum."),
    "outliers": (
        "Repair outliers",
        "Look harder for wrong samples, and replace them. Gross spikes stay out of the fit anyway.",
    ),
}
_TEXTS = {name: (option.metadata["label"], option.metadata["help"]) for name, option in OPTIONS.items()}
_TEXTS |= _SETTINGS | {
    "spacing": ("Sensor spacing", "For a sensor array, the grid's step in wavelengths, often 0.5. Gives angles."),
    "channel": ("Channel", "The one that the charts below show. All are recovered together."),
    "log": ("Logarithmic amplitude", "Show weak lines beside strong ones."),
    "whole_band": ("All frequencies", "Show the whole band, not only the part that holds lines."),
}
_WORDS: dict[str, dict[Any, str]] = {
    "date_order": {"dmy": "day, month, year", "mdy": "month, day, year", "ymd": "year, month, day"},
    "layout": {"channels": "channels in columns", "snapshots": "a snapshot on each row", "plane": "a plane"},
    "path": {"lines": "fitted lines", "completion": "the spectrum"},
    "codes": {"missing": "missing samples", "real": "real values"},
    "damped": {False: "no decay", True: "lines decay"},
}


def label_of(name: str) -> str:
    return _TEXTS[name][0]


def words_for(name: str, choice: Any) -> str:
    return _WORDS.get(name, {}).get(choice, str(choice))


def settings(document: Document) -> dict[str, Any]:
    """The arguments for `recover` that the visitor has fixed."""
    chosen = {name: document.choices.get(name) for name in _SETTINGS}
    chosen["outliers"] = chosen["outliers"] or None
    return {name: value for name, value in chosen.items() if value is not None}


class Controls:
    """Widgets that show a document's choices and write changes back to it."""

    def __init__(self, document: Document, place: str = "data") -> None:
        self.document, self.place = document, place

    def is_set(self, *names: str) -> bool:
        return any(self.document.choices.get(name) not in (None, "", []) for name in names)

    def _draw(self, widget: Callable[..., Any], name: str, shown: Any, parse: Any = None, **more: Any) -> None:
        key, (label, help) = f"{self.place}-{name}", _TEXTS[name]

        def keep(value: Any) -> None:
            self.document.choose(name, parse(value) if parse else value)

        widgets.show(widget, key, shown, keep, label, help=help, **more)

    def pick(self, name: str, choices: Sequence[Any] = (), empty: str = "automatic", **more: Any) -> None:
        value, options = self.document.choices.get(name), list(choices or OPTIONS[name].metadata["choices"])
        options += [value] if value is not None and value not in options else []
        more |= {"options": options, "format_func": lambda choice: words_for(name, choice)}
        self._draw(st.selectbox, name, value, index=None, placeholder=empty, **more)

    def several(self, name: str, choices: Sequence[str], empty: str) -> None:
        chosen = [str(column) for column in ReadOptions.of(**{name: self.document.choices.get(name)}).listed(name)]
        self._draw(st.multiselect, name, chosen, options=list(dict.fromkeys([*choices, *chosen])), placeholder=empty)

    def number(self, name: str, low: float, high: float | None = None, empty: str = "auto") -> None:
        style = {"format": "%g"} if isinstance(low, float) else {"step": 1}
        given = self.document.choices.get(name)
        shown = None if given is None else min(max(given, low), high or math.inf)  # A link may give any number.
        self._draw(st.number_input, name, shown, value=None, min_value=low, max_value=high, placeholder=empty, **style)

    def words(self, name: str, empty: str) -> None:
        """A list, typed with spaces or semicolons between its entries."""

        def parse(text: str) -> list[str]:
            return [word.rstrip(",") for word in text.replace(";", " ").split()]

        shown = " ".join(self.document.choices.get(name) or ())
        self._draw(st.text_input, name, shown, parse, placeholder=empty)

    def text(self, name: str, empty: str) -> None:
        shown = self.document.choices.get(name) or ""
        self._draw(st.text_input, name, shown, lambda text: text.strip() or None, placeholder=empty)

    def switch(self, name: str) -> None:
        self._draw(st.toggle, name, bool(self.document.choices.get(name)))


def sidebar(document: Document, table: Table | None, whole: Series | None, trouble: str) -> None:
    """`trouble` is the reader's complaint, if it has one; the sections that it names are opened."""
    controls = Controls(document)

    def section(title: str, *names: str) -> Any:
        return st.sidebar.expander(title, expanded=any(f"`{name}`" in trouble for name in names))

    with st.sidebar:
        st.header("Reading", anchor=False)
        for option, parts in table.parts.items() if table else ():
            if len(parts) > 1:
                controls.pick(option, parts)
        if table is not None:
            _columns(controls, table, whole)
    if table is not None:
        with section("Step and units", "dt", "time_unit", "snap", "date_order", "repeats"):
            _time(controls, table, whole, trouble)
        with section("Missing samples", "missing", "codes", "flag", "gaps", "schedule", "schedule_base", "length"):
            _missing(controls, table, whole)
        with section("Crop and decimate", "start", "stop", "decimate"):
            controls.number("start", 0, _LARGEST, "0")
            controls.number("stop", 1, _LARGEST, str(len(whole.times)) if whole else "the end")
            controls.number("decimate", 1, _LARGEST, "1")
    if table is None or table.lines is not None or controls.is_set("header_line", "decimal"):
        with section("File layout", "header_line", "delimiter", "decimal", "encoding"):
            controls.number("header_line", 0, _LARGEST)
            controls.pick("decimal")
            if table is None or not table.parts:
                controls.pick("delimiter")
                controls.text("encoding", "automatic")
    if whole is not None:
        with st.sidebar:
            _recovery(controls, whole)


def _auto(found: str | None) -> str:
    return f"automatic: {found}" if found else "automatic"


def _columns(controls: Controls, table: Table, whole: Series | None) -> None:
    names, found = list(table.columns), (*(whole.value_columns if whole else ()), None, None)
    if len(names) > 1 or controls.is_set("values", "imaginary", "phase", "time", "layout"):
        controls.several("values", names, _auto("all" if whole and whole.layout else found[0]))
        controls.several(
            "imaginary", names, _auto(None if whole and (whole.layout or whole.polar) else found[1] or "none")
        )
        controls.several("phase", names, _auto(found[1] if whole and whole.polar else "none"))
        if controls.is_set("phase") or (whole and whole.polar):
            controls.pick("phase_unit")
            controls.switch("decibels")
        controls.pick("layout", empty=_auto((whole.layout or "one record") if whole else None))
        if table.audio_subtype is None:
            controls.pick("time", [NO_TIME, *names], _auto((whole.time_column or NO_TIME) if whole else None))
    if whole is not None and np.iscomplexobj(whole.samples):
        controls.switch("conjugate")


def _time(controls: Controls, table: Table, whole: Series | None, trouble: str) -> None:
    has_times = whole.time_column is not None if whole else table.audio_subtype is None
    is_dated = whole is not None and whole.times.dtype.kind == "M"
    if not is_dated:
        controls.number("dt", 1e-30, empty=f"{whole.dt:.6g}" if whole and whole.elapsed is None else "auto")
    controls.pick("time_unit", list(units.SECONDS), _auto(whole.time_unit if whole else None), accept_new_options=True)
    if controls.is_set("date_order") or "`date_order`" in trouble:
        controls.pick("date_order")
    if has_times or controls.is_set("snap"):
        controls.number("snap", 1e-30, empty="no snapping")
    if controls.is_set("repeats") or "`repeats`" in trouble:
        controls.pick("repeats")


def _missing(controls: Controls, table: Table, whole: Series | None) -> None:
    controls.words("missing", "such as -999 9.99")
    controls.pick("codes")
    controls.words("gaps", "such as 100:120")
    if table.audio_subtype is not None:
        return
    if len(table.columns) > 1 or controls.is_set("flag"):
        controls.pick("flag", list(table.columns), "none")
    if controls.is_set("flag", "bad_flags"):
        controls.words("bad_flags", "all but 0")
    document, key = controls.document, "data-schedule"
    if controls.is_set("schedule"):
        controls.pick("schedule_base")
        st.button(
            "Remove the schedule",
            help="Take the rows in order again.",
            on_click=lambda: document.choose("schedule", None),
        )
    else:
        st.file_uploader(
            "Schedule",
            key=key,
            help=f"A file of whole numbers. {_TEXTS['schedule'][1]}",
            max_upload_size=10,
            on_change=lambda: document.choose("schedule", (file := st.session_state[key]) and file.getvalue()),
        )
    if controls.is_set("schedule", "length"):
        controls.number("length", 1, _LARGEST, str(len(whole.times)) if whole else "auto")


def _recovery(controls: Controls, whole: Series) -> None:
    st.header("Recovery", anchor=False)
    controls.switch("outliers")
    if np.iscomplexobj(whole.samples):
        controls.number("spacing", 1e-6, empty="not an array")
    with st.expander("Fix its choices"):
        controls.number("order", 0, MAX_ORDER)
        controls.number("noise", 0.0)
        for name in ("damped", "path"):
            controls.pick(name, list(_WORDS[name]))
