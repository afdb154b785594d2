"""
A weight design of your own
===========================

A design is a function that is given the lifting and the samples, and returns weights. It never sees the true record.
"""

# %%
# ``lifting.shares`` gives the share of kept samples in each row and each column of the lifted matrix. This design
# trusts a row or a column as far as its samples are kept.
import numpy as np

import wli


def by_share(lifting: wli.Lifting, samples: np.ndarray) -> wli.Weights:
    rows, columns = lifting.shares(~np.isnan(samples))
    return wli.Weights((rows + 0.02) ** 1.5, (columns + 0.02) ** 1.5)


# %%
# One draw proves nothing, so we run each method on the same random draws. On a thinning mask, samples grow rarer
# towards the end of the record.
methods = {"mine": by_share, "uniform": "uniform", "adaptive": "adaptive"}
table = wli.sweep(
    methods,
    size=41,
    kept=20,
    tones=[3, 4, 5, 6],
    mask="thinning",
    trials=12,
    seed=1,
    progress=False,
)
wli.plot(table).show()

# %%
# The gain is the difference in the share of successes. If its interval leaves out zero, it is unlikely to be chance.
gain = wli.paired_gain(table, "mine", "uniform")
print(gain)
