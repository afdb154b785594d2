"""ESPRIT: the rates of the lines, from the shift invariance of a Hankel matrix's column space."""

import math

import numpy as np
from scipy import linalg

from wli.base.arrays import Array
from wli.lifting import Lifting, channel_pencil
from wli.solvers.partial_svd import leading
from wli.solvers.svd import numerical_rank

_MIX = 0.618 * np.exp(0.9j)
"""Any combination of a plane's two shift matrices has their common eigenvectors.

An irregular one keeps the eigenvalues distinct even where lines share a frequency.
"""


def _shift(subspace: Array) -> Array:
    """The matrix that moves the subspace one step along its first axis; its last axis runs over the vectors."""
    before, after = (part.reshape(-1, subspace.shape[-1]) for part in (subspace[:-1], subspace[1:]))
    return linalg.lstsq(before, after, check_finite=False, lapack_driver="gelsy")[0]


def esprit(subspace: Array) -> Array:
    """One rate per vector, along the last axis, of `subspace`; a real subspace gives one rate per conjugate pair.

    The vectors of a plane's window have two axes, and give a row of two rates each.
    """
    window = subspace.shape[:-1]
    # A shift loses one row of the window, and no more vectors than rows are left can be told apart.
    if not (subspace := subspace[..., : math.prod(window) - math.prod(window) // min(window)]).size:
        return np.empty((0, 2) if subspace.ndim == 3 else 0, complex)
    if subspace.ndim == 3:
        shifts = _shift(subspace), _shift(subspace.swapaxes(0, 1))
        vectors = np.linalg.eig(shifts[0] + _MIX * shifts[1])[1]
        poles = np.array([(np.linalg.pinv(vectors) @ shift @ vectors).diagonal() for shift in shifts]).T
        side = poles.imag @ [1, abs(_MIX)] + 1e-9
    else:
        poles = np.linalg.eigvals(_shift(subspace)).astype(complex)
        side = poles.imag
    if not np.iscomplexobj(subspace):
        poles = poles[side >= 0]
    return np.log(np.maximum(np.abs(poles), 1e-8)) + 1j * np.angle(poles)


def squarest(shape: tuple[int, ...], layout: str | None = None, structure: str = "hankel") -> Lifting:
    """The lifting that parts close lines best. Channels stand side by side in it."""
    if layout == "channels":
        return Lifting(structure, shape, pencil=(1, min(channel_pencil(*shape)[1], 4 * shape[1] // 5 + 1)))
    return Lifting(structure, shape, pencil=[length // 2 + 1 for length in shape])


def rates_of(signal: Array, lifting: Lifting, most: int | None = None, floor: float | None = None) -> Array:
    """The rates of a complete record, from its singular vectors up to the `numerical_rank`, and at `most` so many."""
    left, values, _ = leading(signal, lifting, None if most is None else min(most, *lifting.shape))
    window = lifting.pencil[1:] if lifting.pencil[:-1] == (1,) else lifting.pencil
    return esprit(left[: numerical_rank(values, floor)][:most].T.reshape(*window, -1))
