"""A record that is viewed as an array is spoken of in sensors, sources and sectors."""

import re

import streamlit as st

from wli.figures.chart import Chart
from wli.ui import state

PAGES = ("Workbench", "2-D", "Weights", "Scan")
ARRAY_WORDS = {
    "zero-filled FFT": "sparse array's beam",
    "whole record": "whole array",
    "the record": "the array",
    "length N": "positions N",
    "samples kept": "sensors",
    "sample": "sensor",
    "tone": "source",
    "band": "sector",
    "frequency": "direction",
}
_WORDS = re.compile(rf"\b({'|'.join(ARRAY_WORDS)})(?=s?\b)", re.IGNORECASE)
_BY_LOWER_CASE = {word.lower(): other for word, other in ARRAY_WORDS.items()}


def offers_arrays() -> bool:
    return st.session_state["page"] in PAGES


def is_array() -> bool:
    signal = state.scenario().trial.signal
    return bool(signal.spacing) and not signal.kind.is_picture and offers_arrays()


def _replaced(found: re.Match[str]) -> str:
    other = _BY_LOWER_CASE[found[0].lower()]
    return other[0].upper() + other[1:] if found[0][0].isupper() else other


def spoken(text: str) -> str:
    """The page's own words, as they suit the record. It is not for what a user wrote."""
    return _WORDS.sub(_replaced, text) if is_array() else text


def reworded(chart: Chart) -> Chart:
    if is_array():
        chart.title = spoken(chart.title)
        chart.hidden_titles = {axis: spoken(title) for axis, title in chart.hidden_titles.items()}
        chart.gesture = chart.gesture and chart.gesture._replace(hint=spoken(chart.gesture.hint))
        for title in (chart.layout[axis]["title"] for axis in ("xaxis", "yaxis")):
            title["text"] = spoken(title["text"])
        chart.traces = [trace | {"name": spoken(trace["name"])} for trace in chart.traces]
    return chart
