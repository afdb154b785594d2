"""A record and its recovery in plain words and in a table, for the terminal, the page and the report."""

import math
from typing import Any, NamedTuple

import numpy as np

from wli.base.arrays import Floats
from wli.base.checks import as_number
from wli.base.display import with_errors
from wli.comparison import RECOVER
from wli.io import units
from wli.io.options import counted
from wli.io.series import Series
from wli.recovery import Recovery
from wli.report.analysis import Analysis
from wli.report.holdout import Holdout, label_of
from wli.sampling import runs
from wli.signals import mean_decay

TABLE_KEY = "± is one standard deviation. Amplitude and phase are those at the first sample."
_MOST_TABULATED = 4
"""Up to this many channels get a column of amplitudes each."""
_PATHS = {"lines": "the fitted lines", "completion": "the spectrum about them"}


class Trust(NamedTuple):
    reliable: bool
    text: str


def band_sizes(analysis: Analysis) -> Any:
    """The standard deviations of the filled samples, if there are any; for channels, a list with those of each."""
    if analysis.series.layout == "channels":
        return [band_sizes(analysis.channel(row)) for row in range(len(analysis.filled))]
    deviations = analysis.filled_std[~np.isnan(analysis.filled_std)]
    return {"median": float(np.median(deviations)), "largest": float(deviations.max())} if deviations.size else None


def score(error: float) -> str:
    """A held-out error, as a share of the record's spread."""
    if math.isnan(percent := 100 * error):
        return "no answer"
    return "under 0.01%" if percent < 0.01 else f"{percent:.2g}%" if percent < 10 else f"{percent:.0f}%"


def _validation(found: Recovery) -> str:
    if found.validation_error is None:
        return ""
    error = score(found.validation_error)
    return f" Validation error {error} on hidden samples, where guessing their mean scores about 100%."


def verdicts(analysis: Analysis) -> tuple[Trust, Trust]:
    """The verdict on the fill, and that on the table of lines."""
    found, widths = analysis.recovery, analysis.half_width[~np.isnan(analysis.half_width)]
    subject = (
        "The fill" if analysis.is_filled.any() or np.isnan(analysis.filled).any() else "Nothing is missing. The signal"
    )
    fill = (
        f"{subject} passed its checks." if found.signal_reliable else f"{subject} is not reliable: treat it as a guess."
    )
    has_band = widths.size and analysis.series.layout != "channels"
    band = f" A missing reading typically lies within ± {np.median(widths):.2g} of its fill." if has_band else ""
    table = "passed its checks." if found.lines_reliable else "is not reliable: read the warnings first."
    return (
        Trust(found.signal_reliable, fill + band + _validation(found)),
        Trust(found.lines_reliable, f"The table of lines {table}"),
    )


def warnings(analysis: Analysis) -> tuple[str, ...]:
    """The recovery's warnings, and one on the arrival angles if they are ambiguous."""
    if analysis.spacing is None or analysis.spacing <= 0.5 or not len(analysis.recovery.lines):
        return analysis.recovery.warnings
    return (*analysis.recovery.warnings, _grating_lobes(analysis, analysis.spacing))


def _grating_lobes(analysis: Analysis, spacing: float) -> str:
    """Sensors on a grid cannot tell apart two waves whose sines differ by 1/spacing."""
    which = "every arrival angle is"
    if spacing < 1:
        which = f"arrival angles beyond ±{np.degrees(np.arcsin(1 / spacing - 1)):.1f}° are"
    sines = np.ravel(analysis.recovery.lines.frequency) * analysis.series.step / spacing
    lobes = [
        f"{np.degrees(np.arcsin(other)):.1f}° fits as well as {np.degrees(np.arcsin(sine)):.1f}°"
        for sine in sines
        for other in (sine - 1 / spacing, sine + 1 / spacing)
        if max(abs(sine), abs(other)) <= 1 and analysis.series.elapsed is None
    ]
    return f"The sensors are more than half a wavelength apart, so {which} ambiguous (grating lobes)." + (
        f" For example, {', and '.join(lobes[:2])}." if lobes else ""
    )


def held_out(holdout: Holdout) -> str:
    count, gaps = int(holdout.hidden.sum()), runs(holdout.hidden.ravel())[0].size
    return (
        "Each method's error at the hidden samples, as a share of the record's spread. In the first round, "
        f"{counted(count, 'kept sample')} were hidden in {counted(gaps, 'gap')}, and the band of Recover, noise "
        f"included, held {holdout.covered:,} of them."
    )


def method(analysis: Analysis) -> str:
    found = analysis.recovery
    kind = "damped" if found.damped else "undamped"
    outliers = f" Left {counted(len(found.outliers), 'spike')} out of the fit, but unchanged in the record."
    if analysis.settings.get("outliers"):
        outliers = f" Replaced {counted(len(found.outliers), 'outlier')}."
    colour = "" if found.white_residual else ", not white"
    noise = " to ".join(dict.fromkeys(f"{end(found.noise):.3g}" for end in (np.nanmin, np.nanmax)))
    fill = f"Holes are filled from {_PATHS[found.path]}."
    if analysis.filled_by != RECOVER:
        fill = f"Holes are filled by “{label_of(analysis.filled_by)}”, with no error band."
    words = f"{counted(len(found.lines), f'{kind} line')}, noise level {noise}{colour}. {fill}"
    return words + outliers if len(found.outliers) else words


def line_values(analysis: Analysis) -> dict[str, Floats]:
    """Each quantity followed by its standard deviation, strongest line first. NaN where there is none.

    One that differs between channels or axes comes once for each, with its name or number after a space.
    """
    values = _quantities(analysis)
    columns: dict[str, Floats] = {}
    for name in (name for name in values if not name.endswith("_std")):
        labels = (
            [""] if values[name].ndim == 1 else [f" {channel}" for channel in analysis.series.channel_names or (1, 2)]
        )
        for index, label in enumerate(labels):
            columns |= {key + label: values[key].reshape(-1, len(labels))[:, index] for key in (name, f"{name}_std")}
    return columns


def _quantities(analysis: Analysis) -> dict[str, Floats]:
    lines = analysis.recovery.lines
    values = {"frequency": lines.frequency, "frequency_std": lines.frequency_std}
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        period = np.where(lines.frequency == 0, np.nan, 1 / np.abs(lines.frequency))
        values |= {"period": period, "period_std": lines.frequency_std * period**2}
        if analysis.spacing is not None:
            # A plane wave turns by spacing·sin(angle) cycles from one sensor to the next.
            wavelength = analysis.series.step / as_number(analysis.spacing, "The sensor spacing", 1e-6)
            angle = np.arcsin(lines.frequency * wavelength)
            deviation = lines.frequency_std * wavelength / np.cos(angle)
            values |= {"angle": np.degrees(angle), "angle_std": np.degrees(deviation)}
    for name in ("amplitude", "phase", "damping"):
        values |= {name: getattr(lines, name), f"{name}_std": getattr(lines, f"{name}_std")}
    return values


def line_units(series: Series) -> dict[str, str]:
    unit = series.time_unit
    return {
        "frequency": units.frequency_unit(unit),
        "period": unit,
        "angle": "degrees",
        "amplitude": "as the values",
        "phase": "rad",
        "damping": f"1/{unit}",
    }


def mean_shares(analysis: Analysis) -> Floats:
    """Each line's mean amplitude over the record, which is the height of its peak, over its first."""
    series = analysis.series
    return mean_decay(analysis.recovery.lines.damping * series.duration / len(series.times), len(series.times))


def line_table(analysis: Analysis) -> dict[str, list[str]]:
    """Columns of "value ± deviation" under their headings, without those that say nothing."""
    values, unit = line_values(analysis), line_units(analysis.series)
    shown = ["frequency", "amplitude", "phase", *(["damping"] if analysis.recovery.damped else [])]
    shown += ["angle"] if analysis.spacing is not None else (["period"] if analysis.series.layout != "plane" else [])
    if analysis.series.layout == "channels":
        shown.remove("phase")
    if len(analysis.series.channel_names) > _MOST_TABULATED:
        lines, label = analysis.recovery.lines, " over all channels (rms)"
        values = {name: column for name, column in values.items() if not name.startswith("amplitude")}
        values[f"amplitude{label}"] = np.sqrt(np.nanmean(lines.amplitude**2, axis=1))
        values[f"amplitude_std{label}"] = np.sqrt(np.nanmean(lines.amplitude_std**2, axis=1) / lines.amplitude.shape[1])
    table = {}
    for column in values:
        name, space, label = column.partition(" ")
        if name in shown:
            heading = name.capitalize() + space + label + ("" if name == "amplitude" else f" ({unit[name]})")
            table[heading] = with_errors(values[column], values[f"{name}_std{space}{label}"])
            if name == "amplitude" and analysis.recovery.damped and analysis.series.layout != "plane":
                # No error bar: it would need the covariance of amplitude and damping.
                means = with_errors(mean_shares(analysis) * values[column], values[f"{name}_std{space}{label}"])
                table[f"Mean {heading[0].lower()}{heading[1:]}"] = [cell.partition(" ±")[0] for cell in means]
    return table
