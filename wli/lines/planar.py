"""The lines of a complete 2-D record, by ESPRIT."""

from typing import NamedTuple

import numpy as np

from wli.base.arrays import Array, Floats
from wli.base.checks import as_count
from wli.base.errors import InputError
from wli.lifting import Lifting, channel_pencil
from wli.lines.layouts import Plane
from wli.lines.model import Kind
from wli.lines.poles import esprit
from wli.lines.refit import refit
from wli.lines.table import frequencies
from wli.record.samples import as_samples
from wli.solvers.partial_svd import leading
from wli.solvers.svd import numerical_rank

RANK_TOLERANCE = 1e-4


class PlanarLines(NamedTuple):
    """Strongest first. A real record gives each tone with its mirror image."""

    frequency: Floats
    """One row per line: cycles per sample along each axis, in [−1/2, 1/2)."""
    amplitude: Floats


def _rates(signal: Array, lifting: Lifting, window: tuple[int, ...], order: int | None) -> Array:
    left, values, _ = leading(signal, lifting, order)
    order = numerical_rank(values, RANK_TOLERANCE) if order is None else order
    return esprit(left.T.astype(complex).reshape(*window, -1)[..., :order])


def planar_lines(signal: Array, order: int | None = None) -> PlanarLines:
    """The lines of a complete 2-D record. Without `order`, the singular values decide how many."""
    signal = as_samples(signal, dimensions=(2,))
    if np.isnan(signal).any() or min(signal.shape) < 2:
        raise InputError("Paired frequencies need a complete record, at least 2 × 2. Complete it first.")
    lifting = Lifting("hankel", signal.shape, pencil=[length // 2 + 1 for length in signal.shape])
    rates = _rates(signal, lifting, lifting.pencil, None if order is None else as_count(order, "The order", 0))
    fit = refit(Plane.of(signal.astype(complex)), rates, Kind(damped=True), steps=0, shrink=0)
    strongest = np.argsort(-fit.sizes)
    return PlanarLines(frequencies(fit.record, rates)[0][strongest], fit.sizes[strongest])


def shared_frequencies(signal: Array, order: int | None = None) -> Floats:
    """The frequencies that the rows of a complete (channels, N) record have in common."""
    lifting = Lifting("hankel", signal.shape, pencil=channel_pencil(*signal.shape))
    return np.sort(_rates(signal, lifting, lifting.pencil[1:], order).imag / (2 * np.pi))
