"""A finished scan in words."""

import math
from functools import partial
from itertools import compress, groupby
from typing import Any

from wli.experiments.axes import variables
from wli.experiments.plan import Plan, Values
from wli.experiments.results import Results
from wli.io.options import counted
from wli.scenario.scans import schedules
from wli.signals import SUCCESS_ERROR
from wli.trials.grading import error_in_words
from wli.trials.masks import MASKS

NO_BOUND = "the unknowns outnumber the data"


def _stretches(verdicts: dict[float, bool]) -> list[list[float]]:
    """The runs of neighbouring values that succeed."""
    return [list(values) for won, values in groupby(sorted(verdicts), verdicts.get) if won]


def _value(name: str, value: Any) -> str:
    """With the unit that its control names in brackets."""
    if isinstance(value, str):
        return f"“{MASKS[value].label}”"
    unit = variables()[name].parameter.label.partition("(")[2].rstrip(")")
    return f"{value:g} {'bin' if (value, unit) == (1, 'bins') else unit}".rstrip().replace(" %", "%")


def _along_one_axis(name: str, verdicts: dict[float, bool], verb: str, goal: str, tried: int) -> str:
    noun, stretches, values = variables()[name].noun, _stretches(verdicts), sorted(verdicts)
    if not stretches:
        return f"no {noun} that was tried {verb}s {goal}."
    first, last, spelt = stretches[0][0], stretches[-1][-1], partial(_value, name)
    spans = ", ".join(f"{run[0]:g} to {spelt(run[-1])}" if run[1:] else spelt(run[0]) for run in stretches)
    if len(stretches) > 1 or (first != values[0] and last != values[-1]):
        return f"success is not monotone. Of those tried, only {noun} = {spans} {verb}s {goal}."
    if len(stretches[0]) == len(values):
        which = "was tried" if len(values) == tried else f"could be solved, {spans},"
        return f"every {noun} that {which} {verb}s {goal}."
    if name == "kept" and first != values[0]:
        if first - (fewer := values[values.index(first) - 1]) > 1:
            return f"{first:g} samples are enough to {verb} {goal}, and {fewer:g} are not."
        return f"{first:g} samples are needed to {verb} {goal}."
    if first == last:
        return f"of those tried, only {noun} = {spans} {verb}s {goal}."
    return f"any {noun} {f'up to {spelt(last)}' if first == values[0] else f'from {spelt(first)} up'} {verb}s {goal}."


def is_of_errors(plan: Plan) -> bool:
    """Whether errors say more than successes: they are angles, or the test is the paper's and there is noise."""
    cell = plan.first_cell
    return cell.criterion == "angle" or (cell.criterion == "signal" and cell.trial.signal.noisy)


def _goal(plan: Plan) -> tuple[str, str]:
    """What a success does, and to what."""
    cell, signal = plan.first_cell, plan.first_cell.trial.signal
    if cell.criterion == "frequency":
        return "resolve", "the two tones" + " in half the draws" * (plan.trials > 1)
    how = " well" if signal.is_measured else " near the bound" if signal.noisy else ""
    return "recover", ("this record" if plan.trials == 1 else "half the draws") + how * (cell.criterion == "verdict")


def _successes(plan: Plan, names: list[str], verdicts: dict[Values, bool], tried: int) -> str:
    (verb, goal), won = _goal(plan), sum(verdicts.values())
    if not names:
        return f"unchanged by this scan, and {'' if won else 'not '}enough to {verb} {goal}."
    if names[1:]:
        share = {len(verdicts): "every point", 0: "no point"}.get(won, f"{won} of the {len(verdicts)} points")
        return f"it {verb}s {goal} at {share}."
    return _along_one_axis(names[0], {value: is_won for (value,), is_won in verdicts.items()}, verb, goal, tried)


def _errors(plan: Plan, names: list[str], errors: dict[Values, float]) -> tuple[str, str]:
    """A sentence on their range, and one on the best point, if that is a setting to choose and makes a difference."""
    least, most = (error_in_words(end(errors.values()), plan.first_cell.criterion) for end in (min, max))
    known, error = variables(), "median error" if plan.trials > 1 else "error"
    if least == most:
        return f"the {error} is {least} throughout.", ""
    best = min(errors, key=errors.__getitem__)
    is_tuned = plan.is_along_masks or any(not known[name].group or name in ("tolerance", "allowance") for name in names)
    # Among exact answers none is the best, and nor is there among those that are worse than zeros.
    is_telling = plan.first_cell.criterion == "angle" or SUCCESS_ERROR < errors[best] < 1
    where = " and ".join(f"{known[name].noun} = {_value(name, value)}" for name, value in zip(names, best, strict=True))
    return (
        f"the {error} lies between {least} and {most}.",
        f" The least {error}, {least}, is at {where}." if is_tuned and is_telling else "",
    )


def answer(plan: Plan, placed: Results, slot: str) -> str:
    """What the scan found of one method, as a sentence to follow its name."""
    pairs = {values: pair for (label, values), pair in plan.solves_at.items() if label == slot}
    (method, cell), known = next(iter(pairs.values())), variables()
    if method.is_bound and not cell.trial.signal.noisy:
        return "it is a bound for made-up tones in noise, and this scan has none."
    # An axis that the method lacks, as uniform weights lack a strength, has no place in its answer.
    has = [bool(known[name].group) or known[name].name in method.in_use for name in plan.names]
    names, points = list(compress(plan.names, has)), {tuple(compress(values, has)): values for values in pairs}
    tallies = {point: placed.tally(slot, values) for point, values in points.items()}
    if not (verdicts := {point: tally.rate >= 0.5 for point, tally in tallies.items() if tally.solved}):
        return f"it does not exist here, since {NO_BOUND}." if method.is_bound else "no point could be solved."
    errors = {point: error for point in verdicts if not math.isnan(error := placed.median_error(slot, points[point]))}
    span, best = _errors(plan, names, errors) if errors else ("", "")
    if span and (is_of_errors(plan) or (method.is_bound and cell.criterion != "frequency")):
        words = span + best
    elif plan.is_along_masks:
        words = schedules.verdict(plan, placed, slot)
    else:
        words = _successes(plan, names, verdicts, len(points)) + best
    failed = sum(tally.failed for tally in tallies.values())
    cause = f"for which no bound exists, since {NO_BOUND}" if method.is_bound else "that could not be solved or judged"
    return words + (f" Left out: {counted(failed, 'draw' if plan.trials > 1 else 'point')} {cause}." if failed else "")


def under_the_bound(plan: Plan, placed: Results) -> str:
    """Why a method's error may lie under the bound, if one does."""
    bounds = [(slot, values) for (slot, values), (method, _) in plan.solves_at.items() if method.is_bound]
    if plan.first_cell.criterion == "frequency" or not any(
        placed.median_error(other, values) < placed.median_error(slot, values)
        for slot, values in bounds
        for other in placed.methods
    ):
        return ""
    return (
        "An error here lies under the bound, which is no fault. The bound is on the mean square of an unbiased "
        "estimate. Most draws have less than the root mean square, and at a low SNR a method gains by shrinking or "
        "dropping tones."
    )
