"""The two studies of the Noise page, and their bundled results."""

from collections.abc import Sequence
from typing import Any

from wli.experiments import store
from wli.experiments.plan import Plan, grid
from wli.experiments.results import Results
from wli.experiments.trials import BOUND
from wli.signals import STANDARD_SIZE

BUNDLED = store.BUNDLED / "noise.jsonl"
BUNDLED_METHODS = ("uniform", "mask", "uniform+double", "adaptive", "recover")
BUNDLED_TRIALS = 30
SNRS_DB = (0.0, 10.0, 20.0, 30.0, 40.0, 50.0, 60.0)
SEPARATIONS = (0.02, 0.05, 0.1, 0.2, 0.5, 1.0, 2.0)
KEPT, COUNT = 30, 5
PAIR_SNRS_DB = (10.0, 20.0, 40.0)
"""The signal-to-noise ratios for which the resolution comes precomputed."""


def against_snr(methods: Sequence[str], kept: int, count: int, trials: int) -> Plan:
    return grid([*methods, BOUND], STANDARD_SIZE, [kept], [count], trials, snr_db=SNRS_DB)


def against_separation(methods: Sequence[str], kept: int, snr_db: float, trials: int) -> Plan:
    pairs: dict[str, Any] = {"snr_db": [snr_db], "separations": SEPARATIONS, "measure": "frequency"}
    return grid([*methods, "fft", BOUND], STANDARD_SIZE, [kept], [2], trials, **pairs)


def bundled() -> Results:
    """A fresh copy, which a visitor's own trials may be added to."""
    return store.load(BUNDLED)


def commands(snr: Plan, separation: Plan) -> str:
    """The command lines that run the two plans."""
    lines, pairs = [], f"--measure frequency --snr {separation.cells[0].snr_db:g} --separation"
    for plan, flag, values in ((snr, "--snr", SNRS_DB), (separation, pairs, SEPARATIONS)):
        cell, axis = plan.cells[0], " ".join(f"{value:g}" for value in values)
        lines.append(
            f"wli sweep --output noise.jsonl --methods {' '.join(plan.methods)} --kept {cell.kept} "
            f"--tones {cell.tones} --trials {plan.trials} {flag} {axis}"
        )
    return "\n".join(lines)
