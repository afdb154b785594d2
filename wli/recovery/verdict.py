"""Whether to believe the signal and the table of lines, and what to tell the user about them."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from wli.base.arrays import Mask
from wli.designs.suspects import usual_size
from wli.lines import constants
from wli.lines.model import Fit
from wli.lines.record import Record
from wli.recovery.extrapolation import ends
from wli.recovery.fill import Fill
from wli.recovery.line_model import LineModel
from wli.recovery.settings import Settings
from wli.recovery.table_doubts import alias_doubts, table_doubts, table_notes


class Verdict(NamedTuple):
    signal_reliable: bool
    lines_reliable: bool
    warnings: tuple[str, ...]
    """The warnings that make the result unreliable come first."""


def named(names: list[str], which: Mask) -> str:
    chosen = [names[row] for row in np.flatnonzero(which)]
    return ", ".join(chosen[:4]) + (f" and {len(chosen) - 4:,} more" if len(chosen) > 4 else "")


def _where(names: list[str], which: Mask) -> str:
    return "" if which.all() else f" in {named(names, which)}"


def _far_out(fit: Fit) -> int:
    misses = np.abs(fit.deviations)
    usual = usual_size(misses, not fit.record.is_real) + math.sqrt(fit.record.rounding)
    return int(np.sum(misses > constants.FAR_DEVIATIONS * usual))


def _sample_doubts(record: Record, model: LineModel) -> Iterator[str]:
    """What spoils the signal and the table alike."""
    rows = [row.values for row in record.rows]
    along = record.coordinates(record.times)
    if record.times.size < constants.FEWEST_SAMPLES or model.fit.freedom < 2:
        yield f"Too few samples are observed ({record.times.size}) to check the answer. Keep more samples."
    elif record.axes > 1 and np.linalg.matrix_rank(along - along[:, :1]) < record.axes:
        yield "The observed samples lie on one straight line, which fixes no frequency across it. Observe some off it."
    elif all(constants.MOSTLY < np.mean(values == np.median(values.real)) < 1 for values in rows):
        yield "Most samples have one and the same value, so the few others are too few to check the answer."
    elif (far := _far_out(model.fit)) > max(constants.MANY_FAR * model.fit.residual.size, 2):
        yield f"{far:,} samples lie far from the fit, so they may be outliers that spoil it. Repair or hide them."


def _share(error: float) -> str:
    return f"about {error:.0%} of" if error < 0.9 else "as much as"


def _signal_doubts(record: Record, model: LineModel, fill: Fill, settings: Settings, names: list[str]) -> Iterator[str]:
    """Each channel is judged against its own spread. Snapshots, which have no trend and may fade, share theirs."""
    missing = np.ones((record.channels, record.size), bool)
    missing.flat[record.positions] = False
    if fill.path == "completion" and not missing.any():
        return
    variance, signal = fill.variance.reshape(missing.shape), fill.signal.reshape(missing.shape)
    spread, peak, mean = np.transpose([(row.spread, row.peak, row.values.mean()) for row in record.rows])
    # The variance is itself a guess when few values are spare.
    unit = (spread.real if settings.trend else record.spread) / (1 + 4 / max(model.fit.freedom, 1))
    overall = np.sqrt(variance.mean(axis=1)) / unit
    filled = np.sqrt(np.sum(variance, axis=1, where=missing) / np.maximum(missing.sum(axis=1), 1)) / unit
    swing = np.abs(signal[:, record.inside] - mean[:, None]).max(axis=1)
    if fill.path == "lines" and record.channels > 1 and (which := model.fit.underdetermined).any():
        yield f"Too few samples are observed{_where(names, which)} to fix the amplitudes of {model.fit.order} lines."
    elif not model.fit.exact and (which := swing > constants.WILD_SWING * peak.real).any():
        yield f"The filled samples{_where(names, which)} swing far beyond the observed ones, so do not believe them."
    elif (which := filled > constants.FILL_LIMIT).any():
        cause = "the gaps are too long, or the samples too few or too noisy, to do better"
        if fill.variance[model.curve.restrained].sum() > fill.variance.sum() / 2:
            cause = "most lie beyond the observed samples, which do not determine them"
        size = _share(float(np.median(filled[which])))
        yield f"The filled samples{_where(names, which)} may be off by {size} the record's spread: {cause}."
    elif (which := overall > constants.SIGNAL_LIMIT).any():
        yield (
            f"The signal{_where(names, which)} may be off by {_share(float(np.median(overall[which])))} its size: "
            "the samples are too few or too noisy to do better."
        )


def _notes(record: Record, model: LineModel, fill: Fill, settings: Settings) -> Iterator[str]:
    fit, longest = model.fit, int(np.diff(record.positions % record.size).max(initial=1)) - 1
    for where, side in zip(ends(record), ("first", "last"), strict=True):
        restrained, count = model.curve.restrained[..., where].any(), where.stop - where.start
        # A few missing at an end are no worse than the gaps within.
        if count > min(longest if restrained else math.inf, 0.05 * (record.inside.stop - record.inside.start)) and (
            restrained or not fit.exact
        ):
            which, they = (f"{count} samples lie", "They are") if count > 1 else ("sample lies", "It is")
            yield f"The {side} {which} beyond the observed ones. {they} extrapolated, which is a guess."
    if fill.path == "completion" and record.axes == 1 and longest > constants.LONGEST_GAP:
        yield f"Gaps of more than {constants.LONGEST_GAP:,} samples are filled from the lines alone."
    if settings.noise is not None and not fit.exact and fit.noise > 2 * settings.noise:
        yield "The lines miss the samples by more than the stated noise level. Raise it, or leave it to be estimated."


def verdict(record: Record, model: LineModel, fill: Fill, settings: Settings, dt: Any, names: list[str]) -> Verdict:
    """`names` has an entry for each channel, if there are several."""
    shared = [*_sample_doubts(record, model)]
    aliases = [*alias_doubts(record, model, dt)]
    of_table = [] if shared else [*table_doubts(record, model, settings, dt)]
    of_signal = [] if shared else [*_signal_doubts(record, model, fill, settings, names)]
    # Lines that may be chance or aliases make a fill from them a guess too, whatever its variance.
    guessed = fill.path == "lines" and model.white and bool(aliases or any(doubt.spoils_fill for doubt in of_table))
    texts = [*shared, *aliases, *(doubt.text for doubt in of_table), *of_signal]
    return Verdict(
        not (shared or of_signal or guessed or record.stride > 1),
        not (shared or aliases or of_table),
        (*texts, *table_notes(model, dt), *_notes(record, model, fill, settings)),
    )
