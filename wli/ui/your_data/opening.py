"""The three ways in: a file, pasted text, or a bundled example."""

from functools import cache
from typing import Any

import streamlit as st

from wli.io import limits
from wli.io.examples import DATA, EXAMPLES
from wli.report.analysis import Analysis
from wli.ui import privacy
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
        {"values": "x_arcsec", "imaginary": "y_arcsec", "conjugate": True, "stop": 730, "gaps": ["330:403"]},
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
        help="A text table, a workbook, or a .npy, .mat, WAV or FLAC file. The content tells the format, not the name.",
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


def first_example() -> Document:
    """What the page opens on."""
    session.show(document := _solved_example().copy())
    return document


@cache
def _solved_example() -> Document:
    document = _example("co2")
    document.remembered("analysis", work.job_of(document), lambda: Analysis.of(document.series(), {}))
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
    document = Document(file, (DATA / file).read_bytes(), f"DATA / {file!r}", dict(choices), credit)
    document.choose("started", work.job_of(document))
    return document
