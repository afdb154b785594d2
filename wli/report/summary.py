"""A record and its recovery in plain words and in a table, for the terminal, the page and the report."""

import math
from collections.abc import Iterator
from itertools import repeat
from typing import Any

import numpy as np

from wli.base.arrays import Floats
from wli.base.checks import as_number
from wli.base.display import with_errors
from wli.comparison import RECOVER
from wli.io import units
from wli.io.options import counted
from wli.io.series import Series
from wli.report.analysis import Analysis
from wli.report.holdout import Holdout, label_of
from wli.sampling import runs
from wli.signals import mean_decay

TABLE_KEY = "± is one standard deviation. Amplitude and phase are those at the first sample."
_MOST_TABULATED = 4
"""Up to this many channels get a column of amplitudes each."""
_PATHS = {"lines": "the fitted lines", "completion": "the spectrum about them"}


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


def verdicts(analysis: Analysis) -> list[tuple[bool, str]]:
    """Whether the fill is reliable, with the words for it, and the same for the table of lines."""
    found, widths = analysis.recovery, analysis.half_width[~np.isnan(analysis.half_width)]
    has_holes = analysis.is_filled.any() or np.isnan(analysis.filled).any()
    fill = "The fill " if has_holes else "Nothing is missing. The signal "
    fill += "passed its checks." if found.signal_reliable else "is not reliable: treat it as a guess."
    if widths.size and analysis.series.layout != "channels":
        fill += f" A missing reading typically lies within ± {np.median(widths):.2g} of its fill."
    if (error := found.validation_error) is not None:
        fill += f" Validation error {score(error)} on hidden samples, where guessing their mean scores about 100%."
    table = "passed its checks." if found.lines_reliable else "is not reliable: read the warnings first."
    return [(found.signal_reliable, fill), (found.lines_reliable, f"The table of lines {table}")]


def warnings(analysis: Analysis) -> tuple[str, ...]:
    """The recovery's warnings, and one on the arrival angles if they are ambiguous."""
    found, spacing = analysis.recovery, analysis.spacing
    if spacing is None or spacing <= 0.5 or not len(found.lines):
        return found.warnings
    # Sensors on a grid cannot tell apart two waves whose sines differ by 1/spacing.
    which = "every arrival angle is" if spacing >= 1 else f"arrival angles beyond ±{_angle(1 / spacing - 1)} are"
    lobes = [
        f"{_angle(other)} fits as well as {_angle(sine)}"
        for sine in np.ravel(found.lines.frequency) * analysis.series.step / spacing
        for other in (sine - 1 / spacing, sine + 1 / spacing)
        if max(abs(sine), abs(other)) <= 1 and analysis.series.elapsed is None
    ]
    return (
        *found.warnings,
        f"The sensors are more than half a wavelength apart, so {which} ambiguous (grating lobes)."
        + (f" For example, {', and '.join(lobes[:2])}." if lobes else ""),
    )


def _angle(sine: float) -> str:
    return f"{np.degrees(np.arcsin(sine)):.1f}°"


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
    return {
        heading: column
        for name, label, values, deviations in _columns(analysis, _quantities(analysis))
        for heading, column in ((name + label, values), (f"{name}_std{label}", deviations))
    }


def _columns(
    analysis: Analysis, quantities: dict[str, tuple[Floats, Floats]]
) -> Iterator[tuple[str, str, Floats, Floats]]:
    """Each quantity's name, the label of a channel or an axis if it differs by those, its values and their errors."""
    for name, (values, deviations) in quantities.items():
        labels = [""] if values.ndim == 1 else [f" {channel}" for channel in analysis.series.channel_names or (1, 2)]
        yield from zip(repeat(name), labels, np.atleast_2d(values.T), np.atleast_2d(deviations.T))


def _quantities(analysis: Analysis) -> dict[str, tuple[Floats, Floats]]:
    lines = analysis.recovery.lines
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        period = np.where(lines.frequency == 0, np.nan, 1 / np.abs(lines.frequency))
        found = {
            "frequency": (lines.frequency, lines.frequency_std),
            "period": (period, lines.frequency_std * period**2),
        }
        if analysis.spacing is not None:
            # A plane wave turns by spacing·sin(angle) cycles from one sensor to the next.
            wavelength = analysis.series.step / as_number(analysis.spacing, "The sensor spacing", 1e-6)
            angle = np.arcsin(lines.frequency * wavelength)
            found["angle"] = np.degrees(angle), np.degrees(lines.frequency_std * wavelength / np.cos(angle))
    return found | {
        name: (getattr(lines, name), getattr(lines, f"{name}_std")) for name in ("amplitude", "phase", "damping")
    }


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
    series, is_damped = analysis.series, analysis.recovery.damped
    is_idle = {
        "period": analysis.spacing is not None or series.layout == "plane",
        "phase": series.layout == "channels",
        "damping": not is_damped,
    }
    shown = {name: pair for name, pair in _quantities(analysis).items() if not is_idle.get(name)}
    if is_pooled := len(series.channel_names) > _MOST_TABULATED:
        values, deviations = (np.sqrt(np.nanmean(part**2, axis=1)) for part in shown["amplitude"])
        shown["amplitude"] = values, deviations / np.sqrt(len(series.channel_names))
    table = {}
    for name, label, values, deviations in _columns(analysis, shown):
        ending = " over all channels (rms)" * is_pooled if name == "amplitude" else f" ({line_units(series)[name]})"
        table[name.capitalize() + label + ending] = with_errors(values, deviations)
        if name == "amplitude" and is_damped and series.layout != "plane":
            # No error bar: it would need the covariance of amplitude and damping.
            means = with_errors(mean_shares(analysis) * values, deviations)
            table[f"Mean amplitude{label}{ending}"] = [cell.partition(" ±")[0] for cell in means]
    return table
