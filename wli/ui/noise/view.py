"""The layout of the Noise page."""

import streamlit as st

from wli.experiments import noise
from wli.experiments.methods import METHODS
from wli.experiments.plan import Plan
from wli.experiments.results import Results
from wli.figures.methods import method_name
from wli.ui import frame, live
from wli.ui.board import grid
from wli.ui.noise import figures
from wli.ui.text import OUR_WEIGHTS

TEXTS = (
    "The Cramér-Rao bound is the least error that an unbiased method can have. The convex programme stays above it "
    "because the noise ball lets it shrink the signal; weights reduce that, and a refit of the lines removes it.",
    "Two tones are resolved if each is found within half their separation. The FFT needs about a bin at any SNR. The "
    "Cramér-Rao curve is an unbiased estimator that meets the bound. All but the best answer are told of two tones.",
)


def show() -> None:
    frame.start("Noise", "error and resolution")
    with st.sidebar:
        by_snr, by_separation = _plans()
    if "noise_results" not in st.session_state:
        st.session_state["noise_results"] = noise.bundled()
    plans, kept = {"error": by_snr, "separation": by_separation}, st.session_state["noise_results"]
    jobs = [live.Live(name, plan, kept) for name, plan in plans.items()]
    shown = [kept.only(plan.methods, plan.cells, plan.trials) for plan in plans.values()]
    st.markdown(
        f"The opening settings are precomputed, at {noise.BUNDLED_TRIALS} trials a point. Change one, and run what is "
        f"missing. {OUR_WEIGHTS}"
    )
    live.watch(*jobs)
    for name, job, text, results, column in zip(plans, jobs, TEXTS, shown, st.columns(2, gap="medium"), strict=True):
        with column:
            _actions(name, job, results)
            st.markdown(text)
    charts = {
        "error": figures.error_chart(by_snr, shown[0]),
        "separation": figures.separation_chart(by_separation, shown[1]),
    }
    grid.show("noise", charts, height=22, narrowest=18, fill=3.5)
    with st.expander("The same from the command line"):
        st.code(noise.commands(by_snr, by_separation), language="bash", wrap_lines=True)


def _plans() -> tuple[Plan, Plan]:
    methods = st.multiselect(
        "Methods",
        METHODS,
        noise.BUNDLED_METHODS,
        format_func=method_name,
        key="noise_methods",
        persist_state="session",
        help="All are told the noise level but the best answer, which estimates it.",
    )
    kept, count, trials = (
        st.slider(label, low, high, default, key=f"noise_{label}", persist_state="session", help=help)
        for label, low, high, default, help in (
            ("Samples kept M", 10, 59, noise.KEPT, "Of N = 59."),
            ("Tones K", 1, 15, noise.COUNT, "For the error against SNR."),
            ("Trials a point", 2, 100, noise.BUNDLED_TRIALS, "Every method sees the same draws."),
        )
    )
    help = f"Precomputed at {', '.join(f'{snr:g}' for snr in noise.PAIR_SNRS_DB)} dB."
    snr_db = st.slider("SNR of two tones (dB)", 0.0, 60.0, 20.0, 5.0, "%g", "pair_snr", help, persist_state="session")
    if not methods:
        st.error("Choose at least one method.")
        st.stop()
    return noise.against_snr(methods, kept, count, trials), noise.against_separation(methods, kept, snr_db, trials)


def _actions(name: str, job: live.Live, results: Results) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        job.button("Run what is missing", key=f"run-{name}", help="The opening settings come precomputed.")
        st.download_button(
            "CSV",
            results.to_csv,
            f"{name}.csv",
            "text/csv",
            on_click="ignore",
            icon=":material/download:",
            help="One row for each method and point.",
        )
        st.caption(f"{job.done:,} of {job.plan.solves:,} trials in hand; {results.failed} failed solves.")
