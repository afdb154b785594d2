"""Spectral weights on measured records and in noise, the refit, and the banded solver on very long records.

Run as `python -m benchmarks.spectral [--data FOLDER] [PART ...]`. The design was tuned on seeds below 100, on short
windows from the first half of each record, and on the whole records that `whole_records` marks.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from joblib import Parallel, delayed
from scipy.io import loadmat

import wli
from benchmarks import recover_records as records
from benchmarks.harness import CHECKOUT
from benchmarks.long_records import in_a_process
from benchmarks.report import BLOCKS, geometric_mean, pooled, ratio_of_means, timed
from benchmarks.trials import standard_trial
from wli import sampling
from wli.base.arrays import Array
from wli.experiments.standard import Point
from wli.signals import relative_error
from wli.trials import masks

FIRST_SEED, WINDOWS, NOISY_TRIALS = 39_000, 20, 300
DESIGNS = ("mask", "adaptive", "spectral")
MASKS = {"half hidden": ("uniform", 0.5), "70% hidden": ("uniform", 0.3), "one gap of 20%": ("one-gap", 0.8)}
BUNDLED = ("polar-motion-whole", "co2-whole", "mr-spectroscopy-whole", "guitar-long")
Row = tuple[Any, ...]


def short_sources(folder: Path | None) -> dict[str, Array]:
    """Each record's second half. The decay lives only at its start, and the radar's 86 sensors are one window."""
    whole = {"Pole": records.pole()[::4], "CO₂": records.co2()[::4], "Guitar": wli.example("guitar-long").samples}
    as_they_are = {"MR decay": records.decay()[:180]}
    if folder is not None:
        whole |= {
            "Seattle tide": records.seattle(folder)[::10],
            "Sea level": records.sea_level(folder),
            "Demand": records.demand(folder)[::2],
            "Temperature": records.temperature(folder),
            "Grid current": records.currents(folder)[0],
        }
        as_they_are["Radar"] = loadmat(folder / "radar_snapshot.mat")["bv_final"].ravel()
    return {name: record[record.size // 2 :] for name, record in whole.items()} | as_they_are


def _filled(samples: Array, design: str) -> Array:
    """NaN if the solve failed, which then shows in the table."""
    done = wli.complete(samples, weights=design)
    return done.signal if done.converged else np.nan * done.signal


def _over_uniform(name: str, source: Array, mask: str, seed: int) -> Array:
    size = min((100, 130, 100, 170)[seed % 4], source.size)
    truth = source[np.random.default_rng(seed).integers(source.size - size + 1) :][:size]
    family, share = MASKS[mask]
    cell = records.Cell(name, mask, truth, masks.MASKS[family].draw(size, seed, kept=round(share * size)))
    mean = 0 if name == "MR decay" else np.nanmean(cell.samples)
    fills = [mean + _filled(cell.samples - mean, design) for design in ("uniform", *DESIGNS)]
    errors = np.array([*map(cell.error, (*fills, wli.recover(cell.samples).signal))])
    return errors[1:] / errors[0]


def windows(folder: Path | None) -> Iterator[Row]:
    """The error in the holes over that of uniform weights. A cell is a record and a kind of mask."""
    sources, seeds = short_sources(folder), range(FIRST_SEED, FIRST_SEED + WINDOWS)
    jobs = (delayed(_over_uniform)(*own, mask, seed) for seed in seeds for own in sources.items() for mask in MASKS)
    ratios = np.reshape(Parallel(-1)(jobs), (WINDOWS, len(sources), len(MASKS), -1)).transpose(3, 0, 1, 2)
    yield "Failed solves", *np.isnan(ratios).sum(axis=(1, 2, 3))
    for number, name in enumerate(sources):
        yield name, *(pooled(geometric_mean, own[:, number]) for own in ratios)
    for number, name in enumerate(MASKS):
        yield name, *(pooled(geometric_mean, own[..., number]) for own in ratios)
    yield "All", *(pooled(geometric_mean, own) for own in ratios)
    cells = np.exp(np.nanmean(np.log(ratios), axis=1)).reshape(len(ratios), -1)
    names = [f"{name}, {mask}" for name in sources for mask in MASKS]
    yield "Worst cell", *(f"{own.max():.2f} ({names[own.argmax()]})" for own in cells)
    yield "Worst window", *(f"{np.nanmax(own):.2f}" for own in ratios)


def long_sources(folder: Path | None) -> dict[str, Array]:
    whole = {f"{name}*": wli.example(name).samples for name in BUNDLED}
    if folder is not None:
        whole |= {
            "Seattle tide*": records.seattle(folder)[::2],
            "Demand*": records.demand(folder),
            "Sea level": records.sea_level(folder),
            "Temperature": records.temperature(folder),
            "Grid current": records.currents(folder)[0],
        }
    return whole


def whole_records(folder: Path | None) -> Iterator[Row]:
    """Half is hidden, and the samples go in as they are. A star marks the records that the design was tuned on.

    Uniform weights get the same pencil, and the samples less their mean, which they would otherwise shrink.
    """
    whole = long_sources(folder)
    ratios = np.empty((2 * BLOCKS, len(whole), 3))
    for number, (name, truth) in enumerate(whole.items()):
        gaps = []
        for seed, row in enumerate(ratios[:, number], FIRST_SEED):
            cell = records.Cell(name, "", truth, sampling.uniform(truth.size, truth.size // 2, seed))
            ours, done = timed(wli.complete, cell.samples, weights="spectral")
            theirs, found = timed(wli.recover, cell.samples)
            mean = np.nanmean(cell.samples)
            plain = wli.complete(cell.samples - mean, lifting=done.lifting, weights="uniform").signal + mean
            row[:] = *(cell.error(done.signal) / cell.error(other) for other in (plain, found.signal)), ours / theirs
            gaps.append(done.gap)
        figures = (pooled(geometric_mean, own) for own in ratios[:, number].T)
        yield name, f"{truth.size:,}", done.lifting.pencil[0], *figures, f"{max(gaps):.1e}"
    yield "All", "", "", *(pooled(geometric_mean, own) for own in ratios.transpose(2, 0, 1)), ""


def by_length(_: Path | None) -> Iterator[Row]:
    """Ten complex tones at 20 dB, with half the samples kept and a pencil of 64. Each solve has a process to itself."""
    measured = np.empty((2, 2, BLOCKS))
    for size, figures in zip((10_000, 100_000), measured, strict=True):
        for number in range(BLOCKS):
            trial = standard_trial(size // 2, 10, FIRST_SEED + number, size=size, snr_db=20)
            options = {"lifting": wli.Lifting("hankel", size, pencil=64), "weights": "spectral", "noise": trial.noise}
            figures[:, number] = in_a_process(CHECKOUT, [(trial.samples, options)])[::2]
        yield f"{size:,}", pooled(np.mean, figures[0], form=".1f") + " s", f"{figures[1].max():.0f} MB"
    yield "Ratio", *(pooled(ratio_of_means, *own[::-1], form=".1f") for own in measured.swapaxes(0, 1))


def _squared_errors(snr_db: float, number: int) -> list[float]:
    trial = Point(59, 30, 5, snr_db).cell(FIRST_SEED).experiment(number)
    solves = [
        wli.complete(trial.samples, weights=own, noise=trial.noise) for own in ("uniform", "adaptive", "spectral")
    ]
    signals = [*(done.signal for done in solves), solves[0].refitted, solves[2].refitted]
    bound = wli.lines.cramer_rao(trial.mixture, trial.observed, trial.noise).squared_error
    errors = (relative_error(own, trial.truth) ** 2 for own in (*signals, wli.recover(trial.samples).signal))
    return [*errors, bound / np.linalg.norm(trial.truth) ** 2]


def in_noise(_: Path | None) -> Iterator[Row]:
    """Standard trials with K = 5 and M = 30. Each figure is a mean squared error in dB, or a difference of two."""
    errors = [
        np.transpose(Parallel(-1)(delayed(_squared_errors)(snr, n) for n in range(NOISY_TRIALS))) for snr in (10, 20)
    ]
    names = "uniform", "adaptive", "spectral", "uniform, refitted", "spectral, refitted", "recover", "Cramér-Rao bound"
    for number, name in enumerate(names):
        yield name, *(pooled(lambda e: 10 * np.log10(e.mean()), own[number], form=".1f") for own in errors)
    for first, second in ((0, 1), (0, 2), (4, 5)):
        gains = (pooled(lambda *e: 10 * np.log10(ratio_of_means(*e)), own[first], own[second]) for own in errors)
        yield f"{names[first]} over {names[second]}", *gains
    yield (
        "worst draw: spectral, refitted; recover",
        *("{:.0%}; {:.0%}".format(*own[4:6].max(1) ** 0.5) for own in errors),
    )


def without_noise(_: Path | None) -> Iterator[Row]:
    """K50 at M = 30, as the area under the curve of success from a K at which every design succeeds."""
    tones, trials = range(7, 21), 10 * BLOCKS
    solves = wli.sweep(
        ["adaptive", "spectral"], kept=30, tones=list(tones), trials=trials, seed=FIRST_SEED, progress=False
    )
    for name, own in solves.groupby("method"):
        successes = own.assign(success=own.success.fillna(False)).groupby("trial").success.sum()
        yield name, pooled(lambda counts: tones[0] - 0.5 + counts.mean(), successes.astype(float), form=".1f")


PARTS = {
    windows: ("Over uniform weights", *DESIGNS, "recover"),
    whole_records: ("Record", "N", "Pencil", "Error over uniform", "Error over recover", "Time over recover", "Gap"),
    by_length: ("N", "Time", "Peak memory"),
    in_noise: ("dB", "SNR of 10 dB", "SNR of 20 dB"),
    without_noise: ("Weights", "K50"),
}


if __name__ == "__main__":
    records.print_parts(__doc__, PARTS)
