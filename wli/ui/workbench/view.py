"""The layout of the workbench."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from wli.figures.names import LIFTING_NAMES
from wli.io.units import frequency_unit
from wli.recovery import Recovery
from wli.scenario import views
from wli.scenario.experiment import Experiment
from wli.scenario.grading import mismatch, percent
from wli.scenario.outcome import Outcome
from wli.scenario.presets import PRESETS, preset_of
from wli.scenario.scripts import pages as scripts
from wli.ui import frame, live, state
from wli.ui.board import dragging, grid
from wli.ui.controls import method, sidebar, toolbar
from wli.ui.text import plain
from wli.ui.workbench import figures, pin, repeats, trends
from wli.weights.factored import is_small

SLOTS = ("first", "second")
LINE_HEIGHT = 1.6
"""The height in rem that is kept in view under the charts, for each line of notes."""


def show() -> None:
    heading = frame.start("Workbench", "two methods, the same samples")
    with heading:
        hundred = repeats.button()
        pin.button()
    toolbar.toolbar(heading, scripts.workbench)
    size, sentence, draws = sidebar.show().samples.size, dragging.area("sentence"), repeats.draws_of(hundred)
    with st.container(key="of-stored-settings"):
        repeats.summary(draws)
        live.watch(*filter(None, [hundred]))
    # The controls have a row of their own, so that the charts stay level whatever each method needs.
    for slot, column in zip(SLOTS, st.columns(2, gap="small"), strict=True):
        with column:
            method.controls(slot, size, label=f"{slot.capitalize()} method")
    dragging.follow(lambda: _compare(sentence))
    trends.follow(state.scenario())
    repeats.predictors(draws)


def _compare(sentence: Any) -> None:
    experiment = state.experiment()
    with dragging.working():
        solved = {slot: method.solved(slot, experiment) for slot in SLOTS}
    outcomes = {slot: own.outcome for slot, own in solved.items() if own.outcome}
    charts = figures.charts(experiment, outcomes)
    for slot, own in solved.items():
        if own.old is not None:
            with state.holding(own.old[0]):
                charts |= figures.charts(state.experiment(), {slot: own.old[1]})
    notes = {slot: _notes(slot, experiment, outcomes.get(slot)) for slot in SLOTS}
    sentence.markdown(_story(experiment))
    puzzle = _why_not_the_scores(experiment, outcomes)
    fill = 1.8 + LINE_HEIGHT * (bool(puzzle) + 2 * any(notes.values()))
    for slot, column in zip(SLOTS, st.container(key="level").columns(2, gap="small"), strict=True):
        with column:
            solved[slot]._replace(verdict=solved[slot].verdict + pin.words(slot)).announce(st)
            if slot in charts:
                pin.add_to(slot, charts[slot])
                for name in ("scores", "singular") if st.session_state.get("lecture") else ():
                    charts[slot][name].hide_axis_title("xaxis")
                with solved[slot].charted(slot):
                    grid.show(slot, charts[slot], figures.ROWS, height=6.5, narrowest=10, fill=fill, legend=False)
    grid.shared_legend("legend", (chart for own in charts.values() for chart in own.values()))
    if puzzle:
        st.caption(puzzle)
    if any(notes.values()):
        for (slot, words), column in zip(notes.items(), st.columns(2, gap="small"), strict=True):
            column.caption(f"**{slot.capitalize()} method.** " + "  \n".join(words) if words else "")


def _why_not_the_scores(experiment: Experiment, outcomes: Mapping[str, Outcome]) -> str:
    """Adaptive weights can turn failure into success while the two charts of scores look the same."""
    first, second = (method.method_at(slot) for slot in SLOTS)
    is_that_pair = (first.design, second.design, first.lifting) == ("uniform", "adaptive", second.lifting)
    if not is_that_pair or len(outcomes) < 2 or not is_small(outcomes["first"].lifting):
        return ""
    sums = " and ".join(f"{views.missing_scores(experiment, outcome):.1f}" for outcome in outcomes.values())
    return (
        f"The holes' scores sum to {sums}. Adaptive weights do not work by scores: they make the tones that they "
        "find cheap."
    )


def _notes(slot: str, experiment: Experiment, outcome: Outcome | None) -> list[str]:
    notes = [f":material/warning: {note}"] if (note := mismatch(method.method_at(slot), experiment)) else []
    if outcome and (found := _known_lines(experiment, outcome)):
        notes.append(found)
    return notes + (_choices(outcome.recovery) if outcome and outcome.recovery else [])


def _story(experiment: Experiment) -> str:
    if name := preset_of(state.scenario()):
        return PRESETS[name].story
    mixture, observed = experiment.source.mixture, experiment.observed
    what = "A measured record is" if mixture is None else f"A mixture with K = {mixture.amplitude.size} is"
    return f"{what} seen at {observed.sum()} of {observed.size} samples, and two methods fill in the rest."


def _known_lines(experiment: Experiment, outcome: Outcome) -> str:
    """The strongest recovered lines, then the published ones, as periods where those are the custom."""
    source = experiment.source
    if outcome.lines is None or not source.known_lines:
        return ""

    def spelled(frequency: float) -> str:
        if source.time_unit == "day":
            return f"{1 / frequency:.1f} days"
        return f"{frequency:.4g} {frequency_unit(source.time_unit)}"

    strongest = zip(*views.strongest_lines(outcome.lines, source), strict=True)
    found = ", ".join(f"**{spelled(frequency)}** ({amplitude:.2g})" for frequency, amplitude in strongest)
    published = ", ".join(f"{name} {spelled(frequency)}" for name, frequency in source.known_lines)
    return f"Strongest lines (amplitude): {found or 'none'}. Published: {published}."


def _choices(found: Recovery) -> list[str]:
    check = "none" if found.validation_error is None else percent(found.validation_error)
    lines = [
        f"It chose order {found.order}, noise {found.noise:.2g}, the {LIFTING_NAMES[found.lifting]} lifting and the "
        f"{found.path} path. Validation error: {check}. It calls the result "
        f"**{'' if found.reliable else 'not '}reliable**."
    ]
    return lines + [f":material/warning: {plain(warning)}" for warning in found.warnings]
