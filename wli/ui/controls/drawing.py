"""Charts of a method's weights, on which the visitor can draw weights of their own."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from wli.base.errors import InputError
from wli.base.parameters import value_at
from wli.figures import matrices
from wli.figures import weights as why
from wli.figures.chart import Chart, Gesture
from wli.scenario import edits
from wli.trials.designs import LEAST_AMPLITUDE
from wli.trials.experiment import Experiment
from wli.trials.outcome import Outcome, lifting_of, outcome_of
from wli.ui import state
from wli.ui.controls.gestures import cells_of
from wli.ui.solving import Stopped

LEAST_DRAWN = 0.02


def _cells_across(count: int, experiment: Experiment) -> dict[str, Any]:
    """Where so many cells stand that span all frequencies. An array's axis is in degrees."""
    spacing = experiment.source.spacing
    step = 1 / count / (1 if spacing else experiment.source.dt)
    return {"origin": (0.5 - count / 2) * step, "step": step, "spacing": spacing}


def _brushed(slot: str, real: bool, span: dict[str, Any]) -> dict[str, Any]:
    return edits.with_cells(value_at(state.scenario(), slot), cells_of(span), inside=span["kept"], real=real, slot=slot)


def brushable(chart: Chart, experiment: Experiment, slot: str = "second", hint: str = "") -> Chart:
    """Let the visitor paint a method's bands on a spectrum. Only a line can have them."""
    if experiment.source.kind.is_picture:
        return chart
    real = experiment.samples.dtype.kind != "c"
    cells = {
        "kept": edits.brushed_cells(value_at(state.scenario(), slot), real).tolist(),
        "words": ["Cell", "in a band", "outside"],
    }
    hint = hint or "brush where you expect tones; start inside a band to erase"
    facts = cells | _cells_across(edits.BAND_CELLS, experiment)
    chart.gesture = Gesture("sweep", hint, partial(_brushed, slot, real), facts)
    return chart


def _redrawn(values: list[float], entries: Mapping[str, float], first: int = 0) -> list[float]:
    """The values after a stroke, which counts them from `first`."""
    return [entries.get(str(entry), value) for entry, value in enumerate(values, first)]


def diagonals(slot: str = "second") -> dict[str, list[float]]:
    """The diagonals on screen, as a start for editing.

    If the weights were refused, it gives the stored ones to mend.
    """
    trial, method = state.scenario().trial, value_at(state.scenario(), slot)
    lifting = lifting_of(method, state.experiment())
    try:
        weights = outcome_of(trial, method).weights if method.is_programme else None
    except Stopped:
        raise
    except InputError:
        weights = None
    return edits.diagonals_of(method, weights, lifting)


def _with_diagonals(slot: str, firsts: Mapping[str, int], entries: Mapping[str, float]) -> dict[str, Any]:
    """`firsts` says where each side that the chart shows begins on its axis."""
    sides = diagonals(slot)
    return edits.with_weights(sides | {side: _redrawn(sides[side], entries, firsts[side]) for side in firsts}, slot)


def _strokable(chart: Chart, slot: str, sides: Mapping[str, list[float]], firsts: Mapping[str, int]) -> Chart:
    weights: list[float] = []
    for side, first in firsts.items():
        weights += [0.0] * (first - len(weights)) + sides[side]
    facts = {"weights": weights, "least": LEAST_DRAWN, "most": max(1.0, *weights), "origin": 0, "step": 1}
    chart.gesture = Gesture("stroke", "draw your own", partial(_with_diagonals, slot, firsts), facts)
    return chart


def each_diagonal() -> dict[str, Chart]:
    """A chart for each side of the second method's weights."""
    experiment, sides = state.experiment(), diagonals()
    shares = lifting_of(state.scenario().second, experiment).shares(experiment.observed)
    return {
        side: _strokable(matrices.diagonal_chart(side, sides[side], share), "second", sides, {side: 0})
        for side, share in zip(sides, shares, strict=True)
    }


def both_diagonals(slot: str, experiment: Experiment, outcome: Outcome) -> Chart:
    sides = diagonals(slot)
    chart, first_column = matrices.diagonals_chart(
        sides["left"], sides["right"], outcome.lifting.shares(experiment.observed)
    )
    return _strokable(chart, slot, sides, {"left": 0, "right": first_column})


def _with_spectrum(slot: str, entries: Mapping[str, float]) -> dict[str, Any]:
    method = value_at(state.scenario(), slot)
    outcome = outcome_of(state.scenario().trial, method)
    return edits.with_spectrum(_redrawn(edits.spectrum_of(method, outcome), entries), slot)


def price(slot: str, experiment: Experiment, outcome: Outcome) -> Chart:
    """The price of a tone. A stroke draws the spectrum that sets it, or brushes the method's bands if it has some."""
    method = value_at(state.scenario(), slot)
    chart, amplitudes = why.plain_price_chart(experiment, outcome, method), edits.spectrum_of(method, outcome)
    if "bands" in method.in_use or experiment.source.kind.is_picture:
        return brushable(chart, experiment, slot, "brush your bands")
    cells = _cells_across(len(amplitudes), experiment)
    facts = {"weights": amplitudes, "least": LEAST_AMPLITUDE, "most": 1.0} | cells
    chart.gesture = Gesture("stroke", "draw a spectrum", partial(_with_spectrum, slot), facts)
    return chart
