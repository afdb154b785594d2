"""The charts of the 2-D page."""

import numpy as np

from wli.base.arrays import Array, Floats
from wli.figures import theme
from wli.figures.chart import Chart, Range, steady
from wli.figures.matrices import lifted_chart, weight_charts
from wli.figures.planes import PLANE_AXES, plane_chart, plane_spectrum_chart
from wli.figures.recovery import singular_chart
from wli.leverage import leverage
from wli.lines.periodogram import fourier_amplitudes, plane_spectrum
from wli.lines.planar import planar_lines
from wli.lines.poles import rates_of, squarest
from wli.trials.experiment import Experiment, Source
from wli.trials.outcome import Outcome
from wli.trials.views import singular_values
from wli.weights.factored import is_cheap_to_form

PROGRAMME_ROWS = ("plain weighted singular", "lifted left-matrix right-matrix")


def _true_frequencies(source: Source) -> Floats:
    assert source.mixture is not None
    return (source.mixture.frequency + 0.5) % 1 - 0.5


def _found_frequencies(source: Source, outcome: Outcome) -> Floats:
    if outcome.frequencies is not None:
        return outcome.frequencies
    # An exact recovery shows its own rank; any other is cut to the true number of tones.
    signal, order = np.nan_to_num(outcome.signal), None if outcome.error <= 1e-6 else len(_true_frequencies(source))
    if source.layout == "plane":
        return planar_lines(signal, order).frequency
    return rates_of(signal, squarest(signal.shape, "channels"), order).imag / (2 * np.pi)


def _record_chart(source: Source, title: str, values: Floats, label: str, span: Range) -> Chart:
    shape = source.truth.shape
    chart = plane_chart(
        title, values.reshape(shape), label, span, PLANE_AXES if source.layout == "plane" else ("Sample n", "Channel")
    )
    chart.holds_entries(np.arange(values.size).reshape(shape))
    chart.aspect = chart.aspect if source.layout == "plane" else None
    return chart


def _real_part(source: Source, title: str, record: Array) -> Chart:
    reach = float(np.abs(source.truth.real).max())
    return _record_chart(source, title, np.where(np.isnan(record), np.nan, record.real), "Real part", (-reach, reach))


def _spectrum_chart(source: Source, title: str, record: Array, found: Floats | None = None) -> Chart:
    if source.layout == "plane":
        chart = plane_spectrum_chart(title, record, float(plane_spectrum(source.truth, 128)[2].max()))
        places = [None if tones is None else tones.T[::-1] for tones in (_true_frequencies(source), found)]
    else:
        frequency, heights = fourier_amplitudes(record)
        true = fourier_amplitudes(source.truth)[1]
        chart = Chart(
            title,
            "Frequency (cycles/sample)",
            "Amplitude (rms)",
            x_range=(-0.5, 0.5),
            y_range=steady(0, 1.2 * true.max()),
        )
        chart.line(frequency, heights, "fourier" if found is None else "recovered")
        places = [
            None if tones is None else np.array([tones, np.interp(tones, frequency, curve)])
            for tones, curve in ((_true_frequencies(source), true), (found, heights))
        ]
    for place, meaning, name, size in zip(places, ("truth", "recovered"), ("true tone", "found"), (12, 5), strict=True):
        if place is not None:
            marker = chart.markers(place[0], place[1], meaning, name, size=size)["marker"]
            # The truth's grey would be lost on a heat map.
            marker |= {"color": theme.VERMILLION, "line": {"width": 1.5}} if meaning == "truth" else {}
    return chart


def given_charts(source: Source, samples: Array) -> dict[str, Chart]:
    return {
        "samples": _real_part(source, "Samples", samples),
        "spectrum": _spectrum_chart(source, "Zero-filled FFT", samples),
        "truth": _real_part(source, "Truth", source.truth),
    }


def outcome_charts(source: Source, outcome: Outcome, largest_error: float) -> dict[str, Chart]:
    """Errors are drawn up to `largest_error`, so that two methods share one scale."""
    error = np.abs(outcome.signal - source.truth)
    return {
        "spectrum": _spectrum_chart(source, "Recovered spectrum", outcome.signal, _found_frequencies(source, outcome)),
        "recovered": _real_part(source, "Recovered", outcome.signal),
        "error": _record_chart(source, "Error", error, "Magnitude", steady(0, max(largest_error, 1e-3))),
    }


def programme_charts(experiment: Experiment, outcome: Outcome) -> dict[str, Chart]:
    source = experiment.source
    plain, weighted = (leverage(source.truth, outcome.lifting, weights).scores for weights in (None, outcome.weights))
    span = (float(min(plain.min(), weighted.min())), float(max(plain.max(), weighted.max())) + 0.01)
    records = {
        "truth": ("true", source.truth),
        "fourier": ("zero-filled", experiment.samples),
        "recovered": ("recovered", outcome.signal),
    }
    charts = {
        name: _record_chart(source, f"{name.capitalize()} scores of the truth", values, "Score μ", span)
        for name, values in (("plain", plain), ("weighted", weighted))
    }
    rows, columns = np.nonzero(~experiment.observed)
    for chart in charts.values() if is_cheap_to_form(outcome.lifting) else ():
        chart.markers(columns, rows, "missing", "missing", size=4, hoverinfo="skip")
    spectra = {
        meaning: (name, singular_values(record, outcome.lifting, len(_true_frequencies(source)) + 12))
        for meaning, (name, record) in records.items()
    }
    return charts | {
        "singular": singular_chart(spectra),
        "lifted": lifted_chart(outcome.lifting, experiment.samples, source.truth),
        **(weight_charts(outcome.weights) if is_cheap_to_form(outcome.lifting) else {}),
    }
