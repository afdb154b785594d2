"""The three ways in: a file, pasted text, or a bundled example."""

import json
from functools import cache
from typing import Any

import streamlit as st

from wli.base.errors import InputError
from wli.base.parameters import Parameter, parsed
from wli.io import limits
from wli.io.examples import DATA, EXAMPLES
from wli.io.options import LISTS_OF_COLUMNS, OPTIONS
from wli.ui import address, privacy, solving, state
from wli.ui.text import refusals
from wli.ui.your_data import session, work
from wli.ui.your_data.session import Document

privacy.keep_uploads_off_the_disk(limits.MAX_BYTES)

_MOST_PASTED = 2_000_000
_MOST_QUOTED = 4000
"""Pasted text up to this length is written into the Python snippet."""
_FILES: dict[str, tuple[str, str, dict[str, Any]]] = {
    "co2": (
        "co2.csv",
        "Twenty years of weekly values, with the weeks that were really lost.",
        {"stop": 1040, "time_unit": "year"},
    ),
    "polar-motion": (
        "polar_motion_10d.csv",
        "Two columns read as one complex record, with two years hidden.",
        {"values": ["x_arcsec"], "imaginary": ["y_arcsec"], "conjugate": True, "stop": 730, "gaps": ["330:403"]},
    ),
    "polar-motion channels": (
        "polar_motion_10d.csv",
        "The pole's x and y as two channels that share their lines, with two years hidden.",
        {"values": ["x_arcsec", "y_arcsec"], "stop": 730, "gaps": ["330:403"]},
    ),
    "mr-spectroscopy": (
        "mrs_1h_fid.csv",
        "Decaying complex lines, with a stretch hidden.",
        {"dt": 0.000256, "time_unit": "s", "stop": 512, "gaps": ["120:160"]},
    ),
    "guitar": (
        "guit_harmonics.flac",
        "Three and a half seconds of ringing strings, with four dropouts to repair and listen to.",
        {"gaps": ["30000:31500", "52000:52900", "74000:76200", "101000:102500"]},
    ),
}
_FIRST, _OWN = "co2", "own"
_KINDS = {name: list if name in LISTS_OF_COLUMNS else option.metadata["kind"] for name, option in OPTIONS.items()}
_KINDS |= {"order": int, "tests": int, "noise": float, "spacing": float, "path": str, "channel": str, "fill": str}
_KINDS |= dict.fromkeys(("damped", "outliers", "log", "whole_band"), bool)
_LINKED = {
    name: Parameter(None, limits=(0, 2**31), most=100, type=tuple[str, ...] if kind is list else kind)
    for name, kind in _KINDS.items()
    if name != "schedule"
}
"""The choices that a link holds."""
_WHAT_IT_TAKES = f"""
- **Values**: real, complex like `1+2i`, real and imaginary parts, or magnitude and phase. Several columns may be
  channels that share their lines, the sensors of an array, or a plane.
- **Times**, if it has any: indices, numbers or dates, on a regular grid or not.
- **Missing samples**: empty cells, `NaN`, `NA`, absent rows, a code such as `-999`, a flag column, or a
  separate schedule of the kept positions.

Files may have up to {limits.MAX_BYTES // 2**20} MB. Yours stays in memory, for this visit only, and no other
visitor can see it.
"""


def ways_in() -> None:
    upload, others = st.columns([2, 3], gap="medium")
    upload.file_uploader(
        "**Open a file with holes in it**",
        key="data-upload",
        on_change=_open_upload,
        max_upload_size=limits.MAX_BYTES // 2**20,
        help="A text table, a workbook, or a .npy, .mat, WAV or FLAC file.",
    )
    with others.container(horizontal=True, gap="xsmall"):
        with (
            st.popover("Paste a table", icon=":material/content_paste:", help="For a table with no file."),
            st.form("data-paste-form", border=False),
        ):
            st.text_area(
                "The table",
                key="data-paste",
                placeholder="time, level\n0.0, 1.20\n0.5,\n1.0, 0.35",
                height=160,
                max_chars=_MOST_PASTED,
                help="Columns copied from a spreadsheet, or one list of numbers.",
            )
            st.form_submit_button("Read the text", on_click=_open_pasted, help="Open what is in the box.")
        st.popover("What a file may hold", icon=":material/help:", help="Values, times and missing samples.").markdown(
            _WHAT_IT_TAKES
        )
    with others.container(horizontal=True, gap="xsmall", vertical_alignment="center"):
        for name, (_, description, _) in _FILES.items():
            title = EXAMPLES[name.split()[0]].title + (", two channels" if " " in name else "")
            st.button(
                title,
                key=f"data-example-{name.replace(' ', '-')}",
                help=description,
                on_click=_open_example,
                args=(name,),
            )


def _linked_choices(text: str) -> dict[str, Any]:
    try:
        given = dict(json.loads(text))
        return {name: parsed(_LINKED[name], value, name) for name, value in given.items() if name in _LINKED}
    except (ValueError, TypeError, RecursionError) as error:
        raise InputError("The choices in this link could not be read, so you see the example as it comes.") from error


def _link_of(document: Document) -> dict[str, str]:
    """A record of the visitor's own stays out of the address, with all that is chosen for it."""
    if not document.example:
        return {"example": _OWN}
    choices = {name: value for name, value in document.choices.items() if name in _LINKED and value is not None}
    link = {"choices": json.dumps(choices, separators=(",", ":"))} if choices != _FILES[document.example][2] else {}
    return link | ({} if document.example == _FIRST else {"example": document.example})


def current() -> Document:
    """The open record. If the address has changed to another example or other choices, it is that."""
    document, linked = (
        session.current(),
        {name: text for name, text in state.flags().items() if name in ("example", "choices")},
    )
    if document is None or (document.example and linked != st.session_state.get("linked_data")):
        if linked.get("example") == _OWN and "linked_data" not in st.session_state:
            st.warning("Your own record was held in memory only, so it is gone. Open it again.")
        name = linked["example"] if linked.get("example") in _FILES else _FIRST
        session.show(
            document := _first_example().copy() if name == _FIRST and not solving.is_stopped() else _example(name)
        )
        if "choices" in linked:
            with refusals():
                document.choices = _linked_choices(linked["choices"]) | {"started": document.choices["started"]}
    st.session_state["linked_data"] = link = _link_of(document)
    for flag in ("example", "choices"):
        state.set_flag(flag, link.get(flag))
    address.write()
    return document


@cache
def _first_example() -> Document:
    """All visitors share its solve."""
    document = _example(_FIRST)
    work.analysis_of(document, document.series(), None)
    return document


def _open_upload() -> None:
    if (file := st.session_state["data-upload"]) is None:
        return
    privacy.drop_upload(file.file_id)
    session.show(Document(file.name, file.getvalue(), repr(file.name)))


def _open_pasted() -> None:
    text = st.session_state["data-paste"].removesuffix("\n") + "\n"
    expression = repr(text if len(text) <= _MOST_QUOTED else "pasted.txt")
    session.show(Document("pasted text", text.encode(errors="replace"), expression))


def _open_example(name: str) -> None:
    session.show(_example(name))


def _example(name: str) -> Document:
    file, description, choices = _FILES[name]
    credit = f"An example. {description} Source: {EXAMPLES[name.split()[0]].credit}"
    document = Document(file, (DATA / file).read_bytes(), f"DATA / {file!r}", dict(choices), name, credit)
    document.choose("started", work.job_of(document))
    return document
