"""The charts of a study: curves along one axis, or a map for each method over two."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from wli.base.arrays import Mask
from wli.experiments.axes import trial_at, variables
from wli.experiments.plan import Plan, Values
from wli.experiments.results import Results
from wli.experiments.standard import name_of
from wli.experiments.transition import half_success
from wli.figures import curves, theme, transition
from wli.figures.chart import SAMPLE_AXIS, Chart
from wli.figures.methods import Style
from wli.scenario.scans.answers import is_of_errors
from wli.trials.grading import FIXED_LIMITS, LEAST_ERROR
from wli.trials.layouts import LayoutKind
from wli.trials.masks import MASKS
from wli.trials.measures import MEASURES
from wli.trials.trial import Sampling, Signal, Trial

Styles = Mapping[str, Style]
MOST_NORM = 20.0
"""A larger norm is drawn at this limit, as a smaller error is at `LEAST_ERROR`."""
ERROR_TICKS = {1e-6: "≤ 1e-6", 1e-4: "0.01%", 1e-3: "0.1%", 1e-2: "1%", 0.1: "10%", 1: "100%"}
MARK = "the mark"


def positions(plan: Plan) -> dict[Values, float]:
    """Where each point stands along the first axis, in that order."""
    if plan.is_along_masks:
        return {point: number for number, point in enumerate(plan.levels)}
    return {point: point[0] for point in sorted(plan.levels)}


def _chart(title: str, plan: Plan, up: str = "", **options: Any) -> Chart:
    """An empty chart over the study's axes. One axis is logarithmic if its points crowd towards zero."""
    labels = [variables()[name].parameter.label for name in plan.names]
    if plan.is_along_masks:
        chart = Chart(title, labels[0], up, x_range=(-0.5, len(plan.levels) - 0.5), **options)
        names = {number: MASKS[kind].label for number, (kind,) in enumerate(plan.levels)}
        return chart.ticks("xaxis", names, automargin="bottom", tickangle=-30, ticklabeloverflow="allow")
    first, *second = (sorted(set(values)) for values in zip(*plan.levels, strict=True))
    if second:
        return Chart(title, labels[0], labels[1], x_range=curves.edges(first), y_range=curves.edges(second[0]))
    if first[0] > 0 and first[len(first) // 2] < first[-1] / 5 and len(first) > 2:
        return Chart(
            title, f"{labels[0]}, log scale", up, log_x=True, x_range=(first[0] / 1.3, first[-1] * 1.3), **options
        )
    return Chart(title, labels[0], up, x_range=curves.edges(first), **options)


def _threshold(chart: Chart, plan: Plan, height: float) -> None:
    chart.line(
        curves.edges(list(positions(plan).values())),
        [height] * 2,
        "guide",
        "a success below this",
        hoverinfo="skip",
    )


def _measure_chart(name: str, plan: Plan, placed: Results, styles: Styles, places: curves.Places) -> Chart:
    (label, symbol, _), is_norm = MEASURES[name], name.endswith("certificate")
    chart = _chart(f"{label}, median" if plan.trials > 1 else label, plan, symbol, log_y=is_norm)
    for slot, style in styles.items():
        taken = [
            [result.measures.get(name, math.nan) for result in placed.by_number(slot, point).values()]
            for point in places
        ]
        medians = np.array([math.nan if np.isnan(values).all() else np.nanmedian(values) for values in taken])
        curves.method_line(
            chart, style, list(places.values()), (medians.clip(0.02, MOST_NORM) if is_norm else medians).tolist()
        )
    if is_norm:
        chart.layout["yaxis"]["dtick"] = 1
        _threshold(chart, plan, 1)
        if any(
            method.outliers or cell.trial.sampling.spoilt or cell.trial.sampling.spikes for method, cell in plan.pairs
        ):
            chart.title += " (none with outliers)"
    return chart


def _error_chart(plan: Plan, placed: Results, styles: Styles, places: curves.Places) -> Chart:
    cell, span = plan.first_cell, (LEAST_ERROR, 3.0)
    if cell.trial.signal.is_measured or cell.trial.signal.noisy:
        medians = [error for slot in styles for point in places if (error := placed.median_error(slot, point)) > 0]
        span = max(LEAST_ERROR, 10.0 ** math.floor(math.log10(min([0.1, *medians])))), span[1]
    up = "Miss in frequency, over the separation" if cell.criterion == "frequency" else "Relative error"
    chart = _chart("Error" if plan.trials == 1 else "Median error", plan, up, log_y=True, y_range=(span[0] / 2, 5))
    ticks = {error: text for error, text in ERROR_TICKS.items() if span[0] >= 1e-4 or error not in (1e-3, 0.1)}
    if cell.criterion == "angle":
        span, ticks = (max(span[0], 1e-4), 100.0), {10.0**power: f"{10.0**power:g}°" for power in range(-4, 3)}
        chart = _chart(
            f"{chart.title} in angle", plan, "Degrees, rms over the sources", log_y=True, y_range=(span[0] / 2, 150)
        )
    curves.with_errors(chart.ticks("yaxis", ticks), placed, styles, places, span)
    if cell.criterion not in FIXED_LIMITS:
        curves.mark_successes(chart, placed, styles, places, span)
    elif not is_of_errors(plan):
        _threshold(chart, plan, FIXED_LIMITS[cell.criterion])
    return chart


def curve_charts(
    plan: Plan, placed: Results, styles: Styles, present: Values | None, is_filling: bool = False
) -> dict[str, Chart]:
    """While the study is filling in, the curves go through the points that every method has reached."""
    has_results = all if is_filling else any
    along = positions(plan)
    places = {point: x for point, x in along.items() if has_results(placed.by_number(slot, point) for slot in styles)}
    charts = {"error": _error_chart(plan, placed, styles, places)}
    if plan.trials > 1 and places and not is_of_errors(plan):
        up = "Chance of resolving them" if plan.first_cell.criterion == "frequency" else "Success rate"
        charts = {
            "rate": curves.with_rates(_chart(f"{up}, with 95% intervals", plan, up), placed, styles, places)
        } | charts
    charts |= {
        name.replace("_", "-"): _measure_chart(name, plan, placed, styles, places) for name in plan.first_cell.measures
    }
    low, high = curves.edges(list(along.values()))
    mark = present and (along.get(present) if plan.is_along_masks else present[0])
    for chart in charts.values():
        if isinstance(mark, int | float) and low <= mark <= high:
            chart.mark_across(mark, MARK)
    return {name: curves.without_lines(chart) if plan.is_along_masks else chart for name, chart in charts.items()}


def schedule_chart(kind: str, observed: Mask, layout: LayoutKind) -> Chart:
    title = f"The schedule to download: “{MASKS[kind].label}”"
    if layout.is_picture:
        (height, width), (rows, columns) = observed.shape, np.nonzero(observed)
        chart = Chart(title, layout.axes[1], layout.axes[0], x_range=(-1, width), y_range=(height, -1))
        chart.markers(columns, rows, "kept", size=7 if max(height, width) < 32 else 3, hovertemplate="%{y}, %{x}")
        return chart
    chart = Chart(title, SAMPLE_AXIS, "", x_range=(-1, observed.size), y_range=(0, 1.2))
    chart.layout["yaxis"]["visible"] = False
    chart.stems(kept := np.flatnonzero(observed), np.ones(kept.size), "kept", hovertemplate="%{x}")
    return chart


def is_phase_diagram(plan: Plan) -> bool:
    signal = plan.first_cell.trial.signal
    return plan.names in transition.HALVED and plan.trials > 1 and signal.source == "random" and not signal.noisy


def _in_the_paper(plan: Plan, slot: str) -> list[str]:
    """The method's name, if it has one and its trials are those of the paper's figure."""
    method, cell = plan.solves_at[slot, next(iter(plan.levels))]
    usual = trial_at(cell.trial, {"kept": Sampling.kept, "tones": Signal.count}) == Trial(seed=cell.trial.seed)
    return [name] if usual and cell[1:3] == ("standard", "signal") and (name := name_of(method)) else []


def _add_references(chart: Chart, plan: Plan, slots: list[str]) -> None:
    if plan.names[0] == "kept":
        names = [name for slot in slots for name in _in_the_paper(plan, slot)]
        transition.add_references(chart, plan.first_cell.trial.signal, names)


def _tallies(plan: Plan, placed: Results, slot: str) -> dict[Any, Any]:
    return {point: placed.tally(slot, point) for point in plan.levels}


def map_charts(
    plan: Plan, placed: Results, styles: Styles, present: Values | None, is_filling: bool = False
) -> dict[str, Chart]:
    """A map for each method. A point that is not solved is blank.

    While the study is filling in, the map is its finest grid with no gaps, which spans both axes whole.
    """
    charts = {}
    for slot, style in styles.items():
        charts[f"map-{slot}"] = chart = _chart(style.name, plan)
        unsolved = {point: level for point, level in plan.levels.items() if not placed.by_number(slot, point)}
        finest = min(unsolved.values(), default=math.inf) if is_filling else math.inf
        if grid := {point: point for point, level in plan.levels.items() if level < finest}:
            curves.with_map(chart, placed, slot, grid, of_errors=plan.trials == 1 or is_of_errors(plan), style=style)
        if is_phase_diagram(plan):
            transition.add_half_success(chart, _tallies(plan, placed, slot))
            _add_references(chart, plan, [slot])
            transition.label_in_place(chart)
        if present:
            chart.mark_chosen(*present, f"{MARK}: click a map to move it")  # type: ignore[call-arg]
    return charts


def contours(plan: Plan, placed: Results, styles: Styles) -> Chart:
    chart = _chart("Where half of the draws succeed", plan)
    for slot, style in styles.items():
        crossings = half_success(_tallies(plan, placed, slot))
        curves.method_line(chart, style, list(crossings), list(crossings.values()))
    _add_references(chart, plan, list(styles))
    return chart


def difference_map(plan: Plan, placed: Results, styles: Styles, slot: str, baseline: str) -> Chart:
    chart = _chart(f"{styles[slot].name} less {styles[baseline].name}", plan)
    gains = {point: placed.difference(slot, baseline, [point]) for point in plan.levels}
    if not any(gain.pairs for gain in gains.values()):
        return chart
    reach = max(0.2, *(abs(gain.estimate) for gain in gains.values() if gain.pairs))
    values: Any = {
        point: (gain.estimate, "{:+.0%} ({:+.0%} to {:+.0%}), {} pairs".format(*gain) if gain.pairs else "not solved")
        for point, gain in gains.items()
    }
    curves.add_map(chart, values, "Difference in success rate", signed=True, span=(-reach, reach))
    across, up = np.reshape([point for point, gain in gains.items() if gain.low > 0 or gain.high < 0], (-1, 2)).T
    chart.markers(
        across, up, "kept", "95% interval excludes 0", size=6, colour="white", outline=theme.OUTLINE, hoverinfo="skip"
    )
    return chart
