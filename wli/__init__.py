"""Recover mixtures of sinusoids from incomplete samples. NaN marks a missing sample."""

from wli.base.errors import ConvergenceWarning, InputError
from wli.base.moved import forwarding
from wli.completion import Completion, complete
from wli.io.reader import read
from wli.io.series import Series
from wli.lifting import Lifting
from wli.lines import Lines
from wli.recovery import Recovery, recover
from wli.weights.matrices import Weights

__getattr__ = forwarding(__name__)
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
