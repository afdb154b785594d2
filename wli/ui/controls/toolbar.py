"""The row of actions on the scenario: draw again, undo, reset and share."""

from typing import Any
from urllib.parse import urlencode

import streamlit as st

from wli.base.errors import InputError
from wli.scenario import codec
from wli.ui import state


def _open_file() -> None:
    if (upload := st.session_state["scenario_file"]) is not None:
        try:
            state.replace(codec.from_json(upload.getvalue()))
        except InputError as error:
            state.notify(f"The file was not opened, and your settings stay. {error}")


def _share() -> None:
    popover = st.popover(
        "Share",
        icon=":material/link:",
        help="A link or a file that restores all settings.",
        key="share",
        on_change="rerun",
    )
    if not popover.open:
        return
    scenario = state.shareable()
    with popover:
        st.markdown("This link restores the whole scenario, on any wli server.")
        if scenario.data.signal.record:
            st.warning("The link and the file hold your record's values.")
        st.code(
            f"{st.context.url or ''}?{urlencode(state.link_to(scenario))}",
            language=None,
            width=420,
        )
        st.download_button(
            "Save as JSON",
            codec.to_json(scenario),
            "scenario.json",
            "application/json",
            help="The same, as a file.",
        )
        st.file_uploader(
            "Open a saved scenario",
            type="json",
            max_upload_size=1,
            key="scenario_file",
            on_change=_open_file,
            help="A file from Save as JSON.",
        )


def undo() -> None:
    st.button("Undo", icon=":material/undo:", on_click=state.undo, disabled=not state.history(), help="One step back.")


def toolbar(row: Any) -> None:
    with row:
        help = "The next seed: a new random mixture, mask and noise."
        st.button("Draw again", icon=":material/casino:", on_click=state.draw_again, help=help)
        undo()
        st.button("Reset", icon=":material/restart_alt:", on_click=state.reset, help="The opening scenario.")
        _share()
