"""What a gesture on a chart means for the scenario. Each function returns changes by dotted path."""

import statistics
from collections.abc import Mapping, Sequence
from dataclasses import astuple, replace
from typing import Any

import numpy as np

from wli.base.arrays import Floats, Mask
from wli.base.errors import InputError
from wli.base.parameters import changed
from wli.lifting import Lifting
from wli.sampling import runs
from wli.trials import views
from wli.trials.designs import LEAST_AMPLITUDE, MAX_DRAWN, SPECTRUM_CELLS, SPECTRUM_CENTRES, Band
from wli.trials.experiment import components_of, experiment_of, keeping, mask_of, source_of
from wli.trials.method import Method
from wli.trials.outcome import Outcome
from wli.trials.trial import MAX_COMPONENTS, MAX_SPIKES, Component, Spike, Trial
from wli.weights.factored import LowRank
from wli.weights.matrices import Weights
from wli.weights.profiles import stretched

DIGITS = 4
LEAST_WEIGHT = 1e-4
LEAST_SHIFT = 0.25
"""A sample that is dropped within this share of the spread from its own value snaps back to that."""
BAND_CELLS = 200
"""A brush covers whole cells, of which this many span the frequencies from −1/2 to 1/2."""


def in_trial(changes: Mapping[str, Any]) -> dict[str, Any]:
    return {f"trial.{path}": value for path, value in changes.items()}


def with_samples(trial: Trial, samples: Sequence[int], *, kept: bool) -> dict[str, Any]:
    """Keep or hide `samples`, in a mask that is otherwise the present one. A 2-D record is counted row by row."""
    before, truth = mask_of(trial), source_of(trial.signal, trial.seed).truth
    observed = np.where(np.isin(np.arange(before.size), samples), kept, before.ravel()) & ~np.isnan(truth.ravel())
    if not observed.any():
        raise InputError("At least one sample must stay.")
    return {} if np.array_equal(observed, before.ravel()) else in_trial(keeping(observed))


def with_one_sample(trial: Trial) -> dict[str, Any]:
    """Hide all that is kept but the first sample, since a method needs one."""
    return with_samples(trial, np.flatnonzero(mask_of(trial))[1:].tolist(), kept=False)


def with_spike(trial: Trial, sample: int, height: float) -> dict[str, Any]:
    """Move a kept sample's real part to `height`. Near its own value, it is sound again."""
    others = tuple(spike for spike in trial.sampling.spikes if spike.position != sample)
    if len(others) == MAX_SPIKES:
        raise InputError(f"At most {MAX_SPIKES} samples can be spoilt by hand.")
    before = experiment_of(changed(trial, {"sampling.spikes": others}))
    if not before.observed.flat[sample]:
        raise InputError("That sample is no longer kept.")
    shift = float(((height - (before.samples - before.shifts).real) / before.source.spread).flat[sample])
    spike = Spike(sample, round(shift, 2) if abs(shift) >= LEAST_SHIFT else 0.0)
    return {"trial.sampling.spikes": (*others, spike) if spike.shift or before.spoilt.flat[sample] else others}


def tones_of(trial: Trial) -> tuple[Component, ...]:
    """The mixture on screen as rows of the table."""
    if trial.signal.source == "table" and trial.signal.closest is None:
        return trial.signal.components
    if (mixture := source_of(trial.signal, trial.seed).mixture) is None:
        raise InputError("A measured record has no tones to edit.")
    return tuple(Component(*np.round(astuple(tone), DIGITS).tolist()) for tone in components_of(mixture))


def _listing(tones: Sequence[Component]) -> dict[str, Any]:
    return {"signal.source": "table", "signal.components": tuple(tones), "signal.closest": None}


def _places_of(trial: Trial) -> Floats:
    return views.places_of(source_of(trial.signal, trial.seed))


def _placed(trial: Trial, tones: list[Component], number: int, place: Sequence[float]) -> Component:
    # A real tone is drawn at |f|, and changing the sign would mirror its phase.
    sign = -1 if trial.signal.real and tones[number].frequency % 1 >= 0.5 else 1
    tone = replace(tones[number], frequency=round(sign * place[0], DIGITS))
    if trial.signal.kind.has_paired_frequencies:
        return replace(tone, frequency_down=round(sign * place[1], DIGITS))
    unit = changed(trial, _listing(tones) | {f"signal.components.{number}.amplitude": 1.0})
    return replace(tone, amplitude=float(f"{place[1] / _places_of(unit)[number, 1]:.{DIGITS + 1}g}"))


def with_tone(trial: Trial, old: Sequence[float] | None, place: Sequence[float] | None) -> dict[str, Any]:
    """Move the tone at `old` on the spectrum to `place`. With no `old`, add one. With no `place`, remove it.

    A tone is identified by its place. Its number would not do, since an edit that is not yet drawn may have changed it.
    """
    tones = list(tones_of(trial))
    if old is None:
        if len(tones) == MAX_COMPONENTS:
            raise InputError(f"A mixture has at most {MAX_COMPONENTS} tones.")
        number = len(tones)
        decays = {name: min(getattr(tone, name) for tone in tones) for name in ("damping", "damping_down")}
        tones.append(Component(amplitude=statistics.median_high(tone.amplitude for tone in tones), **decays))
    else:
        across, up = np.abs(_places_of(trial) - old).T
        if not (is_there := across <= 2 * 10**-DIGITS).any():
            raise InputError("That tone is no longer there.")
        number = int(np.argmin(np.where(is_there, up, np.inf)))
    if place is None:
        del tones[number]
    else:
        tones[number] = _placed(trial, tones, number, place)
    if not any(tone.amplitude for tone in tones):
        raise InputError("At least one tone must stay.")
    return in_trial(_listing(tones))


def diagonals_of(method: Method, weights: Weights | None, lifting: Lifting) -> dict[str, list[float]]:
    """The diagonals to edit. The visitor's own come as they were given, and a design's are scaled to a peak of 1."""
    sizes = [min(size, MAX_DRAWN) for size in lifting.shape]
    if weights is None or ("left" in method.in_use and method.strength == 1):
        sides = list(map(stretched, (method["left"], method["right"]), sizes))
    else:
        whole = [
            np.abs(side.diagonal() if isinstance(side, LowRank) or side.ndim == 2 else side) for side in weights.sides
        ]
        sides = [(side / side.max()).clip(LEAST_WEIGHT).round(DIGITS) for side in map(stretched, whole, sizes)]
    return {"left": sides[0].tolist(), "right": sides[1].tolist()}


def with_weights(diagonals: Mapping[str, Sequence[float]], slot: str = "second") -> dict[str, Any]:
    """That method with `diagonals` as its own weights."""
    drawn = {f"{slot}.{side}": tuple(weights) for side, weights in diagonals.items()}
    return {f"{slot}.design": "custom", f"{slot}.strength": 1.0} | drawn


def spectrum_of(method: Method, outcome: Outcome) -> list[float]:
    """The amplitudes to edit: those of the spectrum that the weights come from, or else the visitor's earlier ones."""
    if outcome.spectrum is None or "amplitudes" in method.in_use:
        return stretched(method["amplitudes"] or [LEAST_AMPLITUDE], SPECTRUM_CELLS).tolist()
    amplitudes = np.interp(SPECTRUM_CENTRES, outcome.spectrum.centre, outcome.spectrum.amplitudes)
    return amplitudes.clip(LEAST_AMPLITUDE).round(2).tolist()


def with_spectrum(amplitudes: Sequence[float], slot: str) -> dict[str, Any]:
    """That method with weights from this spectrum."""
    settings = {"design": "drawn-spectrum", "strength": 1.0, "amplitudes": tuple(amplitudes), "short_pencil": True}
    return {f"{slot}.{name}": value for name, value in settings.items()}


def brushed_cells(method: Method, real: bool = False) -> Mask:
    """The method's bands, also while it has another design, so that a stroke adds to them.

    On a `real` record a band acts at |f|, so that is where it is shown and erased.
    """
    centres, inside = (np.arange(BAND_CELLS) + 0.5) / BAND_CELLS - 0.5, np.zeros(BAND_CELLS, bool)
    for band in method["bands"]:
        inside |= (band.low <= centres) & (centres <= band.high)
    return (inside | inside[::-1]) & (centres > 0) if real else inside


def with_cells(
    method: Method, cells: Sequence[int], *, inside: bool, real: bool = False, slot: str = "second"
) -> dict[str, Any]:
    """That method with band weights, and `cells` added to its bands or taken from them."""
    brushed = np.where(np.isin(np.arange(BAND_CELLS), cells), inside, brushed_cells(method, real))
    edges = np.transpose(runs(brushed)) / BAND_CELLS - 0.5
    changes = {f"{slot}.design": "bands", f"{slot}.bands": tuple(Band(*ends) for ends in edges.round(DIGITS).tolist())}
    return changes if "bands" in method.in_use else changes | {f"{slot}.strength": 1.0}
