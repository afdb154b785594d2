"""Whatever may stand as `weights=`: a design's name, a function of one's own, or the weights themselves."""

import copy
from collections.abc import Callable
from typing import Any

import numpy as np

from wli.base.arrays import Array
from wli.base.checks import as_choice, as_number
from wli.base.errors import DesignError, InputError
from wli.designs.named import DESIGNS
from wli.designs.pencils import lifting_for_any_rank, square_lifting
from wli.designs.task import Design, Task
from wli.lifting import Lifting, as_lifting, takes_channels
from wli.record.samples import require_plane
from wli.weights.factored import SMALL_SAMPLES
from wli.weights.matrices import MAX_STRENGTH, Weights, require_fit, suited_to

Choice = str | Weights | Callable[[Lifting, Array], Weights]
LAYOUTS = ("channels", "plane")
PRICES = 1e-3, 1e3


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


def checked_price(outliers: Any) -> float:
    """The factor on the usual price of a misfit, or 0 for none."""
    if outliers is None or isinstance(outliers, bool | np.bool_):
        return float(bool(outliers))
    name = "`outliers`, unless it is True or False, is a positive factor on the price of a misfit. It"
    return as_number(outliers, name, *PRICES)


def _checked_layout(layout: Any, shape: tuple[int, ...], lifting: str | Lifting) -> str | None:
    """A lifting that is given shows the layout. Otherwise a 2-D record is a plane."""
    shown = "channels" if isinstance(lifting, Lifting) and takes_channels(lifting) else "plane"
    if layout is None:
        return shown if len(shape) == 2 else None
    if as_choice(layout, "The layout", LAYOUTS) and len(shape) == 1:
        raise InputError(f'layout="{layout}" needs a 2-D record, but the samples have the shape {shape}.')
    if layout == "plane":
        require_plane(shape)
    if isinstance(lifting, Lifting) and layout == "channels" != shown:
        raise InputError(
            f"{lifting} slides across the channels, as on a plane. Give a pencil of (1, d), or of ({shape[0]}, d) "
            "on a Hankel or Toeplitz lifting."
        )
    return str(layout)


def task_for(choice: Any, samples: Array, lifting: str | Lifting, layout: Any = None, outliers: float = 0.0) -> Task:
    """A lifting that is given by name is square, unless the design chooses the pencil or a long record has outliers."""
    if isinstance(lifting, Lifting):
        samples = samples.reshape(as_lifting(lifting, samples.shape).record_shape)
    layout = _checked_layout(layout, samples.shape, lifting)
    if isinstance(lifting, Lifting):
        return Task(samples, lifting, layout, outliers=outliers)
    if 1 in samples.shape:
        samples, layout = samples.ravel(), None
    is_open = isinstance(choice, str) and choice in DESIGNS and DESIGNS[choice].chooses_pencil
    if is_open or (outliers and samples.size > SMALL_SAMPLES and not isinstance(choice, Weights)):
        return Task(
            samples, lifting_for_any_rank(lifting, samples, layout), layout, is_pencil_open=True, outliers=outliers
        )
    return Task(samples, square_lifting(lifting, samples.shape, layout), layout, outliers=outliers)


def called(name: str, function: Callable[..., Any], *arguments: Any) -> Any:
    """What a user's function returns. If it fails, the error begins with this name for it."""
    try:
        return function(*arguments)
    except (Exception, SystemExit) as error:
        raise DesignError(f"{name} raised {type(error).__name__}: {error}") from error


def _weights_from(function: Callable[[Lifting, Array], Weights], lifting: Lifting, samples: Array) -> Weights:
    """The function gets copies, so nothing that it does to them reaches the solve."""
    name = f"The weight design {name_of(function)!r}"
    weights = called(name, function, copy.deepcopy(lifting), samples.flatten())
    if not isinstance(weights, Weights):
        raise DesignError(f"{name} must return wli.Weights(left, right), but it returned {type(weights).__name__}.")
    try:
        require_fit(weights, lifting)
    except InputError as error:
        raise DesignError(f"{name} returned weights that do not fit. {error}") from None
    return weights


def design_of(choice: Choice, task: Task, strength: float = 1.0) -> Design:
    """The programme that `complete` would solve."""
    strength = checked_strength(choice, strength)
    if isinstance(choice, str):
        return DESIGNS[choice](task).at_strength(strength)
    weights = choice if isinstance(choice, Weights) else _weights_from(choice, task.lifting, task.samples)
    require_fit(weights, task.lifting)
    return Design(task.lifting, suited_to(weights, task.samples), has_prior=True).at_strength(strength)
