"""The layout of the Weights page. All its views are of the scenario's second method."""

from dataclasses import replace
from functools import partial

import streamlit as st

from wli.scenario import studies, views
from wli.scenario.experiment import Experiment
from wli.scenario.outcome import Outcome, outcome_of
from wli.scenario.verdict import percent, verdict_of
from wli.theory.bounds import corollary_2
from wli.ui import frame, state
from wli.ui.board import grid, hand
from wli.ui.controls import binding, data, gestures, method, toolbar
from wli.ui.figures import matrices, recovery
from wli.ui.weights import editor, figures

VIEWS = ("Weights and scores", "The matrices", "Adaptive, round by round", "Entry by entry")


def show() -> None:
    toolbar.toolbar(frame.start("Weights", "tune them, or draw your own"))
    st.markdown(
        r"The programme minimises $\lVert W_L\,\mathcal{L}(g)\,W_R^H \rVert_*$ over the records $g$ that fit the "
        "samples. These are the weights of the workbench's second method."
    )
    method.controls("second", data.sidebar().samples.size, label="Weight design", rivals=False)
    with st.container(horizontal=True, vertical_alignment="center"):
        verdict = hand.area("verdict")
        help = "On, the scores are those of the true signal, which no method sees. Off, they come from the estimate."
        from_truth = st.toggle("Scores from the truth", True, key="from_truth", persist_state="session", help=help)
    tabs = st.tabs(VIEWS, key="weights_view", on_change="rerun", bind="query-params")
    draws = (partial(_overview, from_truth), partial(_matrices, from_truth), _rounds, None)
    for tab, draw in zip(tabs, draws, strict=True):
        if tab.open:
            with tab, frame.refusals():
                if draw is None:
                    editor.tables()
                method.follow_second(verdict, draw)


def _overview(from_truth: bool, experiment: Experiment, outcome: Outcome) -> None:
    subject = views.subject_of(experiment, outcome, from_truth=from_truth)
    plain, weighted = views.scores_of(subject, outcome)
    scores = recovery.scores_chart(f"Leverage scores of {subject.name}", plain, weighted, experiment.observed)
    charts = editor.charts() | {
        "samples": gestures.sweepable(recovery.samples_chart(experiment, outcome.signal), experiment),
        "scores": gestures.selectable(scores),
        "singular": figures.singular_chart(experiment, outcome),
        "spectrum": gestures.with_handles(recovery.spectrum_chart(experiment, outcome.lines), experiment),
    }
    grid.show("overview", charts, ["left right singular", "samples scores spectrum"], height=12, fill=4.5)
    scenario, missing = state.scenario(), ~experiment.observed
    unweighted = verdict_of(outcome_of(scenario.data, replace(scenario.second, design="uniform")), experiment)
    st.markdown(
        f"The paper's aim is a low sum of scores over the missing samples. From {subject.name} (rank {subject.rank}) "
        f"it is **{plain.scores[missing].sum():.1f}** plain and **{weighted.scores[missing].sum():.1f}** weighted. "
        f"With uniform weights: {unweighted.headline.lower()}, {unweighted.detail}."
    )
    if scenario.second.design in ("adaptive", "oracle"):
        st.caption(
            "These are full matrices, so their diagonals say little. They keep the signal's subspaces, and so its "
            "scores, but even out its singular values."
        )


def _matrices(from_truth: bool, experiment: Experiment, outcome: Outcome) -> None:
    weights, subject = outcome.weights, views.subject_of(experiment, outcome, from_truth=from_truth)
    assert weights is not None
    charts = matrices.weight_charts(weights) | {"weighted": figures.weighted_matrix_chart(subject, outcome)}
    note = "Corollary 2 bounds the scores for diagonal weights only. Choose mask weights to see it."
    if weights.left.ndim == 1:
        scores = views.scores_of(subject, outcome)[1].scores
        bound = corollary_2(subject.signal, outcome.lifting, weights, subject.rank)
        charts["corollary"] = figures.corollary_chart(scores, bound)
        ratio = bound.sum() / scores.sum() if scores.any() else None
        note = f"Summed over the record, the bound is {ratio:.3g} times the scores." if ratio else ""
    rows = ["left-matrix right-matrix", "weighted corollary"] if "corollary" in charts else []
    grid.show("matrices", charts, rows, height=13, fill=2.5)
    st.caption(note)


def _rounds(experiment: Experiment, outcome: Outcome) -> None:
    st.markdown(
        r"Each round takes $W_L = U\,\mathrm{diag}\big((\sigma^2+\varepsilon^2)^{-1/4}\big)\,U^H$ from the estimate, "
        r"solves a least-squares problem, and lowers $\varepsilon$. Drag the slider to see the spectrum sharpen."
    )
    rounds = studies.by_round(state.scenario().data, replace(state.scenario().second, design="adaptive", strength=1.0))
    with st.container(horizontal=True, vertical_alignment="center"):
        help = "Round 0 has zeros in the holes."
        _, smoothing, estimate = rounds[
            binding.knob("round", "Round", (0, len(rounds) - 1, 1), 0, help=help, width=360)
        ]
        error = f"error {percent(estimate.error)}" if estimate.error >= 0 else "no error to measure"
        st.markdown(f"ε = {smoothing:.3g}; {error}")
    charts = {
        "spectrum": recovery.sharpening_chart(experiment, estimate),
        "singular": recovery.recovery_singular_chart(experiment, estimate),
    }
    grid.show("rounds", charts, height=16, fill=0)
