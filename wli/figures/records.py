"""The charts of a record and its recovery, for the page, the report and `wli.plot`."""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy.ndimage import binary_dilation

from wli.base.arrays import Array, Floats, Indices, Mask
from wli.comparison import RECOVER, STRAIGHT
from wli.figures import theme
from wli.figures.chart import MAX_POINTS, Chart, thinned
from wli.figures.names import plain_label
from wli.figures.planes import plane_chart, plane_spectrum_chart
from wli.io import units
from wli.io.series import Series
from wli.lines.constants import FEWEST_SAMPLES, LONGEST_CLOCK
from wli.lines.periodogram import fourier_amplitudes, plane_spectrum
from wli.report.analysis import Analysis
from wli.report.holdout import Holdout
from wli.report.summary import mean_shares
from wli.sampling import runs
from wli.trials.layouts import kind_of

MOST_CHANNELS = 3
"""The most channels that are drawn at once."""
_MOST_MARKED = 700
"""More samples than this are drawn as a line, since their markers would run together."""
_LOG_RANGE = 1e-4


def drawable_channels(series: Series) -> list[int]:
    """The channels with enough samples to be filled."""
    if not kind_of(series.layout).has_channels:
        return []
    counts = np.sum(~np.isnan(series.samples), axis=1)
    return np.flatnonzero(counts >= min(FEWEST_SAMPLES, counts.max())).tolist()


def record_charts(
    series: Series, analysis: Analysis | None = None, chosen: int | None = None, truth: Array | None = None
) -> dict[str, Chart]:
    """The record, with what was filled in if there is an analysis; one chart for each part if complex.

    Of many channels, only the `chosen` one or else the first few are drawn.
    """
    if kind_of(series.layout).has_paired_frequencies:
        return _plane_charts(series, analysis)
    if rows := drawable_channels(series):
        rows = [chosen] if len(rows) > MOST_CHANNELS and chosen is not None else rows[:MOST_CHANNELS]
        each = {
            row: record_charts(
                series.channel(row), analysis and analysis.channel(row), truth=None if truth is None else truth[row]
            )
            for row in rows
        }
        return {f"{key}-{row}": chart for row, charts in each.items() for key, chart in charts.items()}
    title = "Record" if analysis is None else _marked("Filled record", analysis.recovery.signal_reliable)
    if not np.iscomplexobj(series.samples):
        return {"record": _record_chart(title, series, analysis, "real", truth)}
    parts = {"real": "real part", "imag": "imaginary part"}
    return {
        f"record-{part}": _record_chart(f"{title}, {name}", series, analysis, part, truth)
        for part, name in parts.items()
    }


def _plane_charts(series: Series, analysis: Analysis | None) -> dict[str, Chart]:
    axes, label = ("Column", "Row"), "Real part" if np.iscomplexobj(series.samples) else "Value"
    kept = np.where(np.isnan(series.samples), np.nan, series.samples.real)
    span = float(np.nanmin(kept)) or -1e-30, float(np.nanmax(kept))
    charts = {"plane": plane_chart("Record", kept, label, span, axes)}
    if analysis is not None:
        title, deviation = _marked("Filled", analysis.recovery.signal_reliable), np.nan_to_num(analysis.filled_std)
        charts["plane-filled"] = plane_chart(title, analysis.filled.real, label, span, axes)
        if analysis.filled_by == RECOVER:
            charts["plane-error"] = plane_chart(
                "Error of the fill", deviation, "signal_std", (0, deviation.max() or 1), axes
            )
    return charts


def _plane_spectra(analysis: Analysis) -> dict[str, Chart]:
    series, found = analysis.series, analysis.recovery
    filled, unit = analysis.filled - found.trend, plain_label(units.frequency_unit(series.time_unit))
    top = float(plane_spectrum(filled, 1)[2].max())
    lines = plane_spectrum_chart(_marked("Spectrum", found.lines_reliable), filled, top, series.dt, unit)
    down, across = found.lines.frequency.T
    lines.markers(across, down, _meaning(found.lines_reliable), "lines", size=5)
    return {
        "spectrum": lines,
        "periodogram": plane_spectrum_chart("Zero-filled FFT", series.samples - found.trend, top, series.dt, unit),
    }


def _spectrum(analysis: Analysis, values: Array) -> tuple[Floats, Floats]:
    series, found = analysis.series, analysis.recovery
    if series.elapsed is None:
        return fourier_amplitudes(values - found.trend, series.dt)
    highest = min(0.5 / series.step, LONGEST_CLOCK / 2 / series.duration)
    highest = max(highest, 1.3 * np.abs(found.lines.frequency).max(initial=0))
    return fourier_amplitudes(values - found.trend, 0.5 / highest, series.elapsed)


def column_chart(name: str, values: Floats) -> Chart:
    """A glimpse of one column of a table."""
    chart, shown = Chart(plain_label(name[:30]), "", ""), thinned(values, 400)
    shown = shown[~np.isnan(values[shown])]
    chart.line(shown, values[shown], "kept", width=1, hoverinfo="skip")
    return chart


def spectrum_charts(analysis: Analysis, *, log: bool = False, whole_band: bool = False) -> dict[str, Chart]:
    """The recovered lines, and the periodogram of the kept samples, on the same axes."""
    if kind_of(analysis.series.layout).has_paired_frequencies:
        return _plane_spectra(analysis)
    series, found = analysis.series, analysis.recovery
    frequencies, periodogram = _spectrum(analysis, series.samples)
    # Off a grid the filled record keeps its gaps, and with them the false peaks.
    name, values = (
        ("filled record", analysis.filled) if series.elapsed is None else ("residual", analysis.residual + found.trend)
    )
    spectrum, heights = _spectrum(analysis, values)[1], found.lines.amplitude * mean_shares(analysis)
    reach = np.abs(frequencies).max()
    if len(found.lines) and not whole_band:
        reach = min(reach, 1.25 * np.abs(found.lines.frequency).max() + 8 / series.duration)
    band = np.abs(frequencies) <= reach
    top = max(periodogram.max(), spectrum.max(), heights.max(initial=0)) or 1.0
    floor = top * _LOG_RANGE if log else 0.0

    def chart_of(title: str, curve: Floats, meaning: str, name: str) -> Chart:
        chart = Chart(
            title,
            plain_label(f"Frequency ({units.frequency_unit(series.time_unit)})"),
            "Mean amplitude" if found.damped else "Amplitude",
            log_y=log,
            x_range=(max(frequencies[0], -reach) - reach / 100, 1.01 * reach),
            y_range=(floor, top * (2 if log else 1.1)),
        )
        shown = np.flatnonzero(band)[thinned(curve[band])]
        # Dots would hide narrow peaks.
        chart.line(frequencies[shown], np.maximum(curve[shown], floor), meaning, name, dash="solid", width=1.2)
        return chart

    lines = chart_of(_marked("Spectrum", found.lines_reliable), spectrum, "truth", name)
    bars = {"type": "data", "array": np.nan_to_num(found.lines.frequency_std, posinf=reach), "thickness": 1}
    lines.stems(found.lines.frequency, heights, _meaning(found.lines_reliable), "lines", error_x=bars | {"width": 0})
    rival = chart_of("Periodogram", periodogram, "fourier", "kept samples")
    return {"spectrum": lines, "periodogram": rival}


def check_charts(analysis: Analysis) -> dict[str, Chart]:
    if not kind_of(analysis.series.layout).has_paired_frequencies:
        return {"poles": pole_chart(analysis), "residual": residual_chart(analysis)}
    residual = np.where(analysis.is_filled, np.nan, analysis.residual.real)
    reach = float(np.nanmax(np.abs(residual))) or 1.0
    return {"residual": plane_chart("Residual", residual, "Kept sample − fit", (-reach, reach), ("Column", "Row"))}


def pole_chart(analysis: Analysis) -> Chart:
    lines = analysis.recovery.lines
    poles = np.exp((2j * np.pi * lines.frequency - lines.damping) * analysis.series.step)
    if not np.iscomplexobj(analysis.series.samples):
        poles = np.append(poles, poles.conj())
    chart = Chart(_marked("Poles", analysis.recovery.lines_reliable), "Real part of z", "Imaginary part of z")
    reach = 1.1 * float(np.abs(poles).max(initial=1))
    chart.aspect = 1.0
    for axis in ("xaxis", "yaxis"):
        chart.layout[axis] |= {"dtick": 0.5, "range": [-reach, reach]}
    circle = np.exp(2j * np.pi * np.linspace(0, 1, 181))
    chart.line(circle.real, circle.imag, "guide", "no decay", hoverinfo="skip")
    chart.markers(poles.real, poles.imag, _meaning(analysis.recovery.lines_reliable), "lines")
    return chart


def residual_chart(analysis: Analysis) -> Chart:
    series, residual = analysis.series, analysis.residual.real
    title = "Residual, real part" if np.iscomplexobj(series.samples) else "Residual"
    chart = Chart(title, _time_title(series), "Kept sample − fit")
    _draw(chart, series, residual, "kept", "kept", size=3)
    return chart


def holdout_chart(holdout: Holdout, method: str) -> Chart:
    """The hidden samples against this fill and straight lines; of a long record, the stretch about the longest gap."""
    (starts, stops), size = runs(holdout.hidden), holdout.hidden.size
    longest = np.argmax(stops - starts)
    reach = max(_MOST_MARKED // 4, (stops - starts)[longest] // 2)
    near = slice(max(0, starts[longest] - reach), min(size, stops[longest] + reach))
    whole, hidden, filled = holdout.trial.series, holdout.hidden[near], holdout.ranking[method].fill[near].real
    series = replace(whole, samples=whole.samples[near], times=whole.times[near])
    title = "Hidden samples" + ("" if hidden.size == size else ", about the longest gap")
    title += ", real part" if np.iscomplexobj(series.samples) else ""
    chart = Chart(title, _time_title(series), plain_label(series.value_columns[0][:30]))
    _band(
        chart,
        series,
        filled,
        np.where(hidden & (method == RECOVER), holdout.trial.half_width[near], np.nan),
        "recovered",
    )
    _draw(chart, series, series.samples.real, "kept", "kept", size=4)
    times, bridged = _times(series, np.arange(hidden.size)), binary_dilation(hidden)
    chart.line(times, np.where(bridged, holdout.ranking[STRAIGHT].fill[near].real, np.nan), "fourier", "straight lines")
    chart.line(times, np.where(bridged, filled, np.nan), "recovered", "fill")
    _draw(chart, series, np.where(hidden, holdout.truth[near].real, np.nan), "truth", "hidden", size=6)
    return chart


def _band(chart: Chart, series: Series, centre: Floats, half_width: Floats, meaning: str) -> None:
    """A shape for each gap, pinched at the kept samples beside it. `half_width` is NaN outside the gaps."""
    inside = np.flatnonzero(binary_dilation(~np.isnan(half_width)))
    if not inside.size:
        return
    # Too many samples are pooled, a few neighbours to a point, and the widest of each pool is drawn.
    pools = np.arange(0, inside.size, width := -(-inside.size // MAX_POINTS))
    high, low = (
        sign * np.maximum.reduceat((sign * centre + np.nan_to_num(half_width))[inside], pools) for sign in (1, -1)
    )
    gaps = np.split(np.arange(pools.size), 1 + np.flatnonzero(np.diff(inside[pools]) > 2 * width - 1))
    positions = np.concatenate([inside[pools][np.r_[gap, gap[::-1], gap[0]]] for gap in gaps])
    outline = np.concatenate([np.r_[high[gap], low[gap[::-1]], np.nan] for gap in gaps])
    shade = theme.tinted(theme.LOOKS[meaning].colour)
    chart.area(_times(series, positions), outline, meaning, "95% band", shade, width=0, colour=shade)


def _record_chart(title: str, series: Series, analysis: Analysis | None, part: str, truth: Array | None) -> Chart:
    name = "Value" if series.polar else series.value_columns[-1 if part == "imag" else 0]
    name = f"−{name}" if part == "imag" and series.conjugated else name
    chart = Chart(title, _time_title(series), plain_label(name[:30]))
    values = np.where(np.isnan(series.samples), np.nan, getattr(series.samples, part))
    size = 7 if len(values) <= 150 else 4
    if analysis is None:
        _draw(chart, series, values, "kept", "kept", size=size)
        floor = np.nanmin(values) - 0.08 * (np.nanmax(values) - np.nanmin(values))
        _dots(chart, series, np.full(len(values), floor), np.isnan(values), "missing", "missing", size=size + 1)
        return chart
    filled, marks = getattr(analysis.filled, part), analysis.is_filled
    meaning, shown = _meaning(analysis.recovery.signal_reliable), thinned(filled)
    _band(chart, series, filled, analysis.half_width, meaning)
    if truth is not None:
        _draw(chart, series, np.where(marks, getattr(truth, part), np.nan), "truth", "true", size=size + 4)
    if series.elapsed is None:
        chart.line(_times(series, shown), filled[shown], "guide", dash="solid", width=0.7, hoverinfo="skip")
    _draw(chart, series, np.where(marks, np.nan, values), "kept", "kept", size=size)
    if marks.any():
        _draw(chart, series, np.where(marks, filled, np.nan), meaning, "filled", size=size + 1)
    _dots(chart, series, values, analysis.is_outlier, "missing", "outlier", size=8, symbol="circle-open")
    return chart


def _draw(chart: Chart, series: Series, values: Floats, meaning: str, name: str, size: int) -> None:
    """Markers if there are few values; otherwise a thinned line, with markers where no line can be drawn."""
    if len(shown := np.flatnonzero(~np.isnan(values))) <= _MOST_MARKED:
        chart.markers(_times(series, shown), values[shown], meaning, name, size=size)
        return
    if series.elapsed is not None:
        # A line would bridge the stretches that have no rows.
        _dots(chart, series, values, ~np.isnan(values), meaning, name, size=size - 1)
        return
    shown = thinned(values)
    times, drawn = _times(series, shown), values[shown]
    chart.line(times, drawn, meaning, name, width=1, legendgroup=name)
    present = np.pad(~np.isnan(drawn), 2)
    # Two neighbours alone make a line too short to see.
    joined = (present[:-2] & present[1:-1] & present[2:])[np.add.outer(np.arange(len(drawn)), [0, 1, 2])]
    lone = present[2:-2] & ~joined.any(axis=1)
    chart.markers(times[lone], drawn[lone], meaning, size=size, legendgroup=name)


def _dots(chart: Chart, series: Series, values: Floats, where: Mask, meaning: str, name: str, **look: Any) -> None:
    shown = thinned(np.where(where, values, np.nan))
    if (shown := shown[where[shown]]).size:
        chart.markers(_times(series, shown), values[shown], meaning, name, **look)


def _times(series: Series, positions: Indices) -> Array:
    times = series.times[positions]
    return np.datetime_as_string(times) if times.dtype.kind == "M" else times


def _time_title(series: Series) -> str:
    if series.times.dtype.kind == "M":
        return "Date"
    if series.time_column is None:
        return "Sample" if series.time_unit == units.SAMPLE else plain_label(f"Time ({series.time_unit})")
    if series.time_labels is not None:
        return "Time (s)"
    return plain_label(series.time_column[:40])


def _marked(title: str, reliable: bool) -> str:
    return title if reliable else f"{title} (not reliable)"


def _meaning(reliable: bool) -> str:
    return "recovered" if reliable else "missing"
