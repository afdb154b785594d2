"""A scan along the mask, as a way to choose a schedule before anything is measured."""

import math
from collections.abc import Iterable

import numpy as np

from wli.base.arrays import Mask
from wli.experiments.plan import Plan
from wli.experiments.results import Results, paired_difference
from wli.trials.grading import error_in_words
from wli.trials.masks import MASKS


def ranked(plan: Plan, placed: Results, slot: str) -> list[str]:
    """The masks that have results, best first: by their rate of success, and then by their median error."""

    def shortfall(kind: str) -> tuple[float, float]:
        tally, error = placed.tally(slot, (kind,)), placed.median_error(slot, (kind,))
        return -tally.recovered / tally.trials, math.inf if math.isnan(error) else error

    return sorted((kind for (kind,) in plan.levels if placed.tally(slot, (kind,)).solved), key=shortfall)


def _listed(kinds: Iterable[str]) -> str:
    return ", ".join(f"“{MASKS[kind].label}”" for kind in kinds)


def verdict(plan: Plan, placed: Results, slot: str) -> str:
    """Which mask did best, and whether the draws can tell it from the others."""
    best, *others = ranked(plan, placed, slot)
    won = {
        kind: {n for n, result in placed.by_number(slot, (kind,)).items() if result.success} for kind in (best, *others)
    }
    if not any(won.values()):
        return "no mask works, since nothing succeeds under any. Keep more samples."
    tied = [kind for kind in (best, *others) if len(won[kind]) == len(won[best])]
    if plan.trials == 1:
        which = _listed(tied) if len(tied) < len(won) else "every mask"
        return f"this draw succeeds under {which}. It takes many draws to rank the masks."
    gains = {
        kind: paired_difference(len(won[best] - won[kind]), len(won[kind] - won[best]), plan.trials) for kind in others
    }
    level = _listed(kind for kind in others if gains[kind].low <= 0 and kind not in tied)
    figures = f"it succeeds in {len(won[best])} of {plan.trials:,} draws"
    if tied[1:]:
        words = f"it is a tie between {_listed(tied) if len(tied) < len(won) else 'all masks'}: under each, {figures}."
    else:
        error = placed.median_error(slot, (best,))
        median = f", and the median error is {error_in_words(error, plan.first_cell.criterion)}" if error >= 0 else ""
        words = f"{_listed(tied)} does best: {figures}{median}."
    return words + (f" In their successes, these draws cannot tell that from {level}." if level else "")


def mask_at(plan: Plan, slot: str, kind: str) -> Mask:
    """That of the first draw."""
    return plan.solves_at[slot, (kind,)][1].experiment(0).observed


def as_text(observed: Mask) -> str:
    """The positions from 0, one to a line. In a 2-D record each is a row and a column."""
    return "".join(f"{' '.join(map(str, position))}\n" for position in np.argwhere(observed))
