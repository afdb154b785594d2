"""Links of earlier releases, which kept some settings in other places. `scenario/migration.py` has their contents."""

import streamlit as st

from wli.scenario.model import differs_only_in
from wli.scenario.scans import plans
from wli.ui import state

OPEN_LESSON = "a"


def renamed(link: dict[str, str]) -> dict[str, str]:
    """The open lesson's scenario had one parameter, whichever lesson that was."""
    return link | ({f"a-{link.get('lesson', 'fourier')}": link[OPEN_LESSON]} if OPEN_LESSON in link else {})


def adopt_attempt() -> None:
    """An attempt at a challenge was kept as the workbench's scenario."""
    (name, start, free), scenarios = state.workspace(), state.scenarios()
    is_new = "written" not in st.session_state
    if is_new and free and name not in scenarios and "" in scenarios and differs_only_in(scenarios[""], start, free):
        scenarios[name] = scenarios.pop("")


def adopt_cell() -> None:
    """The chosen cell of the phase transition was kept among the view settings."""
    if kept := state.view().get("cell-m"):
        place = {"kept": int(kept), "tones": int(state.view().get("cell-k") or 8)}
        state.update(plans.changes_at(state.scenario(), place))
        state.set_view({"cell-m": None, "cell-k": None})
