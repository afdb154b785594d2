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

from wli.base.checks import as_choice, as_count, as_number, as_shape
from wli.base.errors import InputError
from wli.experiments import own_masks, own_methods, own_signals, runners, standard, store, tables, transition
from wli.experiments.engine import Task
from wli.experiments.plan import Plan
from wli.experiments.results import Results
from wli.experiments.standard import MIXTURE, PAPER_NAMES, Point, Size
from wli.signals import STANDARD_SIZE
from wli.trials.experiment import band_of, experiment_of
from wli.trials.trial import MAX_COMPONENTS, Signal
from wli.weights.factored import SMALL_SAMPLES

if TYPE_CHECKING:
    import pandas as pd

BATCH = 10
MAX_AXIS, MAX_SOLVES = 1000, 5_000_000
COARSE_STEPS = 8
"""Along M and K where they are not given, on a record that is long or 2-D."""
_OF_MIXTURES = ("tones", "separation", "damping", "real", "min_separation", "measure")


def _axis(given: Any, name: str) -> list[Any]:
    is_shape = name == "size" and isinstance(given, tuple)
    is_one = is_shape or isinstance(given, str) or not isinstance(given, Iterable) or getattr(given, "ndim", 1) == 0
    values = [given] if is_one else list(itertools.islice(given, MAX_AXIS + 1))
    if not 0 < len(values) <= MAX_AXIS:
        raise InputError(f"`{name}` takes from 1 to {MAX_AXIS:,} values.")
    return values


def _usual_counts(size: Size, is_paired: bool, kind: dict[str, Any]) -> tuple[range, range]:
    """M in steps of 5, and every K up to as many as half the band holds. Where solves are slow, both are coarser."""
    count, length = math.prod(shape := as_shape(size)), shape[-1]
    band, least = band_of(Signal(size=length, real=bool(kind["real"]))), kind["min_separation"]
    most = (int(band) + 1) // 2 * (shape[0] // 2 if kind["layout"] == "plane" else 1)
    if as_number(least, "The least separation", 0):
        most = max(1, int(min(most, band / least)))
    kept, tones = range(min(5, count), count + 1, 5), range(1 + is_paired, most + 1)
    if shape[1:] or count > SMALL_SAMPLES:
        step, tones = math.ceil(count / (COARSE_STEPS + 1)), tones[:MAX_COMPONENTS]
        kept, tones = range(step, count, step), tones[:: math.ceil(len(tones) / COARSE_STEPS) or 1]
    return kept, range(1) if kind["signal"] != MIXTURE else range(2, 3) if kind["measure"] == "frequency" else tones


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
        for size in (standard.checked_size(STANDARD_SIZE if size is None else size) for size in sizes):
            fixed = kind | {"size": size, "layout": kind["layout"] or ("line" if isinstance(size, int) else "plane")}
            counts, tones = _usual_counts(size, given["separation"] != [None], fixed)
            grids.append(
                given
                | {name: [value] for name, value in fixed.items()}
                | {
                    "kept": counts if kept == [None] else kept,
                    "tones": tones if axes["tones"] is None else given["tones"],
                }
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
        # Only running a user's fill can tell whether it has changed, so nothing is gained by keeping its solves.
        if isinstance(task.method, own_methods.OwnRival):
            return task
        known = dict(ChainMap(*earlier))
        return task._replace(known=known) if known or task[:2] not in plan.in_files else task

    if not (tasks := list(map(with_known_solves, plan.tasks(results, BATCH)))):
        return
    (jobs, scheduler), total = where, sum(task.stop - task.first for task in tasks)
    with (
        closing(runners.on_cluster(tasks, scheduler) if scheduler else runners.on_cores(tasks, jobs)) as finished,
        tqdm(total=total, unit="solve", smoothing=0.02, mininterval=0.5, **bar) as progress,
    ):
        for task, done in finished:
            name, point = plan.in_files.get(task[:2], (None, points[task.cell]))
            if path and any((name or result.digest) and result.digest not in (task.known or ()) for result in done):
                store.append(path, store.line_of(name, point, task.first, done))
            results.add(task, done)
            progress.update(len(done))


def sweep(
    methods: Any = tuple(PAPER_NAMES),
    *,
    size: Any = None,
    layout: str | None = None,
    signal: Any = None,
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
    strength: Any = 1.0,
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
    at most 1e-3. `size`, `strength` and the axes from `kept` to `spoilt` each take one value or a list.

    Parameters
    ----------
    methods
        A dictionary from labels to methods, or a list, or one method. A method is whatever `complete` takes as
        `weights`; a dictionary of its `weights`, `lifting`, `strength` and `outliers`; or a name that `wli sweep`
        takes, such as "mask+double", "adaptive+outliers" or "pursuit". A rival of your own is `{"fill": function}`,
        where the function takes the samples and returns the filled record. The default is the paper's four.
    size, layout
        N, which is 59 by default and at most 262,144. A tuple is the shape of a plane, or with `layout="channels"` the
        number of channels and their length.
    signal
        In place of the mixture, a function of the size and a seed that returns a whole record; or several such, in a
        dictionary by their labels.
    kept, tones
        M and K. By default M runs in steps of 5, and K up to N/2. A long or 2-D record gets 8 values of each.
    snr
        The signal-to-noise ratio in decibels. The methods are told the noise level.
    separation, min_separation
        In FFT bins: the distance of the first two tones, or the least distance of any two.
    mask
        "uniform", "thinning", "poisson-gap", "one-gap", "truncated", "expected-leverage", "nested" or "coprime". Or a
        boolean array, which sets N and M, or a function of the size, M and a NumPy seed that returns such an array.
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
        draw, and a kept solve is used only if it returns the very same weights or signal. A `fill` is always run.
    progress
        Whether to show a progress bar.

    Returns
    -------
    pandas.DataFrame
        A row for each solve, with `method`, the axes, `seed`, `trial`, `error`, `success` and `seconds`. If a solve
        did not converge, its error and success are missing, so means leave it out.

    Raises
    ------
    InputError
        For bad arguments, and if a function of yours raises an error or returns something unfit.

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
    masks, makers = own_masks.labelled(mask), {} if signal is None else own_signals.labelled(signal)
    kinds = {
        "mask": list(masks),
        "damping": damping,
        "real": real,
        "min_separation": min_separation,
        "measure": measure,
        "layout": layout,
        "signal": list(makers or [MIXTURE]),
    }
    for name in _OF_MIXTURES if makers else ():
        if _axis((axes | kinds)[name], name) != [Point._field_defaults.get(name)]:
            raise InputError(f"`{name}` applies to a random mixture, and not to a `signal` of your own. Leave it out.")
    trials, seed = as_count(trials, "The number of trials", 1), as_count(seed, "The seed", 0)
    points = _points(len(by_label) * trials, axes | {"strength": strength}, kinds, masks)
    cells = {point: own_masks.with_mask(point.cell(seed), masks[point.mask], trials) for point in points}
    cells = own_signals.with_signals(cells, makers, trials) if makers else cells
    for cell in {(point.size, point.layout, point.mask): cell for point, cell in cells.items()}.values():
        cell.experiment(0)  # A mask that does not suit the record is refused here, and not counted as failed solves.
    examples = {(point.size, point.layout): cell.trial_of(0) for point, cell in reversed(cells.items())}
    strengths = list(dict.fromkeys(point.strength for point in points))
    ways = {
        (label, *record, at): way
        for label, given in by_label.items()
        for record, trial in examples.items()
        for at, way in own_methods.methods_of(label, given, lifting, strengths, trial).items()
    }
    if follow and any(point.snr is not None for point in cells):
        raise InputError("`follow` looks for exact recoveries, and with an SNR there are none. Leave one out.")
    if scheduler or jobs != 1:
        drawn = {way: experiment_of(examples[key[1:3]]) for key, way in ways.items()}
        packed: Any = {way: own_methods.packed(way, experiment) for way, experiment in drawn.items()}
        if None in packed.values():
            jobs, scheduler = 1, None
            warnings.warn(
                "A function gives another answer each time. Its copies would repeat one another's "
                "random numbers, so the sweep runs in this process alone.",
                stacklevel=2,
            )
        else:
            ways = {key: packed[way] for key, way in ways.items()}
    solves = {
        (label, point): (ways[label, point.size, point.layout, point.strength], cell)
        for point, cell in cells.items()
        for label in by_label
    }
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
