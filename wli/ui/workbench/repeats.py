"""The workbench's "Run 100 times": a scan with no axis."""

import itertools

import streamlit as st

from wli.base.errors import InputError
from wli.experiments.results import Results, rate_interval
from wli.figures.chart import Gesture
from wli.scenario.effects import in_points, left_behind
from wli.scenario.scans import plans
from wli.ui import live, state
from wli.ui.board import grid
from wli.ui.text import plain
from wli.ui.vocabulary import spoken
from wli.ui.workbench import figures
from wli.ui.workbench.figures import SLOTS


def _caution() -> str:
    scenario = state.scenario()
    found = dict.fromkeys(filter(None, (left_behind(scenario.trial, getattr(scenario, slot)) for slot in SLOTS)))
    return spoken(f" {' '.join(found)} The Scan page can hold either the mixture or the mask.") if found else ""


def button() -> live.Live | None:
    label = f"Run {plans.REPEATS} times"
    try:
        plan = plans.repeat_plan(state.scenario())
    except InputError as error:
        live.drop("repeats")
        st.button(label, icon=":material/play_arrow:", disabled=True, help=plain(str(error)))
        return None
    job = live.Live("repeats", plan)
    job.button(label, help=f"Both methods on the seeds 0 to {plan.trials - 1}, the same draws for each.{_caution()}")
    return job


def draws_of(job: live.Live | None) -> Results:
    """The draws that both methods have finished."""
    if job is None:
        return Results()
    placed = job.plan.by_place(job.results)
    count = next(n for n in itertools.count() if not all(n in placed.by_number(slot, ()) for slot in SLOTS))
    return job.results.renamed(job.plan.solves_at, count)


def summary(draws: Results) -> None:
    if not (count := len(draws.by_number("first", ()))):
        return
    parts = []
    for slot in SLOTS:
        tally = draws.tally(slot, ())
        low, high = rate_interval(tally.recovered, tally.solved)
        apart = f"; {tally.failed} more could not be solved or judged" if tally.failed else ""
        parts.append(f"the {slot} method succeeds in **{tally.recovered}** ({low:.0%} to {high:.0%}{apart})")
    gain = draws.difference("second", "first", [()])
    paired = f" Paired, the second gains **{in_points(gain)}**." if gain.pairs else ""
    st.info(
        f"Of {count} draws, {' and '.join(parts)}, with 95% intervals.{paired} Each draw is plotted below.{_caution()}"
    )


def predictors(draws: Results) -> None:
    """Each draw's error against what might have foretold it."""
    charts = {}
    for slot, predictor in itertools.product(SLOTS, plans.PREDICTORS):
        if drawn := figures.predictor_chart(slot, draws.by_number(slot, ()), predictor):
            chart, points = drawn
            chart.gesture = Gesture("pick", "", lambda seed: {"trial.seed": seed}, {"points": points})
            charts[f"{slot}-{predictor.rpartition('_')[2]}"] = chart
    if not charts:
        return
    st.header("Does leverage predict recovery?", anchor=False)
    st.markdown(
        "Each mark is a draw; click one to open it above. The paper's aim is a low sum of scores over the missing "
        "samples. The least-squares certificate also sees the signs of the signal. Both use the truth. A title gives "
        "the chance that a success lies left of a failure, with its standard error: 0.5 is a coin's."
    )
    grid.show("predictors", charts, height=17)
