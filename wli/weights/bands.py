"""Weights that make tones cheap inside bands of frequency that are known beforehand."""

import math
from typing import Any

import numpy as np
from scipy import linalg

from wli.base.arrays import Array, Floats
from wli.base.errors import InputError
from wli.lifting import Lifting, layout_of
from wli.record.samples import as_numbers
from wli.weights.factored import SMALL_SAMPLES, LowRank, is_cheap_to_form, is_long
from wli.weights.spectrum import Spectrum
from wli.weights.whitening import by_frequency

BAND_CONTRAST, BAND_POWER = 1e4, 0.3
"""With these, each side weighs a sixteenth inside the bands. Steeper weights penalise a tone near a band's edge."""
BAND_MARGIN = 0.1
"""Bands are widened on both sides by this share of a side's resolution, for the same reason."""
MOST_BANDS = 1000
MOST_SIDE = 2048
"""The longest side for which the weights are made as whole matrices."""
MOST_RANK, MOST_ENTRIES = 640, 2**23
"""The limits on factored weights: on their rank, and on that rank times the record's length."""
NEGLIGIBLE = 1e-9


def _checked_bands(bands: Any) -> Floats:
    edges = as_numbers(bands, "The bands")
    if edges.ndim != 2 or edges.shape[1] != 2 or not 0 < len(edges) <= MOST_BANDS or np.iscomplexobj(edges):
        raise InputError(f"Give the bands as a list of 1 to {MOST_BANDS:,} (low, high) pairs of frequencies.")
    for low, high in edges:
        if not low < high:
            raise InputError(f"A band must run from a lower to a higher frequency, not from {low:g} to {high:g}.")
        if high - low > 1 or low > 1 or high < -1:
            raise InputError(
                f"Bands are in cycles per sample, so ({low:g}, {high:g}) is too wide or too far out. "
                "Multiply frequencies by the time step."
            )
    return edges


def _rank_needed(edges: Floats, length: int, real: bool) -> int:
    """The rank of P: one eigenvalue near 1 for each FFT bin in a band, and a few more at each band's edges."""
    return (1 + real) * math.ceil(np.diff(edges).sum() * length + len(edges) * (3 * math.log(length) + 8))


def _cheap_inside(edges: Floats, length: int, real: bool, *, exactly: bool) -> LowRank:
    """(I + contrast·P)^−power, where P is the covariance of a spectrum that is 1 inside the bands."""
    widths = np.diff(edges)[:, 0] + 2 * BAND_MARGIN / length
    column = Spectrum(edges.mean(1), widths, widths).covariance(length, real)
    if exactly:
        values, vectors = np.linalg.eigh(linalg.toeplitz(column))
    else:
        probes = np.random.default_rng(0).standard_normal((length, min(_rank_needed(edges, length, real), length)))
        basis = linalg.qr(linalg.matmul_toeplitz(column, probes), mode="economic")[0]
        values, turn = np.linalg.eigh(basis.conj().T @ linalg.matmul_toeplitz(column, basis))
        values, vectors = values[values > NEGLIGIBLE], basis @ turn[:, values > NEGLIGIBLE]
    # Bands that overlap would count twice.
    return LowRank(vectors, (1 + BAND_CONTRAST * values.clip(0, 1)) ** -BAND_POWER)


def _fits(edges: Floats, lifting: Lifting, real: bool, share: float = 1.0) -> bool:
    """Whether the factors are few enough, on this share of the record."""
    blocks = 1 + bool(lifting.conjugated.any())
    ranks = (
        count * _rank_needed(edges, max(2, int(share * n / count)), real)
        for count, n in zip((1, blocks), lifting.shape, strict=True)
    )
    return max(ranks) <= min(MOST_RANK, MOST_ENTRIES / (share * layout_of(lifting).source.size))


def require_factors(lifting: Lifting, bands: Any, real: bool) -> None:
    """Refuse bands that cannot be held in factored form, with the length at which they could."""
    if not _fits(edges := _checked_bands(bands), lifting, real):
        share = next((share for share in 0.9 ** np.arange(100) if _fits(edges, lifting, real, share)), 0)
        raise InputError(
            f"These bands take at most about {max(SMALL_SAMPLES, int(share * lifting.size)):,} samples, not "
            f"{lifting.size:,}. Crop the record, or give fewer or narrower bands."
        )


def by_bands(lifting: Lifting, bands: Any, real: bool) -> tuple[Array | LowRank, ...]:
    if len(lifting.record_shape) != 1:
        raise InputError("Band weights need a 1-D lifting.")
    edges = _checked_bands(bands)
    whole = not is_long(lifting) or not _fits(edges, lifting, real)
    if max(lifting.shape) > MOST_SIDE:
        require_factors(lifting, bands, real)
    sides = by_frequency(
        lifting, lambda length: _cheap_inside(edges, length, real, exactly=whole or is_cheap_to_form(lifting))
    )
    return tuple(side.whole() if whole else side.trimmed() for side in sides)
