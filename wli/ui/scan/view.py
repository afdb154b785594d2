"""The layout of a study. Scan runs it on the workbench's scenario, and two more pages open on a study of their own."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import streamlit as st

from wli.base.errors import InputError
from wli.base.parameters import changed
from wli.experiments import axes
from wli.experiments.plan import Plan, Values
from wli.experiments.results import Results
from wli.figures import scans
from wli.figures.chart import Chart, Gesture
from wli.figures.methods import Style, styles_by_slot
from wli.scenario import scripts
from wli.scenario.presets import PRESETS, Preset
from wli.scenario.scans import answers, bundled, choices, plans, starts
from wli.ui import address, frame, live, old_links, solving, state
from wli.ui.board import dragging, grid
from wli.ui.controls import method, sidebar, toolbar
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
    is_arrival = "page" not in st.session_state
    heading = frame.start(name, title, state.MAIN if name == "Scan" else apart)
    if presets is starts.TRANSITION:
        old_links.adopt_transition(is_arrival)
    (file, studies), scenario = files.opened(), state.scenario()
    seed = choices.seed_use(scenario, file)
    toolbar.toolbar(heading, scripts.scan, seed.help if seed.draws_again else None)
    with st.sidebar:
        files.uploader()
    # A file may hold the very study that a preset is, so its studies come first.
    named = (studies | presets).items()
    preset = next((n for n, start in named if n not in PRESETS and choices.is_same_study(scenario, start.scenario)), "")
    presets, story = presets | studies, ""
    if preset:  # It stays chosen wherever the mark stands.
        presets[preset] = Preset(changed(scenario, {"scan.origin": None}), story := presets[preset].story)
    sidebar.show(presets, is_study=True, help=seed.help, disabled=not seed.is_free)
    controls.of_the_scan()
    controls.of_the_methods()
    dragging.follow(partial(_study, story, preset in studies))


def _job(plan: Plan, runs_unasked: bool) -> tuple[live.Live, str]:
    """The job, and why it cannot be run."""
    stored, job = files.opened()[0], live.Live("scan", plan, runs_unasked=runs_unasked)
    if job.is_new:
        for known in (bundled.results(plan), plan.from_file(stored)):
            job.results.update(known)
        job.collect()
    try:
        plans.require_affordable(plan, job.results)
    except InputError as error:
        if not job.done:
            raise InputError(f"{error}{' Undo takes the last change back.' * bool(state.history())}") from error
        job.runs_unasked = False
        return job, str(error)
    job.feed()
    return job, ""


def _study(story: str, is_from_file: bool) -> None:
    """While a control is held, the study stays that of the stored scenario, and only the mark moves."""
    scenario = state.stored().scenario
    try:
        plan = plans.scan_plan(scenario)
    except InputError:
        live.drop("scan")
        raise
    # A sweep that spent its draws across the transition is whole as it is, so its other points are not filled up.
    is_uneven = len(draws := choices.stored_draws(plan, files.opened()[0])) > 1
    (job, refusal), styles = _job(plan, not (is_from_file or is_uneven)), styles_by_slot(scenario.methods, plan.names)
    placed, is_at_rest = plan.by_place(job.results), job.is_finished or bool(refusal)
    reasons = {slot: error for slot in styles if (error := choices.refusal_of(scenario, scenario.methods[slot]))}
    found = "  \n".join(
        f"**{style.name}:** {plain(answers.answer(plan, placed, slot))}"
        for slot, style in styles.items()
        if is_at_rest and (slot not in reasons or any(placed.tally(slot, point).solved for point in plan.levels))
    )
    above, below = ("", found) if controls.is_crowded(scenario) else (found, "")
    if not story and is_uneven and len(placed.methods) == len(styles):
        story = f"These results were computed beforehand, with {min(draws)} to {max(draws)} draws at a point."
        below = f"{below}\n\n{refusal and f'The rest is not solved. {refusal}'}".strip()
    with st.container(key="scan-words"):
        caption = story or (refusal and f"Only a part is solved. {refusal}")
        for words in filter(None, (caption, plans.cut_at_size(scenario), above)):
            st.markdown(spoken(words))
        for slot, error in reasons.items():
            grid.words(f"no-{slot}", f"**{styles[slot].name}:** {method.refused(error).verdict}", is_error=True)
        if not (is_at_rest or job.is_running):
            st.markdown(f"{job.done:,} of {plan.solves:,} solves are done.")
        job.progress()
    present = _charts(plan, placed, styles, job.is_running)
    _buttons(job, can_run=not refusal)
    for words in filter(None, (answers.under_the_bound(plan, placed), choices.left_behind_in(scenario), below)):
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
    charts = (scans.map_charts if plan.names[1:] else scans.curve_charts)(plan, placed, styles, present, is_filling)
    across = len(charts) if len(charts) < MOST_ABREAST else min(-(-len(charts) // 2), MOST_ABREAST)
    names = [*charts, *["."] * (-len(charts) % across)]
    rows = [" ".join(names[first : first + across]) for first in range(0, len(names), across)]
    charts = {name: _pickable(plan, chart) for name, chart in charts.items()}
    grid.show(
        "scan",
        charts,
        rows,
        height=max(18 / len(rows) + 2, 14.5 * (len(plan.names) - 1)),
        narrowest=12 + 7 * (len(plan.names) - 1),
        fill=FOOT + 8 * plan.is_along_masks,
    )
    return present
