"""The challenges that end the course. Each attempt has a scenario of its own, with a link and an undo."""

import math
from collections.abc import Callable
from typing import NamedTuple

import streamlit as st

from wli.figures import recovery
from wli.figures import weights as why
from wli.figures.chart import Chart
from wli.scenario.challenges import CHALLENGES
from wli.trials.experiment import Experiment
from wli.trials.measures import merit_of
from wli.trials.method import Method
from wli.trials.outcome import Outcome
from wli.ui import state
from wli.ui.board import grid
from wli.ui.controls import binding, drawing, gestures, method
from wli.ui.lessons.figures.pieces import as_a_fill
from wli.ui.lessons.lesson import verdict


class Brief(NamedTuple):
    title: str
    paragraphs: tuple[str, ...]
    hint: str
    charts: Callable[[Experiment, Outcome], dict[str, Chart]]
    rows: tuple[str, ...]


def _samples(experiment: Experiment, outcome: Outcome) -> dict[str, Chart]:
    return {
        "samples": gestures.sweepable(recovery.samples_chart(experiment, outcome.signal), experiment),
        "spectrum": recovery.spectrum_chart(experiment, outcome.lines),
    }


def _diagonals(experiment: Experiment, outcome: Outcome) -> dict[str, Chart]:
    trial, second = state.scenario().trial, state.scenario().second
    merit = why.merit_chart(merit_of(trial, second), merit_of(trial, Method()))
    return drawing.each_diagonal() | {
        "samples": recovery.samples_chart(experiment, outcome.signal),
        "merit": merit,
    }


def _bands(experiment: Experiment, outcome: Outcome) -> dict[str, Chart]:
    price = why.price_chart(experiment, outcome, state.scenario().second, truth=False)
    return {
        "price": drawing.brushable(price, experiment),
        "samples": recovery.samples_chart(experiment, outcome.signal),
    }


TASKS = {
    "place-samples": Brief(
        "Challenge: place 20 samples",
        (
            "Four tones were measured at every third instant, and the recovery fails.",
            "You may measure wherever you like, but no more than 20 times. Click a sample to hide it, or a cross to "
            "measure there, until uniform weights recover the record.",
        ),
        "At every third instant, a tone looks the same as the tones a third of a cycle away. Break the rhythm, in "
        "many places.",
        _samples,
        ("samples", "spectrum"),
    ),
    "draw-weights": Brief(
        "Challenge: draw the weights",
        (
            "Seven tones, and 30 samples that thin out along the record. Uniform weights miss them.",
            "Rescue the record by drawing on the two diagonals. They hold the weights of the rows and of the "
            "columns. The certificate tells you how near you are: bring ‖Z‖ below 1.",
        ),
        "Trust the rows and columns that were observed. Let both diagonals slope down, as the dotted lines do.",
        _diagonals,
        ("left right", "samples merit"),
    ),
    "brush-bands": Brief(
        "Challenge: find the bands",
        (
            "Five tones hide in 18 samples, and their frequencies are not shown.",
            "Brush the bands where you suspect them. Brushing everything is the same as brushing nothing, so you will "
            "have to choose. Start inside a band to erase it.",
        ),
        "The FFT is a poor measurement here, but a fair guess. Try a narrow band on each of its six highest peaks. One "
        "tone left outside spoils the fill, so the error may rise until the last one is covered.",
        _bands,
        ("price", "samples"),
    ),
}


def instructions(name: str, is_done: bool) -> None:
    st.markdown("\n\n".join(TASKS[name].paragraphs))
    if is_done:
        st.caption("You have won this challenge. **Share** gives a link to hand in, which holds this challenge alone.")
    st.expander("A hint").markdown(TASKS[name].hint)
    challenge, seed = CHALLENGES[name], state.scenario().trial.seed
    with st.container(horizontal=True, gap="xsmall"):
        for label, new, help in (
            ("Start again", seed, "Back to the failed record."),
            ("Draw another", seed + 1, "New tones, which start unrecovered too. The link holds their seed."),
        ):
            st.button(label, on_click=state.update, args=(vars(challenge.at(new)),), help=help)
    binding.control("trial.seed", changes=lambda new: vars(challenge.at(new)))


def board(name: str) -> None:
    challenge, experiment = CHALLENGES[name], state.experiment()
    if (start := challenge.drawn_from(seed := state.scenario().trial.seed)).trial.seed != seed:
        state.scenarios()[name] = start  # With no step of Undo, which would only lead here again.
        st.rerun()
    second = method.solved("second")
    count = experiment.observed.sum()
    kept = f"{count} kept, of {challenge.most_kept} allowed"
    kept = f" · :red[**Too many:** {kept}]" if count > challenge.most_kept else f" · {kept}"
    won = " :green-badge[:material/trophy: **Won**]" if challenge.is_won_by(state.scenario()) else ""
    second._replace(
        verdict=f"The record is {verdict(second.outcome.error if second.outcome else math.nan)}{kept}{won}"
    ).announce(st)
    if second.outcome:
        charts = {key: as_a_fill(chart) for key, chart in TASKS[name].charts(experiment, second.outcome).items()}
        grid.show("challenge", charts, TASKS[name].rows, height=11, fill=0)
