"""Lifted matrices and weights."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from wli.base.arrays import Array, Floats
from wli.figures import theme
from wli.figures.chart import Chart, steady
from wli.lifting import Lifting
from wli.weights.matrices import Weights, as_matrix
from wli.weights.profiles import stretched

SIDES = {"left": ("W<sub>L</sub>", "Row i"), "right": ("W<sub>R</sub>", "Column j")}
MOST_DRAWN = 256
"""The most entries drawn along a side.

A larger matrix shows its top left corner, as thinning would hide the stripes.
"""
CORNER = 64
MOST_ASPECT = 3.0
"""A thinner matrix is drawn with oblong entries, so that they can still be seen."""


def matrix_chart(
    title: str, matrix: Array, label: str, axes: tuple[str, str] = ("Column j", "Row i"), **options: Any
) -> Chart:
    """NaN entries are grey."""
    rows, columns = matrix.shape
    chart = Chart(title, *axes, x_range=(-0.5, columns - 0.5), y_range=(rows - 0.5, -0.5))
    chart.heatmap(matrix, label, hovertemplate="(%{y}, %{x}): %{z:.3g}", **options)
    chart.aspect = min(max(columns / rows, 1 / MOST_ASPECT), MOST_ASPECT)
    chart.layout["plot_bgcolor"] = theme.HOLE
    for axis, count in (("xaxis", columns), ("yaxis", rows)):
        if count < 8:
            chart.layout[axis]["dtick"] = 1
    return chart


def lifted_chart(lifting: Lifting, samples: Array, whole: Array) -> Chart:
    """The real part of L(samples), on the scale of the `whole` record."""
    is_cut = max(lifting.shape) > MOST_DRAWN
    index = lifting.entries(*[slice(CORNER if is_cut else None)] * 2)
    title = "Corner of {} × {}" if is_cut else "Lifted matrix, {} × {}"
    values = np.where(np.isnan(samples), np.nan, samples.real).ravel()[index]
    reach = float(np.nanmax(np.abs([samples.real, whole.real]))) or 1.0
    chart = matrix_chart(title.format(*lifting.shape), values, "Real part", signed=True, span=steady(-reach, reach))
    chart.holds_entries(index)
    return chart


def weight_charts(weights: Weights) -> dict[str, Chart]:
    return {
        f"{side}-matrix": matrix_chart(name, np.abs(as_matrix(getattr(weights, side))), "Magnitude")
        for side, (name, _) in SIDES.items()
    }


def diagonal_chart(side: str, diagonal: Sequence[float] | Floats, seen_share: Floats) -> Chart:
    (name, axis), entries = SIDES[side], np.arange(len(diagonal))
    if len(seen_share) > entries.size:
        axis, seen_share = (
            f"{axis} of {len(seen_share):,}, in {entries.size} steps",
            stretched(seen_share, entries.size),
        )
    top = 1.08 * max(1.0, *diagonal)
    chart = Chart(f"Diagonal of {name}", axis, "Weight", x_range=(-1, entries.size), y_range=(0, top))
    chart.line(entries, seen_share, "kept", "share observed", dash="dot", hoverinfo="skip")
    chart.line(
        entries, diagonal, "weighted", "weight", marked=entries.size < MOST_DRAWN, hovertemplate="%{x}: %{y:.3g}"
    )
    return chart


def diagonals_chart(left: Sequence[float], right: Sequence[float], seen_shares: Sequence[Floats]) -> tuple[Chart, int]:
    """The weights of the rows, and beside them those of the columns. Also returns where on the axis those begin."""
    gap = max(1, (len(left) + len(right)) // 10)

    def abreast(of_rows: Any, of_columns: Any) -> Floats:
        return np.r_[stretched(of_rows, len(left)), np.full(gap, np.nan), stretched(of_columns, len(right))]

    weights, first_column = abreast(left, right), len(left) + gap
    entries, top = np.arange(weights.size), 1.08 * max(1.0, *left, *right)
    chart = Chart("Weights", "of the lifted matrix", "Weight", x_range=(-1, entries.size), y_range=(0, top))
    middles = [(len(left) - 1) / 2, first_column + (len(right) - 1) / 2]
    chart.ticks("xaxis", dict(zip(middles, ("Rows", "Columns"), strict=True)))
    chart.line(entries, abreast(*seen_shares), "kept", "share kept", dash="dot", hoverinfo="skip")
    chart.line(entries, weights, "weighted", width=3, hovertemplate="%{y:.3g}")
    return chart, first_column
