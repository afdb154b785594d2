"""What `recover` returns."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from wli.base.arrays import Array, Floats, Indices
from wli.base.display import Summarised, Summary, extent
from wli.lines import Lines

PATHS = ("lines", "completion")
"""How the signal is made: from lines alone, or by keeping the observed samples and filling between them."""


@dataclass(frozen=True, eq=False, repr=False)
class Recovery(Summarised):
    """The recovered record, its lines, and how far to believe them.

    Attributes
    ----------
    signal
        Every sample, in the shape given; real if the samples are. On the "lines" path it equals `fitted`, so the
        observed samples are denoised too. On the "completion" path they are kept as they were.
    lines
        Strongest first, with error bars. The offset and the trend are not among them.
    reliable
        Both `signal_reliable` and `lines_reliable`.
    warnings
        Plain sentences. If the result is not reliable, the first says why.
    order
        The number of lines; a real tone counts once.
    noise
        η, the root-mean-square error of a sample, as given or as estimated; for channels, one each.
    path
        One of `PATHS`.
    validation_error
        The root-mean-square error of that path at observed samples that were held out, over the
        samples' standard deviation. It includes their noise. None if none could be held out.
    outliers
        Positions of the samples that were left out of the fit; in two dimensions, a row of two indices each. The
        "completion" path replaces them only if `outliers=True` was given.
    fitted
        The lines plus `trend`, at every sample. On the "lines" path it includes the doubtful lines, shrunk.
    trend
        The offset and slow polynomial trend at every sample; zeros if there is none.
    damped
        Whether decay rates were fitted.
    signal_std
        The root-mean-square error of `signal` at every sample. On the "lines" path it is about the noiseless
        signal if the lines explain the record. Otherwise it is about the value that would have been measured.
    signal_reliable
        The signal is expected within 10% of the truth, and the filled samples well within half the record's spread.
    lines_reliable
        No cause is known to doubt the table of lines.
    white_residual
        Whether the lines leave only white noise. On a measured record they seldom do, and the error bars allow for it.

    References
    ----------
    docs/recover.md gives the model and its measured accuracy.

    Examples
    --------
    >>> samples = wli.sampling.add_noise(wli.Mixture([0.1], real=True).sample(80), 0.01, seed=0)
    >>> print(wli.recover(samples))  # doctest: +ELLIPSIS
    Recovery of 80 real samples: 1 line, each value ± one standard deviation
      Signal   reliable, by the lines path
      Lines    reliable
      Noise    0.0...
    """

    signal: Array
    lines: Lines
    reliable: bool
    warnings: tuple[str, ...]
    order: int
    noise: Any
    path: str
    validation_error: float | None
    outliers: Indices
    fitted: Array
    trend: Array
    damped: bool
    signal_std: Floats = field(default_factory=lambda: np.empty(0))
    signal_reliable: bool = False
    lines_reliable: bool = False
    white_residual: bool = False
    _in_time_order: Any = None
    """For `wli.plot`: the `Arranged` samples, and this result in their order."""

    def _summary(self) -> Summary:
        lines, verdicts = self.lines._summary(), {True: "reliable", False: "NOT reliable"}
        facts = {
            "Signal": f"{verdicts[self.signal_reliable]}, by the {self.path} path",
            "Lines": verdicts[self.lines_reliable],
            "Noise": " to ".join(dict.fromkeys(f"{end.reduce(np.ravel(self.noise)):.3g}" for end in (np.fmin, np.fmax)))
            + (", white" if self.white_residual else ", not white"),
        }
        if len(self.outliers):
            facts["Outliers"] = f"{len(self.outliers):,}, left out of the fit"
        notes = [*(f"Warning: {warning}" for warning in self.warnings), *lines.notes]
        return Summary(f"Recovery of {extent(self.signal)}: {lines.title}", facts, lines.table, notes)
