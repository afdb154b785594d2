"""`wli.recover` on channels and planes, beside greedy pursuit and beside channels taken singly.

Run as `python -m benchmarks.recover_arrays [--data FOLDER] [--trials N]`. Seeds below 2,000 are kept for tuning.
"""

import argparse
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import wli
from benchmarks import recover_records as records
from benchmarks.recover_speed import peak_megabytes
from benchmarks.report import BLOCKS, pooled, ratio_of_means, table, timed
from benchmarks.rivals import channel_pursuit, plane_pursuit
from benchmarks.trials import random_channels
from wli import sampling
from wli.base.arrays import Array
from wli.base.threads import single_threaded
from wli.sampling import add_noise
from wli.signals import noise_level, random_mixture, relative_error, streams

Row = tuple[Any, ...]
PURSUITS = {"channels": channel_pursuit, "plane": plane_pursuit}
NOISY = (
    ("channels", (8, 64), 8, 20),
    ("channels", (8, 256), 20, 10),
    ("plane", (32, 32), 10, 20),
    ("plane", (64, 64), 10, 20),
)
EXACT = 1e-6


def draw(
    layout: str, shape: tuple[int, int], tones: int, share: float, snr_db: float | None, seed: int
) -> tuple[Array, Array]:
    """The samples and the truth. Each channel keeps the same number of samples, at places of its own."""
    mixture_seed, mask_seed, noise_seed = streams(seed)
    if layout == "plane":
        truth = random_mixture(tones, mixture_seed, dimensions=2).sample(shape)
        observed = sampling.uniform(truth.size, round(share * truth.size), mask_seed).reshape(shape)
    else:
        truth = random_channels(tones, shape, mixture_seed)[1]
        observed = np.array([sampling.uniform(shape[1], round(share * shape[1]), s) for s in mask_seed.spawn(shape[0])])
    noise = 0.0 if snr_db is None else noise_level(truth, snr_db)
    return sampling.hide(add_noise(truth, noise, noise_seed), observed), truth


def _name(layout: str, shape: tuple[int, int], tones: int) -> str:
    return (
        f"{shape[0]} channels of {shape[1]:,}" if layout == "channels" else f"{shape[0]} × {shape[1]}"
    ) + f", K = {tones}"


def in_noise(seeds: range) -> Iterator[Row]:
    for layout, shape, tones, snr_db in NOISY:
        scores = []
        for seed in seeds:
            samples, truth = draw(layout, shape, tones, 0.3, snr_db, seed)
            (ours, found), (theirs, filled) = (
                timed(partial(wli.recover, layout=layout), samples),
                timed(PURSUITS[layout], samples),
            )
            covered = np.mean(np.abs(found.signal - truth) <= 1.96 * found.signal_std)
            scores.append([relative_error(found.signal, truth), relative_error(filled, truth), ours, theirs, covered])
        error, their_error, seconds, their_seconds, covered = np.transpose(scores)
        yield (
            f"{_name(layout, shape, tones)}, {snr_db} dB",
            f"{np.median(error):.3f} / {np.median(their_error):.3f}",
            pooled(ratio_of_means, error, their_error),
            f"{np.max(error / their_error):.2f}",
            f"{pooled(ratio_of_means, seconds, their_seconds, form='.1f')} ({seconds.mean():.2f} s)",
            f"{covered.mean():.0%}",
        )


def noiseless(seeds: range) -> Iterator[Row]:
    for layout, shape, tones, kept in (
        ("plane", (64, 64), 20, 614),
        ("plane", (12, 12), 12, 45),
        ("channels", (8, 59), 14, 160),
    ):
        trials = [draw(layout, shape, tones, kept / np.prod(shape), None, seed) for seed in seeds]
        ours = sum(relative_error(wli.recover(x, layout=layout).signal, truth) < EXACT for x, truth in trials)
        theirs = sum(relative_error(PURSUITS[layout](x), truth) < EXACT for x, truth in trials)
        alone = (
            ""
            if layout == "plane"
            else sum(relative_error(wli.recover(x[0]).signal, truth[0]) < EXACT for x, truth in trials)
        )
        yield f"{_name(layout, shape, tones)}, {kept} kept", ours, theirs, alone


def scaling(seeds: range) -> Iterator[Row]:
    for layout, small, large, tones, kept in (
        ("plane", (162, 162), (512, 512), 50, 0.05),
        ("channels", (64, 1000), (64, 10_000), 20, 0.3),
    ):
        for snr_db in (None, 20):
            work, scores = partial(wli.recover, layout=layout), []
            for seed in seeds:
                (few, _), (many, truth) = (draw(layout, shape, tones, kept, snr_db, seed) for shape in (small, large))
                (short, _), (long, found) = timed(work, few), timed(work, many)
                scores.append([relative_error(found.signal, truth), long, short])
            errors, longs, shorts = np.transpose(scores)
            yield (
                f"{_name(layout, large, tones)}, {kept:.0%} kept, {'noiseless' if snr_db is None else f'{snr_db} dB'}",
                f"{errors.max():.1e}",
                f"{pooled(np.mean, longs, form='.1f')} s",
                pooled(ratio_of_means, longs, shorts, form=".1f"),
                f"{peak_megabytes(partial(work, many)):.0f} MB",
            )


def substations(folder: Path, seeds: range) -> Iterator[Row]:
    """600 instants, with a block of 50 hidden at a place of its own in each channel. Errors are over its spread."""
    whole, scores = records.currents(folder), []
    for seed in seeds:
        rng = np.random.default_rng(seed)
        truth = whole[:, rng.integers(whole.shape[1] - 599) :][:, :600]
        starts = rng.permutation(np.sort(rng.integers(201, size=8)) + 50 * np.arange(8))
        hidden = np.array([~sampling.gaps(600, [(start, 50)]) for start in starts]) & ~np.isnan(truth)
        samples = np.where(hidden, np.nan, truth)
        found, singly = wli.recover(samples, layout="channels"), np.array([wli.recover(row).signal for row in samples])
        spread, mean = np.nanstd(truth, axis=1)[:, None], np.nanmean(samples, axis=1)[:, None]
        ours, theirs, plain = (
            np.linalg.norm(((fill - truth) / spread)[hidden]) for fill in (found.signal, singly, mean)
        )
        scores.append(
            [ours / plain, theirs / plain, np.mean((np.abs(found.signal - truth) <= 1.96 * found.signal_std)[hidden])]
        )
    ours, theirs, covered = np.transpose(scores)
    frequency = wli.recover(whole[:, 600:1200], layout="channels", dt=0.1).lines.frequency
    yield (
        f"{np.median(ours):.2f} / {np.median(theirs):.2f}",
        f"{np.median(ours / theirs):.2f}",
        pooled(ratio_of_means, ours, theirs),
        f"{np.max(ours / theirs):.2f}",
        f"{covered.mean():.0%}",
        f"{frequency[np.abs(frequency - 1.13).argmin()]:.3f} Hz",
    )


@single_threaded()
def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, parents=[records.DATA_OPTION])
    parser.add_argument("--trials", type=int, default=20)
    parser.add_argument("--first-seed", type=int, default=21_000)
    options = parser.parse_known_args()[0]
    seeds = range(options.first_seed, options.first_seed + options.trials)
    table(
        ("30% kept", "Median error: ours / pursuit", "Ratio of means", "Worst ratio", "Time ratio", "In the band"),
        in_noise(seeds),
    )
    table((f"Noiseless, of {len(seeds)}", "`recover`", "Pursuit", "One channel alone"), noiseless(seeds))
    table(("Large", "Worst error", "Time", "Over a tenth of the samples", "Memory"), scaling(seeds[:BLOCKS]))
    if records.available(options.data):
        header = (
            "Median error: together / singly",
            "Ratio: median",
            "Of means",
            "Worst",
            "In the band",
            "Line nearest 1.13 Hz",
        )
        table(header, substations(options.data, seeds))


if __name__ == "__main__":
    main()
