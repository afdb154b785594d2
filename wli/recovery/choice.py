"""The choice of path: the refitted lines, or the completed record."""

from typing import NamedTuple

import numpy as np

from wli.arrays import Array, Mask
from wli.lines.colour import SHORTEST
from wli.lines.pruning import prune
from wli.lines.record import Record
from wli.lines.uncertainty import leverages
from wli.recovery.completion import complete_adaptively
from wli.recovery.extrapolation import ends, limited
from wli.recovery.line_model import LineModel
from wli.recovery.progress import Progress
from wli.recovery.search import fitter_for
from wli.recovery.settings import Settings
from wli.recovery.validation import Validation, hold_out, leave_one_out

_FEWEST_TO_VALIDATE = 12


class Choice(NamedTuple):
    path: str
    signal: Array
    validation: Validation | None


def _completed(
    samples: Array, model: LineModel, settings: Settings, progress: Progress, wanted: Mask | None = None
) -> Array:
    # A trend far above the tones would use up the range of ε. A mild one is better left in.
    record = model.fit.record
    dominant = np.std(model.trend) > 5 * np.std(model.signal - model.trend)
    base = model.trend if dominant else 0.0
    double = settings.lifting == "double-hankel"
    signal = base + complete_adaptively(
        samples - base, model.signal - base, model.noise, progress.pulse, double=double, wanted=wanted
    )
    # Nothing anchors the completion beyond the observed samples, so it stays within reach of the lines.
    for times in ends(record):
        where = times + record.start
        signal[where] = model.signal[where] + limited(signal[where] - model.signal[where], record.peak)
    return signal


def _lines_without(held: Mask, model: LineModel, settings: Settings, progress: Progress) -> Array:
    """What the lines predict at the held-out samples, refitted and pruned without them."""
    fit = model.fit
    fitter = fitter_for(fit.record.subset(~held[fit.record.times + fit.record.start]), settings, progress.pulse)
    fit = fitter.refit(fit.rates, fit.terms, fit.damped, 6)
    if settings.order is None and fit.order * fit.record.times.size < 100_000:
        fit = prune(fitter, fit)
    return fit.at(np.flatnonzero(held) - fit.record.start)


def choose(samples: Array, record: Record, model: LineModel, settings: Settings, progress: Progress) -> Choice:
    """Validate both paths on the same held-out samples, unless the answer is plain without."""
    observed = ~np.isnan(samples)
    lines = Choice("lines", model.signal, leave_one_out(model.fit, model.unit_covariance))
    # A completion cannot reach off the grid that the mask keeps.
    plain = model.sparse and (record.span < SHORTEST or _is_pinned(model, observed))
    if settings.path is None and (plain or record.stride > 1 or record.times.size < _FEWEST_TO_VALIDATE):
        return lines
    if settings.path == "lines" and model.sparse:
        return lines
    if observed.all():
        path = settings.path or ("lines" if model.white else "completion")
        return lines if path == "lines" else Choice(path, samples, None)
    validation = None
    if record.times.size >= _FEWEST_TO_VALIDATE:
        progress.stage("Validating on held-out samples", 0.55, 0.7)
        held = hold_out(observed)
        lines = lines._replace(
            validation=Validation.of(_lines_without(held, model, settings, progress) - samples[held], record)
        )
        if settings.path != "lines":
            predicted = _completed(np.where(held, np.nan, samples), model, settings, progress, held)
            validation = Validation.of(predicted[held] - samples[held], record)
    if settings.path == "lines" or (
        settings.path is None and _lines_win(model, observed, lines.validation, validation)
    ):
        return lines
    progress.stage("Completing the record", 0.7, 0.98)
    return Choice("completion", _completed(samples, model, settings, progress), validation)


def _is_pinned(model: LineModel, observed: Mask) -> bool:
    """Whether the lines are about as certain inside the gaps as one noisy sample is."""
    record = model.fit.record
    times = np.flatnonzero(~observed[record.start : record.start + record.span])
    if model.fit.exact or not times.size:
        return True
    return bool(leverages(model.fit, model.unit_covariance, times[:: 1 + times.size // 1000]).mean() < 3)


def _lines_win(model: LineModel, observed: Mask, lines: Validation | None, completion: Validation | None) -> bool:
    """A held-out set is small, so it overrules the likelier path only by a clear margin."""
    if lines is None or completion is None:
        return True
    if model.sparse or (model.white and model.fit.order + model.fit.terms <= 8):
        return not completion.clearly_beats(lines)
    # Many lines were picked with the held-out samples in view, which flatters them.
    return (
        _is_pinned(model, observed) and lines.clearly_beats(completion) and lines.relative < 0.5 * completion.relative
    )
