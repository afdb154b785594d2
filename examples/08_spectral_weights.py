"""
Weights from a spectrum
=======================

A measured record is not a few exact tones, but its power lies in a few places. Spectral weights make tones cheap there.
We fill the weekly carbon dioxide at Mauna Loa since 1980 from 99 of its values. The record is Keeling and Whorf's.
"""

# %%
import numpy as np

import wli

earlier, truth = np.split(wli.example("co2-whole").samples, 2)
kept = wli.sampling.uniform(truth.size, 100, seed=0)
samples = wli.sampling.hide(truth, kept)
mean = np.nanmean(samples)

# %%
# The design ``"spectral"`` estimates the spectrum from the kept samples. On a long record it also chooses a short
# pencil, which we then use for the other weights too.
spectral = wli.complete(samples - mean, weights="spectral")
lifting = spectral.lifting
print(spectral)

# %%
# If you have an earlier record of the same source, the weights can come from that instead.
learnt = wli.Weights.from_record(lifting, earlier)
fills = {
    "uniform": wli.complete(
        samples - mean, lifting=lifting, weights="uniform"
    ),
    "spectral": spectral,
    "earlier": wli.complete(samples - mean, lifting=lifting, weights=learnt),
}
errors = {
    name: np.sqrt(np.nanmean((done.signal + mean - truth)[~kept] ** 2))
    for name, done in fills.items()
}
for name, error in errors.items():
    print(f"With {name} weights the hidden weeks are off by {error:.2f} ppm.")
wli.plot(spectral, truth=truth - mean).show()
