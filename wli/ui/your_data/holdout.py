"""The "Test it" button, the ranking that it gives, and the choice of a fill from that."""

from contextlib import suppress
from functools import partial

import streamlit as st

from wli.base.errors import InputError
from wli.comparison import RECOVER
from wli.figures import records as figures
from wli.report import summary
from wli.report.analysis import Analysis
from wli.report.holdout import Holdout, label_of, refilled
from wli.ui.board import grid
from wli.ui.text import plain, refusals
from wli.ui.your_data import work
from wli.ui.your_data.session import Document


def _tested(document: Document, analysis: Analysis) -> Holdout:
    run = partial(work.within_limits, partial(Holdout.of, analysis, document.choices["tests"] - 1), analysis.series)
    return document.remembered("holdout", (work.job_of(document), document.choices["tests"]), run)


def best_design(document: Document, analysis: Analysis | None) -> str | None:
    """The best weights of the test on screen, if there is one."""
    with suppress(InputError):
        return _tested(document, analysis).best_design if analysis and document.choices.get("tests") else None
    return None


def with_chosen_fill(document: Document, analysis: Analysis) -> Analysis:
    if not document.choices.get("tests") or (method := document.choices.get("fill") or RECOVER) == RECOVER:
        return analysis
    with refusals():
        if tested := _tested(document, analysis).ranking.get(method):
            run = partial(work.within_limits, partial(refilled, analysis, tested), analysis.series)
            return document.remembered("fill", (work.job_of(document), method, tested.error), run)
    return analysis


def show(document: Document, analysis: Analysis, row: int | None) -> None:
    """`row` is the channel to draw."""
    presses = document.choices.get("tests", 0)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            "Test it again" if presses else "Test it",
            key="data-test",
            icon=":material/science:",
            help="Fill the record in every way, without some of its kept samples. Each press hides others.",
            on_click=lambda: document.choose("tests", presses + 1),
        )
        st.caption("Hides kept samples in gaps like the real ones, and ranks the ways to fill them.")
    if not presses:
        return
    with refusals():
        holdout = _tested(document, analysis)
        st.markdown(plain(summary.held_out(holdout)))
        ranking, chart = st.columns([2, 3], gap="medium")
        with ranking.container(gap=None):
            _ranking(document, holdout, analysis.filled_by)
        drawn = holdout if row is None else holdout.channel(row)
        if drawn.hidden.ndim == 1 and drawn.hidden.any():
            with chart:
                grid.show("holdout", {"holdout": figures.holdout_chart(drawn, analysis.filled_by)}, height=20)


def _ranking(document: Document, holdout: Holdout, in_use: str) -> None:
    for method, tested in holdout.ranking.items():
        with st.container(horizontal=True, vertical_alignment="center", gap="small"):
            st.markdown(f"**{label_of(method)}**" if method == in_use else label_of(method), width="stretch")
            st.markdown(summary.score(tested.error), help=plain(tested.failure) or None, width="content")
            st.button(
                "In use" if method == in_use else "Use this",
                key=f"data-fill-{method.replace(' ', '-')}",
                help="Put this fill in the chart above and in the downloads.",
                on_click=partial(document.choose, "fill", method),
                type="tertiary",
                icon=":material/check:" if method == in_use else ":material/arrow_upward:",
                disabled=method == in_use or bool(tested.failure),
                width=90,
            )
