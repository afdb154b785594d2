"""The address bar holds the visitor's settings, so that a link, a reload and Back all restore them."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np
import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from wli.base.errors import InputError
from wli.base.parameters import changed
from wli.scenario import codec
from wli.scenario.model import Scenario, without_record
from wli.ui import old_links, state

VIEW, TOO_LONG = "k", "cut"
"""The parameters for the view settings, and for a scenario that was left out."""
PASSING = "passing"
"""It marks an address on the way to another page, which tells that move from Back. See `js/history.js`."""
FLAGS = ("lesson", "done", "lecture", "stopped", "example", "choices")
MAX_VIEW_SETTINGS, MAX_WORKSPACES, MAX_FLAG = 200, 16, 2000
WORKBENCH, WEIGHTS_PAGE, SCAN_PAGE = "app.py", "pages/2_Weights.py", "pages/9_Scan.py"
Link = dict[str, str]
_SCENARIOS = re.compile(r"s|a-[a-z-]{1,30}")
_token = lru_cache(maxsize=256)(codec.to_token)


def _parameter(workspace: str) -> str:
    return f"a-{workspace}" if workspace else "s"


def _in_address() -> Link:
    ours = (VIEW, old_links.OPEN_LESSON, TOO_LONG, PASSING, *FLAGS)
    return {name: value for name, value in st.query_params.items() if name in ours or _SCENARIOS.fullmatch(name)}


def _opened(workspace: str, token: str | None) -> dict[str, Scenario | None]:
    """What a parameter gives, by workspace. The main scenario of an earlier release also held the 2-D page's."""
    try:
        opened, *planar = codec.from_token(token) if token else [None]
    except InputError as error:
        state.notify(f"This link could not be opened, so you see the default scenario. {error}")
        return {workspace: None}
    if opened and opened.trial.signal.record is None:
        # The address never holds the visitor's record, so it stays as long as the visit lasts.
        opened = changed(opened, {"trial": state.scenarios().get(workspace, opened).with_record(opened.trial)})
        if opened.trial.signal.source == "record" and opened.trial.signal.record is None:
            state.notify("Your own record is kept out of the address, so it is gone. Open it again on Your data.")
            opened = state.unrecorded(opened)
    return {workspace: opened} | ({state.PLANAR.name: planar[0]} if planar and not workspace else {})


def _replaced() -> list[Link]:
    """The addresses that were written over since the browser last caught up."""
    return st.session_state.setdefault("replaced", [])


def _is_behind(has_moved: bool) -> bool:
    """Whether this request's address may be older than the settings. One that Back or Forward gave is never so.

    A request can leave before the latest address arrives, and a link to a page can be drawn before the last change.
    """
    context, link = get_script_run_ctx(), _in_address()
    if PASSING in link:
        return "address" in st.session_state
    return (has_moved or link in _replaced()) and not (context and context.is_history_navigation)


def read(*, has_moved: bool) -> None:
    """Open the link in the address bar, unless this session put it there. What it leaves out goes back to its start."""
    if _is_behind(has_moved):
        return
    _replaced().clear()
    link, last = _in_address(), st.session_state.get("address")
    if link == last:
        return
    st.session_state["address"], link, scenarios = link, old_links.renamed(link), dict(state.scenarios())
    for name in list(filter(_SCENARIOS.fullmatch, link | (last or {})))[:MAX_WORKSPACES]:
        if link.get(name) != (last or {}).get(name):
            scenarios |= _opened(name[2:], link.get(name))  # type: ignore[arg-type]
    if TOO_LONG in link and last is None:
        state.notify(
            "Some settings were too long for the address, so they are gone. Share saves such settings as a file."
        )
    pairs = re.findall(r"([a-z][a-z0-9-]{0,39})_(-?[0-9]{1,16}(?:\.[0-9]{1,16})?)", link.get(VIEW, ""))
    view = {name: float(value) for name, value in pairs[:MAX_VIEW_SETTINGS]}
    moved = {name: view.get(name) for name in view | state.view() if view.get(name) != state.view().get(name)}
    for name in {state.workspace().name, *scenarios}:
        state.go(state.Step(scenarios.get(name), moved if name == state.workspace().name else {}), name)
        if last is None:
            state.history(name).clear()
    # Back does not take a tick away.
    done = "~".join(dict.fromkeys(filter(None, f"{link.get('done', '')}~{state.flags().get('done', '')}".split("~"))))
    st.session_state["flags"] = {name: text[:MAX_FLAG] for name in FLAGS if (text := (link | {"done": done}).get(name))}
    if last is not None:  # An address that Back gave is left as it is, or Back could never get past it.
        st.session_state["written"] = _settings()


def _spelled(view: Mapping[str, float]) -> Link:
    words = (f"{name}_{np.format_float_positional(value, 9, trim='-')}" for name, value in view.items())
    return {VIEW: "~".join(words)} if view else {}


def fits(link: Link) -> bool:
    return sum(map(len, link.values())) <= codec.MAX_LINK_CHARACTERS


def whole() -> Link:
    """All the visitor's settings. Their own record stays out, and so out of the browser's history."""
    tokens = {
        _parameter(name): _token(changed(scenario, {"trial": without_record(scenario.trial)}))
        for name, scenario in state.scenarios().items()
    }
    others = _spelled(state.view()) | state.flags()
    while tokens and not fits(tokens | others):
        del tokens[max(tokens, key=lambda name: len(tokens[name]))]
        others[TOO_LONG] = "1"
    return tokens | others


def shareable() -> Scenario:
    """The scenario without a record of the user's that it no longer shows."""
    shown = state.stored().scenario
    return shown if shown.trial.signal.source == "record" else state.unrecorded(shown)


def of_this_page() -> Link:
    """What is on screen, with its open tab, and nothing of the visitor's other pages or lessons."""
    name, used, ours = state.workspace().name, state.local("view names", set()), _in_address()
    link = {_parameter(name): codec.to_token(shareable())}
    link |= _spelled({key: value for key, value in state.view().items() if key in used})
    link |= {key: text for key, text in state.flags().items() if key == "lecture" or (key, text) == ("lesson", name)}
    return link | {key: value for key, value in st.query_params.items() if key not in ours}


def _settings() -> tuple[Any, ...]:
    return dict(state.scenarios()), state.view(), state.flags()


def _is_stale() -> bool:
    return st.session_state.get("written") != _settings()


def rerun_if_stale() -> None:
    """For a fragment: if a setting has changed, the whole page must run, and write the link."""
    if _is_stale():
        st.rerun()


def write(*, has_moved: bool = False) -> None:
    """Keep the address current, as one step of the browser's history."""
    if _is_stale() or has_moved:
        link, present, last = whole(), _in_address(), st.session_state.get("address", {})
        if link != present or link != last:  # If the request is behind, the browser has moved on to `last`.
            _replaced().append(last)
            # A parameter named after a widget, such as a row of tabs, is bound to it: Streamlit alone may set it.
            foreign = {
                name: value
                for name, value in st.query_params.items()
                if name not in present and name not in st.session_state
            }
            st.query_params.from_dict(link | foreign)
        st.session_state.update(address=link, written=_settings())


def open_scenario(new: Scenario, page: str = WORKBENCH) -> None:
    """Open a scenario in the main workspace, on a page. It must not be called from a widget's callback."""
    state.enter(state.MAIN)
    if state.MAIN.name in state.scenarios():
        state.notify("This experiment has taken the place of your own settings. Undo brings them back.")
    state.replace([new])
    st.switch_page(page, query_params=whole() | {PASSING: "1"})
