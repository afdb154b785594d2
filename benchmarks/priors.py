"""Band and decay weights against uniform ones, where to sample, and what foretells a recovery.

No constant was chosen on these draws.
"""

from typing import Any

import joblib
import numpy as np

import wli
from benchmarks.report import share, table
from wli.experiments.cells import Cell, Result
from wli.experiments.standard import Point
from wli.lessons.sampling import MASKS
from wli.scenario.scans.plans import PREDICTORS
from wli.scenario.scans.roc import roc_area
from wli.signals import SUCCESS_ERROR, relative_error
from wli.trials.method import Method
from wli.trials.trial import Sampling, Signal, Trial

SEED, TRIALS, SCENARIO_TRIALS = 32, 250, 300
HANKEL = wli.Lifting("hankel", 59)
BAND_CASES = ((Point(59, 20, 6), 0.02), (Point(59, 30, 12), 0.01), (Point(59, 24, 4, real=True), 0.02))
DAMPED = Point(59, 30, 7, damping=0.08)
PREDICTOR_CASES = (
    ("uniform", 7, "uniform"),
    ("uniform", 8, "mask"),
    ("thinning", 6, "uniform"),
    ("thinning", 8, "mask"),
)


def _recovers(trial: Any, weights: Any) -> bool:
    done = wli.complete(trial.samples, weights=weights)
    return done.converged and relative_error(done.signal, trial.truth) <= SUCCESS_ERROR


def _with_bands(cell: Point, reach: float, number: int) -> list[bool]:
    """Each right band has its tone anywhere within it."""
    trial, rng = cell.cell(SEED).experiment(number), np.random.default_rng([SEED, number])
    right, wrong = trial.mixture.frequency + rng.uniform(-reach, reach, cell.tones), rng.random(cell.tones)
    bands = (wli.Weights.from_bands(HANKEL, np.add.outer(centres, [-reach, reach])) for centres in (right, wrong))
    return [_recovers(trial, weights) for weights in ("uniform", *bands, "adaptive")]


def _with_decay(number: int) -> list[bool]:
    trial, steady = DAMPED.cell(SEED).experiment(number), DAMPED._replace(damping=0.0).cell(SEED).experiment(number)
    designs = ("uniform", wli.Weights.from_decay(HANKEL, DAMPED.damping), "decay")
    return [_recovers(steady, "uniform"), *(_recovers(trial, weights) for weights in designs)]


def _results(run: Any, signal: Signal, sampling: Sampling, design: str, measures: tuple[str, ...] = ()) -> list[Result]:
    draws = (Trial(signal, sampling, 1000 * SEED + seed) for seed in range(SCENARIO_TRIALS))
    return run(joblib.delayed(Cell(trial, measures=measures).result)(Method(design), 0) for trial in draws)


def _by_mask(run: Any, mask: str) -> str:
    results = _results(run, Signal(count=4, damping=0.1), Sampling(mask, 20), "uniform")
    return share([bool(result.success) for result in results])


def _predictors(run: Any, mask: str, count: int, design: str) -> tuple:
    results = _results(run, Signal(count=count), Sampling(mask), design, PREDICTORS)
    skills = (roc_area(results, predictor) for predictor in PREDICTORS)
    won = sum(bool(result.success) for result in results)
    return mask, count, design, won, *(f"{skill[0]:.2f} ± {1.96 * skill[1]:.2f}" if skill else "" for skill in skills)


def main() -> None:
    run = joblib.Parallel(n_jobs=-1)
    rows = [
        (
            f"M = {cell.kept}, K = {cell.tones}{', real' if cell.real else ''}, ± {reach}",
            *map(share, np.transpose(run(joblib.delayed(_with_bands)(cell, reach, n) for n in range(TRIALS)))),
        )
        for cell, reach in BAND_CASES
    ]
    table((f"Successes of {TRIALS}", "uniform", "right bands", "bands at random", "adaptive"), rows)
    decay = [*map(share, np.transpose(run(joblib.delayed(_with_decay)(n) for n in range(TRIALS))))]
    table(("Undamped, uniform", "Damped, uniform", "Rate known", "Rate estimated"), [decay])
    table([f"K = 4, damped, {mask} mask" for mask in MASKS], [[_by_mask(run, mask) for mask in MASKS]])
    header = ("Mask", "K", "Weights", f"Successes of {SCENARIO_TRIALS}", "Missing scores", "Certificate")
    table(header, [_predictors(run, *case) for case in PREDICTOR_CASES])


if __name__ == "__main__":
    main()
