"""The layout of the 2-D page."""

import math
from typing import Any

import numpy as np
import streamlit as st

from wli.designs.named import DESIGNS
from wli.figures.chart import Gesture
from wli.figures.names import full_name
from wli.lifting import STRUCTURES
from wli.scenario import edits, scripts
from wli.scenario.model import MAX_CHANNEL_LENGTH
from wli.trials.experiment import mask_of, source_of
from wli.trials.method import METHODS, Method
from wli.ui import frame, solving, state
from wli.ui.board import dragging, grid
from wli.ui.controls import binding, method, sidebar, toolbar
from wli.ui.planar import figures
from wli.ui.text import plain

SLOTS = ("first", "second")
BRUSH = (1, 8, 1)
TEXT_HEIGHT = 52


@solving.watched()
def show() -> None:
    heading = frame.start("2-D", "planar arrays, and channels that share their lines", state.PLANAR)
    toolbar.toolbar(heading, scripts.workbench)
    with st.sidebar:
        _controls()
    places = st.columns(3, gap="small")
    with places[0].container(horizontal=True, gap="xsmall", vertical_alignment="bottom"):
        binding.view_slider("brush", "Brush", BRUSH, 1, help="The side of the square that you paint with.")
        st.button("Clear", help="Hide every sample, to paint an array of your own.", on_click=_clear)
    for slot, column in zip(SLOTS, places[1:], strict=True):
        with column.container(horizontal=True, gap="xsmall", key=f"method-{slot}"):
            binding.control(
                f"{slot}.design", f"{slot.capitalize()} method", without=list(filter(_is_left_out, METHODS))
            )
            if "strength" in method.method_at(slot).in_use:
                binding.control(f"{slot}.strength")
    dragging.follow(_compare)


def _is_left_out(name: str) -> bool:
    return name not in DESIGNS and (Method(name).is_programme or Method(name).in_studies_only)


def _controls() -> None:
    scenario = state.scenario()
    signal, kept = scenario.trial.signal, int(mask_of(scenario.trial).sum())
    binding.control("trial.signal.layout", without=["line"])
    for name in signal.extents:
        binding.control(f"trial.signal.{name}", span=(12, MAX_CHANNEL_LENGTH) if name == "size" else None)
    sidebar.of_signal("count")
    dragging.slider(
        "trial.sampling.kept",
        "Samples kept M",
        (min(kept, 1), math.prod(signal.shape), 1),
        kept,
        lambda count: {"trial.sampling.kept": max(count, 1), "trial.sampling.kind": "uniform"},
        help="At random positions in the whole record, in place of any that you painted.",
    )
    sidebar.of_signal("noisy", "snr_db")
    if scenario.first.is_programme or scenario.second.is_programme:
        others = [name for name, structure in STRUCTURES.items() if structure.blocks != 1]
        with st.container(horizontal=True):
            binding.control(
                "first.lifting", without=others, changes=lambda name: {f"{slot}.lifting": name for slot in SLOTS}
            )
    binding.control("trial.seed")


def _painted(stroke: dict[str, Any]) -> dict[str, Any]:
    return edits.with_samples(state.scenario().trial, stroke["cells"], kept=stroke["kept"])


def _clear() -> None:
    state.update(_painted({"cells": range(math.prod(state.scenario().trial.signal.shape)), "kept": False}))


def _compare() -> None:
    trial = state.scenario().trial
    source, observed = source_of(trial.signal, trial.seed), mask_of(trial)
    grid.now_of((trial.signal.shape, trial.signal.layout, trial.signal.count, trial.seed))
    solved = {slot: method.solved(slot) for slot in SLOTS}
    solving.drawing()
    drawn = {slot: outcome for slot, (outcome, *_) in solved.items() if outcome}
    largest = max((np.nanmax(np.abs(outcome.signal - source.truth)) for outcome in drawn.values()), default=0.0)
    boards = {
        "given": figures.given_charts(source, state.experiment().samples if observed.any() else np.nan * source.truth)
    }
    boards |= {slot: figures.outcome_charts(source, outcome, largest) for slot, outcome in drawn.items()}
    facts = {
        "rows": ["".join(map(str, row)) for row in observed.astype(int)],
        "brush": state.view_value("brush", *BRUSH[:2], 1),
    }
    boards["given"]["samples"].gesture = Gesture("paint", "paint to keep or hide", _painted, facts)
    texts = {
        "given": "{} × {} with K = {}, and M = {:,} kept.".format(*observed.shape, trial.signal.count, observed.sum())
    }
    texts |= {slot: plain(refusal) or verdict for slot, (_, verdict, refusal, _) in solved.items()}
    for (name, text), column in zip(texts.items(), st.columns(3, gap="small"), strict=True):
        with column:
            # This has a fixed height, so that the chart never moves under the brush.
            st.container(height=TEXT_HEIGHT, border=False).markdown(text)
            if name in boards:
                with grid.about(full_name(method.method_at(name)) if name in SLOTS else ""):
                    grid.show(f"planar-{name}", boards[name], list(boards[name]), height=19, narrowest=10, legend=False)
            if name in drawn and (found := drawn[name].recovery):
                trust = f"It chose order {found.order}, and is **{'' if found.reliable else 'not '}reliable**."
                st.caption("  \n".join([trust, *(f":material/warning: {plain(text)}" for text in found.warnings)]))
    grid.shared_legend("planar-legend", (chart for board in boards.values() for chart in board.values()))
    for slot in [slot for slot in drawn if getattr(state.scenario(), slot).is_programme][-1:]:
        st.header(f"Inside the {slot} method's programme", anchor=False)
        st.markdown("Lifted along both axes the record has rank K, so the same programme fills it as in one dimension.")
        charts = figures.programme_charts(state.experiment(), drawn[slot])
        grid.show("planar", charts, figures.PROGRAMME_ROWS if "left-matrix" in charts else (), height=13, narrowest=12)
