"""`wli.sweep`: paired standard trials over a grid, resumable, on all cores or on a cluster."""

import itertools
import math
import os
import warnings
from collections.abc import Iterable
from contextlib import closing
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from wli.base.checks import as_count, as_number
from wli.base.errors import InputError
from wli.experiments import runners, store, tables, transition
from wli.experiments.engine import Task
from wli.experiments.methods import PAPER_NAMES
from wli.experiments.plan import Plan, grid, require_solves
from wli.experiments.results import Results
from wli.experiments.trials import Cell, band_of, draw
from wli.experiments.variants import Variant, labelled

if TYPE_CHECKING:
    import pandas as pd

BATCH = 10
MAX_AXIS = 1000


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
    band, least = band_of(Cell(size, 1, 1, real=bool(kind["real"]))), kind["min_separation"]
    most = (int(band) + 1) // 2
    if as_number(least, "The least separation", 0):
        most = max(1, int(min(most, band / least)))
    return range(1 + is_paired, most + 1)


def _plan(methods: list[Any], trials: int, seed: int, axes: dict[str, Any], kinds: dict[str, Any]) -> Plan:
    """The solves are counted before any cell is made. The default M and K depend on the length and the kind of data."""
    given = {name: _axis(values, name) for name, values in (axes | kinds).items()}
    per_cell = len(methods) * as_count(trials, "The number of trials", 1)
    require_solves(per_cell * math.prod(map(len, given.values())))
    grids, cells = [], 0
    for size, *values in itertools.product(*(given[name] for name in ("size", *kinds))):
        size, kind = as_count(size, "The length N", 4, 10_000), dict(zip(kinds, values, strict=True))
        is_paired = given["separation"] != [None]
        usual = {"kept": range(min(5, size), size + 1, 5), "tones": _all_tones(size, is_paired, kind)}
        kept, tones = (usual[name] if axes[name] is None else given[name] for name in usual)
        cells += len(kept) * len(tones) * len(given["snr"]) * len(given["separation"])
        require_solves(per_cell * cells)
        grids.append(partial(grid, methods, size, kept, tones, trials, seed=seed, **kind))
    plans = [build(snr_db=given["snr"], separations=given["separation"]) for build in grids]
    return replace(plans[0], cells=tuple(dict.fromkeys(cell for plan in plans for cell in plan.cells)))


def _for_workers(plan: Plan) -> Plan | None:
    samples = draw(plan.cells[0], plan.seed, 0).samples
    methods = tuple(own.packed(samples) if isinstance(own, Variant) else own for own in plan.methods)
    return None if None in methods else replace(plan, methods=methods)


def _with_known_solves(task: Task, results: Results) -> Task:
    if not isinstance(task.method, Variant):
        return task
    earlier = (results.by_digest.get((task.cell, number), {}) for number in range(task.first, task.stop))
    return task._replace(method=replace(task.method, known=dict(pair for own in earlier for pair in own.items())))


def _run(plan: Plan, results: Results, jobs: int | None, scheduler: Any, path: Path | None, bar: dict) -> None:
    from tqdm import tqdm

    if not (tasks := [_with_known_solves(task, results) for task in plan.tasks(results, BATCH)]):
        return
    finished = runners.on_cluster(tasks, scheduler) if scheduler else runners.on_cores(tasks, jobs)
    total = sum(task.stop - task.first for task in tasks)
    with closing(finished), tqdm(total=total, unit="solve", smoothing=0.02, mininterval=0.5, **bar) as progress:
        for task, marks in finished:
            if path is not None:
                store.append(path, task, marks)
            results.add(task, marks)
            progress.update(len(marks))


def sweep(
    methods: Any = tuple(PAPER_NAMES),
    *,
    size: Any = 59,
    kept: Any = None,
    tones: Any = None,
    snr: Any = None,
    separation: Any = None,
    mask: Any = "uniform",
    damping: Any = 0.0,
    real: Any = False,
    min_separation: Any = 0.0,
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
    at most 1e-3. Each of the axes from `size` to `min_separation` takes one value or a list.

    Parameters
    ----------
    methods
        A dictionary from labels to methods, or a list, or one method. A method is whatever `complete` takes as
        `weights`; a dictionary of its `weights`, `lifting` and `strength`; or a name that `wli sweep` takes, such
        as "mask+double" or "pursuit". The default is the paper's four.
    size, kept, tones
        N (at most 256), M and K. By default M runs in steps of 5, and K up to N/2.
    snr
        The signal-to-noise ratio in decibels. The methods are told the noise level.
    separation, min_separation
        In FFT bins: the distance of the first two tones, or the least distance of any two.
    mask
        "uniform", "thinning", "poisson-gap", "one-gap" or "truncated".
    damping, real
        As in `Mixture`, for every tone.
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
    by_label = labelled(methods, lifting, strength)
    jobs = None if jobs is None else as_count(jobs, "The number of jobs", 1, 1024)
    axes = {"size": size, "kept": kept, "tones": tones, "snr": snr, "separation": separation}
    kinds = {"mask": mask, "damping": damping, "real": real, "min_separation": min_separation, "measure": measure}
    plan = _plan(list(by_label.values()), trials, seed, axes, kinds)
    if follow and any(cell.snr_db is not None for cell in plan.cells):
        raise InputError("`follow` looks for exact recoveries, and with an SNR there are none. Leave one out.")
    if scheduler or jobs != 1:
        if portable := _for_workers(plan):
            plan = portable
        else:
            jobs, scheduler = 1, None
            warnings.warn(
                "A design gives other weights each time. Its copies would repeat one another's "
                "random numbers, so the sweep runs in this process alone.",
                stacklevel=2,
            )
    try:
        path = None if output is None else Path(output).expanduser()
        results = Results(plan.seed) if path is None else store.open_to_resume(path, plan.seed)
    except (OSError, TypeError) as error:
        raise InputError(
            f"The results cannot be kept in {output}: {getattr(error, 'strerror', 'it is no path')}."
        ) from error

    def run(stage: Plan, label: str) -> None:
        _run(stage, results, jobs, scheduler, path, {"desc": label, "disable": not progress})

    if follow:
        run(replace(plan, trials=min(plan.trials, transition.SCOUT_TRIALS)), "every cell")
        run(transition.across_the_transition(plan, results), "transition")
    else:
        run(plan, "sweep")
    return tables.table_of(results, by_label, plan)
