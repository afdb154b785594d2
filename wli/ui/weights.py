"""The views of the Weights page. All are of the scenario's second method."""

from dataclasses import replace
from functools import partial

import numpy as np
import streamlit as st

from wli.scenario import studies, views
from wli.scenario.experiment import Experiment
from wli.scenario.outcome import Outcome, outcome_of
from wli.scenario.verdict import percent, verdict_of
from wli.theory.bounds import corollary_2
from wli.ui import state
from wli.ui.charts import Chart, scrubbed, stacked
from wli.ui.controls import pointer, weight_editor
from wli.ui.figures import matrices, recovery
from wli.weights.matrices import Weights

HEIGHT = 285
SIDES = {"left": ("W<sub>L</sub>", "Row i"), "right": ("W<sub>R</sub>", "Column j")}


def _weights_row(
    experiment: Experiment, outcome: Outcome, weights: Weights, subject: views.Subject, boxes: bool
) -> None:
    *columns, last = st.columns(3)
    shares = views.observed_shares(outcome.lifting, experiment.observed)
    for (side, (name, axis)), share, column in zip(SIDES.items(), shares, columns, strict=True):
        weight = getattr(weights, side)
        with column:
            if weight.ndim == 1:
                chart = matrices.diagonal_chart(f"Diagonal of {name}: click to edit", axis, weight, share, HEIGHT, True)
                chart.show(f"weights-{side}", on_select=partial(weight_editor.pick, weights, side), boxes=boxes)
            else:
                matrices.matrix_chart(f"{name}, a full matrix", abs(weight), "Magnitude", HEIGHT).show(
                    f"weights-{side}"
                )
    with last:
        weighted = abs(views.weighted_matrix(subject.signal, outcome))
        matrices.matrix_chart(f"Weighted matrix of {subject.name}", weighted, "Magnitude", HEIGHT).show("weighted")


def _bound(weights: Weights, outcome: Outcome, subject: views.Subject, scores: np.ndarray) -> None:
    if weights.left.ndim == 2:
        st.info(
            "Corollary 2 bounds the scores for diagonal weights only, and only those can be edited on their charts."
        )
        st.button(
            "Try mask weights", on_click=state.update, args=({"second.design": "mask"},), help="They are diagonal."
        )
        return
    bound, numbers = corollary_2(subject.signal, outcome.lifting, weights, subject.rank), np.arange(scores.size)
    chart = Chart("Corollary 2's bound", "Sample n", "Score μ (log scale)", height=HEIGHT, log_y=True)
    chart.line(numbers, scores, "weighted", "weighted")
    chart.line(numbers, bound, "bound", "bound")
    chart.show("corollary")
    if scores.any():
        st.caption(f"Summed over the record, the bound is {bound.sum() / scores.sum():.3g} times the scores.")


def overview(experiment: Experiment, outcome: Outcome, from_truth: bool, boxes: bool) -> None:
    weights, scenario = outcome.weights, state.scenario()
    assert weights is not None
    subject = views.subject_of(experiment, outcome, from_truth=from_truth)
    plain, weighted = views.scores_of(subject, outcome)
    missing, selected = ~experiment.observed, state.selected_sample(experiment.observed.size)
    unweighted = verdict_of(outcome_of(scenario.data, replace(scenario.second, design="uniform")), experiment)
    st.markdown(
        f"The paper's aim is a low sum of scores over the missing samples. From {subject.name} (rank "
        f"{subject.rank}) it "
        f"is **{plain.scores[missing].sum():.1f}** plain and **{weighted.scores[missing].sum():.1f}** weighted. "
        f"With uniform weights: {unweighted.headline.lower()}, {unweighted.detail}."
    )
    if scenario.second.design in ("adaptive", "oracle"):
        st.caption(
            "These weights keep the signal's subspaces, so they hardly move the scores. They work another way: they "
            "shrink the large singular values, so that the nuclear norm counts the rank and not the size."
        )
    _weights_row(experiment, outcome, weights, subject, boxes)
    first, second, third = st.columns(3)
    with first:
        title = f"Leverage scores of {subject.name}"
        chart = recovery.scores_chart(title, plain, weighted, experiment.observed, selected=selected, height=HEIGHT)
        chart.show("scores", on_select=pointer.light_up)
    with second:
        chart = recovery.recovery_singular_chart(experiment, outcome, HEIGHT)
        values = views.weighted_singular_values(outcome.signal - experiment.offset, outcome)
        chart.line(np.arange(1, values.size + 1), values, "weighted", "weighted", dash="dash")
        chart.show("singular")
    with third:
        recovery.spectrum_chart(experiment, outcome.lines, height=HEIGHT).show("spectrum")
    narrow, wide = st.columns([1, 2])
    with narrow:
        _bound(weights, outcome, subject, weighted.scores)
    with wide:
        chart = recovery.samples_chart(experiment, outcome.signal, selected, HEIGHT)
        chart.show("samples", on_select=pointer.toggle_samples, boxes=boxes)


def _error(outcome: Outcome) -> str:
    if not outcome.converged:
        return "the solver did not converge"
    return "no error to measure" if np.isnan(outcome.error) else f"error {percent(outcome.error)}"


def strength_scrubber(experiment: Experiment, from_truth: bool) -> None:
    scenario = state.scenario()
    if scenario.second.design == "uniform":
        st.info("Uniform weights are the same at every strength. Choose another design above.")
        return
    progress, outcomes = st.empty(), []
    for number, strength in enumerate(studies.STRENGTHS):
        progress.progress(number / len(studies.STRENGTHS), f"Solving at strength {strength:g}")
        outcomes.append(studies.at_strength(scenario.data, scenario.second, strength))
    progress.markdown("Drag the slider under the charts: they follow as it moves.")
    subjects = [views.subject_of(experiment, outcome, from_truth=from_truth) for outcome in outcomes]
    scored = [views.scores_of(*pair) for pair in zip(subjects, outcomes, strict=True)]
    span, steps = recovery.scores_range(*(leverage for pair in scored for leverage in pair)), []
    for outcome, subject, pair in zip(outcomes, subjects, scored, strict=True):
        title = f"Missing scores sum to {pair[1].scores[~experiment.observed].sum():.1f}; {_error(outcome)}"
        scores = recovery.scores_chart(f"Scores of {subject.name}", *pair, experiment.observed, span=span, height=260)
        steps.append(stacked(title, [scores, recovery.spectrum_chart(experiment, outcome.lines, height=260)]))
    present = min(range(len(steps)), key=lambda n: abs(studies.STRENGTHS[n] - scenario.second.strength))
    scrubbed(steps, [f"{strength:g}" for strength in studies.STRENGTHS], "Strength ", present).show("strengths")


def round_scrubber(experiment: Experiment) -> None:
    st.markdown(
        r"Each round takes $W_L = U\,\mathrm{diag}\big((\sigma^2+\varepsilon^2)^{-1/4}\big)\,U^H$ from the estimate, "
        r"solves a least-squares problem, and lowers $\varepsilon$. Drag the slider to see the spectrum sharpen."
    )
    with st.spinner("Reweighting…"):
        rounds = studies.by_round(state.scenario().data, state.scenario().second)
    steps = [
        stacked(
            f"ε = {smoothing:.3g}; {_error(outcome)}",
            [
                recovery.sharpening_chart(experiment, outcome, 260),
                recovery.recovery_singular_chart(experiment, outcome, 260),
            ],
        )
        for _, smoothing, outcome in rounds
    ]
    scrubbed(steps, [str(step.number) for step in rounds], "Round ").show("rounds")
