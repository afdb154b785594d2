"""A study as a sweep's file, and the studies that such a file opens as."""

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress

from wli.base.errors import InputError
from wli.base.parameters import changed
from wli.experiments import axes, store
from wli.experiments.cells import size_in_words
from wli.experiments.results import Results
from wli.experiments.standard import Point, named_methods
from wli.scenario import codec
from wli.scenario.model import Scenario, comparing, without_record
from wli.scenario.presets import Preset
from wli.scenario.scans.plans import scan_plan, scanned_trial
from wli.scenario.scans.starts import sweep_at
from wli.trials.layouts import LAYOUTS

STORY = "These results come from your file."
_AXES = ("kept", "spoilt", "tones", "snr", "separation", "damping", "size", "min_separation", "strength")
Held = Mapping[Point, Mapping[str, int]]
"""The number of trials of each method at each point."""


def to_file(scenario: Scenario, results: Results) -> bytes:
    """The file holds the scenario, since results alone do not show along what they were scanned."""
    plan, trial = scan_plan(scenario), without_record(scanned_trial(scenario))
    study = changed(scenario, {"trial": trial, "scan.origin": None, "pinned": None})
    named = results.renamed({name: pair for pair, name in plan.in_files.items()}, plan.trials)
    return store.to_file(named, trial.seed, json.loads(codec.to_json(study)))


def _held(stored: Results) -> Held:
    """A method that has no strength is stored once, and stands at every strength of the others."""
    named, held = named_methods(), defaultdict[Point, dict[str, int]](dict)
    weighted = [method for method in stored.methods if "strength" in named[method].in_use]
    strengths = sorted({point.strength for method in weighted for point in stored.cells(method)}) or [1.0]
    for method in stored.methods:
        for point in stored.cells(method):
            for strength in [point.strength] if method in weighted else strengths:
                held[point._replace(strength=strength)][method] = 1 + max(stored.by_number(method, point), default=0)
    return held


def _panels(points: list[Point]) -> Iterator[tuple[list[str], list[Point]]]:
    """The points of each study, with its axes: the two that vary most, or the mask if only that does."""
    if points[1:] and len({point._replace(mask="") for point in points}) == 1:
        yield ["mask"], points
        return
    kinds = defaultdict(list)
    for point in points:  # An axis that is not set has no place among its values, and nor has a shape.
        unset, shape = (point.snr is None, point.separation is None), LAYOUTS[point.layout].is_picture and point.size
        kinds[point.mask, point.real, point.measure, point.layout, shape, unset].append(point)
    for kind in kinds.values():
        counts = {name: len({getattr(point, name) for point in kind}) for name in _AXES}
        most = sorted((name for name in _AXES if counts[name] > 1), key=lambda name: -counts[name])[:2] or ["kept"]
        names, panels = sorted(most, key=_AXES.index), defaultdict(list)
        for point in kind:
            panels[tuple(value for name, value in point._asdict().items() if name not in names)].append(point)
        yield from ((names, panel) for panel in panels.values())


def _study(names: list[str], panel: list[Point], held: Held, seed: int) -> Scenario:
    methods = dict.fromkeys(method for point in panel for method in held[point])
    grid = {name: sorted({getattr(point, name) for point in panel}) if name in _AXES else [] for name in names}
    mark, trials = max(panel, key=lambda point: point.size), max(max(held[point].values()) for point in panel)
    scenario = sweep_at(mark.cell(seed).trial, methods, grid, trials, mark.measure)
    return changed(scenario, comparing(axes.method_at(method, mark.place) for method in scenario.methods.values()))


def _described(point: Point, names: list[str]) -> str:
    place = point.place | {"size": size_in_words(point.size)}
    unusual = {name: v for name, v in place.items() if name not in names and v != Point._field_defaults.get(name)}
    words = [f"{axes.variables()[name].noun.replace('`', '')} = {value}" for name, value in unusual.items()]
    words += ["channels"] * LAYOUTS[point.layout].has_channels + ["resolution"] * (point.measure == "frequency")
    return ", ".join(words) or "all"


def studies_in(stored: Results) -> dict[str, Preset]:
    """The study that a page saved. If the file holds more, or has none, its results show which studies they make."""
    studies, held = {}, _held(stored)
    with suppress(InputError):
        plan = scan_plan(saved := codec.from_json(json.dumps(stored.study))[0])
        studies["File: the saved study"] = Preset(saved, STORY)
        count = sum(stored.tally(method, point).trials for method in stored.methods for point in stored.cells(method))
        held = held if plan.done(plan.from_file(stored)) < count else {}
    for names, panel in _panels(list(held)):
        with suppress(InputError):  # A record may be larger than a page takes.
            study = codec.checked(_study(names, panel, held, stored.seed))
            studies[f"File: {_described(panel[0], names)}"] = Preset(study, STORY)
    if not studies:
        raise InputError("It holds no results of a method that has a name, on a record that a page takes.")
    return studies
