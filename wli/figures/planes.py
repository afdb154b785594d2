"""Records with two axes, and their spectra."""

from typing import Any

import numpy as np

from wli.base.arrays import Array, Floats
from wli.figures.chart import Chart, Range
from wli.figures.matrices import matrix_chart
from wli.lines.periodogram import plane_spectrum

MOST_CELLS = 256
"""The most cells drawn along an axis. A larger plane is thinned."""
SPECTRUM_RANGE = 36
"""The range of a spectrum's colour scale, in decibels."""
PLANE_AXES = ("Position n₂", "Position n₁")


def plane_chart(title: str, values: Floats, label: str, span: Range, axes: tuple[str, str] = PLANE_AXES) -> Chart:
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


def plane_spectrum_chart(title: str, record: Array, top: float, dt: Any = 1.0, unit: str = "cycles/sample") -> Chart:
    """In decibels below the amplitude `top`. Holes count as zeros. `dt` is one step, or one for each axis."""
    down, across, heights = plane_spectrum(record, MOST_CELLS)
    first, second = np.broadcast_to(dt, 2)
    chart = Chart(
        title,
        f"f₂ ({unit})",
        f"f₁ ({unit})",
        x_range=(-0.5 / second, 0.5 / second),
        y_range=(-0.5 / first, 0.5 / first),
    )
    levels = 20 * np.log10(np.maximum(heights / (top or 1.0), 1e-6))
    hover = "(%{y:.3g}, %{x:.3g}): %{z:.0f} dB"
    chart.heatmap(levels, "dB", span=(-SPECTRUM_RANGE, 0), x=across / second, y=down / first, hovertemplate=hover)
    chart.aspect = 1.0
    return chart
