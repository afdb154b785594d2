"""From a scenario's data settings to the record that the methods see."""

from dataclasses import dataclass, replace

import numpy as np

from wli import sampling, signals
from wli.base.arrays import Array, Floats, Mask
from wli.base.errors import InputError
from wli.io.examples import EXAMPLES
from wli.leverage import leverage
from wli.lifting import Lifting
from wli.scenario.cache import remembered
from wli.scenario.model import LEVERAGE_POWERS, OwnRecord, Sampling, Signal, Trial
from wli.signals import Mixture
from wli.weights.factored import SMALL_SAMPLES

LEAST_SCORE = 1e-12
"""Scores are raised to at least this, so that one that has decayed to nothing still has an inverse."""
SAME_FREQUENCY = 1e-4
"""The table of tones rounds to this."""


@dataclass(frozen=True, eq=False)
class Source:
    """The record before anything is hidden. A user's own can have holes already."""

    truth: Array
    mixture: Mixture | None = None
    dt: float = 1.0
    time_unit: str = "sample"
    value_unit: str = ""
    known_lines: tuple[tuple[str, float], ...] = ()
    earlier: Array | None = None
    """The start of a measured record, if that was set aside. It is no part of `truth`."""

    @property
    def times(self) -> Floats:
        return self.dt * np.arange(self.truth.size, dtype=float)

    @property
    def is_whole(self) -> bool:
        return not np.isnan(self.truth).any()


@dataclass(frozen=True, eq=False)
class Experiment:
    source: Source
    observed: Mask
    samples: Array
    noise: float
    """The η that the programme is given."""
    offset: complex | float
    """The mean of a measured record, which is subtracted before lifting where it would dwarf the lines."""
    true_noise: float = 0.0
    """The level of the noise that was added to a mixture."""


def is_same_record(one: Source, other: Source) -> bool:
    """A mixture stays the same record while one of its tones is moved, added or removed."""
    if one.mixture is None or other.mixture is None:
        return np.array_equal(one.truth, other.truth, equal_nan=True)
    apart = np.abs((np.subtract.outer(one.mixture.frequency, other.mixture.frequency) + 0.5) % 1 - 0.5)
    is_alike = (one.truth.size, one.mixture.real) == (other.truth.size, other.mixture.real)
    return is_alike and all(np.sum(apart.min(axis) > SAME_FREQUENCY) <= 1 for axis in (0, 1))


def require_short(size: int, what: str) -> None:
    """Refuse a long record, for work that needs the lifted matrix itself many times over or entry by entry."""
    if size > SMALL_SAMPLES:
        raise InputError(f"{what} takes records of at most {SMALL_SAMPLES} samples, and this one has {size:,}.")


def _record_values(record: OwnRecord | None) -> Array:
    if record is None:
        raise InputError("There is no record of your own yet. Bring one on the Your data page.")
    if len(record.real_part) < 8 or len(record.imaginary_part) not in (0, len(record.real_part)):
        raise InputError("A record needs at least 8 samples, with as many imaginary parts or none.")
    values = np.array(record.real_part, float)
    return values + 1j * np.array(record.imaginary_part, float) if record.imaginary_part else values


def _parted(signal: Signal, whole: Source) -> Source:
    if not (count := round(signal.set_aside / 100 * whole.truth.size)):
        return whole
    if np.sum(~np.isnan(whole.truth[count:])) < 8:
        raise InputError("Fewer than 8 samples are left of the record. Set less of it aside.")
    return replace(whole, truth=whole.truth[count:], earlier=whole.truth[:count])


@remembered(64)
def source_of(signal: Signal, seed: int) -> Source:
    if signal.source == "example":
        example = EXAMPLES[signal.example]
        units = example.time_unit, example.value_unit
        return _parted(signal, Source(example.load(), None, example.dt, *units, example.known_lines))
    if signal.source == "record":
        record = signal.record or OwnRecord()
        return _parted(signal, Source(_record_values(signal.record), None, record.dt, record.time_unit))
    if signal.source == "random":
        stream = signals.streams(seed)[0]
        mixture = signals.Mixture.random(signal.count, stream, damping=signal.damping, real=signal.real)
    else:
        rows = np.array([(c.frequency, c.amplitude, c.phase, c.damping) for c in signal.components])
        frequency, amplitude, degrees, damping = rows.reshape(-1, 4).T
        mixture = Mixture(frequency, amplitude, np.radians(degrees), damping, real=signal.real)
    truth = mixture.sample(signal.size)
    if np.abs(truth).max() < 1e-12 * mixture.amplitude.sum() or np.abs(truth).max() < 1e-100:
        raise InputError("The mixture is zero. Add a component with an amplitude above 0.")
    return Source(truth, mixture)


def _mask(choice: Sampling, source: Source, seed: sampling.Seed) -> Mask:
    """Settings that reach past the end of the record are cut there, so that N can be changed freely."""
    size = source.truth.size
    kept = min(choice.kept, size)
    if choice.kind in sampling.FAMILIES:
        return sampling.FAMILIES[choice.kind](size, kept, seed)
    match choice.kind:
        case "bernoulli":
            chances = np.linspace(choice.first_probability, choice.last_probability, size)
            return sampling.bernoulli(size, chances, seed)
        case "leverage" | "low-leverage":
            if source.mixture is None:
                raise InputError("Sampling by leverage needs the true scores, so it needs a mixture.")
            scores = leverage(source.truth, Lifting("hankel", size)).scores.clip(min=LEAST_SCORE)
            return sampling.proportional(scores ** LEVERAGE_POWERS[choice.kind], kept, seed)
        case "gaps":
            return sampling.gaps(size, choice.spans_within(size))
        case "coprime":
            return sampling.coprime(size, choice.first_spacing, choice.second_spacing)
        case "nested":
            return sampling.nested(size, choice.inner)
    return sampling.explicit(size, [position for position in choice.positions if position < size])


@remembered(64)
def experiment_of(trial: Trial) -> Experiment:
    """With a random mixture and a uniform mask, this is the standard trial of the same seed."""
    source = source_of(trial.signal, trial.seed)
    _, mask_seed, noise_seed = signals.streams(trial.seed)
    observed = _mask(trial.sampling, source, mask_seed) & ~np.isnan(source.truth)
    if not observed.any():
        raise InputError("No sample is observed. Keep at least one.")
    if source.mixture is not None:
        snr_db = trial.signal.snr_db if trial.signal.noisy else None
        drawn = signals.observe(source.mixture, observed, snr_db, noise_seed)
        return Experiment(source, observed, drawn.samples, trial.signal.allowance / 100 * drawn.noise, 0.0, drawn.noise)
    kept = source.truth[observed]
    offset = kept.mean() if abs(kept.mean()) > kept.std() else 0.0
    noise = trial.signal.tolerance / 100 * float(kept.std())
    return Experiment(source, observed, sampling.hide(source.truth, observed), noise, offset)
