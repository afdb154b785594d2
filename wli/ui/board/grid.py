"""Charts on the page: a grid of them under one legend."""

import base64
import json
import operator
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextvars import ContextVar
from typing import Any

import numpy as np
import streamlit as st

from wli.figures import theme
from wli.figures.chart import SAMPLE_AXIS, Chart
from wli.ui import state
from wli.ui.board import dragging
from wli.ui.board.component import mount
from wli.ui.context import having
from wli.ui.vocabulary import reworded, spoken

_subject: ContextVar[str] = ContextVar("subject", default="")


def about(method: str) -> Any:
    """Charts drawn in here carry this name when they are downloaded."""
    return having(_subject, method)


def now_of(record: Any, is_same: Callable[[Any, Any], bool] = operator.eq) -> None:
    """Say which record the page's charts show, since a zoom belongs to one record."""
    number, last = st.session_state.get("charted", (0, None))
    st.session_state["charted"] = number + (type(last) is not type(record) or not is_same(last, record)), record


def _packed(value: Any) -> Any:
    """Arrays in the binary form that Plotly's JavaScript reads, where NaN survives."""
    if not isinstance(value, np.ndarray):
        return value.item()
    kind = "f4" if value.dtype == np.float32 else "f8"
    data = base64.b64encode(value.astype(f"<{kind}").tobytes()).decode()
    return {"dtype": kind, "bdata": data, "shape": ",".join(map(str, value.shape))}


def _as_json(description: Mapping[str, Any]) -> str:
    # Streamlit would pass NaN on as a word that is not JSON.
    text = json.dumps(description, default=_packed, separators=(",", ":"))
    return json.dumps(json.loads(text, parse_constant=lambda _: None)) if "NaN" in text or "Infinity" in text else text


def _specification(board: str, name: str, chart: Chart) -> str:
    """The chart as JSON text, so that the browser can tell an unchanged chart by comparing two strings."""
    zoom = {axis: f"{name} {axis} {chart.layout[axis]['title']['text']}" for axis in ("xaxis", "yaxis")}
    if chart.samples and chart.samples.get("step") == 1:
        zoom["xaxis"] = SAMPLE_AXIS
    spec = {
        "title": chart.title,
        "data": chart.traces,
        "layout": chart.layout,
        "aspect": chart.aspect,
        "samples": chart.samples,
        "zoom": {axis: f"{shared} {st.session_state.get('charted', (0,))[0]}" for axis, shared in zoom.items()},
        "yields": chart.yields,
        "subject": _subject.get(),
        "board": board,
        "hiddenTitles": chart.hidden_titles,
    }
    if gesture := chart.gesture:
        action = dragging.offer(f"{board}.{name}", gesture.changes)
        spec["gesture"] = {"kind": gesture.kind, "hint": gesture.hint, "action": action, **gesture.facts}
    return _as_json(spec)


def offer_figure(figure: Mapping[str, Any], filename: str) -> None:
    """Buttons that have the browser draw a whole Plotly figure, and save it."""
    mount("export", "export", {"figure": _as_json(figure), "filename": filename})


def _legend(charts: Iterable[Chart]) -> list[dict[str, Any]]:
    """One entry for each name, with its line and its marker from whichever traces have them."""
    entries: dict[str, dict[str, Any]] = {}
    for trace in (trace for chart in charts for trace in chart.traces if trace.get("showlegend")):
        entry = entries.setdefault(trace["name"], {"name": trace["name"]})
        for part, mode in (("line", "lines"), ("marker", "markers")):
            if mode in trace["mode"]:
                entry.setdefault(part, {key: trace[part].get(key) for key in ("color", "dash", "symbol", "line")})
    return list(entries.values())


def show(
    key: str,
    charts: Mapping[str, Chart],
    rows: Sequence[str] = (),
    *,
    height: float = 20,
    narrowest: float = 14,
    fill: float | None = None,
    legend: bool = True,
    selected: int | None = None,
) -> None:
    """Draw the charts, or update in place those already drawn under `key`. Lengths are in rem.

    Parameters
    ----------
    charts
        By name. Charts of one name share their zoom across the page.
    rows
        The names in each row, as in CSS's grid-template-areas. The default is one row.
    height, narrowest
        The least height of a row and the least width of a column; with less room, the charts stack.
    fill
        Grow to the foot of the window, leaving this much for what follows. Boards above one another share the room.
    selected
        A sample to keep lit in place of the visitor's.
    """
    data = {
        "charts": {name: _specification(key, name, reworded(chart)) for name, chart in charts.items()},
        "rows": list(rows) or [" ".join(charts)],
        "legend": _legend(charts.values()) if legend else [],
        "room": {"height": height, "narrowest": narrowest, "fill": fill},
        "scale": theme.LECTURE_ZOOM if "lecture" in state.flags() else 1.0,
        "selected": state.selected_sample() if selected is None else selected,
    }
    dragging.deliver("board", f"board-{key}", data)


def shared_legend(key: str, charts: Iterable[Chart]) -> None:
    """One legend for several boards."""
    dragging.deliver("legend", f"legend-{key}", {"legend": _legend(map(reworded, charts))})


def words(key: str, text: str, help: str = "", *, is_error: bool = False) -> None:
    """Markdown that goes in a batch with the boards. `js/words.js` says how little of it is understood."""
    dragging.deliver(
        "words", f"words-{key}", {"text": text if is_error else spoken(text), "help": help, "isError": is_error}
    )
