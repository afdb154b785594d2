"""Give a chart a gesture that edits the trial, or selects a sample."""

from functools import partial
from typing import Any

import numpy as np

from wli.arrivals import angles_of, frequencies_of
from wli.figures.chart import Chart, Gesture
from wli.scenario import edits
from wli.trials.experiment import Experiment, Source
from wli.ui import state


def cells_of(span: dict[str, Any]) -> range:
    first, last = sorted((span["first"], span["last"]))
    return range(first, last + 1)


def _swept(span: dict[str, Any]) -> dict[str, Any]:
    return edits.with_samples(state.scenario().trial, cells_of(span), kept=span["kept"])


def sweepable(chart: Chart, experiment: Experiment) -> Chart:
    assert chart.samples is not None
    cells = {"kept": experiment.observed.tolist(), "words": ["Sample", "kept", "missing"]}
    chart.gesture = Gesture("sweep", "sweep to hide or restore", _swept, cells | {"origin": 0, **chart.samples})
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
        tones, band = edits.places_of(state.scenario().trial), np.array([0 if mixture.real else -0.5, 0.4999])
        if spacing := experiment.source.spacing:
            tones[:, 0], band = angles_of(tones[:, 0], spacing), angles_of(band.clip(-spacing, spacing), spacing)
        facts = {"tones": tones[~np.isnan(tones[:, 0])].tolist(), "band": band.tolist(), "spacing": spacing}
        chart.gesture = Gesture("tones", "drag ◇, or double-click", partial(_moved, experiment.source), facts)
    return chart


def _picked(sample: int) -> dict[str, Any]:
    """Picking the selected sample again lets it go."""
    return {f"{state.VIEW}sample": None if sample == state.selected_sample() else sample}


def selectable(chart: Chart) -> Chart:
    chart.gesture = Gesture("pick", "", _picked, {})
    return chart
