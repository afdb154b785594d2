"""The matrix-free solver against FIHT and against an earlier release."""

import os
import pickle
import subprocess
import sys
from collections.abc import Iterator
from typing import Any

import numpy as np

import wli
from benchmarks.harness import CHECKOUT, release
from benchmarks.report import BLOCKS, pooled, ratio_of_means, table, timed
from benchmarks.rivals.thresholding import fiht
from benchmarks.trials import Drawn, observe, standard_trial
from wli.base.threads import single_threaded
from wli.signals import SUCCESS_ERROR, relative_error

FIRST_SEED, RELEASE = 2_300_000, "7248896"
RECOVERABLE = ((1024, 10, 200, 10), (4096, 10, 400, 10), (16_384, 20, 1600, 5), (65_536, 20, 4000, 5))
"""N, K, M and the number of draws."""
IN_A_PROCESS = """
import pickle, sys, time, warnings, wli
warnings.simplefilter("error", wli.ConvergenceWarning)
cases = pickle.load(sys.stdin.buffer)
wli.complete([1, None, 1, 1])
began = time.perf_counter()
signals = [wli.complete(samples, **options).signal for samples, options in cases]
seconds = time.perf_counter() - began
peak = next(line for line in open("/proc/self/status") if "VmHWM" in line).split()[1]
pickle.dump((seconds, signals, int(peak) / 1024), sys.stdout.buffer)
"""


def in_a_process(checkout: str, cases: list[tuple]) -> tuple[float, list[np.ndarray], float]:
    """The seconds, the signals and the peak memory in MB."""
    command, environment = [sys.executable, "-c", IN_A_PROCESS], os.environ | {"PYTHONPATH": checkout}
    run = subprocess.run(
        command, input=pickle.dumps(cases), stdout=subprocess.PIPE, cwd=checkout, env=environment, check=True
    )
    return pickle.loads(run.stdout)


def _seconds(trial: Drawn) -> float:
    seconds, done = timed(wli.complete, trial.samples, weights="uniform")
    if not done.converged or relative_error(done.signal, trial.truth) > SUCCESS_ERROR:
        raise RuntimeError("A recoverable record was not recovered.")
    return seconds


def against_fiht() -> Iterator[tuple[Any, ...]]:
    for size, tones, kept, draws in RECOVERABLE:
        trials = [standard_trial(kept, tones, FIRST_SEED + seed, size=size) for seed in range(draws)]
        ours, theirs = np.transpose([(_seconds(trial), timed(fiht, trial.samples, tones)[0]) for trial in trials])
        ratios = ours / theirs
        spread = pooled(np.median, ratios, form=".1f"), f"{ratios.min():.1f} to {ratios.max():.1f}"
        times = f"{np.median(ours):.2f} s", f"{np.median(theirs):.2f} s"
        yield f"{size:,}", tones, f"{kept:,}", draws, *times, *spread


def by_size() -> Iterator[tuple[str, str]]:
    def seconds(shape: tuple[int, ...], share: float) -> list[float]:
        seeds, kept = range(FIRST_SEED, FIRST_SEED + BLOCKS), round(share * np.prod(shape))
        mixtures = [wli.Mixture.random(10, seed, dimensions=len(shape)) for seed in seeds]
        masks = [wli.sampling.uniform(shape, kept, seed + 1000) for seed in seeds]
        return [_seconds(observe(*pair, None, 0)) for pair in zip(mixtures, masks, strict=True)]

    short, long = (seconds((size,), 0.1) for size in (4096, 40_960))
    yield "N = 40,960 over N = 4,096, at 10% kept: time", pooled(ratio_of_means, long, short, form=".1f")
    plane, line = (seconds(shape, 0.15) for shape in ((64, 64), (4096,)))
    yield "64 × 64 over N = 4,096, at 15% kept: time", pooled(ratio_of_means, plane, line, form=".1f")
    largest = standard_trial(4000, 20, FIRST_SEED, size=65_536)
    yield "N = 65,536, K = 20, M = 4,000: peak memory", f"{in_a_process(CHECKOUT, [(largest.samples, {})])[2]:.0f} MB"


def against_the_release() -> Iterator[tuple[str, str]]:
    with release(RELEASE) as folder:
        trials = [standard_trial(30, 4 + seed % 9, FIRST_SEED + seed) for seed in range(18)]
        cases = [(trial.samples, {"weights": name}) for trial in trials for name in ("uniform", "mask", "adaptive")]
        rounds = [[in_a_process(own, cases)[0] for own in (CHECKOUT, folder)] for _ in range(BLOCKS)]
    yield f"N = 59: time over {RELEASE}", pooled(ratio_of_means, *np.transpose(rounds))


@single_threaded()
def main() -> None:
    _seconds(standard_trial(200, 2, 0, size=1024))  # Imports are no part of a solve.
    table(("N", "K", "M", "Draws", "Ours", "FIHT, told K", "Median ratio", "Range"), against_fiht())
    table(("Case", "Figure"), [*by_size(), *against_the_release()])


if __name__ == "__main__":
    main()
