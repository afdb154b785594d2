"""The layout of the Lifting page."""

from typing import Any

import streamlit as st

from wli.designs.pencils import square_lifting
from wli.figures.matrices import lifted_chart
from wli.scenario import scripts
from wli.theory.bounds import lifting_coefficient
from wli.trials import views
from wli.trials.experiment import Experiment, Source, require_short
from wli.trials.grading import mismatch
from wli.trials.outcome import lifting_of
from wli.ui import frame, solving, state
from wli.ui.board import dragging, grid
from wli.ui.controls import binding, gestures, method, sidebar, toolbar
from wli.ui.lifting import figures
from wli.ui.text import refusals

SLOTS = ("second", "compared")


@solving.watched()
def show() -> None:
    heading = frame.start("Lifting", "from a record to a matrix of low rank")
    toolbar.toolbar(heading, lambda scenario: scripts.liftings(scenario, _shown_sample()))
    st.markdown(
        r"A lifting copies each sample $y_n$ into the entries marked by its basis matrix, "
        r"$\mathcal{L}(y) = \sum_n \sqrt{\omega_n}\, y_n A_n$ (double Hankel conjugates its right half). A missing "
        "sample leaves a whole stripe grey. Point at an entry to see its sample, and click to keep it lit. The first "
        "lifting is that of the workbench's second method."
    )
    size = (experiment := sidebar.show()).samples.size
    help = "The sample that lights up here, and in the charts on the other pages."
    binding.view_slider("sample", "Sample n", (0, size - 1, 1), size // 3, help=help, width=360)
    areas = {}
    for slot, column in zip(SLOTS, st.columns(2, gap="medium"), strict=True):
        with column:
            with st.container(horizontal=True, key=f"method-{slot}"):
                binding.control(f"{slot}.lifting")
                _pencil_slider(slot, experiment.source)
            areas[slot] = dragging.area(slot)
    dragging.follow(lambda: _liftings(areas))

    st.header("What the structure costs", anchor=False)
    st.markdown(
        r"Theorem 1 asks for samples in proportion to $R_\mathcal{L}^2$, where "
        r"$R_\mathcal{L} = \sum_n \lVert A_n \odot A_n \rVert_{\infty\to\infty}$. It grows like $\log N$ for the "
        "Hankel family, whose corner samples fill few entries, and stays at 1 for wrap-around, where all fill the "
        "same number."
    )
    grid.show("cost", {"coefficient": figures.coefficient_chart()})


def _shown_sample() -> int:
    size = state.experiment().samples.size
    return state.view_value("sample", 0, size - 1, size // 3)


def _pencil_slider(slot: str, source: Source) -> None:
    chosen, size = method.method_at(slot), min(source.truth.shape[-source.kind.dimensions :])
    squarest = min(size, square_lifting(chosen.lifting, source.truth.shape, source.layout).pencil[-1])
    dragging.slider(
        f"{slot}.rows",
        "Pencil d",
        (1, size, 1),
        squarest if chosen.pencil is None else min(max(chosen.pencil, 1), size),
        lambda rows: {f"{slot}.pencil": None if rows == squarest else rows},
        help=f"The number of rows, or on a plane the side of the window. At {squarest} the matrix is as square as it "
        "can be, and follows N.",
    )


def _liftings(areas: dict[str, Any]) -> None:
    experiment = state.experiment()
    require_short(experiment.samples.size, "This page draws every entry, so it")
    for slot, area in areas.items():
        with area, refusals():
            _lifting(slot, experiment)


def _lifting(slot: str, experiment: Experiment) -> None:
    signal = experiment.truth - experiment.offset
    lifting, sample = lifting_of(method.method_at(slot), experiment), _shown_sample()
    rank = f"Rank {views.rank_of(signal, lifting)} · " if experiment.source.is_whole else ""
    st.markdown(
        rf"{rank}$R_\mathcal{{L}}$ = {lifting_coefficient(lifting):.3f} · "
        f"sample {sample} fills {lifting.counts[sample]} entries"
    )
    charts = {
        f"lifted-{slot}": gestures.selectable(lifted_chart(lifting, experiment.samples - experiment.offset, signal)),
        f"basis-{slot}": figures.basis_chart(lifting, sample),
        "counts": gestures.selectable(figures.counts_chart(lifting)),
        "singular": figures.pencil_chart(signal, lifting),
    }
    rows = [f"lifted-{slot} basis-{slot}", "counts singular"]
    grid.show(f"lifting-{slot}", charts, rows, height=13, narrowest=11, fill=2, legend=False, selected=sample)
    if note := mismatch(lifting, experiment):
        st.caption(f":material/warning: {note}")
