"""Where the Phase transition page gets its results: the bundled sweep, the visitor's own, or a file."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from wli.errors import InputError
from wli.experiments import store, transition
from wli.experiments.methods import METHODS
from wli.experiments.plan import grid
from wli.experiments.results import Results
from wli.experiments.trials import BOUND
from wli.scenario.model import MAX_COMPONENTS
from wli.ui import frame, live
from wli.ui.figures.methods import method_name
from wli.ui.text import plain

SOURCES = {"bundled": "Precomputed, N = 59", "own": "Your own sweep", "file": "A file from wli sweep"}
MAX_SOLVES = 20_000
MAX_SWEEP_SIZE = 101
MAX_FILE_MEGABYTES = 5
MAX_FILE_CELLS = 2500
KEPT: dict[str, Any] = {"persist_state": "session"}


def chosen() -> tuple[str, Results, live.Live | None]:
    """Draw the sidebar; return the source, its results, and the job that adds to them."""
    results, job = Results(), None
    with st.sidebar:
        help = "A sweep of your own runs on this server and fills in as it goes."
        source = st.radio(
            "Results", list(SOURCES), format_func=SOURCES.__getitem__, key="sweep_source", help=help, **KEPT
        )
        with frame.refusals():
            if source == "own":
                results, job = _own_sweep()
            else:
                results = transition.bundled() if source == "bundled" else _from_file()
    return source, results, job


def _own_sweep() -> tuple[Results, live.Live]:
    """The sidebar's controls for a sweep of the visitor's own."""
    help = "EMaC and DEMaC are uniform weights on Hankel and double Hankel; the WLi forms have mask weights."
    default, name = ["uniform", "mask"], method_name
    methods = st.multiselect("Methods", METHODS, default, format_func=name, key="sweep_methods", help=help, **KEPT)
    size = st.slider("Length N", 11, MAX_SWEEP_SIZE, 31, key="sweep_size", help="The paper has 59.", **KEPT)
    help = "The range of M; values above N are left out."
    kept = st.slider("Samples kept M", 2, MAX_SWEEP_SIZE, (8, 28), key="sweep_kept", help=help, **KEPT)
    counts = st.slider("Tones K", 1, MAX_COMPONENTS, (1, 11), key="sweep_counts", help="The range of K.", **KEPT)
    points = st.slider("Cells along each axis", 2, 20, 6, key="sweep_points", help="At most this many.", **KEPT)
    trials = st.slider("Trials a cell", 1, 100, 10, key="sweep_trials", help="The paper has 100.", **KEPT)

    def axis(ends: Sequence[int]) -> list[int]:
        values = range(ends[0], min(ends[1], size) + 1)
        return sorted({*values[:: max(1, -(-(len(values) - 1) // (points - 1)))], *values[-1:]})

    plan = grid(methods, size, axis(kept), axis(counts), trials)
    if plan.solves > MAX_SOLVES:
        raise InputError(f"A page runs at most {MAX_SOLVES:,} solves, not {plan.solves:,}. For more, use wli sweep.")
    # Trials outlive a change of settings, so a wider or deeper sweep only adds what is new.
    kept_results = st.session_state.setdefault("sweep_results", Results())
    job = live.sweep("transition", plan, kept_results)
    job.button("Run the sweep", type="primary", help=f"{plan.solves - job.done:,} solves to go.")
    return kept_results.only(plan.methods, plan.cells, plan.trials), job


def _from_file() -> Results:
    help = f"The --output of wli sweep, up to {MAX_FILE_MEGABYTES} MB. Its noiseless cells of one length are drawn."
    if upload := st.file_uploader("Sweep file", type="jsonl", max_upload_size=MAX_FILE_MEGABYTES, help=help):
        # The uploader forgets its file when the page is left.
        st.session_state["sweep_file"] = upload.name, upload.getvalue()
    if "sweep_file" not in st.session_state:
        return Results()
    name, content = st.session_state["sweep_file"]
    st.caption(f"Showing {plain(name)}")
    results = store.parse(content)
    methods = [method for method in results.methods if method != BOUND]
    cells = {cell for method in methods for cell in results.cells(method) if cell[3:] == (None, None)}
    if not 0 < len(cells) <= MAX_FILE_CELLS:
        raise InputError(f"The page draws 1 to {MAX_FILE_CELLS:,} noiseless cells, and this file has {len(cells):,}.")
    size = st.selectbox("Length N", sorted({cell.size for cell in cells}), help="The lengths in the file.")
    return results.only(methods, [cell for cell in cells if cell.size == size])


def bundled_label(results: Results) -> None:
    def most(method: str) -> int:
        return max((results.tally(method, cell).trials for cell in results.cells(method)), default=0)

    st.caption(
        f"**Precomputed** by `wli sweep --follow`: {most('uniform')} trials a cell across the transition "
        f"({most('atomic')} for the atomic norm, on a coarser grid), and {transition.SCOUT_TRIALS} where those agree "
        "with their neighbours. Pursuit is told to use at most K + 2 lines."
    )
    with st.sidebar.expander("The commands"):
        st.code("\n".join(transition.BUNDLED_COMMANDS), language="bash", wrap_lines=True)
        st.caption("The paper's count is `--trials 100`.")
