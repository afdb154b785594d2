"""Recover mixtures of sinusoids from incomplete samples. NaN marks a missing sample."""

from wli.errors import InputError
from wli.lifting import Lifting

__all__ = ["InputError", "Lifting"]
