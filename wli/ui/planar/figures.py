"""The charts of the 2-D page."""

import numpy as np

from wli.base.arrays import Array, Floats
from wli.completion import Completion
from wli.figures import theme
from wli.figures.chart import Chart, Range, steady
from wli.figures.matrices import lifted_chart, weight_charts
from wli.figures.planes import PLANE_AXES, plane_chart, plane_spectrum_chart
from wli.figures.recovery import singular_chart
from wli.lines.periodogram import channel_spectrum, plane_spectrum
from wli.scenario.planar import PlanarExperiment, PlanarOutcome, scores
from wli.scenario.views import singular_values
from wli.weights.factored import is_small

PROGRAMME_ROWS = ("plain weighted singular", "lifted left-matrix right-matrix")


def _record_chart(experiment: PlanarExperiment, title: str, values: Floats, label: str, span: Range) -> Chart:
    shape = experiment.truth.shape
    chart = plane_chart(
        title, values.reshape(shape), label, span, PLANE_AXES if experiment.is_plane else ("Sample n", "Channel")
    )
    chart.holds_entries(np.arange(values.size).reshape(shape))
    chart.aspect = chart.aspect if experiment.is_plane else None
    return chart


def _real_part(experiment: PlanarExperiment, title: str, record: Array) -> Chart:
    reach = float(np.abs(experiment.truth.real).max())
    return _record_chart(
        experiment, title, np.where(np.isnan(record), np.nan, record.real), "Real part", (-reach, reach)
    )


def _spectrum_chart(experiment: PlanarExperiment, title: str, record: Array, found: Floats | None = None) -> Chart:
    if experiment.is_plane:
        chart = plane_spectrum_chart(title, record, float(plane_spectrum(experiment.truth, 128)[2].max()))
        places = [None if own is None else own.T[::-1] for own in (experiment.frequency, found)]
    else:
        frequency, heights = channel_spectrum(record)
        true = channel_spectrum(experiment.truth)[1]
        chart = Chart(
            title,
            "Frequency (cycles/sample)",
            "Amplitude (rms)",
            x_range=(-0.5, 0.5),
            y_range=steady(0, 1.2 * true.max()),
        )
        chart.line(frequency, heights, "fourier" if found is None else "recovered")
        places = [
            None if own is None else np.array([own, np.interp(own, frequency, curve)])
            for own, curve in ((experiment.frequency, true), (found, heights))
        ]
    for place, meaning, name, size in zip(places, ("truth", "recovered"), ("true tone", "found"), (12, 5), strict=True):
        if place is not None:
            marker = chart.markers(place[0], place[1], meaning, name, size=size)["marker"]
            # The truth's grey would be lost on a heat map.
            marker |= {"color": theme.VERMILLION, "line": {"width": 1.5}} if meaning == "truth" else {}
    return chart


def given_charts(experiment: PlanarExperiment) -> dict[str, Chart]:
    return {
        "samples": _real_part(experiment, "Samples", experiment.samples),
        "spectrum": _spectrum_chart(experiment, "Zero-filled FFT", experiment.samples),
        "truth": _real_part(experiment, "Truth", experiment.truth),
    }


def outcome_charts(experiment: PlanarExperiment, outcome: PlanarOutcome, largest_error: float) -> dict[str, Chart]:
    """Errors are drawn up to `largest_error`, so that two methods share one scale."""
    error = np.abs(outcome.signal - experiment.truth)
    return {
        "spectrum": _spectrum_chart(experiment, "Recovered spectrum", outcome.signal, outcome.frequency),
        "recovered": _real_part(experiment, "Recovered", outcome.signal),
        "error": _record_chart(experiment, "Error", error, "Magnitude", steady(0, max(largest_error, 1e-3))),
    }


def programme_charts(experiment: PlanarExperiment, done: Completion) -> dict[str, Chart]:
    plain, weighted = (leverage.scores for leverage in scores(experiment, done))
    span = (float(min(plain.min(), weighted.min())), float(max(plain.max(), weighted.max())) + 0.01)
    records = {
        "truth": ("true", experiment.truth),
        "fourier": ("zero-filled", experiment.samples),
        "recovered": ("recovered", done.signal),
    }
    charts = {
        name: _record_chart(experiment, f"{name.capitalize()} scores of the truth", values, "Score μ", span)
        for name, values in (("plain", plain), ("weighted", weighted))
    }
    rows, columns = np.nonzero(~experiment.observed)
    for chart in charts.values() if is_small(done.lifting) else ():
        chart.markers(columns, rows, "missing", "missing", size=4, hoverinfo="skip")
    spectra = {
        meaning: (name, singular_values(record, done.lifting, len(experiment.frequency) + 12))
        for meaning, (name, record) in records.items()
    }
    return charts | {
        "singular": singular_chart(spectra),
        "lifted": lifted_chart(done.lifting, experiment.samples, experiment.truth),
        **(weight_charts(done.weights) if is_small(done.lifting) else {}),
    }
