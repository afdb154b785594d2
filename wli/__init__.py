"""Recover mixtures of sinusoids from incomplete samples. NaN marks a missing sample."""

from wli.completion import Completion, complete
from wli.errors import InputError
from wli.io.reader import read
from wli.io.series import Series
from wli.lifting import Lifting
from wli.lines import Lines
from wli.recovery import Recovery, recover
from wli.weights.matrices import Weights

__all__ = [
    "Completion",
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
