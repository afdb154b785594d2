"""The row of actions on the scenario: draw again, undo, redo, reset and share."""

from collections.abc import Callable
from typing import Any
from urllib.parse import urlencode

import streamlit as st

from wli.base.errors import InputError
from wli.scenario import codec
from wli.scenario.model import Scenario
from wli.ui import address, state
from wli.ui.text import refusals

Script = Callable[[Scenario], str]
NEXT_SEED = "The next seed: a new random mixture, mask and noise."


def _open_file() -> None:
    if (upload := st.session_state["scenario_file"]) is not None:
        st.session_state["share"] = False  # Or it would hide the page, and any warning there.
        try:
            state.replace(codec.from_json(upload.getvalue()))
        except InputError as error:
            state.notify(f"The file was not opened, and your settings stay. {error}")


def _link_and_file(scenario: Scenario) -> None:
    if address.fits(link := address.of_this_page()):
        st.markdown("This link restores what is on this page, on any wli server. It holds nothing of your other pages.")
        st.code(f"{st.context.url or ''}?{urlencode(link)}", language=None)
    else:
        st.markdown("This scenario is too long for a link, so it stays yours alone. To pass it on, save the file.")
    help = "The whole scenario, as a file."
    st.download_button("Save as JSON", codec.to_json(scenario), "scenario.json", "application/json", help=help)
    st.file_uploader(
        "Open a saved scenario",
        type="json",
        max_upload_size=1,
        key="scenario_file",
        on_change=_open_file,
        help="A file from Save as JSON.",
    )


def _python(script: str) -> None:
    st.markdown("This script runs the same code as this page, and prints its numbers. Change its settings as you like.")
    st.code(script, language="python", height=min(360, 40 + 21 * script.count("\n")))
    st.download_button("Save the script", script, "scenario.py", "text/x-python", help="It needs only wli.")


def share(script: Script | None = None) -> None:
    help = "A link or a file that restores all settings" + (", or a Python script." if script else ".")
    popover = st.popover("Share", icon=":material/link:", help=help, key="share", on_change="rerun")
    if not popover.open:
        return
    scenario = address.shareable()
    with popover.container(width=700 if script else 420):
        if scenario.trial.signal.record:
            st.warning("Whatever you share from here holds your record's values.")
        if script is None:
            _link_and_file(scenario)
            return
        link, python = st.tabs(["Link", "Python"])
        with link:
            _link_and_file(scenario)
        with python, refusals():
            _python(script(scenario))


def undo_and_redo() -> None:
    st.button("Undo", "undo", "Undo (Ctrl+Z)", state.undo, icon=":material/undo:", disabled=not state.history())
    st.button(
        "Redo", "redo", "Redo (Ctrl+Shift+Z or Ctrl+Y)", state.redo, icon=":material/redo:", disabled=not state.undone()
    )


def toolbar(row: Any, script: Script | None = None, next_seed: str | None = NEXT_SEED) -> None:
    """`next_seed` says what Draw again does. With None it is not offered."""
    with row:
        if next_seed:
            st.button("Draw again", icon=":material/casino:", on_click=state.draw_again, help=next_seed)
        undo_and_redo()
        st.button("Reset", icon=":material/restart_alt:", on_click=state.reset, help="The opening scenario.")
        share(script)
