"""Recover mixtures of sinusoids from incomplete samples. NaN marks a missing sample."""

from wli.completion import Completion, complete
from wli.errors import ConvergenceWarning, InputError
from wli.io.reader import read
from wli.io.series import Series
from wli.lifting import Lifting
from wli.lines import Lines
from wli.recovery import Recovery, recover
from wli.weighting import Weights

__version__ = "0.1.0"
__all__ = [
    "Completion",
    "ConvergenceWarning",
    "InputError",
    "Lifting",
    "Lines",
    "Recovery",
    "Series",
    "Weights",
    "complete",
    "read",
    "recover",
]
