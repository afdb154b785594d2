"""Weights that whiten the lifted matrix by a power spectrum, so that a tone is cheap where the power is high."""

from collections.abc import Callable, Iterator

import numpy as np
from scipy import linalg

from wli.base.arrays import Array
from wli.base.errors import InputError
from wli.lifting import Lifting, layout_of
from wli.weights.factored import LowRank, is_long
from wli.weights.spectrum import Spectrum

EXPONENT = 0.2
FLOORS, FLOOR_SAMPLES = (1e-6, 1e-4), 150
"""Power counts as at least the second of these shares of the highest, since much deeper notches give wild fills.

More samples can be trusted further, so past this length the floor falls as 1/N², down to the first.
`benchmarks.spectral` shows the effect.
"""
MOST_OFFSET = 1e7
"""An offset counts as at most this many times the rest, which keeps the weights well conditioned."""
MOST_PENCIL = 512


def by_frequency(lifting: Lifting, for_a_run: Callable[[int], LowRank]) -> Iterator[LowRank]:
    """W_L and then W_R, from the weights for a run of so many neighbouring samples."""
    layout = layout_of(lifting)
    # The halves of a double Hankel matrix differ by a tone's phase, which is unknown, so each is weighted alone.
    for offsets, count in ((layout.rows, 1), (-layout.columns, 1 + lifting.conjugated.any())):
        blocks = np.split(offsets, count)
        one = for_a_run(blocks[0].size)
        vectors = linalg.block_diag(*(one.vectors[block - block.min()] for block in blocks))
        yield LowRank(vectors, np.tile(one.gains, count))


def require_whitenable(lifting: Lifting) -> None:
    if len(lifting.record_shape) != 1:
        raise InputError("Weights from a spectrum need a 1-D record, not a plane or channels. Use from_record.")
    if lifting.shape[0] > MOST_PENCIL:
        raise InputError(
            f"Weights from a spectrum take a pencil of at most {MOST_PENCIL}, not {lifting.shape[0]:,}. Give a short "
            f'one, as in wli.Lifting("{lifting.structure}", {lifting.size}, pencil=64).'
        )


def whitener(covariance: Array, of_offset: Array, exponent: float, floor: float) -> LowRank:
    """The sum of the two covariances to the power −exponent, with a largest gain of 1."""
    highest = np.linalg.eigvalsh(covariance)[-1]
    excess = np.trace(of_offset).real / (MOST_OFFSET * highest)
    values, vectors = np.linalg.eigh(covariance + of_offset / max(excess, 1))
    values = values.clip(floor * highest)
    return LowRank(vectors, (values / values[0]) ** -exponent)


def _whitener(spectrum: Spectrum, length: int, real: bool, exponent: float, floor: float) -> LowRank:
    of_offset = np.full((length, length), (1 + real) * spectrum.offset)
    return whitener(linalg.toeplitz(spectrum.covariance(length, real)), of_offset, exponent, floor)


def by_spectrum(lifting: Lifting, spectrum: Spectrum, real: bool) -> tuple[Array, ...]:
    """On a long record the left side does the work of both, since the right one would be too large to solve with."""
    require_whitenable(lifting)
    floor = float(np.clip(FLOORS[1] * (FLOOR_SAMPLES / lifting.size) ** 2, *FLOORS))
    if is_long(lifting):
        return _whitener(spectrum, lifting.shape[0], real, 2 * EXPONENT, floor).whole(), np.ones(lifting.shape[1])
    sides = by_frequency(lifting, lambda length: _whitener(spectrum, length, real, EXPONENT, floor))
    return tuple(side.whole() for side in sides)
