"""The methods that a sweep compares. A name is a weight design, with "+double" for double Hankel, or a rival."""

from typing import Any, NamedTuple

import numpy as np

from wli.base.arrays import Array
from wli.completion import complete_quietly
from wli.designs.named import DESIGNS
from wli.lines import greedy_pursuit
from wli.recovery import recover
from wli.sampling import zero_filled
from wli.solvers.atomic import atomic_norm_completion

PURSUIT_SPARE_LINES = 2
DOUBLE = "+double"
RIVALS = ("pursuit", "atomic", "recover", "fft")
METHODS = (*(design + suffix for design in DESIGNS for suffix in ("", DOUBLE)), *RIVALS)
PAPER_NAMES = {"uniform": "EMaC", "uniform+double": "DEMaC", "mask": "WLi-EMaC", "mask+double": "WLi-DEMaC"}

Solve = str | dict[str, Any]
"""A method's name, or the `weights`, `lifting` and `strength` of `complete`."""


class Parts(NamedTuple):
    design: str
    lifting: str


def parts(method: str) -> Parts:
    return Parts(method.removesuffix(DOUBLE), "double-hankel" if method.endswith(DOUBLE) else "hankel")


def estimate(method: Solve, samples: Array, noise: float, count: int, damped: bool = False) -> Array | None:
    """The filled record, or None if the solve failed.

    Every method but `recover` is told the noise level, and pursuit alone a cap on the lines and whether they decay.
    """
    converged = True
    if method == "recover":
        signal = recover(samples).signal
    elif method == "pursuit":
        signal = greedy_pursuit(samples, max_lines=count + PURSUIT_SPARE_LINES, damped=damped, noise=noise).signal
    elif method == "fft":
        signal = zero_filled(samples)
    elif method == "atomic":
        signal, converged = atomic_norm_completion(samples, noise)
    else:
        settings: Any = (
            dict(zip(("weights", "lifting"), parts(method), strict=True)) if isinstance(method, str) else method
        )
        done = complete_quietly(samples, noise=noise, **settings)
        signal, converged = done.signal, done.converged
    return signal if converged and np.isfinite(signal).all() else None
