"""Give a chart a gesture that edits the scenario."""

from functools import partial
from typing import Any

from wli.base.errors import InputError
from wli.figures.chart import Chart, Gesture
from wli.figures.matrices import diagonal_chart
from wli.scenario import edits
from wli.trials.experiment import Experiment
from wli.trials.outcome import lifting_of, outcome_of
from wli.ui import state
from wli.ui.solving import Stopped

LEAST_DRAWN = 0.02


def _cells(span: dict[str, Any]) -> range:
    first, last = sorted((span["first"], span["last"]))
    return range(first, last + 1)


def _swept(span: dict[str, Any]) -> dict[str, Any]:
    return edits.with_samples(state.scenario().trial, _cells(span), kept=span["kept"])


def sweepable(chart: Chart, experiment: Experiment) -> Chart:
    assert chart.samples is not None
    cells = {"kept": experiment.observed.tolist(), "words": ["Sample", "kept", "missing"]}
    chart.gesture = Gesture("sweep", "sweep to hide or restore", _swept, cells | {"origin": 0, **chart.samples})
    return chart


def _moved(tone: dict[str, Any]) -> dict[str, Any]:
    return edits.with_tone(state.scenario().trial, tone["old"], tone["place"])


def with_handles(chart: Chart, experiment: Experiment) -> Chart:
    """Let the visitor drag the tones on a mixture's spectrum. A measured record has no true tones to drag."""
    if (mixture := experiment.mixture) is not None:
        # At 0.5 a complex tone would fold over to the far end.
        facts = {
            "tones": edits.places_of(state.scenario().trial).tolist(),
            "band": [0 if mixture.real else -0.5, 0.4999],
        }
        chart.gesture = Gesture("tones", "drag a true tone; double-click to add or remove", _moved, facts)
    return chart


def _picked(sample: int) -> dict[str, Any]:
    """Picking the selected sample again lets it go."""
    return {f"{state.VIEW}sample": None if sample == state.selected_sample() else sample}


def selectable(chart: Chart) -> Chart:
    chart.gesture = Gesture("pick", "", _picked, {})
    return chart


def _brushed(real: bool, span: dict[str, Any]) -> dict[str, Any]:
    return edits.with_cells(state.scenario().second, _cells(span), inside=span["kept"], real=real)


def brushable(chart: Chart, experiment: Experiment) -> Chart:
    """Let the visitor paint the second method's bands on a spectrum."""
    real = experiment.samples.dtype.kind != "c"
    step = 1 / edits.BAND_CELLS / experiment.source.dt
    cells: dict[str, Any] = {
        "kept": edits.brushed_cells(state.scenario().second, real).tolist(),
        "words": ["Cell", "in a band", "outside"],
    }
    cells |= {"origin": (0.5 - edits.BAND_CELLS / 2) * step, "step": step}
    chart.gesture = Gesture(
        "sweep", "brush where you expect tones; start inside a band to erase", partial(_brushed, real), cells
    )
    return chart


def diagonals() -> dict[str, list[float]]:
    """The diagonals on screen, as a start for editing.

    If the weights were refused, it gives the stored ones to mend.
    """
    scenario = state.scenario()
    lifting = lifting_of(scenario.second, state.experiment())
    try:
        weights = outcome_of(scenario.trial, scenario.second).weights
    except Stopped:
        raise
    except InputError:
        weights = None
    return edits.diagonals_of(scenario.second, weights, lifting)


def _drawn(side: str, entries: dict[str, float]) -> dict[str, Any]:
    return edits.with_weights(diagonals(), side, {int(entry): weight for entry, weight in entries.items()})


def drawable_diagonals() -> dict[str, Chart]:
    experiment, drawn = state.experiment(), {}
    shares = lifting_of(state.scenario().second, experiment).shares(experiment.observed)
    for (side, weights), share in zip(diagonals().items(), shares, strict=True):
        drawn[side] = chart = diagonal_chart(side, weights, share)
        facts = {"weights": weights, "least": LEAST_DRAWN, "most": max(1.0, *weights)}
        chart.gesture = Gesture("stroke", "draw your own", partial(_drawn, side), facts)
    return drawn
