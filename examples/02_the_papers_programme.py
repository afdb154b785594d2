"""
The paper's programme, with and without weights
===============================================

``wli.complete`` arranges the record in a Hankel matrix, and chooses the missing samples so that the matrix has the
least nuclear norm. Here that fails without weights, and succeeds with them.
"""

# %%
# Nine tones are seen at 30 of 59 samples.
import numpy as np

import wli

truth = wli.Mixture.random(9, seed=3).sample(59)
samples = wli.sampling.hide(truth, wli.sampling.uniform(59, 30, seed=3))

plain = wli.complete(samples, weights="uniform")
weighted = wli.complete(samples, weights="adaptive")
for name, done in (("Uniform", plain), ("Adaptive", weighted)):
    error = np.linalg.norm(done.signal - truth) / np.linalg.norm(truth)
    print(f"{name} weights: error {error:.1%}")

# %%
# With uniform weights the singular values tail off slowly, so the filled record is not a sum of nine tones.
wli.plot(plain, truth=truth).show()

# %%
# With adaptive weights they fall to nothing after the ninth.
wli.plot(weighted, truth=truth).show()
