"""`complete` against CVXPY + SCS at CVXPY's default settings; warm starts; and adaptive completion."""

import argparse
import itertools
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

import wli
from benchmarks.report import BLOCKS, pooled, ratio_of_means, table, timed
from benchmarks.trials import Drawn, standard_trial
from wli.base.threads import single_threaded
from wli.constraint import scaled_constraint
from wli.signals import relative_error
from wli.solvers import reference
from wli.solvers.problem import Problem
from wli.weights.matrices import with_unit_peak

FIRST_SEED = 2_200_000
COUNTS = (4, 8, 12)
LIFTINGS = ("hankel", "double-hankel")
Row = tuple[Any, ...]


def _trials(seeds: int, snr_db: float | None = None) -> list[Drawn]:
    return [standard_trial(30, count, FIRST_SEED + seed, snr_db=snr_db) for seed in range(seeds) for count in COUNTS]


def _full_weights(lifting: wli.Lifting, seed: int) -> wli.Weights:
    rng = np.random.default_rng(seed)
    draws = (rng.normal(size=(n, n)) + 1j * rng.normal(size=(n, n)) for n in lifting.shape)
    return wli.Weights(*(np.eye(len(draw)) + 0.3 * draw / np.sqrt(2 * len(draw)) for draw in draws))


class Pair(NamedTuple):
    ours: float
    theirs: float
    """Seconds."""
    excess: float
    """SCS's objective over ours, less 1."""
    is_recovered: bool


def _pairs(trials: list[Drawn], *, full: bool = False) -> Iterator[Pair]:
    for (number, trial), structure in itertools.product(enumerate(trials), LIFTINGS):
        lifting = wli.Lifting(structure, trial.samples.size)
        weights = _full_weights(lifting, number) if full else "uniform"
        ours, done = timed(wli.complete, trial.samples, lifting=lifting, weights=weights, noise=trial.noise)
        constraint, scale = scaled_constraint(trial.samples, trial.noise)
        problem = Problem(lifting, with_unit_peak(done.weights), constraint)
        theirs, found = timed(reference.solve, problem, None, None)
        if not (done.converged and found.converged):
            raise RuntimeError("A solve did not converge.")
        excess = problem.objective(found.signal) / problem.objective(done.signal / scale) - 1
        yield Pair(ours, theirs, excess, relative_error(done.signal, trial.truth) <= 1e-3)


def _summary(name: str, pairs: list[Pair]) -> Row:
    ours, theirs, excess, _ = np.array(pairs).T
    ratios = theirs / ours
    spread = pooled(np.median, ratios, form=".0f"), f"{ratios.min():.0f} to {ratios.max():.0f}"
    times = f"{1000 * np.median(ours):.0f} ms", f"{np.median(theirs):.2f} s"
    return name, len(pairs), *times, *spread, f"{np.abs(excess).max():.0e}"


def against_scs(seeds: int) -> Iterator[Row]:
    noiseless = list(_pairs(_trials(seeds)))
    for name, wanted in (("recoverable", True), ("not recoverable", False)):
        if len(own := [pair for pair in noiseless if pair.is_recovered == wanted]) >= BLOCKS:
            yield _summary(f"Noiseless, {name}", own)
    yield _summary("Noiseless, all", noiseless)
    yield _summary("30 dB", list(_pairs(_trials(BLOCKS, 30))))
    yield _summary("Full weight matrices", list(_pairs(_trials(BLOCKS), full=True)))


def warm_start(trials: list[Drawn]) -> Row:
    cold, warm = [], []
    for trial, lifting in itertools.product(trials, LIFTINGS):
        options: dict[str, Any] = {"lifting": lifting, "weights": "mask"}
        start = wli.complete(trial.samples, **options)
        cold.append(timed(wli.complete, trial.samples, strength=1.05, **options)[0])
        warm.append(timed(wli.complete, trial.samples, strength=1.05, start=start, **options)[0])
    return "Strength 1 to 1.05, cold over warm", pooled(ratio_of_means, cold, warm, form=".1f")


def adaptive_in_svds(trials: list[Drawn]) -> Row:
    solves, svds = [], []
    for trial in trials:
        matrix = wli.Lifting("hankel", 59).lift(np.nan_to_num(trial.samples))
        solves.append(timed(wli.complete, trial.samples, weights="adaptive")[0])
        svds.append(np.mean([timed(np.linalg.svd, matrix)[0] for _ in range(50)]))
    measured = f"{pooled(ratio_of_means, solves, svds, form='.0f')} ({1000 * np.mean(solves):.0f} ms)"
    return "Adaptive completion, in SVDs of the lifted matrix", measured


@single_threaded()
def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=2 * BLOCKS, help="draws of each K in the noiseless case")
    parser.add_argument("--no-scs", action="store_true", help="leave out the slow reference")
    arguments = parser.parse_args()
    for solver in ("auto", "cvxpy"):
        wli.complete([1, None, 1, 1], solver=solver)  # Imports are no part of a solve.
    if not arguments.no_scs:
        header = "Case", "Solves", "Ours", "CVXPY + SCS", "Median ratio", "Range", "Objectives within"
        table(header, against_scs(arguments.seeds))
    table(("Time", "Ratio"), [warm_start(_trials(10)), adaptive_in_svds(_trials(10))])


if __name__ == "__main__":
    main()
