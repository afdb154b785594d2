"""The challenges that end the course. Each attempt has a scenario of its own, with a link and an undo."""

from typing import Any

import streamlit as st

from wli.figures import recovery
from wli.figures import weights as why
from wli.figures.chart import Chart
from wli.lessons.challenges import CHALLENGES, DRAWS
from wli.lessons.charts import as_a_fill
from wli.lessons.model import verdict
from wli.trials.experiment import Experiment
from wli.trials.outcome import Outcome
from wli.ui import state
from wli.ui.board import grid
from wli.ui.controls import binding, drawing, gestures, method


def _samples(experiment: Experiment, outcome: Outcome) -> dict[str, Chart]:
    return {
        "samples": gestures.sweepable(recovery.samples_chart(experiment, outcome.signal), experiment),
        "spectrum": recovery.spectrum_chart(experiment, outcome.lines),
    }


def _diagonals(experiment: Experiment, outcome: Outcome) -> dict[str, Chart]:
    return drawing.each_diagonal() | {
        "samples": recovery.samples_chart(experiment, outcome.signal),
        "merit": why.merit_chart(state.scenario().trial, state.scenario().second),
    }


def _bands(experiment: Experiment, outcome: Outcome) -> dict[str, Chart]:
    price = why.price_chart(experiment, outcome, state.scenario().second, truth=False)
    return {
        "price": drawing.brushable(price, experiment),
        "samples": recovery.samples_chart(experiment, outcome.signal),
    }


BOARDS = {
    "place-samples": (_samples, ("samples", "spectrum")),
    "draw-weights": (_diagonals, ("left right", "samples merit")),
    "brush-bands": (_bands, ("price", "samples")),
}
"""Each challenge's charts, with the gestures that its rules allow, and their rows."""


def instructions(name: str) -> None:
    challenge, seed = CHALLENGES[name], state.scenario().trial.seed
    st.markdown("\n\n".join(challenge.paragraphs))
    if challenge.is_won_by(state.scenario()):
        st.caption("You have won this challenge. **Share** gives a link to hand in, which holds this challenge alone.")
    st.expander("A hint").markdown(challenge.hint)
    with st.container(horizontal=True, gap="xsmall"):
        for label, new, help in (
            ("Start again", seed, "Back to the failed record."),
            (
                "Draw another",
                (seed + 1) % DRAWS,
                "New tones, which start unrecovered too. The link holds their number.",
            ),
        ):
            st.button(label, on_click=state.update, args=(vars(challenge.at(new)),), help=help)
    binding.bound(
        st.number_input,
        "draw",
        seed % DRAWS,
        lambda new: vars(challenge.at(new)),
        "Draw",
        min_value=0,
        max_value=DRAWS - 1,
        help="Every number gives other tones, so each student can have a draw of their own.",
    )


def board(name: str, above: Any) -> None:
    """The verdict goes in `above`, which a phone keeps in view."""
    challenge, experiment = CHALLENGES[name], state.experiment()
    if (start := challenge.drawn_from(seed := state.scenario().trial.seed)).trial.seed != seed:
        state.scenarios()[name] = start  # With no step of Undo, which would only lead here again.
        st.rerun()
    if not (second := method.solved("second")).outcome:
        second.show("verdict")
        return
    count = experiment.observed.sum()
    kept = f"{count} kept, of {challenge.most_kept} allowed"
    kept = f" · :red[**Too many:** {kept}]" if count > challenge.most_kept else f" · {kept}"
    won = " :green-badge[:material/trophy: **Won**]" if challenge.is_won_by(state.scenario()) else ""
    above.markdown(f"The record is {verdict(second.outcome.error)}{kept}{won}", help=second.details)
    draw, rows = BOARDS[name]
    charts = {key: as_a_fill(chart) for key, chart in draw(experiment, second.outcome).items()}
    grid.show("challenge", charts, rows, height=11, fill=0)
