"""The fill of a record whose size changes sharply, as an echo's does. Lines and spectra take it to be steady."""

from dataclasses import replace

import numpy as np
from scipy import ndimage

from wli.base.arrays import Array
from wli.designs import spectral
from wli.designs.choice import task_for
from wli.designs.pencils import WINDOW, longest_gap
from wli.designs.validation import TOLERANCE, trials_of
from wli.recovery.estimate import Estimate
from wli.solvers.dispatch import MAX_SAMPLES

MOSTLY_QUIET = 0.02
"""The envelope is tried only if half of the record has under this share of the highest local power."""
START = 0.05
"""The share of a record that counts as its start."""
TOO_LOUD, TOO_LOUD_IF_STEADY = 2.0, 10.0
"""A fill with so many times the power of the samples beside its holes is wrong, whatever else is known of it.

Where the size is steady, those few samples may only lie near a zero of the wave, and the truth itself passes the first.
"""
STEADY = 4.0
"""The size is steady about the holes if the power over a window is under so many times that just beside them."""


def by_envelope(samples: Array, layout: str | None, fill: Array) -> tuple[Estimate, Array] | None:
    """The programme's fill with the envelope and its held-out errors, if it should take the place of `fill`."""
    if samples.size > MAX_SAMPLES:
        return None
    task, missing = task_for("spectral", samples, "hankel", layout), np.isnan(samples)
    levels, power = task.levels, task.levels.local_power
    # A record that is loudest at its start decays, as lines can.
    loudest = np.divide(np.unravel_index(power.argmax(), power.shape), power.shape)
    is_decay = (loudest.max() if layout == "plane" else loudest[-1]) < START
    if is_decay or np.median(power) > MOSTLY_QUIET * power.max():
        return None
    beside = power[missing].sum()
    is_steady = ndimage.gaussian_filter(power, WINDOW / 2)[missing].sum() < STEADY * beside
    of_fill = np.sum(np.abs((fill - levels.level) / levels.spread)[missing] ** 2)
    is_loud = of_fill > (TOO_LOUD_IF_STEADY if is_steady else TOO_LOUD) * beside
    task = replace(task.centred(), tolerance=TOLERANCE)
    # The envelope's window is short, and fills a longer gap with little but the level.
    if len(candidates := spectral.candidates_for(task)) == 1 or not (is_loud or longest_gap(samples) < WINDOW):
        return None
    trials = trials_of(task, candidates)
    name = spectral.ranked(list(candidates)[int(is_loud) :], task, trials)[0]
    if name == spectral.STEADY or not trials.gaps.size:
        return None
    share = 2 * np.mean(np.minimum(trials.squares[name] / (trials.power + 1e-300), 10))
    signal = task.solved(candidates[name](task)).signal + levels.level
    return Estimate(signal, share * power * levels.spread**2), np.sqrt(trials.squares[name]) * levels.spread.mean()
