"""A sweep's file: opening one on the page, and saving a study as one."""

from functools import partial

import streamlit as st

from wli.base.errors import InputError
from wli.experiments import store
from wli.experiments.plan import Plan
from wli.experiments.results import Results
from wli.scenario.presets import Preset, settings_of
from wli.scenario.scans.files import studies_in, to_file
from wli.ui import live, state

MAX_MEGABYTES = 5


def opened() -> tuple[Results, dict[str, Preset]]:
    """The results in the visitor's file, and its studies."""
    return st.session_state.get("sweep_file", (Results(), {}))


def _open() -> None:
    if (upload := st.session_state["sweep_upload"]) is None:
        return
    try:
        studies = studies_in(stored := store.parse(upload.getvalue()))
    except InputError as error:
        state.notify(f"The file was not opened, and your settings stay. {error}")
        return
    st.session_state["sweep_file"] = stored, studies
    live.drop("scan")
    state.update(settings_of(next(iter(studies.values())).scenario))


def uploader() -> None:
    help = f"One that was saved here, or the --output of wli sweep, up to {MAX_MEGABYTES} MB. It joins the presets."
    with st.popover("Open a sweep", icon=":material/upload:", help=help, width="stretch").container(width=420):
        st.file_uploader(
            "Sweep file", "jsonl", key="sweep_upload", help=help, on_change=_open, max_upload_size=MAX_MEGABYTES
        )


def download(plan: Plan, results: Results) -> None:
    help = (
        "This page opens it again, and so does wli sweep --output."
        if plan.is_sweep
        else "A sweep's file holds the draws of wli sweep, on its masks, for methods that it knows by name."
    )
    st.download_button(
        "Sweep file",
        partial(to_file, state.stored().scenario, results),
        "sweep.jsonl",
        help=help,
        icon=":material/download:",
        on_click="ignore",
        disabled=not plan.is_sweep,
    )
