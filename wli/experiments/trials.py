"""Cells and their trials. Workers import this module, so everything here can be pickled by name."""

import hashlib
import math
from typing import NamedTuple

import numpy as np

from wli import signals
from wli.errors import InputError
from wli.experiments.methods import estimate
from wli.lines import cramer_rao
from wli.signals import Mixture, Trial
from wli.threads import single_threaded

BOUND = "cramer-rao"
"""Stands where a method does, and gives the bound on the relative error in place of an error."""


class Cell(NamedTuple):
    """Standard trials of K `tones` at `kept` of `size` samples."""

    size: int
    kept: int
    tones: int
    snr_db: float | None = None
    separation: float | None = None
    """If given, the second tone lies this many FFT bins (1/N) above the first."""


class Task(NamedTuple):
    """Trials `first` up to `stop` of one method in one cell."""

    method: str
    cell: Cell
    seed: int
    first: int
    stop: int


def trial_seed(cell: Cell, seed: int, number: int) -> int:
    """A function of the cell and the number alone: no worker, order or method changes a draw.

    Cells that differ only in noise or separation share their draws, which makes their curves smooth.
    """
    digest = hashlib.sha256(f"{cell.size},{cell.kept},{cell.tones},{seed},{number}".encode()).digest()
    return int.from_bytes(digest[:5], "big")


def draw(cell: Cell, seed: int, number: int) -> Trial:
    own_seed = trial_seed(cell, seed, number)
    trial = signals.standard_trial(cell.kept, cell.tones, own_seed, size=cell.size, snr_db=cell.snr_db)
    if cell.separation is None:
        return trial
    frequency = trial.mixture.frequency.copy()
    frequency[1] = frequency[0] + cell.separation / cell.size
    mixture = Mixture.of(frequency, trial.mixture.amplitude, trial.mixture.phase)
    return signals.observe(mixture, trial.observed, cell.snr_db, signals.streams(own_seed)[2])


def _error(method: str, trial: Trial) -> float:
    try:
        if method == BOUND:
            bound = cramer_rao(trial.mixture, trial.observed, trial.noise).squared_error
            return math.sqrt(bound) / float(np.linalg.norm(trial.truth))
        signal = estimate(method, trial.samples, trial.noise, trial.mixture.amplitude.size)
    except (np.linalg.LinAlgError, InputError):
        return math.nan
    return math.nan if signal is None else signals.relative_error(signal, trial.truth)


@single_threaded()
def run_task(task: Task) -> tuple[Task, list[float]]:
    """The relative error of each trial, to four digits; NaN marks a solve that failed."""
    errors = (_error(task.method, draw(task.cell, task.seed, number)) for number in range(task.first, task.stop))
    return task, [float(f"{error:.3e}") if math.isfinite(error) else math.nan for error in errors]
