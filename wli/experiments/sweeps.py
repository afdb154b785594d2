"""`wli.sweep`: paired standard trials over a grid, resumable, on all cores or on a cluster."""

import itertools
import math
import os
import warnings
from collections import ChainMap
from collections.abc import Iterable, Mapping
from contextlib import closing
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from wli.base.checks import as_choice, as_count, as_number
from wli.base.errors import InputError
from wli.experiments import own_masks, own_methods, runners, standard, store, tables, transition
from wli.experiments.engine import Task
from wli.experiments.plan import Plan
from wli.experiments.results import Results
from wli.experiments.standard import PAPER_NAMES, Point
from wli.signals import STANDARD_SIZE
from wli.trials.experiment import band_of
from wli.trials.trial import Signal

if TYPE_CHECKING:
    import pandas as pd

BATCH = 10
MAX_AXIS, MAX_SOLVES = 1000, 5_000_000


def _axis(given: Any, name: str) -> list[Any]:
    is_one = isinstance(given, str) or not isinstance(given, Iterable) or getattr(given, "ndim", 1) == 0
    values = [given] if is_one else list(itertools.islice(given, MAX_AXIS + 1))
    if not 0 < len(values) <= MAX_AXIS:
        raise InputError(f"`{name}` takes from 1 to {MAX_AXIS:,} values.")
    return values


def _all_tones(size: int, is_paired: bool, kind: dict[str, Any]) -> range:
    """Every number of tones up to as many as half the band holds."""
    if kind["measure"] == "frequency":
        return range(2, 3)
    band, least = band_of(Signal(size=size, real=bool(kind["real"]))), kind["min_separation"]
    most = (int(band) + 1) // 2
    if as_number(least, "The least separation", 0):
        most = max(1, int(min(most, band / least)))
    return range(1 + is_paired, most + 1)


def _require_solves(solves: int) -> None:
    if not 0 < solves <= MAX_SOLVES:
        raise InputError(f"A sweep takes from 1 to {MAX_SOLVES:,} solves, not {solves:,}. Change the methods or grid.")


def _points(per_point: int, axes: dict[str, Any], kinds: dict[str, Any], masks: Mapping[str, Any]) -> list[Point]:
    """The solves are counted before any point is made. The default M and K depend on N and the kind of data."""
    given = {name: _axis(values, name) for name, values in (axes | kinds).items()}
    _require_solves(per_point * math.prod(map(len, given.values())))
    grids, count = list[dict[str, Any]](), 0
    for values in itertools.product(*(given[name] for name in kinds)):
        kind, sizes, kept = dict(zip(kinds, values, strict=True)), given["size"], given["kept"]
        if isinstance(mask := masks[kind["mask"]], np.ndarray):
            sizes, kept = own_masks.sized(mask, sizes, kept)
        elif not callable(mask):
            as_choice(mask, "The mask", standard.named_masks())
        for size in sizes:
            size = as_count(STANDARD_SIZE if size is None else size, "The length N", 4, standard.MAX_SIZE)
            tones = _all_tones(size, given["separation"] != [None], kind) if axes["tones"] is None else given["tones"]
            counts = range(min(5, size), size + 1, 5) if kept == [None] else kept
            grids.append(
                given | {name: [kind[name]] for name in kind} | {"size": [size], "kept": counts, "tones": tones}
            )
            _require_solves(per_point * (count := count + math.prod(map(len, grids[-1].values()))))
    places = (dict(zip(grid, values, strict=True)) for grid in grids for values in itertools.product(*grid.values()))
    return list(dict.fromkeys(standard.checked(Point(**place)) for place in places))


def _run(plan: Plan, results: Results, stored: Results, path: Path | None, where: tuple[Any, Any], **bar: Any) -> None:
    """Solve what the results lack, and keep it in the file. `where` is the number of jobs and the scheduler."""
    from tqdm import tqdm

    points = {cell: store.stored_point(Point(*values)) for (_, values), (_, cell) in plan.solves_at.items()}

    def with_known_solves(task: Task) -> Task:
        earlier = (stored.by_digest.get((points[task.cell], number), {}) for number in range(task.first, task.stop))
        return task if task[:2] in plan.in_files else task._replace(known=dict(ChainMap(*earlier)))

    if not (tasks := list(map(with_known_solves, plan.tasks(results, BATCH)))):
        return
    (jobs, scheduler), total = where, sum(task.stop - task.first for task in tasks)
    with (
        closing(runners.on_cluster(tasks, scheduler) if scheduler else runners.on_cores(tasks, jobs)) as finished,
        tqdm(total=total, unit="solve", smoothing=0.02, mininterval=0.5, **bar) as progress,
    ):
        for task, done in finished:
            name = standard.name_of(task.method) if task.known is None else None
            if path is not None and not all(result.digest in (task.known or ()) for result in done):
                store.append(path, store.line_of(name, points[task.cell], task.first, done))
            results.add(task, done)
            progress.update(len(done))


def sweep(
    methods: Any = tuple(PAPER_NAMES),
    *,
    size: Any = None,
    kept: Any = None,
    tones: Any = None,
    snr: Any = None,
    separation: Any = None,
    mask: Any = "uniform",
    damping: Any = 0.0,
    real: Any = False,
    min_separation: Any = 0.0,
    spoilt: Any = 0,
    measure: str = "signal",
    lifting: Any = "hankel",
    strength: float = 1.0,
    trials: int = 20,
    seed: int = 0,
    follow: bool = False,
    jobs: int | None = None,
    scheduler: Any = None,
    output: str | os.PathLike[str] | None = None,
    progress: bool = True,
) -> "pd.DataFrame":
    """Compare methods on the same random draws, at every combination of the axes.

    A trial draws a random mixture and a mask. Its error is ‖estimate − truth‖ / ‖truth‖, and it succeeds if that is
    at most 1e-3. Each of the axes from `size` to `spoilt` takes one value or a list.

    Parameters
    ----------
    methods
        A dictionary from labels to methods, or a list, or one method. A method is whatever `complete` takes as
        `weights`; a dictionary of its `weights`, `lifting`, `strength` and `outliers`; or a name that `wli sweep`
        takes, such as "mask+double", "adaptive+outliers" or "pursuit". The default is the paper's four.
    size, kept, tones
        N (at most 256), M and K. By default N is 59, M runs in steps of 5, and K up to N/2.
    snr
        The signal-to-noise ratio in decibels. The methods are told the noise level.
    separation, min_separation
        In FFT bins: the distance of the first two tones, or the least distance of any two.
    mask
        "uniform", "thinning", "poisson-gap", "one-gap", "truncated", "expected-leverage", "nested" or "coprime". Or a
        boolean array, which sets N and M, or a function of N, M and a NumPy seed that returns such an array.
    damping, real
        As in `Mixture`, for every tone.
    spoilt
        So many of the kept samples, or all if there are fewer, are moved by 0.5 to 3 times the record's spread.
    measure
        With "frequency" and two tones, the error is the larger miss in frequency over their separation, and up to
        1/2 is a success.
    lifting, strength
        As in `complete`, for every design that does not give its own.
    trials, seed
        The number of draws in each cell, and which. A draw depends only on the seed, N, M, K and its number.
    follow
        Run 4 trials everywhere, and the rest only across the phase transition.
    jobs, scheduler
        The number of local processes, by default one for each core; or a Dask cluster, by its address or `Client`.
    output
        A file that keeps each finished solve, so that the same call resumes. Your function is run again on each
        draw, and a kept solve is used only if it returns the very same weights.
    progress
        Whether to show a progress bar.

    Returns
    -------
    pandas.DataFrame
        A row for each solve, with `method`, the axes, `seed`, `trial`, `error` and `success`. If a solve did not
        converge, the last two are missing, so means leave it out.

    Raises
    ------
    InputError
        For bad arguments, and if your design raises an error or returns something unfit.

    References
    ----------
    The paper's phase-transition experiment; see "The standard trial" in docs/results.md.

    Examples
    --------
    >>> table = wli.sweep(["uniform", "adaptive"], size=21, kept=10, tones=3, trials=10, jobs=1, progress=False)
    >>> table.groupby("method")["success"].sum().to_dict()
    {'adaptive': 10, 'uniform': 3}
    """
    by_label = own_methods.labelled(methods)
    jobs = None if jobs is None else as_count(jobs, "The number of jobs", 1, 1024)
    axes = {"size": size, "kept": kept, "tones": tones, "snr": snr, "separation": separation, "spoilt": spoilt}
    masks = own_masks.labelled(mask)
    kinds = {
        "mask": list(masks),
        "damping": damping,
        "real": real,
        "min_separation": min_separation,
        "measure": measure,
    }
    trials, seed = as_count(trials, "The number of trials", 1), as_count(seed, "The seed", 0)
    points = _points(len(by_label) * trials, axes, kinds, masks)
    cells = {point: own_masks.with_mask(point.cell(seed), masks[point.mask], trials) for point in points}
    examples = {point.size: cell for point, cell in reversed(cells.items())}
    ways = {
        (label, size): own_methods.method_of(label, given, lifting, strength, size)
        for label, given in by_label.items()
        for size in examples
    }
    if follow and any(point.snr is not None for point in cells):
        raise InputError("`follow` looks for exact recoveries, and with an SNR there are none. Leave one out.")
    if scheduler or jobs != 1:
        packed: Any = {key: own_methods.packed(way, examples[key[1]].experiment(0)) for key, way in ways.items()}
        if None in packed.values():
            jobs, scheduler = 1, None
            warnings.warn(
                "A design gives other weights each time. Its copies would repeat one another's "
                "random numbers, so the sweep runs in this process alone.",
                stacklevel=2,
            )
        else:
            ways = packed
    solves = {(label, point): (ways[label, point.size], cell) for point, cell in cells.items() for label in by_label}
    plan = Plan(Point._fields, solves, trials)  # type: ignore[arg-type]
    try:
        path = None if output is None else Path(output).expanduser()
        stored = Results(seed) if path is None else store.open_to_resume(path, seed)
    except (OSError, TypeError) as error:
        raise InputError(
            f"The results cannot be kept in {output}: {getattr(error, 'strerror', 'it is no path')}."
        ) from error
    results = plan.from_file(stored)
    run = partial(_run, results=results, stored=stored, path=path, where=(jobs, scheduler), disable=not progress)
    if follow:
        run(replace(plan, trials=min(trials, transition.SCOUT_TRIALS)), desc="every cell")
    run(transition.across_the_transition(plan, results) if follow else plan, desc="transition" if follow else "sweep")
    return tables.table_of(plan, results, seed)
