"""Accuracy of `wli.recover` on simulated records, beside VALSE, MIAA, pursuit and the Cramér-Rao bound.

Run as `python -m benchmarks.recover_accuracy [--trials N]`. Seeds below 1,000 are kept for tuning.
"""

import argparse
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from joblib import Parallel, delayed

import wli
from benchmarks.report import pooled, share, table
from benchmarks.rivals import miaa, valse
from benchmarks.trials import Drawn, observe, standard_trial
from wli import sampling
from wli.base.arrays import Array
from wli.lines import cramer_rao, greedy_pursuit
from wli.signals import SUCCESS_ERROR, random_mixture, relative_error, streams

NOISELESS = ((20, 6), (20, 9), (20, 11), (30, 10), (30, 12), (30, 16), (30, 18), (40, 13), (40, 18), (40, 23), (40, 25))
PAST_THE_LIMIT = (20, 14)
TONES, SNRS = (5, 10, 14), (0, 5, 10, 20)
EFFICIENT_SNRS = (20, 40)
Row = tuple[Any, ...]


class Run(NamedTuple):
    trial: Drawn
    found: wli.Recovery

    @property
    def error(self) -> float:
        return relative_error(self.found.signal, self.trial.truth)

    @property
    def fill_error(self) -> float:
        """Root-mean-square, over the spread of the kept samples."""
        errors = (self.found.signal - self.trial.truth)[~self.trial.observed]
        return float(np.sqrt(np.mean(np.abs(errors) ** 2)) / np.nanstd(self.trial.samples))


def _each(method: Callable[[Array], Any], trials: list[Drawn]) -> list[Any]:
    return Parallel(-1)(delayed(method)(trial.samples) for trial in trials)


def _recovered(trials: list[Drawn]) -> list[Run]:
    return list(map(Run, trials, _each(wli.recover, trials)))


@cache
def runs(seeds: range, kept: int, count: int, snr_db: float | None = None) -> list[Run]:
    return _recovered([standard_trial(kept, count, seed, snr_db=snr_db) for seed in seeds])


@cache
def real_runs(seeds: range, size: int, mask: str, snr_db: float) -> list[Run]:
    """Five real tones with 60% of the samples kept."""
    draws, family = map(streams, seeds), getattr(sampling, mask.replace("-", "_"))
    trials = [observe(random_mixture(5, a, real=True), family(size, 3 * size // 5, b), snr_db, c) for a, b, c in draws]
    return _recovered(trials)


def _more(seeds: range) -> range:
    return range(seeds.start, seeds.start + 10 * len(seeds))


def _decibels(power: Any) -> Any:
    return 10 * np.log10(power)


def _mean_decibels(powers: Array) -> float:
    return float(_decibels(powers.mean()))


def success(seeds: range) -> Iterator[Row]:
    for kept, count in NOISELESS:
        done = runs(seeds, kept, count)
        greedy = [relative_error(greedy_pursuit(t.samples, max_lines=count + 2).signal, t.truth) for t, _ in done]
        yield kept, count, *(share(np.array(own) <= SUCCESS_ERROR) for own in ([run.error for run in done], greedy))


def against_rivals(seeds: range) -> Iterator[Row]:
    """Scored up to the last kept sample, where VALSE's record ends."""
    for count in TONES:
        for snr_db in SNRS:
            trials, found = zip(*runs(seeds, 30, count, snr_db), strict=True)
            stops = [np.flatnonzero(trial.observed)[-1] + 1 for trial in trials]
            errors = np.array(
                [
                    [
                        relative_error(x[:stop], trial.truth[:stop])
                        for x, trial, stop in zip(signals, trials, stops, strict=True)
                    ]
                    for signals in (
                        [one.signal for one in found],
                        _each(valse, list(trials)),
                        _each(miaa, list(trials)),
                    )
                ]
            )
            means = (pooled(_mean_decibels, own**2, form=".1f") for own in errors)
            others = _decibels([np.median(errors, axis=1) ** 2, errors.max(axis=1) ** 2])
            yield count, snr_db, *means, *(" / ".join(f"{error:.1f}" for error in row) for row in others)


def efficiency(seeds: range) -> Iterator[Row]:
    for snr_db in EFFICIENT_SNRS:
        done = runs(_more(seeds), 30, 5, snr_db)
        bounds = [cramer_rao(trial.mixture, trial.observed, trial.noise).squared_error for trial, _ in done]
        ratios = np.array([np.sum(np.abs(found.signal - trial.truth) ** 2) for trial, found in done]) / bounds
        levels = _decibels(ratios)
        yield snr_db, pooled(_mean_decibels, ratios), pooled(np.median, levels), f"{levels.max():.1f}"


def _frequencies_covered(run: Run) -> list[bool]:
    """For each true tone, whether the nearest line's interval holds it. A tone that was not found is not covered."""
    lines = run.found.lines
    distance = np.abs((np.subtract.outer(run.trial.mixture.frequency, lines.frequency) + 0.5) % 1 - 0.5)
    return [row.size > 0 and row.min() <= 1.96 * lines.frequency_std[row.argmin()] for row in distance]


def coverage(seeds: range) -> Iterator[Row]:
    groups = {f"Standard trial, K = 5, {snr_db} dB": runs(_more(seeds), 30, 5, snr_db) for snr_db in EFFICIENT_SNRS}
    groups |= {
        f"K = {k}, {snr_db} dB": runs(seeds, 30, k, snr_db) for k, snr_db in ((5, 0), (5, 10), (10, 10), (10, 20))
    }
    for size, mask, snr_db in ((100, "uniform", 20), (1000, "uniform", 0), (1000, "one-gap", 20)):
        groups[f"Real, N = {size:,}, {mask} mask, {snr_db} dB"] = real_runs(seeds, size, mask, snr_db)
    for name, done in groups.items():
        samples = [np.abs(found.signal - trial.truth) <= 1.96 * found.signal_std for trial, found in done]
        yield name, *(pooled(np.mean, own, form=".1%") for own in (samples, [*map(_frequencies_covered, done)]))


def reliability(seeds: range) -> Iterator[Row]:
    noiseless = [run for cell in (*NOISELESS, PAST_THE_LIMIT) for run in runs(seeds, *cell)]
    noisy = [run for count in TONES for snr_db in (*SNRS, 15) for run in runs(seeds, 30, count, snr_db)]
    sparse = [run for kept, count in NOISELESS if 3 * count <= kept for run in runs(seeds, kept, count)]
    groups = {
        "Filled samples off by more than half the spread": [run for run in noiseless + noisy if run.fill_error > 0.5],
        "Signal off by more than 10%, noiseless": [run for run in noiseless if run.error > 0.1],
        "Signal off by more than 10%, in noise": [run for run in noisy if run.error > 0.1],
        "K = 5 at 20 dB, signal within 10%": [run for run in runs(seeds, 30, 5, 20) if run.error <= 0.1],
        "Exact, K ≤ M/3": [run for run in sparse if run.error <= SUCCESS_ERROR],
    }
    for name, done in groups.items():
        yield name, len(done), share([run.found.reliable for run in done], 1)


SECTIONS = {
    success: ("M", "K", "`recover`", "Pursuit"),
    against_rivals: ("K", "SNR", "Mean square in dB: `recover`", "VALSE", "MIAA", "Medians", "Worst"),
    efficiency: ("SNR", "Squared error over the Cramér-Rao bound in dB: mean", "Median", "Worst"),
    coverage: ("Records", "Samples within 1.96 `signal_std`", "Tones within 1.96 `frequency_std`"),
    reliability: ("Results", "How many", "Called reliable"),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=100, help="per cell; the bound takes ten times as many")
    parser.add_argument("--first-seed", type=int, default=26_000)
    parser.add_argument("--only", nargs="+", choices=[section.__name__ for section in SECTIONS])
    options = parser.parse_known_args()[0]
    for section, header in SECTIONS.items():
        if not options.only or section.__name__ in options.only:
            table(header, section(range(options.first_seed, options.first_seed + options.trials)))


if __name__ == "__main__":
    main()
