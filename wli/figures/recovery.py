"""The views of a recovery. Their axes depend on the data alone, so two methods share them."""

from collections.abc import Mapping, Sequence

import numpy as np

from wli.base.arrays import Array, Floats, Mask
from wli.figures import planes, theme
from wli.figures.chart import (
    MOST_MARKERS,
    SAMPLE_AXIS,
    Chart,
    Curve,
    Range,
    sample_chart,
    some_of,
    steady,
    thin,
    unanswered_chart,
)
from wli.figures.frequencies import frequency_chart, unit_of
from wli.figures.names import plain_label
from wli.io.options import counted
from wli.leverage import Leverage
from wli.lines import Lines
from wli.lines.periodogram import fourier_amplitudes, plane_spectrum
from wli.signals import SUCCESS_ERROR
from wli.trials import views
from wli.trials.experiment import Experiment, Source
from wli.trials.outcome import Outcome

LEAST_MARKED = 0.1
"""On a map all marks are alike, so a line with less than this share of the strongest one's amplitude gets none."""


def _padded(values: Array) -> Range:
    low, high = float(np.nanmin(values)), float(np.nanmax(values))
    margin = 0.07 * (high - low) or 0.1 * abs(high) or 1.0
    return steady(low - margin, high + margin)


def _with_unit(name: str, unit: str) -> str:
    return plain_label(f"{name} ({unit})" if unit else name)


def picture_of(experiment: Experiment, title: str, record: Array) -> Chart:
    """The real part of a plane or of channels, on the scale of the truth."""
    centred, truth = ((each - experiment.offset).real for each in (record, experiment.truth))
    reach = steady(0, float(np.nanmax(np.abs(truth))) or 1.0)[1]
    values = np.where(np.isnan(record), np.nan, centred)
    label = ("Real part" if np.iscomplexobj(record) else "Value") + " − mean" * bool(np.any(experiment.offset))
    return planes.record_picture(experiment.source, title, values, label, (-reach, reach))


def samples_chart(experiment: Experiment, signal: Array | None) -> Chart:
    """With no `signal` to draw, a faint curve shows a mixture between its samples. A picture has no fill."""
    source, observed = experiment.source, experiment.observed
    if source.kind.is_picture:
        chart = picture_of(experiment, "Samples", experiment.samples)
        planes.mark_cells(chart, experiment.spoilt, "spoilt", "spoilt", size=6, outline=theme.OUTLINE)
        return chart
    times, truth = source.times, source.truth.real
    chart = Chart(
        "Samples, real part" if np.iscomplexobj(source.truth) else "Samples",
        SAMPLE_AXIS if source.time_unit == "sample" else _with_unit("Time", source.time_unit),
        plain_label(source.value_unit) or "Value",
        x_range=(-source.dt, times[-1] + source.dt),
        y_range=_padded(np.r_[truth, experiment.samples.real]),
    )
    if signal is not None:
        chart.line(*thin(times, signal.real), "recovered", "recovered", hoverinfo="skip")
    elif source.mixture is not None:
        chart.line(*thin(*views.between_samples(source.mixture, observed.size)), "between", hoverinfo="skip")
    # A hole in the user's own record has no true value, so its mark sits on the estimate.
    hidden = np.where(np.isnan(truth), np.nanmean(truth) if signal is None else signal.real, truth)
    for where, values, meaning in (
        (observed, experiment.samples.real, "kept"),
        (~observed, hidden, "missing"),
    ):
        size, shown = (
            7 if observed.size < 100 else 5 if observed.size <= MOST_MARKERS else 3,
            some_of(np.flatnonzero(where)),
        )
        chart.markers(times[shown], values[shown], meaning, meaning, size=size, hovertemplate="%{x}: %{y:.4g}")
    if (spoilt := some_of(np.flatnonzero(experiment.spoilt))).size:
        stalks = np.column_stack([truth, experiment.samples.real, np.nan * truth])[spoilt]
        chart.line(np.repeat(times[spoilt], 3), stalks.ravel(), "spoilt", "spoilt", showlegend=False, hoverinfo="skip")
        chart.markers(times[spoilt], stalks[:, 1], "spoilt", "spoilt", size=size + 2, hoverinfo="skip")
    chart.title += ", thinned" if max(observed.sum(), (~observed).sum()) > MOST_MARKERS else ""
    chart.holds_samples(observed.size, source.dt)
    return chart


def with_rejected(chart: Chart, experiment: Experiment, rejected: Mask, slot: str = "") -> Chart:
    """Frame these samples on their chart. The first method's frames lie around the second's."""
    meaning, symbol, size = ("first", "circle-open", 17) if slot == "first" else ("recovered", "square-open", 11)
    name = f"{slot} rejects" if slot else "rejected"
    if experiment.source.kind.is_picture:
        planes.mark_cells(chart, rejected, meaning, name, size=size - 2, symbol=symbol)
    elif (shown := some_of(np.flatnonzero(rejected))).size:
        places = experiment.source.times[shown], experiment.samples.real[shown]
        chart.markers(*places, meaning, name, size=size, symbol=symbol, hoverinfo="skip")
    return chart


def fills_chart(experiment: Experiment, outcomes: Mapping[str, Outcome]) -> Chart:
    """The samples, with the "first" and the "second" method's fill, and what each rejected. A picture has no fill."""
    signals = {slot: outcome.signal for slot, outcome in outcomes.items()}
    chart = samples_chart(experiment, signals.get("second", signals.get("first"))).without("recovered")
    observed, mixture = experiment.observed, experiment.mixture
    what = counted(mixture.amplitude.size, "tone") if mixture else "The record"
    kept = f"{observed.sum():,} of {observed.size:,} samples"
    chart.title = chart.title.replace("Samples", kept if experiment.source.kind.is_picture else f"{what} at {kept}")
    for slot, meaning in (("second", "recovered"), ("first", "first")):
        if slot in signals:
            with_rejected(chart, experiment, outcomes[slot].rejected, slot)
        if slot in signals and not experiment.source.kind.is_picture:
            chart.line(*thin(experiment.source.times, signals[slot].real), meaning, f"{slot} fill", hoverinfo="skip")
            chart.traces.insert(0, chart.traces.pop())  # Beneath the samples.
    return chart


def _of_both(pictures: Mapping[str, Chart]) -> dict[str, Chart]:
    return {slot: pictures.get(slot) or unanswered_chart() for slot in ("first", "second")}


def _fill_pictures(experiment: Experiment, outcomes: Mapping[str, Outcome]) -> dict[str, Chart]:
    fills = {slot: picture_of(experiment, f"{slot.capitalize()} fill", each.signal) for slot, each in outcomes.items()}
    return _of_both(fills)


def _error_pictures(experiment: Experiment, outcomes: Mapping[str, Outcome]) -> dict[str, Chart]:
    errors = {slot: np.abs(outcome.signal - experiment.truth) for slot, outcome in outcomes.items()}
    span = steady(0, max([SUCCESS_ERROR * experiment.source.spread.max(), *map(np.nanmax, errors.values())]))
    pictures = {
        slot: planes.record_picture(experiment.source, f"{slot.capitalize()} error", error, "Magnitude", span)
        for slot, error in errors.items()
    }
    return _of_both(pictures)


def _given_pictures(experiment: Experiment, outcomes: Mapping[str, Outcome]) -> dict[str, Chart]:
    truth = picture_of(experiment, "Truth", experiment.truth)
    return {"fourier": spectrum_chart(experiment, None, "Zero-filled FFT"), "truth": truth}


BESIDE_SAMPLES = {"The fills": _fill_pictures, "The errors": _error_pictures, "FFT and truth": _given_pictures}
"""What can stand beside the samples of a plane or of channels, whose picture has no room for a fill."""


def over_samples(experiment: Experiment, title: str, y: str, curves: Sequence[Curve], span: Range) -> Chart:
    """A `sample_chart` with its holes marked. A picture shows the first curve alone, in colours from 0 up."""
    if not experiment.source.kind.is_picture:
        return sample_chart(title, y, curves, experiment.observed, y_range=span)
    chart = planes.record_picture(experiment.source, title, curves[0][2], y, (0, span[1]))
    if experiment.observed.size <= MOST_MARKERS:
        planes.mark_cells(chart, ~experiment.observed, "missing", "missing", size=4)
    return chart


def scores_chart(
    title: str,
    plain: Leverage,
    weighted: Leverage | None,
    experiment: Experiment,
    *,
    span: Range | None = None,
) -> Chart:
    """Scores vary little about 2, so without a `span` the axis is fitted to them."""
    curves = [(name, name, scored.scores) for name, scored in (("weighted", weighted), ("plain", plain)) if scored]
    scores = np.concatenate([values for *_, values in curves])
    margin = 0.05 * max(float(np.ptp(scores)), 0.2)
    span = span or steady(max(scores.min() - margin, 0), scores.max() + margin)
    return over_samples(experiment, title, "Score μ", curves, span)


def singular_chart(
    spectra: Mapping[str, tuple[str | None, Floats]],
    title: str = "Singular values",
    floor: float = 0.0,
) -> Chart:
    """`spectra` maps a meaning to a name and its values. The first sets the axis; zeros lie on its floor."""
    largest = 10 ** (np.ceil(2 * np.log10(next(iter(spectra.values()))[1][0] or 1.0)) / 2)
    lowest = largest * (floor or views.SINGULAR_FLOOR)
    count = max(values.size for _, values in spectra.values())
    chart = Chart(title, "Index i", "σᵢ", log_y=True, x_range=(0, count + 1), y_range=(lowest / 3, largest * 3))
    chart.layout["yaxis"]["dtick"] = 1 if floor else 3
    for meaning, (name, values) in spectra.items():
        draw = chart.markers if meaning == "truth" else chart.line
        draw(np.arange(1, values.size + 1), np.maximum(values, lowest), meaning, name)
    return chart


def recovery_singular_chart(experiment: Experiment, outcome: Outcome, *, zero_filled: bool = True) -> Chart:
    source = experiment.source
    records = {
        "truth": ("true", source.truth),
        "fourier": ("zero-filled", experiment.samples),
        "recovered": ("recovered", outcome.signal),
    }
    spectra = {
        meaning: (
            name,
            views.singular_values(record - experiment.offset, outcome.lifting, views.worth_drawing(experiment)),
        )
        for meaning, (name, record) in records.items()
        if {"truth": source.is_whole, "fourier": zero_filled}.get(meaning, True)
    }
    return singular_chart(spectra, floor=1e-4 if source.mixture is None else 0.0)


def mark_tones(chart: Chart, source: Source) -> None:
    """A mixture's true tones on a map of a plane's frequencies, where their usual grey would be lost."""
    if source.mixture is not None:
        across, down = views.places_of(source).T
        chart.markers(across, down, "truth", "true", size=12, colour=theme.VERMILLION, outline={"width": 1.5})


def _spectrum_map(experiment: Experiment, lines: Lines | None, title: str, signal: Array | None) -> Chart:
    source, shown = experiment.source, experiment.samples if signal is None else signal
    top = float(plane_spectrum(source.truth - experiment.offset, MOST_MARKERS)[2].max())
    chart = planes.plane_spectrum_chart(title, shown - experiment.offset, top, source.dt, unit_of(experiment))
    mark_tones(chart, source)
    if lines is not None:
        down, across = lines.frequency[lines.amplitude >= LEAST_MARKED * lines.amplitude.max(initial=0)].T
        chart.markers(across, down, "recovered", "recovered", size=5)
    return chart


def spectrum_chart(
    experiment: Experiment,
    lines: Lines | None,
    title: str = "",
    *,
    truth: bool = True,
    signal: Array | None = None,
) -> Chart:
    """For an array, it also draws the beam pattern of the completed `signal`. For a plane, it is a map of that."""
    source, size = experiment.source, experiment.samples.shape[-1]
    if source.kind.has_paired_frequencies:
        return _spectrum_map(experiment, lines, title or "Spectrum (dB)", signal)
    frequencies, zero_filled = fourier_amplitudes(experiment.samples - experiment.offset, source.dt)
    if source.mixture is None:
        true_frequencies, true_heights = fourier_amplitudes(source.truth - experiment.offset, source.dt)
    else:
        true_frequencies, true_heights = views.places_of(source).T
    top, margin = max(zero_filled.max(), true_heights.max()) or 1.0, 0.012 / source.dt
    ends, y = (frequencies[0] - margin, 0.5 / source.dt + margin), plain_label(source.value_unit) or "Amplitude"
    chart = frequency_chart(
        experiment, title or ("Beam pattern" if source.spacing else "Spectrum"), y, ends, steady(0, 1.15 * top)
    )
    chart.line(*thin(frequencies, zero_filled), "backdrop", "zero-filled FFT", hoverinfo="skip")
    if source.spacing and signal is not None:
        chart.line(*thin(*fourier_amplitudes(signal, source.dt)), "beam", "completed beam", hoverinfo="skip")
    if truth and source.mixture is not None:
        chart.markers(true_frequencies, true_heights, "truth", "true", size=12, outline={"width": 1.5})
    elif truth and source.is_whole:
        chart.line(*thin(true_frequencies, true_heights), "truth", "whole record", hoverinfo="skip")
    if lines is not None:
        chart.stems(lines.frequency, views.mean_amplitudes(lines, size, source.dt), "recovered", "recovered")
    for number, (name, frequency) in enumerate(source.known_lines):
        # Each name has a height of its own, above the noise. The first stands to the left, if there is room.
        height, is_left = top * (1 - 0.35 * number), not number and frequency > ends[0] + np.ptp(ends) / 3
        chart.line([frequency] * 3, [0, height, np.nan], "guide", hoverinfo="skip")
        chart.note(frequency, height, name, xanchor="right" if is_left else "left", xshift=-3 if is_left else 3)
    return chart
