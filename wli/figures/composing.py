"""Charts as one figure that stands alone, in a notebook or a file. On a page, the browser lays them out."""

import itertools
import math
import textwrap
from collections.abc import Sequence
from typing import Any, NamedTuple

from wli.figures.chart import Chart

ROW_PIXELS, HEADING_PIXELS, GAP_PIXELS = 240, 30, 56
"""The height of a plot, of the title above it, and of its axis below."""
COLUMN_GAP, BAR_GAP = 0.09, 0.07
"""As shares of the width: between two plots, and what a colour bar adds to that."""


def _placed(
    chart: Chart, number: int, across: list[float], up: list[float], layout: dict[str, Any], outdent: float = 0
) -> list[dict]:
    """Add the chart's axes and notes to `layout`, and return its traces. Its title starts `outdent` pixels early."""
    suffix = str(number + 1) if number else ""
    x, y, traces = f"x{suffix}", f"y{suffix}", []
    frame = {
        "gridcolor": "#E6E8EC",
        "constrain": "domain",
        "showline": True,
        "linecolor": "#B8BCC4",
        "automargin": True,
    }
    layout[f"xaxis{suffix}"] = frame | chart.layout["xaxis"] | {"domain": across, "anchor": y}
    layout[f"yaxis{suffix}"] = frame | chart.layout["yaxis"] | {"domain": up, "anchor": x}
    if chart.aspect:
        layout[f"yaxis{suffix}"]["scaleanchor"] = x
        layout[f"xaxis{suffix}"]["constraintoward"] = "right"  # Where its colour bar stands.
    title = {"text": f"<b>{chart.title}</b>", "x": 0, "y": 1, "xanchor": "left", "yanchor": "bottom", "yshift": 4}
    title |= {"xref": f"{x} domain", "yref": f"{y} domain", "xshift": -outdent, "showarrow": False}
    layout["annotations"].append(title)
    layout["annotations"] += [note | {"xref": x, "yref": y} for note in chart.layout["annotations"]]
    if backdrop := chart.layout.get("plot_bgcolor"):
        whole = {"xref": f"{x} domain", "yref": f"{y} domain", "x0": 0, "x1": 1, "y0": 0, "y1": 1}
        layout["shapes"].append(whole | {"type": "rect", "layer": "below", "fillcolor": backdrop, "line": {"width": 0}})
    for trace in chart.traces:
        traces.append({"legendgroup": trace["name"]} | trace | {"xaxis": x, "yaxis": y})
        if "colorbar" in trace:
            traces[-1]["colorbar"] = trace["colorbar"] | {"x": across[1], "y": sum(up) / 2, "len": up[1] - up[0]}
    return traces


def _above_one_legend(layout: dict[str, Any], traces: list[dict]) -> dict[str, Any]:
    named = set()
    for trace in (trace for trace in traces if trace.get("showlegend")):
        trace["showlegend"] = trace["name"] not in named
        named.add(trace["name"])
    layout["legend"] |= {"orientation": "h", "x": 0.5, "xanchor": "center"}
    return {"data": traces, "layout": layout | {"template": {"layout": {"plot_bgcolor": "white"}}, "showlegend": True}}


def figure_of(charts: Sequence[Chart], columns: int = 1, title: str = "") -> dict[str, Any]:
    """Plotly's description of the charts in rows of so many `columns`, for a window of any width."""
    columns = min(columns, len(charts))
    rows = -(-len(charts) // columns)
    plot, gap = ROW_PIXELS * (1.4 if rows == 1 else 1), HEADING_PIXELS + GAP_PIXELS
    height = rows * plot + (rows - 1) * gap
    has_bar = any("colorbar" in trace for chart in charts for trace in chart.traces)
    column_gap = (COLUMN_GAP + BAR_GAP * has_bar) * min(1, 2.4 / columns)
    width, top = (1 - (columns - 1) * column_gap) / columns, HEADING_PIXELS + 36 * bool(title)
    layout: dict[str, Any] = {"annotations": [], "shapes": [], "font": {"size": 12}}
    layout |= {"height": round(height + top + gap), "margin": {"l": 64, "r": 20, "t": top, "b": gap}}
    layout |= {"title": {"text": title, "x": 0.01, "y": 1, "yanchor": "top", "pad": {"t": 12}}}
    layout["legend"] = {"y": -GAP_PIXELS / height, "yanchor": "top"}
    traces = []
    for number, chart in enumerate(charts):
        left, above = number % columns * (width + column_gap), number // columns * (plot + gap)
        across, up = [left, min(1.0, left + width)], [max(0.0, 1 - (above + plot) / height), 1 - above / height]
        traces += _placed(chart, number, across, up, layout)
    return _above_one_legend(layout, traces)


class Sheet(NamedTuple):
    """The size of a figure and of its type, in pixels of 1/96 inch."""

    label: str
    width: int
    height: int
    font: float
    abreast: int
    """The charts of one method in a row."""


SHEETS = (
    Sheet("Slide, 16:9", 1280, 720, 16, 2),
    Sheet("Two columns, 7.16 inches", 687, 720, 32 / 3, 1),
    Sheet("One column, 3.5 inches", 336, 780, 32 / 3, 1),
)
LEFT, RIGHT, ABOVE, BELOW, BAR, LETTER = 4.5, 1.2, 2.0, 3.0, 2.6, 0.56
"""In units of the type's size: the room on each side of a plot and for a colour bar, and an average letter's width."""
NARROWEST = 16
"""In the same units, the least width of a shared chart. Those that do not fit the sheet are left out."""
TICK, TICK_STEPS = 3.5, (3.95, 8)
"""The room for a number along an axis, and the limits on the steps between them. Five long ones fit no column."""


def _with_level_ticks(axis: dict[str, Any], room: float) -> dict[str, Any]:
    """Left to itself, Plotly crowds a narrow axis, and tilts the numbers into the chart below."""
    least = abs(axis["range"][1] - axis["range"][0]) / min(max(room / TICK, TICK_STEPS[0]), TICK_STEPS[1])
    decade = 10 ** math.floor(math.log10(least))
    return {"tickangle": 0, "dtick": next(step * decade for step in (2, 4, 5, 10) if step * decade >= least)} | axis


def comparison_figure(
    shared: Sequence[Chart], methods: Sequence[Sequence[Chart]], headings: Sequence[str], sheet: Sheet
) -> dict[str, Any]:
    """The methods' charts side by side under their headings, above a row of charts that they share."""
    _, width, height, em, abreast = sheet
    shared = shared[: int(width / em / NARROWEST)]
    half, every = width / len(methods), list(itertools.chain(shared, *methods))
    lines = [textwrap.wrap(heading, int(half / em / LETTER) - 2, break_on_hyphens=False) for heading in headings]
    names = {trace["name"] for chart in every for trace in chart.traces if trace.get("showlegend")}
    legend_rows = -(-len(names) // max(1, width // (LETTER * em * max(map(len, names), default=0) + 50)))
    top, rows = em * (1.3 * max(map(len, lines)) + 0.8), -(-max(map(len, methods)) // abreast)
    row = (height - top - legend_rows * (1.3 * em + 6) - em) / (rows + 1)
    layout: dict[str, Any] = {"annotations": [], "shapes": [], "width": width, "height": height}
    layout |= {"font": {"size": em, "family": "Helvetica, Arial, sans-serif", "color": "#222222"}}
    layout |= {"margin": dict.fromkeys("lrtb", 0) | {"autoexpand": False}, "legend": {"y": 0, "yanchor": "bottom"}}
    cells = [(chart, n * width / len(shared), width / len(shared), rows) for n, chart in enumerate(shared)]
    for side, charts in enumerate(methods):
        place = {"x": (side + 0.5) / len(methods), "y": 1, "xref": "paper", "yref": "paper", "xanchor": "center"}
        layout["annotations"].append(place | {"text": f"<b>{'<br>'.join(lines[side])}</b>", "showarrow": False})
        cells += [
            (chart, half * (side + n % abreast / abreast), half / abreast, n // abreast)
            for n, chart in enumerate(charts)
        ]
    traces = []
    for number, (chart, left, across, down) in enumerate(cells):
        right = RIGHT + BAR * any("colorbar" in trace for trace in chart.traces)
        edges = [(left + LEFT * em) / width, (left + across - right * em) / width]
        heights = [1 - (top + (down + 1) * row - BELOW * em) / height, 1 - (top + down * row + ABOVE * em) / height]
        room = chart.aspect * (row / em - ABOVE - BELOW) if chart.aspect else across / em - LEFT - right
        chart.layout["xaxis"] = _with_level_ticks(chart.layout["xaxis"], room)
        traces += _placed(chart, number, edges, heights, layout, outdent=(LEFT - 0.2) * em)
    for name in (name for name in layout if name[1:5] == "axis"):
        layout[name] |= {"automargin": False, "title": layout[name]["title"] | {"font": {"size": em}}}
    for trace in (trace for trace in traces if "marker" in trace):
        trace["marker"] = trace["marker"] | {"size": trace["marker"]["size"] * em / 14}
        trace["line"] = trace["line"] | {"width": trace["line"]["width"] * em / 14}
    return _above_one_legend(layout, traces)
