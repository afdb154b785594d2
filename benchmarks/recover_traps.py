"""Ten kinds of record that invite a confident wrong answer, each drawn at random and judged.

Run as `python -m benchmarks.recover_traps [--trials N]`. Seeds below 1,000 are kept for tuning.
"""

import argparse
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.random import Generator
from scipy.signal import lfilter

import wli
from benchmarks.recover_records import TIDAL_PERIODS
from benchmarks.report import share, table
from wli import sampling
from wli.base.arrays import Array, Floats
from wli.sampling import add_noise
from wli.signals import Mixture, relative_error

OUTCOMES = ("right", "cause named", "wrong")


class Trap(NamedTuple):
    samples: Any
    is_right: Callable[[wli.Recovery], bool]
    causes: tuple[str, ...]
    """Words of a warning that would explain a result that is not right."""
    order: int | None = None


def _lists(frequency: Any, within: float) -> Callable[[wli.Recovery], bool]:
    """These lines and no others."""
    return lambda found: (
        found.order == len(frequency)
        and np.allclose(np.sort(found.lines.frequency), np.sort(frequency), rtol=0, atol=within)
    )


def _tones(rng: Generator, frequency: Any, amplitude: Any, size: int, damping: Any = 0.0, real: bool = True) -> Array:
    return Mixture(frequency, amplitude, rng.uniform(-np.pi, np.pi, len(frequency)), damping, real=real).sample(size)


def _red(rng: Generator, size: int, memory: float) -> Floats:
    return lfilter([np.sqrt(1 - memory**2)], [1, -memory], rng.standard_normal(size + 300))[300:]


def two_seasons(rng: Generator, noise: float = 0.0) -> Trap:
    size, season, frequency = rng.integers(2000, 4000), rng.integers(120, 260), rng.uniform([0.02, 0.1], [0.08, 0.4])
    truth = _tones(rng, frequency, [1, rng.uniform(0.3, 0.8)], size)
    samples = sampling.hide(add_noise(truth, noise, rng), sampling.gaps(size, [(season, size - 2 * season)]))
    listed = _lists(frequency, 0.1 / size)
    return Trap(samples, lambda found: listed(found) and relative_error(found.signal, truth) < 1e-6 + noise, ("alias",))


def fifteen_modes(rng: Generator) -> Trap:
    frequency = rng.uniform(0.02, 0.4, 15)
    truth = Mixture(frequency, 1.0, 0.0, rng.uniform(0.01, 0.2, 15)).sample(128)
    return Trap(truth, _lists(frequency, 1e-3), ("cancel", "overlap"))


def gap_in_red_noise(rng: Generator) -> Trap:
    truth, start = _red(rng, 2000, rng.uniform(0.8, 0.93)), rng.integers(200, 1800)

    def is_right(found: wli.Recovery) -> bool:
        return not found.reliable and 0.6 < found.signal_std[start : start + 15].max() / truth.std() < 1.4

    return Trap(sampling.hide(truth, sampling.gaps(2000, [(start, 15)])), is_right, ("filled samples may be off",))


def late_start(rng: Generator) -> Trap:
    frequency, lead = rng.uniform([0.05, -0.4], [0.4, -0.05]), rng.integers(10, 80)
    ring = _tones(rng, frequency, [1, 0.5], 512 - lead, rng.uniform(0.003, 0.01, 2), real=False)
    samples = add_noise(np.pad(ring, (lead, 0)), 0.02, rng)
    return Trap(samples, _lists(frequency, 1e-3), (f"Crop the first {lead} samples",))


def tide_on_surge(rng: Generator) -> Trap:
    frequency = 1 / np.array(list(TIDAL_PERIODS.values()))
    samples = _tones(rng, frequency, [0.5, 0.2, 0.1, 0.13, 0.09], 1500) + 0.4 * _red(rng, 1500, rng.uniform(0.97, 0.99))
    return Trap(samples, _lists(frequency, 3e-4), ("do not rise above",), order=5)


def slow_ring(rng: Generator) -> Trap:
    frequency = rng.uniform(0.6, 1.2, 1) / 80
    samples = 0.5 + Mixture(frequency, 0.45, 0.0, rng.uniform(0.008, 0.025), real=True).sample(80)
    return Trap(add_noise(samples, 0.01, rng), _lists(frequency, 0.15 * frequency[0]), ("hide in the trend",))


def gaussian_decay(rng: Generator) -> Trap:
    frequency, fading = rng.uniform(0.07, 0.3, 1), np.exp(-((np.arange(80) / rng.uniform(25, 55)) ** 2))
    samples = add_noise(0.5 + fading * _tones(rng, frequency, 0.45, 80), 0.01, rng)
    return Trap(samples, _lists(frequency, 2e-3), ("may be one line",))


def _tide(rng: Generator, size: int) -> Floats:
    return add_noise(2 + _tones(rng, [1 / 12.42, 1 / 23.93], [1, 0.4], size), 0.02, rng)


def code_for_missing(rng: Generator) -> Trap:
    samples, code = _tide(rng, 300), rng.choice([-32767, 99.0, 9.9e37, -999])
    samples[rng.integers(280) :][: rng.integers(1, 20)] = code
    return Trap(samples, _lists([1 / 12.42, 1 / 23.93], 1e-4), (f"{code:.10g} looks like a code",))


def absent_rows(rng: Generator) -> Trap:
    series = pd.Series(_tide(rng, 400), pd.date_range("2023-04-01", periods=400, freq="h"))
    kept = sampling.bernoulli(400, rng.uniform(0.5, 0.9), rng) & sampling.gaps(400, [(rng.integers(300), 50)])
    return Trap(series[kept], _lists([1 / 12.42, 1 / 23.93], 1e-4), ())


KINDS: dict[str, Callable[[Generator], Trap]] = {
    "Two short seasons far apart, noiseless": two_seasons,
    "The same in noise": lambda rng: two_seasons(rng, 0.3),
    "15 damped modes in 128 samples, noiseless": fifteen_modes,
    "A gap in red noise": gap_in_red_noise,
    "A ring that starts late": late_start,
    "Five tides on a surge, `order=5`": tide_on_surge,
    "About one damped cycle": slow_ring,
    "A line with a Gaussian decay": gaussian_decay,
    "A code such as -32767 among the samples": code_for_missing,
    "A pandas Series with absent rows": absent_rows,
}


def outcome(kind: str, seed: int) -> str:
    trap = KINDS[kind](np.random.default_rng(seed))
    found = wli.recover(trap.samples, order=trap.order)
    is_named = not found.reliable and any(cause in warning for cause in trap.causes for warning in found.warnings)
    return "right" if trap.is_right(found) else "cause named" if is_named else "wrong"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=50)
    parser.add_argument("--first-seed", type=int, default=22_000)
    options = parser.parse_known_args()[0]
    seeds = range(options.first_seed, options.first_seed + options.trials)
    outcomes = {kind: [outcome(kind, seed) for seed in seeds] for kind in KINDS}
    outcomes["All"] = [one for own in outcomes.values() for one in own]
    rows = ((kind, *(share(np.equal(own, name), 1) for name in OUTCOMES)) for kind, own in outcomes.items())
    table(("Kind", "Right", "Not reliable, cause named", "Neither"), rows)


if __name__ == "__main__":
    main()
