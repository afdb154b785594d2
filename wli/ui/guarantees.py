"""The views of the Guarantees page. All are of the scenario's second method."""

import numpy as np
import streamlit as st

from wli.errors import InputError
from wli.lifting import Lifting
from wli.sampling import proportional_probabilities
from wli.scenario import studies, views
from wli.scenario.experiment import Experiment
from wli.scenario.outcome import Outcome
from wli.scenario.verdict import percent
from wli.theory import bounds, certificate
from wli.ui import state
from wli.ui.charts import Chart
from wli.ui.controls import pointer
from wli.ui.figures import recovery

HEIGHT = 360


def _require_mixture(experiment: Experiment) -> None:
    if experiment.source.mixture is None:
        raise InputError("This needs a truth of exactly low rank. Choose a mixture in the sidebar.")


def _scientific(number: float) -> str:
    mantissa, exponent = f"{number:.1e}".split("e")
    return rf"${mantissa} \times 10^{{{int(exponent)}}}$"


def theorem_1(experiment: Experiment, outcome: Outcome) -> None:
    st.latex(
        r"p_n \ge \min\Big\{1,\ \tfrac1N \max\{1,\ 192^2 (b_1+1)\, R_\mathcal{L}^2\, \tilde\mu_n \tilde K^2 \log "
        r"N\}\Big\}"
    )
    help = "Recovery is promised with probability 1 − N^(3 − b₁). At 3 that is no promise at all."
    b1 = st.slider("b₁", 3.0, 8.0, 4.0, 0.5, key="b1", persist_state="session", help=help, width=320)
    subject = views.subject_of(experiment, outcome)
    theorem = bounds.theorem_1(views.scores_of(subject, outcome)[1], outcome.lifting, b1)
    numbers, least = np.arange(outcome.lifting.size), float(theorem.demanded.min())
    left, right = st.columns(2, gap="medium")
    with left:
        if least >= 1:
            st.warning(
                f"**The bound is empty here.** Its smallest demand is {_scientific(least)} times what a "
                "probability can "
                "be, so it asks for every sample, and then promises recovery with probability "
                f"{theorem.confidence:.4g}. "
                f"Uncapped, the demands add up to {_scientific(theorem.demanded.sum())} samples (Remark 1)."
            )
        else:
            st.info(f"The theorem asks for {theorem.probabilities.sum():.1f} samples on average.")
        chart = Chart(
            f"Demand on pₙ, from {subject.name}", "Sample n", "Probability (log scale)", height=HEIGHT, log_y=True
        )
        chart.line(numbers, theorem.demanded, "bound", "demanded")
        chart.line(numbers, theorem.probabilities, "guide", "capped at 1")
        chart.line(numbers, np.full(numbers.size, experiment.observed.mean()), "kept", "share kept")
        chart.show("demand")
    with right:
        lowest, needed = float(theorem.incoherence.min()), theorem.incoherence_needed
        (st.success if theorem.is_incoherent else st.warning)(
            f"**The incoherence condition {'holds' if theorem.is_incoherent else 'fails'}.** The least of "
            rf"$\omega_n \min(\lVert P_U A_n\rVert_F^2, \lVert P_V A_n\rVert_F^2)$ is {lowest:.3g}, and it must reach "
            rf"$1/(8\sqrt{{\log N}})$ = {needed:.3g}."
        )
        chart = Chart("Incoherence", "Sample n", "Left side (log scale)", height=HEIGHT, log_y=True)
        chart.line(numbers, theorem.incoherence, "weighted", "this instance")
        chart.line(numbers, np.full(numbers.size, needed), "bound", "needed")
        chart.show("incoherence")


def dual_certificate(experiment: Experiment, outcome: Outcome) -> None:
    _require_mixture(experiment)
    assert outcome.weights is not None
    st.markdown(
        r"The theorems speak of random draws; a certificate decides this one. The truth is the only optimum if some "
        r"$Z$ outside its subspaces, with $\lVert Z\rVert < 1$, makes $W_L^H (UV^H + Z)\,W_R$ vanish on the "
        r"missing samples."
    )
    instance = experiment.source.truth, experiment.observed, outcome.lifting, outcome.weights
    with st.spinner("Searching…"):
        found = certificate.search(*instance)
    if found.is_optimal:
        st.success(rf"**The truth is the optimum.** A certificate with $\lVert Z\rVert$ = {found.upper:.4f} was found.")
    elif found.is_optimal is None:
        st.info(
            rf"**Too close to call.** The least $\lVert Z\rVert$ lies between {found.lower:.4g} and {found.upper:.4g}."
        )
    else:
        need = (
            rf"would need $\lVert Z\rVert \ge$ {found.lower:.4f}" if found.lower < 1e3 else "is ruled out by the rank"
        )
        st.warning(f"**The truth is not the optimum.** A certificate {need}.")
    noiseless = " The certificate is for the programme without noise." if experiment.noise else ""
    st.markdown(f"The solver ends with an error of {percent(outcome.error)}.{noiseless}")
    left, right = st.columns(2, gap="medium")
    if found.descent is not None:
        chart = Chart(
            "Objective along the most promising change",
            "Change, relative to the truth",
            "Over its value at the truth",
            height=HEIGHT,
        )
        chart.line(*certificate.objective_along(found, instance[0], *instance[2:]), "weighted", "objective")
        chart.markers([0], [1], "truth", "truth", size=12)
        with left:
            chart.show("descent")
    if found.correction is not None:
        values = np.linalg.svd(found.correction, compute_uv=False)
        chart = Chart("Singular values of the best Z", "Index i", "σᵢ", height=HEIGHT)
        chart.line(np.arange(1, values.size + 1), values, "weighted", "Z", marked=True)
        chart.line([1, values.size], [1, 1], "bound", "must stay below")
        with right:
            chart.show("correction")


def theorem_2(experiment: Experiment, outcome: Outcome) -> None:
    _require_mixture(experiment)
    st.latex(
        r"\lVert W_L\,\mathcal{L}(\hat y - y)\,W_R^H\rVert_F \le 102\,\sqrt{M}\,\eta\,\frac{\min(d_1,d_2)}{\min_n "
        r"p_n^2}"
    )
    with st.spinner("Solving at four noise levels…"):
        error, if_all, if_share = studies.errors_and_bounds(state.scenario().data, state.scenario().second)
    if (ratios := (if_all / error)[error > 0]).size:
        st.warning(
            f"Even with pₙ = 1, the bound is from **{ratios.min():,.0f}** to **{ratios.max():,.0f}** times the "
            "real error. "
            "It also assumes Theorem 1's sampling, which this mask does not meet unless it keeps everything."
        )
    chart = Chart(
        "Bound and real error, weights of unit Frobenius norm", "SNR (dB)", "Weighted error", height=HEIGHT, log_y=True
    )
    chart.line(studies.SNRS_DB, if_share, "guide", "bound, pₙ = M/N")
    chart.line(studies.SNRS_DB, if_all, "bound", "bound, pₙ = 1")
    chart.line(studies.SNRS_DB, error, "recovered", "real error", marked=True)
    chart.show("theorem-2")


def remark_2(experiment: Experiment, outcome: Outcome) -> None:
    bins = np.geomspace(0.01, 4, 25)
    mean, largest = bounds.approaching_tones(Lifting("hankel", outcome.lifting.size), bins / outcome.lifting.size)
    st.markdown(
        "Earlier bounds grow with the largest score, and this paper's with the mean. As two tones approach, the "
        "largest "
        f"score goes from **{largest[-1] / mean[-1]:.2f}** to **{largest[0] / mean[0]:.2f}** times the mean. The ratio "
        "levels off, because two merging tones still span a fixed subspace: a tone and its derivative."
    )
    chart = Chart(
        "Hankel scores of two tones", "Separation (FFT bins, 1/N; log scale)", "Score μ", height=HEIGHT, log_x=True
    )
    chart.line(bins, largest, "plain", "largest", marked=True)
    chart.line(bins, mean, "plain", "mean", dash="solid")
    chart.show("remark-2")


def where_next(experiment: Experiment, outcome: Outcome) -> None:
    scored = views.scores_of(views.subject_of(experiment, outcome, from_truth=False), outcome)[0]
    measurable = ~experiment.observed & ~np.isnan(experiment.source.truth)
    help = "How many of the missing samples to suggest."
    count = st.slider("Samples to add", 1, 10, 3, key="to_add", persist_state="session", help=help, width=320)
    best = studies.next_to_measure(scored, measurable if measurable.any() else ~experiment.observed, count)
    left, right = st.columns(2, gap="medium")
    with left:
        st.markdown(
            f"Missing samples of highest estimated score: **{', '.join(map(str, best)) or 'none is missing'}**."
        )
        chart = recovery.scores_chart("Scores of the estimate", scored, None, experiment.observed, height=HEIGHT)
        chart.markers(best, scored.scores[best], "missing", "measure next", size=14)["marker"]["symbol"] = "star"
        chart.show("next")
        help = "Restore these samples and solve again."
        st.button(
            "Measure them",
            on_click=pointer.toggle_samples,
            args=(list(best),),
            disabled=not measurable.any(),
            help=help,
        )
    with right:
        st.markdown("The theorem's constant is empty, but its shape is a mask: pₙ in proportion to μₙ.")
        chances = proportional_probabilities(scored.scores, int(experiment.observed.sum()))
        chart = Chart(
            "The same M, spent by estimated score", "Sample n", "Probability pₙ", height=HEIGHT, y_range=(0, 1.05)
        )
        chart.line(np.arange(chances.size), chances, "kept", "by leverage")
        chart.line([0, chances.size - 1], [chances.mean()] * 2, "guide", "uniform")
        chart.show("chances")
        st.button(
            "Sample by true leverage",
            on_click=state.update,
            args=({"data.sampling.kind": "leverage", "data.sampling.kept": int(experiment.observed.sum())},),
            disabled=experiment.source.mixture is None,
            help="Draw the mask in proportion to the true scores. It is an oracle, for teaching.",
        )


VIEWS = {
    "Theorem 1: how many samples": theorem_1,
    "Certificate: this instance": dual_certificate,
    "Theorem 2: noise": theorem_2,
    "Remark 2: close tones": remark_2,
    "Where to measure next": where_next,
}
