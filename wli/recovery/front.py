"""`recover`: the best answer from the samples alone."""

from collections.abc import Callable
from typing import Any

import numpy as np

from wli.arrays import as_samples
from wli.lines.record import Record
from wli.lines.refit import refit
from wli.lines.spectrum import strongest_peaks
from wli.lines.table import as_step, normalised, tabulate
from wli.lines.uncertainty import covariance
from wli.recovery.result import Recovery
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
    progress: Callable[[float, str], object] | None = None,
) -> Recovery:
    """Fill a 1-D record with NaN at its missing samples, and find its lines. So far by pursuit only."""
    samples, scale = normalised(as_samples(samples, dimensions=(1,)))
    record, dt, damped = Record.of(samples), as_step(dt), bool(damped)
    fit = refit(record, np.empty(0, complex), terms=int(record.is_real), damped=damped)
    most = min(30, record.equations // 4) if order is None else order
    while fit.order < most and not fit.exact:
        if progress:
            progress(fit.order / most, "Adding lines")
        rates = np.append(fit.rates, strongest_peaks(record, fit.residual)[0])
        larger = refit(record, rates, terms=fit.terms, damped=damped)
        if order is None and larger.misfit > fit.misfit * np.exp(-8 / max(larger.freedom, 1)):
            break
        fit = larger
    signal, trend = scale * fit.at(record.all_times), scale * fit.trend_at(record.all_times)
    lines = tabulate(fit, covariance(fit, fit.noise), dt=dt, scale=scale)
    warnings = () if fit.exact else ("The fit is not exact and was not validated.",)
    return Recovery(
        signal,
        lines,
        fit.exact,
        warnings,
        lifting or "hankel",
        fit.order,
        scale * fit.noise,
        "lines",
        None,
        np.empty(0, np.intp),
        signal.copy(),
        trend,
        damped,
    )
