"""The layout of the workbench."""

from collections.abc import Mapping
from html import escape

import numpy as np
import streamlit as st

from wli.arrivals import angles_of
from wli.figures.chart import Chart
from wli.figures.names import full_name
from wli.figures.recovery import BESIDE_SAMPLES
from wli.io.units import frequency_unit
from wli.lines import Lines
from wli.recovery import Recovery
from wli.scenario import edits, scripts
from wli.scenario.effects import effect_of, rejections
from wli.scenario.presets import PRESETS, preset_of
from wli.trials import views
from wli.trials.experiment import Experiment, Source
from wli.trials.grading import percent
from wli.trials.outcome import Outcome
from wli.ui import address, frame, live, navigation, solving, state
from wli.ui.board import dragging, grid
from wli.ui.controls import binding, gestures, method, sidebar, toolbar
from wli.ui.text import plain
from wli.ui.vocabulary import spoken
from wli.ui.workbench import export, figures, pin, repeats, trends
from wli.ui.workbench.figures import SLOTS

STARTS = {"Workbench": ("what weights do", state.MAIN), "2-D": ("planes and channels", state.PLANAR)}
"""The pages that are the workbench, each with its title and its workspace."""
MOST_LISTED = 5
LINE_HEIGHT = 1.6
"""The height in rem that is kept in view under the charts, for each line of notes."""


@solving.watched()
def show(name: str = "Workbench") -> None:
    title, workspace = STARTS[name]
    heading = frame.start(name, title, workspace)
    with heading:
        hundred = repeats.button()
        pin.button()
    toolbar.toolbar(heading, scripts.workbench)
    with heading:
        saving = export.button()
    if workspace != state.MAIN:
        _onward()
    is_picture = sidebar.show().source.kind.is_picture
    (words, record), draws = st.columns([9, 14] if is_picture else [9, 11], gap="small"), repeats.draws_of(hundred)
    with words:
        dragging.place("words", "sentence")
        _what_to_try("Paint on the samples" if is_picture else "Draw on the weights")
        if is_picture:
            _picture_controls()
    with record:
        dragging.place("board", "record")
    with st.container(key="of-stored-settings"):
        repeats.summary(draws)
        live.watch(*filter(None, [hundred]))
    for slot in SLOTS:
        with method.controls(slot, f"{slot.capitalize()} method", lambda chosen: not chosen.in_studies_only):
            dragging.place("words", slot)
        dragging.place("board", slot)
    dragging.place("legend", "shared")
    dragging.place("words", "notes")
    dragging.follow(_compare, batched=True)
    export.offer(saving, lambda: _drawn()[0])
    trends.follow(state.scenario())
    repeats.predictors(draws)


def _onward() -> None:
    """The other pages show the main workspace, so a scenario from elsewhere has to be taken there."""
    with st.sidebar.container(horizontal=True, gap="xsmall"):
        for label, page in (("Scan this", address.SCAN_PAGE), ("To the workbench", address.WORKBENCH)):
            if st.button(label, help="Take these settings to the workbench, and so to Weights, Scan and Guarantees."):
                address.open_scenario(state.scenario(), page)


def _picture_controls() -> None:
    with st.container(horizontal=True, gap="xsmall", vertical_alignment="bottom", key="picture-controls"):
        binding.view_slider("brush", "Brush", gestures.BRUSH, 1, help="The side of the square that you paint with.")
        st.button(
            "Clear",
            key="clear",
            help="Hide all samples but one, to paint a mask of your own.",
            on_click=lambda: state.update(edits.with_one_sample(state.scenario().trial)),
        )
        help = "What stands beside the samples."
        binding.view_choice(
            st.selectbox, "beside", "Show", list(BESIDE_SAMPLES), 0, help=help, label_visibility="collapsed"
        )


def _what_to_try(gesture: str) -> None:
    name = preset_of(state.scenario())
    story = PRESETS[name].story if name else spoken(f"{gesture}, or drag a tone or a slider.")
    lessons = navigation.anchor("Lessons", "New here? Take a lesson →", address.whole())
    st.html(f'<p class="wli-what-to-try"><span>{escape(story)}</span> {lessons}</p>')


def _drawn() -> tuple[figures.Drawn, dict[str, method.Solved], dict[str, str]]:
    """The charts, the verdicts, and the badges of what is pinned."""
    solved = {slot: method.solved(slot) for slot in SLOTS}
    solving.drawing()
    beside = state.view_value("beside", 0, len(BESIDE_SAMPLES) - 1, 0)
    drawn = figures.drawn(
        state.scenario(), {slot: outcome for slot, (outcome, *_) in solved.items() if outcome}, beside
    )
    shared = {"first": {}, "second": drawn.record}  # Four fills would be too many for one chart.
    badges = {slot: pin.add_to(slot, drawn.charts[slot] | shared[slot]) for slot in SLOTS}
    figures.share_the_scores_axis(drawn)
    return drawn, solved, badges


def _sentence(experiment: Experiment, outcomes: Mapping[str, Outcome]) -> str:
    scenario = state.scenario()
    if "second" in outcomes:
        scored = figures.scored(scenario.trial, scenario.second)[1]
        first = (scenario.first, outcomes["first"]) if "first" in outcomes else None
        return effect_of(experiment, scenario.second, outcomes["second"], scored, first)
    return "The second method has no answer, so there is nothing to say of its weights."


def _record(source: Source, charts: Mapping[str, Chart], is_lecture: bool) -> None:
    for chart in charts.values():
        chart.hide_axis_title("xaxis" if source.time_unit == "sample" or source.kind.is_picture else "yaxis")
        chart.hide_colour_titles()
    if not source.kind.is_picture:
        grid.show("record", charts, height=6.6 if is_lecture else 9, legend=False)
        return
    # Channels are wide and low, so their samples get a row of their own.
    rows = ["samples samples", " ".join(list(charts)[1:])] if source.kind.has_channels and len(charts) == 3 else []
    for chart in charts.values():
        chart.hide_axis_title("yaxis")
    grid.show("record", charts, rows, height=6 if rows else 12, narrowest=8, legend=False)


def _compare() -> None:
    experiment, (drawn, solved, badges) = state.experiment(), _drawn()
    notes = {slot: _notes(slot, experiment, drawn.outcomes.get(slot)) for slot in SLOTS}
    is_lecture = "lecture" in state.flags()
    grid.words("sentence", _sentence(experiment, drawn.outcomes))
    _record(experiment.source, drawn.record, is_lecture)
    # A method with no answer has no notes. Their room is kept, or the charts would grow.
    noted = (notes[slot] if slot in drawn.outcomes else any(notes.values()) for slot in SLOTS)
    fill = 2.6 + LINE_HEIGHT * sum(map(bool, noted))
    for slot, charts in drawn.charts.items():
        solved[slot].show(slot, badges[slot])
        for chart in charts.values():
            chart.shorten_y_title()
            chart.hide_colour_titles()
            if is_lecture and slot == "first" and "second" in drawn.outcomes:
                chart.hide_axis_title("xaxis")
        with grid.about(full_name(method.method_at(slot))):
            row = " ".join(name for name in charts for _ in range(figures.WIDTHS[name]))
            grid.show(slot, charts, [row], height=7, narrowest=11, fill=fill, legend=False)
    grid.shared_legend("shared", [chart for row in (drawn.record, *drawn.charts.values()) for chart in row.values()])
    lines = (f"**{slot.capitalize()} method.** " + "\n".join(notes[slot]) for slot in SLOTS if notes[slot])
    grid.words("notes", "\n".join(lines))


def _notes(slot: str, experiment: Experiment, outcome: Outcome | None) -> list[str]:
    notes = [note] if (note := method.lifting_note(method.method_at(slot), experiment)) else []
    if outcome and (words := rejections(experiment, method.method_at(slot), outcome)):
        notes.append(words)
    if outcome and outcome.lines is not None and experiment.source.spacing:
        notes.append(_sources(experiment.source, outcome.lines, experiment.source.spacing))
    elif outcome and (found := _known_lines(experiment, outcome)):
        notes.append(found)
    if outcome and outcome.completion and (held_out := outcome.completion.validation_error) is not None:
        notes.append(f"Its choice has a validation error of {percent(held_out)}.")
    return notes + (_choices(outcome.recovery) if outcome and outcome.recovery else [])


def _sources(source: Source, lines: Lines, spacing: float) -> str:
    known = angles_of(views.known_frequencies(source), spacing)
    found = angles_of(source.dt * views.strongest_lines(lines, source, min(known.size or 3, MOST_LISTED))[0], spacing)
    ours, true = (", ".join(f"{angle:.2f}°" for angle in np.sort(each[~np.isnan(each)])) for each in (found, known))
    words = f"Strongest sources: **{ours or 'none'}**." + (f" Known: {true}." if 0 < known.size <= MOST_LISTED else "")
    if spacing > 0.5:
        words += " Above half a wavelength, the ringed angles fit as well."
    return words + (" At this spacing, some lie in no direction." if np.isnan(known).any() else "")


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
    kind = "damped" if found.damped else "undamped"
    noise = " to ".join(dict.fromkeys(f"{end(found.noise):.2g}" for end in (np.nanmin, np.nanmax)))  # Of channels.
    check = "none" if found.validation_error is None else percent(found.validation_error)
    lines = [
        f"It chose order {found.order}, noise {noise}, {kind} lines and the "
        f"{found.path} path. Validation error: {check}. It calls the result "
        f"**{'' if found.reliable else 'not '}reliable**."
    ]
    return lines + [f":material/warning: {plain(warning)}" for warning in found.warnings]
