"""`recover`: the lines and the fill of a record, from its samples alone."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from wli.base.errors import InputError
from wli.base.progress import listening, report, stage
from wli.base.threads import single_threaded
from wli.lines.record import root_mean_square
from wli.lines.table import normalised, tabulate
from wli.record.given import Given
from wli.recovery.arranging import Arranged
from wli.recovery.fill import fill
from wli.recovery.levels import weighed_lines
from wli.recovery.line_model import line_model
from wli.recovery.outliers import find_outliers
from wli.recovery.result import Recovery
from wli.recovery.settings import as_flag, check_size, checked_settings, scaled_noise
from wli.recovery.spikes import find_spikes
from wli.recovery.verdict import verdict


@single_threaded()
def recover(
    samples: Any,
    *,
    layout: str | None = None,
    dt: Any = None,
    times: Any = None,
    order: int | None = None,
    noise: Any = None,
    path: str | None = None,
    damped: bool | None = None,
    trend: bool = True,
    outliers: bool | None = None,
    codes: str | None = None,
    progress: Callable[[float, str], object] | None = None,
) -> Recovery:
    """Fill a record and find its lines. Each choice left at None is made from the samples.

    Parameters
    ----------
    samples
        A record, real or complex, with NaN at the missing samples; at most 2,097,152 in all.
        Masked entries are missing too. Dates in an index, or a coordinate, give the times: samples are put on their
        grid, so that absent rows are missing samples. A `Series` from `wli.read` brings its step, times and layout.
    layout
        For two dimensions: "channels" if the rows, or a DataFrame's columns, share their frequencies and damping;
        "plane" if each line has a frequency along both axes.
    dt
        The time between samples, by default 1, or a plane's two steps. It sets the units of frequency and damping.
        A duration counts in seconds.
    times
        The true time of each sample, in any order; dates count in seconds. The result has an entry for each.
        A `dt` given with them sets the search for lines to frequencies up to 1/(2 dt).
    order
        The number of lines; a real tone counts once, and the offset and trend do not count.
    noise
        η, the root-mean-square error of a sample, in the unit of the samples. Channels may have one each.
    path
        "lines" for a signal made of lines alone, or "completion" for one that keeps the observed samples.
    damped
        Whether the lines decay or grow.
    trend
        Whether to allow an offset and a slow trend. Without them, an offset is a line at frequency 0.
    outliers
        By default gross spikes stay out of the fit and are listed, but are not replaced. True looks harder for wrong
        samples, and treats them as missing. False fits every sample.
    codes
        Whether values that look like codes, such as −999, are "missing" or "real". By default they are missing, with a
        warning. If they might be real, they are refused until you say.
    progress
        Called with the fraction done and a short text. An exception from it stops the work.

    Raises
    ------
    InputError
        For samples or settings that cannot be used. Too few samples give `reliable` = False instead.

    Returns
    -------
    Recovery
        The filled `signal` with its `signal_std`, the `lines` with their error bars, whether they are `reliable`,
        and `warnings` that say why not.

    References
    ----------
    docs/recover.md gives the model and its measured accuracy. The search starts from the reweighting of
    Kümmerle and Verdun, arXiv:1811.07472.

    Examples
    --------
    >>> samples = 3 * np.cos(2 * np.pi * 0.1 * np.arange(60))
    >>> samples[20:35] = np.nan
    >>> found = wli.recover(samples, dt=0.01)
    >>> found.lines.frequency.round(6), found.lines.amplitude.round(6), found.reliable
    (array([10.]), array([3.]), True)
    """
    if progress is not None and not callable(progress):
        raise InputError("progress must be a function of a fraction and a text, or None.")
    check_size(samples)
    given = Given.of(samples, layout, codes, dt, times)
    arranged, layout = Arranged.of(given), given.layout
    scale: Any
    dt, noise, (samples, scale) = arranged.step, arranged.noise(noise), normalised(arranged.samples)
    settings = checked_settings(arranged.record_of(samples), order, path, damped, trend)
    if np.ndim(noise) and layout == "channels":
        # Stated levels weigh the channels as estimated ones would.
        samples, scale = normalised(arranged.samples / noise[:, None])
        settings, scale = replace(settings, noise=scaled_noise(1.0, scale)), scale * noise
    else:
        settings = replace(settings, noise=scaled_noise(noise, scale))

    rejected = np.empty(0, np.intp)
    with listening(progress):
        if outliers is None or as_flag(outliers, "outliers"):
            with stage("Looking for outliers", 0.0, 0.1):
                rejected = (find_outliers if outliers else find_spikes)(samples, arranged.record_of, settings)
            samples.flat[rejected] = np.nan
        with stage("Searching for lines", 0.1, 0.5):
            record, fit, divisors = weighed_lines(samples, arranged.record_of, settings)
            model = line_model(record, settings.fitter(fit.record), fit, settings)
        samples, scale = samples / divisors[..., None], scale * divisors
        with stage("Completing the record", 0.5, 1.0):
            filled = fill(samples.ravel() if layout == "plane" else samples, model, settings)
            trust = verdict(record, model, filled, settings, dt, arranged.live_names)
        report(1.0, "Done")
    fit, by_row = model.fit, scale[..., None]
    signal = by_row * filled.signal
    if not outliers and filled.path == "completion":
        signal.flat[rejected] = arranged.samples.flat[rejected]
    found = Recovery(
        signal=signal,
        lines=tabulate(fit, model.covariance, dt=dt, scale=scale, listed=model.listed),
        reliable=trust.signal_reliable and trust.lines_reliable,
        order=int(model.listed.sum()),
        noise=(scale * model.noise if noise is None else noise + 0 * scale).tolist(),
        path=filled.path,
        validation_error=None if filled.errors is None else root_mean_square(filled.errors) / record.spread,
        outliers=rejected,
        fitted=by_row * filled.fitted,
        trend=by_row * model.curve.trend,
        damped=fit.damped,
        signal_std=by_row * np.sqrt(filled.variance),
        white_residual=bool(model.white),
        **trust._replace(warnings=(*trust.warnings, *given.notes))._asdict(),
    )
    return arranged.restored(found)
