"""Errors at kept samples that were held out."""

import numpy as np

from wli.base.arrays import Array, Floats, Mask
from wli.lines import constants
from wli.lines.model import Fit
from wli.lines.uncertainty import each_channel, leverages
from wli.sampling import runs


def leave_one_out(fit: Fit, unit_covariance: Floats) -> Array | None:
    """Each sample less its prediction from all the others, by the refit linearised at the optimum."""
    if fit.freedom < 2:
        return None
    some = slice(None, None, 1 + fit.record.times.size // 1000)
    rows = [(row, block) for row, block in each_channel(fit, unit_covariance) if row.residual.size]
    hat = np.concatenate([leverages(row, block, row.record.times[some]) * (not fit.colour) for row, block in rows])
    return np.concatenate([row.deviations[some] for row, _ in rows]) / np.maximum(1 - hat, 1e-3)


def widening(errors: Array, variance: Floats, held: Mask) -> float:
    """The factor on a spectrum's variances that fits held-out errors, or the usual one if they tell little."""
    scores = np.abs(errors) ** 2 / (variance + 1e-300)
    # One sudden event must not widen the band everywhere.
    seen = np.minimum(scores, 20 * np.median(scores)).mean() if scores.size else 0.0
    gaps = max(runs(held.ravel())[0].size, 1)
    evidence = gaps + held.sum() / constants.INDEPENDENT_ERRORS if seen else 0.0
    weight = evidence / (evidence + constants.USUAL_WIDENING_GAPS)
    # A scale learnt from a few gaps is uncertain, which widens a 95% band as Student's law does.
    return (seen or 1) ** weight * constants.USUAL_WIDENING ** (1 - weight) * (1 + 0.5 / gaps)
