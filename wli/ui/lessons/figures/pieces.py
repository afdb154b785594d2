"""Charts that several lessons draw."""

import numpy as np

from wli.base.arrays import Array, Floats
from wli.figures import matrices, recovery
from wli.figures.chart import Chart
from wli.scenario.lessons.scene import HANKEL, Scene

FILL = "the solver's fill"


def as_a_fill(chart: Chart) -> Chart:
    """In the lessons "recovered" is a verdict, so it cannot also name a curve that may be wrong."""
    for trace in chart.traces:
        trace["name"] = FILL if trace["name"] == "recovered" else trace["name"]
    return chart


def record(scene: Scene, signal: Array | None = None) -> Chart:
    """Its axis grows to hold a fill that has gone far astray."""
    chart = recovery.samples_chart(scene.experiment, signal)
    if signal is not None:
        low, high = chart.layout["yaxis"]["range"]
        chart.layout["yaxis"]["range"] = [min(low, 1.05 * signal.real.min()), max(high, 1.05 * signal.real.max())]
    return chart if (~scene.experiment.observed).any() else chart.without("missing")


def matrix(scene: Scene, title: str, signal: Array | None = None) -> Chart:
    """Of the samples, with their holes, unless a `signal` is given."""
    experiment = scene.experiment
    chart = matrices.lifted_chart(HANKEL, experiment.samples if signal is None else signal, experiment.source.truth)
    chart.title = title
    return chart


def singular(spectra: dict[str, tuple[str, Floats]], floor: float) -> Chart:
    """With a mark for each value, so that they can be counted, and with the axis's floor named as zero."""
    chart = recovery.singular_chart(spectra, floor=floor)
    for trace in chart.traces:
        if trace["mode"] == "lines":
            trace["mode"], trace["marker"]["size"] = "lines+markers", 5
    low, high = chart.layout["yaxis"]["range"]
    zero, decades = 3 * 10**low, 10.0 ** np.arange(np.ceil(low + 1.2), high)
    ticks = {"tickvals": [zero, *decades.tolist()], "ticktext": ["≈ 0", *(f"{decade:g}" for decade in decades)]}
    chart.layout["yaxis"] |= ticks
    return chart
