"""A finished scan in words."""

import itertools
import math

from wli.experiments.axes import variables
from wli.experiments.plan import Plan
from wli.experiments.results import Results
from wli.scenario.scans import schedules
from wli.signals import SUCCESS_ERROR
from wli.trials.grading import error_in_words


def _stretches(verdicts: dict[float, bool]) -> list[list[float]]:
    """The runs of neighbouring values that succeed."""
    return [list(values) for won, values in itertools.groupby(sorted(verdicts), verdicts.get) if won]


def _along_one_axis(name: str, verdicts: dict[float, bool], verb: str, goal: str, tried: int) -> str:
    noun, stretches, values = variables()[name].noun, _stretches(verdicts), sorted(verdicts)
    if not stretches:
        return f"no {noun} that was tried {verb}s {goal}."
    first, last = stretches[0][0], stretches[-1][-1]
    if len(stretches) > 1 or (first != values[0] and last != values[-1]):
        spans = ", ".join(f"{run[0]:g} to {run[-1]:g}" if run[1:] else f"{run[0]:g}" for run in stretches)
        return f"success is not monotone. Of those tried, only {noun} = {spans} {verb}s {goal}."
    if len(stretches[0]) == len(values) < tried:
        return f"every {noun} that could be solved, from {first:g} to {last:g}, {verb}s {goal}."
    if first == values[0]:
        return (
            f"{f'every {noun} that was tried' if last == values[-1] else f'any {noun} up to {last:g}'} {verb}s {goal}."
        )
    if name != "kept":
        return f"any {noun} from {first:g} up {verb}s {goal}."
    fewer = values[values.index(first) - 1]
    return f"{first:g} samples are needed to {verb} {goal}" + (
        f", or a few less: {fewer:g} fail." if first - fewer > 1 else "."
    )


def is_of_errors(plan: Plan) -> bool:
    """Whether errors say more than successes: they are angles, or the test is the paper's and there is noise."""
    cell = plan.first_cell
    return cell.criterion == "angle" or (cell.criterion == "signal" and cell.trial.signal.noisy)


def _best_point(plan: Plan, errors: dict[tuple[float, ...], float]) -> str:
    known = variables()
    is_tuned = any(not known[name].group or name in ("tolerance", "allowance") for name in plan.names)
    if (
        not is_tuned
        or len(set(errors.values())) < 2
        or errors[best := min(errors, key=errors.__getitem__)] <= SUCCESS_ERROR
    ):
        return ""
    where = " and ".join(f"{known[name].noun} = {value:g}" for name, value in zip(plan.names, best, strict=True))
    least = error_in_words(errors[best], plan.first_cell.criterion)
    return f" The least {'median ' if plan.trials > 1 else ''}error, {least}, is at {where}."


def answer(plan: Plan, placed: Results, slot: str) -> str:
    """What the scan found of one method, as a sentence to follow its name."""
    pairs = {values: pair for (label, values), pair in plan.solves_at.items() if label == slot}
    tallies, (method, cell) = {values: placed.tally(slot, values) for values in pairs}, next(iter(pairs.values()))
    verdicts = {values: tally.rate >= 0.5 for values, tally in tallies.items() if tally.solved}
    errors = {values: error for values in verdicts if not math.isnan(error := placed.median_error(slot, values))}
    goal, failed = "this record" if plan.trials == 1 else "half the draws", sum(t.failed for t in tallies.values())
    verb, signal = "resolve" if cell.criterion == "frequency" else "recover", cell.trial.signal
    if cell.criterion == "verdict":
        goal += " well" if signal.is_measured else " near the bound" if signal.noisy else ""
    if not verdicts:
        return (
            "it does not exist here, since the unknowns outnumber the data."
            if method.is_bound
            else "no point could be solved."
        )
    if plan.is_along_masks:
        words = schedules.verdict(plan, placed, slot)
    elif errors and (is_of_errors(plan) or (method.is_bound and cell.criterion != "frequency")):
        ends = " to ".join(error_in_words(end(errors.values()), cell.criterion) for end in (max, min))
        words = f"the {'median ' if plan.trials > 1 else ''}error runs from {ends}."
    elif len(set(pairs.values())) == 1 < len(pairs):
        words = f"unchanged by this scan, and {'' if all(verdicts.values()) else 'not '}enough to {verb} {goal}."
    elif len(plan.names) == 2:
        words = f"{sum(verdicts.values())} of the {len(verdicts)} points {verb} {goal}."
    else:
        words = _along_one_axis(
            plan.names[0], {values[0]: won for values, won in verdicts.items()}, verb, goal, len(pairs)
        )
    cause = (
        "for which no bound exists, since the unknowns outnumber the data"
        if method.is_bound
        else "that could not be solved or judged"
    )
    return words + _best_point(plan, errors) + (f" Left out: {failed} {cause}." if failed else "")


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
