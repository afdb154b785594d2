"""`recover`. One call passes through these stages in order, and `front.py` holds them together.

1. `arranging` turns what the user holds into samples on a time axis. `outliers` may hide some, after a quick search.
2. `search` finds the likeliest lines, trend and colour of the noise. For channels, `levels` repeats it to weigh them.
3. `line_model` refits those lines, settles which are listed, and gives their error bars.
4. `fill` gives the signal and its band.
5. `verdict` says how far to believe them.
"""

from wli.recovery.front import recover
from wli.recovery.result import PATHS, Recovery

__all__ = ["PATHS", "Recovery", "recover"]
