"""The charts of the 2-D page."""

import numpy as np

from wli.arrays import Array
from wli.scenario.planar import PlanarOutcome
from wli.scenario.views import singular_values
from wli.ui import theme
from wli.ui.charts import Chart, Range
from wli.ui.figures.matrices import lifted_chart, matrix_chart
from wli.ui.figures.recovery import singular_chart
from wli.weights.matrices import as_matrix

HEIGHT = 305


def _record_chart(
    outcome: PlanarOutcome, title: str, values: Array, label: str, span: Range | None, crossed: bool
) -> Chart:
    scale = theme.VALUE_SCALE if label == "Real part" else None
    chart = matrix_chart(title, values.reshape(outcome.truth.shape), label, HEIGHT, span=span, scale=scale)
    names = ("Position n₂", "Position n₁") if outcome.true_frequency.ndim == 2 else ("Sample n", "Channel")
    for axis, name in zip(("xaxis", "yaxis"), names, strict=True):
        chart.layout[axis]["title"]["text"] = name
    chart.layout["yaxis"]["dtick"] = 1 + len(outcome.truth) // 6
    if crossed:
        rows, columns = np.nonzero(~outcome.observed)
        chart.markers(columns, rows, "missing", "missing", size=5, hoverinfo="skip")
    return chart


def _frequency_chart(outcome: PlanarOutcome) -> Chart:
    true, found, whole = outcome.true_frequency, outcome.found_frequency(), (-0.55, 0.55)
    title = "Frequencies by ESPRIT" + (", told K" if outcome.error > 1e-6 else "")
    if true.ndim == 2:
        chart = Chart(
            title, "f₂ (cycles per sample)", "f₁ (cycles per sample)", height=HEIGHT, x_range=whole, y_range=whole
        )
        points = [values.T[::-1] for values in (true, found)]
    else:
        chart = Chart(title, "Frequency (cycles per sample)", "Tone, in order", height=HEIGHT, x_range=whole)
        points = [np.array([np.sort(values), 1 + np.arange(values.size)]) for values in (true, found)]
    chart.markers(points[0][0], points[0][1], "truth", "true", size=14)
    chart.markers(points[1][0], points[1][1], "recovered", "recovered", size=6)
    return chart


def charts(outcome: PlanarOutcome) -> dict[str, Chart]:
    done, truth = outcome.done, outcome.truth
    reach = float(np.abs(truth.real).max())
    plain, weighted = (leverage.scores for leverage in outcome.scores())
    scores = (float(min(plain.min(), weighted.min())), float(max(plain.max(), weighted.max())) + 1e-9)
    samples = outcome.samples
    records = {"truth": ("true", truth), "fourier": ("zero-filled", samples), "recovered": ("recovered", done.signal)}
    spectra = {meaning: (name, singular_values(record, done.lifting)) for meaning, (name, record) in records.items()}
    return {
        "samples": _record_chart(outcome, "Samples", samples.real, "Real part", (-reach, reach), True),
        "recovered": _record_chart(outcome, "Recovered", done.signal.real, "Real part", (-reach, reach), False),
        "frequencies": _frequency_chart(outcome),
        "plain": _record_chart(outcome, "Plain scores of the truth", plain, "Score μ", scores, True),
        "weighted": _record_chart(outcome, "Weighted scores of the truth", weighted, "Score μ", scores, True),
        "singular": singular_chart(spectra, height=HEIGHT),
        "lifted": lifted_chart(done.lifting, truth, outcome.observed.ravel(), height=HEIGHT),
        "left": matrix_chart("W<sub>L</sub>", np.abs(as_matrix(done.weights.left)), "Magnitude", HEIGHT),
        "right": matrix_chart("W<sub>R</sub>", np.abs(as_matrix(done.weights.right)), "Magnitude", HEIGHT),
    }
