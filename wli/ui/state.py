"""The visitor's one scenario: it follows them across pages, lives in the address bar, and can be undone.

Beside it are the knobs: numbers that set a view and no experiment, such as a lesson's sliders.
"""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple, TypeVar

import numpy as np
import streamlit as st

from wli.base.arrays import Array
from wli.base.checks import as_number, as_samples
from wli.base.display import printable
from wli.base.errors import InputError
from wli.scenario import codec, memory
from wli.scenario.experiment import Experiment, experiment_of
from wli.scenario.model import MAX_SEED, MAX_SIZE, Data, OwnRecord, Sampling, Scenario, Signal, changed
from wli.scenario.presets import DEFAULT
from wli.ui import privacy
from wli.weights.factored import SMALL_SAMPLES

LINK_PARAMETER = "s"
KNOBS_PARAMETER = "k"
KNOB = "knob."
"""The start of a knob's path in `update`. None sets a knob back to its start."""
MAX_KNOBS = 60
MAX_UNDO = 50
MAX_RECORD_SAMPLES = MAX_SIZE
LONG_RECORDS_TOLERANCE = 10.0
"""With no noise allowed, a long measured record has no solution of low rank."""
WORKBENCH = "app.py"
WEIGHTS_PAGE = "pages/2_Weights.py"

Number = TypeVar("Number", int, float)


class Setup(NamedTuple):
    scenario: Scenario
    knobs: dict[str, float]


_held: ContextVar[Setup | None] = ContextVar("held", default=None)
memory.keep_private_results_in(privacy.mark_private)


def stored() -> Setup:
    return Setup(st.session_state.setdefault("scenario", DEFAULT), st.session_state.get("knobs", {}))


def _settings() -> Setup:
    # Read even while holding: that is where Streamlit ends a run that a later one has overtaken.
    settings = stored()
    return _held.get() or settings


def _store(settings: Setup) -> None:
    st.session_state.update(settings._asdict())


def with_changes(changes: dict[str, Any]) -> Setup:
    """The settings with `changes`, if a link can carry them."""
    old, knobs = _settings()
    knobs = knobs | {path.removeprefix(KNOB): value for path, value in changes.items() if path.startswith(KNOB)}
    fields = {path: value for path, value in changes.items() if not path.startswith(KNOB)}
    return Setup(
        codec.checked(changed(old, fields)) if fields else old,
        {name: as_number(value, name, -math.inf) for name, value in knobs.items() if value is not None},
    )


def scenario() -> Scenario:
    return _settings().scenario


def experiment() -> Experiment:
    return experiment_of(scenario().data)


def knob(name: str, low: Number, high: Number, start: Number) -> Number:
    return type(start)(min(max(_settings().knobs.get(name, start), low), high))


def history() -> list[Setup]:
    return st.session_state.setdefault("history", [])


def undone() -> list[Setup]:
    return st.session_state.setdefault("undone", [])


def update(changes: dict[str, Any]) -> None:
    """Change fields and knobs, named by dotted paths, as one step that can be undone."""
    try:
        new = with_changes(changes)
    except InputError as error:
        notify(f"That change was not applied: {error}")
        return
    if new != _settings():
        st.session_state["history"] = [*history(), _settings()][-MAX_UNDO:]
        undone().clear()
        _store(new)


@contextmanager
def holding(held: Setup | None) -> Iterator[None]:
    """Show `held` to this run alone, and store nothing. None changes nothing."""
    token = _held.set(held or _held.get())
    try:
        yield
    finally:
        _held.reset(token)


def is_holding() -> bool:
    return _held.get() is not None


def replace(new: Scenario) -> None:
    update(vars(new))


def undo() -> None:
    if history():
        undone().append(stored())
        _store(history().pop())


def redo() -> None:
    if undone():
        history().append(stored())
        _store(undone().pop())


def reset() -> None:
    update(vars(DEFAULT) | {KNOB + name: None for name in _settings().knobs})


def draw_again() -> None:
    update({"data.seed": (scenario().data.seed + 1) % (MAX_SEED + 1)})


def notify(message: str) -> None:
    """Leave a warning for the top of the page; callbacks run before there is a page to write on."""
    st.session_state["notice"] = message


def selected_sample() -> int | None:
    """The sample that stays lit on every page."""
    sample = knob("sample", -1, MAX_SIZE, -1)
    return None if sample < 0 else sample


def _link_in_address() -> dict[str, str]:
    return {name: st.query_params[name] for name in (LINK_PARAMETER, KNOBS_PARAMETER) if name in st.query_params}


def read_link() -> None:
    """Open the link in the address bar, unless this session put it there."""
    link = _link_in_address()
    if not link or link == st.session_state.get("link"):
        return
    st.session_state["link"] = link
    pairs = re.findall(r"([a-z][a-z0-9-]{0,39})_(-?[0-9]{1,16}(?:\.[0-9]{1,16})?)", link.get(KNOBS_PARAMETER, ""))
    changes: dict[str, Any] = {KNOB + name: None for name in st.session_state.get("knobs", ())}
    changes |= {KNOB + name: float(value) for name, value in pairs[:MAX_KNOBS]}
    try:
        changes |= vars(codec.from_token(link[LINK_PARAMETER])) if LINK_PARAMETER in link else {}
    except InputError as error:
        notify(f"This link could not be opened, so you see the default scenario. {error}")
        changes |= vars(DEFAULT)
    if "scenario" in st.session_state:
        update(changes)
    else:
        _store(with_changes(changes))


def shareable() -> Scenario:
    """The scenario without a record of the user's that it no longer shows."""
    current = scenario()
    return current if current.data.signal.source == "record" else changed(current, {"data.signal.record": None})


def link_to(shown: Scenario | None) -> dict[str, str]:
    """The address's parameters for a scenario and the knobs."""
    knobs = "~".join(f"{name}_{np.format_float_positional(v, 9, trim='-')}" for name, v in _settings().knobs.items())
    link = {LINK_PARAMETER: shown and codec.to_token(shown), KNOBS_PARAMETER: knobs}
    return {name: value for name, value in link.items() if value}


def fits_a_link(link: dict[str, str]) -> bool:
    return len(link.get(LINK_PARAMETER, "")) <= codec.MAX_LINK_CHARACTERS


def write_link() -> None:
    """Keep the address bar current. A user's own record stays out of it, and so out of the browser's history."""
    current, old = shareable(), _link_in_address()
    link = link_to(None if current == DEFAULT or current.data.signal.record else current)
    if not fits_a_link(link):
        link = link_to(None)
    for name in old.keys() - link.keys():
        del st.query_params[name]
    for name, value in link.items() - old.items():
        st.query_params[name] = value
    st.session_state["link"] = link


def open_scenario(new: Scenario, page: str = WORKBENCH) -> None:
    replace(new)
    st.switch_page(page)


def open_record(
    samples: Array, *, dt: float = 1.0, time_unit: str = "sample", name: str = "", page: str = WORKBENCH
) -> None:
    """Take a record of the user's to `WORKBENCH` or `WEIGHTS_PAGE`. Not for use in a callback."""
    samples = as_samples(samples, dimensions=(1,))
    if not 8 <= samples.size <= MAX_RECORD_SAMPLES:
        raise InputError(f"The workbench takes 8 to {MAX_RECORD_SAMPLES:,} samples, not {samples.size:,}. Crop first.")
    parts = [samples.real, samples.imag] if np.iscomplexobj(samples) else [samples, samples[:0]]
    real, imaginary = (tuple(None if np.isnan(value) else float(value) for value in part) for part in parts)
    name, time_unit = (printable(text[: codec.MAX_TEXT]) for text in (name, time_unit or "sample"))
    record = OwnRecord(name, real, imaginary, float(dt), time_unit)
    tolerance = LONG_RECORDS_TOLERANCE if samples.size > SMALL_SAMPLES else 0.0
    data = Data(Signal(source="record", record=record, tolerance=tolerance), Sampling(kept=samples.size))
    open_scenario(codec.checked(changed(DEFAULT, {"data": data, "second.design": "recover"})), page)
