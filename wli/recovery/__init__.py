"""`recover`: the search for lines, the fill with its error band, and the verdict."""

from wli.recovery.front import recover
from wli.recovery.result import PATHS, Recovery

__all__ = ["PATHS", "Recovery", "recover"]
