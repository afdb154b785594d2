"""Charts that several lessons draw."""

from collections.abc import Mapping

import numpy as np

from wli.base.arrays import Array, Floats
from wli.experiments.results import Results
from wli.figures import curves, matrices, recovery
from wli.figures.chart import Chart, steady
from wli.figures.methods import Style, styles_by_slot
from wli.lessons.model import HANKEL, Scene
from wli.leverage import Leverage
from wli.scenario.scans import plans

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
    return matrices.lifted_chart(HANKEL, experiment.samples if signal is None else signal, experiment.truth).titled(
        title
    )


def singular(spectra: Mapping[str, tuple[str | None, Floats]], floor: float) -> Chart:
    """The singular values, with a mark for each so that they can be counted. The axis's floor is labelled zero."""
    chart = recovery.singular_chart(spectra, floor=floor)
    for trace in chart.traces:
        if trace["mode"] == "lines":
            trace["mode"], trace["marker"]["size"] = "lines+markers", 5
    low, high = chart.layout["yaxis"]["range"]
    zero, decades = 3 * 10**low, 10.0 ** np.arange(np.ceil(low + 1.2), high)
    return chart.ticks("yaxis", {zero: "≈ 0"} | {decade: f"{decade:g}" for decade in decades.tolist()})


def false_and_true_tones(chart: Chart) -> Chart:
    """A spectrum of its marks alone. Its axis fits them, since false tones can be far larger than the true ones."""
    highest = max(np.max(trace["y"], initial=0) for trace in chart.traces if trace["mode"] == "markers")
    chart.layout["yaxis"]["range"] = steady(0, 1.1 * highest)
    return chart.without("zero-filled FFT")


def scores(scene: Scene, plain: Leverage, weighted: Leverage | None = None) -> Chart:
    span = (0.0, max(4.0, 1.08 * (weighted or plain).scores.max()))
    chart = recovery.scores_chart("Leverage scores", plain, weighted, scene.experiment, span=span)
    chart.traces[0]["showlegend"] = weighted is not None
    return chart


def row_weights(scene: Scene) -> Chart:
    left, share = scene.second.weights.left, HANKEL.shares(scene.experiment.observed)[0]
    return matrices.diagonal_chart("left", left / left.max(), share).titled("The weight of each row")


def styles(scene: Scene) -> dict[str, Style]:
    """A style for each method. Two methods of one design would otherwise share its colour."""
    first, second = styles_by_slot(scene.scenario.methods, ()).values()
    return {"first": first, "second": second._replace(meaning="formula")}


def rates(scene: Scene, axis: str, placed: Results, present: float) -> Chart:
    """The success rates of the scene's scan, at the points that both methods have reached so far."""
    low, high, _ = plans.spelled_out(scene.scenario.scan.across, scene.scenario)
    margin, title = (high - low) / 25, f"{scene.scenario.scan.trials} draws at each point, with 95% intervals"
    chart = Chart(title, axis, "Recovered", x_range=(low - margin, high + margin))
    reached = {point: point[0] for point in placed.cells("second") if placed.by_number("first", point)}
    curves.with_rates(chart, placed, styles(scene), reached or {(present,): present})
    chart.mark_across(present, "the slider")
    return chart
