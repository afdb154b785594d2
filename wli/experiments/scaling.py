"""How the samples needed grow with the length of the record: the bundled results, and their statistics."""

import csv
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.special import bdtr

from wli.experiments import store

BUNDLED = store.BUNDLED / "scaling.csv"
COLUMNS = ("design", "N", "K", "seed", "fewest")
DESIGNS, SIZES, TONES = ("uniform", "adaptive"), (64, 256, 1024, 4096, 16_384), (2, 5)


class Median(NamedTuple):
    """A median, with an interval that holds it with a chance of 95% or more."""

    kept: float
    low: int
    high: int


@cache
def fewest(design: str, size: int, tones: int) -> list[int]:
    """For each draw, the fewest samples that recover it, in rising order."""
    rows = csv.reader(BUNDLED.read_text(encoding="utf-8").splitlines())
    return sorted(int(row[-1]) for row in rows if row[:3] == [design, str(size), str(tones)])


def half_success(design: str, tones: int) -> list[Median]:
    """The M that recovers half the trials, at each of `SIZES`."""
    medians = []
    for counts in (fewest(design, size, tones) for size in SIZES):
        outer = max(int(np.sum(bdtr(np.arange(len(counts)), len(counts), 0.5) <= 0.025)) - 1, 0)
        medians.append(Median(float(np.median(counts)), counts[outer], counts[-1 - outer]))
    return medians


def growth(design: str, tones: int) -> float:
    """The factor by which the samples needed grow from the shortest record to the longest."""
    first, *_, last = half_success(design, tones)
    return last.kept / first.kept
