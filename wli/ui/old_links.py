"""Links of earlier releases, which kept some settings in other places. `scenario/migration.py` has their contents."""

import re

import streamlit as st

from wli.scenario.model import differs_only_in
from wli.scenario.scans import plans, starts
from wli.ui import state

OPEN_LESSON = "a"


def renamed(link: dict[str, str]) -> dict[str, str]:
    """The link under the present names.

    The lesson "weights" is now a part of "uneven", and a strength that was set there belongs to the uniform mask. The
    open lesson's scenario had one parameter, whichever lesson that was.
    """
    if link.get("lesson") == "weights" and (strength := re.search(r"weights-0_([0-9.]+)", link.get("k", ""))):
        link = link | {"k": f"{link['k']}~uneven-0_{strength[1]}~uneven-1_1"}
    link = link | {name: re.sub(r"(?<![^~])weights", "uneven", link.get(name, "")) for name in ("lesson", "done")}
    return link | ({f"a-{link['lesson'] or 'fourier'}": link[OPEN_LESSON]} if OPEN_LESSON in link else {})


def adopt_attempt() -> None:
    """An attempt at a challenge was kept as the workbench's scenario."""
    (name, start, free), scenarios = state.workspace(), state.scenarios()
    is_new = "written" not in st.session_state
    if is_new and free and name not in scenarios and "" in scenarios and differs_only_in(scenarios[""], start, free):
        scenarios[name] = scenarios.pop("")


def adopt_transition(is_arrival: bool) -> None:
    """The phase transition opened on ten methods, which a link names by number. Its cell was a view setting too."""
    chosen = max(state.view().get(name, 0) for name in ("gain-of", "gain-over", "open-method"))
    if is_arrival and state.workspace().name not in state.scenarios() and chosen >= state.scenario().scan.methods:
        state.update(vars(starts.TEN_METHODS))
    if kept := state.view().get("cell-m"):
        place = {"kept": int(kept), "tones": int(state.view().get("cell-k") or 8)}
        state.update(plans.changes_at(state.scenario(), place))
        state.set_view({"cell-m": None, "cell-k": None})
