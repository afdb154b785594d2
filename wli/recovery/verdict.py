"""Whether to believe the signal and the table of lines, and what to tell the user about them."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from wli.codes import likely_code
from wli.lines import constants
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
    """Those that make it unreliable first."""


def _sample_doubts(record: Record, model: LineModel, scale: float) -> Iterator[str]:
    """What spoils the signal and the table alike."""
    if record.times.size < constants.FEWEST_SAMPLES or model.fit.freedom < 2:
        yield f"Too few samples are observed ({record.times.size}) to check the answer. Keep more samples."
    elif not model.fit.conclusive and (code := likely_code(scale * record.values)) is not None:
        yield f"The value {code:.10g} looks like a code for a missing sample. Mark it as missing, and recover again."
    elif constants.MOSTLY < np.mean(record.values == np.median(record.values.real)) < 1:
        yield "Most samples have one and the same value, so the few others are too few to check the answer."


def _share(error: float) -> str:
    return f"about {error:.0%} of" if error < 0.9 else "as much as"


def _signal_doubts(record: Record, model: LineModel, fill: Fill) -> Iterator[str]:
    missing = np.ones(record.size, bool)
    missing[record.times + record.start] = False
    if fill.path == "completion" and not missing.any():
        return
    # The variance is itself a guess when few values are spare.
    unit = record.spread / (1 + 4 / max(model.fit.freedom, 1))
    overall, filled = (math.sqrt(v.sum() / max(v.size, 1)) / unit for v in (fill.variance, fill.variance[missing]))
    inside = fill.signal[record.start : record.start + record.span]
    if not model.fit.exact and np.abs(inside - record.values.mean()).max() > constants.WILD_SWING * record.peak:
        yield "The filled samples swing far beyond the observed ones, so they are not to be believed."
    elif filled > constants.FILL_LIMIT:
        cause = "the gaps are too long, or the samples too few or too noisy, to do better"
        if fill.variance[model.curve.restrained].sum() > fill.variance.sum() / 2:
            cause = "most lie beyond the observed samples, which do not determine them"
        yield f"The filled samples may be off by {_share(filled)} the record's spread: {cause}."
    elif overall > constants.SIGNAL_LIMIT:
        yield f"The signal may be off by {_share(overall)} its size: the samples are too few or too noisy to do better."


def _notes(record: Record, model: LineModel, fill: Fill, settings: Settings) -> Iterator[str]:
    fit, longest = model.fit, int(np.diff(record.times).max(initial=1)) - 1
    for times, side in zip(ends(record), ("first", "last"), strict=True):
        restrained = model.curve.restrained[times + record.start].any()
        # A few missing at an end are no worse than the gaps within.
        if times.size > min(longest if restrained else math.inf, 0.05 * record.span) and (restrained or not fit.exact):
            which, they = (f"{times.size} samples lie", "They are") if times.size > 1 else ("sample lies", "It is")
            yield f"The {side} {which} beyond the observed ones. {they} extrapolated, which is a guess."
    if fill.path == "completion" and longest > constants.LONGEST_GAP:
        yield f"Gaps of more than {constants.LONGEST_GAP:,} samples are filled from the lines alone."
    if settings.noise is not None and not fit.exact and fit.noise > 2 * settings.noise:
        yield "The lines miss the samples by more than the stated noise level. Raise it, or leave it to be estimated."


def verdict(record: Record, model: LineModel, fill: Fill, settings: Settings, dt: float, scale: float) -> Verdict:
    shared = [*_sample_doubts(record, model, scale)]
    aliases = [*alias_doubts(record, model, dt)]
    of_table = [] if shared else [*table_doubts(record, model, settings, dt)]
    of_signal = [] if shared else [*_signal_doubts(record, model, fill)]
    # Lines that may be chance or aliases make a fill from them a guess too, whatever its variance.
    guessed = fill.path == "lines" and model.white and bool(aliases or any(doubt.spoils_fill for doubt in of_table))
    texts = [*shared, *aliases, *(doubt.text for doubt in of_table), *of_signal]
    return Verdict(
        not (shared or of_signal or guessed or record.stride > 1),
        not (shared or aliases or of_table),
        (*texts, *table_notes(model, dt), *_notes(record, model, fill, settings)),
    )
