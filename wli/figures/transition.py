"""The phase transition: success maps, contours and paired differences."""

import numpy as np

from wli.experiments import transition
from wli.experiments.methods import DOUBLE, PAPER_NAMES, parts
from wli.experiments.results import Results
from wli.experiments.trials import Cell
from wli.figures.chart import Chart, Range
from wli.figures.curves import UNSOLVED, add_map, method_line, with_map
from wli.figures.methods import method_name, style_of
from wli.signals import STANDARD_SIZE

ON_BRIGHT, ON_DARK = "#222222", "#DDDDDD"


def _edges(values: list[int]) -> Range:
    margin = (max(values) - min(values)) / max(1, len(set(values)) - 1) / 2 or 0.5
    return min(values) - margin, max(values) + margin


def _plane(title: str, cells: list[Cell]) -> Chart:
    spans = _edges([cell.kept for cell in cells]), _edges([cell.tones for cell in cells])
    return Chart(title, "Samples kept M", "Tones K", x_range=spans[0], y_range=spans[1])


def _references(chart: Chart, cell: Cell, methods: list[str]) -> None:
    kept = np.linspace(1, cell.size, 30)
    chart.line(kept, transition.counting_limit(kept, cell), "bound", "counting limit", hoverinfo="skip")
    for method in methods if cell.kind == Cell(STANDARD_SIZE, 0, 0) else ():
        if curve := transition.PAPER_CURVES.get(method):
            name = f"paper's {PAPER_NAMES[method]}"
            line = chart.line(kept, curve(kept), parts(method).design, name, dash="dot", hoverinfo="skip")
            line["line"]["width"] = 2.5 if method.endswith(DOUBLE) else 1.2


def _label_in_place(chart: Chart, cell: Cell, method: str) -> None:
    """A small map has no room for a legend. Dark type lies on successes, and light type on failures."""
    for trace in chart.traces:
        if trace["name"].startswith("paper"):
            trace["line"] |= {"color": ON_BRIGHT, "width": 1.5}
            place = 0.75 * cell.size
            height = float(transition.PAPER_CURVES[method](np.array(place)))
            chart.note(place, height, "paper", xanchor="left", yanchor="top", font={"color": ON_BRIGHT})
        trace["showlegend"] = trace["name"] == UNSOLVED
    left, right = chart.layout["xaxis"]["range"]
    place = min(left + 0.55 * (right - left), 1.2 * chart.layout["yaxis"]["range"][1])
    if place > left:
        height = float(transition.counting_limit(np.array(place), cell))
        chart.note(place, height, "counting limit", xanchor="right", yanchor="bottom", font={"color": ON_DARK})


def phase_diagram(results: Results, method: str, name: str, whole_grid: list[Cell], *, paper: bool = False) -> Chart:
    """The success rate over M and K, with the line of one half, the counting limit, and perhaps the `paper`'s curve."""
    places = {cell: (cell.kept, cell.tones) for cell in results.cells(method)}
    chart, crossings = (
        with_map(_plane(name, whole_grid), results, method, places),
        transition.half_success(results, method),
    )
    chart.line(list(crossings), list(crossings.values()), "recovered", "50%", hoverinfo="skip")["line"]["width"] = 2.5
    _references(chart, whole_grid[0], ([method] if paper else []))
    return chart


def success_map(results: Results, method: str, whole_grid: list[Cell], chosen: Cell) -> Chart:
    chart = phase_diagram(results, method, method_name(method), whole_grid, paper=True)
    chart.mark_chosen(chosen.kept, chosen.tones)
    _label_in_place(chart, chosen, method)
    return chart


def contours(results: Results, methods: list[str], whole_grid: list[Cell]) -> Chart:
    chart = _plane("Where half of the trials succeed", whole_grid)
    for method in methods:
        crossings = transition.half_success(results, method)
        method_line(chart, style_of(method), list(crossings), list(crossings.values()))
    _references(chart, whole_grid[0], methods)
    return chart


def difference_map(results: Results, method: str, baseline: str, whole_grid: list[Cell]) -> Chart:
    gains = {
        cell: gain for cell in results.cells(method) if (gain := results.difference(method, baseline, [cell])).pairs
    }
    chart = _plane(f"{method_name(method)} less {method_name(baseline)}", whole_grid)
    if not gains:
        return chart
    texts = {c: f"{g.estimate:+.0%} ({g.low:+.0%} to {g.high:+.0%}), {g.pairs} pairs" for c, g in gains.items()}
    reach = max(0.2, *(abs(gain.estimate) for gain in gains.values()))
    values = {(cell.kept, cell.tones): (gain.estimate, texts[cell]) for cell, gain in gains.items()}
    add_map(chart, values, "Difference in success rate", signed=True, span=(-reach, reach))
    sure = [cell for cell, gain in gains.items() if gain.low > 0 or gain.high < 0]
    dots = chart.markers(
        [c.kept for c in sure], [c.tones for c in sure], "kept", "95% interval excludes 0", size=6, hoverinfo="skip"
    )
    dots["marker"] |= {"color": "white", "line": {"color": "black", "width": 1}}
    return chart
