"""Recover mixtures of sinusoids from incomplete samples. NaN marks a missing sample."""

from typing import TYPE_CHECKING

import lazy_loader

if TYPE_CHECKING:
    from wli import sampling
    from wli.advice import next_samples
    from wli.base.errors import ConvergenceWarning, InputError
    from wli.comparison import compare
    from wli.completion import Completion, complete
    from wli.experiments.sweeps import sweep
    from wli.experiments.tables import paired_gain
    from wli.figures.plotting import plot
    from wli.io.examples import example
    from wli.io.reader import read
    from wli.io.series import Series
    from wli.lifting import Lifting
    from wli.lines import Lines
    from wli.recovery import Recovery, recover
    from wli.signals import Mixture
    from wli.theory.oracles import certificate, leverage_scores
    from wli.weights.matrices import Weights

__version__ = "0.4.0"
__all__ = [
    "Completion",
    "ConvergenceWarning",
    "InputError",
    "Lifting",
    "Lines",
    "Mixture",
    "Recovery",
    "Series",
    "Weights",
    "certificate",
    "compare",
    "complete",
    "example",
    "leverage_scores",
    "next_samples",
    "paired_gain",
    "plot",
    "read",
    "recover",
    "sampling",
    "sweep",
]
_ON_FIRST_USE = {
    "advice": ["next_samples"],
    "comparison": ["compare"],
    "base.errors": ["ConvergenceWarning", "InputError"],
    "completion": ["Completion", "complete"],
    "experiments.sweeps": ["sweep"],
    "experiments.tables": ["paired_gain"],
    "figures.plotting": ["plot"],
    "io.examples": ["example"],
    "io.reader": ["read"],
    "io.series": ["Series"],
    "lifting": ["Lifting"],
    "lines": ["Lines"],
    "recovery": ["Recovery", "recover"],
    "signals": ["Mixture"],
    "theory.oracles": ["certificate", "leverage_scores"],
    "weights.matrices": ["Weights"],
}
"""A program waits only for what it uses, and the dashboard's server starts before SciPy is loaded."""
_DOCUMENTED = [
    "comparison",
    "designs",
    "experiments",
    "holdout",
    "io",
    "lines",
    "sampling",
    "solvers",
    "stationary",
    "theory",
    "workbench",
]
__getattr__, __dir__, _ = lazy_loader.attach(__name__, _DOCUMENTED, _ON_FIRST_USE)
