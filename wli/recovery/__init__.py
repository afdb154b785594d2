"""`recover`. One call passes through these stages in order, and `front.py` holds them together.

1. `arranging` turns what the user holds into samples on a time axis, and `outliers` may hide some of them.
2. `levels` and `search` find the likeliest lines, trend and colour of the noise.
3. `line_model` settles which lines are listed, and gives their error bars.
4. `fill` gives the signal and its band.
5. `verdict` says how far to believe them.
"""

from wli.recovery.front import recover
from wli.recovery.result import PATHS, Recovery

__all__ = ["PATHS", "Recovery", "recover"]
