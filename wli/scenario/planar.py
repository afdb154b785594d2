"""The 2-D experiment: a planar array, or several channels that share their lines."""

import math
import time
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np

from wli import sampling, signals
from wli.base.arrays import Array, Floats, Mask
from wli.base.errors import InputError
from wli.base.threads import single_threaded
from wli.completion import Completion, complete_by_design
from wli.designs.choice import design_of
from wli.designs.named import DESIGNS
from wli.experiments.methods import PURSUIT_SPARE_LINES
from wli.leverage import Leverage, leverage
from wli.lifting import Lifting
from wli.lines.planar import channel_pencil, planar_lines, shared_frequencies
from wli.lines.pursuit import greedy_pursuit
from wli.recovery import Recovery, recover
from wli.scenario.model import PLANAR_METHODS, Planar
from wli.scenario.outcome import SHORT_DESIGNS
from wli.weights.factored import SMALL_SAMPLES

SLOTS = {"first": ("rival", "rival_strength"), "second": ("design", "strength")}
"""The fields of each method and its strength."""


@dataclass(frozen=True, eq=False)
class PlanarExperiment:
    truth: Array
    observed: Mask
    samples: Array
    frequency: Floats
    """In [−1/2, 1/2); a pair for each tone of a plane."""
    noise: float

    @property
    def is_plane(self) -> bool:
        return self.frequency.ndim == 2


@dataclass(frozen=True, eq=False)
class PlanarOutcome:
    signal: Array
    frequency: Floats
    error: float
    seconds: float
    source: Completion | Recovery | None

    @property
    def converged(self) -> bool:
        return not isinstance(self.source, Completion) or self.source.converged


def shape_of(planar: Planar) -> tuple[int, int]:
    return (planar.rows, planar.columns) if planar.kind == "array" else (planar.channels, planar.length)


def is_painted(planar: Planar) -> bool:
    rows, columns = shape_of(planar)
    return [len(row) for row in planar.painted] == [columns] * rows


def mask_of(planar: Planar, seed: int) -> Mask:
    """The painted mask if it has the record's shape, and else a random one."""
    rows, columns = shape = shape_of(planar)
    if is_painted(planar):
        return np.array([[cell == "1" for cell in row] for row in planar.painted])
    return sampling.uniform(shape, min(planar.kept, rows * columns), signals.streams(seed)[1])


def spelled(observed: Mask) -> tuple[str, ...]:
    return tuple("".join(map(str, row)) for row in observed.astype(int))


def painted(planar: Planar, seed: int, cells: Iterable[int], kept: bool) -> dict[str, Any]:
    """The changes that keep or hide these cells, which are counted row by row."""
    observed = mask_of(planar, seed)
    observed.flat[[cell for cell in cells if 0 <= cell < observed.size]] = kept
    return {"planar.painted": spelled(observed), "planar.kept": max(int(observed.sum()), 1)}


def methods_for(planar: Planar) -> list[str]:
    return [
        name for name in PLANAR_METHODS if name not in SHORT_DESIGNS or math.prod(shape_of(planar)) <= SMALL_SAMPLES
    ]


def method_of(planar: Planar, slot: str) -> tuple[str, float]:
    """The method that runs, and its strength. On a record too large for its design, mask weights stand in."""
    design, strength = (getattr(planar, name) for name in SLOTS[slot])
    if design not in methods_for(planar):
        design = "mask"
    return design, strength if design in DESIGNS else 1.0


def planar_experiment(planar: Planar, snr_db: float | None, seed: int) -> PlanarExperiment:
    """The same object for the same samples, whatever the methods, so that each method's outcome is cached by itself."""
    return _experiment(
        replace(planar, **{name: getattr(Planar, name) for own in SLOTS.values() for name in own}), snr_db, seed
    )


@lru_cache(maxsize=32)
def _experiment(planar: Planar, snr_db: float | None, seed: int) -> PlanarExperiment:
    (mixture_seed, _, noise_seed), observed = signals.streams(seed), mask_of(planar, seed)
    if planar.kind == "array":
        mixture = signals.Mixture.random(planar.count, mixture_seed, dimensions=2)
        frequency, truth = mixture.frequency, mixture.sample(observed.shape)
    else:
        frequency, truth = signals.random_channels(planar.count, shape_of(planar), mixture_seed)
    noise = 0.0 if snr_db is None else signals.noise_level(truth, snr_db)
    samples = sampling.hide(sampling.add_noise(truth, noise, noise_seed), observed)
    return PlanarExperiment(truth, observed, samples, (frequency + 0.5) % 1 - 0.5, noise)


@lru_cache(maxsize=32)
@single_threaded()
def planar_outcome(experiment: PlanarExperiment, design: str, strength: float, lifting: str) -> PlanarOutcome:
    samples, is_plane, began = experiment.samples, experiment.is_plane, time.perf_counter()
    if not experiment.observed.any():
        raise InputError("No sample is kept. Paint some on the chart of the samples.")
    source: Completion | Recovery | None = None
    layout = "plane" if is_plane else "channels"
    if design == "recover":
        source = recover(samples, layout=layout)
        signal, frequency = source.signal, source.lines.frequency
    elif design == "pursuit":
        most = len(experiment.frequency) + PURSUIT_SPARE_LINES
        pursuit = greedy_pursuit(samples, max_lines=most, noise=experiment.noise, layout=layout)
        signal, frequency = pursuit.signal, pursuit.lines.frequency
    else:
        lifted = Lifting(lifting, samples.shape, pencil=None if is_plane else channel_pencil(*samples.shape))
        chosen, noise = design_of(design, lifted, samples, experiment.noise), experiment.noise
        source = complete_by_design(samples, lifted, chosen, noise, strength, "auto", None)
        signal, frequency = source.signal, experiment.frequency[:0]
    # A channel that stays missing counts as all error.
    seconds, error = time.perf_counter() - began, signals.relative_error(np.nan_to_num(signal), experiment.truth)
    if isinstance(source, Completion) and source.converged:
        # An exact recovery shows its own rank; any other is cut to the true number of tones.
        order = None if error <= 1e-6 else len(experiment.frequency)
        frequency = planar_lines(signal, order).frequency if is_plane else shared_frequencies(signal, order)
    return PlanarOutcome(signal, frequency, error, seconds, source)


def scores(experiment: PlanarExperiment, done: Completion) -> tuple[Leverage, Leverage]:
    """The plain and the weighted leverage scores of the truth."""
    return leverage(experiment.truth, done.lifting), leverage(experiment.truth, done.lifting, done.weights)
