"""Paired trials as curves along one axis, and as maps over two."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from wli.experiments.results import Results, rate_interval
from wli.figures.chart import Chart, Range, Trace
from wli.figures.methods import Style

Places = Mapping[Any, Any]
"""Where each cell stands on the axis, in the order of drawing."""
UNSOLVED = "not solved, or did not converge"
NO_BOUND = "no bound exists: the unknowns outnumber the data"
SHIFT = 0.007
"""The share of the axis by which each method is moved aside, so that ties and intervals hide nothing."""


def edges(values: Sequence[float]) -> Range:
    """The range of an axis with these points: half a step beyond the ends."""
    margin = (max(values) - min(values)) / max(1, len(set(values)) - 1) / 2 or 0.5
    return min(values) - margin, max(values) + margin


def _cross(style: Style | None) -> str:
    """What a point with no result is called."""
    return NO_BOUND if style and style.meaning == "bound" else UNSOLVED


def method_line(chart: Chart, style: Style, x: Sequence[Any], y: Sequence[float], **more: Any) -> Trace:
    dash = {"dash": style.dash} if style.dash else {}
    return chart.line(x, y, style.meaning, style.name or None, marked=style.meaning != "bound", **dash, **more)


def _mark_failures(
    chart: Chart, results: Results, method: Hashable, style: Style, places: Places, height: float
) -> None:
    failures = [results.tally(method, cell).failed for cell in places]
    if spots := [(x, height, n) for x, n in zip(places.values(), failures, strict=True) if n]:
        x, y, counts = zip(*spots, strict=True)
        chart.markers(x, y, "missing", _cross(style), size=10, text=counts, hovertemplate="in %{text} draws")


def with_errors(
    chart: Chart, results: Results, styles: Mapping[Any, Style], places: Places, span: Range = (1e-16, np.inf)
) -> Chart:
    """Each method's median error, drawn within `span`. Where most solves failed there is only a cross at the top."""
    medians = {method: np.array([results.median_error(method, cell) for cell in places]) for method in styles}
    top = span[1] if span[1] < np.inf else 2 * max(np.nanmax(curve, initial=0) for curve in medians.values()) or 1.0
    for method, style in styles.items():
        texts = [f"{error:.2g}" for error in medians[method]]
        method_line(
            chart,
            style,
            list(places.values()),
            medians[method].clip(*span).tolist(),
            text=texts,
            hovertemplate="%{x}: %{text}",
        )
        _mark_failures(chart, results, method, style, places, top)
    return chart


def mark_successes(chart: Chart, results: Results, methods: Iterable[Hashable], places: Places, span: Range) -> None:
    """Ring the points of `with_errors` at which half the draws or more succeed."""
    spots = [
        (place, float(np.clip(results.median_error(method, cell), *span)))
        for method in methods
        for cell, place in places.items()
        if results.tally(method, cell).rate >= 0.5
    ]
    if spots:
        x, y = zip(*spots, strict=True)
        chart.markers(x, y, "success", "counts as a success", size=15, hoverinfo="skip")


def _shifted(chart: Chart, places: list[Any], steps: float) -> list[Any]:
    if isinstance(places[0], str):
        return places
    if chart.layout["xaxis"].get("type") == "log":
        return list(np.multiply(places, (max(places) / min(places)) ** (SHIFT * steps)))
    return list(np.add(places, SHIFT * steps * np.ptp(places)))


def with_rates(chart: Chart, results: Results, styles: Mapping[Any, Style], places: Places) -> Chart:
    """Each method's success rate with its 95% interval. A cross above says that failed solves were left out."""
    chart.layout["yaxis"] |= {"range": [-0.04, 1.09], "tickformat": ".0%"}
    for number, (method, style) in enumerate(styles.items()):
        tallies = [results.tally(method, cell) for cell in places]
        rates = np.array([tally.rate for tally in tallies])
        low, high = np.transpose([rate_interval(tally.recovered, tally.solved) for tally in tallies])
        bars = {"array": (high - rates).tolist(), "arrayminus": (rates - low).tolist(), "thickness": 0.8, "width": 0}
        texts = [f"at {x}: {t.recovered} of {t.solved}" for x, t in zip(places.values(), tallies, strict=True)]
        x = _shifted(chart, list(places.values()), number - (len(styles) - 1) / 2)
        method_line(chart, style, x, rates.tolist(), error_y=bars, text=texts, hovertemplate="%{text}")
        _mark_failures(chart, results, method, style, places, 1.05)
    return chart


def rates_by_kind(title: str, axis: str, results: Results, styles: Mapping[Any, Style], kinds: Places) -> Chart:
    """The success rates in a few cells, each with its name. There is nothing between two of them."""
    chart = Chart(title, axis, "Recovered", x_range=(-0.5, len(kinds) - 0.5))
    with_rates(chart, results, styles, {cell: number for number, cell in enumerate(kinds)})
    return without_lines(chart.ticks("xaxis", dict(enumerate(kinds.values()))))


def without_lines(chart: Chart) -> Chart:
    for trace in (trace for trace in chart.traces if trace["mode"] == "lines+markers"):
        trace["mode"], trace["marker"]["size"] = "markers", 11
    return chart


def add_map(chart: Chart, values: Mapping[tuple[Any, Any], tuple[float, str]], label: str, **options: Any) -> None:
    """A heat map of one number at each place, with its hover text."""
    across, up = (sorted({place[axis] for place in values}) for axis in (0, 1))
    grid, texts = np.full((len(up), len(across)), np.nan), [[""] * len(across) for _ in up]
    for (x, y), (value, text) in values.items():
        row, column = up.index(y), across.index(x)
        grid[row, column], texts[row][column] = value, text
    chart.heatmap(grid, label, x=across, y=up, text=texts, hovertemplate="(%{x}, %{y}): %{text}", **options)


def with_map(
    chart: Chart,
    results: Results,
    method: Hashable,
    places: Places,
    *,
    of_errors: bool = False,
    style: Style | None = None,
) -> Chart:
    """The success rate, or the median error, at each pair of values. Failed solves are crossed."""
    tallies = {cell: results.tally(method, cell) for cell in places}
    if of_errors:
        errors = {place: results.median_error(method, cell) for cell, place in places.items()}
        depths = {place: (np.log10(np.maximum(error, 1e-16)), f"error {error:.2g}") for place, error in errors.items()}
        add_map(chart, depths, "Error (log₁₀)", span=(-4, 0), reversescale=True)
    else:
        counts = "{} recovered, {} not, {} failed solves".format
        rates = {
            places[cell]: (tally.rate, counts(*tally) if tally.trials else "not solved")
            for cell, tally in tallies.items()
        }
        add_map(chart, rates, "Success rate", span=(0, 1))
    if failed := [places[cell] for cell, tally in tallies.items() if tally.failed]:
        x, y = zip(*failed, strict=True)
        chart.markers(x, y, "missing", _cross(style), size=5, hoverinfo="skip")
    return chart
