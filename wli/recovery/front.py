"""`recover`: the best answer from the samples alone."""

from typing import Any

import numpy as np

from wli.arrays import as_samples
from wli.errors import InputError
from wli.lines.record import Record, root_mean_square
from wli.lines.table import as_step, normalised, tabulate
from wli.recovery.fill import fill
from wli.recovery.index import on_index_grid
from wli.recovery.line_model import line_model
from wli.recovery.outliers import find_outliers
from wli.recovery.progress import Callback, Progress
from wli.recovery.result import Recovery
from wli.recovery.settings import as_flag, check_size, checked_settings
from wli.recovery.verdict import Verdict, verdict
from wli.threads import single_threaded


@single_threaded()
def recover(
    samples: Any,
    *,
    dt: float = 1.0,
    order: int | None = None,
    noise: float | None = None,
    lifting: str | None = None,
    path: str | None = None,
    damped: bool | None = None,
    outliers: bool = False,
    progress: Callback | None = None,
) -> Recovery:
    """Fill a record and find its lines. Each choice left at None is made from the samples.

    Parameters
    ----------
    samples
        A 1-D record, real or complex, with NaN at the missing samples; at most 2,097,152 in all.
        A Series indexed by dates or times is put on their grid, so that absent rows are missing samples.
    dt
        The time between samples. It sets the units of frequency and damping, and nothing else.
    order
        The number of lines; a real tone counts once, and the offset and trend do not count.
    noise
        η, the root-mean-square error of a sample, in the unit of the samples.
    lifting
        "hankel", "toeplitz" (which gives the same) or "double-hankel" (which implies no damping).
    path
        "lines" for a signal made of lines alone, or "completion" for one that keeps the observed samples.
    damped
        Whether the lines decay or grow.
    outliers
        Look for grossly wrong samples, and treat them as missing.
    progress
        Called with the fraction done and a short text. An exception from it stops the work.

    Raises
    ------
    InputError
        For samples or settings that cannot be used. Too few samples give `reliable` = False instead.
    """
    check_size(samples)
    if progress is not None and not callable(progress):
        raise InputError("progress must be a function of a fraction and a text, or None.")
    samples, uneven = on_index_grid(samples, as_samples(samples, dimensions=(1,)))
    (samples, scale), dt = normalised(samples), as_step(dt)
    record, reporter = Record.of(samples), Progress(progress)
    settings = checked_settings(record, scale, order, noise, lifting, path, damped)

    rejected = np.empty(0, np.intp)
    if as_flag(outliers, "outliers"):
        reporter.stage("Looking for outliers", 0.0, 0.3)
        rejected = find_outliers(samples, settings, reporter.pulse)
        samples[rejected] = np.nan
        record = Record.of(samples)

    reporter.stage("Searching for lines", 0.0, 0.5)
    model = line_model(record, settings, reporter.pulse)
    fit, filled = model.fit, fill(samples, model, settings, reporter)
    trust = verdict(record, model, filled, settings, dt, scale)
    if uneven:
        trust = Verdict(False, False, (uneven, *trust.warnings))
    found = Recovery(
        signal=scale * filled.signal,
        lines=tabulate(fit, model.covariance, dt=dt, scale=scale, listed=model.listed),
        reliable=trust.signal_reliable and trust.lines_reliable,
        lifting=settings.lifting or ("hankel" if fit.damped or filled.path == "completion" else "double-hankel"),
        order=int(model.listed.sum()),
        noise=scale * model.noise if noise is None else float(noise),
        path=filled.path,
        validation_error=None if filled.errors is None else root_mean_square(filled.errors) / record.spread,
        outliers=rejected,
        fitted=scale * filled.fitted,
        trend=scale * model.curve.trend,
        damped=fit.damped,
        signal_std=scale * np.sqrt(filled.variance),
        **trust._asdict(),
    )
    reporter.stage("Done", 1.0, 1.0)
    return found
