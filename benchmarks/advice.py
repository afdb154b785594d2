"""Eight samples are added to a record, one at a time: where `wli.next_samples` says, or at random.

It writes the results that the dashboard shows. Full weights are left out, since their advice is chance itself.
"""

import csv
import warnings

import joblib
import numpy as np

import wli
from benchmarks.report import geometric_mean, pooled, share, table
from wli.experiments.advice_rates import ADDED, BUNDLED, COLUMNS
from wli.experiments.results import paired_difference
from wli.signals import STANDARD_SIZE, SUCCESS_ERROR, noise_level, relative_error, streams
from wli.weights.formulas import by_formula
from wli.weights.profiles import PROFILES

DESIGNS = ("uniform", "mask", "decay", "leverage", "certified", *PROFILES)
KINDS = {"steady": (8, 22, 0.0), "decaying": (6, 20, 0.06)}
"""K, the M to start from, and the damping."""
SEEDS = range(33_000, 33_200)
NOISY_SNR_DB = 30
RATES = ("With advice", "By chance", "Points gained")


def errors(design: str, kind: str, seed: int, at_once: int = 1, snr_db: float | None = None) -> list[float]:
    """The relative error after advice, and after chance."""
    (tones, kept, damping), (tone_seed, mask_seed, chance_seed) = KINDS[kind], streams(seed)
    truth = wli.Mixture.random(tones, tone_seed, damping=damping).sample(STANDARD_SIZE)
    noise = 0.0 if snr_db is None else noise_level(truth, snr_db)
    measured = wli.sampling.add_noise(truth, noise, seed)
    observed = wli.sampling.uniform(STANDARD_SIZE, kept, mask_seed)
    advised, by_chance = (
        wli.sampling.hide(measured, mask)
        for mask in (observed, wli.sampling.resized(observed, kept + ADDED, chance_seed))
    )
    lifting = wli.Lifting("hankel", STANDARD_SIZE)
    weights = by_formula(PROFILES[design], 0, lifting, observed) if design in PROFILES else design
    with warnings.catch_warnings(action="ignore"):
        for _ in range(ADDED // at_once):
            positions = wli.next_samples(advised, at_once, weights, noise, seed)
            advised[positions] = measured[positions]
        fills = [wli.complete(samples, weights=weights, noise=noise) for samples in (advised, by_chance)]
    return [relative_error(done.signal, truth) if done.converged else 1.0 for done in fills]


def trial(design: str, kind: str, seed: int, at_once: int = 1) -> tuple[int, ...]:
    """Whether the record is recovered after advice, and after chance."""
    return tuple(int(error <= SUCCESS_ERROR) for error in errors(design, kind, seed, at_once))


def rates(outcomes: list[tuple[int, ...]]) -> tuple[str, ...]:
    gain = paired_difference(outcomes.count((1, 0)), outcomes.count((0, 1)), len(outcomes))
    points = "{:.0f} ({:.0f} to {:.0f})".format(*(100 * figure for figure in gain[:3]))
    return *map(share, np.transpose(outcomes)), points


def one_at_a_time(parallel: joblib.Parallel) -> None:
    outcomes = {
        (design, kind): parallel(joblib.delayed(trial)(design, kind, seed) for seed in SEEDS)
        for design in DESIGNS
        for kind in KINDS
    }
    table(("Weights", "Tones", *RATES), ((*cell, *rates(pairs)) for cell, pairs in outcomes.items()))
    records = [
        (*cell, seed, *pair) for cell, pairs in outcomes.items() for seed, pair in zip(SEEDS, pairs, strict=True)
    ]
    with BUNDLED.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([COLUMNS, *records])


def all_at_once(parallel: joblib.Parallel) -> None:
    rows = (
        (kind, *rates(parallel(joblib.delayed(trial)("uniform", kind, seed, ADDED) for seed in SEEDS)))
        for kind in KINDS
    )
    table(("Uniform weights, all named at once", *RATES), rows)


def in_noise(parallel: joblib.Parallel) -> None:
    rows = []
    for kind in KINDS:
        pairs = parallel(joblib.delayed(errors)("uniform", kind, seed, snr_db=NOISY_SNR_DB) for seed in SEEDS)
        ratios = np.divide(*np.transpose(pairs))
        rows.append((kind, pooled(geometric_mean, ratios), f"{ratios.max():.1f}"))
    table((f"Uniform weights at {NOISY_SNR_DB} dB", "Error with advice over that by chance", "Worst"), rows)


def main() -> None:
    with joblib.Parallel(-1) as parallel:
        for study in (one_at_a_time, all_at_once, in_noise):
            study(parallel)


if __name__ == "__main__":
    main()
