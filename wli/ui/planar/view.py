"""The layout of the 2-D page."""

import math
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from wli.base.errors import InputError
from wli.completion import Completion
from wli.designs.named import DESIGNS
from wli.figures.chart import Chart, Gesture
from wli.figures.names import METHOD_NAMES
from wli.recovery import Recovery
from wli.scenario import planar as model
from wli.scenario.grading import against_truth, of_the_solve
from wli.scenario.model import changed
from wli.scenario.planar import SLOTS, PlanarExperiment, PlanarOutcome
from wli.scenario.scripts import pages as scripts
from wli.ui import frame, state
from wli.ui.board import dragging, grid
from wli.ui.controls import binding, method, sidebar, toolbar
from wli.ui.planar import figures
from wli.ui.text import plain
from wli.weights.factored import SMALL_SAMPLES

KINDS = {"array": "Planar array", "channels": "Channels with shared lines"}
LIFTINGS = {"hankel": "Hankel-block-Hankel", "toeplitz": "Multi-level Toeplitz"}
BRUSH = (1, 8, 1)
TEXT_HEIGHT = 52
METHOD_HELP = (
    f"A weight design runs the paper's convex programme; leverage and certified weights take {SMALL_SAMPLES} samples. "
    "The best answer is told nothing. Greedy pursuit is told K + 2 and the noise."
)


def show() -> None:
    toolbar.toolbar(frame.start("2-D", "planar arrays, and channels that share their lines"), scripts.two_dimensions)
    with st.sidebar:
        _controls()
    places = st.columns(3, gap="small")
    with places[0].container(horizontal=True, gap="xsmall", vertical_alignment="bottom"):
        binding.knob("brush", "Brush", BRUSH, 1, help="The side of the square that you paint with.")
        st.button("Clear", help="Hide every sample, to paint an array of your own.", on_click=_clear)
    for slot, column in zip(SLOTS, places[1:], strict=True):
        with column.container(horizontal=True, gap="xsmall", key=f"method-{slot}"):
            _method(slot)
    dragging.follow(_compare)


def _resized(path: str, value: Any) -> dict[str, Any]:
    """A record of another size keeps the same share of its samples, at random."""
    scenario = state.scenario()
    before, after = (math.prod(model.shape_of(s.planar)) for s in (scenario, changed(scenario, {path: value})))
    return {
        path: value,
        "planar.painted": (),
        "planar.kept": max(1, round(min(scenario.planar.kept / before, 1) * after)),
    }


def _controls() -> None:
    planar = state.scenario().planar
    help = "Channels share frequencies, with amplitudes of their own."
    binding.choice("planar.kind", "Record", KINDS, changes=partial(_resized, "planar.kind"), help=help)
    sizes = {
        "rows": ("Rows", "Sensors along the first axis."),
        "columns": ("Columns", "Sensors along the second axis."),
    }
    if planar.kind == "channels":
        sizes = {
            "channels": ("Channels", "Each has its own holes."),
            "length": ("Length N", "Samples in each channel."),
        }
    for name, (label, help) in sizes.items():
        binding.slider(f"planar.{name}", label, changes=partial(_resized, f"planar.{name}"), help=help)
    binding.slider("planar.count", "Tones K", help="Random frequencies, with no minimum separation.")
    binding.slider(
        "planar.kept",
        "Samples kept M",
        most=math.prod(model.shape_of(planar)),
        changes=lambda kept: {"planar.kept": kept, "planar.painted": ()},
        help="At random positions in the whole record, in place of any that you painted.",
    )
    sidebar.noise_toggle()
    sidebar.snr_slider()
    if any(model.method_of(planar, slot)[0] in DESIGNS for slot in SLOTS):
        binding.choice(
            "planar.lifting", "Lifting", LIFTINGS, help="The 1-D structure, applied along each axis in turn."
        )
    sidebar.seed()


def _method(slot: str) -> None:
    design, strength = (f"planar.{name}" for name in SLOTS[slot])
    planar = state.scenario().planar
    options, shown = model.methods_for(planar), model.method_of(planar, slot)[0]
    label, choice = f"{slot.capitalize()} method", {"options": options, "format_func": METHOD_NAMES.get}
    binding.bound(st.selectbox, design, shown, lambda name: {design: name}, label, help=METHOD_HELP, **choice)
    if shown in DESIGNS.keys() - {"uniform"}:
        method.strength_slider(strength)


def _painted(stroke: dict[str, Any]) -> dict[str, Any]:
    scenario = state.scenario()
    return model.painted(scenario.planar, scenario.trial.seed, stroke["cells"], stroke["kept"])


def _clear() -> None:
    state.update(_painted({"cells": range(math.prod(model.shape_of(state.scenario().planar))), "kept": False}))


def _paintable(chart: Chart, experiment: PlanarExperiment) -> None:
    facts = {"rows": model.spelled(experiment.observed), "brush": state.knob("brush", *BRUSH[:2], 1)}
    chart.gesture = Gesture("paint", "paint to keep or hide", _painted, facts)


def _compare() -> None:
    scenario = state.scenario()
    planar, signal = scenario.planar, scenario.trial.signal
    experiment = model.planar_experiment(planar, signal.snr_db if signal.noisy else None, scenario.trial.seed)
    grid.now_of((model.shape_of(planar), planar.kind, planar.count, scenario.trial.seed))
    outcomes, refusals = {}, {}
    with dragging.working():
        for slot in SLOTS:
            try:
                outcomes[slot] = model.planar_outcome(experiment, *model.method_of(planar, slot), planar.lifting)
            except InputError as error:
                refusals[slot] = str(error)
    drawn = {slot: own for slot, own in outcomes.items() if own.converged}
    largest = max((np.nanmax(np.abs(own.signal - experiment.truth)) for own in drawn.values()), default=0.0)
    boards = {"given": figures.given_charts(experiment)}
    boards |= {slot: figures.outcome_charts(experiment, own, largest) for slot, own in drawn.items()}
    _paintable(boards["given"]["samples"], experiment)

    rows, columns = experiment.truth.shape
    texts = {"given": f"{rows} × {columns} with K = {planar.count}, seen at {experiment.observed.sum():,} samples."}
    texts |= {slot: plain(refusals[slot]) if slot in refusals else _badge(experiment, outcomes[slot]) for slot in SLOTS}
    for (name, text), column in zip(texts.items(), st.columns(3, gap="small"), strict=True):
        with column:
            # This has a fixed height, so that the chart never moves under the brush.
            st.container(height=TEXT_HEIGHT, border=False).markdown(text)
            if name in boards:
                with grid.about(METHOD_NAMES[model.method_of(planar, name)[0]] if name in SLOTS else ""):
                    grid.show(f"planar-{name}", boards[name], list(boards[name]), height=19, narrowest=10, legend=False)
            if name in drawn and isinstance(found := drawn[name].source, Recovery):
                trust = f"It chose order {found.order}, and is **{'' if found.reliable else 'not '}reliable**."
                st.caption("  \n".join([trust, *(f":material/warning: {plain(text)}" for text in found.warnings)]))
    grid.shared_legend("planar-legend", (chart for own in boards.values() for chart in own.values()))
    for slot, own in reversed(drawn.items()):
        if isinstance(own.source, Completion):
            st.header(f"Inside the {slot} method's programme", anchor=False)
            st.markdown(
                "Lifted along both axes the record has rank K, so the same programme fills it as in one dimension."
            )
            charts = figures.programme_charts(experiment, own.source)
            grid.show(
                "planar", charts, figures.PROGRAMME_ROWS if "left-matrix" in charts else (), height=13, narrowest=12
            )
            break


def _badge(experiment: PlanarExperiment, outcome: PlanarOutcome) -> str:
    verdict = against_truth(outcome.converged, outcome.error, experiment.truth, experiment.noise)
    return method.badge(of_the_solve(outcome.source) or verdict, outcome.seconds)
