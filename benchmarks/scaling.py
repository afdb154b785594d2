"""The fewest samples that recover a standard trial, against N. It writes the results that Guarantees draws."""

import argparse
import csv
import itertools
import math

import joblib

from benchmarks.report import table
from benchmarks.trials import standard_trial
from wli.base.threads import single_threaded
from wli.constraint import scaled_constraint
from wli.designs.choice import design_of
from wli.designs.task import Task
from wli.experiments import scaling
from wli.lifting import Lifting
from wli.signals import SUCCESS_ERROR, relative_error
from wli.solvers import dispatch, matrix_free
from wli.solvers.problem import CONVERGED_GAP, Problem
from wli.weights.matrices import with_unit_peak

FIRST_SEED, PRECISION, MOST_STEPS = 3_000_000, 1.08, 120


def is_recovered(design: str, size: int, tones: int, kept: int, seed: int, solver: str = "auto") -> bool:
    """Only a proved solve counts. No dense solver takes over past Newton's sizes, since it would take minutes."""
    trial, lifting = standard_trial(kept, tones, seed, size=size), Lifting("hankel", size)
    (constraint, scale), chosen = scaled_constraint(trial.samples, 0.0), design_of(design, Task(trial.samples, lifting))
    problem = Problem(lifting, with_unit_peak(chosen.weights), constraint)
    if solver == "auto" and size <= 256:
        found = dispatch.solve(problem, solver, start=chosen.start)
    else:
        found = matrix_free.solve(problem, MOST_STEPS, chosen.start, CONVERGED_GAP, size, dispatch.MOST_PRODUCT_WORK)
    return found.converged and relative_error(scale * found.signal, trial.truth) <= SUCCESS_ERROR


def fewest(design: str, size: int, tones: int, seed: int, solver: str = "auto") -> int:
    """By bisection. Under one seed a larger mask holds the smaller, so one count divides failure from success."""
    low, high, has_succeeded = tones, min(size, 8 + 20 * tones), False
    while high > max(low + 1, PRECISION * low):
        middle = min(max(round(math.sqrt(low * high)), low + 1), high - 1)
        succeeds = is_recovered(design, size, tones, middle, seed, solver)
        low, high, has_succeeded = (low, middle, True) if succeeds else (middle, high, has_succeeded)
    while not has_succeeded and not is_recovered(design, size, tones, high, seed, solver):
        high = min(size, math.ceil(PRECISION * high))
    return high


@single_threaded()
def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--draws", type=int, default=0, help="run this many again; 0 prints the bundled results")
    parser.add_argument("--jobs", type=int, default=-1)
    arguments = parser.parse_args()
    if arguments.draws:
        seeds = range(FIRST_SEED, FIRST_SEED + arguments.draws)
        cases = [
            (*case, seed) for seed in seeds for case in itertools.product(scaling.DESIGNS, scaling.SIZES, scaling.TONES)
        ]
        found = joblib.Parallel(arguments.jobs, return_as="generator")(joblib.delayed(fewest)(*case) for case in cases)
        # A run that is cut short must not destroy the bundled results.
        partial = scaling.BUNDLED.with_suffix(".partial")
        with partial.open("w", newline="", buffering=1) as file:
            writer = csv.writer(file, lineterminator="\n")
            writer.writerow(scaling.COLUMNS)
            writer.writerows((*case, kept) for case, kept in zip(cases, found, strict=True))
        partial.replace(scaling.BUNDLED)
    rows = (
        (design, tones, *("{:g} ({} to {})".format(*own) for own in scaling.half_success(design, tones)))
        for design, tones in itertools.product(scaling.DESIGNS, scaling.TONES)
    )
    table(("Weights", "K", *(f"N = {size:,}" for size in scaling.SIZES)), rows)


if __name__ == "__main__":
    main()
