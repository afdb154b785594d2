"""The charts of a scan: curves along one axis, or a map for each method over two."""

import math
from collections.abc import Mapping

import numpy as np

from wli.experiments.results import Results
from wli.figures import curves
from wli.figures.chart import Chart, Range
from wli.figures.methods import Style
from wli.scenario.scans.axes import CONTROLS
from wli.scenario.scans.plans import ScanPlan, Values
from wli.signals import SUCCESS_ERROR

MEASURE_NAMES = {
    "objective": "Objective",
    "missing_scores": "Sum of the missing scores",
    "certificate": "Certificate's norm",
    "least_squares_certificate": "Certificate's norm (least squares)",
}
LEAST_ERROR, MOST_NORM = 1e-6, 20.0
"""Beyond these a point is drawn at the limit. Smaller errors tell only where the solver stopped."""
ERROR_TICKS = {1e-6: "≤ 1e-6", 1e-4: "0.01%", 1e-3: "0.1%", 1e-2: "1%", 0.1: "10%", 1: "100%"}
PRESENT = "the workbench"


def _span(plan: ScanPlan, axis: int) -> Range:
    values = sorted({own[axis] for own in plan.levels})
    margin = (values[-1] - values[0]) / max(1, len(values) - 1) / 2 or 0.5
    return values[0] - margin, values[-1] + margin


def _threshold(chart: Chart, height: float) -> None:
    chart.line(chart.layout["xaxis"]["range"], [height] * 2, "guide", "recovered below this", hoverinfo="skip")


def _measure_chart(
    name: str, plan: ScanPlan, placed: Results, styles: Mapping[str, Style], places: curves.Places
) -> Chart:
    title, is_norm = MEASURE_NAMES[name] + (", median" if plan.trials > 1 else ""), name == "certificate"
    up = {"objective": "Answer over truth", "missing_scores": "Σ μ", "certificate": "‖Z‖"}[name]
    chart = Chart(title, CONTROLS[plan.names[0]].label, up, log_y=is_norm, x_range=_span(plan, 0))
    for slot, style in styles.items():
        taken = [[mark.measures.get(name, math.nan) for mark in placed.by_number(slot, own).values()] for own in places]
        medians = np.array([np.nanmedian(own) if not np.isnan(own).all() else math.nan for own in taken])
        curves.method_line(
            chart, style, list(places.values()), (medians.clip(0.02, MOST_NORM) if is_norm else medians).tolist()
        )
    if is_norm:
        chart.layout["yaxis"]["dtick"] = 1
        _threshold(chart, 1)
    return chart


def curve_charts(
    plan: ScanPlan, placed: Results, styles: Mapping[str, Style], present: float | None
) -> dict[str, Chart]:
    """The curves of a scan, through the points that every method has reached so far."""
    reached = [own for own in sorted(plan.levels) if all(placed.numbers(slot, own) for slot in styles)]
    places, label, span = {own: own[0] for own in reached}, CONTROLS[plan.names[0]].label, _span(plan, 0)
    title = "Error" if plan.trials == 1 else "Median error"
    setting, least = plan.pairs[0][1], LEAST_ERROR
    is_exact = not setting.trial.signal.is_measured and not setting.trial.signal.noisy
    if not is_exact:
        medians = [error for slot in styles for own in places if (error := placed.median_error(slot, own)) > 0]
        least = max(LEAST_ERROR, 10.0 ** math.floor(math.log10(min([0.1, *medians]))))
    errors = Chart(title, label, "Relative error", log_y=True, x_range=span, y_range=(least / 2, 5))
    ticks = {error: text for error, text in ERROR_TICKS.items() if least >= 1e-4 or error not in (1e-3, 0.1)}
    errors.layout["yaxis"] |= {"tickvals": list(ticks), "ticktext": list(ticks.values())}
    charts = {"error": curves.with_errors(errors, placed, styles, places, span=(least, 3))}
    if is_exact:
        _threshold(errors, SUCCESS_ERROR)
    else:
        curves.mark_successes(errors, placed, styles, places, (least, 3))
    if plan.trials > 1 and places:
        rates = Chart("Success rate, with 95% intervals", label, "Success rate", x_range=span)
        charts = {"rate": curves.with_rates(rates, placed, styles, places)} | charts
    charts |= {name.replace("_", "-"): _measure_chart(name, plan, placed, styles, places) for name in setting.measures}
    if present is not None and span[0] <= present <= span[1]:
        for chart in charts.values():
            chart.mark_across(present, PRESENT)
    return charts


def _finest_whole_grid(plan: ScanPlan, placed: Results, slot: str) -> list[Values]:
    wanted = [values for own, values in plan.solves_at if own == slot]
    unfinished = min((plan.levels[values] for values in wanted if not placed.numbers(slot, values)), default=math.inf)
    return [values for values in wanted if plan.levels[values] < unfinished]


def map_charts(
    plan: ScanPlan, placed: Results, styles: Mapping[str, Style], present: Values | None
) -> dict[str, Chart]:
    """A map for each method, as fine as its results allow so far."""
    charts, labels = {}, [CONTROLS[name].label for name in plan.names]
    for slot, style in styles.items():
        charts[f"map-{slot}"] = chart = Chart(style.name, *labels, x_range=_span(plan, 0), y_range=_span(plan, 1))
        if grid := _finest_whole_grid(plan, placed, slot):
            curves.with_map(chart, placed, slot, {values: values for values in grid}, of_errors=plan.trials == 1)
        if present is not None:
            chart.mark_chosen(present[0], present[1], PRESENT)
    return charts
