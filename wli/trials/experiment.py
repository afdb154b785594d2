"""Drawing a trial: from its settings to the record that the methods see."""

import math
from dataclasses import astuple, dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from wli import sampling, signals
from wli.base.arrays import Array, Floats, Mask
from wli.base.errors import InputError
from wli.base.parameters import changed, essential, values_at
from wli.comparison import straight_lines
from wli.io.examples import EXAMPLES
from wli.signals import Mixture, relative_error
from wli.trials.cache import remembered
from wli.trials.layouts import LAYOUTS, LayoutKind, kind_of
from wli.trials.masks import MaskKind
from wli.trials.trial import Component, OwnRecord, OwnSignal, Signal, Trial
from wli.weights.envelope import Levels
from wli.weights.factored import SMALL_SAMPLES

SAME_FREQUENCY = 1e-4
"""The table of tones rounds to this."""
SHIFTS = 0.5, 3.0
"""A sample that is spoilt at random is moved by between so many times the record's spread."""


@dataclass(frozen=True, eq=False)
class Source:
    """The record before anything is hidden. A user's own can have holes already."""

    truth: Array
    mixture: Mixture | None = None
    """Of channels, that of the first."""
    dt: float = 1.0
    time_unit: str = "sample"
    value_unit: str = ""
    known_lines: tuple[tuple[str, float], ...] = ()
    earlier: Array | None = None
    """The start of a measured record, if that was set aside. It is no part of `truth`."""
    layout: str | None = None
    """As `recover` takes it."""
    spacing: float | None = None
    """In wavelengths, if the record is viewed as a row of sensors."""
    gains: Floats | float = 1.0
    """Each tone's root-mean-square amplitude over the channels, as a share of that in `mixture`."""
    is_own: bool = False
    """Whether a user's function made it. It then has no mixture, but gets noise and is judged as one is."""

    @property
    def is_measured(self) -> bool:
        return self.mixture is None and not self.is_own

    @property
    def kind(self) -> LayoutKind:
        return kind_of(self.layout)

    @property
    def times(self) -> Floats:
        return self.dt * np.arange(self.truth.shape[-1], dtype=float)

    @property
    def is_whole(self) -> bool:
        return not np.isnan(self.truth).any()

    @cached_property
    def spread(self) -> Floats:
        """Of the record, or of each of its channels."""
        return Levels(self.truth, self.kind.has_channels).spread


@dataclass(frozen=True, eq=False)
class Experiment:
    source: Source
    observed: Mask
    samples: Array
    noise: float
    """The η that the programme is given."""
    offset: Any
    """The mean of a measured record, or each channel's level. It is subtracted where it would dwarf the lines.

    An array has none, since there it is a source at broadside.
    """
    true_noise: float = 0.0
    """The level of the noise that was added to a mixture."""
    shifts: Array | float = 0.0
    """What was added to each sample to spoil it."""

    @property
    def spoilt(self) -> Mask:
        return self.observed & (self.shifts != 0)

    @property
    def sound(self) -> Mask:
        """The kept samples that are not spoilt."""
        return self.observed & ~self.spoilt

    @property
    def truth(self) -> Array:
        return self.source.truth

    @property
    def mixture(self) -> Mixture | None:
        return self.source.mixture

    @property
    def centred(self) -> Array:
        """The samples without the offset."""
        return self.samples - self.offset

    def error_of(self, signal: Array) -> float:
        """Over all samples of a mixture, or the hidden ones of a record. A channel that stays missing is all error."""
        if not self.source.is_measured:
            return relative_error(np.nan_to_num(signal), self.truth)
        if not (hidden := ~self.observed & ~np.isnan(self.truth)).any():
            return math.nan
        return relative_error((signal - self.offset)[hidden], (self.truth - self.offset)[hidden])

    @property
    def interpolation_error(self) -> float:
        """The error of straight lines between the kept samples: the baseline on measured records."""
        return self.error_of(straight_lines(self.samples))


def is_same_record(one: Source, other: Source) -> bool:
    """A mixture stays the same record while one of its tones is moved, added or removed."""
    if one.mixture is None or other.mixture is None:
        return np.array_equal(one.truth, other.truth, equal_nan=True)
    if (one.truth.shape, one.layout, one.mixture.real) != (other.truth.shape, other.layout, other.mixture.real):
        return False
    ours, theirs = (mixture.frequency.reshape(-1, one.kind.dimensions) for mixture in (one.mixture, other.mixture))
    apart = np.abs((ours[:, None] - theirs + 0.5) % 1 - 0.5).max(axis=2)
    return all(np.sum(apart.min(axis) > SAME_FREQUENCY) <= 1 for axis in (0, 1))


def require_short(size: int, what: str) -> None:
    """Refuse a long record, for work that needs the lifted matrix itself many times over or entry by entry."""
    if size > SMALL_SAMPLES:
        raise InputError(f"{what} takes records of at most {SMALL_SAMPLES} samples, and this one has {size:,}.")


def require_line(source: Source, what: str) -> None:
    if source.kind.is_picture:
        raise InputError(f"{what} takes a record along one axis, and not {source.kind.noun}.")


def _record_values(record: OwnRecord | None) -> Array:
    if record is None:
        raise InputError("There is no record of your own yet. Bring one on the Your data page.")
    if len(record.real_part) < 8 or len(record.imaginary_part) not in (0, len(record.real_part)):
        raise InputError("A record needs at least 8 samples, with as many imaginary parts or none.")
    values, is_picture = np.array(record.real_part, float), LAYOUTS[record.layout].is_picture
    if is_picture and (values.size % record.rows or not 1 < record.rows < values.size):
        raise InputError(f"{values.size} samples do not make a 2-D record of {record.rows} rows.")
    values = values + 1j * np.array(record.imaginary_part, float) if record.imaginary_part else values
    return values.reshape(record.rows, -1) if is_picture else values


def _parted(signal: Signal, whole: Source) -> Source:
    if not (count := round(signal.set_aside / 100 * whole.truth.size)):
        return whole
    if np.sum(~np.isnan(whole.truth[count:])) < 8:
        raise InputError("Fewer than 8 samples are left of the record. Set less of it aside.")
    return replace(whole, truth=whole.truth[count:], earlier=whole.truth[:count])


def band_of(signal: Signal) -> float:
    """The width, in bins, over which frequencies are drawn."""
    return signal.size / (1 + signal.real)


def require_room(signal: Signal) -> None:
    """Refuse separations that a random mixture cannot have."""
    if signal.separation is not None and signal.min_separation:
        raise InputError("Give the separation of one pair, or the least separation of all tones, but not both.")
    if signal.separation is not None and signal.count < 2:
        raise InputError("The separation of a pair needs two tones. Set K to 2 or more.")
    if signal.count * signal.min_separation > band_of(signal):
        most = int(band_of(signal) / signal.min_separation)
        raise InputError(f"At most {most} tones fit {signal.min_separation:g} bins apart, not {signal.count}. Lower K.")


def _random_mixture(signal: Signal, seed: sampling.Seed) -> Mixture:
    require_room(signal)
    mixture = Mixture.random(
        signal.count, seed, damping=signal.damping, real=signal.real, dimensions=signal.kind.dimensions
    )
    if signal.damping_down is not None:
        mixture = replace(mixture, damping=[(signal.damping_down, signal.damping)])
    frequency, least = mixture.frequency, signal.min_separation
    if least:
        # Squeezed together, with the separation then put between neighbours, they are uniform among those that keep it.
        order = np.argsort(np.argsort(frequency))
        frequency = frequency * (1 - signal.count * least / band_of(signal)) + least / signal.size * (order + 0.5)
    if signal.separation is not None:
        frequency[1] = frequency[0] + signal.separation / signal.size
    return replace(mixture, frequency=frequency)


def _listed_mixture(signal: Signal) -> Mixture:
    columns = np.reshape(list(map(astuple, signal.components)), (-1, len(astuple(Component())))).T
    frequency, amplitude, degrees, damping, *down = columns
    if signal.kind.has_paired_frequencies:
        frequency, damping = np.column_stack([down[0], frequency]), np.column_stack([down[1], damping])
    return Mixture(frequency, amplitude, np.radians(degrees), damping, real=signal.real)


def _in_channels(first: Mixture, signal: Signal, seeds: list[np.random.SeedSequence]) -> Source:
    """The other channels are drawn in proportion to the first, so that they follow an edit of its tones."""
    draws = [Mixture.random(first.amplitude.size, seed) for seed in seeds]
    factor, turn = first.amplitude / draws[0].amplitude, first.phase - draws[0].phase
    rows = [replace(first, amplitude=factor * draw.amplitude, phase=turn + draw.phase) for draw in draws]
    gains = np.sqrt(np.mean([draw.amplitude**2 for draw in draws], axis=0)) / draws[0].amplitude
    return Source(np.array([row.sample(signal.size) for row in rows]), first, gains=gains)


@remembered(64)
def source_of(signal: Signal, seed: int) -> Source:
    signal = essential(signal)  # What was set for another layout has no effect.
    source = _measured(signal) if signal.is_measured else _made(signal, seed)
    if signal.spacing and not np.iscomplexobj(source.truth):
        raise InputError("An array needs one row of complex samples, since real ones do not tell left from right.")
    return replace(source, layout=signal.kind.argument, spacing=signal.spacing)


def _measured(signal: Signal) -> Source:
    if signal.source == "example":
        example = EXAMPLES[signal.example]
        truth, units = example.load()[tuple(map(slice, signal.shape))], (example.time_unit, example.value_unit)
        return _parted(signal, Source(truth, None, example.dt, *units, example.known_lines))
    record = signal.record or OwnRecord()
    return _parted(signal, Source(_record_values(signal.record), None, record.dt, record.time_unit))


def _made(signal: Signal, seed: int) -> Source:
    if isinstance(signal, OwnSignal):
        truth = np.frombuffer(signal.content, float if signal.real else complex)
        return Source(truth.reshape(signal.shape), is_own=True)
    stream, has_channels = signals.streams(seed)[0], signal.kind.has_channels
    seeds = stream.spawn(signal.channels) if has_channels else [stream]
    mixture = _random_mixture(signal, seeds[0]) if signal.source == "random" else _listed_mixture(signal)
    if signal.closest is not None:
        mixture = mixture.with_separation(signal.closest / signal.size)
    source = _in_channels(mixture, signal, seeds) if has_channels else Source(mixture.sample(signal.shape), mixture)
    if (peak := np.abs(source.truth).max()) < 1e-12 * mixture.amplitude.sum() or peak < 1e-100:
        raise InputError("The mixture is zero. Add a component with an amplitude above 0.")
    return source


def _by_channel(kind: MaskKind, shape: tuple[int, ...], seed: np.random.SeedSequence, kept: int) -> Mask:
    channels, size = shape
    shares = zip(seed.spawn(channels), (kept + np.arange(channels)[::-1]) // channels, strict=True)
    return np.array([kind.draw(size, own, kept=count) if count else np.zeros(size, bool) for own, count in shares])


def resized_as(trial: Trial, observed: Mask) -> Mask:
    if (choice := trial.sampling).resized is None:
        return observed
    return sampling.resized(
        observed, choice.resized, None if choice.declared.has_gaps else signals.streams(trial.seed)[1]
    )


def mask_of(trial: Trial) -> Mask:
    choice, source, seed = trial.sampling, source_of(trial.signal, trial.seed), signals.streams(trial.seed)[1]
    kind, truth = choice.declared, source.truth
    if not kind.suits(source.kind):
        raise InputError(f"The mask “{kind.label}” does not suit {source.kind.noun}. Choose another.")
    if (kind.is_oracle or kind.has_expectations) and source.mixture is None:
        raise InputError("Sampling by leverage needs a mixture, from which the scores follow.")
    values = values_at(replace(choice, kept=min(choice.kept, truth.size)), kind.parameters)
    if kind.has_expectations and source.mixture is not None:
        values |= {"tones": source.mixture.amplitude.size, "damping": float(source.mixture.damping.mean())}
    if kind.is_by_channel and source.kind.has_channels:
        observed = _by_channel(kind, truth.shape, seed, **values)
    else:
        size = truth.shape if source.kind.is_picture else truth.size
        observed = kind.draw(truth if kind.is_oracle else size, seed, **values).reshape(truth.shape)
    return resized_as(trial, observed & ~np.isnan(truth)) & ~np.isnan(truth)


def _shifts_of(trial: Trial, source: Source, observed: Mask) -> Array | float:
    """Every position has its turn and its shift, whatever the mask. So a larger number keeps the earlier ones."""
    if not (trial.sampling.spoilt or trial.sampling.spikes):
        return 0.0
    rng, size = sampling.generator(signals.streams(trial.seed, 4)[3]), observed.size
    order, sizes, phases = rng.permutation(size), rng.uniform(*SHIFTS, size), np.exp(2j * np.pi * rng.random(size))
    shifts = sizes * (phases if np.iscomplexobj(source.truth) else np.sign(phases.real))
    shifts[order[observed.flat[order]][trial.sampling.spoilt :]] = 0
    for spike in trial.sampling.spikes:
        shifts[spike.position : spike.position + 1] = spike.shift  # One that lies past the end is left out.
    return source.spread * shifts.reshape(observed.shape) * observed


@remembered(64)
def experiment_of(trial: Trial) -> Experiment:
    source, signal = source_of(trial.signal, trial.seed), trial.signal
    if not (observed := mask_of(trial)).any():
        raise InputError("No sample is observed. Keep at least one.")
    shifts = _shifts_of(trial, source, observed)
    record = source.truth + shifts
    if not source.is_measured:
        level = signals.noise_level(source.truth, signal.snr_db) if signal.noisy else 0.0
        samples = sampling.hide(sampling.add_noise(record, level, signals.streams(trial.seed)[2]), observed)
        return Experiment(source, observed, samples, signal.allowance / 100 * level, 0.0, level, shifts)
    samples = sampling.hide(record, observed)
    middle = Levels(samples, True).level if source.kind.has_channels else record[observed].mean()
    spread = float((record - middle)[observed].std())
    offset = middle if np.abs(middle).max() > spread and not source.spacing else 0.0
    return Experiment(source, observed, samples, signal.tolerance / 100 * spread, offset, shifts=shifts)


def components_of(mixture: Mixture) -> tuple[Component, ...]:
    frequency = ((mixture.frequency + 0.5) % 1 - 0.5).reshape(mixture.amplitude.size, -1).T
    damping = np.broadcast_to(mixture.damping.T, frequency.shape)
    columns = [frequency[-1], mixture.amplitude, np.degrees(mixture.phase), damping[-1], *frequency[:-1], *damping[:-1]]
    return tuple(map(Component, *np.array(columns).tolist()))


def keeping(observed: Mask) -> dict[str, Any]:
    """The changes to a trial that give it this very mask."""
    positions = tuple(np.flatnonzero(observed).tolist())
    return {"sampling.kind": "explicit", "sampling.positions": positions, "sampling.resized": None}


def with_fixed_mixture(trial: Trial) -> Trial:
    """The trial with its mixture as a table, which no seed changes."""
    if (mixture := source_of(trial.signal, trial.seed).mixture) is None:
        return trial
    return changed(
        trial, {"signal.source": "table", "signal.components": components_of(mixture), "signal.closest": None}
    )


def with_fixed_mask(trial: Trial) -> Trial:
    """The trial with its mask as a list of positions, which no seed changes."""
    return changed(trial, keeping(mask_of(trial)))


def samples_csv(experiment: Experiment) -> str:
    """What the methods see, as a table that `wli.read` opens again. A 2-D record keeps its rows."""
    import pandas as pd  # Slow to import.

    samples, unit = experiment.samples, experiment.source.time_unit
    if experiment.source.kind.is_picture:
        cells = np.where(experiment.observed, np.char.strip(samples.astype(str), "()"), "nan")
        return pd.DataFrame(cells).to_csv(header=False, index=False, lineterminator="\n")
    parts = {"real": samples.real, "imag": samples.imag} if np.iscomplexobj(samples) else {"value": samples}
    table = pd.DataFrame(parts, [f"{time:.15g}" for time in experiment.source.times])
    table[~experiment.observed] = np.nan
    return table.to_csv(index_label="sample" if unit == "sample" else f"time ({unit})", lineterminator="\n")
