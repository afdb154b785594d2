"""Where the Phase transition page gets its results: the bundled sweep, the visitor's own, or a file."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import streamlit as st

from wli.base.errors import InputError
from wli.experiments import store, transition
from wli.experiments.methods import METHODS
from wli.experiments.plan import grid
from wli.experiments.results import Results
from wli.experiments.trials import BOUND, Cell
from wli.figures.methods import method_name
from wli.figures.names import MASK_NAMES
from wli.sampling import FAMILIES
from wli.scenario.model import MAX_COMPONENTS
from wli.ui import frame, live
from wli.ui.text import plain

SOURCES = {
    "uniform": "Precomputed: uniform mask",
    "thinning": "Precomputed: thinning mask",
    "own": "Your own sweep",
    "file": "A file from wli sweep",
}
SPACINGS = {"free": "None", "least": "At least this, between all tones", "pair": "Exactly this, between two tones"}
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
                results = transition.bundled(source) if source in transition.BUNDLED else _from_file()
    if job is None:
        live.drop("transition")
    return source, results, job


def _kind() -> dict[str, Any]:
    """The controls for the kind of data, as arguments of `grid`."""
    help = "Thinning out keeps sample n with odds exp(−3n/N)."
    mask = st.selectbox("Mask", list(FAMILIES), format_func=MASK_NAMES.__getitem__, key="sweep_mask", help=help, **KEPT)
    damping = st.slider("Damping", 0.0, 0.2, 0.0, 0.01, key="sweep_damping", help="Per sample, of every tone.", **KEPT)
    real = st.toggle("Real", key="sweep_real", help="Cosines in place of complex tones.", **KEPT)
    kind: dict[str, Any] = {"mask": mask, "damping": damping, "real": real}
    help = "With none, the frequencies are drawn freely. A pair needs K of 2 or more."
    spacing = st.selectbox(
        "Separation", list(SPACINGS), format_func=SPACINGS.__getitem__, key="sweep_spacing", help=help, **KEPT
    )
    if spacing != "free":
        bins = st.slider("In FFT bins", 0.1, 3.0, 1.0, 0.1, key="sweep_bins", help="One bin is 1/N.", **KEPT)
        kind |= {"min_separation": bins} if spacing == "least" else {"separations": [bins]}
    return kind


def described(kind: Cell) -> str:
    words = [
        f"N = {kind.size}",
        f"mask: {MASK_NAMES[kind.mask].lower()}",
        "real tones" if kind.real else "complex tones",
    ]
    words += [f"damping {kind.damping:g}"] if kind.damping else []
    words += [f"at least {kind.min_separation:g} bins apart"] if kind.min_separation else []
    return ", ".join(words + ([] if kind.separation is None else [f"two of them {kind.separation:g} bins apart"]))


def _own_sweep() -> tuple[Results, live.Live]:
    """The sidebar's controls for a sweep of the visitor's own."""
    help = "All meet the same draws. The names in brackets are the paper's."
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

    kind = _kind()
    fewest = 2 if "separations" in kind else 1
    plan = grid(methods, size, axis(kept), axis([max(end, fewest) for end in counts]), trials, **kind)
    if plan.solves > MAX_SOLVES:
        raise InputError(f"A page runs at most {MAX_SOLVES:,} solves, not {plan.solves:,}. For more, use wli sweep.")
    # Trials outlive a change of settings, so a wider or deeper sweep only adds what is new.
    kept_results = st.session_state.setdefault("sweep_results", Results())
    job = live.Live("transition", plan, kept_results)
    job.button("Run the sweep", type="primary", help=f"{plan.solves - job.done:,} solves to go.")
    return kept_results.only(plan.methods, plan.cells, plan.trials), job


def _from_file() -> Results:
    help = f"The --output of wli sweep, up to {MAX_FILE_MEGABYTES} MB. Its noiseless cells are drawn."
    if upload := st.file_uploader("Sweep file", type="jsonl", max_upload_size=MAX_FILE_MEGABYTES, help=help):
        # The uploader forgets its file when the page is left.
        st.session_state["sweep_file"] = upload.name, upload.getvalue()
    if "sweep_file" not in st.session_state:
        return Results()
    name, content = st.session_state["sweep_file"]
    st.caption(f"Showing {plain(name)}")
    results = store.parse(content)
    methods = [method for method in results.methods if method != BOUND]
    cells = {cell for method in methods for cell in results.cells(method) if cell.snr_db is None}
    cells = {cell for cell in cells if cell.measure == "signal"}
    if not 0 < len(cells) <= MAX_FILE_CELLS:
        raise InputError(f"The page draws 1 to {MAX_FILE_CELLS:,} noiseless cells, and this file has {len(cells):,}.")
    kinds = sorted({cell.kind for cell in cells}, key=described)
    kind = st.selectbox("Data", kinds, format_func=described, help="The kinds in the file.")
    return results.only(methods, [cell for cell in cells if cell.kind == kind])


@cache
def _paired_gains() -> str:
    gains = [
        f"{MASK_NAMES[mask].lower()} **{gain.estimate:+.0%}** ({gain.low:+.0%} to {gain.high:+.0%})"
        for mask in transition.BUNDLED
        for gain in [transition.gain_across(transition.bundled(mask), "mask", "uniform")]
    ]
    return f"Across the transition, mask weights gain over uniform ones, paired, by mask: {'; '.join(gains)}."


def bundled_label(mask: str) -> str:
    """Also puts the commands in the sidebar."""
    with st.sidebar.expander("The commands"):
        st.code("\n".join(transition.BUNDLED_COMMANDS[mask]), language="bash", wrap_lines=True)
        st.caption(
            f"`--follow` runs {transition.SCOUT_TRIALS} trials everywhere, and the rest across the transition. The "
            "paper's count is `--trials 100`. Pursuit is told to use at most K + 2 lines."
        )
    return _paired_gains()
