"""Charts as one figure that stands alone, in a notebook or a file. On a page, the browser lays them out."""

from collections.abc import Sequence
from typing import Any

from wli.figures.chart import Chart

ROW_PIXELS, HEADING_PIXELS, GAP_PIXELS = 240, 30, 56
"""The height of a plot, of the title above it, and of its axis below."""
COLUMN_GAP, BAR_GAP = 0.09, 0.07
"""As shares of the width: between two plots, and what a colour bar adds to that."""


def _placed(chart: Chart, number: int, across: list[float], up: list[float], layout: dict[str, Any]) -> list[dict]:
    """Add the chart's axes and notes to `layout`, and return its traces."""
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
    title = {"text": f"<b>{chart.title}</b>", "x": 0, "y": 1, "xanchor": "left", "yanchor": "bottom", "yshift": 4}
    layout["annotations"].append(title | {"xref": f"{x} domain", "yref": f"{y} domain", "showarrow": False})
    layout["annotations"] += [note | {"xref": x, "yref": y} for note in chart.layout["annotations"]]
    if backdrop := chart.layout.get("plot_bgcolor"):
        whole = {"xref": f"{x} domain", "yref": f"{y} domain", "x0": 0, "x1": 1, "y0": 0, "y1": 1}
        layout["shapes"].append(whole | {"type": "rect", "layer": "below", "fillcolor": backdrop, "line": {"width": 0}})
    for trace in chart.traces:
        traces.append({"legendgroup": trace["name"]} | trace | {"xaxis": x, "yaxis": y})
        if "colorbar" in trace:
            traces[-1]["colorbar"] = trace["colorbar"] | {"x": across[1], "y": sum(up) / 2, "len": up[1] - up[0]}
    return traces


def figure_of(charts: Sequence[Chart], columns: int = 1, title: str = "") -> dict[str, Any]:
    """Plotly's description of the charts in rows of so many `columns`, above one legend."""
    columns = min(columns, len(charts))
    rows = -(-len(charts) // columns)
    plot, gap = ROW_PIXELS * (1.4 if rows == 1 else 1), HEADING_PIXELS + GAP_PIXELS
    height = rows * plot + (rows - 1) * gap
    has_bar = any("colorbar" in trace for chart in charts for trace in chart.traces)
    column_gap = (COLUMN_GAP + BAR_GAP * has_bar) * min(1, 2.4 / columns)
    width, top = (1 - (columns - 1) * column_gap) / columns, HEADING_PIXELS + 36 * bool(title)
    layout: dict[str, Any] = {
        "annotations": [],
        "shapes": [],
        "template": {"layout": {"plot_bgcolor": "white"}},
        "font": {"size": 12},
    }
    layout |= {"height": round(height + top + gap), "margin": {"l": 64, "r": 20, "t": top, "b": gap}}
    layout |= {"title": {"text": title, "x": 0.01, "y": 1, "yanchor": "top", "pad": {"t": 12}}, "showlegend": True}
    layout["legend"] = {"orientation": "h", "x": 0.5, "xanchor": "center", "y": -GAP_PIXELS / height, "yanchor": "top"}
    traces = []
    for number, chart in enumerate(charts):
        left, above = number % columns * (width + column_gap), number // columns * (plot + gap)
        across, up = [left, min(1.0, left + width)], [max(0.0, 1 - (above + plot) / height), 1 - above / height]
        traces += _placed(chart, number, across, up, layout)
    named = set()
    for trace in (trace for trace in traces if trace.get("showlegend")):
        trace["showlegend"] = trace["name"] not in named
        named.add(trace["name"])
    return {"data": traces, "layout": layout}
