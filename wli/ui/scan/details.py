"""Under a study of many draws: what one method gains over another, and the draws at the marked point."""

from collections.abc import Callable, Mapping

import streamlit as st

from wli.base.parameters import changed
from wli.experiments.axes import variables
from wli.experiments.plan import Plan, Values
from wli.experiments.results import Results, rate_interval
from wli.figures import scans
from wli.figures.chart import Chart
from wli.figures.methods import Style
from wli.scenario.model import SLOTS
from wli.scenario.presets import OPENING
from wli.scenario.scans import schedules
from wli.trials.grading import error_in_words, success_in_words
from wli.trials.masks import MASKS
from wli.trials.method import Method
from wli.ui import address, state
from wli.ui.board import grid
from wli.ui.controls import binding


def comparison(plan: Plan, placed: Results, styles: Mapping[str, Style], pickable: Callable[[Chart], Chart]) -> None:
    slots, names = list(styles), [style.name for style in styles.values()]
    st.header("One method against another", anchor=False)
    with st.container(horizontal=True):
        # The paper's methods come in pairs of liftings, so its first weighted one is the third.
        gainer = binding.view_choice(
            st.selectbox, "gain-of", "Paired difference of", names, 2, help="Both saw the same draws."
        )
        baseline = binding.view_choice(
            st.selectbox, "gain-over", "Against", names, 0, help="Its success rate is taken off."
        )
    charts = {"difference": pickable(scans.difference_map(plan, placed, styles, slots[gainer], slots[baseline]))}
    if scans.is_phase_diagram(plan):
        charts["contours"] = scans.contours(plan, placed, styles)
    grid.show("difference", charts, height=24)
    if (gain := placed.difference(slots[gainer], slots[baseline], plan.draws_keys)).pairs:
        st.caption(
            f"Over all {gain.pairs:,} pairs: {gain.estimate:+.1%} (95% interval {gain.low:+.1%} to {gain.high:+.1%}). "
            "That interval is over the draws, and counts one that several cells share once. Point at a cell for its "
            "own interval."
        )


def marked_point(plan: Plan, placed: Results, styles: Mapping[str, Style], point: Values) -> None:
    solved = {slot: plan.solves_at[slot, point] for slot in styles if placed.tally(slot, point).trials}
    if not (solved := {slot: pair for slot, pair in solved.items() if not pair[0].is_bound}):
        return
    where = ", ".join(f"{variables()[name].noun} = {value:g}" for name, value in zip(plan.names, point, strict=True))
    st.header(f"The draws at {where}", anchor=False)
    columns, rows = ("Method", "Successes", "Misses", "Failed solves", "95% interval"), []
    for slot in solved:
        tally = placed.tally(slot, point)
        interval = "{:.0%} to {:.0%}".format(*rate_interval(tally.recovered, tally.solved))
        rows.append(dict(zip(columns, (styles[slot].name, *tally, interval), strict=True)))
    st.table(rows)
    st.caption(f"A success is {success_in_words(plan.first_cell.criterion, plan.first_cell.trial.signal.is_measured)}.")
    if not (offered := [slot for slot, (method, _) in solved.items() if not method.in_studies_only]):
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        names, help = [styles[slot].name for slot in offered], "It opens beside another of the methods."
        slot = offered[binding.view_choice(st.selectbox, "open-method", "Method to open", names, 1, help=help)]
        results = sorted(placed.by_number(slot, point).items())
        words = [
            f"{number}: {'success' if success else 'miss'}, error {error_in_words(error, plan.first_cell.criterion)}"
            if error >= 0
            else f"{number}: failed solve"
            for number, (error, success, *_) in results
        ]
        number, _ = results[binding.view_choice(st.selectbox, "open-draw", "Draw", words, 0, help="One trial.")]
        if st.button("Open in the workbench", icon=":material/open_in_new:", help="The very same draw."):
            # The workbench's methods are also the first two of its scan, so those stay where they can.
            methods = {name: solved[name][0] if name in offered else Method() for name in ("first", "second")}
            if slot not in methods:  # It changes places with the second, so that this scan loses neither.
                displaced = {SLOTS[slot]: methods["second"]} if state.workspace() == state.MAIN else {}
                methods |= {"second": solved[slot][0]} | displaced
            draw = {"trial": solved[slot][1].trial_of(number), "scan.origin": None, "pinned": None}
            address.open_scenario(changed(state.scenarios().get(state.MAIN.name, OPENING), methods | draw))


def schedule(plan: Plan, placed: Results, is_at_rest: bool) -> None:
    """Any mask's schedule, at first the best of the second method, which is the only one if there is one."""
    if not (is_at_rest and (ranked := schedules.ranked(plan, placed, "second"))):
        return
    kinds = [kind for (kind,) in plan.levels]
    drawn, choice = st.columns([3, 1], vertical_alignment="center")
    with choice:
        names, help = [MASKS[kind].label for kind in kinds], "The mask whose schedule is drawn and downloaded."
        kind = kinds[binding.view_choice(st.selectbox, "schedule", "Shown", names, kinds.index(ranked[0]), help=help)]
        observed = schedules.mask_at(plan, "second", kind)
        help, text = (
            "Its positions from 0, one to a line. It is the first draw of that mask.",
            schedules.as_text(observed),
        )
        st.download_button("Schedule", text, "schedule.txt", help=help, icon=":material/download:", on_click="ignore")
    with drawn:
        chart = scans.schedule_chart(kind, observed, layout := plan.first_cell.trial.signal.kind)
        grid.show("schedule", {"schedule": chart}, height=16 if layout.is_picture else 6.5, legend=False)
