"""Records with two axes, and their spectra."""

from typing import Any

import numpy as np

from wli.base.arrays import Array, Floats, Mask
from wli.figures.chart import Chart, Range, some_of
from wli.figures.matrices import matrix_chart
from wli.lines.periodogram import plane_spectrum
from wli.trials.experiment import Source

MOST_CELLS = 256
"""The most cells drawn along an axis. A larger plane is thinned."""
SPECTRUM_RANGE = 36
"""The range of a spectrum's colour scale, in decibels."""


def plane_chart(title: str, values: Floats, label: str, span: Range, axes: tuple[str, str]) -> Chart:
    """NaN is grey, which the signed scale does not hold. A span from 0 up is one of magnitudes."""
    chart = matrix_chart(title, values, label, axes, span=span, signed=span[0] != 0)
    down, across = (-(-length // MOST_CELLS) for length in values.shape)
    chart.traces[0] |= {
        "z": chart.traces[0]["z"][::down, ::across],
        "zmid": sum(span) / 2,
        "x0": 0,
        "y0": 0,
        "dx": across,
        "dy": down,
    }
    return chart


def record_picture(source: Source, title: str, values: Floats, label: str, span: Range) -> Chart:
    """A value at each sample of a plane or of channels."""
    down, across = source.kind.axes
    chart = plane_chart(title, values.reshape(source.truth.shape), label, span, (across, down))
    chart.holds_entries(np.arange(values.size).reshape(source.truth.shape))
    chart.aspect = None if source.kind.has_channels else chart.aspect
    return chart


def mark_cells(chart: Chart, where: Mask, meaning: str, name: str, **look: Any) -> None:
    rows, columns = np.unravel_index(some_of(np.flatnonzero(where)), where.shape)
    if rows.size:
        chart.markers(columns, rows, meaning, name, hoverinfo="skip", **look)


def frequency_map(title: str, dt: Any = 1.0, unit: str = "cycles/sample") -> Chart:
    """Axes for a plane's two frequencies. `dt` is one step, or one for each axis."""
    down, across = 0.5 / np.broadcast_to(dt, 2)
    return Chart(title, f"f₂ ({unit})", f"f₁ ({unit})", x_range=(-across, across), y_range=(-down, down))


def plane_spectrum_chart(title: str, record: Array, top: float, dt: Any = 1.0, unit: str = "cycles/sample") -> Chart:
    """In decibels below the amplitude `top`. Holes count as zeros."""
    down, across, heights = plane_spectrum(record, MOST_CELLS)
    chart, (first, second) = frequency_map(title, dt, unit), np.broadcast_to(dt, 2)
    levels = 20 * np.log10(np.maximum(heights / (top or 1.0), 1e-6))
    hover = "(%{y:.3g}, %{x:.3g}): %{z:.0f} dB"
    chart.heatmap(levels, "dB", span=(-SPECTRUM_RANGE, 0), x=across / second, y=down / first, hovertemplate=hover)
    chart.aspect = 1.0
    return chart
