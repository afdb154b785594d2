"""The parts of the workbench: its opening sentence, and the charts of one method."""

import streamlit as st

from wli.leverage import Leverage
from wli.recovery import Recovery
from wli.scenario import views
from wli.scenario.experiment import Experiment
from wli.scenario.outcome import Outcome
from wli.scenario.presets import PRESETS
from wli.scenario.verdict import percent
from wli.ui import state
from wli.ui.charts import Range
from wli.ui.controls import pointer
from wli.ui.figures import recovery
from wli.ui.text import LIFTING_NAMES, frequency_unit, plain


def story(experiment: Experiment) -> str:
    for preset in PRESETS.values():
        if preset.scenario == state.scenario():
            return preset.story
    mixture, observed = experiment.source.mixture, experiment.observed
    what = "A measured record is" if mixture is None else f"A mixture with K = {mixture.amplitude.size} is"
    return f"{what} seen at {observed.sum()} of {observed.size} samples, and two methods fill in the rest."


def known_lines(experiment: Experiment, outcome: Outcome) -> str:
    """The recovered lines beside the published ones, as periods where those are the custom."""
    source, sentences = experiment.source, []
    for name, published in source.known_lines if outcome.lines is not None else ():
        assert outcome.lines is not None
        found = views.centre_near(outcome.lines, published, source)
        if found is None:
            sentences.append(f"{name}: **not found**")
            continue
        is_period = source.time_unit == "day"
        ours, theirs = (1 / found, 1 / published) if is_period else (found, published)
        unit = "days" if is_period else frequency_unit(source.time_unit)
        sentences.append(f"{name}: **{ours:.4g} {unit}** ({abs(ours / theirs - 1):.2%} from {theirs:.5g})")
    return " · ".join(sentences)


def scores(experiment: Experiment, outcome: Outcome) -> tuple[str, Leverage, Leverage | None]:
    subject = views.subject_of(experiment, outcome)
    plain_scores, weighted = views.scores_of(subject, outcome)
    return f"Leverage scores of {subject.name}", plain_scores, None if outcome.weights is None else weighted


def charts(
    slot: str,
    experiment: Experiment,
    outcome: Outcome,
    scored: tuple[str, Leverage, Leverage | None],
    span: Range,
    tool: str,
) -> None:
    selected = state.selected_sample(experiment.samples.size)
    recovery.samples_chart(experiment, outcome.signal, selected).show(
        f"samples-{slot}",
        on_select=pointer.light_up if tool == "select" else pointer.toggle_samples,
        boxes=tool == "box",
    )
    left, right = st.columns(2)
    with left:
        chart = recovery.scores_chart(*scored, experiment.observed, span=span, selected=selected)
        chart.show(f"scores-{slot}", on_select=pointer.light_up)
    with right:
        recovery.recovery_singular_chart(experiment, outcome).show(f"singular-{slot}")
    recovery.spectrum_chart(experiment, outcome.lines).show(f"spectrum-{slot}")
    if sentence := known_lines(experiment, outcome):
        st.markdown(sentence, help="The centre of the recovered lines near each published value, weighted by power.")
    if outcome.recovery:
        _choices(outcome.recovery)


def _choices(found: Recovery) -> None:
    check = "none" if found.validation_error is None else percent(found.validation_error)
    lines = [
        f"It chose order {found.order}, noise {found.noise:.2g}, the {LIFTING_NAMES[found.lifting]} lifting and the "
        f"{found.path} path. Validation error: {check}. It calls the result "
        f"**{'' if found.reliable else 'not '}reliable**."
    ]
    st.caption("  \n".join(lines + [f":material/warning: {plain(warning)}" for warning in found.warnings]))
