"""Low-pass filtering and thinning of a record that has holes."""

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.signal import firwin, upfirdn

from wli.base.arrays import Array, Floats, Mask
from wli.base.errors import InputError

REACH = 16
"""Half the filter's length in new steps. So many are lost at each end, where it overhangs the record."""
PASSBAND = 0.35
"""Lines below this many cycles per new step keep their amplitude; those above 0.5 lose 70 dB."""
_GAP_WEIGHT = 0.005
_BRIDGE_ERROR = 0.05


def decimated(samples: Array, factor: int) -> Array:
    """Samples REACH·factor, (REACH + 1)·factor, ... of the filtered record.

    Holes no longer than a new step are bridged for the filter's sake. A new sample is missing where the
    filter leans on a longer gap, or on bridges whose estimated error would show in it.
    """
    count = (len(samples) - 1) // factor + 1 - 2 * REACH
    if count < 4:
        most = len(samples) // (2 * REACH + 4)
        raise InputError(
            f"{len(samples):,} samples are too few for the filter. Set `decimate` to {max(most, 1)} or less."
        )
    taps = firwin(2 * REACH * factor + 1, 0.425, window=("kaiser", 7.0), fs=factor)

    def filtered(values: Array, weights: Floats) -> Array:
        return upfirdn(weights, values, down=factor)[2 * REACH : 2 * REACH + count]

    holes = np.isnan(samples)
    if not holes.any():
        return filtered(samples, taps)
    kept = np.flatnonzero(~holes)
    result = np.full(count, np.nan, samples.dtype)
    if len(kept) >= 8:
        short = _short_holes(holes, factor)
        bridged = np.interp(np.arange(len(samples)), kept, samples[kept])
        bridged[short] = CubicSpline(kept, samples[kept])(np.flatnonzero(short))
        result = filtered(bridged, taps)
        error = _bridging_error(samples, kept, factor) * np.sqrt(filtered(short.astype(float), taps**2))
        in_gap = filtered((holes & ~short).astype(float), np.abs(taps)) > _GAP_WEIGHT
        result[in_gap | (error > _BRIDGE_ERROR * result.std())] = np.nan
    if np.isnan(result).all():
        raise InputError("The record has too many holes to be filtered. Set `decimate` to 1 and crop it instead.")
    return result


def _short_holes(holes: Mask, longest: int) -> Mask:
    run = np.cumsum(~holes)
    inside = (run > 0) & (run < run[-1])
    return holes & inside & (np.bincount(run, holes)[run] <= longest)


def _bridging_error(samples: Array, kept: Array, longest: int) -> float:
    """The root-mean-square error of bridging over kept samples, tried on every fifth."""
    trial = np.arange(2, len(kept) - 2, 5)
    trial = trial[kept[trial + 1] - kept[trial - 1] <= 2 * longest + 2]
    if not len(trial):
        return float(np.std(samples[kept]))
    others = np.delete(kept, trial)
    errors = CubicSpline(others, samples[others])(kept[trial]) - samples[kept[trial]]
    return float(np.sqrt(np.mean(np.abs(errors) ** 2)))
