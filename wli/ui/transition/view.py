"""The layout of the Phase transition page."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import streamlit as st

from wli.experiments.methods import METHODS, PAPER_NAMES
from wli.experiments.results import Results, rate_interval
from wli.experiments.transition import BUNDLED
from wli.experiments.trials import Cell
from wli.figures import transition as figures
from wli.figures.chart import Chart, Gesture
from wli.figures.methods import method_name
from wli.scenario import trials
from wli.scenario.grading import percent
from wli.scenario.model import MAX_COMPONENTS, MAX_SIZE, Method, Scenario
from wli.ui import address, frame, live, state
from wli.ui.board import dragging, grid
from wli.ui.controls import binding
from wli.ui.text import OUR_WEIGHTS
from wli.ui.transition import sources
from wli.ui.transition.sources import KEPT


def show() -> None:
    frame.start("Phase transition", "how many tones can M samples carry?")
    source, results, job = sources.chosen()
    st.markdown(
        "Each cell draws random tones and a random mask many times, the same draws for every method, and counts the "
        f"errors of at most 0.1%. {OUR_WEIGHTS} The green line is where half succeed. "
        "Click a cell to look inside it, at the foot of the page."
    )
    live.watch(*filter(None, [job]))
    if methods := _in_paper_order(results.methods):
        cells = sorted({cell for method in methods for cell in results.cells(method)}, key=lambda cell: cell[:3])
        results = results.only(methods, cells)
        gains = sources.bundled_label(source) if source in BUNDLED else ""
        st.caption(f"{sources.described(cells[0])}. {gains}")
        dragging.follow(lambda: _maps(results, methods, cells))
        left, right = st.columns(2, gap="medium")
        with left:
            grid.show("contours", {"contours": figures.contours(results, methods, cells)}, height=26)
        with right:
            _comparison(results, cells)
        st.header("Inside a cell", anchor=False)
        _cell_details(results, cells)
        help = "One row for each method and cell."
        st.download_button("Download as CSV", results.to_csv, "sweep.csv", "text/csv", on_click="ignore", help=help)
    elif not (job and job.is_running):
        st.info("Nothing to draw yet: run a sweep or open a file in the sidebar.")


def _nearest(cells: list[Cell], kept: float, count: float) -> Cell:
    return min(cells, key=lambda cell: (abs(cell.kept - kept), abs(cell.tones - count)))


def _chosen_cell(cells: list[Cell]) -> Cell:
    return _nearest(cells, state.knob("cell-m", 0, 10**6, 30), state.knob("cell-k", 0, 10**6, 8))


def _choosing(cell: Cell) -> dict[str, Any]:
    return {f"{state.KNOB}cell-m": cell.kept, f"{state.KNOB}cell-k": cell.tones}


def _picked(cells: list[Cell], place: Sequence[float]) -> dict[str, Any]:
    return _choosing(_nearest(cells, *place))


def _pickable(chart: Chart, cells: list[Cell]) -> Chart:
    chart.gesture = Gesture("pick", "", partial(_picked, cells), {})
    return chart


def _maps(results: Results, methods: list[str], cells: list[Cell]) -> None:
    chosen, across = _chosen_cell(cells), 4 if len(methods) > 4 else min(2, len(methods))
    charts = {
        f"map-{method.replace('+', '-')}": _pickable(figures.success_map(results, method, cells, chosen), cells)
        for method in methods
    }
    names = [*charts, *"." * (-len(charts) % across)]
    rows = [" ".join(names[first : first + across]) for first in range(0, len(names), across)]
    grid.show("maps", charts, rows, height=16, fill=0)


def _comparison(results: Results, cells: list[Cell]) -> None:
    methods, name = results.methods, method_name
    with st.container(horizontal=True):
        first = methods.index("mask") if "mask" in methods else len(methods) - 1
        second = methods.index("uniform") if "uniform" in methods else 0
        method = st.selectbox(
            "Paired difference of",
            methods,
            first,
            name,
            help="Both methods saw the same draws.",
            key=f"gain:{methods}",
            **KEPT,
        )
        baseline = st.selectbox(
            "Against", methods, second, name, help="Its success rate is taken off.", key=f"baseline:{methods}", **KEPT
        )
    chart = _pickable(figures.difference_map(results, method, baseline, cells), cells)
    grid.show("difference", {"difference": chart}, height=22)
    if (gain := results.difference(method, baseline, cells)).pairs:
        st.caption(
            f"Over all {gain.pairs:,} pairs: {gain.estimate:+.1%} (95% interval {gain.low:+.1%} to {gain.high:+.1%}). "
            "Point at a cell for its own interval."
        )


def _cell_details(results: Results, cells: list[Cell]) -> None:
    cell = _chosen_cell(cells)
    left, right = st.columns(2, gap="medium")
    with right:
        rows = []
        for method in (method for method in results.methods if results.numbers(method, cell)):
            tally = results.tally(method, cell)
            interval = "{:.0%} to {:.0%}".format(*rate_interval(tally.recovered, tally.solved))
            columns = ("Method", "Recovered", "Not recovered", "Failed solves", "95% interval")
            rows.append(dict(zip(columns, (method_name(method), *tally, interval), strict=True)))
        st.dataframe(rows, hide_index=True)
    with left:
        binding.bound(
            st.selectbox,
            "cell",
            cell,
            _choosing,
            "Cell",
            options=cells,
            format_func=lambda cell: f"M = {cell.kept}, K = {cell.tones}",
            help="Or click a cell on any map.",
        )
        offered = [
            method for method in results.methods if method not in ("atomic", "fft") and results.numbers(method, cell)
        ]
        if not offered or not 8 <= cell.size <= MAX_SIZE or cell.tones > MAX_COMPONENTS:
            st.caption("The workbench does not take this cell's size or methods.")
            return
        method = st.selectbox(
            "Method to open", offered, min(1, len(offered) - 1), method_name, help="It opens beside uniform weights."
        )
        marks = results.by_number(method, cell)

        def described(number: int) -> str:
            error, success = marks[number][:2]
            verdict = "recovered" if success else "not recovered"
            return f"{number}: {verdict}, error {percent(error)}" if error >= 0 else f"{number}: failed solve"

        number = st.selectbox("Trial", sorted(marks), format_func=described, help="One draw of mixture and mask.")
        if st.button("Open in the workbench", icon=":material/open_in_new:", help="The very same draw."):
            trial, second = trials.trial_of(cell, results.seed, number), trials.method_of(method)
            address.open_scenario(Scenario(trial, Method("uniform"), second, state.scenario().planar))


def _in_paper_order(methods: list[str]) -> list[str]:
    return sorted(methods, key=lambda method: (method not in PAPER_NAMES, METHODS.index(method)))
