"""What else a change to a scenario must change, and what its user must be told of it."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from wli import sampling
from wli.base.errors import InputError
from wli.base.parameters import changed, parameters_of, value_at, values_at
from wli.experiments.axes import limits_of
from wli.io.examples import EXAMPLES
from wli.scenario.edits import tones_of
from wli.scenario.model import SLOTS, Scenario
from wli.scenario.presets import PRESETS
from wli.trials.experiment import is_same_record, mask_of, source_of
from wli.trials.masks import MAX_SIZE
from wli.trials.trial import Sampling, Signal, Trial

GOLDEN_RATIO = (1 + math.sqrt(5)) / 2
MEASURED_SIDE = 32
"""The rows and columns of a bundled plane that are shown at first."""
COPIES = {
    "signal.components": tones_of,
    "sampling.positions": lambda trial: tuple(np.flatnonzero(mask_of(trial)).tolist()),
}
"""The lists that start as a copy of what is on screen, and how each is copied."""


def _is_in_use(node: Any, path: str) -> bool:
    group, _, name = path.rpartition(".")
    return name in value_at(node, group).in_use


def _copies(old: Trial, new: Trial) -> Iterator[tuple[str, Any]]:
    """A list is copied when it comes into use empty. One that was never edited is forgotten when it goes out of use."""
    for path, copy_of in COPIES.items():
        stored, empty = value_at(old, path), value_at(Trial(), path)
        with suppress(InputError):
            if not _is_in_use(old, path) and _is_in_use(new, path) and stored == empty:
                yield f"trial.{path}", copy_of(old)
            elif _is_in_use(old, path) and not _is_in_use(new, path) and stored == copy_of(new):
                yield f"trial.{path}", empty


def _same_share(old: Trial, new: Trial) -> dict[str, Any]:
    """In a record of another size, the same share stays observed."""
    before, after = (
        source_of(trial.signal, 0).truth.size if trial.signal.is_measured else math.prod(trial.signal.shape)
        for trial in (old, new)
    )
    choice, is_listed = old.sampling, _is_in_use(old, "sampling.positions")
    if before == after:
        return {}
    count = choice.resized or (sum(n < before for n in choice["positions"]) if is_listed else min(choice.kept, before))
    # Rounding to the nearest would err the same way at each of many small steps. This offset evens that out.
    kept = max(1, math.floor(count * after / before + after * GOLDEN_RATIO % 1))
    changes: dict[str, Any] = {"trial.sampling.kept": kept, "trial.sampling.resized": choice.resized and kept}
    if is_listed and (new.signal.kind.is_picture or old.signal != changed(new.signal, {"size": old.signal.size})):
        changes["trial.sampling.kind"] = "uniform"  # The positions were chosen on another record.
    elif is_listed and (first := max([before - 1, *choice["positions"]]) + 1) < after:
        # The chosen samples stay as they are, and the new part of the record gets its share at random.
        added = sampling.generator(old.seed).permutation(after - first)[: max(0, kept - len(choice["positions"]))]
        changes["trial.sampling.positions"] = (*choice["positions"], *np.sort(first + added).tolist())
    return changes


def _spacing_for(signal: Signal) -> float | None:
    """A bundled record is an array or is none, and any other stays one while its samples are complex."""
    if signal.source == "example":
        return EXAMPLES[signal.example].spacing
    is_complex = bool(signal.record and signal.record.imaginary_part) if signal.is_measured else not signal.real
    return signal.spacing if is_complex else None


def _fitted_to_layout(old: Signal, new: Trial) -> Iterator[tuple[str, Any]]:
    signal = new.signal
    if not new.sampling.declared.suits(signal.kind):
        yield "trial.sampling.kind", Sampling.kind
    if signal.is_measured and signal.extents and not (old.is_measured and old.extents):
        yield from ((f"trial.signal.{name}", MEASURED_SIDE) for name in signal.extents)
    elif math.prod(signal.shape) > MAX_SIZE:
        yield f"trial.signal.{signal.extents[-1]}", MAX_SIZE // signal.shape[0]


def with_setting(scenario: Scenario, path: str, value: Any) -> dict[str, Any]:
    """The changes for a control that is set to `value`."""
    changes, old = {path: value}, scenario.trial.signal
    if path == "trial.signal.example" and old.tolerance == EXAMPLES[old.example].tolerance:
        changes["trial.signal.tolerance"] = float(EXAMPLES[value].tolerance)
    if path in ("trial.signal.example", "trial.signal.source", "trial.signal.real"):
        changes["trial.signal.spacing"] = _spacing_for(changed(scenario, changes).trial.signal)
    needs_earlier = getattr(value_at(changed(scenario, changes), path.rpartition(".")[0]), "needs_earlier", False)
    if needs_earlier and path.endswith(".design") and old.is_measured and not old.set_aside:
        changes["trial.signal.set_aside"] = 50.0
    if path in ("trial.sampling.kind", "trial.sampling.kept"):
        changes["trial.sampling.resized"] = None
    changes |= _fitted_to_layout(old, changed(scenario, changes).trial)
    new = changed(scenario, changes).trial
    with suppress(InputError):
        changes |= _same_share(scenario.trial, new)
    return changes | dict(_copies(scenario.trial, new))


def _slots(scenario: Scenario) -> list[str]:
    return list(SLOTS.values())[: 2 + len(scenario.more)]


def _pencils(scenario: Scenario) -> dict[str, int]:
    """Those that are set, by path."""
    every = values_at(scenario, (f"{slot}.pencil" for slot in (*_slots(scenario), "compared")))
    return {path: rows for path, rows in every.items() if rows}


def _pencils_too_long(old: Scenario, new: Scenario) -> dict[str, int]:
    """The old pencils that the record has become too short for."""
    with suppress(InputError):
        most = limits_of("pencil", new.trial)[1]
        return {path: rows for path, rows in _pencils(old).items() if most < rows and old.trial != new.trial}
    return {}


def _made_by_hand(scenario: Scenario) -> dict[str, tuple[str, Any]]:
    """The lists and texts that neither a default nor a preset gave, by path, each with what it is called."""
    found = {}
    for group in ("trial.signal", "trial.sampling", *_slots(scenario)):
        node = value_at(scenario, group)
        for name, parameter in parameters_of(type(node)).items():
            if parameter.made_by_hand and (value := value_at(node, name)) != parameter.default:
                others = (
                    value_at(preset.scenario, "second" if "trial" not in group else group)
                    for preset in PRESETS.values()
                )
                if all(value != value_at(other, name) for other in others):
                    found[f"{group}.{name}"] = parameter.made_by_hand, value
    return found


def replaced_work(old: Scenario, new: Scenario, changes: Mapping[str, Any]) -> Iterator[str]:
    """A sentence for each thing that the user made and that is gone, or comes back, other than by an edit of it."""
    if "scan.origin" in changes and old.scan.origin and new.scan.origin:
        return  # From one point of a scan to another. What the user made is still in its origin.
    kept = _made_by_hand(new)
    for path, (noun, value) in _made_by_hand(old).items():
        was_shown = _is_in_use(old, path)
        if (noun, value) not in kept.values() and not (path in changes and was_shown):
            yield f"This has replaced your {noun}. Undo takes it back."
        elif path.removeprefix("trial.") in COPIES and not was_shown and path in kept and _is_in_use(new, path):
            yield f"You see your earlier {noun}, and no copy of what was on screen. For that, Undo and edit the chart."
    for path, rows in _pencils_too_long(old, new).items():
        if path not in _pencils(new):
            yield f"The record is now too short for a pencil of {rows}, so that was cleared. Undo takes it back."
    if old.pinned and not new.pinned and "pinned" not in changes:
        yield "The pin was dropped, since the record has changed. Undo brings both back."
    if _is_in_use(old, "trial.signal.record") and not _is_in_use(new, "trial.signal.record") and "trial" in changes:
        yield "Your own record is no longer shown. It is still there, under Signal."


def reconciled(old: Scenario, changes: Mapping[str, Any]) -> Scenario:
    """The scenario with the changes. It keeps the user's record, and drops what belonged to another trial."""
    new = changed(old, changes)
    if new.trial.signal.record is None:
        new = changed(new, {"trial": old.with_record(new.trial)})
    new = changed(new, {path: None for path, _ in _pencils_too_long(old, new).items() & _pencils(new).items()})
    moves = [
        (scenario.trial, scenario.scan.across.name, scenario.scan.up and scenario.scan.up.name)
        for scenario in (old, new)
    ]
    if moves[0] != moves[1] and changes.keys().isdisjoint({"scan", "scan.origin"}):
        new = changed(new, {"scan.origin": None})
    if new.pinned and "pinned" not in changes:
        with suppress(InputError):
            sources = (source_of(trial.signal, trial.seed) for trial in (old.with_record(new.pinned.trial), new.trial))
            new = new if is_same_record(*sources) else changed(new, {"pinned": None})
    return new
