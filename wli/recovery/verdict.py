"""Whether to believe a recovery, and what to tell the user about it."""

import math

import numpy as np

from wli.lines.record import Record
from wli.lines.refit import line_gains
from wli.lines.significance import detectable
from wli.lines.spectrum import highest_sidelobe
from wli.lines.uncertainty import leverages
from wli.recovery.choice import Choice
from wli.recovery.completion import LONGEST_GAP
from wli.recovery.exploration import margin
from wli.recovery.extrapolation import ends
from wli.recovery.line_model import LineModel
from wli.recovery.search import MOST_LINES, fitter_for
from wli.recovery.settings import Settings

_FEWEST_SAMPLES = 6
_MODEL_LIMIT = 0.075
"""The lines' own error estimate omits undetected lines, so it must stay well under 10%."""
_VALIDATED_LIMIT = 0.1


def _modelled_error(model: LineModel) -> float:
    """The relative error of the lines over the whole record, from their covariance."""
    fit = model.fit
    times = fit.record.all_times[:: 1 + fit.record.size // 1000]
    with np.errstate(all="ignore"):
        variance = float(leverages(fit, model.covariance, times).mean())
    spread = float(min(np.std(model.signal), 2 * np.std(fit.record.values)))
    # The noise level is itself a guess when few values are spare.
    return (1 + 4 / fit.freedom) * math.sqrt(variance) / spread if spread and math.isfinite(variance) else math.inf


def _validated_error(record: Record, model: LineModel, choice: Choice) -> float:
    """The relative error over the whole record, from the held-out samples."""
    kept = record.times.size / record.size
    if choice.validation is None:
        return 0.0 if kept == 1 else math.inf
    if choice.path == "lines":
        return choice.validation.relative
    # The completion keeps the observed samples, noise and all. A coloured residual is signal, not noise.
    noise = model.noise / choice.validation.spread if model.white else 0.0
    return math.sqrt((1 - kept) * choice.validation.relative**2 + kept * noise**2)


def _accuracy_doubt(record: Record, model: LineModel, choice: Choice, settings: Settings) -> str | None:
    fit = model.fit
    if record.times.size < _FEWEST_SAMPLES or fit.freedom < 2:
        return f"Too few samples are observed ({record.times.size}) to check the answer. Keep more samples."
    if fit.exact and choice.path == "lines" and not model.restrained:
        return None
    if model.restrained and choice.path == "lines" and record.size > 1.1 * record.span:
        return "Much of the record lies beyond the observed samples, and the lines do not determine it."
    inside = choice.signal[record.start : record.start + record.span]
    if np.abs(inside - record.values.mean()).max() > 4 * record.peak + 1e-9:
        return "The filled samples swing far beyond the observed ones, so the lines are not to be believed there."
    if not fit.order and fit.terms < 2 and model.white and not fit.exact:
        return "No line stands out. The record is noise, or it holds more lines than these samples can determine."
    if choice.path == "lines" and model.white:
        if fit.order and margin(fitter_for(fit.record, settings, lambda: None), fit) < 3:
            return "The weaker lines fit no better than chance might. Keep more samples, or lower the order."
        error, limit = _modelled_error(model), _MODEL_LIMIT
    else:
        error, limit = _validated_error(record, model, choice), _VALIDATED_LIMIT
    if error <= limit:
        return None
    size = f"about {error:.0%} of its size" if error < 1 else "as much as its own size"
    return f"The recovered signal may be off by {size}: the samples are too few or too noisy to do better."


def _aliasing(record: Record, model: LineModel, dt: float) -> str | None:
    fit = model.fit
    if record.stride > 1:
        return (
            f"Only one sample in every {record.stride} is ever observed, so a frequency f cannot be told from "
            f"f + 1/{record.stride} cycles per sample (aliasing). The lowest is reported. "
            "Observe some samples off that grid."
        )
    if fit.exact or not fit.order or record.times.size > 0.7 * record.span:
        return None
    correlation, distance = highest_sidelobe(record)
    if correlation > 0.7 and (1 - correlation) * line_gains(fit).min() < 0.5 * detectable(record, fit.noise):
        return (
            f"The observed samples are so regular that lines {distance / dt:.4g} apart in frequency look nearly "
            "alike (aliasing), and one may be reported in place of another."
        )
    return None


def _notes(record: Record, model: LineModel, choice: Choice, settings: Settings) -> list[str]:
    fit, notes = model.fit, []
    longest = int(np.diff(record.times).max(initial=1)) - 1
    for times, side in zip(ends(record), ("first", "last"), strict=True):
        # A few missing at an end are no worse than the gaps within.
        far = times.size > min(longest, 0.05 * record.span) and (model.restrained or not fit.exact)
        if far and (model.restrained or not model.sparse or times.size > 0.05 * record.span):
            which, they = (f"{times.size} samples lie", "They are") if times.size > 1 else ("sample lies", "It is")
            notes.append(f"The {side} {which} beyond the observed ones. {they} extrapolated, which is a guess.")
    if not model.white:
        notes.append(
            "The lines do not describe the whole record: the residual is not white noise. "
            "The error bars allow for its level near each line."
        )
    if model.merged:
        notes.append(
            "Some lines drift in amplitude or frequency, or are pairs closer than the record resolves. "
            "Each is reported as one line; fix the order to keep them apart."
        )
    if choice.path == "completion" and longest > LONGEST_GAP:
        notes.append(f"Gaps of more than {LONGEST_GAP:,} samples are filled from the lines alone.")
    if settings.order is None and fit.order >= MOST_LINES:
        notes.append(f"The search stopped at {MOST_LINES} lines. Set the order to fit more.")
    if settings.noise is not None and not fit.exact and fit.noise > 2 * settings.noise:
        notes.append(
            "The lines miss the samples by more than the stated noise level. Raise it, or leave it to be estimated."
        )
    return notes


def verdict(
    record: Record, model: LineModel, choice: Choice, settings: Settings, dt: float
) -> tuple[bool, tuple[str, ...]]:
    """Whether the recovery is reliable, and its warnings, those that make it unreliable first."""
    doubts = [
        doubt for doubt in (_aliasing(record, model, dt), _accuracy_doubt(record, model, choice, settings)) if doubt
    ]
    return not doubts, (*doubts, *_notes(record, model, choice, settings))
