"""The 2-D experiment: a planar array, or several channels that share their lines."""

import time
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from wli import sampling, signals
from wli.arrays import Array, Floats, Mask
from wli.completion import Completion, complete
from wli.leverage import Leverage, leverage
from wli.lifting import Lifting
from wli.planar import channel_pencil, planar_lines, shared_frequencies
from wli.scenario.model import Planar
from wli.scenario.outcome import MAX_ITERATIONS
from wli.threads import single_threaded


@dataclass(frozen=True, eq=False)
class PlanarOutcome:
    truth: Array
    observed: Mask
    samples: Array
    true_frequency: Floats
    done: Completion
    seconds: float

    @property
    def error(self) -> float:
        return signals.relative_error(self.done.signal, self.truth)

    def scores(self) -> tuple[Leverage, Leverage]:
        """Plain and weighted, from the truth."""
        return leverage(self.truth, self.done.lifting), leverage(self.truth, self.done.lifting, self.done.weights)

    def found_frequency(self) -> Floats:
        """By ESPRIT. An exact recovery shows its own rank; any other is cut to the true number of tones."""
        order = None if self.error <= 1e-6 else len(self.true_frequency)
        if self.true_frequency.ndim == 2:
            return planar_lines(self.done.signal, order).frequency
        return shared_frequencies(self.done.signal, order)


def shape_of(planar: Planar) -> tuple[int, int]:
    return (planar.rows, planar.columns) if planar.kind == "array" else (planar.channels, planar.length)


@lru_cache(maxsize=32)
@single_threaded()
def planar_outcome(planar: Planar, snr_db: float | None, seed: int) -> PlanarOutcome:
    shape = shape_of(planar)
    mixture_seed, mask_seed, noise_seed = signals.streams(seed)
    if planar.kind == "array":
        mixture = signals.random_mixture(planar.count, mixture_seed, dimensions=2)
        truth, pencil = mixture.sample(shape), None
    else:
        draws = [signals.random_mixture(planar.count, own) for own in mixture_seed.spawn(planar.channels)]
        mixture, pencil = draws[0], channel_pencil(*shape)
        truth = np.array([replace(draw, frequency=mixture.frequency).sample(planar.length) for draw in draws])
    observed = sampling.uniform(truth.size, min(planar.kept, truth.size), mask_seed).reshape(shape)
    noise = 0.0 if snr_db is None else signals.noise_level(truth, snr_db)
    samples = sampling.hide(signals.add_noise(truth, noise, noise_seed), observed)
    began = time.perf_counter()
    done = complete(
        samples,
        lifting=Lifting(planar.lifting, shape, pencil=pencil),
        weights=planar.design,
        strength=planar.strength,
        noise=noise,
        max_iterations=MAX_ITERATIONS,
    )
    return PlanarOutcome(
        truth, observed, samples, (mixture.frequency + 0.5) % 1 - 0.5, done, time.perf_counter() - began
    )
