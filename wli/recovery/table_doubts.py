"""Reasons not to read the table of lines at face value."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from wli.base.arrays import Array
from wli.lines import constants
from wli.lines.aliases import paired_otherwise
from wli.lines.background import above_background, prominences
from wli.lines.model import Fit, Kind
from wli.lines.pruning import margin
from wli.lines.record import Record, root_mean_square
from wli.lines.refit import refit
from wli.lines.significance import THRESHOLD, advantage
from wli.lines.spectrum import strongest_peaks
from wli.lines.table import frequencies
from wli.recovery.line_model import LineModel
from wli.recovery.settings import Settings


class Doubt(NamedTuple):
    text: str
    spoils_fill: bool = False


def _spelled(fit: Fit, rates: Array, dt: Any) -> list[str]:
    """Each line's frequency, or its pair of them in brackets."""
    texts = [", ".join(f"{f:.6g}" for f in line) for line in fit.record.by_axis(frequencies(fit.record, rates)[0] / dt)]
    return texts if fit.record.axes == 1 else [f"({text})" for text in texts]


def alias_doubts(record: Record, model: LineModel, dt: Any) -> Iterator[str]:
    fitter, fit = model.fitter, model.fit
    if record.stride > 1:
        yield (
            f"Only one sample in every {record.stride} is ever observed, so a frequency f cannot be told from "
            f"f + 1/{record.stride} cycles per sample (aliasing). The lowest is reported. "
            "Observe some samples off that grid."
        )
    elif (rivals := model.aliases).line.size:
        own, others = (_spelled(fit, rates, dt) for rates in (fit.rates, rivals.rate))
        named = []
        for line in list(dict.fromkeys(rivals.line))[:5]:
            places = dict.fromkeys(others[n] for n in np.flatnonzero(rivals.line == line)[:4])
            named.append(
                f"{' or '.join(places)} for {own[line]}" + (", and more" if np.sum(rivals.line == line) > 4 else "")
            )
        yield (
            f"Through this mask other frequencies fit about as well (aliasing): {'; '.join(named)}. "
            "Observe some samples within the gaps."
        )
    elif (other := paired_otherwise(fitter, fit)) and fitter.advantage(fit, fitter.polish(other)) < THRESHOLD:
        yield (
            "The frequencies along the two axes fit about as well when paired in another way (aliasing). "
            "Observe some samples off the fullest row and column."
        )


def _silent_start(record: Record) -> int:
    """How many samples pass before the record bursts out of near silence; 0 if it does not."""
    if record.channels > 1:
        return min(_silent_start(row) for row in record.rows if row.times.size)
    if record.axes > 1:
        return 0
    sizes = np.abs(record.values - record.values[:3].mean())
    first = int(np.argmax(sizes > 0.15 * sizes.max()))
    lead = sizes[: max(first - 2, 0)]
    is_abrupt = lead.size >= 3 and root_mean_square(lead) < 0.1 * root_mean_square(sizes[first : 2 * first])
    return int(np.searchsorted(record.all_times, record.times[first])) if is_abrupt else 0


def _cancel(model: LineModel) -> bool:
    """Whether the lines are far larger one by one than together, as when they stand in for another shape."""
    fit = model.fit
    largest = fit.sizes * np.exp(fit.record.by_axis(np.maximum(fit.rates.real, 0) * fit.record.extent).sum(axis=1))
    return bool(np.sum(largest[model.listed] ** 2) > constants.CANCELLATION * fit.record.peak**2)


def _twins(model: LineModel, dt: Any) -> str | None:
    """Two lines of like size within each other's width are also one line whose amplitude swells and fades."""
    fit = model.fit
    record, rates, sizes = fit.record, fit.rates[model.listed], fit.sizes[model.listed]
    turns = frequencies(record, rates)[0]
    width = 1 / record.extent + 1.5 * np.abs(rates.real[:, None] + rates.real) / (2 * np.pi)
    alike = np.minimum.outer(sizes, sizes) > constants.LIKE_STRENGTH * np.maximum.outer(sizes, sizes)
    pairs = np.triu(record.by_axis(np.abs(turns[:, None] - turns) < width).all(axis=2), 1) & alike
    if fit.conclusive or not pairs.any():
        return None
    pair = np.array(np.unravel_index((pairs * sizes).argmax(), pairs.shape))
    low, high = _spelled(fit, rates[pair[np.argsort(record.by_axis(turns[pair])[:, 0])]], dt)
    return f"The lines at {low} and {high} overlap: the pair may be one line that fades in another way."


def _unlisted_line(model: LineModel) -> Array:
    """The rate of a clear line that the residual or the trend still holds, or no rate."""
    fit, record = model.fit, model.fit.record
    rates, gains = strongest_peaks(record, fit.residual)
    if above_background(record, fit.residual, rates, gains / constants.DISTINCT)[0]:
        return rates
    # A line of few cycles is hidden from that test by the trend or the colour, but it is most of what they hold.
    listed = fit.only(model.listed).lines().sum(axis=0)
    rest = replace(record, values=record.values - (listed.real if record.is_real else listed))
    straight = refit(rest, record.no_rates, Kind(min(fit.terms, 1 + record.axes)))
    line = refit(rest, strongest_peaks(record, straight.residual)[0], straight.kind, steps=5)
    cycles = np.abs(frequencies(record, line.rates)[0] * record.extent).max()
    is_most = line.misfit < constants.LEFT_BY_CLEAR_LINE * straight.misfit and advantage(line, straight) > THRESHOLD
    return line.rates[: int(is_most and cycles > constants.FEWEST_CYCLES)]


def _shaping_the_trend(model: LineModel) -> Array:
    """The rates of the real lines that may only bend a trend which is no polynomial, such as a smooth step.

    Such a trend is fitted as a comb of lines that starts at about one cycle, or as a polynomial with a line to help it.
    """
    fit = model.fit
    cycles = np.abs(frequencies(fit.record, fit.rates)[0]) * fit.record.extent
    first, second = np.sort(np.r_[cycles, np.inf, np.inf])[:2]
    is_comb = first < constants.SLOWEST_CLEAR and second - first < constants.COMB_STEP
    reach = max(second if is_comb else 0, (constants.SLOWEST_CLEAR + fit.terms / 2 - 1) * (fit.terms > 1))
    return fit.rates[model.listed & (cycles <= reach)]


def table_doubts(record: Record, model: LineModel, settings: Settings, dt: Any) -> Iterator[Doubt]:
    fit = model.fit
    if fit.conclusive and fit.order < constants.MOST_LINES:
        return
    if (late := _silent_start(record)) and (not model.white or _cancel(model)):
        yield Doubt(f"The signal starts late, and lines last for the whole record. Crop the first {late} samples.")
    elif _cancel(model):
        yield Doubt("The largest lines cancel one another, so they describe a shape together and mean little alone.")
    if fit.exact:
        return
    if (unlisted := _unlisted_line(model)).size:
        advice = "Set" if settings.order is None else "Raise"
        yield Doubt(f"A clear line near {_spelled(fit, unlisted, dt)[0]} is not listed. {advice} the order to fit it.")
    elif not model.listed.any() and settings.order is None:
        if fit.order or fit.terms > 1 + record.axes:
            yield Doubt("No line stands out. One of under a cycle may hide in the trend: set the order to fit it.")
        else:
            text = "No line stands out. The record is noise, or it holds more lines than these samples can determine."
            yield Doubt(text, fit.terms < 2)
    elif fit.order and margin(model.fitter, fit) < constants.SURE_ODDS:
        yield Doubt("The weaker lines fit no better than chance might. Keep more samples, or lower the order.", True)
    elif settings.order and not model.white and (prominences(fit) < 1).any():
        yield Doubt("Some lines do not rise above the noise around them. Lower the order.")
    has_own_trend = settings.trend and settings.order is None and record.is_real and record.axes == 1
    if has_own_trend and (slow := _shaping_the_trend(model)).size:
        where = ", ".join(_spelled(fit, slow, dt))
        yield Doubt(
            f"The slowest lines, at {where}, may be only the shape of a smooth trend. A longer record would tell."
        )
    if fit.damped and (twins := _twins(model, dt)):
        yield Doubt(twins)
    if settings.order is None and fit.order >= constants.MOST_LINES:
        yield Doubt(f"The search stopped at {constants.MOST_LINES} lines. Set the order to fit more.")


def table_notes(model: LineModel, dt: Any) -> Iterator[str]:
    if not model.fit.damped and (twins := _twins(model, dt)):
        yield twins
