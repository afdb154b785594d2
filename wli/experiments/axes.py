"""The axes of a study. Every setting that names an `axis` is one: this says where it applies, and what it changes."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from wli.base.errors import InputError
from wli.base.parameters import Parameter, changed, parameters_of, value_at
from wli.trials.experiment import experiment_of, source_of
from wli.trials.masks import MAX_SIZE
from wli.trials.method import Method
from wli.trials.outcome import lifting_of
from wli.trials.trial import Sampling, Signal, Trial

Place = Mapping[str, Any]
"""A value for each of some axes, by name."""
_GROUPS = {"sampling": Sampling, "": Method, "signal": Signal}


class Variable(NamedTuple):
    group: str
    """The part of the trial that holds it, or nothing for a setting of the methods."""
    name: str
    parameter: Parameter

    @property
    def path(self) -> str:
        return f"{self.group}.{self.name}"

    @property
    def noun(self) -> str:
        return self.parameter.noun or self.parameter.axis.replace("_", " ")

    @property
    def is_number(self) -> bool:
        return not isinstance(self.parameter.default, str | bool)

    @property
    def can_be_scanned(self) -> bool:
        return self.is_number or bool(self.parameter.choices)

    @property
    def is_whole(self) -> bool:
        return self.parameter.type == int | None or isinstance(self.parameter.default, int)


def variables() -> dict[str, Variable]:
    """By the names of their axes."""
    every = (Variable(group, *named) for group, kind in _GROUPS.items() for named in parameters_of(kind).items())
    return {variable.parameter.axis: variable for variable in every if variable.parameter.axis}


def applies(axis: str, trial: Trial, methods: Sequence[Method]) -> bool:
    (group, name, _), mixture = variables()[axis], source_of(trial.signal, trial.seed).mixture
    if not group:
        return any(name in method.in_use for method in methods)
    if axis in ("separation", "closest") and (mixture is None or mixture.amplitude.size < 2):
        return False
    # Any mask can be resized, and any mixture can lose tones, decay or get noise.
    is_general = axis == "kept" or (mixture is not None and axis in ("tones", "damping", "snr"))
    return is_general or name in getattr(trial, group).in_use


def limits_of(axis: str, trial: Trial) -> tuple[float, float]:
    source, (least, most) = source_of(trial.signal, trial.seed), variables()[axis].parameter.limits
    size, lengths = source.truth.size, source.truth.shape[-source.kind.dimensions :]
    if axis in trial.signal.extents:
        return least, min(most, MAX_SIZE * getattr(trial.signal, axis) // math.prod(trial.signal.shape))
    if axis == "tones" and trial.signal.source == "table":
        return 1, len(trial.signal.components)
    within_record = {
        "kept": (1, size),
        "spoilt": (0, size),
        "pencil": (1, min(lengths)),
        "closest": (0, lengths[-1] / 2),
    }
    return within_record.get(axis, (least, most))


def method_at(method: Method, place: Place) -> Method:
    known = variables()
    values = {known[axis].name: value for axis, value in place.items() if not known[axis].group}
    return changed(method, {name: value for name, value in values.items() if name in method.in_use})


def _changes(axis: str, value: Any, trial: Trial, afresh: bool) -> dict[str, Any]:
    signal, tones = trial.signal, trial.signal.components
    if signal.source == "table" and axis == "tones":
        return {"signal.components": tones[:value]}
    if signal.source == "table" and axis == "damping":
        return {"signal.components": tuple(replace(tone, damping=value) for tone in tones)}
    if axis in signal.extents:
        size, extent = math.prod(signal.shape), getattr(signal, axis)
        counts = {f"sampling.{name}": getattr(trial.sampling, name) for name in ("kept", "resized")}
        shares = {path: min(count, size) * value / extent for path, count in counts.items() if count}
        return {f"signal.{axis}": value} | {path: max(1, round(count)) for path, count in shares.items()}
    if (path := variables()[axis].path) == "sampling.kind":
        return {path: value, "sampling.resized": None}
    if axis == "kept":
        is_own_count = trial.sampling.declared.is_nested or (afresh and "kept" in trial.sampling.in_use)
        return {"sampling.kept": value, "sampling.resized": None} if is_own_count else {"sampling.resized": value}
    return {path: value} | ({"signal.noisy": True} if axis == "snr" else {})


def trial_at(trial: Trial, place: Place, *, afresh: bool = False) -> Trial:
    """The trial at a place. As with the controls, a new extent keeps the same share unless M is given too.

    A larger M adds samples to the same mask, unless each M is to draw its mask `afresh`.
    """
    known = variables()
    for axis in sorted((axis for axis in place if known[axis].group), key=lambda axis: axis == "kept"):
        trial = changed(trial, _changes(axis, place[axis], trial, afresh))
    return trial


def present_value(axis: str, trial: Trial, methods: Sequence[Method]) -> Any:
    """Where the trial stands on this axis, or None. On an axis of the methods, the first that has it says."""
    experiment, variable = experiment_of(trial), variables()[axis]
    mixture = experiment.mixture
    if not variable.group:
        if (method := next((method for method in methods if variable.name in method.in_use), None)) is None:
            return None
        try:
            return lifting_of(method, experiment).pencil[-1] if axis == "pencil" else value_at(method, variable.name)
        except InputError:
            return None
    if axis == "kept":
        asked = trial.sampling.resized or ("kept" in trial.sampling.in_use and trial.sampling.kept)
        return min(asked, experiment.samples.size) if asked else int(experiment.observed.sum())
    if mixture is not None and axis in ("tones", "damping"):
        rates = mixture.damping.reshape(mixture.amplitude.size, -1)[:, -1]
        return rates.size if axis == "tones" else None if np.ptp(rates) else rates[0]
    if mixture is not None and axis == "closest" and trial.signal.closest is None and applies(axis, trial, methods):
        return abs(mixture.closest_pair()[2]) * trial.signal.size
    if axis == "damping_down" and trial.signal.damping_down is None:
        return trial.signal.damping
    return value_at(trial, variable.path) if variable.name in getattr(trial, variable.group).in_use else None
