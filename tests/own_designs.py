import numpy as np

import wli

POWER = 2


def by_share(lifting, samples):
    kept = ~np.isnan(samples)[lifting.index]
    return wli.Weights((kept.mean(1) + 0.02) ** POWER, (kept.mean(0) + 0.02) ** POWER)
