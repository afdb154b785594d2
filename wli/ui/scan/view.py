"""The layout of the Scan page."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import streamlit as st

from wli.base.errors import InputError
from wli.experiments.results import Results
from wli.figures import scans
from wli.figures.chart import Chart, Gesture
from wli.figures.methods import Style, styles_by_slot
from wli.scenario.model import Scenario
from wli.scenario.scans import axes, bundled, plans
from wli.scenario.scans.answers import answer
from wli.scenario.scripts import scans as scripts
from wli.ui import address, frame, live, state
from wli.ui.board import dragging, grid
from wli.ui.controls import method, sidebar, toolbar
from wli.ui.scan import controls
from wli.ui.text import plain

FOOT = 2.7
"""The height in rem that is kept in view under the charts, for the row of buttons."""


def show() -> None:
    toolbar.toolbar(frame.start("Scan", "what if? The whole curve at once"), scripts.scan)
    sidebar.show()
    controls.of_the_scan()
    controls.of_the_methods()
    dragging.follow(partial(_scan, state.scenario()))


def _is_solvable(scenario: Scenario) -> bool:
    try:
        plans.require_sound_formulas(scenario)
    except InputError:
        return False
    return True


def _scan(stored: Scenario) -> None:
    """While a control is held, the scan stays that of the `stored` scenario, and only the mark moves."""
    if state.stored().scenario != stored:
        st.rerun()  # A control in this fragment has changed the scenario, and so the link.
    is_old = not _is_solvable(stored) and "last_good_scan" in st.session_state
    st.session_state["last_good_scan"] = scenario = st.session_state["last_good_scan"] if is_old else stored
    try:
        plan = plans.scan_plan(scenario)
    except InputError:
        live.drop("scan")
        raise
    results = live.kept_results(plan)
    results.update(bundled.results())
    job, styles = (
        live.Live("scan", plan, results, runs_unasked=True),
        styles_by_slot(plans.methods_of(scenario), plan.names),
    )
    job.feed()
    placed = plan.by_place(results)
    with st.container(key="scan-words"):
        if is_old:
            st.markdown(method.OLD)
        elif job.is_finished:
            words = (f"**{style.name}:** {plain(answer(plan, placed, slot))}" for slot, style in styles.items())
            st.markdown(("  \n" if len(styles) < 3 else " ").join(words))
        elif not job.is_running:
            st.markdown(f"Stopped after {job.done:,} of {plan.solves:,} solves.")
        job.progress()
    with st.container(key="old-scan" if is_old else "scan-charts"):
        _charts(plan, placed, styles)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        if len(plan.names) == 1:
            controls.measures()
        st.space("stretch")
        st.page_link(
            address.WORKBENCH,
            label="See the marked point",
            icon=":material/open_in_new:",
            query_params=address.to_carry(),
        )
        if not job.is_finished:
            job.button("Go on", help="Solve what is missing.", key="scan-job")
        help = "A row for each solve. Share gives the scan as a link, and as Python."
        csv = partial(plan.to_csv, results)
        st.download_button("CSV", csv, "scan.csv", "text/csv", help=help, icon=":material/download:", on_click="ignore")
    live.poll("scan", job.is_running)


def _moved(names: tuple[str, ...], values: list[float]) -> dict[str, Any]:
    return plans.changes_at(state.scenario(), dict(zip(names, values, strict=True)))


def _pickable(chart: Chart, plan: plans.ScanPlan) -> None:
    """A click takes the nearest point of the scan."""
    places = sorted({values for _, values in plan.solves_at}, key=lambda values: values[::-1])
    labels = [axes.CONTROLS[name].noun for name in plan.names]
    points = [
        (own[0], own[1] if own[1:] else None, own, ", ".join(map("{} {:g}".format, labels, own))) for own in places
    ]
    chart.gesture = Gesture(
        "pick", "click to move the workbench", partial(_moved, plan.names), {"points": points, "reach": 1e4}
    )


def _charts(plan: plans.ScanPlan, placed: Results, styles: Mapping[str, Style]) -> None:
    shown = state.scenario()
    methods = [getattr(shown, slot) for slot in plans.SLOTS if slot in styles]
    present = [axes.present_value(name, shown.trial, methods) for name in plan.names]
    if len(plan.names) == 1:
        charts = scans.curve_charts(plan, placed, styles, present[0])
    else:
        known = tuple(value for value in present if value is not None)
        charts = scans.map_charts(plan, placed, styles, known if len(known) == 2 else None)
    for chart in charts.values():
        _pickable(chart, plan)
    names, rows = list(charts), []
    for row in [names] if len(names) < 4 or len(plan.names) == 2 else [names[:2], names[2:]]:
        rows.append(" ".join(name for name in row for _ in range(12 // len(row))))
    grid.show("scan", charts, rows, height=18 / len(rows) + 2, narrowest=12, fill=FOOT)
