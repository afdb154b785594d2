"""What a map of success over M and K has beside its colours: the line of one half, and curves to compare it with."""

from collections.abc import Mapping

import numpy as np

from wli.experiments import transition
from wli.experiments.results import Tally
from wli.experiments.standard import PAPER_NAMES, named_methods
from wli.figures.chart import Chart
from wli.trials.trial import Signal

HALVED = ("kept", "tones"), ("spoilt", "tones")
"""The axes of the maps that have the line of one half."""
ON_BRIGHT, ON_DARK = "#222222", "#DDDDDD"


def add_half_success(chart: Chart, tallies: Mapping[tuple[int, int], Tally]) -> None:
    crossings = transition.half_success(tallies)
    chart.line(
        list(crossings),
        list(crossings.values()),
        "recovered",
        "50%",
        marked=len(crossings) == 1,
        width=2.5,
        hoverinfo="skip",
    )


def add_references(chart: Chart, signal: Signal, methods: list[str]) -> None:
    """The counting limit, and the paper's curve for each of these methods that has one."""
    kept = np.linspace(1, np.prod(signal.shape), 30)
    chart.line(
        kept,
        transition.counting_limit(kept, signal),
        "bound",
        "counting limit",
        hoverinfo="skip",
    )
    for name in filter(transition.PAPER_CURVES.__contains__, methods):
        design = named_methods()[name].design
        chart.line(
            kept,
            transition.PAPER_CURVES[name](kept),
            design,
            f"paper's {PAPER_NAMES[name]}",
            dash="dot",
            width=1.2 if name == design else 2.5,
            hoverinfo="skip",
        )


def label_in_place(chart: Chart) -> None:
    """A small map has no room for a legend. Dark type lies on successes, and light type on failures."""
    (left, right), top = chart.layout["xaxis"]["range"], chart.layout["yaxis"]["range"][1]
    for trace in (trace for trace in chart.traces if trace.get("mode") == "lines"):
        trace["showlegend"] = False
        if trace["name"].startswith("paper"):
            trace["line"] |= {"color": ON_BRIGHT, "width": 1.5}
            chart.note(
                trace["x"][21], trace["y"][21], "paper", xanchor="left", yanchor="top", font={"color": ON_BRIGHT}
            )
        elif trace["name"] == "counting limit" and (place := min(left + 0.55 * (right - left), 1.2 * top)) > left:
            height = float(np.interp(place, trace["x"], trace["y"]))
            chart.note(place, height, trace["name"], xanchor="right", yanchor="bottom", font={"color": ON_DARK})
