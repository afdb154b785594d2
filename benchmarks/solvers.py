"""`complete` against CVXPY + SCS (eps 1e-7, at most 3,000 steps), warm starts, and adaptive completion."""

import argparse
import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np

import wli
from benchmarks.report import targets, timed
from wli.signals import Trial, standard_trial
from wli.threads import single_threaded

FIRST_SEED = 2_000_000
COUNTS = (4, 8, 12)
LIFTINGS = ("hankel", "double-hankel")
Row = tuple[str, str, str, bool]


def _trials(seeds: int, snr_db: float | None = None) -> list[Trial]:
    return [standard_trial(30, count, FIRST_SEED + seed, snr_db=snr_db) for seed in range(seeds) for count in COUNTS]


def _full_weights(lifting: wli.Lifting, seed: int) -> wli.Weights:
    rng = np.random.default_rng(seed)
    draws = (rng.normal(size=(n, n)) + 1j * rng.normal(size=(n, n)) for n in lifting.shape)
    return wli.Weights(*(np.eye(len(draw)) + 0.3 * draw / np.sqrt(2 * len(draw)) for draw in draws))


def against_scs(name: str, target: int, trials: list[Trial], *, full: bool = False) -> Row:
    ours = theirs = 0.0
    finished, unfinished = [], []
    for (number, trial), structure in itertools.product(enumerate(trials), LIFTINGS):
        lifting = wli.Lifting(structure, trial.samples.size)
        weights = _full_weights(lifting, number) if full else "uniform"
        options: dict[str, Any] = {"lifting": lifting, "weights": weights, "noise": trial.noise}
        seconds, done = timed(wli.complete, trial.samples, **options)
        reference_seconds, reference = timed(
            wli.complete, trial.samples, solver="cvxpy", max_iterations=3000, **options
        )
        ours, theirs = ours + seconds, theirs + reference_seconds
        (finished if reference.converged else unfinished).append(done.objective / reference.objective - 1)
        if not done.converged:
            raise RuntimeError("The default solver did not converge.")
    count, apart = 2 * len(trials), max(map(abs, finished + unfinished))
    measured = (
        f"{theirs / ours:.0f}× ({1000 * ours / count:.0f} ms against {theirs / count:.1f} s a solve); objectives "
        "within "
        f"{apart:.0e}, ours at most {max(finished + unfinished):.0e} higher; SCS hit its cap in {len(unfinished)} "
        f"of {count}"
    )
    return name, f"{target}×, equal to 1e-5", measured, theirs / ours >= target and apart <= 1e-5


def warm_start(trials: list[Trial]) -> Row:
    cold = warm = 0.0
    for trial, lifting in itertools.product(trials, LIFTINGS):
        options: dict[str, Any] = {"lifting": lifting, "weights": "mask"}
        start = wli.complete(trial.samples, **options)
        cold += timed(wli.complete, trial.samples, strength=1.05, **options)[0]
        warm += timed(wli.complete, trial.samples, strength=1.05, start=start, **options)[0]
    return "Strength 1 to 1.05, warm against cold", "2×", f"{cold / warm:.1f}×", cold / warm >= 2


def adaptive_in_svds(trials: list[Trial]) -> Row:
    solves = svds = 0.0
    for trial in trials:
        matrix = wli.Lifting("hankel", 59).lift(np.nan_to_num(trial.samples))
        solves += timed(wli.complete, trial.samples, weights="adaptive")[0]
        svds += sum(timed(np.linalg.svd, matrix)[0] for _ in range(50)) / 50
    measured = f"{solves / svds:.0f} ({1000 * solves / len(trials):.0f} ms)"
    return "Adaptive completion, in SVDs of the lifted matrix", "150 at most", measured, solves / svds <= 150


def rows(seeds: int, with_scs: bool) -> Iterator[Row]:
    for solver in ("auto", "cvxpy")[: 1 + with_scs]:
        wli.complete([1, None, 1, 1], solver=solver)  # Imports are no part of a solve.
    if with_scs:
        yield against_scs("Noiseless, against SCS", 60, _trials(seeds))
        yield against_scs("Noisy (30 dB), against SCS", 30, _trials(max(1, seeds // 3), 30))
        yield against_scs("Full weight matrices, against SCS", 30, _trials(max(1, seeds // 3)), full=True)
    yield warm_start(_trials(10))
    yield adaptive_in_svds(_trials(10))


@single_threaded()
def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=4, help="draws of each K in the noiseless case")
    parser.add_argument("--no-scs", action="store_true", help="leave out the slow reference")
    arguments = parser.parse_args()
    targets(rows(arguments.seeds, not arguments.no_scs))


if __name__ == "__main__":
    main()
