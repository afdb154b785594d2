"""The charts of the Weights page."""

import numpy as np

from wli.figures import matrices, recovery
from wli.figures.chart import Chart
from wli.trials import views
from wli.trials.experiment import Experiment
from wli.trials.outcome import Outcome


def singular_chart(experiment: Experiment, outcome: Outcome) -> Chart:
    chart = recovery.recovery_singular_chart(experiment, outcome)
    values = views.weighted_singular_values(
        outcome.signal - experiment.offset, outcome, views.worth_drawing(experiment)
    )
    chart.line(np.arange(1, values.size + 1), values, "weighted", "weighted", dash="dash")
    return chart


def weighted_matrix_chart(subject: views.Subject, outcome: Outcome) -> Chart:
    weighted = abs(views.weighted_matrix(subject.signal, outcome))
    chart = matrices.matrix_chart(f"Weighted matrix of {subject.name}", weighted, "Magnitude")
    # Full weights mix the entries, so that none stands for one sample any more.
    if outcome.weights.is_diagonal:
        chart.holds_entries(outcome.lifting.index)
    return chart
