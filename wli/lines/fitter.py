"""What every move of the search for lines shares: the record, the user's limits, and one refit."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import numpy as np

from wli.base import progress
from wli.base.arrays import Array, Floats
from wli.lines import constants
from wli.lines.colour import Section, Whitener, likeliest
from wli.lines.model import Fit, Kind
from wli.lines.record import Record
from wli.lines.refit import refit
from wli.lines.significance import advantage
from wli.lines.spectrum import sidelobes


@dataclass(frozen=True, eq=False)
class Fitter:
    record: Record
    most_lines: int
    noise: float | None = None
    damped: bool | None = None
    """None leaves it to the samples."""
    most_terms: int = constants.MOST_TERMS
    """Of the polynomial trend."""

    @cached_property
    def sidelobes(self) -> tuple[Floats, Floats]:
        return sidelobes(self.record)

    def room(self, terms: int, damped: bool) -> int:
        """The most lines that leave two values over to check them."""
        return min(self.most_lines, self.record.room(terms, damped))

    @property
    def highest_pole(self) -> float:
        """Where no trend is allowed, red noise may not remember so long that it stands in for a line at 0."""
        return 1.0 if self.most_terms else math.exp(-constants.TRENDLESS_MEMORIES / np.max(self.record.extent))

    @cached_property
    def trial_sections(self) -> list[tuple[Section, Whitener]]:
        """Starting values for one more section of the colour: red noise with short to long memories, and blue noise."""
        record, found = self.record, []
        # Array snapshots have no trend, and their noise is that of separate sensors.
        are_snapshots = record.channels > 1 and not self.most_terms
        if np.median(record.counts) < constants.FEWEST_FOR_COLOUR or are_snapshots:
            return []
        poles = 1 - 0.4 / 4.0 ** np.arange(math.log(np.max(record.extent) / 2, 4))
        pairs = [(0.9, 0.0), *((pole, max(0.0, 3 * pole - 2)) for pole in poles), (-0.5, 0.0), (0.2, 0.7)]
        for axis, (pole, zero) in product(range(record.axes), pairs):
            with suppress(np.linalg.LinAlgError):
                found.append(
                    (section := Section(min(pole, self.highest_pole), zero, axis), Whitener(record, (section,)))
                )
        return found

    def _likeliest(self, rates: Array, kind: Kind, steps: int, tolerance: float, goal: float = math.inf) -> Fit:
        """The lines and the colour are refitted by turns.

        Red noise imitates a constant more cheaply than a term of the trend can, so a colour gets that term for nothing.
        """
        record, kind = self.record, kind._replace(terms=max(kind.terms, bool(kind.colour and self.most_terms)))
        for _ in range(constants.COLOUR_ROUNDS):
            fit = refit(record, rates, kind, steps=steps, tolerance=tolerance, goal=goal)
            if not (kind.colour and steps):
                break
            colour = likeliest(record, fit.deviations, kind.colour, self.highest_pole)
            before, fit = fit, replace(fit, colour=colour, residual=Whitener(record, colour)(fit.deviations))
            if before.misfit - fit.misfit < max(4, 20 * tolerance) * fit.misfit / record.equations:
                break
            rates, kind = fit.rates, fit.kind
        return fit

    def refit(self, rates: Array, kind: Kind, steps: int = 12, tolerance: float = 0.1) -> Fit:
        """A refit that is close enough to compare models."""
        progress.pulse()
        return self._likeliest(rates, kind, steps, max(tolerance, 2e-3 * self.record.times.size))

    def rival(self, fit: Fit, rates: Array, kind: Kind) -> Fit:
        """A refit that is abandoned as soon as it has no chance against `fit`."""
        record = self.record
        saved = max(0, fit.unknowns - record.unknowns(len(rates), kind.terms, kind.damped))
        # This allowance is generous: each parameter saved may cost as much as a whole line has to gain.
        goal = fit.cost * math.exp(min(50, (30 + 8 * saved) / max(fit.freedom, 1)))
        goal = max(goal, fit.cost + (30 + 8 * saved) * (self.noise or 0) ** 2)
        return self._likeliest(rates, kind, 20, max(0.1, 2e-3 * record.times.size), goal)

    def polish(self, fit: Fit, steps: int = 40) -> Fit:
        """A refit to well within the error bars."""
        return fit if fit.conclusive else self._likeliest(fit.rates, fit.kind, steps, 1e-2)

    def empty(self, terms: int = 0) -> Fit:
        return self.refit(self.record.no_rates, Kind(terms, bool(self.damped)))

    def advantage(self, first: Fit, second: Fit) -> float:
        return advantage(first, second, self.noise)

    def best(self, incumbent: Fit, *rivals: Fit) -> Fit:
        for rival in rivals:
            if self.advantage(rival, incumbent) > 0:
                incumbent = rival
        return incumbent
