"""What every move of the search for lines shares: the record, the user's limits, and one refit."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from wli.base.arrays import Array, Floats
from wli.lines import constants
from wli.lines.model import Fit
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
    pulse: Callable[[], None] = lambda: None
    most_terms: int = constants.MOST_TERMS
    """Of the polynomial trend."""

    @cached_property
    def sidelobes(self) -> tuple[Floats, Floats]:
        return sidelobes(self.record)

    def room(self, terms: int, damped: bool) -> int:
        """The most lines that leave two values over to check them."""
        return min(self.most_lines, self.record.room(terms, damped))

    def refit(self, rates: Array, terms: int, damped: bool, steps: int = 12, tolerance: float = 0.1) -> Fit:
        """A refit that is close enough to compare models."""
        self.pulse()
        tolerance = max(tolerance, 2e-3 * self.record.times.size)
        return refit(
            self.record,
            rates,
            terms=terms,
            damped=damped,
            steps=steps,
            tolerance=tolerance,
            pulse=self.pulse,
        )

    def rival(self, fit: Fit, rates: Array, terms: int, damped: bool) -> Fit:
        """A refit that is abandoned as soon as it has no chance against `fit`."""
        record = self.record
        saved = max(0, fit.unknowns - record.unknowns(len(rates), terms, damped))
        # Generous: each parameter saved may cost what a whole line has to gain.
        goal = fit.misfit * math.exp(min(50, (30 + 8 * saved) / max(fit.freedom, 1)))
        goal = max(goal, record.rounding, fit.misfit + (30 + 8 * saved) * (self.noise or 0) ** 2)
        tolerance = max(0.1, 2e-3 * record.times.size)
        return refit(
            record, rates, terms=terms, damped=damped, steps=20, tolerance=tolerance, goal=goal, pulse=self.pulse
        )

    def polish(self, fit: Fit, steps: int = 40) -> Fit:
        """A refit to well within the error bars."""
        if fit.conclusive:
            return fit
        return refit(
            self.record, fit.rates, terms=fit.terms, damped=fit.damped, steps=steps, tolerance=1e-2, pulse=self.pulse
        )

    def empty(self, terms: int = 0) -> Fit:
        return self.refit(self.record.no_rates, terms, bool(self.damped))

    def advantage(self, first: Fit, second: Fit) -> float:
        return advantage(first, second, self.noise)

    def best(self, incumbent: Fit, *rivals: Fit) -> Fit:
        for rival in rivals:
            if self.advantage(rival, incumbent) > 0:
                incumbent = rival
        return incumbent
