"""Whether a quantity that sees the truth foretells which draws are recovered."""

import math
from collections.abc import Sequence

import numpy as np

from wli.experiments.cells import Result


def roc_area(results: Sequence[Result], predictor: str) -> tuple[float, float] | None:
    """The chance that a success has a lower predictor than a failure, and its standard error by DeLong's method.

    A predictor that knows nothing gives one half. The result is None without two successes and two failures.
    """
    won, lost = (
        np.array(
            [
                value
                for result in results
                if result.success is success and (value := result.measures.get(predictor, -1)) >= 0
            ]
        )
        for success in (True, False)
    )
    if min(won.size, lost.size) < 2:
        return None
    lower = np.less.outer(won, lost) + np.equal.outer(won, lost) / 2
    variance = lower.mean(axis=1).var(ddof=1) / won.size + lower.mean(axis=0).var(ddof=1) / lost.size
    return float(lower.mean()), math.sqrt(variance)
