"""Lifted matrices, basis matrices and weights."""

from typing import Any

import numpy as np

from wli.arrays import Array, Floats, Mask
from wli.lifting import Lifting
from wli.ui import theme
from wli.ui.charts import Chart

MOST_MARKED_ENTRIES = 3600
"""Past this, a mark on each entry would be too small to see and too slow to draw."""
LEVELS = np.round(np.linspace(0.05, 1.0, 20), 2)
"""The weights that a click can set."""


def matrix_chart(title: str, matrix: Array, label: str, height: int = 380, **options: Any) -> Chart:
    rows, columns = matrix.shape
    chart = Chart(title, "Column j", "Row i", height=height, x_range=(-0.5, columns - 0.5), y_range=(rows - 0.5, -0.5))
    chart.heatmap(matrix, label, hovertemplate="(%{y}, %{x}): %{z:.3g}", **options)
    if 1 / 3 < rows / columns < 3:
        chart.layout["xaxis"]["constrain"] = "domain"
        chart.layout["yaxis"] |= {"scaleanchor": "x", "constrain": "domain"}
    return chart


def lifted_chart(
    lifting: Lifting, signal: Array, observed: Mask, selected: int | None = None, height: int = 430
) -> Chart:
    """The real part of L(signal), blank and crossed where the sample is missing."""
    seen, (rows, columns) = observed[lifting.index], lifting.shape
    values = np.where(seen, lifting.lift(signal).real, np.nan)
    chart = matrix_chart(f"Lifted matrix, {rows} × {columns}", values, "Real part", height, scale=theme.VALUE_SCALE)
    cell = (height - 100) / max(rows, columns)

    def mark(where: Mask, meaning: str, name: str | None, size: float) -> dict:
        i, j = np.nonzero(where)
        samples = lifting.index[where].tolist()
        return chart.markers(j, i, meaning, name, size=size, customdata=samples, hovertemplate="sample %{customdata}")

    if seen.size <= MOST_MARKED_ENTRIES:
        # Plotly reports no clicks on a heat map, so unseen marks lie over it to catch them.
        chart.traces[0] |= {"hoverinfo": "skip", "hovertemplate": None}
        mark(seen, "kept", None, cell)["opacity"] = 0
        mark(~seen, "missing", "missing", min(8, 0.55 * cell))
    else:
        chart.title += "; blank is missing"
    if selected is not None:
        lit = mark(lifting.index == selected, "kept", f"sample {selected}", min(12, max(4, 0.9 * cell)))
        lit["marker"] |= {"color": theme.SELECTED, "line": {"color": "black", "width": 1}}
    return chart


def diagonal_chart(title: str, axis: str, diagonal: Floats, seen_share: Floats, height: int, editable: bool) -> Chart:
    """A diagonal, scaled to a largest entry of 1. Points picked on it decode by `picked_weights`."""
    entries = np.arange(diagonal.size)
    chart = Chart(title, axis, "Weight", height=height, x_range=(-1, diagonal.size), y_range=(0, 1.08))
    chart.line(entries, seen_share, "kept", "share observed", dash="dot", hoverinfo="skip")
    chart.line(entries, diagonal / diagonal.max(), "weighted", "weight", marked=True, hoverinfo="skip")
    if editable:
        places, levels = np.repeat(entries, LEVELS.size), np.tile(LEVELS, entries.size)
        hover = "set entry %{x} to %{y}"
        chart.markers(
            places, levels, "weighted", size=9, opacity=0, customdata=list(range(places.size)), hovertemplate=hover
        )
    return chart


def picked_weights(points: list[int]) -> dict[int, float]:
    """The new weight of each entry picked; a box sets the entries under it to its middle height."""
    entries, levels = np.divmod(np.array(points, int), LEVELS.size)
    return {int(entry): float(LEVELS[levels[entries == entry]].mean()) for entry in np.unique(entries)}
