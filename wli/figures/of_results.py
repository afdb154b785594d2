"""The charts of a `Completion` and of a `Recovery`, as the Workbench and Your data draw them."""

from dataclasses import replace
from typing import Any

import numpy as np

from wli.base.arrays import Array
from wli.base.errors import InputError
from wli.completion import Completion
from wli.figures import records, recovery
from wli.figures.chart import Chart
from wli.io import units
from wli.io.series import Series
from wli.lines import lines_of
from wli.lines.planar import lines_in
from wli.record.samples import as_samples
from wli.recovery import Recovery
from wli.report.analysis import Analysis
from wli.signals import Mixture, relative_error
from wli.trials import views
from wli.trials.experiment import Experiment, Source
from wli.trials.grading import percent
from wli.trials.layouts import kind_of
from wli.trials.outcome import Outcome


def _true_record(truth: Any, shape: tuple[int, ...]) -> Array:
    record = truth.sample(shape) if isinstance(truth, Mixture) else as_samples(truth)
    if record.shape != shape:
        raise InputError(f"The truth must have the signal's shape, {shape}, and not {record.shape}.")
    return record


def _error_words(signal: Array, truth: Array) -> str:
    known = ~np.isnan(truth) & ~np.isnan(signal)
    return f", error {percent(relative_error(signal[known], truth[known]))}"


def completion_charts(done: Completion, truth: Any) -> tuple[list[Chart], str]:
    shape = tuple(length for length in done.lifting.record_shape if length > 1) or (1,)
    samples, signal = done._task.samples.reshape(shape), done._solution.signal.reshape(shape)
    whole = samples if truth is None else _true_record(truth, done.signal.shape)
    whole = (whole.T if truth is not None and done._is_transposed else whole).reshape(shape)
    layout = done._task.layout if samples.ndim == 2 else None
    source = Source(
        whole, truth if isinstance(truth, Mixture) and not kind_of(layout).has_channels else None, layout=layout
    )
    experiment = Experiment(source, ~np.isnan(samples), samples, done.noise, 0.0)
    if not done.converged:
        given = recovery.samples_chart(experiment, None)
        return [given], "The solver did not converge, so only the samples are shown"
    lines = lines_in(signal, layout) if layout else lines_of(signal)
    outcome = Outcome(signal, lines, True, np.nan, 0.0, done.lifting, done.weights)
    title = f"Weights: {done.design}; lifting: {done.lifting.structure}"
    title += "" if truth is None else _error_words(signal, whole)
    subject = views.subject_of(experiment, outcome)
    return [
        recovery.with_rejected(recovery.samples_chart(experiment, signal), experiment, done._rejected.reshape(shape)),
        *([recovery.picture_of(experiment, "Recovered", signal)] if layout else []),
        recovery.scores_chart(f"Leverage scores of {subject.name}", *views.scores_of(subject, outcome), experiment),
        recovery.recovery_singular_chart(experiment, outcome),
        *([recovery.spectrum_chart(experiment, None, "Zero-filled FFT")] if layout else []),
        recovery.spectrum_chart(experiment, lines, signal=signal),
    ], title


def _analysis_of(found: Recovery) -> Analysis:
    arranged, ordered = found._in_time_order
    clock, step = arranged.timing.clock, arranged.step
    times = np.arange(arranged.given.shape[-1]) * np.ravel(step)[-1] if clock is None else clock * step
    unit = units.SAMPLE if clock is None and np.all(step == 1) else units.UNKNOWN
    names = tuple((name,) for name in arranged.names)
    series = Series(arranged.given, step, unit, times, layout=arranged.layout, channel_columns=names)
    return Analysis(series if clock is None else replace(series, dt=np.nan, elapsed=times), ordered)


def _in_time_order(record: Array, found: Recovery) -> Array:
    arranged = found._in_time_order[0]
    record = record.T if arranged.is_frame else record
    if arranged.timing.places is None:
        return record
    ordered = np.full(arranged.given.shape, np.nan, record.dtype)
    ordered[..., arranged.timing.places] = record
    return ordered


def recovery_charts(found: Recovery, truth: Any) -> tuple[list[Chart], str]:
    if found._in_time_order is None:
        raise InputError("This Recovery did not come from wli.recover, so it does not hold its samples.")
    analysis = _analysis_of(found)
    series, title = analysis.series, "Reliable" if found.reliable else "Not reliable: print the result to see why"
    if truth is not None:
        if isinstance(truth, Mixture) and (
            kind_of(series.layout).has_channels or found._in_time_order[0].timing.places is not None
        ):
            raise InputError("For channels, or samples with times of their own, give the truth as an array.")
        truth = _true_record(truth, found.signal.shape)
        title, truth = title + _error_words(found.signal, truth), _in_time_order(truth, found)
    first = next(map(analysis.channel, records.drawable_channels(series)), analysis)
    charts = records.record_charts(series, analysis, truth=truth)
    return [*charts.values(), records.spectrum_charts(first)["spectrum"]], title
