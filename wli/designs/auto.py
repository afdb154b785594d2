"""The default: the weights and the pencil that the kept samples speak for."""

import math
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from wli.base.errors import InputError
from wli.designs import spectral
from wli.designs.adaptive import adaptive, last_round
from wli.designs.pencils import GAP_MARGIN, longest_gap, side_by_side, small_window, square_lifting
from wli.designs.suspects import without_suspects
from wli.designs.task import Design, Task, unweighted
from wli.designs.validation import Candidate, Trials, trials_of
from wli.lifting import Lifting
from wli.sliding.windows import most_rows
from wli.solvers.partial_svd import leading
from wli.solvers.problem import Solution
from wli.weights.factored import is_cheap_to_form, is_long

EXACT = 1e-5
"""In an exact record, no singular value past the rank has more than this share of the size of its swings."""
CLEAR = 0.1
"""After the adaptive rounds, the singular values past those of an exact record are under this share of ε."""
NOISE_IS_LIKELIER = 1 / 3
"""With a larger share of the samples kept, a solution of high rank is more likely noise than too many tones."""
EVIDENCE = 1.0
"""A rival must beat spectral weights by so many standard errors, taken over the held-out gaps."""
SHORTER = 0.4
"""A short record is also tried with this share of it as the pencil. Less gains more on average, and can lose much."""
LONGER, LONGEST_PENCIL = 3, 400
"""A long record is also tried with so many times the usual pencil, which sees a week where that sees a day."""
LARGER_WINDOW = 60
"""A plane is also tried with a window of this `length`, which is 11 × 11."""


def _squared(task: Task) -> Task:
    square = square_lifting(task.lifting.structure, task.samples.shape, task.layout)
    is_open = task.is_pencil_open and (is_cheap_to_form(square) or not task.outliers)
    return replace(task, lifting=square) if is_open else task


def _is_few(task: Task, tones: int, are_steady: bool = False, rejected: int = 0) -> bool:
    """Whether so many tones have fewer unknowns than there are kept samples. More would fit any record.

    A sample that was rejected tells nothing, and the freedom to pick it counts as one more unknown.
    """
    axes, amplitudes = 1 + (task.layout == "plane"), len(task.samples) if task.layout == "channels" else 1
    return bool(tones * (amplitudes + axes / (1 + are_steady)) < task.constraint.observed.sum() - 2 * rejected)


def _is_exact(task: Task, found: Solution, lifting: Lifting) -> bool:
    """Tones that do not decay have fewer unknowns. They keep their rank beside the record read backwards."""
    rejected = task.rejected(found)
    sound = replace(task, samples=np.where(rejected, np.nan, task.samples))
    for are_steady, structure in enumerate((lifting.structure, "double-hankel")):
        own = Lifting(structure, lifting.record_shape, pencil=lifting.pencil) if are_steady else lifting
        values = leading(found.signal / sound.levels.spread, own).values
        rank = int(np.sum(values > EXACT * math.sqrt(math.prod(own.shape))))
        if rank < values.size and _is_few(task, rank, bool(are_steady), int(rejected.sum())):
            return True
    return False


def _exact_candidates(task: Task) -> Iterator[Design]:
    if task.outliers:
        # Uniform weights take far longer here, and seldom recover a record that adaptive ones do not.
        yield adaptive(task)._replace(name="adaptive")
        return
    yield unweighted(task.lifting)._replace(name="uniform")
    if not is_cheap_to_form(task.lifting) and task.constraint.observed.mean() > NOISE_IS_LIKELIER:
        return
    last = last_round(task.lifting, task.constraint)
    # The rounds take less time than the solve, and already show whether a few tones stand clear.
    rank = int(np.sum(last.values > last.smoothing))
    if _is_few(task, rank) and last.values[rank:].max(initial=0) < CLEAR * last.smoothing and rank < last.values.size:
        yield Design(task.lifting, last.weights(), last.signal, name="adaptive")
    if not is_long(task.lifting):
        yield spectral.steady(task)._replace(name="spectral")


def _exact(task: Task) -> Design | None:
    """The first design that makes these samples a mixture of a few tones, if any does."""
    with suppress(InputError):
        for design in _exact_candidates(_squared(task)):
            found = task.solved(design, is_quick=True)
            if found.converged and (not task.constraint.free.size or _is_exact(task, found, design.lifting)):
                return design._replace(solution=found)
    return None


def _with_pencil(pencil: tuple[int, ...], task: Task) -> Design:
    return spectral.steady(task, Lifting(task.lifting.structure, task.samples.shape, pencil=pencil))


def _other_pencil(task: Task) -> tuple[int, ...]:
    samples, structure, size = task.samples, task.lifting.structure, task.samples.size
    if task.layout == "plane":
        return small_window(structure, samples, "plane", LARGER_WINDOW).pencil
    if task.layout == "channels":
        return side_by_side(structure, samples).pencil
    kept = int(task.constraint.observed.sum())
    if is_cheap_to_form(task.lifting):
        return (min(max(round(SHORTER * size), round(GAP_MARGIN * longest_gap(samples)), 1), task.lifting.pencil[0]),)
    return (
        max(min(LONGER * task.lifting.pencil[0], LONGEST_PENCIL, most_rows(size), kept // 3), *task.lifting.pencil),
    )


def _rivals(task: Task) -> dict[str, Candidate]:
    """What may serve a steady record better than spectral weights with their usual pencil."""
    rivals: dict[str, Candidate] = {}
    if task.is_pencil_open and (pencil := _other_pencil(task)) != task.lifting.pencil:
        rivals[f"spectral with a pencil of {' × '.join(map(str, pencil))}"] = partial(_with_pencil, pencil)
    if task.noise and is_cheap_to_form(task.lifting):
        rivals["adaptive"] = lambda task: adaptive(_squared(task))
    return rivals


def _clearly_better(names: Iterable[str], trials: Trials) -> list[str]:
    """The least error alone is no safe guide, since a fill that is wild in the holes can be lucky on a few samples."""
    gains = {name: np.bincount(trials.gaps, trials.squares[spectral.STEADY] - trials.squares[name]) for name in names}
    better = [name for name, gain in gains.items() if gain.sum() > EVIDENCE * np.linalg.norm(gain)]
    return sorted(better, key=lambda name: -gains[name].sum())


def _by_held_out(task: Task) -> Design:
    centred = task.centred()
    usual, rivals = spectral.candidates_for(centred), _rivals(centred)
    trials = trials_of(centred, candidates := usual | rivals)
    ranking = spectral.ranked(list(usual), centred, trials)
    if ranking[0] == spectral.STEADY:
        ranking = [*_clearly_better(rivals, trials), *ranking]
    for name in dict.fromkeys(ranking) if trials.gaps.size else ():
        with suppress(InputError):  # A lifting or a solver that was given may not take it.
            design = candidates[name](centred)._replace(offset=task.levels.level, name=name)
            if (found := task.solved(design)).converged:
                return design._replace(solution=found, validation_error=trials.error(name))
    name = "uniform" if trials.gaps.size else "uniform, since too few samples are kept to test others"
    return unweighted(task.lifting)._replace(offset=task.levels.level, name=name)


def auto(task: Task) -> Design:
    return (None if task.noise else _exact(task)) or without_suspects(_by_held_out, task)
