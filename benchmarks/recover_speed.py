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
from benchmarks.recover_table import Row, print_table
from wli import sampling
from wli.lines import greedy_pursuit
from wli.signals import Mixture, Trial, observe, random_mixture, relative_error, streams
from wli.threads import single_threaded

SEEDS = range(1000, 1050)


def timed(work: Callable[[], object], repeats: int = 1) -> float:
    seconds = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        seconds.append(time.process_time() - start)
    return float(np.median(seconds))


def peak_megabytes(work: Callable[[], object]) -> float:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def long_trial(size: int, seed: int, snr_db: float | None = None) -> Trial:
    """Twenty tones with a tenth of the samples kept."""
    mixture_seed, mask_seed, noise_seed = streams(seed)
    return observe(
        random_mixture(20, mixture_seed), sampling.uniform(size, round(size / 10), mask_seed), snr_db, noise_seed
    )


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
            yield Row(
                "N = 65,536, K = 20, 10% kept",
                "error under 1e-6, under 1 GB",
                measured,
                max(errors) < 1e-6 and memory < 1000,
            )
        ratio = sum(ours) / sum(greedy)
        what = f"The same {'noiseless' if snr_db is None else f'at {snr_db} dB'}, against greedy pursuit told K"
        yield Row(what, "2 times at most", f"{ratio:.2f} times ({np.mean(ours):.2f} s)", ratio <= 2)


def scaling() -> Iterator[Row]:
    seconds, memory = [], []
    for size in (4096, 40_960):
        works = [partial(wli.recover, long_trial(size, seed).samples) for seed in SEEDS[:10]]
        seconds.append(sum(timed(work) for work in works))
        memory.append(peak_megabytes(works[0]))
    slower, larger = seconds[1] / seconds[0], memory[1] / memory[0]
    measured = f"time {slower:.1f} times, memory {larger:.1f}"
    yield Row("From N = 4,096 to 40,960", "time 15 times at most, memory 12", measured, slower <= 15 and larger <= 12)
    million = partial(wli.recover, long_trial(1_000_000, SEEDS[0], 20).samples)
    yield Row(
        "N = 1,000,000, K = 20, 10% kept, 20 dB", "", f"{timed(million):.1f} s; {peak_megabytes(million):.0f} MB", None
    )


def against_hlsvd(folder: Path) -> Iterator[Row]:
    try:
        from hlsvdpropy import hlsvdpro
    except ImportError:
        yield Row("Against hlsvdpropy", "", "skipped: it is not installed", None)
        return
    decay = records.decay(folder)
    ours = partial(wli.recover, decay, order=20)
    lines = ours().lines
    # Both residuals come from the table of 20 lines alone.
    residual = relative_error(
        Mixture.of(lines.frequency, lines.amplitude, lines.phase, lines.damping).sample(decay.size), decay
    )
    for name, sparse in (("default", False), ("sparse=True", True)):
        theirs = partial(hlsvdpro, decay, 20, sparse=sparse)
        frequency, growth, amplitude, phase = theirs()[2:6]
        their_residual = relative_error(Mixture.of(frequency, amplitude, phase, -growth).sample(decay.size), decay)
        seconds, their_seconds = timed(ours, 9), timed(theirs, 9)
        yield Row(
            f"Complete MR decay, order 20, against hlsvdpropy ({name})",
            "as fast, residual no larger",
            f"{seconds:.3f} s against {their_seconds:.3f} s; residual {residual:.4f} against {their_residual:.4f}",
            seconds <= their_seconds and residual <= their_residual,
        )


def measured_records(folder: Path) -> Iterator[Row]:
    for cell in list(records.cells(folder))[:2]:
        seconds = timed(partial(wli.recover, cell.samples), 3)
        yield Row(f"720 hours of Seattle tide, {cell.mask} mask", "2 s", f"{seconds:.2f} s", seconds <= 2)
    yield Row("8,760 hours of sea level", "", f"{timed(partial(wli.recover, records.sea_level(folder))):.1f} s", None)


@single_threaded()
def main() -> None:
    folder = argparse.ArgumentParser(description=__doc__, parents=[records.DATA_OPTION]).parse_known_args()[0].data
    sections = [long_records(), scaling()]
    if records.available(folder):
        sections += [against_hlsvd(folder), measured_records(folder)]
    print_table(row for section in sections for row in section)


if __name__ == "__main__":
    main()
