"""The layout of a study. Scan runs it on the workbench's scenario, and two more pages open on a study of their own."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import streamlit as st

from wli.base.errors import InputError
from wli.experiments import axes
from wli.experiments.plan import Plan, Values
from wli.experiments.results import Results
from wli.figures import scans
from wli.figures.chart import Chart, Gesture
from wli.figures.methods import Style, styles_by_slot
from wli.scenario import scripts
from wli.scenario.presets import PRESETS, Preset, preset_of
from wli.scenario.scans import answers, bundled, plans, starts
from wli.ui import address, frame, live, old_links, solving, state
from wli.ui.board import dragging, grid
from wli.ui.controls import sidebar, toolbar
from wli.ui.scan import controls, details, files
from wli.ui.text import plain
from wli.ui.vocabulary import spoken

PAGES = {
    "Scan": ("what if? The whole curve at once", PRESETS | starts.PLANNING | starts.NOISE | starts.TRANSITION),
    "Noise": ("error and resolution", starts.NOISE),
    "Phase transition": ("how many tones can M samples carry?", starts.TRANSITION),
}
FOOT = 2.7
"""The height in rem that is kept in view under the charts, for the row of buttons."""
MOST_ABREAST = 4


@solving.watched()
def show(name: str = "Scan") -> None:
    title, presets = PAGES[name]
    apart = state.Workspace(f"{name.lower().replace(' ', '-')}-page", next(iter(presets.values())).scenario)
    toolbar.toolbar(frame.start(name, title, state.MAIN if name == "Scan" else apart), scripts.scan)
    if presets is starts.TRANSITION:
        old_links.adopt_cell()
    with st.sidebar:
        files.uploader()
    sidebar.show(presets := presets | files.opened()[1], is_study=True)
    controls.of_the_scan()
    controls.of_the_methods()
    dragging.follow(partial(_study, presets))


def _job(plan: Plan, preset: str | None) -> tuple[live.Live, str]:
    """The job, and why it cannot be run. A study that comes from a file shows that file until more is asked for."""
    job, (stored, _) = live.Live("scan", plan), files.opened()
    if job.is_new:
        for known in (bundled.results(plan), plan.from_file(stored)):
            job.results.update(known)
        job.collect()
    try:
        plans.require_affordable(plan, job.results)
    except InputError as error:
        if not job.done:
            raise
        return job, str(error)
    job.runs_unasked = not files.shows_the_file(plan, preset)
    job.feed()
    return job, ""


def _study(presets: Mapping[str, Preset]) -> None:
    """While a control is held, the study stays that of the stored scenario, and only the mark moves."""
    scenario = state.stored().scenario
    try:
        plan = plans.scan_plan(scenario)
    except InputError:
        live.drop("scan")
        raise
    # A file may hold the very study that a preset is.
    preset = preset_of(scenario, files.opened()[1]) or preset_of(scenario, presets)
    (job, refusal), styles = _job(plan, preset), styles_by_slot(scenario.methods, plan.names)
    placed, is_at_rest = plan.by_place(job.results), job.is_finished or bool(refusal)
    found = "  \n".join(
        f"**{style.name}:** {plain(answers.answer(plan, placed, slot))}" for slot, style in styles.items() if is_at_rest
    )
    story = (
        presets[preset].story if preset and preset not in PRESETS else refusal and f"Only a part is solved. {refusal}"
    )
    with st.container(key="scan-words"):
        for words in filter(None, (story, plans.cut_at_size(scenario), found if len(styles) <= MOST_ABREAST else "")):
            st.markdown(spoken(words))
        if not (is_at_rest or job.is_running):
            st.markdown(f"{job.done:,} of {plan.solves:,} solves are done.")
        job.progress()
    present = _charts(plan, placed, styles, job.is_running)
    _buttons(job, can_run=not refusal)
    for words in filter(None, (answers.under_the_bound(plan, placed), found if len(styles) > MOST_ABREAST else "")):
        st.markdown(spoken(words))
    if plan.trials > 1 and len(plan.names) == 2 and len(styles) > 1 and not answers.is_of_errors(plan):
        details.comparison(plan, placed, styles, partial(_pickable, plan))
    if plan.is_along_masks:
        details.schedule(plan, placed, is_at_rest)
    elif plan.trials > 1 and present:
        nearest = min(plan.levels, key=lambda point: [abs(a - b) for a, b in zip(point, present, strict=True)])
        details.marked_point(plan, placed, styles, nearest)
    live.poll("scan", job.is_running)


def _buttons(job: live.Live, can_run: bool) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        if len(job.plan.names) == 1:
            controls.measures()
        st.space("stretch")
        if state.workspace() == state.MAIN:
            link = address.whole()
            st.page_link(
                address.WORKBENCH, label="See the marked point", icon=":material/open_in_new:", query_params=link
            )
        if can_run and not job.is_finished:
            job.button("Run the rest", help="Solve what is missing.", key="scan-job")
        help, csv = (
            "A row for each solve. Share gives the study as a link, and as Python.",
            partial(plans.to_csv, job.plan, job.results),
        )
        st.download_button("CSV", csv, "scan.csv", "text/csv", help=help, icon=":material/download:", on_click="ignore")
        if job.plan.trials > 1 or job.plan.is_sweep:
            files.download(job.plan, job.results)


def _moved(names: tuple[str, ...], values: list[float]) -> dict[str, Any]:
    return plans.changes_at(state.scenario(), dict(zip(names, values, strict=True)))


def _pickable(plan: Plan, chart: Chart) -> Chart:
    """A click takes the nearest point of the study."""
    nouns = [axes.variables()[name].noun for name in plan.names]
    points = [
        (across, point[1] if point[1:] else None, point, ", ".join(map("{} {}".format, nouns, point)))
        for point, across in sorted(scans.positions(plan).items(), key=lambda entry: (entry[0][1:], entry[1]))
    ]
    chart.gesture = Gesture(
        "pick",
        "" if plan.names[1:] else "click to move the mark",
        partial(_moved, plan.names),
        {"points": points, "reach": 1e4},
    )
    return chart


def _charts(plan: Plan, placed: Results, styles: Mapping[str, Style], is_filling: bool) -> Values | None:
    """Returns where the mark stands."""
    shown = state.scenario()
    methods = [shown.second, *shown.methods.values()] if "second" in styles else []
    values = tuple(axes.present_value(name, shown.trial, methods) for name in plan.names)
    present = None if None in values else values
    if len(plan.names) == 1:
        charts = scans.curve_charts(plan, placed, styles, present, is_filling)
        across = len(charts) if len(charts) < MOST_ABREAST else -(-len(charts) // 2)
    else:
        charts, across = scans.map_charts(plan, placed, styles, present, is_filling), min(len(styles), MOST_ABREAST)
    names = [*charts, *["."] * (-len(charts) % across)]
    rows = [" ".join(names[first : first + across]) for first in range(0, len(names), across)]
    charts = {name: _pickable(plan, chart) for name, chart in charts.items()}
    grid.show(
        "scan",
        charts,
        rows,
        height=max(18 / len(rows) + 2, 15 * (len(plan.names) - 1)),
        narrowest=12 + 7 * (len(plan.names) - 1),
        fill=FOOT + 8 * plan.is_along_masks,
    )
    return present
