"""The visitor's one scenario: it follows them across pages, lives in the address bar, and can be undone."""

from typing import Any

import numpy as np
import streamlit as st

from wli.arrays import Array, as_samples
from wli.errors import InputError
from wli.scenario import codec
from wli.scenario.model import MAX_SEED, MAX_SIZE, Data, Record, Sampling, Scenario, Signal, changed
from wli.scenario.presets import DEFAULT

LINK_PARAMETER = "s"
MAX_UNDO = 50
MAX_RECORD_SAMPLES = MAX_SIZE
WORKBENCH = "app.py"
WEIGHTS_PAGE = "pages/2_Weights.py"


def scenario() -> Scenario:
    return st.session_state.setdefault("scenario", DEFAULT)


def history() -> list[Scenario]:
    return st.session_state.setdefault("history", [])


def replace(new: Scenario) -> None:
    """Make `new` the scenario, if it is one that a link can carry."""
    try:
        new = codec.checked(new)
    except InputError as error:
        notify(f"That change was not applied: {error}")
        return
    if new != scenario():
        st.session_state["history"] = [*history(), scenario()][-MAX_UNDO:]
        st.session_state["scenario"] = new


def update(changes: dict[str, Any]) -> None:
    """Change fields, named by dotted paths, as one step that can be undone."""
    replace(changed(scenario(), changes))


def undo() -> None:
    if history():
        st.session_state["scenario"] = history().pop()


def reset() -> None:
    replace(DEFAULT)
    select_sample(None)


def draw_again() -> None:
    update({"data.seed": (scenario().data.seed + 1) % (MAX_SEED + 1)})


def notify(message: str) -> None:
    """Leave a warning for the top of the page; callbacks run before there is a page to write on."""
    st.session_state["notice"] = message


def selected_sample(size: int) -> int | None:
    """The sample that is lit up on every page."""
    sample = st.session_state.get("selected_sample")
    return sample if sample is not None and sample < size else None


def select_sample(sample: int | None) -> None:
    st.session_state["selected_sample"] = sample


def read_link() -> None:
    """Open the link in the address bar, unless this session put it there."""
    token = st.query_params.get(LINK_PARAMETER)
    if token is None or token == st.session_state.get("link_token"):
        return
    st.session_state["link_token"] = token
    try:
        opened = codec.from_token(token)
    except InputError as error:
        notify(f"This link could not be opened, so you see the default scenario. {error}")
        opened = DEFAULT
    if "scenario" in st.session_state:
        replace(opened)
    else:
        st.session_state["scenario"] = opened


def shareable() -> Scenario:
    """The scenario without a record of the user's that it no longer shows."""
    current = scenario()
    return current if current.data.signal.source == "record" else changed(current, {"data.signal.record": None})


def write_link() -> None:
    """Keep the address bar current. A user's own record stays out of it, and so out of the browser's history."""
    current = shareable()
    token = None if current == DEFAULT or current.data.signal.record else codec.to_token(current)
    if token != st.query_params.get(LINK_PARAMETER):
        if token is None:
            del st.query_params[LINK_PARAMETER]
        else:
            st.query_params[LINK_PARAMETER] = token
    st.session_state["link_token"] = token


def open_scenario(new: Scenario, page: str = WORKBENCH) -> None:
    replace(new)
    st.switch_page(page)


def _printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text[: codec.MAX_TEXT])


def open_record(
    samples: Array, *, dt: float = 1.0, time_unit: str = "sample", name: str = "", page: str = WORKBENCH
) -> None:
    """Take a short record of the user's to `WORKBENCH` or `WEIGHTS_PAGE`. Not for use in a callback."""
    samples = as_samples(samples, dimensions=(1,))
    if not 8 <= samples.size <= MAX_RECORD_SAMPLES:
        raise InputError(f"The workbench takes 8 to {MAX_RECORD_SAMPLES} samples, not {samples.size:,}. Crop first.")
    parts = [samples.real, samples.imag] if np.iscomplexobj(samples) else [samples, samples[:0]]
    real, imaginary = (tuple(None if np.isnan(value) else float(value) for value in part) for part in parts)
    record = Record(_printable(name), real, imaginary, float(dt), _printable(time_unit or "sample"))
    data = Data(Signal(source="record", record=record), Sampling(kept=samples.size))
    open_scenario(codec.checked(changed(DEFAULT, {"data": data, "second.design": "recover"})), page)
