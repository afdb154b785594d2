"""Whatever may stand as `weights=`: a design's name, a function of one's own, or the weights themselves."""

import copy
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from wli.base.arrays import Array
from wli.base.checks import as_choice, as_number
from wli.base.errors import DesignError, InputError
from wli.constraint import scaled_constraint
from wli.designs.named import DESIGNS, Design
from wli.lifting import Lifting, as_lifting
from wli.sampling import runs
from wli.sliding.windows import most_rows
from wli.weights.factored import LONG_SAMPLES
from wli.weights.matrices import MAX_STRENGTH, Weights, powered, require_fit, suited_to

Choice = str | Weights | Callable[[Lifting, Array], Weights]
LEAST_PENCIL, GAP_MARGIN = 64, 1.5


def name_of(choice: Choice | Callable[..., Any]) -> str:
    if isinstance(choice, str | Weights):
        return choice if isinstance(choice, str) else "own weights"
    function = getattr(choice, "func", choice)  # A functools.partial has no name of its own.
    return getattr(function, "__name__", type(function).__name__)


def checked_strength(choice: Any, strength: Any) -> float:
    """The strength, once it and the choice are known to go together."""
    strength = as_number(strength, "The strength", 0, MAX_STRENGTH)
    if isinstance(choice, Weights):
        if strength != 1:
            raise InputError("`strength` applies to designs, named or given as functions, and not to fixed weights.")
    elif not callable(choice):
        as_choice(choice, "The weights, unless they are a wli.Weights or a function that returns one,", DESIGNS)
    return strength


def longest_gap(samples: Array) -> int:
    return int(np.diff(runs(np.isnan(samples)), axis=0).max(initial=0))


def short_pencil(size: int, gap: int) -> int:
    """For a long 1-D record: a pencil that the banded solver takes, and that spans the longest `gap` if it can.

    It grows with the record at first, to see longer periods, and then shrinks again, since a step costs N·d².
    """
    root = math.sqrt(size)
    return min(
        round(max(LEAST_PENCIL, min(2 * root, 2**14 / root), GAP_MARGIN * gap)), most_rows(size), (size + 1) // 2
    )


def gets_short_pencil(choice: Any, lifting: str | Lifting, samples: Array) -> bool:
    is_long = samples.ndim == 1 and samples.size >= LONG_SAMPLES
    return is_long and isinstance(lifting, str) and isinstance(choice, str) and DESIGNS[choice].has_short_pencil


def short_lifting(structure: str, samples: Array) -> Lifting:
    return Lifting(structure, samples.size, pencil=short_pencil(samples.size, longest_gap(samples)))


def lifting_for(choice: Any, lifting: str | Lifting, samples: Array) -> Lifting:
    """A lifting that is given by name is square, unless the design makes it short on a long record."""
    is_short = gets_short_pencil(choice, lifting, samples)
    return short_lifting(str(lifting), samples) if is_short else as_lifting(lifting, samples.shape)


def _called(function: Callable[[Lifting, Array], Weights], lifting: Lifting, samples: Array) -> Weights:
    """The function gets copies, so nothing that it does to them reaches the solve."""
    name = f"The weight design {name_of(function)!r}"
    try:
        weights = function(copy.deepcopy(lifting), samples.flatten())
    except (Exception, SystemExit) as error:
        raise DesignError(f"{name} raised {type(error).__name__}: {error}") from error
    if not isinstance(weights, Weights):
        raise DesignError(f"{name} must return wli.Weights(left, right), but it returned {type(weights).__name__}.")
    try:
        require_fit(weights, lifting)
    except InputError as error:
        raise DesignError(f"{name} returned weights that do not fit. {error}") from None
    return weights


def design_of(choice: Choice, lifting: Lifting, samples: Array, noise: float) -> Design:
    """The weights at strength 1, for checked samples."""
    if isinstance(choice, str):
        return DESIGNS[choice](lifting, scaled_constraint(samples, noise)[0])
    weights = choice if isinstance(choice, Weights) else _called(choice, lifting, samples)
    require_fit(weights, lifting)
    return Design(suited_to(weights, samples), has_prior=True)


def weights_of(choice: Choice, lifting: Lifting, samples: Array, strength: float, noise: float = 0.0) -> Weights:
    """The weights that `complete` would use."""
    strength = checked_strength(choice, strength)
    return powered(design_of(choice, lifting, samples, noise).weights, strength)
