"""What `recover` returns."""

from dataclasses import dataclass

from wli.arrays import Array, Indices
from wli.lines import Lines

PATHS = ("lines", "completion")
"""How the signal is made: from the refitted lines, or by adaptive weighted completion."""


@dataclass(frozen=True, eq=False)
class Recovery:
    """The recovered record, its lines, and how far to believe them.

    Attributes
    ----------
    signal
        Every sample; real if the samples are. On the "lines" path it equals `fitted`, so the observed
        samples are denoised too. On the "completion" path they are kept as they were.
    lines
        Strongest first, with error bars. The offset and the trend are not among them.
    reliable
        The signal is expected to be within 10% of the truth, and the mask causes no aliasing.
    warnings
        Plain sentences. If the result is not reliable, the first says why.
    lifting
        That of the completion. On the "lines" path, the one in which the lines have lowest rank.
    order
        The number of lines; a real tone counts once.
    noise
        η, the root-mean-square error of a sample, as given or as estimated.
    path
        One of `PATHS`.
    validation_error
        The root-mean-square error of that path at observed samples that were held out, over the
        samples' standard deviation. It includes their noise. None if none could be held out.
    outliers
        Positions of the samples that were rejected and filled.
    fitted
        The lines plus `trend`, at every sample.
    trend
        The offset and slow polynomial trend at every sample; zeros if there is none.
    damped
        Whether decay rates were fitted.
    """

    signal: Array
    lines: Lines
    reliable: bool
    warnings: tuple[str, ...]
    lifting: str
    order: int
    noise: float
    path: str
    validation_error: float | None
    outliers: Indices
    fitted: Array
    trend: Array
    damped: bool
