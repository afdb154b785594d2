"""Give a chart a gesture that edits the trial, or selects a sample."""

from functools import partial
from typing import Any

import numpy as np

from wli.arrivals import angles_of, frequencies_of
from wli.figures.chart import Chart, Gesture, some_of
from wli.scenario import edits
from wli.trials import views
from wli.trials.experiment import Experiment, Source
from wli.ui import state

BRUSH = (1, 8, 1)
"""The side of the square that paints on a picture: its ends and its step."""


def cells_of(span: dict[str, Any]) -> range:
    first, last = sorted((span["first"], span["last"]))
    return range(first, last + 1)


def _swept(span: dict[str, Any]) -> dict[str, Any]:
    return edits.with_samples(state.scenario().trial, cells_of(span), kept=span["kept"])


def _cells(chart: Chart, experiment: Experiment) -> dict[str, Any]:
    assert chart.samples is not None
    return {"kept": experiment.observed.tolist(), "words": ["Sample", "kept", "missing"], "origin": 0, **chart.samples}


def _painted(stroke: dict[str, Any]) -> dict[str, Any]:
    return edits.with_samples(state.scenario().trial, stroke["cells"], kept=stroke["kept"])


def _paintable(chart: Chart, experiment: Experiment) -> Chart:
    rows = ["".join(row) for row in np.where(experiment.observed, "1", "0")]
    facts = {"rows": rows, "brush": state.view_value("brush", *BRUSH[:2], 1)}
    chart.gesture = Gesture("paint", "paint", _painted, facts)
    return chart


def sweepable(chart: Chart, experiment: Experiment) -> Chart:
    if experiment.source.kind.is_picture:
        return _paintable(chart, experiment)
    chart.gesture = Gesture("sweep", "sweep to hide or restore", _swept, _cells(chart, experiment))
    return chart


def _swept_or_spoilt(report: dict[str, Any]) -> dict[str, Any]:
    return edits.with_spike(state.scenario().trial, **report) if "height" in report else _swept(report)


def spoilable(chart: Chart, experiment: Experiment) -> Chart:
    """On a chart of the samples' values, a kept one can also be dragged off the curve. A picture is only painted."""
    if experiment.source.kind.is_picture:
        return _paintable(chart, experiment)
    drawn = np.union1d(some_of(np.flatnonzero(experiment.observed)), some_of(np.flatnonzero(experiment.spoilt)))
    facts = _cells(chart, experiment) | {"heights": {n: experiment.samples.real[n].item() for n in drawn.tolist()}}
    chart.gesture = Gesture("spoil", "sweep to hide, or drag ● to spoil", _swept_or_spoilt, facts)
    return chart


def _moved(source: Source, tone: dict[str, Any]) -> dict[str, Any]:
    old, place = (
        (float(frequencies_of(spot[0], source.spacing)), spot[1]) if spot and source.spacing else spot
        for spot in (tone["old"], tone["place"])
    )
    return edits.with_tone(state.scenario().trial, old, place)


def with_handles(chart: Chart, experiment: Experiment) -> Chart:
    """Let the visitor drag the tones on a mixture's spectrum. A measured record has no true tones to drag."""
    if (mixture := experiment.mixture) is not None:
        # At 0.5 a complex tone would fold over to the far end.
        tones, band = views.places_of(experiment.source), np.array([0 if mixture.real else -0.5, 0.4999])
        if spacing := experiment.source.spacing:
            tones[:, 0], band = angles_of(tones[:, 0], spacing), angles_of(band.clip(-spacing, spacing), spacing)
        facts: dict[str, Any] = {
            "tones": tones[~np.isnan(tones[:, 0])].tolist(),
            "band": band.tolist(),
            "spacing": spacing,
        }
        facts["isMap"] = experiment.source.kind.has_paired_frequencies
        chart.gesture = Gesture("tones", "drag ◇, or double-click", partial(_moved, experiment.source), facts)
    return chart


def _picked(sample: int) -> dict[str, Any]:
    """Picking the selected sample again lets it go."""
    return {f"{state.VIEW}sample": None if sample == state.selected_sample() else sample}


def selectable(chart: Chart) -> Chart:
    chart.gesture = Gesture("pick", "", _picked, {})
    return chart
