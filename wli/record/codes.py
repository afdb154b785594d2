"""Numbers that instruments write where they have no value."""

import re

import numpy as np

from wli.base.arrays import Array

_CUSTOMARY = re.compile(r"-?(9{2,}(\.9+)?|9\.9+|3276[78]|65535|214748364[78]|[\d.]+e\+[23]\d)")


def likely_code(values: Array) -> float | None:
    """The highest or lowest value, if it stands apart and is a customary code or is repeated far from the rest."""
    values = values.real
    ends = values.min(), values.max()
    rest = values[(values != ends[0]) & (values != ends[1])]
    if rest.size < 4 or not (width := np.ptp(rest)):
        return None
    for end, gap in zip(ends, (rest.min() - ends[0], ends[1] - rest.max()), strict=True):
        if (gap > width / 2 and _CUSTOMARY.fullmatch(f"{end:.10g}")) or (gap > 3 * width and np.sum(values == end) > 2):
            return float(end)
    return None
