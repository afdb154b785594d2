"""`wli.recover` in coloured noise: false lines, true lines, and whether their intervals hold.

Run as `python -m benchmarks.recover_colour [--trials N] [--first SEED]`. Seeds below 10,000 are kept for tuning.
"""

import argparse
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from joblib import Parallel, delayed
from numpy.random import Generator
from scipy.signal import lfilter

import wli
from benchmarks.report import share, table
from wli.base.arrays import Floats

SIZES, HIDDEN = (50, 100, 200, 500, 2000), (0.0, 0.3)
Row = tuple[Any, ...]


def _markov(memory: float) -> Callable[[Generator, int], Floats]:
    return lambda rng, size: lfilter([1], [1, -memory], rng.standard_normal(size + 200))[200:]


def _flicker(rng: Generator, size: int) -> Floats:
    """A stretch of a longer record, so that it does not join its own end."""
    spectrum = np.fft.rfft(rng.standard_normal(8 * size))
    return np.fft.irfft(spectrum / np.sqrt(np.fft.rfftfreq(8 * size).clip(0.125 / size)))[:size] / 3


NOISES = {
    "red": _markov(0.8),
    "blue": lambda rng, size: np.diff(rng.standard_normal(size + 1)),
    "1/f": _flicker,
    "random walk": lambda rng, size: np.cumsum(rng.standard_normal(size)),
}


def _holed(rng: Generator, record: Floats, hidden: float) -> Floats:
    return np.where(rng.random(record.size) < hidden, np.nan, record)


def has_false_line(kind: str, size: int, hidden: float, seed: int) -> bool:
    rng = np.random.default_rng([seed, size])
    found = wli.recover(_holed(rng, NOISES[kind](rng, size), hidden))
    return found.lines_reliable and found.order > 0


def two_tones(kind: str, size: int, hidden: float, seed: int) -> tuple[bool, list[bool]]:
    """Whether exactly the two are listed, and whether the 95% interval of each listed one holds its frequency."""
    rng = np.random.default_rng([seed, size, 2])
    true = wli.Mixture(rng.uniform((0.1, 0.27), (0.22, 0.42)), [3.0, 2.0], rng.uniform(-3, 3, 2), real=True)
    lines = wli.recover(_holed(rng, true.sample(size) + NOISES[kind](rng, size), hidden)).lines
    off = np.abs(np.subtract.outer(lines.frequency, true.frequency)).min(axis=1)
    is_true = off < 0.5 / size
    return len(lines) == is_true.sum() == 2, (off <= 1.96 * lines.frequency_std)[is_true].tolist()


def rows(seeds: range) -> Iterator[Row]:
    for kind in NOISES:
        cases = [(kind, size, hidden, seed) for size in SIZES for hidden in HIDDEN for seed in seeds]
        false, found = (Parallel(-1)(delayed(trial)(*case) for case in cases) for trial in (has_false_line, two_tones))
        worst = np.reshape(false, (-1, len(seeds))).mean(axis=1).max()
        exact = [is_exact for (_, size, *_), (is_exact, _) in zip(cases, found, strict=True) if size == 100]
        yield kind, share(false, 1), f"{worst:.0%}", share(exact), share([own for _, held in found for own in held], 1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=30, help="for each length and share hidden")
    parser.add_argument("--first", type=int, default=23_000, help="the first seed")
    options = parser.parse_known_args()[0]
    header = "Noise", "Alone: a reliable line", "Worst cell", "Exactly two tones, N = 100", "Frequency in its interval"
    table(header, rows(range(options.first, options.first + options.trials)))


if __name__ == "__main__":
    main()
