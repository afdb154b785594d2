"""Recover mixtures of sinusoids from incomplete samples. NaN marks a missing sample."""

from wli.errors import InputError
from wli.lifting import Lifting
from wli.lines import Lines
from wli.recovery import Recovery, recover

__all__ = ["InputError", "Lifting", "Lines", "Recovery", "recover"]
