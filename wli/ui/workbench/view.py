"""The layout of the workbench."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from wli.base.parameters import essential
from wli.figures.names import method_words
from wli.io.units import frequency_unit
from wli.lifting import STRUCTURES
from wli.recovery import Recovery
from wli.scenario.presets import PRESETS, preset_of
from wli.scenario.scripts import pages as scripts
from wli.trials import views
from wli.trials.experiment import Experiment
from wli.trials.grading import percent
from wli.trials.method import Method
from wli.trials.outcome import Outcome
from wli.ui import frame, live, solving, state
from wli.ui.board import dragging, grid
from wli.ui.controls import method, sidebar, toolbar
from wli.ui.text import plain
from wli.ui.workbench import figures, pin, repeats, trends
from wli.weights.factored import is_small

SLOTS = ("first", "second")
LINE_HEIGHT = 1.6
"""The height in rem that is kept in view under the charts, for each line of notes."""


@solving.watched()
def show() -> None:
    heading = frame.start("Workbench", "two methods, the same samples")
    with heading:
        hundred = repeats.button()
        pin.button()
    toolbar.toolbar(heading, scripts.workbench)
    sidebar.show()
    sentence, draws = dragging.area("sentence"), repeats.draws_of(hundred)
    with st.container(key="of-stored-settings"):
        repeats.summary(draws)
        live.watch(*filter(None, [hundred]))
    # The controls have a row of their own, so that the charts stay level whatever each method needs.
    for slot, column in zip(SLOTS, st.columns(2, gap="small"), strict=True):
        with column:
            method.controls(slot, f"{slot.capitalize()} method", lambda chosen: not chosen.in_studies_only)
    dragging.follow(lambda: _compare(sentence))
    trends.follow(state.scenario())
    repeats.predictors(draws)


def _compare(sentence: Any) -> None:
    experiment = state.experiment()
    solved = {slot: method.solved(slot) for slot in SLOTS}
    solving.drawing()
    outcomes = {slot: outcome for slot, (outcome, *_) in solved.items() if outcome}
    charts = {
        slot: figures.with_gestures(drawn, experiment) for slot, drawn in figures.charts(experiment, outcomes).items()
    }
    badges = {slot: pin.add_to(slot, charts.get(slot, {})) for slot in SLOTS}
    notes = {slot: _notes(slot, experiment, outcomes.get(slot)) for slot in SLOTS}
    sentence.markdown(_story(experiment))
    puzzle = _why_not_the_scores(experiment, outcomes)
    fill = 1.8 + LINE_HEIGHT * (bool(puzzle) + 2 * any(notes.values()))
    for slot, column in zip(SLOTS, st.container(key="level").columns(2, gap="small"), strict=True):
        with column:
            solved[slot].announce(st, badges[slot])
            if slot in charts:
                for name in ("scores", "singular") if "lecture" in state.flags() else ():
                    charts[slot][name].hide_axis_title("xaxis")
                with grid.about(method_words(method.method_at(slot))):
                    grid.show(slot, charts[slot], figures.ROWS, height=6.5, narrowest=10, fill=fill, legend=False)
    grid.shared_legend("legend", (chart for drawn in charts.values() for chart in drawn.values()))
    if puzzle:
        st.caption(puzzle)
    if any(notes.values()):
        for (slot, words), column in zip(notes.items(), st.columns(2, gap="small"), strict=True):
            column.caption(f"**{slot.capitalize()} method.** " + "  \n".join(words) if words else "")


def _why_not_the_scores(experiment: Experiment, outcomes: Mapping[str, Outcome]) -> str:
    """Adaptive weights can turn failure into success while the two charts of scores look the same."""
    first, second = (method.method_at(slot) for slot in SLOTS)
    is_that_pair = getattr(second.declared, "keeps_scores", False) and essential(first) == Method(
        lifting=second.lifting
    )
    if not is_that_pair or len(outcomes) < 2 or not is_small(outcomes["first"].lifting):
        return ""
    sums = " and ".join(f"{views.missing_scores(experiment, outcome):.1f}" for outcome in outcomes.values())
    return (
        f"The holes' scores sum to {sums}. Adaptive weights do not work by scores: they make the tones that they "
        "find cheap."
    )


def _notes(slot: str, experiment: Experiment, outcome: Outcome | None) -> list[str]:
    notes = [note] if (note := method.lifting_note(method.method_at(slot), experiment)) else []
    if outcome and (found := _known_lines(experiment, outcome)):
        notes.append(found)
    return notes + (_choices(outcome.recovery) if outcome and outcome.recovery else [])


def _story(experiment: Experiment) -> str:
    if name := preset_of(state.scenario()):
        return PRESETS[name].story
    mixture, observed = experiment.mixture, experiment.observed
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
        f"It chose order {found.order}, noise {found.noise:.2g}, the {STRUCTURES[found.lifting].label} lifting and the "
        f"{found.path} path. Validation error: {check}. It calls the result "
        f"**{'' if found.reliable else 'not '}reliable**."
    ]
    return lines + [f":material/warning: {plain(warning)}" for warning in found.warnings]
