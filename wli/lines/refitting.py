"""The lines of a completed record, fitted again to its kept samples. That undoes the programme's shrinkage."""

from typing import NamedTuple

import numpy as np

from wli.base import progress
from wli.base.arrays import Array
from wli.base.threads import single_threaded
from wli.lifting import Lifting
from wli.lines.fitter import Fitter
from wli.lines.layouts import LAYOUTS
from wli.lines.model import Kind
from wli.lines.planar import channel_pencil
from wli.lines.poles import esprit
from wli.lines.pruning import prune, settle_damping, settle_edges
from wli.lines.record import Record
from wli.lines.table import Lines, normalised, tabulate
from wli.lines.uncertainty import covariance
from wli.solvers.partial_svd import leading
from wli.solvers.svd import numerical_rank

MOST_RANK = 64


class Refitted(NamedTuple):
    lines: Lines
    signal: Array


def _rates(signal: Array, layout: str | None, most: int) -> Array:
    """By ESPRIT, on at most so many singular vectors."""
    pencil = channel_pencil(*signal.shape) if layout == "channels" else [n // 2 + 1 for n in signal.shape]
    window = pencil[1:] if layout == "channels" else pencil
    left, values, _ = leading(
        signal, lifting := Lifting("hankel", signal.shape, pencil=pencil), min(most, *lifting.shape)
    )
    return esprit(left.T.reshape(*window, -1)[..., : min(most, numerical_rank(values))])


@single_threaded()
def refitted_lines(signal: Array, samples: Array, noise: float, layout: str | None, dt: float = 1.0) -> Refitted:
    """No line is added. Those that the samples do not need are dropped, and the rest decay only if that fits better."""
    samples, scale = normalised(samples)
    record = (Record if layout is None else LAYOUTS[layout]).of(samples)
    fitter = Fitter(
        record, MOST_RANK, (noise and min(max(noise / scale, 1e-15), 1e15)) or None, pulse=progress.pulse, most_terms=0
    )
    fits = []
    for damped in (False, True):
        most = min(fitter.room(0, damped) * (1 + record.is_real), MOST_RANK)
        rates = _rates(signal / scale, layout, most)
        fits.append(settle_damping(fitter, prune(fitter, fitter.refit(rates, Kind(damped=damped)))))
    fit = settle_edges(fitter, fitter.polish(prune(fitter, fitter.best(*fits))))
    lines = tabulate(fit, covariance(fit, fit.noise), dt=dt, scale=np.full(len(record.rows), scale))
    return Refitted(lines, scale * fit.at(record.all_times).reshape(samples.shape))
