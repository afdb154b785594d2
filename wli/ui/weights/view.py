"""The layout of the Weights page. All its views are of the scenario's second method."""

import streamlit as st

from wli.base.parameters import values_at
from wli.designs.named import DesignKind
from wli.figures import matrices, recovery
from wli.figures import weights as why
from wli.figures.chart import Chart, sample_chart
from wli.scenario import scripts, studies
from wli.scenario.landscape import landscape_of
from wli.theory.bounds import corollary_2
from wli.trials import views
from wli.trials.experiment import Experiment, require_short
from wli.trials.grading import percent
from wli.trials.measures import has_outliers
from wli.trials.method import Method
from wli.trials.outcome import Outcome, outcome_of
from wli.ui import frame, solving, state
from wli.ui.board import grid
from wli.ui.controls import binding, drawing, gestures, method, sidebar, toolbar
from wli.ui.vocabulary import spoken
from wli.ui.weights import editor, figures
from wli.weights.factored import SMALL_SAMPLES


@solving.watched()
def show() -> None:
    heading = frame.start("Weights", "why they work, and your own")
    toolbar.toolbar(heading, lambda scenario: scripts.weights(scenario, _from_truth()))
    misfits = ", plus the price of any samples that it rejects" * state.scenario().second.outliers
    st.markdown(
        r"Of the records $g$ that fit the samples, the programme takes the cheapest: the least "
        rf"$\lVert W_L\,\mathcal{{L}}(g)\,W_R^H \rVert_*${misfits}. These are the second method's weights."
    )
    sidebar.show()
    method.in_tabs("weights_view", VIEWS, _controls)


def _controls(view: method.View | None) -> None:
    if view is None:
        editor.tables()
    elif view in (_scores, _matrices):
        binding.bound(
            st.toggle,
            "from_truth",
            _from_truth(),
            lambda on: {f"{state.VIEW}truth": int(on)},
            "From the truth",
            help="On, they are of the true signal, which no method sees. Off, they come from the estimate.",
        )


def _from_truth() -> bool:
    return bool(state.view_value("truth", 0, 1, 1))


def _merit() -> Chart:
    return why.merit_chart(state.scenario().trial, state.scenario().second)


def _certificate_note(experiment: Experiment, outcome: Outcome) -> str:
    if has_outliers(experiment, outcome):
        return "The certificate does not cover outliers, so the verdict above stands in for it."
    if experiment.mixture is None:
        return "On a measured record the verdict above, from the hidden samples, stands in for the certificate."
    if experiment.samples.size > SMALL_SAMPLES:
        return f"Past {SMALL_SAMPLES} samples the verdict above stands in for the certificate."
    noise = " It is for the same record without noise." if experiment.noise else ""
    return f"The truth is the cheapest record exactly when the certificate's norm is below 1.{noise}"


def _prices(experiment: Experiment, outcome: Outcome) -> None:
    second, weights = state.scenario().second, outcome.weights
    assert isinstance(second.declared, DesignKind)
    if "amplitudes" in second.in_use:
        charts = {"price": drawing.price("second", experiment, outcome)}
    else:
        charts = {"price": drawing.brushable(why.price_chart(experiment, outcome, second), experiment)}
    if second.outliers:
        charts["samples"] = gestures.sweepable(why.misfit_price_chart(experiment, outcome), experiment)
    elif weights.is_diagonal:
        charts["samples"] = gestures.sweepable(why.sample_price_chart(experiment, outcome.lifting, weights), experiment)
    else:
        charts["singular"] = figures.singular_chart(experiment, outcome)
    rows = ["price price " + list(charts)[1], "left right merit"]
    grid.show("prices", charts | drawing.each_diagonal() | {"merit": _merit()}, rows, height=12, fill=3.2)
    st.markdown(spoken(f"{second.declared.reading} {_certificate_note(experiment, outcome)}"))


def _landscape(experiment: Experiment, outcome: Outcome) -> None:
    first = outcome_of(state.scenario().trial, state.scenario().first)
    if not first.converged:
        st.error("The first method did not converge, so there is no plane through its answer.")
        return
    landscape = landscape_of(experiment, first, outcome)
    charts = {
        "landscape": why.landscape_chart(landscape),
        "merit": _merit(),
        "left": drawing.each_diagonal()["left"],
    }
    grid.show("landscape", charts, ["landscape landscape merit", "landscape landscape left"], height=11, fill=4.6)
    has_strength = "strength" in state.scenario().second.in_use
    move = "Lower the strength to 0 and raise it" if has_strength else "Choose other weights"
    words = [f"Each point fills the holes in another way. {move}, and watch the floor move."]
    if has_outliers(experiment, outcome):
        words.append(
            "All points keep this method's values at the kept samples, so the diamond is the truth only in the holes. "
            "The price of the misfits is the same everywhere, and is left out."
        )
    elif experiment.noise:
        words.append(
            "The noisy truth need not be feasible, so all points keep this method's values at the kept samples."
        )
    if not landscape.has_truth:
        words.append("This record's own holes have no known truth, so the plane starts from the first method's answer.")
    st.markdown(f"{' '.join(words)} A plane is only a slice. {_certificate_note(experiment, outcome)}")


def _rounds(experiment: Experiment, outcome: Outcome) -> None:
    scenario = state.scenario()
    adaptive = Method("adaptive", **values_at(scenario.second, ("lifting", "pencil", "outliers", "price")))
    rounds = studies.by_round(scenario.trial, adaptive)
    with st.container(horizontal=True, vertical_alignment="center"):
        help = "Round 0 has zeros in the holes."
        shown = binding.view_slider("round", "Round", (0, len(rounds) - 1, 1), 0, help=help, width=360, plays=True)
        _, smoothing, estimate = rounds[shown]
        error = f"error {percent(estimate.error)}" if estimate.error >= 0 else "no error to measure"
        st.markdown(f"ε = {smoothing:.3g}; {error}")
    charts = {
        "rounds": why.rounds_chart(experiment, *studies.prices_by_round(scenario.trial, adaptive), shown),
        "price": why.price_chart(experiment, estimate, adaptive),
    }
    grid.show("rounds", charts, height=16, fill=3.4)
    st.markdown(
        r"Each round takes $W_L = U\,\mathrm{diag}\big((\sigma^2+\varepsilon^2)^{-1/4}\big)\,U^H$ from the estimate, "
        r"solves a least-squares problem, and lowers $\varepsilon$. Dark streaks are notches: false ones close again."
        + " Each round also trusts a sample less, the more the estimate misses it."
        * adaptive.outliers
    )


def _subject(experiment: Experiment, outcome: Outcome) -> views.Subject:
    return views.subject_of(experiment, outcome, from_truth=_from_truth())


def _scores(experiment: Experiment, outcome: Outcome) -> None:
    subject, missing = _subject(experiment, outcome), ~experiment.observed.ravel()
    plain, weighted = views.scores_of(subject, outcome)
    scores = recovery.scores_chart(f"Leverage scores of {subject.name}", plain, weighted, experiment)
    record = recovery.with_rejected(recovery.samples_chart(experiment, outcome.signal), experiment, outcome.rejected)
    charts = {
        "samples": gestures.spoilable(record, experiment),
        "scores": gestures.selectable(scores),
    }
    rows = ["samples samples left", "scores scores right"]
    grid.show("scores", charts | drawing.each_diagonal(), rows, height=11, fill=3.4)
    before, after = (f"**{leverage.scores[missing].sum():.1f}**" for leverage in (plain, weighted))
    sums = f"{before}, with these weights or without" if before == after else f"{before} plain and {after} weighted"
    words = f"From {subject.name} (rank {subject.rank}) it is {sums}." if missing.any() else "Here none is missing."
    st.markdown(
        f"The paper's aim is a low sum of scores over the missing samples. {words} "
        "Adaptive weights keep the signal's subspaces, so they hardly move it."
    )


def _matrices(experiment: Experiment, outcome: Outcome) -> None:
    require_short(experiment.samples.size, "This view")
    weights, subject = outcome.weights, _subject(experiment, outcome)
    charts = matrices.weight_charts(weights) | {"weighted": figures.weighted_matrix_chart(subject, outcome)}
    note = "Corollary 2 bounds the scores for diagonal weights only. Choose mask weights to see it."
    if weights.is_diagonal:
        scores = views.scores_of(subject, outcome)[1].scores
        bound = corollary_2(subject.signal, outcome.lifting, weights, subject.rank)
        charts["corollary"] = sample_chart(
            "Corollary 2's bound", "Score μ", [("weighted", "weighted", scores), ("bound", "bound", bound)], log_y=True
        )
        ratio = bound.sum() / scores.sum() if scores.any() else None
        note = f"Summed over the record, the bound is {ratio:.3g} times the scores." if ratio else ""
    rows = ["left-matrix right-matrix", "weighted corollary"] if "corollary" in charts else []
    grid.show("matrices", charts, rows, height=13, fill=2.5)
    st.caption(note)


VIEWS = {
    "Prices": _prices,
    "Landscape": _landscape,
    "Adaptive, round by round": _rounds,
    "Scores": _scores,
    "The matrices": _matrices,
    "Entry by entry": None,
}
