"""The programme with outliers: Robust EMaC, adaptive weights, and spectral weights on measured records with spikes.

Run as `python -m benchmarks.outliers [--data FOLDER] [PART ...]`. Seeds below 1,000 are kept for tuning.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from joblib import Parallel, delayed

import wli
from benchmarks import recover_records as records
from benchmarks.harness import launch_chromium
from benchmarks.pictures import FOLDER
from benchmarks.report import BLOCKS, geometric_mean, pooled, ratio_of_means, share, timed
from benchmarks.spectral import long_sources
from benchmarks.trials import spoilt, standard_trial
from wli import sampling
from wli.signals import SUCCESS_ERROR, relative_error

SEEDS = range(410_000, 410_100)
CELLS = (7, 45, 5), (5, 45, 10), (5, 59, 15), (10, 45, 5), (10, 45, 0)
"""K, M and the number spoilt."""
Row = tuple[Any, ...]


def _each(function: Any, *arguments: Any, seeds: range = SEEDS) -> np.ndarray:
    return np.transpose(Parallel(-1)(delayed(function)(*arguments, seed) for seed in seeds))


def _is_recovered(cell: tuple[int, int, int], options: dict[str, Any] | None, seed: int) -> bool:
    trial = standard_trial(cell[1], cell[0], seed)
    samples = spoilt(trial.samples, cell[2], seed)[0]
    found = wli.recover(samples, outliers=True) if options is None else wli.complete(samples, **options)
    return relative_error(found.signal, trial.truth) < SUCCESS_ERROR


def exact(_: Path | None) -> Iterator[Row]:
    methods = [{"weights": "adaptive"}, *({"weights": own, "outliers": True} for own in ("uniform", "adaptive")), None]
    for cell in CELLS:
        yield *cell, *(share(_each(_is_recovered, cell, options)) for options in methods)


def price(_: Path | None) -> Iterator[Row]:
    for factor in (0.6, 0.8, 1.0, 1.3, 1.7):
        methods = ({"weights": own, "outliers": factor} for own in ("uniform", "adaptive"))
        yield factor, *(share(_each(_is_recovered, CELLS[0], options, seeds=SEEDS[:40])) for options in methods)


def _in_noise(seed: int) -> list[float]:
    trial = standard_trial(45, 5, seed, snr_db=20)
    samples, wrong = spoilt(trial.samples, 5, seed)
    hidden = sampling.hide(samples, ~np.isin(np.arange(59), wrong))
    runs = (wli.complete(x, weights="adaptive", noise=trial.noise, outliers=x is samples) for x in (samples, hidden))
    return [relative_error(done.refitted, trial.truth) ** 2 for done in runs]


def noise(_: Path | None) -> Iterator[Row]:
    """The other run is an oracle, since it is told which samples to hide."""
    ours, oracle = _each(_in_noise, seeds=range(SEEDS.start, SEEDS.start + 300))
    behind = pooled(lambda *squares: 10 * np.log10(ratio_of_means(*squares)), ours, oracle)
    yield behind, f"{10 * np.log10(np.max(ours / oracle)):.1f}"


def speed(_: Path | None) -> Iterator[Row]:
    """Over adaptive weights without outliers, on the same draws before they were spoilt.

    With all 59 samples kept, those have nothing to solve, so that row only shows the time of a call.
    """
    for tones, kept, count in CELLS:
        seconds = []
        for seed in SEEDS[:30]:
            samples = standard_trial(kept, tones, seed).samples
            robust = timed(wli.complete, spoilt(samples, count, seed)[0], weights="adaptive", outliers=True)[0]
            seconds.append([robust, timed(wli.complete, samples, weights="adaptive")[0]])
        yield tones, kept, count, pooled(ratio_of_means, *np.transpose(seconds), form=".1f")


def _with_spikes(truth: np.ndarray, seed: int) -> list[float]:
    cell = records.Cell("", "", truth, sampling.uniform(truth.size, truth.size // 2, seed))
    samples = spoilt(cell.samples, round(0.02 * np.sum(~np.isnan(cell.samples))), seed)[0]
    runs = (cell.samples, False), (samples, True), (samples, False)
    clean, *others = (cell.error(wli.complete(x, weights="spectral", outliers=own).signal) for x, own in runs)
    return [error / clean for error in others]


def measured(folder: Path | None) -> Iterator[Row]:
    """Half of each record is hidden, and 2% of the rest is spoilt."""
    ratios = {name: _each(_with_spikes, own, seeds=SEEDS[-BLOCKS:]) for name, own in long_sources(folder).items()}
    for name, (robust, plain) in (ratios | {"All": np.stack([*ratios.values()], axis=-1)}).items():
        yield name, pooled(geometric_mean, robust), f"{robust.max():.2f}", pooled(geometric_mean, plain, form=".1f")


def diagram(_: Path | None) -> Iterator[Row]:
    """It renews the picture in docs/results.md."""
    weights = {"Robust EMaC": "uniform", "Adaptive weights": "adaptive"}
    methods = {label: {"weights": name, "outliers": True} for label, name in weights.items()}
    axes: dict[str, Any] = {"kept": 45, "tones": range(2, 15, 2), "spoilt": range(0, 19, 3)}
    table = wli.sweep(methods, **axes, trials=10, seed=SEEDS.start, progress=False)
    with launch_chromium() as browser:
        page = browser.new_page(viewport={"width": 900, "height": 420})
        page.set_content(wli.plot(table, x="spoilt", y="tones").update_layout(height=400).to_html())
        page.locator(".main-svg").first.wait_for()
        page.screenshot(path=FOLDER / "outliers.png")
    for label, own in table.groupby("method").success:
        yield label, share(own.dropna().to_numpy(bool)), own.isna().sum()


PARTS = {
    exact: ("K", "M", "Spoilt", "Adaptive, no outliers", "Robust EMaC", "Adaptive weights", "`recover`"),
    price: ("Price", "Robust EMaC", "Adaptive weights"),
    noise: ("dB behind hiding the spoilt samples", "Worst draw"),
    speed: ("K", "M", "Spoilt", "Time over adaptive weights alone"),
    measured: ("Error over that without spikes", "With outliers", "Worst draw", "Without"),
    diagram: ("Over the diagram", "Recovered", "Failed solves"),
}

if __name__ == "__main__":
    records.print_parts(__doc__, PARTS)
