"""Give a chart a gesture that edits the scenario."""

from typing import Any

from wli.scenario import edits
from wli.scenario.experiment import Experiment
from wli.ui import state
from wli.ui.charts import Chart, Gesture


def _swept(span: dict[str, Any]) -> dict[str, Any]:
    first, last = sorted((span["first"], span["last"]))
    return edits.with_samples(state.scenario().data, range(first, last + 1), kept=span["kept"])


def sweepable(chart: Chart, experiment: Experiment) -> Chart:
    chart.gesture = Gesture("sweep", "sweep to hide or restore", _swept, {"kept": experiment.observed.tolist()})
    return chart


def _moved(tone: dict[str, Any]) -> dict[str, Any]:
    return edits.with_tone(state.scenario().data, tone["old"], tone["place"])


def with_handles(chart: Chart, experiment: Experiment) -> Chart:
    """On the spectrum of a mixture; a measured record has no true tones."""
    if (mixture := experiment.source.mixture) is not None:
        # At 0.5 a complex tone would fold over to the far end.
        facts = {
            "tones": edits.places_of(state.scenario().data).tolist(),
            "band": [0 if mixture.real else -0.5, 0.4999],
        }
        chart.gesture = Gesture("tones", "drag a true tone; double-click to add or remove", _moved, facts)
    return chart


def _picked(sample: int) -> dict[str, Any]:
    """Picking the selected sample again lets it go."""
    return {f"{state.KNOB}sample": None if sample == state.selected_sample() else sample}


def selectable(chart: Chart) -> Chart:
    chart.gesture = Gesture("pick", "", _picked, {})
    return chart
