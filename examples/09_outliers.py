"""
Samples that are wrong
======================

Five of the 45 kept samples are grossly wrong, and the programme is not told which. With ``outliers=True`` it may reject
samples, at a price for each.
"""

# %%
import numpy as np

import wli

truth = wli.Mixture.random(7, seed=2).sample(59)
samples = wli.sampling.hide(truth, wli.sampling.uniform(59, 45, seed=2))
rng = np.random.default_rng(2)
wrong = np.sort(
    rng.choice(np.flatnonzero(~np.isnan(samples)), 5, replace=False)
)
samples[wrong] += 2 * truth.std() * rng.choice([-1, 1], 5)

done = wli.complete(samples, weights="adaptive", outliers=True)
print("spoilt:", wrong, "rejected:", done.outliers)
wli.plot(done, truth=truth).show()

# %%
# With uniform weights this is Robust EMaC. Adaptive weights also learn which samples to distrust, so they bear more.
methods = {"Robust EMaC": "uniform+outliers", "Adaptive": "adaptive+outliers"}
table = wli.sweep(
    methods,
    size=31,
    kept=27,
    tones=[1, 3, 5, 7],
    spoilt=[0, 4, 8],
    trials=4,
    progress=False,
)
wli.plot(table).show()

rates = table.groupby("method").success.mean()
print(rates.round(2))
