"""The charts of the 2-D page."""

import numpy as np

from wli.arrays import Array
from wli.scenario.planar import PlanarOutcome
from wli.scenario.views import singular_values
from wli.ui.charts import Chart, Range
from wli.ui.figures.matrices import lifted_chart, matrix_chart, weight_charts
from wli.ui.figures.recovery import singular_chart

ROWS = ("samples recovered frequencies", "plain weighted singular", "lifted left-matrix right-matrix")


def _record_chart(outcome: PlanarOutcome, title: str, values: Array, label: str, span: Range, crossed: bool) -> Chart:
    axes = ("Position n₂", "Position n₁") if outcome.true_frequency.ndim == 2 else ("Sample n", "Channel")
    shape = outcome.truth.shape
    chart = matrix_chart(title, values.reshape(shape), label, axes, span=span, signed=span[0] < 0)
    chart.holds_entries(np.arange(values.size).reshape(shape))
    if crossed:
        rows, columns = np.nonzero(~outcome.observed)
        chart.markers(columns, rows, "missing", "missing", size=4, hoverinfo="skip")
    return chart


def _frequency_chart(outcome: PlanarOutcome) -> Chart:
    true, found, whole = outcome.true_frequency, outcome.found_frequency(), (-0.55, 0.55)
    title = "Frequencies by ESPRIT" + (", told K" if outcome.error > 1e-6 else "")
    if true.ndim == 2:
        chart = Chart(title, "f₂ (cycles per sample)", "f₁ (cycles per sample)", x_range=whole, y_range=whole)
        points = [values.T[::-1] for values in (true, found)]
    else:
        chart = Chart(title, "Frequency (cycles per sample)", "Tone, in order", x_range=whole)
        points = [np.array([np.sort(values), 1 + np.arange(values.size)]) for values in (true, found)]
    chart.markers(points[0][0], points[0][1], "truth", "true", size=14)
    chart.markers(points[1][0], points[1][1], "recovered", "recovered", size=6)
    return chart


def charts(outcome: PlanarOutcome) -> dict[str, Chart]:
    done, truth = outcome.done, outcome.truth
    reach = float(np.abs(truth.real).max())
    plain, weighted = (leverage.scores for leverage in outcome.scores())
    scores = (float(min(plain.min(), weighted.min())), float(max(plain.max(), weighted.max())) + 0.01)
    samples = outcome.samples
    records = {"truth": ("true", truth), "fourier": ("zero-filled", samples), "recovered": ("recovered", done.signal)}
    spectra = {meaning: (name, singular_values(record, done.lifting)) for meaning, (name, record) in records.items()}
    return {
        "samples": _record_chart(
            outcome, "Samples", np.where(outcome.observed, samples.real, np.nan), "Real part", (-reach, reach), True
        ),
        "recovered": _record_chart(outcome, "Recovered", done.signal.real, "Real part", (-reach, reach), False),
        "frequencies": _frequency_chart(outcome),
        "plain": _record_chart(outcome, "Plain scores of the truth", plain, "Score μ", scores, True),
        "weighted": _record_chart(outcome, "Weighted scores of the truth", weighted, "Score μ", scores, True),
        "singular": singular_chart(spectra),
        "lifted": lifted_chart(done.lifting, samples, truth),
        **weight_charts(done.weights),
    }
