"""What `recover` returns."""

from dataclasses import dataclass

from wli.arrays import Array, Indices
from wli.lines import Lines

PATHS = ("lines", "completion")
"""How the signal is made: from the refitted lines, or by adaptive weighted completion."""


@dataclass(frozen=True, eq=False)
class Recovery:
    """The recovered record, its lines, and how far to believe them."""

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
