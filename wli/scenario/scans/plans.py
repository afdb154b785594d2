"""From a scenario to the plans of its studies, and what those would cost."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from wli.base.errors import InputError
from wli.experiments import axes
from wli.experiments.cells import Cell, require_pair
from wli.experiments.plan import Plan, plan_of
from wli.experiments.results import Results
from wli.experiments.standard import named_masks
from wli.lifting import STRUCTURES
from wli.scenario.model import SLOTS, Axis, Scan, Scenario, without_record
from wli.trials.cache import remembered
from wli.trials.experiment import source_of
from wli.trials.masks import MASKS
from wli.trials.method import Method
from wli.trials.outcome import require_runnable
from wli.trials.rivals import RivalKind
from wli.trials.trial import Trial
from wli.trials.views import known_frequencies
from wli.weights.factored import LONG_SAMPLES, SMALL_SAMPLES

if TYPE_CHECKING:
    import pandas as pd

MAX_SOLVES, MAX_SECONDS = 20_000, 600
POINTS, FINEST_POINTS, MAP_POINTS = 21, 60, 15
REPEATS = 100
FRESH_SEEDS = 200
"""A fair test of what a scan has chosen takes its draws from this seed on, where a lesson's scan has none."""
PREDICTORS = ("missing_scores", "least_squares_certificate")


def scanned_trial(scenario: Scenario) -> Trial:
    return scenario.with_record(scenario.scan.origin or scenario.trial)


def spelled_out(axis: Axis, scenario: Scenario) -> tuple[float, float, int]:
    """The ends and the number of points, with the usual ones where none is given."""
    trial, scan, parameter = scanned_trial(scenario), scenario.scan, axes.variables()[axis.name].parameter
    least, most = axes.limits_of(axis.name, trial)
    usual = parameter.scanned or parameter.usual or (least, most)
    if axis.name == "tones" and trial.signal.source == "random":
        usual = 1, min(usual[1], math.prod(trial.signal.shape[-trial.signal.kind.dimensions :]) // 3 + 1)
    if (is_long := axes.limits_of("kept", trial)[1] > SMALL_SAMPLES) and not trial.signal.kind.has_channels:
        usual = {"kept": (most // 64, most // 2), "size": (2 * SMALL_SAMPLES, most)}.get(axis.name, usual)
    given = (usual[0] if axis.low is None else axis.low), (usual[1] if axis.high is None else axis.high)
    low, high = sorted(
        min(max(end, least), most) for end in ((axis.values[0], axis.values[-1]) if axis.values else given)
    )
    is_fine = axis.name in ("kept", "tones", "pencil") and scan.draws == "this" and not is_long
    return (
        low,
        high,
        len(axis.values) or axis.points or (MAP_POINTS if scan.up else FINEST_POINTS if is_fine else POINTS),
    )


def values_of(axis: Axis, scenario: Scenario) -> list[Any]:
    if not axes.variables()[axis.name].is_number:
        signal = scanned_trial(scenario).signal
        kinds = (kind for kind in named_masks().values() if MASKS[kind].suits(signal.kind))
        return [kind for kind in kinds if not (signal.is_measured and MASKS[kind].has_expectations)]
    low, high, points = spelled_out(axis, scenario)
    values = [value for value in axis.values if low <= value <= high] or np.linspace(low, high, points).tolist()
    is_whole, digits = axes.variables()[axis.name].is_whole, 17 if axis.values else 4
    return sorted({round(value) if is_whole else float(f"{value:.{digits}g}") for value in values})


def with_range(axis: Axis, scenario: Scenario, **changes: Any) -> Axis:
    """The axis with another `low`, `high` or number of `points`.

    Listed values may be solved already, so new ends keep those between them, and add more at the same step.
    """
    if not axis.values:
        return replace(axis, **changes)
    low, high, points = spelled_out(axis, scenario)
    spaced = replace(Axis(axis.name, low, high, min(max(points, 2), 101)), **changes)
    if "points" in changes or points < 2:
        return spaced
    (low, high), values = sorted(changes.get(*end) for end in (("low", low), ("high", high))), sorted(axis.values)
    below, above = (
        np.arange(end + step, limit, step)[:101].tolist()
        for end, step, limit in ((values[0], values[0] - values[1], low), (values[-1], values[-1] - values[-2], high))
    )
    inside = (round(value, 9) for value in (*below, *values, *above) if low <= value <= high)
    return Axis(axis.name, values=tuple(sorted({float(low), *inside, float(high)})))


def cut_at_size(scenario: Scenario) -> str:
    """A sentence for a study whose M was to exceed N, or nothing."""
    trial, axis = scanned_trial(scenario), {axis.name: axis for axis in scenario.scan.axes}.get("kept")
    most, size = max(axis.values or [axis.high or 0]) if axis else trial.sampling.kept, axes.limits_of("kept", trial)[1]
    if (
        most <= size
        or any(axis.name in trial.signal.extents for axis in scenario.scan.axes)
        or not (axis or "kept" in trial.sampling.in_use)
    ):
        return ""
    return f"M = {most:g} exceeds N = {size}, and no more than N samples can be kept. So M stops at {size}."


def seconds_of(method: Method, cell: Cell) -> float:
    """About how long one solve takes on one core. It is a formula, so no refusal depends on the server's load."""
    signal, kind = cell.trial.signal, method.declared
    if isinstance(kind, RivalKind):
        return kind.seconds
    size = source_of(signal, 0).truth.size if signal.is_measured else math.prod(signal.shape)
    effort = kind.effort * STRUCTURES[method.lifting].effort * (1 + ("certificate" in cell.measures))
    solve = 0.02 * (size / 59) ** 3 if size < LONG_SAMPLES else 0.1 + size / 3000
    effort *= max(method.outliers * kind.outliers_effort, 2.5 if signal.noisy or signal.tolerance else 1)
    return 0.005 + 0.01 * method.refit + solve * effort


def _require_within_limits(solves: int, seconds: float = 0.0, most_seconds: float = MAX_SECONDS) -> None:
    if solves > MAX_SOLVES or seconds > most_seconds:
        cost = f"{solves:,} solves" + (f", or about {seconds / 60:,.0f} minutes of one core" if seconds else "")
        raise InputError(
            f"This would take {cost}. The limits are {MAX_SOLVES:,} solves and {MAX_SECONDS // 60} minutes. "
            "Take fewer points, draws or methods, or a shorter record."
        )


def require_affordable(plan: Plan, results: Results, most_seconds: float = MAX_SECONDS) -> None:
    """Refuse a plan whose missing solves are more than a page runs."""
    missing = {pair: count for pair, count in plan.missing(results).items() if count}
    seconds = sum(count * seconds_of(*pair) for pair, count in missing.items())
    _require_within_limits(sum(missing.values()), seconds, most_seconds)


def _require_random(plan: Plan) -> Plan:
    """Refuse many draws of a cell that has nothing random. One that cannot be drawn at all fails later, in the scan."""
    for _, cell in plan.pairs[:: 1 + len(plan.pairs) // 5]:
        try:
            first, *others = (cell.experiment(number).samples for number in range(6))
        except InputError:
            return plan
        if not all(np.array_equal(first, other, equal_nan=True) for other in others):
            return plan
    raise InputError("Nothing here is random, so every draw would be the same. Add noise, or take a random mask.")


def grid_of(scenario: Scenario) -> dict[str, list[Any]]:
    return {axis.name: values_of(axis, scenario) for axis in scenario.scan.axes}


def study_plan(
    trial: Trial, methods: Mapping[str, Method], grid: Mapping[str, Sequence[Any]], scan: Scan, first_seed: int = 0
) -> Plan:
    """The methods at every point of the grid. `scan` says how they are drawn and judged."""
    if scan.criterion == "angle" and not (trial.signal.spacing and known_frequencies(source_of(trial.signal, 0)).size):
        raise InputError("An error in angle needs an array with known sources. Switch Array on, or change Success.")
    for name in grid:
        if not axes.variables()[name].is_number and (len(grid) > 1 or scan.draws == "same-mask"):
            raise InputError("A scan along the mask takes no second axis, and cannot hold the mask the same.")
        if not axes.applies(name, trial, list(methods.values())):
            label = axes.variables()[name].parameter.label
            raise InputError(f"“{label}” changes nothing in this scenario. Choose another axis.")
    for kind in (method.declared for method in methods.values()):
        if isinstance(kind, RivalKind):
            kind.require_layout(trial.signal.kind)
    if scan.draws == "same-mask" and trial.sampling.declared.is_oracle:
        raise InputError("A mask by leverage follows each mixture, so it cannot be held while they change.")
    for tones in grid.get("tones", [None]) if scan.criterion == "frequency" else ():
        require_pair(axes.trial_at(trial, {"tones": tones} if tones else {}))
    _require_within_limits(len(methods) * math.prod(map(len, grid.values())))
    # With nothing held, the trials are the same whichever seed is on screen.
    trial = replace(trial, seed=first_seed) if scan.draws == "many" else trial
    cell = Cell(trial, scan.draws, scan.criterion, () if len(grid) > 1 else scan.measures)
    if not (plan := plan_of(cell, methods, grid, 1 if scan.draws == "this" else scan.trials)).solves_at:
        raise InputError("There is nothing to solve: this scan has no point at which M is at most N.")
    return plan if scan.draws == "this" else _require_random(plan)


@remembered(16)
def _scan_plan(trial: Trial, scenario: Scenario) -> Plan:
    if len(grid := grid_of(scenario)) < len(scenario.scan.axes):
        raise InputError("Both axes are the same control. Choose another for one of them.")
    # Without noise the verdict is the paper's test, under whose name a sweep's file holds it.
    scan, is_exact = scenario.scan, not (trial.signal.is_measured or trial.signal.noisy or "snr" in grid)
    criterion = "signal" if is_exact and scan.criterion == "verdict" else scan.criterion
    return study_plan(trial, scenario.methods, grid, replace(scan, criterion=criterion))


def scan_plan(scenario: Scenario) -> Plan:
    return _scan_plan(trial := scanned_trial(scenario), replace(scenario, trial=trial, pinned=None))


@remembered(32)
def strength_plan(trial: Trial, *methods: tuple[str, Method]) -> Plan:
    """The plan for the small curves along the workbench's Strength sliders."""
    return study_plan(trial, dict(methods), {"strength": values_of(Axis("strength"), Scenario(trial))}, Scan())


def repeat_plan(scenario: Scenario, first_seed: int = 0, measures: tuple[str, ...] = PREDICTORS) -> Plan:
    """A study with no axis: the workbench's two methods on many draws."""
    methods = {"first": scenario.first, "second": scenario.second}
    for method in methods.values():
        require_runnable(scenario.trial, method)
    return study_plan(scenario.trial, methods, {}, Scan(draws="many", trials=REPEATS, measures=measures), first_seed)


def changes_at(scenario: Scenario, place: axes.Place) -> dict[str, Any]:
    """Move the scenario to a point of its scan. The scan stays that of the trial that it was."""
    origin = scanned_trial(scenario)
    methods = {SLOTS[slot]: axes.method_at(method, place) for slot, method in scenario.methods.items()}
    moved = axes.trial_at(origin, place, afresh=scenario.scan.draws == "standard")
    return {"trial": moved, "scan.origin": without_record(origin), **methods}


def table_of(plan: Plan, results: Results) -> "pd.DataFrame":
    """A row for each solve."""
    import pandas as pd  # Slow to import.

    measures = plan.first_cell.measures
    rows = [
        (
            *(slot, method.design, method.lifting if method.is_programme else "", *values),
            *(cell.trial_of(number).seed, result.error, result.success),
            *(result.measures.get(name, math.nan) for name in measures),
        )
        for (slot, values), (method, cell) in sorted(plan.solves_at.items(), key=lambda entry: entry[0])
        for number, result in sorted(results.by_number(method, cell).items())
        if number < plan.trials
    ]
    return pd.DataFrame(
        rows, columns=["method", "design", "lifting", *plan.names, "seed", "error", "success", *measures]
    )


def to_csv(plan: Plan, results: Results) -> str:
    table = table_of(plan, results)
    rounded = {name: table[name].map("{:.4g}".format, "ignore") for name in ("error", *plan.first_cell.measures)}
    return table.assign(**rounded).to_csv(index=False, lineterminator="\n")
