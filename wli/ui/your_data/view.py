"""The layout of Your data: open a record, check how it was read, see it filled, and take the results away."""

import operator

import streamlit as st

from wli.base.errors import InputError
from wli.ui import frame, solving
from wli.ui.board import dragging, grid
from wli.ui.your_data import controls, holdout, opening, results, understanding, work


@solving.watched()
def show() -> None:
    frame.start("Your data", "fill the holes, and find the lines")
    document = opening.current()
    if document.example:
        opening.ways_in()

    top = st.container()
    table = whole = series = analysis = trouble = None
    try:
        with st.spinner("Reading…"):
            table = document.table()
            whole = document.whole()
            series = document.series()
        work.require_workable(series)
    except InputError as error:
        trouble = error
    grid.now_of(series, operator.is_)
    controls.sidebar(document, table, whole, str(trouble or ""))

    with top:
        understanding.heading(document, table)
        if series is not None:
            understanding.facts(series)
        if trouble is not None:
            understanding.refusal(document, trouble, table)
        if series is None:
            understanding.first_rows(document, table)

    # Emptied before the work starts, so that an old result never stays under new settings.
    status, outcome = st.empty(), st.empty()
    if series is not None and trouble is None:
        try:
            analysis = work.analysis_of(document, series, status)
        except InputError as error:
            with status:
                understanding.refusal(document, error, table)
    if series is not None:
        with outcome.container():
            if analysis is not None:
                status.empty()
                results.show(document, analysis)
            else:
                results.record(series)
            results.onward(series, holdout.best_design(document, analysis))
    dragging.answer()
