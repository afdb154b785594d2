"""The workbench's "Run 100 times"."""

import itertools

import streamlit as st

from wli.experiments.results import rate_interval
from wli.figures.chart import Gesture
from wli.scenario import repeats
from wli.ui import state
from wli.ui.board import grid
from wli.ui.live import Live
from wli.ui.workbench import figures

JUDGED = {"recovered", "missed"}


def _draw_and_grades() -> tuple[repeats.Draw, dict[int, list[repeats.Mark]]]:
    """The tally belongs to the settings, whichever seed is on screen."""
    scenario = state.scenario()
    draw = repeats.with_seed(repeats.Draw(scenario.data, scenario.first, scenario.second), 0)
    if st.session_state.get("repeats", (None,))[0] != draw:
        st.session_state["repeats"] = draw, {}
    return st.session_state["repeats"]


def button() -> Live:
    draw, grades = _draw_and_grades()

    def record(graded: tuple[int, list[repeats.Mark]]) -> int:
        grades[graded[0]] = graded[1]
        return 1

    def remaining() -> list[repeats.Draw]:
        return [repeats.with_seed(draw, seed) for seed in range(repeats.DRAWS) if seed not in grades]

    total = repeats.DRAWS if repeats.is_worth_repeating(repeats.with_seed(draw, state.scenario().data.seed)) else 0
    job = Live("repeats", draw, repeats.grade, remaining, record, len(grades), total)
    help = (
        "Both methods on the seeds 0 to 99, the same draws for each."
        if total
        else "This needs sound settings, something random, and something hidden."
    )
    job.button(f"Run {repeats.DRAWS} times", help=help)
    return job


def summary() -> None:
    grades = list(_draw_and_grades()[1].values())
    if not grades:
        return
    parts = []
    for name, own in zip(("first", "second"), zip(*grades, strict=True), strict=True):
        successes, judged = (sum(mark.grade in counted for mark in own) for counted in ({"recovered"}, JUDGED))
        low, high = rate_interval(successes, judged)
        apart = f"; {len(own) - judged} more could not be solved or judged" if judged < len(own) else ""
        parts.append(f"the {name} method succeeds in **{successes}** ({low:.0%} to {high:.0%}{apart})")
    gain = repeats.second_less_first(grades)
    paired = f" Paired, the second gains **{gain.estimate:+.0%}** ({gain.low:+.0%} to {gain.high:+.0%})." * bool(
        gain.pairs
    )
    st.info(f"Of {len(grades)} draws, {' and '.join(parts)}.{paired} Intervals are 95%. Each draw is plotted below.")


def forecasts() -> None:
    """Each draw's error against what might have foretold it."""
    grades = _draw_and_grades()[1]
    marks = {slot: {seed: own[place] for seed, own in grades.items()} for place, slot in enumerate(("first", "second"))}
    charts = {}
    for (slot, own), forecast in itertools.product(marks.items(), repeats.FORECASTS):
        if drawn := figures.forecast_chart(slot, own, forecast):
            chart, points = drawn
            chart.gesture = Gesture("pick", "", lambda seed: {"data.seed": seed}, {"points": points})
            charts[f"{slot}-{forecast.replace('_', '-')}"] = chart
    if not charts:
        return
    st.header("Does leverage predict recovery?", anchor=False)
    st.markdown(
        "Each mark is a draw; click one to open it above. The paper's aim is a low sum of scores over the missing "
        "samples. The least-squares certificate also sees the signs of the signal. Both use the truth. A title gives "
        "the chance that a success lies left of a failure, with its standard error: 0.5 is a coin's."
    )
    grid.show("forecasts", charts, height=17)
