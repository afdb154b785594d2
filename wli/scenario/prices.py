"""What weights charge: for a tone at each frequency, and for each sample."""

import math
from typing import NamedTuple

import numpy as np

from wli.base.arrays import Floats
from wli.lifting import Lifting, layout_of, takes_channels
from wli.trials import views
from wli.trials.experiment import Experiment, require_short
from wli.trials.outcome import Outcome
from wli.weights.matrices import Weights
from wli.weights.prices import usual_prices

FREQUENCIES, PLANE_FREQUENCIES = 400, 32**2
WRAP_AROUND_WORK = 400_000
"""The limit on frequencies times matrix entries for the wrap-around lifting, where each price takes an SVD."""


class PriceCurve(NamedTuple):
    frequency: Floats
    """In cycles per sample. On a plane, there is a pair for each tone."""
    price: Floats
    """As a share of the highest, since the scale of weights means nothing."""


def frequency_grid(experiment: Experiment, lifting: Lifting) -> Floats:
    is_paired = experiment.source.kind.has_paired_frequencies
    count = PLANE_FREQUENCIES if is_paired else FREQUENCIES
    if layout_of(lifting).wraps:
        require_short(lifting.size, "The price of a tone on the wrap-around lifting")
        count = min(count, max(40, WRAP_AROUND_WORK // lifting.index.size))
    if is_paired:
        side = math.isqrt(count)
        return np.indices((side, side)).reshape(2, -1).T / side - 0.5
    return np.linspace(-0.5 if np.iscomplexobj(experiment.samples) else 0.0, 0.5, count + 1)


def of_tones(experiment: Experiment, outcome: Outcome) -> PriceCurve:
    """The price of a tone over the spectrum. A notch is narrower than any grid, so each drawn line is priced too."""
    parts, source = [frequency_grid(experiment, outcome.lifting)], experiment.source
    if source.mixture is not None:
        parts.append(views.apparent_frequencies(source.mixture))
    if outcome.lines is not None:
        parts.append(outcome.lines.frequency * source.dt)
    frequency = np.unique(np.concatenate(parts), axis=0)
    # A window that is one row high, or that holds all rows, sees only the frequency along a row.
    along_rows = frequency.ndim == 2 and takes_channels(outcome.lifting)
    price = outcome.weights.price(outcome.lifting, frequency[:, 1] if along_rows else frequency)
    return PriceCurve(frequency, price / price.max())


def over_a_plane(experiment: Experiment, outcome: Outcome) -> tuple[Floats, Floats]:
    """The frequencies along either axis, and the lowest price near each pair, so that no notch falls between two."""
    side, (frequency, price) = (
        math.isqrt(len(frequency_grid(experiment, outcome.lifting))),
        of_tones(experiment, outcome),
    )
    cells, image = np.rint((frequency + 0.5) * side).astype(int) % side, np.ones((side, side))
    np.minimum.at(image, tuple(cells.T), price)
    return np.arange(side + 1) / side - 0.5, np.pad(image, (0, 1), "wrap")


def of_misfits(experiment: Experiment, outcome: Outcome) -> tuple[Floats, Floats] | None:
    """What a misfit costs at each sample, and what it usually would, over the highest usual price."""
    if outcome.completion is None or (charged := outcome.completion.prices) is None:
        return None
    usual = usual_prices(outcome.lifting, outcome.weights, experiment.observed).reshape(charged.shape)
    return charged / usual.max(), usual / usual.max()


def of_samples(lifting: Lifting, weights: Weights) -> Floats:
    """‖W_L A_n W_R^H‖_* for diagonal weights, over its value for uniform ones, with a highest of 1."""

    def nuclear_norms(left: Floats, right: Floats) -> Floats:
        # A sample stands at most once in a column, so its rows are orthogonal, and their norms are the singular values.
        if not lifting.conjugated.any():
            return lifting.summed(left, right)
        rows = (np.bincount(lifting.entries(row, slice(None)), right**2, lifting.size) for row in range(left.size))
        return sum(
            (weight * np.sqrt(squares) for weight, squares in zip(left, rows, strict=True)), np.zeros(lifting.size)
        )

    price = nuclear_norms(weights.left, weights.right) / nuclear_norms(*map(np.ones, lifting.shape))
    return price / price.max()
