"""The standard trial and its variations: how a cell draws one, and marks a method on it."""

import hashlib
import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from wli import sampling, signals
from wli.base.arrays import Floats
from wli.base.checks import as_choice, as_count, as_number
from wli.base.errors import DesignError, InputError
from wli.experiments.engine import RESUME, Result
from wli.experiments.methods import Solve, estimate
from wli.experiments.resolution import RESOLVED, efficient_frequencies, found_frequencies, miss
from wli.experiments.variants import Variant
from wli.lines import cramer_rao
from wli.signals import Trial

BOUND = "cramer-rao"
"""This name is used like a method's, but gives the bound on the relative error in place of an error."""
MEASURES = ("signal", "frequency")


class Cell(NamedTuple):
    """Trials of K `tones` at `kept` of `size` samples. With the defaults they are standard trials."""

    size: int
    kept: int
    tones: int
    snr_db: float | None = None
    separation: float | None = None
    """If given, the second tone lies this many FFT bins (1/N) above the first."""
    mask: str = "uniform"
    damping: float = 0.0
    real: bool = False
    min_separation: float = 0.0
    """No two tones lie closer than this many bins."""
    measure: str = "signal"
    """What is measured: "signal", or "frequency" for the larger miss of the two tones over their separation."""

    def __str__(self) -> str:
        """Without the fields that are at their defaults."""
        others = (
            f", {name} = {value}"
            for name, usual in self._field_defaults.items()
            if (value := getattr(self, name)) != usual
        )
        return f"M = {self.kept} and K = {self.tones} (N = {self.size}{''.join(others)})"

    @property
    def kind(self) -> "Cell":
        """What the cells of one phase transition share: all but M and K."""
        return self._replace(kept=0, tones=0)

    @property
    def success_error(self) -> float:
        return RESOLVED if self.measure == "frequency" else signals.SUCCESS_ERROR

    def marked(self, error: float, digest: str = "") -> Result:
        """The error is kept to four digits. NaN stands for a solve that failed."""
        if not math.isfinite(error):
            return Result(digest=digest)
        error = float(f"{error:.3e}")
        return Result(error, error <= self.success_error, digest)

    def mark(self, method: str | Variant, seed: int, number: int) -> Result:
        trial, draw_seed = draw(self, seed, number), trial_seed(self, seed, number)
        if isinstance(method, str):
            return self.marked(_error(method, self, trial, draw_seed))
        try:
            settings, digest = method.on(trial.samples)
        except DesignError as error:
            where = f"Method {method.label!r}, in trial {number} at {self}"
            raise DesignError(f"{where}: {error} ({RESUME})") from error.__cause__
        is_known = digest in method.known
        return self.marked(method.known[digest] if is_known else _error(settings, self, trial, draw_seed), digest)


def trial_seed(cell: Cell, seed: int, number: int) -> int:
    """A function of the cell and the number alone: no worker, order or method changes a draw.

    Cells that differ only in their kind of data share their draws, which makes their curves smooth.
    """
    digest = hashlib.sha256(f"{cell.size},{cell.kept},{cell.tones},{seed},{number}".encode()).digest()
    return int.from_bytes(digest[:5], "big")


def band_of(cell: Cell) -> float:
    """The width, in bins, over which frequencies are drawn."""
    return cell.size / (1 + cell.real)


def checked(cell: Cell) -> Cell:
    """The cell with plain values, or an error that names the bad one."""
    size = as_count(cell.size, "The length N", 1)
    if not isinstance(cell.real, bool | np.bool_):
        raise InputError("`real` must be true or false.")
    cell = Cell(
        size,
        as_count(cell.kept, "The number of samples kept M", 1, size),
        as_count(cell.tones, "The number of tones K", 1 if cell.separation is None else 2, size),
        None if cell.snr_db is None else as_number(cell.snr_db, "The SNR", -100, 400),
        None if cell.separation is None else as_number(cell.separation, "A separation", 0, size),
        as_choice(cell.mask, "The mask", sampling.FAMILIES),
        as_number(cell.damping, "The damping", 0, 1),
        bool(cell.real),
        as_number(cell.min_separation, "The least separation", 0),
        as_choice(cell.measure, "The measure", MEASURES),
    )
    if cell.min_separation and cell.separation is not None:
        raise InputError("Give the separation of one pair, or the least separation of all tones, but not both.")
    if cell.tones * cell.min_separation > band_of(cell):
        most = int(band_of(cell) / cell.min_separation)
        raise InputError(f"At most {most} tones fit {cell.min_separation:g} bins apart, not {cell.tones}. Lower K.")
    if cell.measure == "frequency" and cell.tones != 2:
        raise InputError("Resolution is measured on two tones. Set K to 2.")
    return cell


def _spread_out(frequency: Floats, cell: Cell) -> Floats:
    """Frequencies that are uniform among those that keep the separation.

    They are squeezed together, and then the separation is inserted between neighbours.
    """
    gap, order = cell.min_separation / cell.size, np.argsort(np.argsort(frequency))
    return frequency * (1 - cell.tones * cell.min_separation / band_of(cell)) + gap * (order + 0.5)


def draw(cell: Cell, seed: int, number: int) -> Trial:
    mixture_seed, mask_seed, noise_seed = signals.streams(trial_seed(cell, seed, number))
    mixture = signals.Mixture.random(cell.tones, mixture_seed, damping=cell.damping, real=cell.real)
    frequency = _spread_out(mixture.frequency, cell)
    if cell.separation is not None:
        frequency[1] = frequency[0] + cell.separation / cell.size
    observed = sampling.FAMILIES[cell.mask](cell.size, cell.kept, mask_seed)
    return signals.observe(replace(mixture, frequency=frequency), observed, cell.snr_db, noise_seed)


def _signal_error(method: Solve, cell: Cell, trial: Trial) -> float:
    if method == BOUND:
        bound = cramer_rao(trial.mixture, trial.observed, trial.noise).squared_error
        return math.sqrt(bound) / float(np.linalg.norm(trial.truth))
    signal = estimate(method, trial.samples, trial.noise, cell.tones, cell.damping > 0)
    return math.nan if signal is None else signals.relative_error(signal, trial.truth)


def _error(method: Solve, cell: Cell, trial: Trial, draw_seed: int) -> float:
    try:
        if cell.measure == "signal":
            return _signal_error(method, cell, trial)
        if method == BOUND:
            return miss(efficient_frequencies(trial, draw_seed), trial.mixture)
        found = found_frequencies(method, trial.samples, trial.noise, cell.damping > 0)
        return math.nan if found is None else miss(found, trial.mixture)
    except (np.linalg.LinAlgError, InputError):
        return math.nan
