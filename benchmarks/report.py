"""Tables of measured figures, and their 95% intervals."""

import os
import platform
import time
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np
from scipy import stats

from wli.experiments.results import rate_interval

BLOCKS = 5


def pooled(statistic: Callable[..., Any], *columns: Any, form: str = ".2f") -> str:
    """A statistic of all the draws, with the margin that its scatter over consecutive blocks of them gives.

    Each column has an entry for each draw, in the order of the seeds.
    """
    blocks = zip(*(np.array_split(np.asarray(column), BLOCKS) for column in columns), strict=True)
    margin = stats.t.ppf(0.975, BLOCKS - 1) * stats.sem([statistic(*block) for block in blocks])
    return f"{statistic(*map(np.asarray, columns)):{form}} ± {margin:{form}}"


def ratio_of_means(first: Any, second: Any) -> float:
    return float(np.mean(first) / np.mean(second))


def geometric_mean(values: Any) -> float:
    """Without the NaNs, which stand for solves that failed."""
    return float(np.exp(np.nanmean(np.log(values))))


def share(outcomes: Any, digits: int = 0) -> str:
    """The share of independent outcomes that are true, with its exact interval."""
    low, high = 100 * np.array(rate_interval(int(np.sum(outcomes)), len(outcomes)))
    return f"{np.mean(outcomes):.{digits}%} ({low:.{digits}f} to {high:.{digits}f})"


def table(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    print(f"\n| {' | '.join(header)} |\n|{'---|' * len(header)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)


def timed(function: Callable[..., Any], *arguments: Any, **options: Any) -> tuple[float, Any]:
    began = time.perf_counter()
    result = function(*arguments, **options)
    return time.perf_counter() - began, result


def machine() -> str:
    return f"{os.cpu_count()} cores, {platform.machine()}, {platform.system()}, Python {platform.python_version()}"
