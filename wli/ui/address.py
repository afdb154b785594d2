"""The address bar holds the visitor's settings, so that a link, a reload and Back all restore them."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import streamlit as st

from wli.base.errors import InputError
from wli.scenario import codec
from wli.scenario.model import Scenario, changed, differs_only_in
from wli.scenario.presets import DEFAULT
from wli.ui import state

SCENARIO, KNOBS, ATTEMPT = "s", "k", "a"
"""The parameters for the workbench's scenario, the knobs, and the open lesson's own scenario."""
MAX_KNOBS = 60
WORKBENCH, WEIGHTS_PAGE, SCAN_PAGE = "app.py", "pages/2_Weights.py", "pages/9_Scan.py"

Link = dict[str, str]


def _in_address() -> Link:
    return {name: st.query_params[name] for name in (SCENARIO, KNOBS, ATTEMPT) if name in st.query_params}


def _opened(token: str | None, start: Scenario) -> Scenario:
    try:
        return codec.from_token(token) if token else start
    except InputError as error:
        state.notify(f"This link could not be opened, so you see the default scenario. {error}")
        return start


def _restore(scenario: Scenario | None, knobs: Mapping[str, float], *, is_step: bool) -> None:
    changes: dict[str, Any] = {state.KNOB + name: knobs.get(name) for name in (*state.stored().knobs, *knobs)}
    changes |= vars(scenario) if scenario else {}
    if is_step:
        state.update(changes)
    else:
        state.store(state.with_changes(changes))


def read() -> None:
    """Open the link in the address bar, unless this session put it there. What it leaves out goes back to its start."""
    link, last, desk = _in_address(), st.session_state.get("link", {}), state.desk()
    if link == last:
        return
    is_step, st.session_state["link"] = "link" in st.session_state, link
    # A scenario whose parameter has not changed stays: it may be a private one, which the address never held.
    main, attempt = (
        _opened(link.get(name), start) if link.get(name) != last.get(name) else None
        for name, start in ((SCENARIO, DEFAULT), (ATTEMPT, desk.start))
    )
    # Earlier releases kept an attempt at a challenge as the workbench's scenario.
    if main and desk.free and not is_step and ATTEMPT not in link and differs_only_in(main, desk.start, desk.free):
        main, attempt = None, main
    pairs = re.findall(r"([a-z][a-z0-9-]{0,39})_(-?[0-9]{1,16}(?:\.[0-9]{1,16})?)", link.get(KNOBS, ""))
    knobs = {name: float(value) for name, value in pairs[:MAX_KNOBS]}
    if desk.name:
        own = {name: knobs.pop(name) for name in list(knobs) if name.rpartition("-")[0] == desk.name}
        is_allowed = attempt is None or differs_only_in(attempt, desk.start, desk.free)
        _restore(attempt if is_allowed else desk.start, own, is_step=is_step)
    with state.at(state.MAIN_DESK):
        _restore(main, knobs, is_step=is_step)


def shareable() -> Scenario:
    """The scenario without a record of the user's that it no longer shows."""
    current = state.stored().scenario
    return current if current.trial.signal.source == "record" else changed(current, {"trial.signal.record": None})


def link_to(shown: Scenario | None, knobs: Mapping[str, float]) -> Link:
    spelled = "~".join(f"{name}_{np.format_float_positional(value, 9, trim='-')}" for name, value in knobs.items())
    return {name: value for name, value in {SCENARIO: shown and codec.to_token(shown), KNOBS: spelled}.items() if value}


def fits(link: Link) -> bool:
    return len(link.get(SCENARIO, "")) <= codec.MAX_LINK_CHARACTERS


def to_carry(more_knobs: Mapping[str, float] | None = None) -> Link:
    """The parameters that go along to every page.

    A user's own record stays out, and so out of the browser's history.
    """
    with state.at(state.MAIN_DESK):
        current, knobs = shareable(), {**state.stored().knobs, **(more_knobs or {})}
    link = link_to(None if current == DEFAULT or current.trial.signal.record else current, knobs)
    return link if fits(link) else link_to(None, knobs)


def write(more: Link) -> None:
    """Keep the address current, with the page's own parameters in `more`, as one step of the browser's history."""
    attempt, knobs = state.stored()
    link = to_carry(knobs)
    if state.desk().name and attempt != state.desk().start:
        link[ATTEMPT] = codec.to_token(attempt)
    # A parameter named after a widget, such as a row of tabs, is bound to it: Streamlit alone may set it.
    present = {name: value for name, value in st.query_params.items() if name in more or name not in st.session_state}
    stale = _in_address().keys() - link.keys()
    if (wanted := {name: value for name, value in (present | link | more).items() if name not in stale}) != present:
        st.query_params.from_dict(wanted)
    st.session_state["link"] = link


def open_scenario(new: Scenario, page: str = WORKBENCH) -> None:
    """Open a scenario on a page. It must not be called from a widget's callback."""
    state.sit_at(state.MAIN_DESK)
    state.replace(new)
    st.switch_page(page, query_params=to_carry())
