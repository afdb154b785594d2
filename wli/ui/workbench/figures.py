"""The five charts of one method, and its draws against their forecasts."""

import math
from collections.abc import Mapping

from wli.figures import matrices, recovery
from wli.figures.chart import Chart
from wli.scenario import repeats, views
from wli.scenario.experiment import Experiment
from wli.scenario.outcome import Outcome
from wli.ui.controls import gestures

FORECAST_AXES = {"missing_scores": "Sum of the missing scores", "certificate": "Certificate's norm (least squares)"}
LEAST_ERROR, MOST_FORECAST = 1e-12, 1e3
ROWS = (
    "samples samples samples lifted lifted",
    "scores scores scores singular singular",
    "spectrum spectrum spectrum spectrum spectrum",
)


def charts(experiment: Experiment, outcomes: Mapping[str, Outcome]) -> dict[str, dict[str, Chart]]:
    """By slot and name. The methods' axes are the same, so that their charts can be compared by eye."""
    subjects = {slot: views.subject_of(experiment, outcome) for slot, outcome in outcomes.items()}
    scored = {slot: views.scores_of(subjects[slot], outcome) for slot, outcome in outcomes.items()}
    samples, whole = experiment.samples - experiment.offset, experiment.source.truth - experiment.offset
    drawn = {}
    for slot, outcome in outcomes.items():
        plain, weighted = scored[slot]
        scores = recovery.scores_chart(
            f"Leverage scores of {subjects[slot].name}",
            plain,
            None if outcome.weights is None else weighted,
            experiment.observed,
            span=recovery.scores_range(*(leverage for pair in scored.values() for leverage in pair)),
        )
        lifted = matrices.lifted_chart(outcome.lifting, samples, whole, bare=True)
        singular = recovery.recovery_singular_chart(experiment, outcome)
        record = recovery.samples_chart(experiment, outcome.signal)
        # Room for the data: the title names the singular values, and the scores name the axis of samples.
        singular.layout["yaxis"]["title"]["text"] = ""
        if experiment.source.time_unit == "sample":
            record.layout["xaxis"]["title"]["text"] = ""
        drawn[slot] = {
            "samples": gestures.sweepable(record, experiment),
            "lifted": gestures.selectable(lifted),
            "scores": gestures.selectable(scores),
            "singular": singular,
            "spectrum": gestures.with_handles(recovery.spectrum_chart(experiment, outcome.lines), experiment),
        }
    return drawn


def forecast_chart(slot: str, marks: Mapping[int, repeats.Mark], forecast: str) -> tuple[Chart, list[tuple]] | None:
    """The chart, and the place and seed of each draw on it. None if no draw has this forecast."""
    points = {
        seed: (min(getattr(mark, forecast), MOST_FORECAST), max(mark.error, LEAST_ERROR))
        for seed, mark in marks.items()
        if getattr(mark, forecast) > 0 and math.isfinite(mark.error)
    }
    if not points:
        return None
    skill = repeats.foresight(list(marks.values()), forecast)
    title = f"{slot.capitalize()} method: " + ("{:.2f} ± {:.2f}".format(*skill) if skill else "too few of one outcome")
    chart = Chart(title, FORECAST_AXES[forecast], "Error", log_x=forecast == "certificate", log_y=True)
    for grade, meaning, name in (("recovered", "recovered", "success"), ("missed", "missing", "failure")):
        if seeds := [seed for seed in points if marks[seed].grade == grade]:
            x, y = zip(*(points[seed] for seed in seeds), strict=True)
            chart.markers(x, y, meaning, name, size=6, text=seeds, hovertemplate="seed %{text}<extra></extra>")
    return chart, [(*place, seed) for seed, place in points.items()]
