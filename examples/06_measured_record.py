"""
A long measured record
======================

The Earth's pole circles about with two periods: a year, and the 433 days of the Chandler wobble. We hide 70% of forty
years of its positions, and see what comes back. The record is the IERS series C04.
"""

# %%
import numpy as np

import wli

pole = wli.example("polar-motion-whole")
kept = wli.sampling.uniform(
    pole.samples.size, round(0.3 * pole.samples.size), seed=0
)
samples = wli.sampling.hide(pole.samples, kept)


def error(signal: np.ndarray) -> float:
    """At the hidden samples, as a share of the record's spread."""
    return (
        np.sqrt(np.mean(np.abs(signal - pole.samples)[~kept] ** 2))
        / pole.samples.std()
    )


# %%
# No measured record is exactly a few tones, so the paper's programme needs room to miss the samples. We allow it 0.01
# arcseconds. The mean is taken off first, since it would count as one more tone.
mean = np.nanmean(samples)
done = wli.complete(samples - mean, weights="adaptive", noise=0.01)
print("Converged:", done.converged)
print(f"The programme's error is {error(done.signal + mean):.1%}.")

# %%
# ``recover`` chooses such things from the samples, and also gives error bars.
found = wli.recover(samples, dt=pole.dt)
print(f"The error of recover is {error(found.signal):.1%}.")
print(
    "The strongest periods, in days:", (1 / found.lines.frequency[:3]).round(1)
)
wli.plot(found).show()
