"""What a study is to solve, coarse points first, and which of it is still to do."""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from wli.base.parameters import essential
from wli.experiments import axes, standard
from wli.experiments.cells import Cell, allowed_in, judged
from wli.experiments.engine import Task
from wli.experiments.results import Results
from wli.trials.masks import MAX_SIZE
from wli.trials.method import Method

Values = tuple[Any, ...]
Pair = tuple[Method, Cell]


def _level(number: int, count: int) -> int:
    """The level of a point along one axis. Both ends and one point between them come first."""
    coarsest = max(count - 2, 1).bit_length()
    return 0 if number in (0, count - 1) else coarsest - (number & -number).bit_length()


@dataclass(frozen=True)
class Plan:
    names: tuple[str, ...]
    """The names of the axes. A repeat of one cell has none."""
    solves_at: Mapping[tuple[str, Values], Pair] = field(hash=False)
    """What to solve for each method's label and each point of the axes."""
    trials: int

    @cached_property
    def levels(self) -> dict[Values, int]:
        """The points, each with its level: 0 for the coarsest, and one more each time that the steps are halved."""
        points = list(dict.fromkeys(values for _, values in self.solves_at))
        along = [list(dict.fromkeys(column)) for column in zip(*points, strict=True)]
        levels = [{value: _level(number, len(axis)) for number, value in enumerate(axis)} for axis in along]
        return {point: max(map(dict.__getitem__, levels, point), default=0) for point in points}

    @cached_property
    def pairs(self) -> list[Pair]:
        """Points that an axis does not change, as strength does not change uniform weights, are solved once."""
        return list(
            dict.fromkeys(self.solves_at[key] for key in sorted(self.solves_at, key=lambda key: self.levels[key[1]]))
        )

    @cached_property
    def in_files(self) -> dict[Pair, tuple[str, standard.Point]]:
        """What a sweep's file calls each pair that it can hold by name."""
        points = {cell: standard.point_of(cell) for cell in dict.fromkeys(cell for _, cell in self.pairs)}
        named = ((pair, *standard.name_and_strength(pair[0]), points[pair[1]]) for pair in self.pairs)
        return {
            pair: (name, point._replace(strength=strength)) for pair, name, strength, point in named if name and point
        }

    @cached_property
    def draws_keys(self) -> dict[Values, str]:
        return {values: cell.draws_key for (_, values), (_, cell) in self.solves_at.items()}

    @property
    def is_sweep(self) -> bool:
        """Whether `wli sweep` could run it, and a file hold all of it."""
        return len(self.in_files) == len(self.pairs)

    @property
    def is_along_masks(self) -> bool:
        """Its values are then names, and no numbers."""
        return bool(self.names) and not axes.variables()[self.names[0]].is_number

    @property
    def first_cell(self) -> Cell:
        return self.pairs[0][1]

    @property
    def solves(self) -> int:
        return len(self.pairs) * self.trials

    def missing(self, results: Results) -> dict[Pair, int]:
        """The number of solves that each pair lacks."""
        return {pair: self.trials - sum(n < self.trials for n in results.by_number(*pair)) for pair in self.pairs}

    def done(self, results: Results) -> int:
        return self.solves - sum(self.missing(results).values())

    def tasks(self, results: Results, batch: int) -> Iterator[Task]:
        """Runs of at most `batch` missing trials. Every pair gets its first run before any gets its second."""
        for first, pair in itertools.product(range(0, self.trials, batch), self.pairs):
            have = results.by_number(*pair)
            if missing := [n for n in range(first, min(first + batch, self.trials)) if n not in have]:
                yield Task(*pair, missing[0], missing[-1] + 1)

    def by_place(self, results: Results) -> Results:
        """This plan's part of the results, with labels as its methods and the axes' values as its cells."""
        return results.renamed(self.solves_at, self.trials)

    def from_file(self, stored: Results) -> Results:
        """This plan's part of what a sweep's file holds."""
        found = stored.renamed(
            {pair: name for pair, name in self.in_files.items() if pair[1].trial.seed == stored.seed}
        )
        # A file holds errors, and was read by the paper's test of success. In noise a study has another.
        for pair in self.in_files if self.first_cell.criterion == "verdict" else ():
            for number, result in list(found.by_number(*pair).items()):
                found.add((*pair, number), [judged(result.error, allowed_in(pair[1], number), result.seconds)])
        return found


def plan_of(cell: Cell, methods: Mapping[str, Method], grid: Mapping[str, Sequence[Any]], trials: int) -> Plan:
    """The methods in the cell, moved to every point of the grid at which M is at most N, and N within its limit."""
    solves: dict[tuple[str, Values], Pair] = {}
    methods = {label: essential(method) for label, method in methods.items()}
    are_fixed = all(axes.variables()[axis].group for axis in grid)
    for values in itertools.product(*grid.values()):
        place = dict(zip(grid, values, strict=True))
        moved = cell._replace(trial=axes.trial_at(cell.trial, place, afresh=cell.draws == "standard").essential)
        size, is_resized = math.prod(moved.trial.signal.shape), not place.keys().isdisjoint(cell.trial.signal.extents)
        if not is_resized or place.get("kept", 0) <= size <= MAX_SIZE:
            for label, method in methods.items():
                solves[label, values] = method if are_fixed else axes.method_at(method, place), moved
    return Plan(tuple(grid), solves, trials)
