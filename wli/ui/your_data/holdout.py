"""The "Test it" button, and what it shows."""

from functools import partial

import streamlit as st

from wli.figures import records as figures
from wli.report import summary
from wli.report.analysis import Analysis
from wli.report.holdout import Holdout
from wli.ui.board import grid
from wli.ui.text import plain, refusals
from wli.ui.your_data import work
from wli.ui.your_data.session import Document


def show(document: Document, analysis: Analysis, row: int | None) -> None:
    """`row` is the channel to draw."""
    presses = document.choices.get("tests", 0)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            "Test it again" if presses else "Test it",
            key="data-test",
            icon=":material/science:",
            help="Recover the record once more without some of its kept samples. Each press hides others.",
            on_click=lambda: document.choose("tests", presses + 1),
        )
        st.caption("Hides kept samples in gaps like the real ones, and holds the fill against them.")
    if not presses:
        return
    with refusals():
        run = partial(work.within_limits, partial(Holdout.of, analysis, presses), analysis.series)
        holdout = document.remembered("holdout", (work.job_of(document), presses), run)
        st.markdown(plain(summary.held_out(holdout)))
        drawn = holdout if row is None else holdout.channel(row)
        if drawn.hidden.ndim == 1 and drawn.hidden.any():
            grid.show("holdout", {"holdout": figures.holdout_chart(drawn)}, height=17)
