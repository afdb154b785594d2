"""Charts that several lessons draw."""

import numpy as np

from wli.base.arrays import Array, Floats
from wli.figures import matrices, recovery
from wli.figures.chart import Chart, steady
from wli.scenario.lessons.scene import HANKEL, Scene

FILL = "the solver's fill"


def as_a_fill(chart: Chart) -> Chart:
    """Rename the "recovered" curve.

    In the lessons that word is a verdict, so it cannot name a fill that may be wrong.
    """
    for trace in chart.traces:
        trace["name"] = FILL if trace["name"] == "recovered" else trace["name"]
    return chart


def record(scene: Scene, signal: Array | None = None) -> Chart:
    """The chart of the record. Its axis grows to hold a fill that has gone far astray."""
    chart = recovery.samples_chart(scene.experiment, signal)
    if signal is not None:
        low, high = chart.layout["yaxis"]["range"]
        chart.layout["yaxis"]["range"] = [min(low, 1.05 * signal.real.min()), max(high, 1.05 * signal.real.max())]
    return chart if (~scene.experiment.observed).any() else chart.without("missing")


def matrix(scene: Scene, title: str, signal: Array | None = None) -> Chart:
    """The lifted matrix of the samples, with their holes, or of `signal` if that is given."""
    experiment = scene.experiment
    chart = matrices.lifted_chart(HANKEL, experiment.samples if signal is None else signal, experiment.truth)
    chart.title = title
    return chart


def singular(spectra: dict[str, tuple[str, Floats]], floor: float) -> Chart:
    """The singular values, with a mark for each so that they can be counted. The axis's floor is labelled zero."""
    chart = recovery.singular_chart(spectra, floor=floor)
    for trace in chart.traces:
        if trace["mode"] == "lines":
            trace["mode"], trace["marker"]["size"] = "lines+markers", 5
    low, high = chart.layout["yaxis"]["range"]
    zero, decades = 3 * 10**low, 10.0 ** np.arange(np.ceil(low + 1.2), high)
    ticks = {"tickvals": [zero, *decades.tolist()], "ticktext": ["≈ 0", *(f"{decade:g}" for decade in decades)]}
    chart.layout["yaxis"] |= ticks
    return chart


def with_room_for_stems(chart: Chart) -> Chart:
    """Fit a spectrum's axis to its marks, since false tones can be far larger than the true ones."""
    highest = max(np.max(trace["y"], initial=0) for trace in chart.traces if trace["mode"] == "markers")
    chart.layout["yaxis"]["range"] = steady(0, 1.1 * highest)
    return chart
