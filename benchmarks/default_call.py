"""`wli.complete(samples)` on measured and exact records, and spectral weights on echoes, planes and channels.

Run as `python -m benchmarks.default_call [--data FOLDER] [PART ...]`. The choice was tuned on seeds below 100, and on
short windows from the first half of each record.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import soundfile
from joblib import Parallel, delayed
from scipy.io import loadmat

import wli
from benchmarks import recover_records as records
from benchmarks.harness import CHECKOUT, release
from benchmarks.long_records import RECOVERABLE, in_a_process
from benchmarks.report import BLOCKS, geometric_mean, pooled, ratio_of_means, timed
from benchmarks.spectral import MASKS, short_sources
from benchmarks.trials import standard_trial
from wli import sampling
from wli.base.arrays import Array, Mask
from wli.io.examples import DATA
from wli.signals import SUCCESS_ERROR, relative_error
from wli.trials import masks

FIRST_SEED, RELEASE = 380_000, "f5a9336"
SPECTRAL = {"weights": "spectral"}
Row = tuple[Any, ...]


def _seeds(count: int) -> range:
    return range(FIRST_SEED, FIRST_SEED + count)


def _error(signal: Array, truth: Array, kept: Mask) -> float:
    return float(np.linalg.norm((signal - truth)[~kept & ~np.isnan(truth)]))


def _filled(samples: Array, **options: Any) -> Array:
    done = wli.complete(samples, **options)
    if not done.converged:
        raise RuntimeError("A solve did not converge.")
    return done.signal


def _of_the_release(cases: list[Array], **options: Any) -> list[Array]:
    with release(RELEASE) as folder:
        return in_a_process(folder, [(samples, options) for samples in cases])[1]


def _errors(cells: list[records.Cell], fills: list[Array]) -> Array:
    return np.array([_error(fill, cell.truth, cell.kept) for cell, fill in zip(cells, fills, strict=True)])


def _spread(ratios: Array) -> tuple[str, str]:
    """The first axis runs over the seeds."""
    return pooled(geometric_mean, ratios), f"{ratios.max():.2f}"


def _window(name: str, source: Array, mask: str, seed: int) -> records.Cell:
    size = min((100, 130, 100, 170)[seed % 4], source.size)
    truth = source[np.random.default_rng(seed).integers(source.size - size + 1) :][:size]
    family, share = MASKS[mask]
    return records.Cell(name, mask, truth, masks.MASKS[family].draw(size, seed, kept=round(share * size)))


def windows(folder: Path | None) -> Iterator[Row]:
    """Windows of 100 to 170 samples, with half or 70% hidden, or one gap of 20%."""
    sources, seeds = short_sources(folder), _seeds(2 * BLOCKS)
    cells = [_window(*own, mask, seed) for seed in seeds for own in sources.items() for mask in MASKS]
    ours, spectral = (
        _errors(cells, Parallel(-1)(delayed(_filled)(cell.samples, **options) for cell in cells))
        for options in ({}, SPECTRAL)
    )
    released = _errors(cells, _of_the_release([cell.samples for cell in cells], **SPECTRAL))
    ratios = np.reshape([ours / spectral, ours / released], (2, len(seeds), len(sources), len(MASKS)))
    for number, name in enumerate(sources):
        yield name, *_spread(ratios[0, :, number]), *_spread(ratios[1, :, number])
    yield "All", *_spread(ratios[0]), *_spread(ratios[1])


def _lines(folder: Path | None) -> dict[str, Array]:
    whole = {"Pole": records.pole(), "CO₂": records.co2(), "MR decay": records.decay()}
    whole["Guitar, 4,096 samples"] = wli.example("guitar-long").samples
    if folder is not None:
        whole |= {"Seattle tide": records.seattle(folder), "Demand": records.demand(folder)}
        whole |= {"Sea level": records.sea_level(folder), "Temperature": records.temperature(folder)}
        whole["Grid current"] = records.currents(folder)[0]
    return whole


def whole_records(folder: Path | None) -> Iterator[Row]:
    """By turns, half is hidden at random, a fifth in bursts, or ten gaps of a hundredth each."""
    whole, seeds = _lines(folder), _seeds(BLOCKS + 1)
    figures = np.empty((3, len(seeds), len(whole)))
    for number, (name, truth) in enumerate(whole.items()):
        cells = [records.Cell(name, "", truth, _whole_mask(truth.size, seed)) for seed in seeds]
        seconds, fills = zip(*(timed(_filled, cell.samples) for cell in cells), strict=True)
        spectral = [_filled(cell.samples, **SPECTRAL) for cell in cells]
        released = _of_the_release([cell.samples for cell in cells], **SPECTRAL)
        figures[:2, :, number] = [_errors(cells, list(fills)) / _errors(cells, other) for other in (spectral, released)]
        figures[2, :, number] = np.divide(seconds, [timed(wli.recover, cell.samples)[0] for cell in cells])
        yield name, *(text for own in figures for text in _spread(own[:, number]))
    yield "All", *(text for own in figures for text in _spread(own))


def _whole_mask(size: int, seed: int) -> Mask:
    starts = (np.arange(10) + np.random.default_rng(seed).uniform(0.1, 0.8, 10)) * size / 10
    gaps = sampling.gaps(size, [(int(start), size // 100) for start in starts])
    return (sampling.uniform(size, size // 2, seed), records.kept_by("bursts", size, seed), gaps)[seed % 3]


def _is_recovered(tones: int, seed: int, weights: str) -> bool:
    trial = standard_trial(30, tones, seed)
    return relative_error(wli.complete(trial.samples, weights=weights).signal, trial.truth) <= SUCCESS_ERROR


def exact_records(_: Path | None) -> Iterator[Row]:
    """K50 is the area under the curve of success, from a K at which both succeed."""
    tones, seeds = range(3, 19), _seeds(8 * BLOCKS)
    for weights in ("uniform", "auto"):
        jobs = (delayed(_is_recovered)(count, seed, weights) for seed in seeds for count in tones)
        counts = np.reshape(Parallel(-1)(jobs), (len(seeds), -1)).sum(axis=1)
        yield f"K50 at M = 30, {weights}", pooled(lambda own: tones[0] - 0.5 + own.mean(), counts, form=".1f")
    with release(RELEASE) as folder:
        for size, count, kept, _ in RECOVERABLE:
            cases = [[(standard_trial(kept, count, seed, size=size).samples, {})] for seed in _seeds(BLOCKS)]
            seconds = np.array([[in_a_process(own, case)[0] for own in (CHECKOUT, folder)] for case in cases])
            yield f"Time over the release's, N = {size:,}", pooled(ratio_of_means, *seconds.T)


def _head(rng: np.random.Generator, size: int) -> Array:
    """The k-space of an ellipse with discs in it, under a slow phase."""
    down, across = np.meshgrid(*2 * [np.arange(size) / size - 0.5], indexing="ij")
    image = 1.0 * (np.hypot(down / 0.45, across / 0.36) < 1)
    for centre in rng.uniform(-0.25, 0.25, (25, 2)):
        image += rng.uniform(-0.5, 0.8) * (np.hypot(down - centre[0], across - centre[1]) < rng.uniform(0.03, 0.12))
    return np.fft.fftshift(np.fft.fft2(np.fft.ifftshift(image * np.exp(1j * (2 * down + 1.4 * across)))))


def _changing(kind: str, seed: int) -> records.Cell:
    """256 samples with noise at 0.1% of the peak, half of them hidden. An echo keeps its 17 central samples."""
    rng, n = np.random.default_rng(seed), np.arange(256) - 128
    tones = wli.Mixture.random(3, seed, real=True).sample(256)
    widths, turns = rng.uniform([0.2, 0.04], [0.5, 0.12]), rng.uniform(-1.5, 1.5, 2)
    truth = {
        "Echo of two triangles": [1, 0.05] @ (np.sinc(np.outer(widths, n)) ** 2 * np.exp(1j * np.outer(turns, n))),
        "Row of k-space": _head(rng, 256)[128 + rng.integers(-3, 4)],
        "Burst": tones * np.exp(-(((n - rng.uniform(-60, 60)) / rng.uniform(8, 25)) ** 2)),
        "Pluck": tones * (n >= (onset := rng.integers(-80, 20))) * np.exp(-abs(n - onset) / rng.uniform(10, 30)),
    }[kind]
    kept = (rng.random(256) < 0.5) | ((abs(n) <= 8) & np.iscomplexobj(truth))
    return records.Cell(kind, "", sampling.add_noise(truth, 0.001 * abs(truth).max(), rng), kept)


def echoes(_: Path | None) -> Iterator[Row]:
    """The error in the holes over that of zeros."""
    for kind in ("Echo of two triangles", "Row of k-space", "Burst", "Pluck"):
        cells = [_changing(kind, seed) for seed in _seeds(6 * BLOCKS)]
        fills = [Parallel(-1)(delayed(_filled)(cell.samples, **own) for cell in cells) for own in ({}, SPECTRAL)]
        fills.append(_of_the_release([cell.samples for cell in cells], **SPECTRAL))
        zeros = _errors(cells, [0 * cell.truth for cell in cells])
        yield kind, *(text for own in fills for text in _spread(_errors(cells, own) / zeros))


def _planes(folder: Path) -> dict[str, Array]:
    return {name: np.load(folder / f"{name}.npy") for name in ("radar_frame", "nmr_plane", "seismic_gather")}


def planes(folder: Path | None) -> Iterator[Row]:
    """Patches of 64 × 64. Uniform weights get the same window. The NMR plane lives only near its corner."""
    everything = []
    for name, plane in _planes(folder).items() if folder else ():
        for mask in ("70% hidden", "half of the rows hidden"):
            figures = []
            for rng in map(np.random.default_rng, _seeds(BLOCKS)):
                room = np.minimum(np.subtract(plane.shape, 63).clip(1), 4 if name == "nmr_plane" else 1000)
                top, left = rng.integers(room)
                truth = plane[top : top + 64, left : left + 64]
                rows = np.broadcast_to(sampling.uniform(len(truth), len(truth) // 2, rng)[:, None], truth.shape)
                samples = sampling.hide(truth, kept := rng.random(truth.shape) < 0.3 if "70" in mask else rows)
                ours, done = timed(wli.complete, samples, **SPECTRAL)
                theirs, found = timed(wli.recover, samples, layout="plane")
                uniform = _filled(samples, lifting=done.lifting, weights="uniform")
                errors = [_error(own, truth, kept) for own in (done.signal, uniform, found.signal, _filled(samples))]
                figures.append([errors[0] / errors[1], errors[0] / errors[2], ours / theirs, errors[3] / errors[0]])
            everything.append(figures)
            yield f"{name}, {mask}", *(pooled(geometric_mean, own) for own in np.transpose(figures))
    if everything:
        yield "All", *(pooled(geometric_mean, own) for own in np.transpose(everything))


def growth(_: Path | None) -> Iterator[Row]:
    """Spectral weights on twenty tones at 20 dB, with 70% hidden. Each solve has a process to itself."""
    measured = np.empty((2, 2, BLOCKS))
    for side, figures in zip((64, 256), measured, strict=True):
        for number, seed in enumerate(_seeds(BLOCKS)):
            truth = wli.Mixture.random(20, seed, dimensions=2).sample((side, side))
            kept = sampling.uniform(truth.shape, round(0.3 * truth.size), seed)
            samples = sampling.hide(sampling.add_noise(truth, 0.1 * truth.std(), seed), kept)
            figures[:, number] = in_a_process(CHECKOUT, [(samples, SPECTRAL)])[::2]
        yield f"{side} × {side}", pooled(np.mean, figures[0], form=".1f") + " s", f"{figures[1].max():.0f} MB"
    yield "Ratio", *(pooled(ratio_of_means, *own[::-1], form=".1f") for own in measured.swapaxes(0, 1))


def currents(folder: Path | None) -> Iterator[Row]:
    """500 steps of eight currents, with a block of 50 hidden in each. Errors count in each channel's spread."""
    errors = []
    for rng in map(np.random.default_rng, _seeds(4 * BLOCKS) if folder else ()):
        assert folder
        truth = records.currents(folder)[:, rng.integers(1300) :][:, :500]
        kept = np.array([sampling.gaps(500, [(start, 50)]) for start in rng.integers(25, 425, len(truth))])
        samples, spread = sampling.hide(truth, kept), np.nanstd(truth, axis=1, keepdims=True)
        fills = [_filled(samples, layout="channels", **own) for own in (SPECTRAL, {})]
        fills += [
            wli.recover(samples, layout="channels").signal,
            np.array([_filled(row, **SPECTRAL) for row in samples]),
        ]
        errors.append([_error(fill / spread, truth / spread, kept) for fill in fills])
    for name, own in zip(("spectral", "auto", "recover"), np.transpose(errors), strict=False):
        yield name, *_spread(own / np.transpose(errors)[-1])


def every_record(folder: Path | None) -> Iterator[Row]:
    """Whole, with 30% hidden at random. The error is over that of the mean."""
    whole = _lines(folder) | {"Guitar, whole": soundfile.read(DATA / "guit_harmonics.flac")[0]}
    if folder is not None:
        whole |= _planes(folder) | {
            "Bluetooth": np.load(folder / "bluetooth.npy"),
            "Currents": records.currents(folder),
        }
        whole["Radar snapshot"] = loadmat(folder / "radar_snapshot.mat")["bv_final"]
    for name, truth in whole.items():
        kept = np.random.default_rng(FIRST_SEED).random(truth.shape) < 0.7
        seconds, done = timed(wli.complete, sampling.hide(truth, kept))
        error = _error(done.signal, truth, kept) / _error(np.nanmean(truth), truth, kept)
        yield name, done.design, done.converged, f"{error:.3f}", f"{done.validation_error:.3f}", f"{seconds:.1f} s"


_RATIOS = "Error over spectral", "Worst", "Over the release's spectral", "Worst"
PARTS = {
    windows: ("Record", *_RATIOS),
    whole_records: ("Record", *_RATIOS, "Time over recover", "Worst"),
    exact_records: ("Figure", "Value"),
    echoes: ("Over zeros", "auto", "Worst", "spectral", "Worst", "The release's spectral", "Worst"),
    planes: ("Spectral weights", "Over uniform", "Over recover", "Time over recover", "auto over spectral"),
    growth: ("Plane", "Time", "Peak memory"),
    currents: ("Channels together", "Error over spectral weights on each alone", "Worst"),
    every_record: ("Record", "Design", "Converged", "Error", "Validation error", "Time"),
}


if __name__ == "__main__":
    records.print_parts(__doc__, PARTS)
