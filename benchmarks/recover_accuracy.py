"""Accuracy of `wli.recover` on simulated records.

Run as `python -m benchmarks.recover_accuracy [--trials N]`. Seeds below 1,000 are kept for tuning.
"""

import argparse
import time
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

import wli
from benchmarks.recover_table import Row, print_table
from wli import sampling
from wli.lines import cramer_rao, greedy_pursuit
from wli.signals import SUCCESS_ERROR, Mixture, Trial, observe, relative_error, standard_trial, streams

FIRST_SEED = 1000
EASY = ((20, 6), (30, 12), (40, 18))
HARD = ((20, 9), (30, 16), (40, 23))
NEAR_LIMIT = ((20, 11), (30, 18), (40, 25))
SPARSE = ((20, 6), (30, 5), (30, 10), (40, 13))
NOISY = ((30, 5, 20), (30, 5, 40))
FAILING = ((30, 5, 10), (30, 5, 15), (30, 12, 20), (20, 14, None))


class Run(NamedTuple):
    trial: Trial
    found: wli.Recovery
    seconds: float

    @property
    def error(self) -> float:
        return relative_error(self.found.signal, self.trial.truth)


@cache
def runs(trials: int, kept: int, count: int, snr_db: float | None = None) -> list[Run]:
    done = []
    for seed in range(FIRST_SEED, FIRST_SEED + trials):
        trial, start = standard_trial(kept, count, seed, snr_db=snr_db), time.process_time()
        done.append(Run(trial, wli.recover(trial.samples), time.process_time() - start))
    return done


def success(trials: int) -> Iterator[Row]:
    for cells, target in ((EASY, 0.9), (HARD, 0.5), (NEAR_LIMIT, None)):
        for kept, count in cells:
            done = runs(trials, kept, count)
            ours = np.mean([run.error <= SUCCESS_ERROR for run in done])
            rivals = [greedy_pursuit(run.trial.samples, max_lines=count + 2).signal for run in done]
            greedy = np.mean(
                [relative_error(x, run.trial.truth) <= SUCCESS_ERROR for x, run in zip(rivals, done, strict=True)]
            )
            yield Row(
                f"Noiseless success, M = {kept}, K = {count}",
                f"{target:.0%}" if target else "",
                f"{ours:.0%} (pursuit {greedy:.0%}); median {np.median([run.seconds for run in done]):.2f} s",
                ours >= target if target else None,
            )


def efficiency(trials: int) -> Iterator[Row]:
    for kept, count, snr_db in NOISY:
        done = runs(4 * trials, kept, count, snr_db)
        ratios = [
            np.sum(np.abs(found.signal - trial.truth) ** 2)
            / cramer_rao(trial.mixture, trial.observed, trial.noise).squared_error
            for trial, found, _ in done
        ]
        excess = 10 * np.log10(np.median(ratios))
        measured = f"{excess:+.2f} dB in {len(done)} trials; median {np.median([run.seconds for run in done]):.2f} s"
        yield Row(
            f"Median error over the Cramér-Rao bound, K = 5, M = 30, {snr_db} dB",
            "0.5 dB at most",
            measured,
            excess <= 0.5,
        )


def separated_trial(seed: int, snr_db: float, real: bool) -> Trial:
    """Four tones at least three Fourier bins apart, seen at 30 of 59 samples (40 if real)."""
    mixture_seed, mask_seed, noise_seed = streams(seed)
    rng = np.random.default_rng(mixture_seed)
    low, high = (0.03, 0.47) if real else (-0.47, 0.47)
    frequency = np.sort(rng.uniform(low, high - 9 / 59, 4)) + np.arange(4) * 3 / 59
    mixture = Mixture.of(frequency, 0.5 + np.abs(rng.standard_normal(4)), rng.uniform(-np.pi, np.pi, 4), real=real)
    return observe(mixture, sampling.uniform(59, 40 if real else 30, mask_seed), snr_db, noise_seed)


def coverage(trials: int) -> Iterator[Row]:
    for snr_db, real in ((20, False), (40, False), (25, True)):
        covered = []
        for seed in range(FIRST_SEED, FIRST_SEED + 2 * trials):
            trial = separated_trial(seed, snr_db, real)
            lines = wli.recover(trial.samples).lines
            # A tone that was not found counts as not covered.
            for frequency in trial.mixture.frequency:
                distance = np.abs(lines.frequency - frequency)
                covered.append(len(lines) > 0 and distance.min() <= 1.96 * lines.frequency_std[distance.argmin()])
        share = float(np.mean(covered))
        what = f"95% intervals on frequency, {'real' if real else 'complex'} tones, {snr_db} dB"
        yield Row(what, "cover 90 to 98%", f"{share:.1%} of {len(covered)}", 0.9 <= share <= 0.98)


def reliability(trials: int) -> Iterator[Row]:
    every = [run for cell in (*EASY, *HARD, *NEAR_LIMIT, *FAILING) for run in runs(trials, *cell)]
    every += [run for cell in NOISY for run in runs(4 * trials, *cell)]
    for kind, noisy in (("noiseless", False), ("noisy", True)):
        wrong = [run.found.reliable for run in every if run.error > 0.1 and bool(run.trial.noise) == noisy]
        what = f"`reliable` among {kind} trials with error above 10%"
        yield Row(what, "5% at most", f"{sum(wrong)} of {len(wrong)}", sum(wrong) <= 0.05 * len(wrong))
    exact = [run.found.reliable for cell in SPARSE for run in runs(trials, *cell) if run.error <= SUCCESS_ERROR]
    yield Row(
        "`reliable` among exact recoveries, K ≤ M/3", "95%", f"{sum(exact)} of {len(exact)}", np.mean(exact) >= 0.95
    )
    seconds = [run.seconds for run in every]
    yield Row(
        "Time over all these trials",
        "",
        f"95% within {np.quantile(seconds, 0.95):.1f} s; longest {max(seconds):.1f} s",
        None,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=50, help="per cell; the noisy cells take more")
    trials = parser.parse_known_args()[0].trials
    print_table(row for section in (success, efficiency, coverage, reliability) for row in section(trials))


if __name__ == "__main__":
    main()
