"""The "Test it" button, and what it shows."""

from functools import partial

import streamlit as st

from wli.figures import records as figures
from wli.report import summary
from wli.report.analysis import Analysis
from wli.report.holdout import Holdout
from wli.ui.board import grid
from wli.ui.frame import refusals
from wli.ui.text import plain
from wli.ui.your_data import work
from wli.ui.your_data.session import Document


def show(document: Document, analysis: Analysis, row: int | None) -> None:
    """`row` is the channel to draw."""
    job = work.job_of(document)
    tested, presses = document.choices.get("tested") or (job, 0)
    presses *= tested == job
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            "Test it again" if presses else "Test it",
            key="data-test",
            icon=":material/science:",
            help="Recover the record once more without some of its kept samples. Each press hides others.",
            on_click=lambda: document.choose("tested", (job, presses + 1)),
        )
        st.caption("Hides kept samples in gaps like the real ones, and holds the fill against them.")
    if not presses:
        return
    area, task = st.empty(), partial(Holdout.of, analysis, presses)
    with refusals():
        run = partial(work.watched, task, analysis.series, area, lambda: document.choose("tested", None))
        try:
            holdout = document.remembered("holdout", (job, presses), run)
        finally:
            area.empty()
        st.markdown(plain(summary.held_out(holdout)))
        drawn = holdout if row is None else holdout.channel(row)
        if drawn.hidden.ndim == 1 and drawn.hidden.any():
            grid.show("holdout", {"holdout": figures.holdout_chart(drawn)}, height=17)
