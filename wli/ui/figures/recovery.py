"""The four views of a recovery. Their axes depend on the data alone, so two methods share them."""

import numpy as np

from wli.arrays import Array, Floats, Mask
from wli.leverage import Leverage
from wli.lines import Lines
from wli.scenario import views
from wli.scenario.experiment import Experiment
from wli.scenario.outcome import Outcome
from wli.ui.charts import Chart, Range
from wli.ui.text import frequency_unit, plain_label

HEIGHT = 228


def _padded(values: Array) -> Range:
    low, high = float(np.nanmin(values)), float(np.nanmax(values))
    margin = 0.12 * (high - low) or 0.1 * abs(high) or 1.0
    return low - margin, high + margin


def _with_unit(name: str, unit: str) -> str:
    return plain_label(f"{name} ({unit})" if unit else name)


def samples_chart(
    experiment: Experiment, signal: Array | None, selected: int | None = None, height: int = HEIGHT
) -> Chart:
    source, observed = experiment.source, experiment.observed
    times, truth, numbers = source.times, source.truth.real, np.arange(observed.size)
    chart = Chart(
        "Samples, real part" if np.iscomplexobj(source.truth) else "Samples",
        "Sample n" if source.time_unit == "sample" else _with_unit("Time", source.time_unit),
        plain_label(source.value_unit) or "Value",
        height=height,
        x_range=(-source.dt, times[-1] + source.dt),
        y_range=_padded(np.r_[truth, experiment.samples.real]),
    )
    if signal is not None:
        chart.line(times, signal.real, "recovered", "recovered", hoverinfo="skip")
    # A hole in the user's own record has no true value, so its mark sits on the estimate.
    hidden = np.where(np.isnan(truth), np.nanmean(truth) if signal is None else signal.real, truth)
    hover = "n = %{customdata}: %{y:.4g}"
    for where, values, meaning in (
        (observed, experiment.samples.real, "kept"),
        (~observed, hidden, "missing"),
    ):
        size = 8 if observed.size < 100 else 6
        chart.markers(
            times[where],
            values[where],
            meaning,
            meaning,
            size=size,
            customdata=numbers[where].tolist(),
            hovertemplate=hover,
        )
    if selected is not None:
        chart.highlight((selected - 0.5) * source.dt, (selected + 0.5) * source.dt)
    return chart


def scores_range(*scored: Leverage) -> Range:
    """Scores vary little about 2, so the axis is fitted to them, with room below for the missing marks."""
    scores = np.concatenate([leverage.scores for leverage in scored])
    spread = max(float(np.ptp(scores)), 0.2)
    return float(scores.min()) - 0.25 * spread, float(scores.max()) + 0.12 * spread


def scores_chart(
    title: str,
    plain: Leverage,
    weighted: Leverage | None,
    observed: Mask,
    *,
    span: Range | None = None,
    selected: int | None = None,
    height: int = HEIGHT,
) -> Chart:
    numbers = np.arange(observed.size)
    low, high = span or scores_range(plain, weighted or plain)
    chart = Chart(title, "Sample n", "Score μ", height=height, x_range=(-1, observed.size), y_range=(low, high))
    hover = {"customdata": numbers.tolist(), "hovertemplate": "n = %{x}: %{y:.3g}"}
    for meaning, scored in (("weighted", weighted), ("plain", plain)):
        if scored is not None:
            chart.line(numbers, scored.scores, meaning, meaning, marked=True, **hover)["marker"]["size"] = 1
    missing = numbers[~observed]
    rug = np.full(missing.size, low + 0.06 * (high - low))
    chart.markers(missing, rug, "missing", "missing", size=5, customdata=missing.tolist(), hovertemplate="n = %{x}")
    if selected is not None:
        chart.highlight(selected - 0.5, selected + 0.5)
    return chart


def singular_chart(
    spectra: dict[str, tuple[str, Floats]],
    title: str = "Singular values",
    height: int = HEIGHT,
    floor: float = 0.0,
) -> Chart:
    """`spectra` maps a meaning to a name and its values. The first sets the axis; zeros lie on its floor."""
    largest = float(next(iter(spectra.values()))[1][0]) or 1.0
    lowest = largest * (floor or views.SINGULAR_FLOOR)
    chart = Chart(title, "Index i", "σᵢ", height=height, log_y=True, y_range=(lowest / 3, largest * 5))
    chart.layout["yaxis"]["dtick"] = max(1, round(np.log10(largest / lowest) / 3))
    for meaning, (name, values) in spectra.items():
        points = np.arange(1, values.size + 1), np.maximum(values, lowest)
        if meaning == "truth":
            chart.markers(*points, meaning, name)
        else:
            chart.line(*points, meaning, name)
    return chart


def recovery_singular_chart(experiment: Experiment, outcome: Outcome, height: int = HEIGHT) -> Chart:
    source = experiment.source
    records = {
        "truth": ("true", source.truth),
        "fourier": ("zero-filled", experiment.samples),
        "recovered": ("recovered", outcome.signal),
    }
    spectra = {
        meaning: (name, views.singular_values(record - experiment.offset, outcome.lifting))
        for meaning, (name, record) in records.items()
        if meaning != "truth" or source.is_whole
    }
    return singular_chart(spectra, height=height, floor=1e-4 if source.mixture is None else 0.0)


def spectrum_chart(experiment: Experiment, lines: Lines | None, title: str = "Spectrum", height: int = HEIGHT) -> Chart:
    source, size = experiment.source, experiment.samples.size
    frequencies, zero_filled = views.fourier_amplitudes(experiment.samples - experiment.offset, source.dt)
    if source.mixture is None:
        true_frequencies, true_heights = views.fourier_amplitudes(source.truth - experiment.offset, source.dt)
    else:
        true_frequencies = views.apparent_frequencies(source.mixture)
        true_heights = views.mean_amplitudes(source.mixture, size)
    top, margin = max(zero_filled.max(), true_heights.max()) or 1.0, 0.012 / source.dt
    chart = Chart(
        title,
        _with_unit("Frequency", frequency_unit(source.time_unit)),
        plain_label(source.value_unit) or "Amplitude",
        height=height,
        x_range=(frequencies[0] - margin, 0.5 / source.dt + margin),
        y_range=(0, 1.25 * top),
    )
    chart.line(frequencies, zero_filled, "fourier", "zero-filled FFT", hoverinfo="skip")
    if source.mixture is not None:
        chart.markers(true_frequencies, true_heights, "truth", "true", size=12)["marker"]["line"] = {"width": 1.5}
    elif source.is_whole:
        chart.line(true_frequencies, true_heights, "truth", "whole record", hoverinfo="skip")
    # The trace is there even when empty, or a scrubbed chart would keep the lines of the frame before.
    found = ([], []) if lines is None else (lines.frequency, views.mean_amplitudes(lines, size, source.dt))
    chart.stems(found[0], found[1], "recovered", "recovered")
    for number, (name, frequency) in enumerate(source.known_lines):
        height_there = float(np.interp(frequency, true_frequencies, true_heights))
        side = {"xanchor": "left", "xshift": 5} if number else {"xanchor": "right", "xshift": -5}
        chart.note(frequency, height_there, name, yshift=10, **side)
    return chart


def sharpening_chart(experiment: Experiment, outcome: Outcome, height: int = HEIGHT) -> Chart:
    """The spectrum with the FFT of the whole estimate, which narrows onto the lines as the holes fill."""
    chart = spectrum_chart(experiment, outcome.lines, height=height)
    spectrum = views.fourier_amplitudes(outcome.signal - experiment.offset, experiment.source.dt)
    chart.line(*spectrum, "recovered", "recovered", hoverinfo="skip")
    return chart
