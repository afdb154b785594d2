"""The controls that a scan can run along: where each applies, its range, and what a value of it changes."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from wli.base.errors import InputError
from wli.scenario.experiment import experiment_of, source_of
from wli.scenario.model import WEIGHTINGS, Axis, Method, Scenario, Trial, changed, limits_at, value_at
from wli.scenario.outcome import lifting_of
from wli.scenario.scans.setting import Setting
from wli.weights.factored import SMALL_SAMPLES
from wli.weights.formulas import variables_in

Place = Mapping[str, float]
"""A value for each axis, by its name."""
NESTED_MASKS = ("uniform", "thinning", "truncated")
"""Under one seed, a larger M only adds samples to these."""
POINTS, FINEST_POINTS, MAP_POINTS = 21, 60, 15


class Control(NamedTuple):
    label: str
    noun: str
    path: str
    """The dotted path of the field in the `Trial`. A path with no dot names a field of a `Method`."""
    usual: tuple[float, float] | None = None
    """The range, where it is not the whole of the field's."""
    mask: str | None = None
    """The only mask that has this control."""

    @property
    def is_of_methods(self) -> bool:
        return "." not in self.path


CONTROLS = {
    "kept": Control("Samples kept M", "M", "sampling.kept"),
    "strength": Control("Strength", "strength", "strength"),
    "p": Control("Formula's p", "p", "p"),
    "tones": Control("Tones K", "K", "signal.count"),
    "pencil": Control("Pencil d", "pencil", "pencil"),
    "snr": Control("SNR (dB)", "SNR", "signal.snr_db", (0, 60)),
    "damping": Control("Damping", "damping", "signal.damping"),
    "size": Control("Length N", "N", "signal.size", (20, 100)),
    "separation": Control("Closest tones' separation (bins)", "separation", "signal.components", (0.05, 1.05)),
    "rate": Control("Rate undone", "rate", "damping"),
    "tolerance": Control("Noise allowed, η (%)", "η", "signal.tolerance", (0, 20)),
    "allowance": Control("Noise allowed, η (% of the true)", "η", "signal.allowance"),
    "first_chance": Control(
        "Chance at the first sample", "first chance", "sampling.first_probability", mask="bernoulli"
    ),
    "last_chance": Control("Chance at the last sample", "last chance", "sampling.last_probability", mask="bernoulli"),
    "first_spacing": Control("First spacing", "first spacing", "sampling.first_spacing", mask="coprime"),
    "second_spacing": Control("Second spacing", "second spacing", "sampling.second_spacing", mask="coprime"),
    "inner": Control("Dense part", "dense part", "sampling.inner", mask="nested"),
}
WHOLE_NUMBERS = ("kept", "tones", "pencil", "size", "first_spacing", "second_spacing", "inner")


def uses(method: Method, name: str) -> bool:
    """Whether a control of the methods changes what this one does."""
    if name == "p":
        return method.design == "formula" and "p" in variables_in(method.formula)
    if name == "rate":
        return method.design == "known-decay"
    return method.design in WEIGHTINGS and (name, method.design) != ("strength", "uniform")


def applies(name: str, trial: Trial, methods: Sequence[Method]) -> bool:
    control, mixture = CONTROLS[name], source_of(trial.signal, trial.seed).mixture
    if control.is_of_methods:
        return any(uses(method, name) for method in methods)
    if control.path.startswith("sampling"):
        return control.mask in (None, trial.sampling.kind)
    if mixture is None:
        return name == "tolerance"
    if name == "allowance":
        return trial.signal.noisy
    return name != "tolerance" and (name != "separation" or mixture.frequency.size > 1)


def limits_of(name: str, trial: Trial) -> tuple[float, float]:
    size, control = source_of(trial.signal, trial.seed).truth.size, CONTROLS[name]
    if name in ("kept", "pencil"):
        return 1, size
    if name == "separation":
        return 0, size / 2
    if name == "tones" and trial.signal.source == "table":
        return 1, len(trial.signal.components)
    limits = limits_at(Method() if control.is_of_methods else trial, control.path)
    return limits["low"], limits["high"]


def spelled_out(axis: Axis, scenario: Scenario) -> tuple[float, float, int]:
    """The ends and the number of points, with the usual ones where none is given."""
    trial, scan = scenario.trial, scenario.scan
    least, most = limits_of(axis.name, trial)
    usual = CONTROLS[axis.name].usual or (least, most)
    if axis.name == "tones" and trial.signal.source == "random":
        usual = 1, min(most, trial.signal.size // 3 + 1)
    if is_long := limits_of("kept", trial)[1] > SMALL_SAMPLES:
        usual = {"kept": (most // 64, most // 2), "size": (2 * SMALL_SAMPLES, most)}.get(axis.name, usual)
    given = (usual[0] if axis.low is None else axis.low), (usual[1] if axis.high is None else axis.high)
    low, high = sorted(min(max(end, least), most) for end in given)
    is_fine = axis.name in ("kept", "tones", "pencil") and scan.draws == "this" and not is_long
    return low, high, axis.points or (MAP_POINTS if scan.up else FINEST_POINTS if is_fine else POINTS)


def values_of(axis: Axis, scenario: Scenario) -> list[float]:
    values = np.linspace(*spelled_out(axis, scenario))
    return sorted({round(value) if axis.name in WHOLE_NUMBERS else float(f"{value:.4g}") for value in values.tolist()})


def method_at(method: Method, place: Place) -> Method:
    own = {name: value for name, value in place.items() if CONTROLS[name].is_of_methods and uses(method, name)}
    return changed(method, {CONTROLS[name].path: value for name, value in own.items()})


def _changes(name: str, value: Any, trial: Trial) -> dict[str, Any]:
    signal, tones = trial.signal, trial.signal.components
    if signal.source == "table" and name == "tones":
        return {"signal.components": tones[:value]}
    if signal.source == "table" and name == "damping":
        return {"signal.components": tuple(replace(tone, damping=value) for tone in tones)}
    if name == "size":
        kept = max(1, round(min(trial.sampling.kept, signal.size) * value / signal.size))
        return {"signal.size": value, "sampling.kept": kept}
    return {CONTROLS[name].path: value} | ({"signal.noisy": True} if name == "snr" else {})


def setting_at(trial: Trial, place: Place) -> Setting:
    """The setting at one place of the scan.

    As with the controls, a new N keeps the same share unless M is given too.
    """
    later: dict[str, Any] = {}
    for name in sorted(place, key=lambda name: name == "kept"):
        if name == "separation" or (name == "kept" and trial.sampling.kind not in NESTED_MASKS):
            later[name] = place[name]
        elif not CONTROLS[name].is_of_methods:
            trial = changed(trial, _changes(name, place[name], trial))
    return Setting(trial, **later)


def present_value(name: str, trial: Trial, methods: Sequence[Method]) -> float | None:
    """The workbench's own value on this axis, if it has one. The first method that has the control gives it."""
    experiment, control = experiment_of(trial), CONTROLS[name]
    mixture = experiment.source.mixture
    if control.is_of_methods:
        if (method := next((method for method in methods if uses(method, name)), None)) is None:
            return None
        try:
            return lifting_of(method, experiment).pencil[0] if name == "pencil" else value_at(method, control.path)
        except InputError:
            return None
    if name == "kept":
        return (
            min(trial.sampling.kept, experiment.samples.size)
            if trial.sampling.kind in NESTED_MASKS
            else int(experiment.observed.sum())
        )
    if mixture is not None and name in ("tones", "damping", "separation"):
        if name == "separation":
            return abs(mixture.closest_pair()[2]) * trial.signal.size if mixture.frequency.size > 1 else None
        return mixture.frequency.size if name == "tones" else None if np.ptp(mixture.damping) else mixture.damping[0]
    return None if name == "separation" or (name == "snr" and not trial.signal.noisy) else value_at(trial, control.path)
