"""The workbench's charts, from each method's weights to its spectrum, and its draws against their predictors."""

from collections.abc import Mapping
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from wli.base.errors import InputError
from wli.experiments.cells import Result
from wli.figures import recovery
from wli.figures.chart import Chart, empty_chart, steady, unanswered_chart
from wli.figures.weights import misfit_price_chart
from wli.leverage import Leverage
from wli.scenario.model import Scenario
from wli.scenario.scans.roc import roc_area
from wli.trials import views
from wli.trials.cache import remembered
from wli.trials.experiment import experiment_of
from wli.trials.measures import MEASURES
from wli.trials.method import Method
from wli.trials.outcome import Outcome, outcome_of
from wli.trials.trial import Trial
from wli.ui.controls import drawing, gestures

LEAST_ERROR, MOST_PREDICTOR = 1e-12, 1e3
SLOTS = ("first", "second")
WIDTHS = {"weights": 6, "misfits": 5, "scores": 5, "singular": 4, "spectrum": 6}


class Drawn(NamedTuple):
    outcomes: Mapping[str, Outcome]
    """Of the methods that have an answer. Any other has empty charts, so that nothing moves."""
    record: dict[str, Chart]
    """The "samples", and what stands beside a picture of them."""
    charts: dict[str, dict[str, Chart]]
    """By slot and name."""


@remembered(16)
def scored(trial: Trial, method: Method) -> tuple[str, tuple[Leverage, Leverage]]:
    """What the scores are of, and the plain and the weighted ones."""
    subject = views.subject_of(experiment_of(trial), outcome := outcome_of(trial, method))
    return subject.name, views.scores_of(subject, outcome)


def result_charts(trial: Trial, method: Method) -> dict[str, Chart]:
    """What follows from the weights: the scores, the singular values and the spectrum."""
    experiment, outcome, (subject, (plain, weighted)) = (
        experiment_of(trial),
        outcome_of(trial, method),
        scored(trial, method),
    )
    title = f"Leverage scores ({subject.removeprefix('the ')})"
    charts = {
        "scores": recovery.scores_chart(title, plain, weighted if method.is_programme else None, experiment),
        "singular": recovery.recovery_singular_chart(experiment, outcome, zero_filled=False),
        "spectrum": recovery.spectrum_chart(experiment, outcome.lines, signal=outcome.signal),
    }
    charts["scores"].yields = charts["singular"].yields = True
    return charts


def _prices_tones(method: Method, outcome: Outcome) -> bool:
    return getattr(method.declared, "prices_tones", False) or not outcome.weights.is_diagonal


def _weights_chart(slot: str, scenario: Scenario, outcomes: Mapping[str, Outcome]) -> Chart:
    """Uniform weights are drawn in the same way as the other method's, so that the two can be compared."""
    experiment, outcome, method = experiment_of(scenario.trial), outcomes[slot], getattr(scenario, slot)
    if not method.is_programme:
        return empty_chart("Weights", "This method has none.")
    judged = [slot] if "strength" in method.in_use else outcomes
    if any(_prices_tones(getattr(scenario, other), outcomes[other]) for other in judged):
        with suppress(InputError):  # A long record has no prices on the wrap-around lifting.
            return drawing.price(slot, experiment, outcome)
    return drawing.both_diagonals(slot, experiment, outcome)


def _row(slot: str, scenario: Scenario, outcomes: Mapping[str, Outcome]) -> dict[str, Chart]:
    has_prices = any("price" in method.in_use for method in (scenario.first, scenario.second))
    if slot not in outcomes:
        return {name: unanswered_chart() for name in WIDTHS if has_prices or name != "misfits"}
    experiment, results = experiment_of(scenario.trial), result_charts(scenario.trial, getattr(scenario, slot))
    gestures.with_handles(results["spectrum"], experiment)
    gestures.selectable(results["scores"])
    misfits = {"misfits": misfit_price_chart(experiment, outcomes[slot])} if has_prices else {}
    return {"weights": _weights_chart(slot, scenario, outcomes)} | misfits | results


def drawn(scenario: Scenario, outcomes: Mapping[str, Outcome], beside: int) -> Drawn:
    """`beside` is the number of an entry in `recovery.BESIDE_SAMPLES`."""
    experiment, charts = experiment_of(scenario.trial), {slot: _row(slot, scenario, outcomes) for slot in SLOTS}
    record = {"samples": gestures.spoilable(recovery.fills_chart(experiment, outcomes), experiment)}
    if experiment.source.kind.is_picture:
        record |= list(recovery.BESIDE_SAMPLES.values())[beside](experiment, outcomes)
    for name, chart in record.items():
        chart.yields = name != "samples"
    for chart in (chart for row in charts.values() for chart in row.values()):
        chart.aspect = None  # A row is too low for squares.
    return Drawn(outcomes, record, charts)


def share_the_scores_axis(drawn: Drawn) -> None:
    """So that the methods can be compared by eye. It has room for all their curves, pinned ones too."""
    charts = [drawn.charts[slot]["scores"] for slot in drawn.outcomes]
    traces = [trace for chart in charts for trace in chart.traces]
    pictures = [trace for trace in traces if "z" in trace]
    highest = max((np.max(trace["z" if pictures else "y"], initial=0) for trace in pictures or traces), default=0)
    span = steady(0, max(4.0, 1.05 * highest))
    for picture in pictures:
        picture["zmax"] = span[1]
    for chart in () if pictures else charts:
        chart.layout["yaxis"]["range"] = list(span)


def predictor_chart(slot: str, results: Mapping[int, Result], predictor: str) -> tuple[Chart, list[tuple]] | None:
    """The chart, and the place and seed of each draw on it. None if no draw has this predictor."""
    points = {
        seed: (min(result.measures[predictor], MOST_PREDICTOR), max(result.error, LEAST_ERROR))
        for seed, result in results.items()
        if result.measures.get(predictor, 0) > 0
    }
    if not points:
        return None
    skill = roc_area(list(results.values()), predictor)
    title = f"{slot.capitalize()} method: " + ("{:.2f} ± {:.2f}".format(*skill) if skill else "too few of one outcome")
    chart = Chart(title, MEASURES[predictor].label, "Error", log_x=predictor != "missing_scores", log_y=True)
    for success, meaning, name in ((True, "recovered", "success"), (False, "missing", "failure")):
        if seeds := [seed for seed in points if results[seed].success is success]:
            x, y = zip(*(points[seed] for seed in seeds), strict=True)
            chart.markers(x, y, meaning, name, size=6, text=seeds, hovertemplate="seed %{text}<extra></extra>")
    return chart, [(*place, seed, f"Seed {seed}") for seed, place in points.items()]
