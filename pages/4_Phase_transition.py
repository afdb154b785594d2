"""The paper's figure, with adaptive weights and two rivals beside it."""

import streamlit as st

from wli.experiments.results import Results
from wli.experiments.transition import bundled
from wli.ui import frame, transition
from wli.ui.figures import sweeps

SOURCES = {"bundled": "Precomputed, N = 59", "own": "Your own sweep", "file": "A file from wli sweep"}

frame.start("Phase transition", "Phase transition: how many tones can M samples carry?")
results, job = Results(), None
with st.sidebar:
    help = "A sweep of your own runs on this server and fills in as it goes."
    source = st.radio(
        "Results",
        list(SOURCES),
        format_func=SOURCES.__getitem__,
        key="sweep_source",
        persist_state="session",
        help=help,
    )
    with frame.refusals():
        if source == "own":
            results, job = transition.own_sweep()
        else:
            results = bundled() if source == "bundled" else transition.from_file()

st.markdown(
    "Each cell draws random tones and a random mask many times, the same draws for every method, and counts the "
    "recoveries with an error of at most 0.1%. EMaC and DEMaC are unweighted; the WLi forms use mask weights. The "
    "green line is where half succeed. Click a cell to look inside it, at the foot of the page."
)
progress = st.empty()
methods = transition.in_paper_order(results.methods)
if methods:
    cells = sorted({cell for method in methods for cell in results.cells(method)}, key=lambda cell: cell[:3])
    results = results.only(methods, cells)
    if source == "bundled":
        transition.bundled_label(results)
    transition.maps(results, methods, cells)
    left, right = st.columns(2, gap="medium")
    with left:
        sweeps.contours(results, methods, cells).show("contours")
    with right:
        transition.comparison(results, cells)
    st.header("Inside a cell", anchor=False)
    transition.cell_details(results, cells)
    st.download_button(
        "Download as CSV",
        results.to_csv,
        "sweep.csv",
        "text/csv",
        on_click="ignore",
        help="One row for each method and cell.",
    )
elif not (job and job.is_running):
    st.info("Nothing to draw yet: run a sweep or open a file in the sidebar.")
if job:
    job.follow(progress)
