"""`recover`: candidates for the lines and the signal, their validation, and the verdict."""

from wli.recovery.front import recover
from wli.recovery.result import PATHS, Recovery

__all__ = ["PATHS", "Recovery", "recover"]
