"""Whether the choice of solver shows: in the answer, in the time, or in a wait. Also the estimated noise."""

import warnings
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from joblib import Parallel, delayed

import wli
from benchmarks import recover_records as records
from benchmarks.report import BLOCKS, geometric_mean, pooled, ratio_of_means, table, timed
from benchmarks.spectral import short_sources
from benchmarks.trials import standard_trial
from wli import sampling
from wli.base.threads import single_threaded
from wli.experiments.standard import Point
from wli.signals import relative_error

SEED = 30_000
METHODS = {"uniform": 1, "mask": 1, "mask, strength 2": 2, "decay": 1, "adaptive": 1, "spectral": 1}
LENGTHS = (119, 251, 256, 1024)
Row = tuple[Any, ...]


def _beside_the_optimum(number: int) -> list[tuple[float, float, float]]:
    """For each method: the distance from Newton's answer over that answer's error, and both errors."""
    trial, figures = Point(240, 80, 3, 20, mask="thinning", real=True).cell(SEED).experiment(number), []
    for name, strength in METHODS.items():
        ours = wli.complete(trial.samples, weights=name.split(",")[0], strength=strength, noise=trial.noise)
        same = {"weights": wli.Weights(ours.weights.left, ours.weights.right), "lifting": ours.lifting}
        exact = wli.complete(trial.samples, noise=trial.noise, solver="newton", **same).signal
        errors = [relative_error(signal, trial.truth) for signal in (ours.signal, exact)]
        figures.append((np.linalg.norm(ours.signal - exact) / np.linalg.norm(exact - trial.truth), *errors))
    return figures


def answers() -> Iterator[Row]:
    figures = np.transpose(Parallel(-1)(delayed(_beside_the_optimum)(n) for n in range(2 * BLOCKS)), (1, 2, 0))
    for name, (distance, *errors) in zip(METHODS, figures, strict=True):
        gains = (20 * np.log10(geometric_mean(plain / own)) for plain, own in zip(figures[0, 1:], errors, strict=True))
        yield (
            name,
            pooled(np.mean, distance, form=".3f"),
            f"{distance.max():.3f}",
            *(f"{gain:.2f} dB" for gain in gains),
        )


def _seconds(size: int, seed: int, snr_db: float | None, is_told: bool, weights: str) -> float:
    trial = standard_trial(700, 5, SEED + seed, size=1030, snr_db=snr_db)
    return timed(wli.complete, trial.samples[:size], weights=weights, noise=trial.noise * is_told)[0]


def one_more_sample() -> Iterator[Row]:
    """The time at N + 1 over that at N, at each length where something changes, or once did."""
    cases = [(f"{name}, exact", None, True, name) for name in ("uniform", "adaptive", "spectral")]
    cases += [(f"{name}, 20 dB", 20, True, name) for name in ("uniform", "mask", "adaptive", "spectral")]
    for name, *case in (*cases, ("uniform, 20 dB with no noise allowed", 20, False, "uniform")):
        seconds = ([[_seconds(n + more, seed, *case) for seed in range(BLOCKS)] for more in (1, 0)] for n in LENGTHS)
        yield name, *(pooled(ratio_of_means, *pair) for pair in seconds)


def waits() -> Iterator[Row]:
    """Uniform weights on a noisy record with 68% kept: its seconds, and whether it answered or advised."""
    for size in (400, 550, 700, 850, 1024):
        trials = (Point(size, round(0.68 * size), 3, 20, real=real).cell(SEED).experiment(0) for real in (True, False))
        solves = (timed(wli.complete, trial.samples, weights="uniform") for trial in trials)
        yield size, *(f"{seconds:.1f} s, {'answer' if done.converged else 'advice'}" for seconds, done in solves)


def _over_no_noise(name: str, source: np.ndarray, seed: int) -> float:
    truth = source[np.random.default_rng(seed).integers(max(source.size - 100, 1)) :][:100]
    cell = records.Cell(name, "", truth, sampling.uniform(truth.size, round((0.4, 0.7)[seed % 2] * truth.size), seed))
    return cell.error(wli.complete(cell.samples, weights="uniform", noise=None).signal) / cell.error(
        wli.complete(cell.samples, weights="uniform").signal
    )


def estimated_noise(folder: Any) -> Iterator[Row]:
    seeds = range(SEED, SEED + 4 * BLOCKS)
    for name, source in short_sources(folder).items():
        ratios = Parallel(-1)(map(delayed(partial(_over_no_noise, name, source)), seeds))
        yield f"{name}: error over that with noise=0", pooled(geometric_mean, ratios), f"{max(ratios):.2f}"
    for tones, snr_db in ((3, 0), (5, 10), (5, 30), (8, 20)):
        trials = [standard_trial(30, tones, SEED + seed, snr_db=snr_db) for seed in range(100)]
        ratios = [wli.complete(trial.samples, weights="uniform", noise=None).noise / trial.noise for trial in trials]
        yield f"K = {tones}, {snr_db} dB: median η over the truth", pooled(np.median, ratios), f"{max(ratios):.2f}"


@single_threaded()
def main() -> None:
    folder = records.DATA_OPTION.parse_known_args()[0].data
    table(("N = 240", "Distance over error", "Worst", "Gain over uniform", "The optimum's gain"), answers())
    table(("noise=None", "Figure", "Largest"), estimated_noise(folder))
    warnings.simplefilter("ignore", wli.ConvergenceWarning)
    table(("One more sample: time", *(f"at {size}" for size in LENGTHS)), one_more_sample())
    table(("N", "Real", "Complex"), waits())


if __name__ == "__main__":
    main()
