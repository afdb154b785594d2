"""Charts along the frequency, which for an array of sensors run along the angle instead."""

from typing import Any

import numpy as np

from wli.arrivals import alias_shifts, angles_of
from wli.figures.chart import Chart, Range, Trace
from wli.figures.names import plain_label
from wli.io.units import frequency_unit
from wli.trials import views
from wli.trials.experiment import Experiment, Source

ANGLE_STEP = 10
"""An axis of angles ends on a multiple of this, and at least so far beyond the sources."""


def unit_of(experiment: Experiment) -> str:
    return plain_label(frequency_unit(experiment.source.time_unit))


def frequency_title(experiment: Experiment) -> str:
    return f"Frequency ({unit_of(experiment)})"


def _angles_in_view(source: Source, spacing: float) -> Range:
    """A beam is narrow, so the axis keeps to the known sources, unless they are ambiguous."""
    known = angles_of(views.known_frequencies(source), spacing)
    if spacing > 0.5 or not (known := known[~np.isnan(known)]).size:
        return -90, 90
    low, high = (
        ANGLE_STEP * (np.floor(known.min() / ANGLE_STEP) - 1),
        ANGLE_STEP * (np.ceil(known.max() / ANGLE_STEP) + 1),
    )
    return max(low, -90), min(high, 90)


class AngleChart(Chart):
    """It is given frequencies, and draws them at their angles. Above half a wavelength, that is at several."""

    def __init__(self, title: str, y: str, source: Source, **options: Any) -> None:
        assert source.spacing is not None
        self.spacing, self.step = source.spacing, source.dt
        super().__init__(title, "Angle (degrees)", y, x_range=_angles_in_view(source, self.spacing), **options)

    def _scatter(self, x: Any, y: Any, meaning: str, name: str | None, mode: str, size: Any, more: Trace) -> Trace:
        x, shifts = np.asarray(x) * self.step, alias_shifts(self.spacing)
        copies, heights = np.add.outer(shifts, x).ravel(), np.tile(y, len(shifts))
        if mode == "markers" and shifts[1:]:
            others = angles_of(np.where(np.abs(copies) > 0.5, copies, np.nan), self.spacing)
            super()._scatter(others, heights, "ambiguous", "fits as well", mode, 8, {})
        elif "fill" in more:
            x, y = copies.clip(-self.spacing, self.spacing), heights
        elif not np.isnan(y).any():  # A curve repeats, and the stalks of markers do not.
            x, y = copies, heights
        return super()._scatter(angles_of(x, self.spacing), y, meaning, name, mode, size, more)

    def heatmap(self, z: Any, label: str, **options: Any) -> Trace:
        angles = angles_of(options["x"] * self.step, self.spacing)
        options["x"] = angles[seen := ~np.isnan(angles)]
        return super().heatmap(z[:, seen], label, **options)

    def note(self, x: float, y: float, text: str, **more: Any) -> None:
        super().note(float(angles_of(x * self.step, self.spacing)), y, text, **more)


def frequency_chart(experiment: Experiment, title: str, y: str, ends: Range, y_range: Range) -> Chart:
    if experiment.source.spacing:
        return AngleChart(title, y, experiment.source, y_range=y_range)
    return Chart(title, frequency_title(experiment), y, x_range=ends, y_range=y_range)
