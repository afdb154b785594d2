"""The five charts of one method, and its draws against their predictors."""

from collections.abc import Mapping

from wli.experiments.cells import Result
from wli.figures import matrices, recovery
from wli.figures.chart import Chart
from wli.scenario.scans.roc import roc_area
from wli.trials import views
from wli.trials.experiment import Experiment
from wli.trials.measures import MEASURES
from wli.trials.outcome import Outcome
from wli.ui.controls import gestures

LEAST_ERROR, MOST_PREDICTOR = 1e-12, 1e3
ROWS = (
    "samples samples samples lifted lifted",
    "scores scores scores singular singular",
    "spectrum spectrum spectrum spectrum spectrum",
)


def charts(experiment: Experiment, outcomes: Mapping[str, Outcome]) -> dict[str, dict[str, Chart]]:
    """The charts by slot and name. Both methods get the same axes, so that their charts can be compared by eye."""
    subjects = {slot: views.subject_of(experiment, outcome) for slot, outcome in outcomes.items()}
    scored = {slot: views.scores_of(subjects[slot], outcome) for slot, outcome in outcomes.items()}
    samples, whole = experiment.samples - experiment.offset, experiment.truth - experiment.offset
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
        # Leave out two axis titles, to make room. The chart's title names one axis, and the scores name the other.
        singular.hide_axis_title("yaxis")
        if experiment.source.time_unit == "sample":
            record.hide_axis_title("xaxis")
        lifted.yields = scores.yields = singular.yields = True
        spectrum = recovery.spectrum_chart(experiment, outcome.lines)
        drawn[slot] = {
            "samples": record,
            "lifted": lifted,
            "scores": scores,
            "singular": singular,
            "spectrum": spectrum,
        }
    return drawn


def with_gestures(drawn: dict[str, Chart], experiment: Experiment) -> dict[str, Chart]:
    gestures.sweepable(drawn["samples"], experiment)
    gestures.with_handles(drawn["spectrum"], experiment)
    for name in ("lifted", "scores"):
        gestures.selectable(drawn[name])
    return drawn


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
