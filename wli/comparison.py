"""`compare`: which way of filling suits a record, judged on kept samples that are held out."""

import time
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from wli.base.arrays import Array, Mask
from wli.base.checks import as_choice, as_count
from wli.base.errors import InputError
from wli.base.threads import single_threaded
from wli.completion import complete_quietly, why_not_converged
from wli.designs.choice import Choice, name_of, task_for
from wli.designs.named import DESIGNS
from wli.designs.validation import TOLERANCE
from wli.holdout import FEWEST_KEPT, folds
from wli.record.given import Given
from wli.record.timing import gridded
from wli.recovery import recover
from wli.solvers import dispatch
from wli.weights.envelope import Levels
from wli.weights.factored import SMALL_SAMPLES

if TYPE_CHECKING:
    import pandas as pd

RECOVER, STRAIGHT = "recover", "straight lines"
MOST_FOLDS = 4
Filler = Callable[[Array], Array]


def straight_lines(samples: Array, times: Array | None = None) -> Array:
    """Straight lines between the kept samples of each row, and down the columns to a row that has none."""

    def joined(row: Array, at: Array) -> Array:
        return np.interp(at, at[kept], row[kept]) if (kept := ~np.isnan(row)).any() else row

    filled = np.apply_along_axis(joined, -1, samples, np.arange(samples.shape[-1]) if times is None else times)
    return np.apply_along_axis(joined, 0, filled, np.arange(len(filled))) if filled.ndim == 2 else filled


def _fair_terms(weights: Choice, samples: Array, layout: str | None) -> tuple[Any, Any]:
    """The offset and the lifting for a design, which gets what the workbench would give it.

    Most designs would shrink a mean that dwarfs the rest, and need a short pencil to converge on a long record.
    """
    if isinstance(weights, str) and DESIGNS[weights].chooses_pencil:
        return 0.0, "hankel"
    mean = np.nanmean(samples, axis=-1 if layout == "channels" else None, keepdims=layout == "channels")
    is_large = np.nanmean(np.abs(mean) ** 2) > np.nanmean(np.abs(samples - mean) ** 2)
    lifting = task_for("auto", samples, "hankel", layout).lifting if samples.size > SMALL_SAMPLES else "hankel"
    return mean if is_large else 0.0, lifting


def fill(
    samples: Array, method: Any, layout: str | None = None, times: Array | None = None, tolerance: float | None = None
) -> Array:
    """The record as one method of `compare` fills it. Only straight lines take `times`."""
    if method == STRAIGHT:
        return straight_lines(samples, times)
    if method == RECOVER:
        return recover(samples, layout=layout, codes="real").signal
    offset, lifting = _fair_terms(method, samples, layout)
    done = complete_quietly(samples - offset, lifting, method, 0.0, tolerance=tolerance, layout=layout)
    if not done.converged:
        raise InputError(f"The solver did not converge. {why_not_converged(done)}")
    return done._as_given(done.signal) + offset


def usual_methods(size: int) -> list[str]:
    """The designs that decompose the lifted matrix round after round are left out on a long record."""
    slow = ("leverage", "certified", "adaptive") if size > SMALL_SAMPLES else ()
    return [*(name for name in DESIGNS if name not in slow), RECOVER, STRAIGHT]


class Tested(NamedTuple):
    method: str
    error: float
    seconds: float
    failure: str
    fill: Array
    """That of the first fold."""


def _tested(label: str, filler: Filler, samples: Array, held: list[Mask], spread: Array) -> Tested:
    began = time.perf_counter()
    try:
        fills = np.array([filler(np.where(hidden, np.nan, samples)) for hidden in held])
    except InputError as refusal:
        return Tested(label, np.nan, np.nan, str(refusal), np.nan * samples)
    error = np.sqrt(np.mean(np.abs((fills - samples) / spread)[np.array(held)] ** 2))
    failure = "It leaves some held-out samples empty." if np.isnan(error) else ""
    return Tested(label, float(error), (time.perf_counter() - began) / len(held), failure, fills[0])


@single_threaded()
def ranking(samples: Array, fillers: Mapping[str, Filler], layout: str | None, seed: int) -> tuple[list[Tested], Mask]:
    """The results, the least error first and the failures last, and the samples that the first fold holds out."""
    if not (held := folds(samples, seed, layout == "plane")[:MOST_FOLDS]):
        kept = np.sum(~np.isnan(samples))
        raise InputError(f"A test needs kept samples to spare, at least {FEWEST_KEPT}, and this record has {kept}.")
    test = partial(_tested, samples=samples, held=held, spread=Levels(samples, layout == "channels").spread)
    return sorted(map(test, fillers, fillers.values()), key=lambda own: (bool(own.failure), own.error)), held[0]


def compare(
    samples: Any, methods: Any = None, layout: str | None = None, seed: int = 0, *, codes: str | None = None
) -> "pd.DataFrame":
    """Rank ways of filling a record, by hiding some of its kept samples in gaps like the real ones.

    Every method meets the same gaps. "auto" and "spectral" get the samples as they are. The other designs get what
    the workbench gives them: the samples less their mean if that dwarfs the rest, and a short pencil past 256 samples.

    Parameters
    ----------
    samples, layout, codes
        As in `complete`.
    methods
        A list of the designs' names, "recover", "straight lines" and weight functions of your own, or a dictionary of
        those by label. The default is all that have names, but past 256 samples no "leverage", "certified" or
        "adaptive".
    seed
        It chooses the samples that are held out. If the order changes with it, the record cannot tell those apart.

    Returns
    -------
    pandas.DataFrame
        A row for each `method`, with the least `error` first. That is the root mean square at the held-out samples,
        over the record's spread. `seconds` is the time of one fill, and `failure` says why a method has no error.

    Raises
    ------
    InputError
        For bad arguments, and if fewer than 10 samples are kept.

    References
    ----------
    "Holding samples out" in docs/method.md.

    Examples
    --------
    >>> samples = wli.sampling.hide(np.cos(0.9 * np.arange(60)), wli.sampling.uniform(60, 40, seed=0))
    >>> wli.compare(samples, ["straight lines", "uniform"]).method.tolist()
    ['uniform', 'straight lines']
    """
    import pandas as pd  # Slow to import.

    given, seed = Given.of(samples, layout, codes), as_count(seed, "The seed", 0)
    task = task_for("auto", samples := gridded(given)[0], "hankel", given.layout)
    dispatch.require_within_limits(task.lifting)
    methods = usual_methods(samples.size) if methods is None else methods
    if not isinstance(methods, Mapping):
        listed = list(methods) if isinstance(methods, Iterable) and not isinstance(methods, str) else [methods]
        if len(methods := {name_of(method): method for method in listed}) != len(listed) or not listed:
            raise InputError("Give one method or more, each once. A dictionary gives each a label of its own.")
    for name in (method for method in methods.values() if not callable(method)):
        as_choice(name, "A method, unless it is a function that returns weights,", usual_methods(0))
    fillers = {
        str(label): partial(fill, method=method, layout=task.layout, tolerance=TOLERANCE)
        for label, method in methods.items()
    }
    return pd.DataFrame(ranking(task.samples, fillers, task.layout, seed)[0]).drop(columns="fill")
