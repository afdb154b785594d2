"""Marks that instruments write where they have no value: codes such as −999, and the zeros of a dropout in a clip."""

import re
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from wli.base.arrays import Array, Mask
from wli.base.checks import as_choice
from wli.base.errors import ChoiceNeeded

MEANINGS = ("missing", "real")
"""What a user may say that such marks are."""
_CUSTOMARY = re.compile(r"-?(9{2,}(\.9+)?|9\.9+|3276[78]|65535|214748364[78]|1e\+[23]\d|(9\.9|3\.4)\d*e\+[23]\d)")
APART, FAR = 0.5, 3.0
"""A customary code may be one at the first distance from the other values, and is one at the second.

Distances count in the range of those values. Any other whole number may be a code if it is repeated at the second.
"""
ROUNDING = 1e9
"""At such a distance the other values differ only by rounding, as the zeros of an exact tone do."""
SHORTEST_DROPOUT, LONGEST_DROPOUT = 4, 4096
"""A longer run of zeros may be a pause."""
EDGE, SURROUNDINGS = 32, 256
"""Sound that stops abruptly is about as loud in so many samples before the zeros as in so many."""


class Mark(NamedTuple):
    where: Mask
    words: str
    is_sure: bool


def codes_in(column: Array) -> Iterator[Mark]:
    """The codes among real numbers, which have NaN where one is missing already."""
    values, counts = np.unique(column[~np.isnan(column)], return_counts=True)
    ends = np.union1d(values[:3], values[-3:])
    customary = [
        value for value in ends if _CUSTOMARY.fullmatch(f"{value:.10g}") or _CUSTOMARY.fullmatch(f"{value:.6g}")
    ]
    is_repeated = (counts > 2) & (2 * counts < counts.sum()) & (values % 1 == 0)
    repeated = [value for value in values[[0, -1]][is_repeated[[0, -1]]] if values.size > 8] if values.size else []
    # One code may hide another, so each is held against the values that can be none.
    rest = values[~np.isin(values, [*customary, *repeated])]
    for value in np.union1d(customary, repeated) if rest.size > 3 else ():
        distance = max(rest[0] - value, value - rest[-1]) / (rest[-1] - rest[0])
        if value not in customary and distance > ROUNDING:
            continue
        is_only_negative = value <= -99 and rest[0] >= 0
        if distance > FAR or (value in customary and (distance > APART or is_only_negative)):
            is_sure = value in customary and distance > (APART if is_only_negative else FAR)
            yield Mark(column == value, f"the value {value:.7g}", is_sure)


def dropouts_in(sound: Array) -> Iterator[Mark]:
    """The runs of zeros that cut into a clip. Silence that the sound fades into, or starts from, is none."""
    sizes, edges = np.nan_to_num(np.abs(sound)), np.flatnonzero(np.diff(sound == 0, prepend=False, append=False))
    quantum, cut, lengths = sizes[sizes > 0].min(initial=np.inf), np.zeros(sound.size, bool), []
    runs = edges.reshape(-1, 2)
    for start, stop in runs[(np.diff(runs)[:, 0] >= SHORTEST_DROPOUT) & (runs[:, 0] > 0) & (runs[:, 1] < sound.size)]:
        sides = sizes[max(start - SURROUNDINGS, 0) : start][::-1], sizes[stop : stop + SURROUNDINGS]
        near, wide = [side[:EDGE].max() for side in sides], [side.max() for side in sides]
        # A quiet or slow sound rounds to a few zeros by itself as it passes through 0.
        is_abrupt = all(side[:3].max() > 3 * quantum for side in sides) and min(np.divide(near, wide)) > 0.2
        if is_abrupt and min(near) > max(16 * quantum, max(near) / 30):
            cut[start:stop] = True
            lengths.append(stop - start)
    if lengths:
        words = f"{len(lengths):,} run{'s' * (len(lengths) > 1)} of up to {max(lengths):,} zeros within the sound"
        yield Mark(cut, words, max(lengths) <= LONGEST_DROPOUT and cut.mean() < 0.25)


def unmarked(
    rows: Array, meaning: Any, are_channels: bool, marks_in: Callable[[Array], Iterator[Mark]] = codes_in
) -> tuple[Array, list[str]]:
    """The samples with NaN for the marks, and a note on each kind of mark.

    Each channel has a unit of its own, and a plane has one. Unless the user has said their `meaning`, a mark that
    might be a real value is refused.
    """
    if meaning is not None and as_choice(meaning, "`codes`", MEANINGS) == "real":
        return rows, []
    rows, notes = rows.copy(), []
    for row in np.atleast_2d(rows) if are_channels else [rows.reshape(-1)]:
        for mark in [mark for part in (row.real, row.imag)[: 1 + np.iscomplexobj(row)] for mark in marks_in(part)]:
            if not (mark.is_sure or meaning):
                question = f"The record holds {mark.words}, which may mark missing samples or be real."
                raise ChoiceNeeded(f"{question} Set `codes` to missing or real.", "codes", MEANINGS)
            row[mark.where] = np.nan
            notes.append(f"Took {mark.words} for missing samples. To keep them, set `codes` to real.")
    return rows, list(dict.fromkeys(notes))
