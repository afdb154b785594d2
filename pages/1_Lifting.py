"""Two liftings of the same record, side by side."""

import streamlit as st

from wli.scenario import views
from wli.scenario.outcome import lifting_of
from wli.scenario.verdict import mismatch
from wli.theory.bounds import lifting_coefficient
from wli.ui import frame
from wli.ui.controls import data, method, pointer, toolbar
from wli.ui.figures import lifting as figures
from wli.ui.figures.matrices import lifted_chart, matrix_chart

frame.start("Lifting", "Lifting: from a record to a matrix of low rank")
st.markdown(
    r"A lifting copies each sample $y_n$ into the entries marked by its basis matrix, "
    r"$\mathcal{L}(y) = \sum_n \sqrt{\omega_n}\, y_n A_n$ (double Hankel conjugates its right half). A missing "
    r"sample leaves a whole stripe blank. "
    "Pick a sample with the slider or, in a small matrix, with a click. The first lifting here is that of the "
    "workbench's second method."
)
actions = st.container(horizontal=True, gap="xsmall", vertical_alignment="center")
with actions:
    toolbar.draw_again()
    toolbar.history_and_share()
experiment = data.sidebar()
size, signal = experiment.samples.size, experiment.source.truth - experiment.offset
with actions:
    st.space("medium")
    sample = pointer.sample_slider(size)

for slot, column in zip(("second", "compared"), st.columns(2, gap="medium"), strict=True):
    with column:
        with st.container(horizontal=True):
            method.lifting_controls(slot, size)
        with frame.refusals():
            lifting = lifting_of(method.method_at(slot), experiment)
            rank = f"Rank {views.rank_of(signal, lifting)} · " if experiment.source.is_whole else ""
            st.markdown(
                rf"{rank}$R_\mathcal{{L}}$ = {lifting_coefficient(lifting):.3f} · "
                f"sample {sample} fills {lifting.counts[sample]} entries"
            )
            lifted_chart(lifting, signal, experiment.observed, sample).show(
                f"lifted-{slot}", on_select=pointer.light_up
            )
            if note := mismatch(method.method_at(slot), experiment):
                st.caption(f":material/warning: {note}")
            left, right = st.columns(2)
            with left:
                matrix_chart(f"Basis matrix A<sub>{sample}</sub>", lifting.basis(sample), "Entry", 300).show(
                    f"basis-{slot}"
                )
            with right:
                figures.counts_chart(lifting, sample).show(f"counts-{slot}")
            figures.pencil_chart(signal, lifting).show(f"pencil-{slot}")

st.header("What the structure costs", anchor=False)
st.markdown(
    r"Theorem 1 asks for samples in proportion to $R_\mathcal{L}^2$, where "
    r"$R_\mathcal{L} = \sum_n \lVert A_n \odot A_n \rVert_{\infty\to\infty}$. It grows like $\log N$ for the Hankel "
    "family, whose corner samples fill few entries, and stays at 1 for wrap-around, where all fill the same number."
)
figures.coefficient_chart().show("coefficient")
