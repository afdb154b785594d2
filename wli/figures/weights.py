"""Why weights work: prices, the landscape and the certificate."""

from typing import Any

import numpy as np

from wli.base.arrays import Floats
from wli.figures import planes, recovery, theme
from wli.figures.chart import SMALL_CHART_POINTS, Chart, Range, empty_chart, sample_chart, some_of, steady, thin
from wli.figures.frequencies import frequency_chart, unit_of
from wli.lifting import Lifting
from wli.scenario import prices
from wli.scenario.landscape import Landscape
from wli.theory.certificate import Certificate
from wli.trials import views
from wli.trials.experiment import Experiment
from wli.trials.measures import merit_of
from wli.trials.method import Method
from wli.trials.outcome import Outcome
from wli.trials.trial import Trial
from wli.weights.matrices import Weights

LEAST_PRICE = 1e-4
PRICE_RANGE, MERIT_RANGE = (LEAST_PRICE, 2), (0.05, 5.0)
NEARLY_ON_PLANE = 0.02


def _price_map(experiment: Experiment, outcome: Outcome, title: str) -> Chart:
    dt, (frequency, price) = experiment.source.dt, prices.over_a_plane(experiment, outcome)
    chart = planes.frequency_map(title, dt, unit_of(experiment))
    hover = "(%{y:.3g}, %{x:.3g}): %{z:.3g}"
    chart.heatmap(price, "Price", span=(0, 1), x=frequency / dt, y=frequency / dt, hovertemplate=hover)
    return chart


def price_chart(experiment: Experiment, outcome: Outcome, method: Method, *, truth: bool = True) -> Chart:
    """The price of a tone over the spectrum, with the bands or the estimated spectrum that set it."""
    if experiment.source.kind.has_paired_frequencies:
        recovery.mark_tones(chart := _price_map(experiment, outcome, "The price of a tone"), experiment.source)
        return chart
    chart = recovery.spectrum_chart(experiment, outcome.lines, "The price of a tone", truth=truth)
    dt, curve = experiment.source.dt, prices.of_tones(experiment, outcome)
    chart.add_right_axis("Price" if outcome.spectrum is None else "Price and power", PRICE_RANGE)
    if (spectrum := outcome.spectrum) is not None:
        power = np.maximum(spectrum.amplitudes**2, LEAST_PRICE)
        chart.without("zero-filled FFT")
        chart.line(
            *thin(spectrum.centre / dt, power, 2 * SMALL_CHART_POINTS), "power", "estimated spectrum", yaxis="y2"
        )
    chart.line(curve.frequency / dt, np.maximum(curve.price, LEAST_PRICE), "weighted", "price", width=2.2, yaxis="y2")
    _shade_bands(chart, experiment, method, PRICE_RANGE, yaxis="y2")
    return chart


def _shade_bands(chart: Chart, experiment: Experiment, method: Method, span: Range, **more: Any) -> None:
    if bands := [(band.low, band.high) for band in method.arguments.get("bands", ())]:
        bands += [] if np.iscomplexobj(experiment.samples) else [(-high, -low) for low, high in bands]
        edges, heights = np.repeat(bands, 2) / experiment.source.dt, np.tile([*span, *span[::-1]], len(bands))
        chart.area(edges, heights, "band", "your bands", theme.BAND, **more)


def plain_price_chart(experiment: Experiment, outcome: Outcome, method: Method) -> Chart:
    """The price of a tone on a scale from 0 to 1, with nothing else but the spectrum or the bands that set it."""
    if experiment.source.kind.has_paired_frequencies:
        return _price_map(experiment, outcome, "Weights: a tone's price")
    dt, (frequency, price) = experiment.source.dt, prices.of_tones(experiment, outcome)
    ends = frequency[0] / dt, frequency[-1] / dt
    chart = frequency_chart(experiment, "Weights: a tone's price", "Price", ends, (0, 1.08))
    if (spectrum := outcome.spectrum) is not None:
        chart.line(*thin(spectrum.centre / dt, spectrum.amplitudes), "power", "assumed spectrum", hoverinfo="skip")
    chart.line(frequency / dt, price, "weighted", width=2.2, hovertemplate="%{x:.3g}: %{y:.3g}")
    _shade_bands(chart, experiment, method, (0, 1.08))
    return chart


def sample_price_chart(experiment: Experiment, lifting: Lifting, weights: Weights) -> Chart:
    curve = "weighted", "price", prices.of_samples(lifting, weights)
    return recovery.over_samples(experiment, "The price of each sample", "Price", [curve], (0, 1.08))


def misfit_price_chart(experiment: Experiment, outcome: Outcome) -> Chart:
    title = "Weights: a sample's price"
    if (found := prices.of_misfits(experiment, outcome)) is None:
        return empty_chart(title, "Outliers are off." if outcome.completion else "This method has none.")
    charged, usual = found
    span = steady(-0.1, 1.08 * max(1.5, charged.max()))
    if experiment.source.kind.is_picture:
        of_kept = np.where(experiment.observed, charged, np.nan)
        chart = planes.record_picture(experiment.source, title, of_kept, "Price", (0, span[1]))
        planes.mark_cells(chart, experiment.spoilt, "spoilt", "spoilt", size=6)
        return chart
    chart = sample_chart(title, "Price", [("guide", "usual price", usual)], y_range=span)
    for where, meaning in ((experiment.sound, "kept"), (experiment.spoilt, "spoilt")):
        if (shown := some_of(np.flatnonzero(where))).size:
            chart.markers(shown, charged[shown], meaning, meaning, size=6, hovertemplate="n = %{x}: %{y:.3g}")
    return chart


def rounds_chart(experiment: Experiment, frequencies: Floats, image: Floats, shown: int) -> Chart:
    dt, mixture, last = experiment.source.dt, experiment.mixture, len(image) - 1
    ends = (frequencies[0] / dt, frequencies[-1] / dt)
    chart = frequency_chart(experiment, "The price, round by round", "Round", ends, (-0.5, last + 2))
    hover = "%{x:.3g}, round %{y}"
    depth = np.log10(np.maximum(image, LEAST_PRICE))
    chart.heatmap(depth, "Price (log₁₀)", span=(-3, 0), x=frequencies / dt, hovertemplate=hover)
    chart.line(ends, [shown, shown], "missing", "this round", hoverinfo="skip")
    if mixture is not None:
        true = views.apparent_frequencies(mixture)
        chart.markers(true, np.full(true.size, last + 1.2), "truth", "true", size=9)
    return chart


def landscape_chart(landscape: Landscape, *, with_first: bool = True) -> Chart:
    across, up, objective = landscape.across, landscape.up, landscape.objective
    origin = "the truth" if landscape.has_truth else "the first answer"
    axes = f"Distance from {origin}, along the plane", "Distance across"
    title = "The objective, over records that fit the samples"
    chart = Chart(title, *axes, x_range=(across[0], across[-1]), y_range=(up[0], up[-1]))
    # The square root spends the colours near the floor, where the answer is decided.
    low, rise = objective.min(), float(np.ptp(objective)) or 1.0
    levels = np.array([0, 0.25, 0.5, 0.75, 1])
    shading = chart.heatmap(np.sqrt((objective - low) / rise), f"1 at {origin}", span=(0, 1), x=across, y=up)
    shading |= {"type": "contour", "ncontours": 14, "line": {"width": 0.4}, "hoverinfo": "skip"}
    shading["colorbar"] |= {"tickvals": levels.tolist(), "ticktext": [f"{v:.3g}" for v in low + rise * levels**2]}

    def mark(x: float, y: float, name: str, symbol: str, colour: str, size: int) -> None:
        chart.markers(
            [x],
            [y],
            "guide",
            name,
            size=size,
            symbol=symbol,
            colour=colour,
            outline=theme.OUTLINE,
            hovertemplate=f"{name}<extra></extra>",
        )

    first, second, empty = (landscape.places[name] for name in ("first", "second", "zero-filled"))
    if landscape.has_truth:
        mark(0, 0, "the truth", "diamond", "white", 19)
    mark(*empty[:2], "zeros in the holes", "triangle-up", theme.PURPLE, 13)
    if with_first:
        name = "the first method's answer" + (", projected" if first.off_plane > NEARLY_ON_PLANE else "")
        mark(*first[:2], name, "circle", theme.SKY, 14)
    mark(*second[:2], "the floor: the solver's answer", "square", theme.GREEN, 10)
    return chart


def merit_words(found: Certificate | None) -> str:
    if found is None:
        return "No certificate: it needs a short mixture with no outliers"
    norm = f"{found.upper:.2f}" if found.upper < 100 else "over 100"
    reading = {True: "the truth wins", False: "the truth loses", None: "too close to call"}[found.is_optimal]
    return f"Certificate ‖Z‖ = {norm}: {reading}"


def merit_chart(trial: Trial, method: Method) -> Chart:
    """The least norm of a certificate against 1, for the method's weights and for uniform ones on its lifting."""
    ours = merit_of(trial, method)
    uniform = ours and merit_of(trial, Method(lifting=method.lifting, pencil=method.pencil))
    chart = Chart(merit_words(ours), "‖Z‖, worked out from the truth", "", log_x=True, x_range=MERIT_RANGE)
    chart.layout["yaxis"] |= {"range": [0, 3], "showticklabels": False, "showgrid": False}
    chart.layout["xaxis"]["tickvals"] = [0.1, 0.3, 1, 3]
    chart.line([1, 1], [0, 3], "bound", hoverinfo="skip")
    chart.note(0, 3, "recovers ", xanchor="right", yanchor="top")
    chart.note(0, 3, " fails", xanchor="left", yanchor="top")
    for height, name, found in ((1.7, "these weights", ours), (0.6, "uniform weights", uniform)):
        if found is not None:
            norm = np.clip(found.upper, 1.1 * MERIT_RANGE[0], 0.95 * MERIT_RANGE[1])
            meaning = "recovered" if found.is_optimal else "missing"
            chart.line(
                [MERIT_RANGE[0], norm], [height] * 2, meaning, width=16 if found is ours else 6, hoverinfo="skip"
            )
            chart.note(np.log10(MERIT_RANGE[0]), height, name, xanchor="left", yanchor="bottom", yshift=8)
    return chart
