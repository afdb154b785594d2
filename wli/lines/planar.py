"""The lines of a complete 2-D record, by ESPRIT."""

from typing import NamedTuple

import numpy as np

from wli.base.arrays import Array, Floats
from wli.base.checks import as_count
from wli.base.errors import InputError
from wli.lines.layouts import Plane
from wli.lines.model import Kind
from wli.lines.poles import rates_of, squarest
from wli.lines.refit import refit
from wli.lines.table import frequencies
from wli.record.samples import as_samples

RANK_TOLERANCE = 1e-4


class PlanarLines(NamedTuple):
    """Strongest first. A real record gives each tone with its mirror image."""

    frequency: Floats
    """One row per line: cycles per sample along each axis, in [−1/2, 1/2)."""
    amplitude: Floats


def planar_lines(signal: Array, order: int | None = None) -> PlanarLines:
    """The lines of a complete 2-D record. Without `order`, the singular values decide how many."""
    signal = as_samples(signal, dimensions=(2,))
    if np.isnan(signal).any() or min(signal.shape) < 2:
        raise InputError("Paired frequencies need a complete record, at least 2 × 2. Complete it first.")
    most, floor = (None, RANK_TOLERANCE) if order is None else (as_count(order, "The order", 0), 0.0)
    rates = rates_of(signal.astype(complex), squarest(signal.shape), most, floor)
    fit = refit(Plane.of(signal.astype(complex)), rates, Kind(damped=True), steps=0, shrink=0)
    strongest = np.argsort(-fit.sizes)
    return PlanarLines(frequencies(fit.record, rates)[0][strongest], fit.sizes[strongest])
