"""What a scan is to solve, coarse points first, and what that would cost."""

import csv
import io
import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from wli.base.errors import InputError
from wli.experiments.plan import Schedule
from wli.experiments.results import Results
from wli.lifting import Lifting
from wli.scenario.cache import remembered
from wli.scenario.experiment import experiment_of, source_of
from wli.scenario.model import LEVERAGE_POWERS, WEIGHTINGS, Axis, Method, Scenario, Trial, changed, limits_at
from wli.scenario.scans import axes
from wli.scenario.scans.setting import Setting
from wli.weights.factored import LONG_SAMPLES
from wli.weights.formulas import by_formula

SLOTS = ("second", "first", "third", "fourth")
"""The scenario's methods, in the order in which a scan adds them."""
MAX_SOLVES, MAX_SECONDS = 20_000, 600
REPEATS = 100
PREDICTORS = ("missing_scores", "least_squares_certificate")

Values = tuple[float, ...]


@dataclass(frozen=True)
class ScanPlan(Schedule):
    names: tuple[str, ...]
    """The names of the axes: none for a repeat, one for curves, or two for maps."""
    solves_at: Mapping[tuple[str, Values], tuple[Method, Setting]] = field(hash=False)
    """What to solve for each method's slot and each place on the axes, with the coarse points first."""
    trials: int
    levels: Mapping[Values, int] = field(hash=False)
    """The level of each point: 0 for the coarsest, and one more each time that the steps are halved."""
    seed: int = 0

    @cached_property
    def pairs(self) -> Sequence[tuple[Method, Setting]]:
        """Points that an axis does not change, as strength does not change uniform weights, are solved once."""
        return list(dict.fromkeys(self.solves_at.values()))

    @property
    def seconds(self) -> float:
        return self.trials * sum(itertools.starmap(seconds_of, self.pairs))

    def by_place(self, results: Results) -> Results:
        """This scan's part of the results, with slots as its methods and the axes' values as its cells."""
        return results.renamed(self.solves_at, self.trials)

    def to_csv(self, results: Results) -> str:
        text, placed = io.StringIO(), self.by_place(results)
        writer, measures = csv.writer(text, lineterminator="\n"), self.pairs[0][1].measures
        writer.writerow(["method", "design", "lifting", *self.names, "seed", "error", "success", *measures])
        for (slot, values), (method, setting) in sorted(self.solves_at.items(), key=lambda entry: entry[0]):
            for number, mark in sorted(placed.by_number(slot, values).items()):
                numbers = (mark.error, *(mark.measures.get(name, math.nan) for name in measures))
                error, *others = ("" if math.isnan(number) else f"{number:.4g}" for number in numbers)
                seed = setting.trial.seed if setting.draws == "this" else number
                lifting = method.lifting if method.design in WEIGHTINGS else ""
                writer.writerow([slot, method.design, lifting, *values, seed, error, mark.success, *others])
        return text.getvalue()


def methods_of(scenario: Scenario) -> dict[str, Method]:
    """The methods that the scenario's scan compares, by slot, in the order of the page."""
    shown = SLOTS[: scenario.scan.methods]
    return {slot: getattr(scenario, slot) for slot in ("first", "second", "third", "fourth") if slot in shown}


def _level(number: int, count: int) -> int:
    """The level of a point along one axis. Both ends and one point between them come first."""
    coarsest = max(count - 2, 1).bit_length()
    return 0 if number in (0, count - 1) else coarsest - (number & -number).bit_length()


def seconds_of(method: Method, setting: Setting) -> float:
    """About how long one solve takes on one core.

    A formula gives it, so a refusal never depends on the server's load.
    """
    signal = setting.trial.signal
    size = source_of(signal, 0).truth.size if signal.is_measured else signal.size
    if method.design not in WEIGHTINGS:
        return 0.1 if method.design == "recover" else 0.01
    factors = {"certified": 4, "adaptive": 1.5, "spectral": 1.5, "leverage": 2, "double-hankel": 1.5, "wrap-around": 4}
    effort = factors.get(method.design, 1) * factors.get(method.lifting, 1) * (1 + ("certificate" in setting.measures))
    solve = 0.02 * (size / 59) ** 3 if size < LONG_SAMPLES else 0.1 + size / 3000
    return 0.005 + 0.01 * method.refit + solve * effort * (2.5 if signal.noisy or signal.tolerance else 1)


def _require_affordable(solves: int, seconds: float = 0.0) -> None:
    if solves > MAX_SOLVES or seconds > MAX_SECONDS:
        cost = f"{solves:,} solves" + (f", or about {seconds / 60:,.0f} minutes of one core" if seconds else "")
        raise InputError(
            f"This scan would take {cost}. The limits are {MAX_SOLVES:,} solves and {MAX_SECONDS // 60} minutes. "
            "Take fewer points, draws or methods, or a shorter record."
        )


def _plan(
    trial: Trial, methods: Mapping[str, Method], grid: Mapping[str, Sequence[float]], trials: int, **kind: Any
) -> ScanPlan:
    _require_affordable(len(methods) * math.prod(map(len, grid.values())) * trials)
    # With nothing held, the trials are the same whichever seed is on screen.
    trial = replace(trial, seed=0) if kind["draws"] == "many" else trial
    points = itertools.product(
        *([(_level(n, len(own)), value) for n, value in enumerate(own)] for own in grid.values())
    )
    levels = {tuple(value for _, value in point): max((level for level, _ in point), default=0) for point in points}
    solves: dict[tuple[str, Values], tuple[Method, Setting]] = {}
    for values in sorted(levels, key=levels.__getitem__):
        place = dict(zip(grid, values, strict=True))
        setting = axes.setting_at(trial, place)._replace(**kind)
        if place.get("kept", 0) <= place.get("size", math.inf):
            solves |= {(slot, values): (axes.method_at(own, place), setting) for slot, own in methods.items()}
    if not solves:
        raise InputError("There is nothing to solve: every M of this scan is larger than every N.")
    plan = ScanPlan(tuple(grid), solves, trials, levels)
    _require_affordable(plan.solves, plan.seconds)
    return plan


def _require_random(plan: ScanPlan) -> ScanPlan:
    """Refuse many draws of a setting that has nothing random.

    One that cannot be drawn at all fails later, in the scan.
    """
    for _, setting in plan.pairs[:: 1 + len(plan.pairs) // 5]:
        try:
            if setting.varies():
                return plan
        except InputError:
            return plan
    raise InputError(
        "Nothing here is random, so every draw would be the same. Hold less, or add noise or a random mask."
    )


@remembered(16)
def _scan_plan(trial: Trial, scenario: Scenario) -> ScanPlan:
    scan, methods = scenario.scan, methods_of(scenario)
    chosen = [axis for axis in (scan.across, scan.up) if axis is not None]
    if len({axis.name for axis in chosen}) < len(chosen):
        raise InputError("Both axes are the same control. Choose another for one of them.")
    for axis in chosen:
        if not axes.applies(axis.name, trial, list(methods.values())):
            raise InputError(
                f"“{axes.CONTROLS[axis.name].label}” changes nothing in this scenario. Choose another axis."
            )
    if scan.draws == "same-mask" and trial.sampling.kind in LEVERAGE_POWERS:
        raise InputError("A mask by leverage follows each mixture, so it cannot be held while they change.")
    grid, measures = {axis.name: axes.values_of(axis, scenario) for axis in chosen}, () if scan.up else scan.measures
    if scan.draws == "this":
        return _plan(trial, methods, grid, 1, draws="this", measures=measures)
    return _require_random(_plan(trial, methods, grid, scan.trials, draws=scan.draws, measures=measures))


def require_sound_formulas(scenario: Scenario) -> None:
    experiment = experiment_of(scenario.trial)
    for method in methods_of(scenario).values():
        if method.design == "formula":
            by_formula(method.formula, method.p, Lifting(method.lifting, experiment.samples.size), experiment.observed)


def scan_plan(scenario: Scenario) -> ScanPlan:
    return _scan_plan(scenario.trial, scenario)


def strength_plan(trial: Trial, methods: Mapping[str, Method], most_seconds: float) -> ScanPlan:
    """The plan for the small curves along the workbench's Strength sliders."""
    strengths = axes.values_of(Axis("strength"), Scenario(trial))
    plan = _plan(trial, methods, {"strength": strengths}, 1, draws="this")
    if plan.seconds > most_seconds:
        raise InputError("These curves would take too long.")
    return plan


def repeat_plan(scenario: Scenario) -> ScanPlan:
    """A scan with no axis: the workbench's two methods on many draws."""
    methods = {"first": scenario.first, "second": scenario.second}
    return _require_random(_plan(scenario.trial, methods, {}, REPEATS, draws="many", measures=PREDICTORS))


def fresh_plan(scenario: Scenario) -> ScanPlan:
    """The two methods on draws that no scan can have met, for a fair test of what a scan has chosen."""
    methods, first_seed = (
        {"first": scenario.first, "second": scenario.second},
        limits_at(scenario, "scan.trials")["high"],
    )
    return _plan(scenario.trial, methods, {}, REPEATS, draws="many", first_seed=first_seed)


def masks_plan(trial: Trial, method: Method, kinds: Sequence[str]) -> ScanPlan:
    """One method on the same mixtures under each kind of mask, by its number."""
    settings = (Setting(changed(trial, {"sampling.kind": kind, "seed": 0}), "many") for kind in kinds)
    solves: dict[tuple[str, Values], tuple[Method, Setting]] = {
        ("first", (number,)): (method, setting) for number, setting in enumerate(settings)
    }
    return ScanPlan(("mask",), solves, REPEATS, {values: 0 for _, values in solves})


def changes_at(scenario: Scenario, place: axes.Place) -> dict[str, Any]:
    """Move the workbench to a point of its scan."""
    methods = {slot: axes.method_at(method, place) for slot, method in methods_of(scenario).items()}
    return {"trial": axes.setting_at(scenario.trial, place).trial_of(0), **methods}
