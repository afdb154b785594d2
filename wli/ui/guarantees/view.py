"""The layout of the Guarantees page. All its views are of the scenario's second method."""

import numpy as np
import streamlit as st

from wli.advice import Advice
from wli.base.errors import InputError
from wli.experiments import advice_rates, scaling
from wli.lifting import Lifting
from wli.scenario import edits, studies
from wli.scenario.scans import starts
from wli.theory import bounds, certificate
from wli.trials import views
from wli.trials.experiment import Experiment, require_short
from wli.trials.measures import has_outliers, merit_of
from wli.trials.outcome import Outcome
from wli.ui import address, frame, solving, state
from wli.ui.board import grid
from wli.ui.controls import binding, gestures, method, sidebar, toolbar
from wli.ui.guarantees import figures

HEIGHT = 15


@solving.watched()
def show() -> None:
    toolbar.toolbar(frame.start("Guarantees", "what the paper proves"))
    st.markdown("The theorems, put in numbers for this record and the workbench's second method.")
    sidebar.show()
    method.in_tabs("guarantee", VIEWS)


def _require_mixture(experiment: Experiment) -> None:
    if experiment.mixture is None:
        raise InputError("This needs a truth of exactly low rank. Choose a mixture in the sidebar.")


def _require_sound(experiment: Experiment, outcome: Outcome) -> None:
    if has_outliers(experiment, outcome):
        raise InputError("This does not apply with outliers. Spoil no samples, and switch the method's Outliers off.")


def _scientific(number: float) -> str:
    mantissa, exponent = f"{number:.1e}".split("e")
    return rf"${mantissa} \times 10^{{{int(exponent)}}}$"


def theorem_1(experiment: Experiment, outcome: Outcome) -> None:
    _require_sound(experiment, outcome)
    st.latex(
        r"p_n \ge \min\Big\{1,\ \allowbreak "
        r"{\tfrac1N \max\{1,\ 192^2 (b_1+1)\, R_\mathcal{L}^2\, \tilde\mu_n \tilde K^2 \log N\}\Big\}}"
    )
    help = "Recovery is promised with probability 1 − N^(3 − b₁). At 3 that is no promise at all."
    b1 = binding.view_slider("b1", "b₁", (3.0, 8.0, 0.5), 4.0, help=help, width=320)
    subject = views.subject_of(experiment, outcome)
    theorem = bounds.theorem_1(views.scores_of(subject, outcome)[1], outcome.lifting, b1)
    least = float(theorem.demanded.min())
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
    with right:
        lowest, needed = float(theorem.incoherence.min()), theorem.incoherence_needed
        (st.success if theorem.is_incoherent else st.warning)(
            f"**The incoherence condition {'holds' if theorem.is_incoherent else 'fails'}.** The least of "
            rf"$\omega_n \min(\lVert P_U A_n\rVert_F^2, \lVert P_V A_n\rVert_F^2)$ is {lowest:.3g}, and it must reach "
            rf"$1/(8\sqrt{{\log N}})$ = {needed:.3g}."
        )
    charts = {
        "demand": figures.demand_chart(theorem, experiment.observed, subject.name),
        "incoherence": figures.incoherence_chart(theorem),
    }
    grid.show("theorem-1", charts, height=HEIGHT, fill=0)


def dual_certificate(experiment: Experiment, outcome: Outcome) -> None:
    _require_sound(experiment, outcome)
    _require_mixture(experiment)
    require_short(experiment.samples.size, "The search for a certificate")
    st.markdown(
        r"The theorems speak of random draws; a certificate decides this one. The truth is the only optimum if some "
        r"$Z$ outside its subspaces, with $\lVert Z\rVert < 1$, makes $W_L^H (UV^H + Z)\,W_R$ vanish on the "
        r"missing samples."
    )
    instance = experiment.truth, experiment.observed, outcome.lifting, outcome.weights
    found = merit_of(state.scenario().trial, state.scenario().second)
    assert found is not None
    if found.is_optimal:
        st.success(rf"**The truth is the optimum.** A certificate with $\lVert Z\rVert$ = {found.upper:.4f} was found.")
    elif found.is_optimal is None:
        best = "found none" if found.correction is None else f"found one with {found.upper:.4f}"
        st.info(rf"**Too close to call.** Any $Z$ has a norm of at least {found.lower:.4f}, and the search {best}.")
    else:
        need = (
            rf"would need $\lVert Z\rVert \ge$ {found.lower:.4f}" if found.lower < 1e3 else "is ruled out by the rank"
        )
        st.warning(f"**The truth is not the optimum.** A certificate {need}.")
    if experiment.noise:
        st.markdown("The certificate is for the programme without noise.")
    charts = {}
    if found.descent is not None:
        charts["descent"] = figures.descent_chart(*certificate.objective_along(found, instance[0], *instance[2:]))
    if found.correction is not None:
        charts["correction"] = figures.correction_chart(found.correction_values)
    if charts:
        grid.show("certificate", charts, height=HEIGHT, fill=0)


def theorem_2(experiment: Experiment, outcome: Outcome) -> None:
    _require_sound(experiment, outcome)
    _require_mixture(experiment)
    st.latex(
        r"\lVert W_L\,\mathcal{L}(\hat y - y)\,W_R^H\rVert_F \le 102\,\sqrt{M}\,\eta\,\frac{\min(d_1,d_2)}{\min_n "
        r"p_n^2}"
    )
    error, if_all, if_share = studies.errors_and_bounds(state.scenario().trial, state.scenario().second)
    if (ratios := (if_all / error)[error > 0]).size:
        st.warning(
            f"Even with pₙ = 1, the bound is from **{ratios.min():,.0f}** to **{ratios.max():,.0f}** times the "
            "real error. "
            "It also assumes Theorem 1's sampling, which this mask does not meet unless it keeps everything."
        )
    grid.show("theorem-2", {"bound": figures.noise_bound_chart(error, if_all, if_share)}, height=HEIGHT, fill=0)


def remark_2(experiment: Experiment, outcome: Outcome) -> None:
    bins = np.geomspace(0.01, 4, 25)
    mean, largest = bounds.approaching_tones(Lifting("hankel", outcome.lifting.size), bins / outcome.lifting.size)
    st.markdown(
        "Earlier bounds grow with the largest score, and this paper's with the mean. As two tones approach on a "
        "line of as many samples, the largest "
        f"score goes from **{largest[-1] / mean[-1]:.2f}** to **{largest[0] / mean[0]:.2f}** times the mean. The ratio "
        "levels off, because two merging tones still span a fixed subspace: a tone and its derivative."
    )
    grid.show("remark-2", {"close": figures.close_tones_chart(bins, mean, largest)}, height=HEIGHT, fill=0)


def scaling_law(experiment: Experiment, outcome: Outcome) -> None:
    sizes, (fewer, more) = scaling.SIZES, scaling.TONES
    uniform, adaptive = (" and ".join(f"{scaling.growth(d, k):.1f}" for k in scaling.TONES) for d in scaling.DESIGNS)
    st.markdown(
        r"Theorem 1 asks for samples in proportion to $R_\mathcal{L}^2 \log N$, which is about $\log^3 N$. "
        f"These curves are measured on standard trials, whatever the sidebar says. As N grows {sizes[-1] // sizes[0]} "
        f"times, the samples needed for K = {fewer} and {more} grow **{uniform}** times with uniform weights, and "
        f"**{adaptive}** times with adaptive ones. The theorem's count grows **{bounds.demand_growth(sizes)[-1]:.1f}** "
        "times."
    )
    charts = {f"scaling-{tones}": figures.scaling_chart(tones) for tones in scaling.TONES}
    with grid.about(""):
        grid.show("scaling", charts, height=HEIGHT, fill=3)
    st.caption(
        f"Each point is the median, over {len(scaling.fewest('uniform', sizes[0], fewer))} draws, of the fewest "
        "samples that recover a draw, with an interval of at least 95%. Past N = 256 only what the matrix-free solver "
        "proves counts, so those points lie somewhat high. The theorem's curve is scaled to start at the first point."
    )


def _advice_words(found: Advice, experiment: Experiment, outcome: Outcome) -> str:
    if not found.positions.size:
        cause = "No sample is missing" if experiment.observed.all() else "The record is already recovered"
        return f"**{cause}**, so there is nothing to measure. Sweep over some samples to hide them."
    why = "They lie where this fill and that of adaptive weights differ most. Heavily weighted samples count more."
    if not outcome.weights.is_diagonal:
        why = "For full weights no rule is known that beats chance, so they are drawn at random."
    elif found.reasoned < found.positions.size:
        cause = "a solve did not converge" if found.has_failed else "this fill and that of adaptive weights agree"
        why = f"{why} After the first {found.reasoned}, they" if found.reasoned else "They"
        why += f" are drawn at random, since {cause}."
    return f"Measure next: **{', '.join(map(str, found.positions))}**. {why}"


def where_next(experiment: Experiment, outcome: Outcome) -> None:
    _require_sound(experiment, outcome)
    scenario, measurable = state.scenario(), ~experiment.observed & ~np.isnan(experiment.truth)
    with st.container(horizontal=True, vertical_alignment="center"):
        count = binding.view_slider("to-add", "Samples to add", (1, 10, 1), 3, help="How many to suggest.", width=260)
        found = studies.advice_for(scenario.trial, scenario.second, count)
        is_idle = not measurable.flat[found.positions].any()
        if st.button("Measure them", disabled=is_idle, help="Restore these samples and solve again."):
            state.update(edits.with_samples(scenario.trial, found.positions.tolist(), kept=True))
            st.rerun()
        if st.button("Plan a schedule", help="Compare masks before anything is measured, on the Scan page."):
            address.open_scenario(starts.PLANNING["Plan a schedule"].scenario, address.SCAN_PAGE)
    st.markdown(_advice_words(found, experiment, outcome))
    charts = {
        "next": gestures.sweepable(figures.next_chart(experiment, outcome, found.positions), experiment),
        "rates": figures.advice_chart(scenario.second),
    }
    grid.show("where-next", charts, ["next next rates"], height=HEIGHT, fill=3)
    st.caption(
        f"The rates come from paired draws, each with {advice_rates.ADDED} samples added one at a time. Naming "
        "several at once gains less. The highest leverage scores are poor advice, since they lie side by side."
    )


VIEWS = {
    "Theorem 1: how many samples": theorem_1,
    "Certificate: this instance": dual_certificate,
    "Theorem 2: noise": theorem_2,
    "Remark 2: close tones": remark_2,
    "The scaling law, measured": scaling_law,
    "Where to measure next": where_next,
}
