"""A Gaussian belief about some samples."""

from typing import NamedTuple

from wli.arrays import Array, Floats


class Estimate(NamedTuple):
    mean: Array
    variance: Floats
    """The expected squared magnitude of the error."""
