"""Time and memory of `wli.recover`, beside its peers in the same run.

Run as `python -m benchmarks.recover_speed [--data FOLDER]`. Times are CPU seconds on one thread.
"""

import argparse
import time
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np

import wli
from benchmarks import recover_records as records
from benchmarks.report import BLOCKS, pooled, ratio_of_means, table
from benchmarks.rivals import miaa, valse
from benchmarks.trials import Drawn, observe, standard_trial
from wli import sampling
from wli.base.threads import single_threaded
from wli.lines import greedy_pursuit
from wli.sampling import add_noise
from wli.signals import Mixture, random_mixture, relative_error, streams

SEEDS = range(25_000, 25_050)
Row = tuple[str, str]


def timed(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def peak_megabytes(work: Callable[[], object]) -> float:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def _against(ours: list[float], theirs: list[float]) -> str:
    return f"{pooled(ratio_of_means, ours, theirs)} times ({np.mean(ours):.3f} s; longest {max(ours):.2f} s)"


def long_trial(size: int, seed: int, snr_db: float | None = None) -> Drawn:
    """Twenty tones with a tenth of the samples kept."""
    mixture_seed, mask_seed, noise_seed = streams(seed)
    return observe(
        random_mixture(20, mixture_seed), sampling.uniform(size, round(size / 10), mask_seed), snr_db, noise_seed
    )


def short_records() -> Iterator[Row]:
    for count, snr_db in ((5, 20), (10, 5), (18, None)):
        trials = [standard_trial(30, count, seed, snr_db=snr_db) for seed in SEEDS]
        ours, theirs = ([timed(partial(method, t.samples)) for t in trials] for method in (wli.recover, valse))
        what = f"Standard trial, K = {count}, {'noiseless' if snr_db is None else f'{snr_db} dB'}, against VALSE"
        yield what, _against(ours, theirs)
    sizes = 20, 59, 100, 160, 250, 400, 1000, 10_000
    noises = [add_noise(np.zeros(size, kind), 1.0, SEEDS[0]) for size in sizes for kind in (float, complex)]
    holed = [sampling.hide(noise, sampling.uniform(noise.size, noise.size * 3 // 5, SEEDS[0])) for noise in noises]
    yield "White noise, N = 20 to 10,000", f"longest {max(timed(partial(wli.recover, x)) for x in holed):.2f} s"


def long_records() -> Iterator[Row]:
    for snr_db, seeds in ((None, SEEDS), (20, SEEDS[:10])):
        ours, greedy, errors = [], [], []
        for seed in seeds:
            trial, start = long_trial(65_536, seed, snr_db), time.process_time()
            signal = wli.recover(trial.samples).signal
            ours.append(time.process_time() - start)
            errors.append(relative_error(signal, trial.truth))
            greedy.append(timed(partial(greedy_pursuit, trial.samples, max_lines=20)))
        if snr_db is None:
            memory = peak_megabytes(partial(wli.recover, trial.samples))
            measured = f"worst error {max(errors):.0e} in {len(errors)} trials; {memory:.0f} MB"
            yield "N = 65,536, K = 20, 10% kept", measured
        what = f"The same {'noiseless' if snr_db is None else f'at {snr_db} dB'}, against greedy pursuit told K"
        yield what, _against(ours, greedy)


def scaling() -> Iterator[Row]:
    seconds, memory = [], []
    for size in (4096, 40_960):
        works = [partial(wli.recover, long_trial(size, seed).samples) for seed in SEEDS[:10]]
        seconds.append([timed(work) for work in works])
        memory.append(peak_megabytes(works[0]))
    yield "From N = 4,096 to 40,960", f"time {_against(seconds[1], seconds[0])}, memory {memory[1] / memory[0]:.1f}"
    millions = [partial(wli.recover, long_trial(1_000_000, seed, 20).samples) for seed in SEEDS[:BLOCKS]]
    measured = f"{pooled(np.mean, [*map(timed, millions)], form='.1f')} s; {peak_megabytes(millions[0]):.0f} MB"
    yield "N = 1,000,000, K = 20, 10% kept, 20 dB", measured


def against_hlsvd() -> Iterator[Row]:
    try:
        from hlsvdpropy import hlsvdpro
    except ImportError:
        yield "Against hlsvdpropy", "skipped: it is not installed"
        return
    decay = records.decay()
    ours = partial(wli.recover, decay, order=20)
    lines = ours().lines
    # Both residuals come from the table of 20 lines alone.
    residual = relative_error(
        Mixture(lines.frequency, lines.amplitude, lines.phase, lines.damping).sample(decay.size), decay
    )
    for name, sparse in (("default", False), ("sparse=True", True)):
        theirs = partial(hlsvdpro, decay, 20, sparse=sparse)
        frequency, growth, amplitude, phase = theirs()[2:6]
        their_residual = relative_error(Mixture(frequency, amplitude, phase, -growth).sample(decay.size), decay)
        seconds = np.transpose([(timed(ours), timed(theirs)) for _ in range(2 * BLOCKS)]).tolist()
        yield (
            f"Complete MR decay, order 20, against hlsvdpropy ({name})",
            f"{_against(*seconds)}; residual {residual:.4f} against {their_residual:.4f}",
        )


def measured_records(folder: Path) -> Iterator[Row]:
    tide = records.windows(folder)["Seattle"]
    for mask in records.MASKS[:2]:
        holed = [sampling.hide(tide, records.kept_by(mask, tide.size, seed)) for seed in SEEDS[: 2 * BLOCKS]]
        ours, theirs = ([timed(partial(method, samples)) for samples in holed] for method in (wli.recover, miaa))
        yield f"720 hours of Seattle tide, {mask} mask, against MIAA", _against(ours, theirs)
    yield "8,760 hours of sea level", f"{timed(partial(wli.recover, records.sea_level(folder))):.1f} s"


@single_threaded()
def main() -> None:
    folder = argparse.ArgumentParser(description=__doc__, parents=[records.DATA_OPTION]).parse_known_args()[0].data
    sections = [short_records(), long_records(), scaling()]
    sections.append(against_hlsvd())
    if records.available(folder):
        sections.append(measured_records(folder))
    table(("What", "Measured"), (row for section in sections for row in section))


if __name__ == "__main__":
    main()
