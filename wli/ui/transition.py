"""The parts of the Phase transition page."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from wli.errors import InputError
from wli.experiments import store, transition
from wli.experiments.methods import METHODS, PAPER_NAMES, parts
from wli.experiments.plan import grid
from wli.experiments.results import Results, rate_interval
from wli.experiments.trials import BOUND, Cell, trial_seed
from wli.scenario.model import MAX_COMPONENTS, MAX_SIZE, Data, Method, Sampling, Scenario, Signal
from wli.scenario.verdict import percent
from wli.signals import SUCCESS_ERROR
from wli.ui import live, state
from wli.ui.figures import sweeps
from wli.ui.text import plain

MAX_SOLVES = 20_000
MAX_SWEEP_SIZE = 101
MAX_FILE_MEGABYTES = 5
MAX_FILE_CELLS = 2500
KEPT: dict[str, Any] = {"persist_state": "session"}


def own_sweep() -> tuple[Results, live.Live]:
    """The sidebar's controls for a sweep of the visitor's own."""
    help = "EMaC and DEMaC are uniform weights on Hankel and double Hankel; the WLi forms have mask weights."
    default, name = ["uniform", "mask"], sweeps.method_name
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


def from_file() -> Results:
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


def _pick(codes: list[Any]) -> None:
    st.session_state["cell"] = divmod(int(codes[0]), sweeps.CELL_CODE)


def chosen_cell(cells: list[Cell]) -> Cell:
    kept, count = st.session_state.get("cell", (30, 8))
    return min(cells, key=lambda cell: (abs(cell.kept - kept), abs(cell.tones - count)))


def maps(results: Results, methods: list[str], cells: list[Cell]) -> None:
    across = min(4, max(2, len(methods)))
    for first in range(0, len(methods), across):
        for method, column in zip(methods[first:], st.columns(across), strict=False):
            with column:
                sweeps.success_map(results, method, cells, chosen_cell(cells)).show(f"map-{method}", on_select=_pick)


def comparison(results: Results, cells: list[Cell]) -> None:
    methods, name = results.methods, sweeps.method_name
    with st.container(horizontal=True):
        first = methods.index("mask") if "mask" in methods else len(methods) - 1
        second = methods.index("uniform") if "uniform" in methods else 0
        method = st.selectbox(
            "Paired difference of",
            methods,
            first,
            name,
            help="Both methods saw the same draws.",
            key=f"gain:{methods}",
            **KEPT,
        )
        baseline = st.selectbox(
            "Against", methods, second, name, help="Its success rate is taken off.", key=f"baseline:{methods}", **KEPT
        )
    sweeps.difference_map(results, method, baseline, cells).show("difference", on_select=_pick)
    if (gain := results.difference(method, baseline, cells)).pairs:
        st.caption(
            f"Over all {gain.pairs:,} pairs: {gain.estimate:+.1%} (95% interval {gain.low:+.1%} to {gain.high:+.1%}). "
            "Point at a cell for its own interval."
        )


def _workbench_method(method: str) -> Method:
    design, lifting = parts(method)
    return Method(design, lifting=lifting)


def cell_details(results: Results, cells: list[Cell]) -> None:
    cell = chosen_cell(cells)
    left, right = st.columns(2, gap="medium")
    with right:
        rows = []
        for method in (method for method in results.methods if results.numbers(method, cell)):
            tally = results.tally(method, cell)
            interval = "{:.0%} to {:.0%}".format(*rate_interval(tally.recovered, tally.solved))
            columns = ("Method", "Recovered", "Not recovered", "Failed solves", "95% interval")
            rows.append(dict(zip(columns, (sweeps.method_name(method), *tally, interval), strict=True)))
        st.dataframe(rows, hide_index=True)
    with left:
        st.session_state["cell_choice"] = cell
        st.selectbox(
            "Cell",
            cells,
            format_func=lambda cell: f"M = {cell.kept}, K = {cell.tones}",
            key="cell_choice",
            on_change=lambda: st.session_state.update(cell=st.session_state["cell_choice"][1:3]),
            help="Or click a cell on any map.",
        )
        offered = [method for method in results.methods if method != "atomic" and results.numbers(method, cell)]
        if not offered or not 8 <= cell.size <= MAX_SIZE or cell.tones > MAX_COMPONENTS:
            st.caption("The workbench does not take this cell's size or methods.")
            return
        method = st.selectbox(
            "Method to open", offered, min(1, len(offered) - 1), sweeps.method_name, help="It opens beside EMaC."
        )
        errors = results.by_number(method, cell)

        def described(number: int) -> str:
            error = errors[number]
            verdict = "recovered" if error <= SUCCESS_ERROR else "not recovered"
            return f"{number}: {verdict}, error {percent(error)}" if error >= 0 else f"{number}: failed solve"

        number = st.selectbox("Trial", sorted(errors), format_func=described, help="One draw of mixture and mask.")
        if st.button("Open in the workbench", icon=":material/open_in_new:", help="The very same draw."):
            data = Data(
                Signal(size=cell.size, count=cell.tones),
                Sampling(kept=cell.kept),
                trial_seed(cell, results.seed, number),
            )
            state.open_scenario(Scenario(data, Method("uniform"), _workbench_method(method), state.scenario().planar))


def in_paper_order(methods: list[str]) -> list[str]:
    return sorted(methods, key=lambda method: (method not in PAPER_NAMES, METHODS.index(method)))
