"""The masks that a trial can have. Each is declared here, and nowhere else."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from wli import sampling
from wli.base.arrays import Array, Mask
from wli.base.parameters import Kind, Parameter, setting
from wli.leverage import leverage
from wli.lifting import Lifting
from wli.signals import Mixture
from wli.trials.layouts import LayoutKind

Shape = tuple[int, ...]
MAX_SIZE = 4096
LEAST_SCORE = 1e-12
"""Scores are raised to at least this, so that one that has decayed to nothing still has an inverse."""
KEPT = Parameter(30, "Samples kept M", "The rest are hidden.", (1, MAX_SIZE), axis="kept", noun="M")
RANDOM, PATTERN = "At random", "In a pattern"
BY_LEVERAGE, GAPS, COPRIME, NESTED = "By leverage", "Gaps", "Coprime array", "Nested array"


@dataclass(frozen=True)
class MaskKind(Kind):
    draw: Callable[..., Mask]
    """It takes N or a plane's shape, a seed, and the parameters by name.

    What reaches past N is cut, so that N can change freely.
    """
    suits: Callable[[LayoutKind], bool] = lambda layout: not layout.is_picture
    is_by_channel: bool = False
    """Whether each channel draws one of its own, with its share of M."""
    is_nested: bool = False
    """Whether, under one seed, a larger M only adds samples."""
    has_gaps: bool = False
    """Whether it gains and loses samples at the edges of its gaps, as opposed to at random."""
    is_oracle: bool = False
    """Whether `draw` takes the true record in place of N."""
    has_expectations: bool = False
    """Whether `draw` also takes the number of `tones` and their `damping`, as one expects them before measuring."""
    alias: str = ""
    """What a sweep calls it, if not by its name."""


@dataclass(frozen=True)
class Gap:
    start: int = setting(24, "Start", "First hidden sample, from 0.", limits=(0, MAX_SIZE))
    length: int = setting(10, "Length", "Samples hidden.", limits=(1, MAX_SIZE))


def _by_count(function: Callable[..., Mask], label: str, help: str, **traits: Any) -> MaskKind:
    """A mask of `wli.sampling` that takes N, M and a seed."""
    return MaskKind(
        label, help, lambda size, seed, kept: function(size, kept, seed), parameters={"kept": KEPT}, **traits
    )


def _anywhere(layout: LayoutKind) -> bool:
    return True


def _along_one_axis(layout: LayoutKind) -> bool:
    return not layout.has_paired_frequencies


def _whole_rows(shape: Shape, kept: int, seed: sampling.Seed) -> Mask:
    rows = sampling.uniform(shape[0], max(1, round(kept / shape[1])), seed)
    return np.repeat(rows[:, None], shape[1], axis=1)


def _block(shape: Shape, count: int, middle: Any) -> Mask:
    """So many samples, in a block of the record's proportions about a place that is given as shares of its axes."""
    apart = np.abs((np.indices(shape).reshape(2, -1).T + 0.5) / shape - middle).round(12)
    return sampling.explicit(shape, np.lexsort((apart.sum(axis=1), apart.max(axis=1)))[:count])


def _hole(shape: Shape, kept: int, seed: sampling.Seed) -> Mask:
    return ~_block(shape, math.prod(shape) - kept, sampling.generator(seed).uniform(0.3, 0.7, 2))


def _by_leverage(label: str, help: str, power: int) -> MaskKind:
    def draw(truth: Array, seed: sampling.Seed, kept: int) -> Mask:
        scores = leverage(truth, Lifting("hankel", truth.size)).scores.clip(min=LEAST_SCORE)
        return sampling.proportional(scores**power, kept, seed)

    return MaskKind(label, help, draw, parameters={"kept": KEPT}, is_oracle=True, group=RANDOM, family=BY_LEVERAGE)


def _by_expected_leverage(size: int, seed: sampling.Seed, kept: int, tones: int, damping: float) -> Mask:
    made_up = Mixture(np.arange(tones) / tones, damping=damping).sample(size)
    return sampling.proportional(leverage(made_up, Lifting("hankel", size)).scores.clip(min=LEAST_SCORE), kept, seed)


def _first_sensors(arrays: Iterable[Mask], kept: int) -> Mask:
    """The first M sensors of the first array that has so many."""
    return next(array & (array.cumsum() <= kept) for array in arrays if array.sum() >= kept)


def _array_of(label: str, help: str, family: str, alias: str, arrays: Callable[[int, int], Iterable[Mask]]) -> MaskKind:
    return MaskKind(
        label,
        help,
        lambda size, seed, kept: _first_sensors(arrays(size, kept), kept),
        parameters={"kept": KEPT},
        alias=alias,
        family=family,
    )


def _chance(end: str, default: float) -> Parameter:
    help = "The chance runs in a straight line between the ends."
    return Parameter(default, f"Chance at the {end} sample", help, (0, 1), step=0.05, axis=f"{end}_chance")


def _spacing(which: str, default: int) -> Parameter:
    help = "The two spacings must share no factor."
    return Parameter(default, f"{which.capitalize()} spacing", help, (1, 20), axis=f"{which}_spacing")


MASKS = {
    "uniform": _by_count(
        sampling.uniform,
        "Uniform random",
        "any M samples are as likely as others.",
        suits=_anywhere,
        is_nested=True,
        group=RANDOM,
    ),
    "thinning": _by_count(
        sampling.thinning,
        "Thinning out",
        "sample n is kept with the odds exp(−3n/N), along each axis of a plane.",
        suits=_anywhere,
        is_by_channel=True,
        is_nested=True,
        group=RANDOM,
    ),
    "one-gap": _by_count(
        sampling.one_gap,
        "One gap, anywhere",
        "one block is hidden.",
        suits=_along_one_axis,
        is_by_channel=True,
        has_gaps=True,
        group=PATTERN,
        family=GAPS,
    ),
    "rows": _by_count(
        _whole_rows,
        "Whole rows",
        "rows are kept or hidden whole, as with dead traces. M is rounded to them.",
        suits=lambda layout: layout.has_paired_frequencies,
        is_nested=True,
        group=PATTERN,
    ),
    "columns": _by_count(
        lambda shape, kept, seed: _whole_rows(shape[::-1], kept, seed).T.copy(),
        "Whole columns",
        "every row has the same holes. M is rounded to whole columns.",
        suits=lambda layout: layout.is_picture,
        is_nested=True,
        group=PATTERN,
    ),
    "hole": _by_count(
        _hole,
        "A hole",
        "one block is hidden.",
        suits=lambda layout: layout.has_paired_frequencies,
        is_nested=True,
        group=PATTERN,
    ),
    "centre": _by_count(
        lambda shape, kept, seed: _block(shape, kept, 0.5),
        "The centre only",
        "a block in the middle is kept, as in super-resolution.",
        suits=lambda layout: layout.has_paired_frequencies,
        is_nested=True,
        group=PATTERN,
    ),
    "bernoulli": MaskKind(
        "Bernoulli",
        "each sample is kept by its own toss.",
        lambda size, seed, first_probability, last_probability: sampling.bernoulli(
            size, np.linspace(first_probability, last_probability, size), seed
        ),
        parameters={"first_probability": _chance("first", 0.8), "last_probability": _chance("last", 0.3)},
        group=RANDOM,
    ),
    "leverage": _by_leverage("High leverage (oracle)", "the chances follow the true scores.", 1),
    "low-leverage": _by_leverage("Low leverage (oracle)", "the chances follow their inverses.", -1),
    "expected-leverage": MaskKind(
        "Expected leverage",
        "the chances follow the scores of made-up tones, as many as the signal's and with its decay.",
        _by_expected_leverage,
        parameters={"kept": KEPT},
        has_expectations=True,
        family=BY_LEVERAGE,
    ),
    "gaps": MaskKind(
        "Listed gaps",
        "the blocks that you list are hidden.",
        lambda size, seed, gaps: sampling.gaps(
            size, [(gap.start, min(gap.length, size - gap.start)) for gap in gaps if gap.start < size]
        ),
        parameters={"gaps": Parameter((Gap(),), "Gaps", most=20, type=tuple[Gap, ...], made_by_hand="table of gaps")},
        has_gaps=True,
        family=GAPS,
    ),
    "poisson-gap": _by_count(
        sampling.poisson_gap,
        "Poisson-gap",
        "the gaps grow along the record, or along both axes of a plane, as in NMR.",
        suits=_anywhere,
        is_by_channel=True,
        group=RANDOM,
    ),
    "truncated": _by_count(
        lambda size, kept, seed: sampling.truncated(size, kept),
        "Truncated",
        "the first M samples are kept.",
        suits=_along_one_axis,
        is_by_channel=True,
        is_nested=True,
        family=GAPS,
    ),
    "coprime": MaskKind(
        "Coprime, by spacings",
        "the multiples of two spacings are kept.",
        lambda size, seed, first_spacing, second_spacing: sampling.coprime(size, first_spacing, second_spacing),
        parameters={"first_spacing": _spacing("first", 3), "second_spacing": _spacing("second", 5)},
        group=PATTERN,
        family=COPRIME,
    ),
    "nested": MaskKind(
        "Nested, by dense part",
        "a dense part is followed by a sparse one.",
        lambda size, seed, inner: sampling.nested(size, inner),
        parameters={
            "inner": Parameter(
                7,
                "Dense part",
                "This many adjacent samples, then one in every so many plus one.",
                (1, 30),
                axis="inner",
                noun="dense part",
            )
        },
        group=PATTERN,
        family=NESTED,
    ),
    "coprime-of-m": _array_of(
        "Coprime, M sensors",
        "the two widest neighbouring spacings that give M sensors.",
        COPRIME,
        "coprime",
        lambda size, kept: (sampling.coprime(size, step, step + 1) for step in range(size - 1, 0, -1)),
    ),
    "nested-of-m": _array_of(
        "Nested, M sensors",
        "half of them are dense, or as many more as the record's length asks.",
        NESTED,
        "nested",
        lambda size, kept: (sampling.nested(size, inner) for inner in range(max(1, kept // 2), size + 1)),
    ),
    "explicit": MaskKind(
        "Chosen positions",
        "the samples that you list or sweep over are kept.",
        lambda size, seed, positions: np.isin(np.arange(np.prod(size)), positions),
        suits=_anywhere,
        parameters={
            "positions": Parameter(
                (),
                "Positions",
                "The samples to keep, counted from 0 and row by row; any past the end are left out. Sweeping or "
                "painting on the workbench edits this list.",
                (0, MAX_SIZE),
                most=MAX_SIZE,
                type=tuple[int, ...],
                made_by_hand="choice of positions",
            )
        },
        group="By hand",
    ),
}


def masks_for(layout: LayoutKind) -> list[str]:
    return [name for name, kind in MASKS.items() if kind.suits(layout)]
