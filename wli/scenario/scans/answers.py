"""A finished scan in words."""

import itertools
import math

from wli.experiments.results import Results
from wli.scenario.grading import percent
from wli.scenario.scans.axes import CONTROLS
from wli.scenario.scans.plans import ScanPlan
from wli.signals import SUCCESS_ERROR


def _stretches(verdicts: dict[float, bool]) -> list[list[float]]:
    """The runs of neighbouring values that succeed."""
    return [list(values) for won, values in itertools.groupby(sorted(verdicts), verdicts.get) if won]


def _along_one_axis(name: str, verdicts: dict[float, bool], goal: str, tried: int) -> str:
    noun, stretches, values = CONTROLS[name].noun, _stretches(verdicts), sorted(verdicts)
    if not stretches:
        return f"no {noun} that was tried recovers {goal}."
    first, last = stretches[0][0], stretches[-1][-1]
    if len(stretches) > 1 or (first != values[0] and last != values[-1]):
        spans = ", ".join(f"{own[0]:g}" + (f" to {own[-1]:g}" if len(own) > 1 else "") for own in stretches)
        return f"success is not monotone. Of those tried, only {noun} = {spans} recovers {goal}."
    if len(stretches[0]) == len(values) < tried:
        return f"every {noun} that could be solved, from {first:g} to {last:g}, recovers {goal}."
    if first == values[0]:
        return (
            f"{f'every {noun} that was tried' if last == values[-1] else f'any {noun} up to {last:g}'} recovers {goal}."
        )
    if name != "kept":
        return f"any {noun} from {first:g} up recovers {goal}."
    fewer = values[values.index(first) - 1]
    return f"{first:g} samples are needed to recover {goal}" + (
        f", or a few less: {fewer:g} fail." if first - fewer > 1 else "."
    )


def answer(plan: ScanPlan, placed: Results, slot: str) -> str:
    """What the scan found of one method, as a sentence to follow its name."""
    tallies = {values: placed.tally(slot, values) for own, values in plan.solves_at if own == slot}
    verdicts = {values: tally.rate >= 0.5 for values, tally in tallies.items() if tally.solved}
    goal, failed = "this record" if plan.trials == 1 else "half the draws", sum(t.failed for t in tallies.values())
    signal = plan.pairs[0][1].trial.signal
    goal += " well" if signal.is_measured else (" near the bound" if signal.noisy else "")
    if not verdicts:
        return "no point could be solved."
    if len({plan.solves_at[slot, values] for values in tallies}) == 1 < len(tallies):
        words = f"unchanged by this scan, and {'' if all(verdicts.values()) else 'not '}enough to recover {goal}."
    elif len(plan.names) == 2:
        words = f"{sum(verdicts.values())} of the {len(verdicts)} points recover {goal}."
    else:
        words = _along_one_axis(plan.names[0], {values[0]: won for values, won in verdicts.items()}, goal, len(tallies))
    errors = {values: error for values in verdicts if not math.isnan(error := placed.median_error(slot, values))}
    is_tuned = any(CONTROLS[name].is_of_methods or name in ("tolerance", "allowance") for name in plan.names)
    if (
        is_tuned
        and len(set(errors.values())) > 1
        and errors[best := min(errors, key=errors.__getitem__)] > SUCCESS_ERROR
    ):
        where = " and ".join(f"{CONTROLS[name].noun} = {value:g}" for name, value in zip(plan.names, best, strict=True))
        words += f" The least {'median ' * (plan.trials > 1)}error, {percent(errors[best])}, is at {where}."
    return words + (f" Left out: {failed} that could not be solved or judged." if failed else "")
