"""Recover mixtures of sinusoids from incomplete samples. NaN marks a missing sample."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from wli.base.errors import ConvergenceWarning, InputError
from wli.base.moved import forwarding

if TYPE_CHECKING:
    from wli import sampling
    from wli.advice import next_samples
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

__version__ = "0.3.0"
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


def __getattr__(name: str) -> Any:
    for home, names in _ON_FIRST_USE.items():
        if name in names:
            return getattr(import_module(f"wli.{home}"), name)
    return forwarding(__name__)(name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
