"""The workbench as one figure for a slide or a paper, and its samples as a table."""

import re
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import streamlit as st

from wli.figures.chart import Chart
from wli.figures.composing import SHEETS, comparison_figure
from wli.figures.names import full_name
from wli.scenario.effects import error_words
from wli.trials.experiment import samples_csv
from wli.ui import state
from wli.ui.board import grid
from wli.ui.controls import binding, method
from wli.ui.text import refusals
from wli.ui.vocabulary import reworded
from wli.ui.workbench.figures import SLOTS, Drawn


def button() -> Any:
    help = "Both methods as one figure for a slide or a paper, and the samples as CSV."
    return st.popover("Save", icon=":material/download:", help=help, key="save", on_change="rerun")


def _heading(slot: str, drawn: Drawn) -> str:
    outcome = drawn.outcomes.get(slot)
    result = "; no answer" if outcome is None else f"; error {error_words(outcome.error)}" if outcome.error >= 0 else ""
    return f"{slot.capitalize()}: {full_name(method.method_at(slot))}{result}"


def _on_a_sheet(charts: Mapping[str, Chart]) -> list[Chart]:
    """A sheet has room for four charts of a method, so the samples' prices take the place of their scores."""
    for chart in charts.values():
        chart.hide_colour_titles()
    return [reworded(chart) for name, chart in charts.items() if not (name == "scores" and "misfits" in charts)]


def offer(popover: Any, draw: Callable[[], Drawn]) -> None:
    """Fill the popover, if it is open."""
    if not popover.open:
        return
    with popover.container(width=340), refusals():
        help = "The type is 12 points on the slide, and 8 in the columns."
        names = [sheet.label for sheet in SHEETS]
        sheet, drawn = SHEETS[binding.view_choice(st.radio, "sheet", "Size", names, 0, help=help)], draw()
        charts = [_on_a_sheet(drawn.charts[slot]) for slot in SLOTS]
        figure = comparison_figure(_on_a_sheet(drawn.record), charts, [_heading(slot, drawn) for slot in SLOTS], sheet)
        designs = "-vs-".join(method.method_at(slot).design for slot in SLOTS)
        grid.offer_figure(figure, f"wli-{designs}-{re.sub(' +', '-', sheet.label.partition(',')[0].lower())}")
        st.download_button(
            "The samples as CSV",
            partial(samples_csv, state.experiment()),
            "wli-samples.csv",
            "text/csv",
            help="What the methods see. A missing sample has an empty cell, or “nan” in a 2-D record.",
            on_click="ignore",
        )
